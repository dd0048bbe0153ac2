import json

import numpy as np
import pytest
from scipy import stats

import urncore
from tests.series import analyze_moves, codes, directions, jumps, prices_of
from urncore.inference.kappa import block_check
from urncore.inference.kappa.paper_fit import METHODS
from urncore.prices.grid import to_levels
from urncore.prices.ticks import to_ticks


def skewed(seed):
    """Independent moves with no drift: many small rises and a few large falls."""
    return np.random.default_rng(seed).choice([1, -1, -2, -3], 20_000, p=[0.6, 0.25, 0.1, 0.05])


def half_ticks(seed):
    """Independent directions, with sizes that leave a quarter of the prices between the grid's lines."""
    odd = np.random.default_rng(seed + 500).random(40_000) < 0.25
    moves = jumps(40_000, seed=seed)
    return moves - 0.5 * np.sign(moves) * np.diff(odd, prepend=False)


def test_the_statistic_equals_a_tick_by_tick_calculation(monkeypatch):
    monkeypatch.setattr(block_check, "SLICE_TICKS", 100)
    moves = jumps(400)
    owners = [index for index, move in enumerate(moves) for _ in range(abs(move))]
    shared = np.clip(moves, -6, 6)
    mean_sign, excess, variance, sizes = shared.sum() / np.abs(shared).sum(), 0, 0, []
    for start in range(0, len(owners) - 6, 7):
        block = owners[start : start + 7]
        w = np.array([block.count(index) * (np.sign(moves[index]) - mean_sign) for index in set(block)])
        excess += w.sum() ** 2 - w @ w
        variance += 2 * ((w @ w) ** 2 - (w**4).sum())
        sizes.append(sum(block.count(index) ** 2 for index in set(block)) / 7)
    found = analyze_moves(moves, n_steps=7).diagnosis.block_check
    assert (found.z, found.null_variance_ratio) == pytest.approx((excess / np.sqrt(variance), np.mean(sizes)))


def test_prints_between_the_lines_decide_z_on_the_scale_of_the_ticks():
    ticks = analyze_moves(half_ticks(0)[:3000], tick_size=0.25).ticks
    found, n_blocks = block_check.check_blocks(ticks, 20, 0), ticks.n_ticks // 20
    sizes, signs = np.abs(ticks.odd_changes), np.sign(ticks.odd_changes)
    length, ends = sizes.sum() / n_blocks, sizes.cumsum()
    mean_sign, excess, variance = np.average(signs, weights=np.minimum(sizes, length - 1)), 0, 0
    for block in range(n_blocks):
        inside = np.clip(ends, block * length, (block + 1) * length) - np.clip(
            ends - sizes, block * length, (block + 1) * length
        )
        w = inside * (signs - mean_sign)
        excess, variance = excess + w.sum() ** 2 - w @ w, variance + 2 * ((w @ w) ** 2 - (w**4).sum())
    assert found.z == pytest.approx(excess / np.sqrt(variance))
    assert found.variance_ratio == pytest.approx(np.mean(ticks.block_sums(20).astype(float) ** 2) / 20)


@pytest.mark.parametrize("stretch", [10_000, 250])
def test_shuffling_equals_a_plain_loop_over_the_same_copies(stretch, monkeypatch):
    monkeypatch.setattr(block_check, "STRETCH", stretch)
    ticks = analyze_moves((1 + np.abs(jumps(600))) * np.resize([1, 1, 1, -1, -1], 600) * 4 + 1, tick_size=1.25).ticks
    found, (first, changes) = block_check.check_blocks(ticks, 6, 7), ticks.coarse_path
    parts = np.array_split(changes, len(changes) // stretch + 1)
    assert found.shuffles == {1: 60, 3: 21}[len(parts)]  # 59 degrees of freedom, or just over
    squares, counts = np.zeros((2, len(parts), found.shuffles))
    for index, part in enumerate(parts):
        for copy, shuffled in zip(range(found.shuffles), block_check._shuffled(part, 7 + index), strict=False):
            assert (np.abs(shuffled).tolist(), np.sign(shuffled).sum()) == (np.abs(part).tolist(), np.sign(part).sum())
            moves = np.diff(to_levels(np.round(first + np.cumsum([0, *shuffled]), 4))).astype(int)
            steps = [np.sign(move) for move in moves for _ in range(abs(move))]
            sums = [sum(steps[at : at + 6]) for at in range(0, len(steps) - 5, 6)]
            squares[index, copy], counts[index, copy] = np.square(sums).sum(), 6 * len(sums)
        first += part.sum()
    mean = squares.sum() / counts.sum()
    spread = np.sqrt((squares - mean * counts).var(axis=1, ddof=1).sum()) / counts.sum(axis=0).mean()
    assert (found.shuffled_mean, found.shuffled_sd) == pytest.approx((mean, spread * np.sqrt(1 + 1 / found.shuffles)))
    assert found.null_variance_ratio == pytest.approx(
        mean - 5 * np.mean(np.clip(ticks.moves, -5, 5)) ** 2 / np.mean(np.minimum(np.abs(ticks.moves), 5)) ** 2
    )


@pytest.mark.parametrize("z", [0.5, 2.0, 2.66, 4.0])
def test_the_shuffles_p_value_is_students(z):
    assert block_check.BlockCheck(1 + z, 1, 1, 1, 60).p_value == pytest.approx(2 * stats.t.sf(z, 59), rel=0.005)


def test_the_formula_describes_real_shuffles():
    moves, rng = jumps(4000), np.random.default_rng(0)
    ratios = []
    for _ in range(400):
        steps = np.repeat(rng.permutation(np.sign(moves)), np.abs(moves))
        ratios.append(np.mean(steps[: len(steps) // 20 * 20].reshape(-1, 20).sum(axis=1) ** 2) / 20)
    found = analyze_moves(moves).diagnosis.block_check
    assert found.shuffled_mean == pytest.approx(np.mean(ratios), rel=0.02)
    assert found.shuffled_sd == pytest.approx(np.std(ratios), rel=0.12)


@pytest.mark.parametrize(
    ("draw", "options", "verdict", "runs", "needed"),
    [
        (lambda seed: directions(5000, seed=seed), {}, "no_memory", 100, 96),
        (lambda seed: jumps(5000, seed=seed), {}, "no_memory", 100, 96),
        (lambda seed: np.where(np.random.default_rng(seed).random(5000) < 0.6, 1, -1), {}, "no_memory", 100, 96),
        (lambda seed: jumps(5000, seed=seed), {"tick_size": 1}, "no_memory", 30, 28),
        (skewed, {}, "no_memory", 50, 48),
        (skewed, {"tick_size": 0.5}, "no_memory", 20, 19),
        (half_ticks, {}, "no_memory", 50, 48),
        (lambda seed: jumps(20_000, 0.56, seed), {}, "momentum", 20, 18),
        (lambda seed: jumps(20_000, 0.44, seed), {}, "reversal", 20, 18),
        (lambda seed: jumps(20_000, 0.65, seed), {"tick_size": 0.5}, "momentum", 5, 5),
    ],
)
def test_false_alarms_are_rare_and_memory_is_found(draw, options, verdict, runs, needed):
    ticks = (to_ticks(prices_of(draw(seed)), "auto", options.get("tick_size")) for seed in range(runs))
    assert sum(block_check.check_blocks(each, 20, 0).verdict == verdict for each in ticks) >= needed


def test_shuffling_in_stretches_agrees_with_shuffling_the_whole(monkeypatch):
    whole = analyze_moves(jumps(60_000), tick_size=0.5).diagnosis.block_check
    monkeypatch.setattr(block_check, "STRETCH", 6000)
    parts = analyze_moves(jumps(60_000), tick_size=0.5).diagnosis.block_check
    assert parts.shuffles < whole.shuffles
    assert parts.shuffled_mean == pytest.approx(whole.shuffled_mean, abs=1.5 * whole.shuffled_sd)
    assert parts.shuffled_sd == pytest.approx(whole.shuffled_sd, rel=0.35)


@pytest.mark.parametrize("options", [{"mode": "split"}, {"tick_size": 0.5}])
def test_one_large_gap_is_neither_drift_nor_memory(options):
    found = analyze_moves(np.insert(directions(10_000), 4000, -2500), **options).diagnosis
    assert (found.block_check.verdict, found.lopsided) == ("no_memory", False)
    assert found.block_check.shuffled_mean == pytest.approx(found.block_check.null_variance_ratio, rel=0.01)


@pytest.mark.parametrize(
    ("prices", "options", "phrase"),
    [
        ([5.0], {}, "only one price"),
        ([5.0] * 500, {"mode": "split"}, "never changes"),
        (prices_of(directions(95)), {}, "changes 95 times"),
        (np.arange(500.0), {}, "only ever rises"),
        (-np.arange(2000.0), {"tick_size": 3}, "only ever falls"),
        (prices_of([1, -1] * 300), {}, "100% of a price move is undone by the next. Bid-ask"),
        (prices_of(directions(150)), {"tick_size": 0.0125}, "No block holds more than one move"),
    ],
)
def test_degenerate_series_get_a_sentence_and_no_nan(prices, options, phrase):
    analysis = urncore.analyze(prices, methods=METHODS, cross_check=True, **options)
    assert phrase in " ".join([analysis.summary, *(warning.message for warning in analysis.warnings)])
    assert ("nothing_to_test" in codes(analysis)) == phrase.startswith(("only ever", "No block"))
    assert json.loads(json.dumps(analysis.to_dict(), allow_nan=False))["input"]["n_prices"] == len(prices)


@pytest.mark.parametrize("shift", [0, -5000])
def test_lo_mackinlay_finds_the_known_ratio_also_below_zero(shift):
    test = urncore.analyze(prices_of(directions(50_000, 0.6)) + shift, cross_check=True).cross_check
    expected = 1 + 2 * sum((1 - lag / 20) * 0.2**lag for lag in range(1, 20))
    assert test.variance_ratio == pytest.approx(expected, rel=0.06)
    assert (test.on, test.p_value < 1e-6) == ("prices" if shift else "log prices", True)


@pytest.mark.parametrize(
    "options",
    [{"n_steps": 1}, {"mode": "x"}, {"methods": ["x"]}, {"windows": "x"}, {"seed": -1}, {"autocorrelation_n": 20}],
)
def test_bad_options_are_named(options):
    with pytest.raises(urncore.InputError, match=next(iter(options)).rstrip("s")):
        analyze_moves(directions(300), **options)
