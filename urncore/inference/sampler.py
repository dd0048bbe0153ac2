"""Draws from the posterior with emcee, as the paper does; the quadrature is the cross-check."""

from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats
from urncore.inference.posterior import LogLikelihood, Posterior
from urncore.model.parameters import KAPPA_LIMIT

WALKERS = 200
BURN_IN = 100
KEPT_STEPS = 500
# Beyond this N the likelihood is too slow to call at every step, and a spline through the grid stands in for it.
LARGEST_DIRECT_N = 50


@dataclass(frozen=True)
class Chain:
    trace: Floats  # (step, walker), burn-in included
    acceptance: float
    autocorrelation_time: float

    @property
    def draws(self) -> Floats:
        return self.trace[BURN_IN:].ravel()

    @property
    def effective_samples(self) -> float:
        return len(self.draws) / self.autocorrelation_time

    @property
    def long_enough(self) -> bool:
        """emcee's own rule: fifty autocorrelation times."""
        return 50 * self.autocorrelation_time < KEPT_STEPS


def sample(log_likelihood: LogLikelihood, posterior: Posterior, n_steps: int, seed: int) -> Chain:
    import emcee

    low, high = -KAPPA_LIMIT, KAPPA_LIMIT
    if n_steps > LARGEST_DIRECT_N:
        from scipy.interpolate import CubicSpline

        log_likelihood = CubicSpline(posterior.grid, posterior.log_likelihood)
        low, high = posterior.grid[[0, -1]]

    def log_posterior(walkers: Floats) -> Floats:
        kappa = walkers[:, 0]
        return np.where((low <= kappa) & (kappa <= high), log_likelihood(np.clip(kappa, low, high)), -np.inf)

    # The default stretch move mixes too slowly in one dimension to pass the fifty-times rule.
    sampler = emcee.EnsembleSampler(WALKERS, 1, log_posterior, moves=emcee.moves.DEMove(), vectorize=True)
    random = np.random.RandomState(seed)
    start = random.uniform(posterior.grid[0], posterior.grid[-1], (WALKERS, 1))
    sampler.random_state = random.get_state()  # a plain integer would be ignored
    sampler.run_mcmc(start, BURN_IN + KEPT_STEPS, skip_initial_state_check=True)
    time = float(sampler.get_autocorr_time(discard=BURN_IN, tol=0)[0])
    return Chain(sampler.get_chain()[:, :, 0], float(sampler.acceptance_fraction.mean()), time)
