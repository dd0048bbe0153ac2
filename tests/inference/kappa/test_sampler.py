import numpy as np
import pytest

import urncore
from tests.series import analyze_moves, directions, net_directions
from urncore.inference.kappa import sampler
from urncore.inference.kappa.net_fit import fit_net
from urncore.inference.kappa.paper_fit import METHODS
from urncore.inference.kappa.sampler import Chain


def test_a_chain_counts_only_the_steps_after_burn_in():
    chain = Chain(np.zeros((600, 10, 1)), burn_in=100, acceptance=0.3, autocorrelation_time=8)
    assert (chain.effective_samples, chain.long_enough) == (5000 / 8, True)
    assert not Chain(chain.trace, 100, 0.3, autocorrelation_time=11).long_enough


def test_the_net_fits_walkers_start_around_the_estimate_and_inside_the_prior(monkeypatch):
    net = fit_net(net_directions(10_000, 0.2, -0.2, 0.1) > 0, 20)
    monkeypatch.setattr(sampler, "_run", lambda _, bounds, start, __: (bounds, start))
    bounds, start = sampler.sample_net(net, 0)
    assert bounds[1].tolist() == pytest.approx([0.5, 1, 1], abs=1e-5) and bounds.max() < 1
    assert start.mean(axis=0) == pytest.approx([net.posterior.mean, net.persistence, net.drift], abs=0.015)
    assert np.ptp(start, axis=0) == pytest.approx([6 * net.posterior.sd, 0.06, 0.06], rel=0.1)


def test_the_chain_has_the_draws_that_were_asked_for(monkeypatch):
    monkeypatch.setattr(sampler, "DRAWS", 1000)
    start = np.random.default_rng(0).random((10, 1))
    chain = sampler._run(lambda points: 0 * points[:, 0], np.array([[0], [1]]), start, np.random.RandomState(0))
    assert (len(chain.draws), chain.burn_in, chain.draws.min() >= 0, chain.draws.max() <= 1) == (1000, 20, True, True)


@pytest.mark.parametrize(("kappa", "n_steps", "methods"), [(0.45, 20, METHODS), (-0.3, 60, "exact")])
def test_every_method_recovers_kappa_and_emcee_agrees(kappa, n_steps, methods):
    moves = urncore.simulate(kappa, n_steps, 10_000).ravel()
    result = analyze_moves(moves, n_steps=n_steps, methods=methods, windows="aligned", mcmc=True).to_dict()
    for fit in result["fits"].values():
        assert fit["kappa_mean"] == pytest.approx(kappa, abs=0.04)
        assert fit["epsilon"] == fit["kappa_mean"] / n_steps
        assert fit["mcmc"]["kappa_mean"] == pytest.approx(fit["kappa_mean"], abs=0.05 * fit["kappa_sd"])
        assert fit["mcmc"]["kappa_sd"] == pytest.approx(fit["kappa_sd"], rel=0.05)
        assert fit["mcmc"]["n_draws"] == 100_000 < 10 * fit["mcmc"]["effective_samples"]


def test_the_seed_decides_everything_random(fewer_draws):
    def run(seed):
        return analyze_moves(directions(600), n_steps=6, methods="histogram", mcmc=True, seed=seed).to_dict()["fits"]

    assert run(1) == run(1) != run(2)
