import numpy as np
import pytest

from tests.series import net_directions
from urncore.inference.kappa import sampler
from urncore.inference.kappa.net_fit import fit_net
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
