import math

import numpy as np
import pytest
from scipy import integrate as quadrature
from scipy import stats

import urncore
from tests.series import analyze_moves, codes, directions, jumps, prices_of
from urncore.inference.kappa.measures import ensemble_autocorrelation, ensemble_histogram
from urncore.inference.kappa.paper_fit import METHODS
from urncore.inference.kappa.posterior import integrate
from urncore.inference.kappa.scans import evidence_by_prior_width, scan_net, scan_paper
from urncore.inference.significance import chi_square_tail
from urncore.prices.ticks import to_ticks


def test_two_step_blocks_give_a_truncated_beta_posterior():
    # At N = 2 the second step repeats the first with probability (1 + κ)/2.
    fit = analyze_moves([1, 1] * 18 + [-1, -1] * 18 + [1, -1] * 24, n_steps=2).fit.posterior

    def area(weight, upto=0.5):
        return quadrature.quad(lambda k: weight(k) * (1 + k) ** 36 * (1 - k) ** 24, -0.5, upto)[0]

    evidence = area(lambda k: 1)
    assert fit.ln_bayes_factor == pytest.approx(math.log(evidence), abs=1e-6)
    assert fit.mean == pytest.approx(area(lambda k: k) / evidence, abs=1e-6)
    assert fit.sd**2 == pytest.approx(area(lambda k: (k - fit.mean) ** 2) / evidence, rel=1e-5)
    assert [area(lambda k: 1, end) / evidence for end in fit.interval] == pytest.approx([0.025, 0.975], abs=1e-4)


def test_a_very_narrow_posterior_at_the_bound():
    posterior = integrate(lambda kappa: 1e6 * kappa)
    assert (0.5 - posterior.mean, posterior.sd) == pytest.approx((1e-6, 1e-6), rel=1e-4)
    assert posterior.ln_bayes_factor == pytest.approx(5e5 - math.log(1e6), abs=1e-4)


@pytest.mark.parametrize(("kappa", "n_steps"), [(0.45, 20), (-0.3, 10), (0.2, 60)])
def test_every_method_recovers_kappa_and_emcee_agrees(kappa, n_steps):
    moves = urncore.simulate(kappa, n_steps, 10_000).ravel()
    result = analyze_moves(moves, n_steps=n_steps, methods=METHODS, windows="aligned", mcmc=True).to_dict()
    for fit in result["fits"].values():
        assert fit["kappa_mean"] == pytest.approx(kappa, abs=0.04)
        assert fit["epsilon"] == fit["kappa_mean"] / n_steps
        assert fit["mcmc"]["kappa_mean"] == pytest.approx(fit["kappa_mean"], abs=0.05 * fit["kappa_sd"])
        assert fit["mcmc"]["kappa_sd"] == pytest.approx(fit["kappa_sd"], rel=0.05)
        assert fit["mcmc"]["n_draws"] == 100_000 < 10 * fit["mcmc"]["effective_samples"]


def test_the_seed_decides_everything_random():
    def run(seed):
        return analyze_moves(directions(600), n_steps=6, methods="histogram", mcmc=True, seed=seed).to_dict()["fits"]

    assert run(1) == run(1) != run(2)


def test_ensembles_measure_coin_flips_with_the_spread_of_their_disjoint_blocks():
    ticks = to_ticks(prices_of(directions(100_000)))
    histogram, fair = ensemble_histogram(ticks.walk, 20, "random", 0), stats.binom.pmf(np.arange(21), 20, 0.5)
    np.testing.assert_allclose(histogram.mean, fair, atol=0.01)
    np.testing.assert_allclose(histogram.sd[6:15], np.sqrt(fair * (1 - fair) / 5000)[6:15], rtol=0.25)
    correlation = ensemble_autocorrelation(ticks.walk, 20, 5, "random", 0)
    np.testing.assert_allclose(correlation.mean, np.sqrt(5 / (5 + np.arange(1, 16))), atol=0.02)


@pytest.mark.parametrize("degrees", [1, 2, 7, 18, 301])
def test_the_chi_square_tail(degrees):
    for statistic in (0, 0.5, degrees, 3 * degrees + 40):
        assert chi_square_tail(statistic, degrees) == pytest.approx(stats.chi2.sf(statistic, degrees), rel=1e-9)


def test_poor_fit_is_raised_for_jumps_and_rarely_for_the_urn():
    assert "poor_fit" in codes(analyze_moves(jumps(20_000) * np.repeat([1, 3], 10_000), mode="split"))
    runs = [analyze_moves(urncore.simulate(0.3, 20, 500, seed).ravel()) for seed in range(100)]
    assert sum("poor_fit" in codes(run) for run in runs) <= 4


def test_robustness_scans_pass_through_the_main_result():
    analysis = analyze_moves(directions(8000, 0.55))
    for view in ("paper", "net"):
        evidence = evidence_by_prior_width(analysis.kappas.log_likelihood(view))[1][-1]
        assert evidence == pytest.approx(analysis.kappas.posterior(view).ln_bayes_factor)
    for paper, net in zip(scan_paper(analysis.ticks, 20), scan_net(analysis.net, 20), strict=True):
        alone = analyze_moves(directions(8000, 0.55), n_steps=paper.n_steps)
        assert (paper.posterior.mean, net.posterior.mean) == (alone.fit.robust_posterior.mean, alone.net.posterior.mean)
