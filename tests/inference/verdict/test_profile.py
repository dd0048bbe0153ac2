import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import chi2, norm

from tests.series import bouncing, correlated_returns
from urncore.inference.verdict import profile
from urncore.inference.verdict.profile import Changes, by_date, by_hour, by_scale, link_over


def changes_of(values):
    return Changes(values - values.mean())


def plain_correlation(values, q):
    sums = np.convolve(values, np.ones(q), "valid")
    return np.corrcoef(sums[:-q], sums[q:])[0, 1]


def kinds(values):
    return list(dict.fromkeys(link.shows for link in by_scale(changes_of(values), True) if link.shows))


@pytest.mark.parametrize("q", [1, 2, 8])
def test_z_and_the_correlation_are_those_of_the_formula_worked_term_by_term(q):
    e = changes_of(correlated_returns(400, 0.3)).e
    times = range(q, len(e) - q + 1)
    before, after = np.array([(e[t - q : t].sum(), e[t : t + q].sum()) for t in times]).T
    u = [e[t] * sum(min(j, 2 * q - j) * e[t - j] for j in range(1, min(2 * q, t + 1))) for t in times]
    u = np.array(u) + q * np.mean(before**2) / len(e)
    v = (before**2 + after**2) / 2

    def long_run(terms):
        return np.sum(np.convolve(terms, np.ones(q), "valid") ** 2) / q

    link = link_over(Changes(e), q)
    assert link.z == pytest.approx(u.sum() / np.sqrt(long_run(u - u.mean()) * len(u) / (len(u) - q)))
    assert link.correlation == pytest.approx(u.sum() / v.sum())
    assert link.correlation == pytest.approx(plain_correlation(e, q), abs=0.03)


@pytest.mark.parametrize(("n", "longest"), [(100, 2), (159, 2), (160, 4), (50_000, 512)])
def test_each_scale_has_forty_changes(n, longest):
    assert by_scale(changes_of(correlated_returns(n, 0)), False)[-1].moves == longest


def test_z_is_standard_normal_without_memory_even_where_a_shorter_scale_has_some():
    for draw in (lambda seed: correlated_returns(4000, 0, seed), lambda seed: np.diff(bouncing(4001, seed=seed))):
        z = np.array([link_over(changes_of(draw(seed)), 64).z for seed in range(300)])
        assert (abs(z.mean()) < 0.35, 0.85 < z.std() < 1.2) == (True, True)


def test_each_kind_shows_at_its_own_scale_and_nothing_without_a_verdict():
    both = np.diff(lfilter([1], np.convolve([1, -0.4], [1, -0.97]), correlated_returns(20_000, 0)))
    assert (kinds(both), kinds(np.diff(bouncing(20_000)))) == (["momentum", "reversal"], ["reversal"])
    assert not any(link.shows for link in by_scale(changes_of(both), False))


@pytest.mark.parametrize("rho", [-0.06, -0.04, 0, 0.04, 0.06])
def test_a_bar_is_coloured_just_when_its_interval_leaves_out_zero(rho):
    links = by_scale(changes_of(correlated_returns(4000, rho)), True)
    for link in links:
        margin = norm.isf(0.005 / len(links)) * link.standard_error
        assert link.interval == pytest.approx((link.correlation - margin, link.correlation + margin))
        assert bool(link.shows) == (abs(link.correlation) > margin)


def test_a_long_series_gives_the_same_figures_from_coarser_sums(monkeypatch):
    changes = changes_of(correlated_returns(80_000, 0.8))
    exact = by_scale(changes, True)
    monkeypatch.setattr(profile, "LONG", 10_000)
    monkeypatch.setattr(profile, "COARSE", 5_000)
    coarse = by_scale(changes, True)
    assert coarse != exact
    for quick, whole in zip(coarse, exact, strict=True):
        assert quick.correlation == pytest.approx(whole.correlation, abs=2 * whole.standard_error)
    hours = by_hour(changes, 4, np.arange(80_000) // 400 % 24, True)
    assert [slot.link.correlation for slot in hours.slots] == pytest.approx([exact[2].correlation] * 24, abs=0.15)


def test_each_part_has_its_own_correlation():
    values = np.append(correlated_returns(3000, 0.4), correlated_returns(3000, 0, seed=1))
    changes = changes_of(values)
    early, late = by_date(changes, 1, [0, 3000, 6000], True)
    expected = [plain_correlation(half, early.moves) for half in (values[:3000], values[3000:])]
    assert [early.correlation, late.correlation] == pytest.approx(expected, abs=0.003)
    assert (early.shows, late.shows) == ("momentum", None)


def hours_of(by_night, n=14_400, seed=0):
    hour = np.arange(n) // 60 % 24
    shocks = np.random.default_rng(seed).standard_normal(n + 1)
    changes = changes_of(shocks[1:] + np.where(hour < 8, by_night, 0) * shocks[:-1])
    return by_hour(changes, 1, hour, True)


def test_hours_that_differ_are_told_from_those_that_do_not():
    hours = hours_of(-0.5)
    assert (hours.verdict, [slot.hour for slot in hours.slots if slot.link.shows]) == ("changing", list(range(8)))
    assert [slot.link.correlation for slot in hours.slots[:8]] == pytest.approx([-0.4] * 8, abs=0.1)
    assert {slot.n_moves for slot in hours.slots} == {600}
    statistics = [chi2.isf(hours_of(0, seed=seed).p_value, 23) for seed in range(40)]
    assert np.mean(statistics) == pytest.approx(23, abs=3)


@pytest.mark.parametrize(("counts", "slots"), [([200, 200, 200, 199], 3), ([200, 200, 199], 0)])
def test_it_takes_three_hours_of_two_hundred_moves(counts, slots):
    changes = changes_of(correlated_returns(sum(counts), 0))
    hours = by_hour(changes, 1, np.repeat(np.arange(len(counts)), counts), False)
    assert (len(hours.slots), hours.verdict == "too_little_data") == (slots, not slots)
