"""Each statistic against a slow, direct sum, and the error rates against known truths."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

import urncore
from tests.series import analyze_moves, bouncing, directions, jumps, prices_of
from urncore.arrays import exponential_average, long_run_squares
from urncore.inference.verdict import checks
from urncore.inference.verdict.stability import check_stability
from urncore.inference.verdict.standardise import standardise


def lagged(e, t, q):
    return sum((q - j) * e[t - j] for j in range(1, min(q, t + 1)))


def rolling_squares(x, terms):
    return sum(sum(x[i : i + terms]) ** 2 for i in range(len(x) - terms + 1)) / terms


def correlated(n, rho, seed):
    shocks = np.random.default_rng(seed).standard_t(5, n)
    return 5000 + lfilter([1], [1, -rho], shocks).cumsum()


@pytest.fixture(autouse=True)
def small_slabs(request, monkeypatch):
    if "direct" in request.node.name:
        monkeypatch.setattr("urncore.inference.verdict.lagged.SLAB", 97)


def test_running_sums_equal_direct_ones():
    values, expected = np.random.default_rng(0).lognormal(0, 5, 70_000), [3.0]
    for value in values:
        expected.append(0.97 * expected[-1] + 0.03 * value)
    np.testing.assert_allclose(exponential_average(values, 0.97, 3.0), expected, rtol=1e-10)
    assert long_run_squares(values, 3) == pytest.approx(rolling_squares(values.tolist(), 3))


@pytest.mark.parametrize("constant_variance", [False, True])
def test_the_horizons_and_their_combination_equal_direct_sums(constant_variance):
    e = np.random.default_rng(1).standard_t(4, 700)
    found, scores = checks.check_horizons(e, constant_variance), []
    assert [horizon.moves for horizon in found.horizons] == [2, 4, 8, 16, 32]
    for horizon in found.horizons:
        g = np.array([lagged(e, t, horizon.moves) / horizon.moves for t in range(len(e))])
        u = e @ g + np.mean(e**2) * (horizon.moves - 1) / 2
        scores.append(u / np.sqrt(np.sum((np.mean(e**2) if constant_variance else e**2) * g**2)))
        assert (horizon.z, horizon.variance_ratio) == pytest.approx((scores[-1], 1 + 2 * u / (e @ e)))
    p_values = np.minimum(2 * stats.norm.sf(np.abs(scores)), 0.99)
    combined = np.average(stats.cauchy.isf(p_values), weights=1 / np.arange(1, 6))
    assert found.p_value == pytest.approx(stats.cauchy.sf(combined))


def test_the_band_shares_one_per_cent_among_the_horizons_and_gives_the_detectable_correlation():
    found = checks.check_horizons(np.random.default_rng(1).standard_normal(700))
    shares = [2 * stats.norm.sf(horizon.margin / horizon.standard_error) for horizon in found.horizons]
    assert shares == pytest.approx(0.01 / np.arange(1, 6) / np.sum(1 / np.arange(1, 6)))
    for error, floor in ((0.05, 0.05), (0.01, 1 / 700**0.5)):
        check = checks.Check(horizons=(checks.Horizon(2, 1.0, error, 0.5),), n_moves=700)
        rho = check.detectable
        power = stats.norm.cdf(rho / (floor * np.sqrt(1 + 2 * rho**2)) - stats.norm.isf(0.01 * 0.5 / 2))
        assert power == pytest.approx(0.93)


def all_checks(changes):
    return checks.run_checks(standardise(changes), changes > 0)


def test_directions_are_tested_net_of_the_share_of_rises():
    found = all_checks(np.resize([1.0, 1.0, 2.0, -1.0], 401))
    assert found.up_share == 301 / 401
    signs = np.sign(np.resize([1.0, 1.0, 2.0, -1.0], 401))
    assert found.directions.z == pytest.approx(checks.check_horizons(signs - signs.mean(), constant_variance=True).z)


@pytest.mark.parametrize("slab", [5, 97, 2000])
def test_the_long_range_check_equals_a_direct_sum(slab, monkeypatch):
    monkeypatch.setattr("urncore.inference.verdict.lagged.SLAB", slab)
    e = (np.random.default_rng(2).standard_normal(1300) + 0.15 * np.repeat(directions(26), 50)).tolist()

    def score(a, m, b):
        weights = np.interp(np.arange(b), [a, m, b], [0, 1, 0])  # the same weights, written as the triangle they form
        u = [e[t] * sum(weights[j] * e[t - j] for j in range(1, min(b, t + 1))) for t in range(len(e))]
        return (sum(u) + rolling_squares(e, a) / len(e) * weights.sum()) / np.sqrt(rolling_squares(u, a))

    z, found = max(score(8, 12, 32), score(8, 32, 128), key=abs), checks.check_long_range(np.array(e))
    assert (found.z, found.p_value) == pytest.approx((z, min(4 * stats.norm.sf(abs(z)), 1)))
    assert checks.check_long_range(np.array(e[: 480 - 1])).verdict == "too_little_data"


def test_a_short_pull_is_seen_beyond_the_bounce_and_bounce_alone_is_not():
    def found(ar, seed):
        return all_checks(np.diff(bouncing(5000, ar, seed))).long_range.verdict == "reversal"

    assert sum(found(0.87, seed) for seed in range(40)) >= 32
    assert sum(found(1, seed) for seed in range(100)) <= 3


@pytest.mark.parametrize("rho", [0, 0.5, -0.5])
def test_steady_memory_is_rarely_called_changing(rho):
    changes = (np.diff(correlated(4000, rho, seed)) for seed in range(200))
    assert sum(check_stability(standardise(each)).verdict == "changing" for each in changes) <= 6


def test_the_ratios_are_those_of_a_known_process():
    horizons = analyze_moves(directions(200_000, 0.6)).to_dict()["checks"]["prices"]["horizons"]
    for horizon in horizons[:4]:
        q = horizon["moves"]
        expected = 1 + 2 * sum((1 - lag / q) * 0.2**lag for lag in range(1, q))
        assert horizon["variance_ratio"] == pytest.approx(expected, rel=0.02)


def split(seed):
    return np.insert(directions(3000, seed=seed), 50 + 29 * seed, -8000)


@pytest.mark.parametrize(
    "draw",
    [
        lambda seed: directions(100, seed=seed),
        lambda seed: jumps(3000, seed=seed),
        lambda seed: np.where(np.random.default_rng(seed).random(3000) < 0.6, 1, -1),
        lambda seed: np.where(np.random.default_rng(seed).random(3000) < 0.8, 1, -4),
        split,
    ],
)
def test_memoryless_prices_rarely_get_a_verdict_or_leave_the_band(draw):
    found = [checks.check_prices(np.diff(np.log(prices_of(draw(seed))))) for seed in range(100)]
    assert sum(check.found for check in found) <= 4
    assert sum(any(abs(h.variance_ratio - 1) > h.margin for h in check.horizons) for check in found) <= 4


@pytest.mark.parametrize("n", [150, 3000])
@pytest.mark.parametrize("sign", [1, -1])
def test_what_would_have_shown_does_show_four_times_in_five(n, sign):
    def check(rho, seed):
        prices = correlated(n + 1, rho, seed)
        return checks.check_prices(np.diff(np.log(prices)))

    assert np.mean([check(sign * min(check(0, seed).detectable, 0.9), seed + 500).found for seed in range(300)]) >= 0.8


def test_the_verdict_hangs_on_no_setting_and_not_on_the_first_rows():
    prices = prices_of(jumps(5000, 0.55))
    settings = ({}, {"n_steps": 3}, {"n_steps": 1000}, {"mode": "sign"}, {"tick_size": 50}, {"methods": "histogram"})
    results = [urncore.analyze(prices, **options).to_dict() for options in settings]
    assert all(a["checks"] == b["checks"] and a["summary"] == b["summary"] for a, b in pairwise(results))
    assert {urncore.analyze(prices[first:]).verdict for first in range(20)} == {"momentum"}


@pytest.mark.parametrize(("n_moves", "n_steps"), [(89, 5), (99, 20), (100, 20), (100, 60), (100, 500)])
def test_a_short_series_has_fits(n_moves, n_steps):
    result = analyze_moves(directions(n_moves), n_steps=n_steps, methods=("exact", "autocorrelation")).to_dict()
    assert (result["verdict"] == "too_little_data") == (n_moves < 100)
    assert list(result["fits"]) == ["exact", "autocorrelation"]
    assert [warning["code"] for warning in result["warnings"]] == ["few_blocks"] * (n_moves < 10 * n_steps)
    if n_steps > n_moves:
        assert result["fits"]["exact"]["kappa_interval"] == pytest.approx([-0.475, 0.475])


def test_without_a_block_or_a_verdict_there_are_no_fits_and_44_blocks_have_a_contest():
    assert analyze_moves(directions(19)).to_dict()["fits"] == {}
    contest = urncore.forecast(prices_of(directions(89)), n_steps=2).to_dict()
    assert contest["volatility"]["n_forecasts"] == 34
