import numpy as np
import pytest
from scipy import stats

import urncore
from tests.series import analyze_moves, codes, directions, jumps, prices_of
from urncore.inference.kappa.paper_fit import (
    around,
    exact_fit,
    fit_kappa,
    goodness_of_fit,
    multinomial,
    sandwich_factor,
    variance_of_sum,
)
from urncore.model.distribution import pmf
from urncore.prices.ticks import to_ticks


def test_the_papers_likelihoods_are_sums_of_squared_distances():
    ticks = to_ticks(prices_of(directions(4000, 0.6)))
    models = {
        "histogram": urncore.pmf(0.2, 6),
        "autocorrelation": urncore.position_autocorrelation(0.2, 6, 3, [1, 2, 3]),
    }
    for method, model in models.items():
        fit = fit_kappa(ticks, method, 6, 3, "random", 0)
        expected = stats.norm.logpdf((model - fit.measured.mean) / fit.measured.sd) - stats.norm.logpdf(0)
        assert fit.log_likelihood(np.array([0.2])) == pytest.approx([expected.sum()])


@pytest.mark.parametrize("method", ["histogram", "autocorrelation"])
@pytest.mark.parametrize(("kappa", "n_steps"), [(-0.35, 20), (0.3, 60)])
def test_the_papers_fits_recover_kappa_from_windows_cut_at_the_joins(method, kappa, n_steps):
    ticks = to_ticks(prices_of(urncore.simulate(kappa, n_steps, 20_000).ravel()))
    fit = fit_kappa(ticks, method, n_steps, n_steps // 2, "aligned", 0)
    assert fit.posterior.mean == pytest.approx(kappa, abs=0.03)


def test_the_robust_posterior_is_as_much_wider_as_the_interval():
    fit = exact_fit(np.r_[directions(18_000, 0.4), directions(2000, 0.9)].reshape(-1, 20).sum(axis=1), 20)
    assert (fit.sandwich_factor > 2, fit.shown_posterior.sd / fit.posterior.sd) == (
        True,
        pytest.approx(fit.sandwich_factor, rel=0.05),
    )


@pytest.mark.parametrize("kappa", [-0.5, 0.5])
def test_the_stretch_is_defined_at_the_bounds(kappa):
    assert 1 <= sandwich_factor((urncore.simulate(kappa, 20, 500).sum(axis=1) + 20) // 2, pmf(around(kappa), 20)) < 1.5


def test_the_exact_likelihood_is_the_multinomials():
    counts = np.array([3, 9, 20, 11, 0])
    expected = [stats.multinomial.logpmf(counts, 43, urncore.pmf(kappa, 4)) for kappa in (-0.2, 0.3)]
    assert np.diff(multinomial(counts, np.array([-0.2, 0.3]))) == pytest.approx(np.diff(expected))


def test_the_variance_of_a_sum_is_unbiased_for_independent_scores_of_any_mean():
    scores = 5 + np.random.default_rng(0).standard_normal((2000, 25))
    assert np.mean([variance_of_sum(each) for each in scores]) == pytest.approx(25, rel=0.05)


def test_goodness_of_fit_is_pearsons_test_on_pooled_bins():
    counts, expected = np.array([1, 8, 25, 30, 22, 11, 3]), 100 * urncore.pmf(0.1, 6)
    pooled = [[each[:2].sum(), *each[2:5], each[5:].sum()] for each in (counts, expected)]
    assert goodness_of_fit(counts, pmf(0.1, len(counts) - 1)) == pytest.approx(stats.chisquare(*pooled, ddof=1).pvalue)


def test_the_robust_interval_equals_a_direct_sum():
    moves = np.concatenate([directions(2000, 0.75), directions(2000, 0.3, seed=1)])
    fit = analyze_moves(moves).to_dict()["fits"]["exact"]
    bins, mean, step = (moves.reshape(-1, 20).sum(axis=1) + 20) // 2, fit["kappa_mean"], 1e-3
    below, at, above = (np.log(urncore.pmf(mean + shift, 20))[bins] for shift in (-step, 0, step))
    scores, information = (above - below) / (2 * step), (2 * at - above - below).sum() / step**2
    stretch = np.sqrt(
        np.sum(np.convolve(scores - scores.mean(), np.ones(14), "valid") ** 2) / 14 * 200**2 / (187 * 186) / information
    )
    assert stretch > 1.5
    expected = [min(mean + stretch * (end - mean), 0.5) for end in fit["kappa_interval"]]
    assert fit["robust_interval"] == pytest.approx(expected, rel=1e-4)


def test_poor_fit_is_raised_for_jumps_and_rarely_for_the_urn():
    assert "poor_fit" in codes(analyze_moves(jumps(20_000) * np.repeat([1, 3], 10_000), mode="split"))
    runs = [analyze_moves(urncore.simulate(0.3, 20, 500, seed).ravel()) for seed in range(50)]
    assert sum("poor_fit" in codes(run) for run in runs) <= 2
