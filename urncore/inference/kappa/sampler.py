"""Draws from the posteriors with emcee, as the paper does; the quadrature is the cross-check."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats
from urncore.inference.kappa.net_fit import NetFit
from urncore.inference.kappa.posterior import LogLikelihood, Posterior
from urncore.model.parameters import KAPPA_LIMIT

DRAWS = 100_000  # as in the paper
WALKERS, NET_WALKERS = 200, 100  # three parameters mix more slowly than one, and need longer chains
# Beyond this N the likelihood is too slow to call at every step, and a spline through the grid stands in for it.
LARGEST_DIRECT_N = 50


@dataclass(frozen=True)
class Chain:
    trace: Floats  # (step, walker, parameter), with κ first and the burn-in included
    burn_in: int
    acceptance: float
    autocorrelation_time: float  # the longest of the parameters'

    @property
    def draws(self) -> Floats:
        """The draws after burn-in, with a column for each parameter."""
        return self.trace[self.burn_in :].reshape(-1, self.trace.shape[2])

    @property
    def effective_samples(self) -> float:
        return len(self.draws) / self.autocorrelation_time

    @property
    def long_enough(self) -> bool:
        """Whether the chain passes emcee's own rule, of fifty autocorrelation times."""
        return 50 * self.autocorrelation_time < len(self.trace) - self.burn_in


def sample(log_likelihood: LogLikelihood, posterior: Posterior, n_steps: int, seed: int) -> Chain:
    """Draws of the paper's κ, which has no other parameter."""
    low, high = -KAPPA_LIMIT, KAPPA_LIMIT
    if n_steps > LARGEST_DIRECT_N:
        from scipy.interpolate import CubicSpline

        log_likelihood = CubicSpline(posterior.grid, posterior.log_likelihood)
        low, high = posterior.grid[[0, -1]]
    random = np.random.RandomState(seed)
    start = random.uniform(posterior.grid[0], posterior.grid[-1], (WALKERS, 1))
    return _run(lambda points: log_likelihood(points[:, 0]), np.array([[low], [high]]), start, random)


def sample_net(net: NetFit, seed: int) -> Chain:
    """Draws of κ, ρ and m together, so that this checks Laplace's method too."""
    random, edge = np.random.RandomState(seed), 1 - 1e-6
    bounds = np.outer([-1, 1], [KAPPA_LIMIT, edge, edge])
    centre = np.array([net.posterior.mean, net.persistence, net.drift])
    reach = 3 * np.array([net.posterior.sd, *[net.n_moves**-0.5] * 2])
    start = random.uniform(
        np.maximum(centre - reach, bounds[0]), np.minimum(centre + reach, bounds[1]), (NET_WALKERS, 3)
    )
    return _run(net.log_posterior, bounds, start, random)


def _run(
    log_density: Callable[[Floats], Floats], bounds: Floats, start: Floats, random: np.random.RandomState
) -> Chain:
    """The chain of walkers that begin at `start`, under a prior that is uniform between the two rows of `bounds`."""
    import emcee

    def log_posterior(walkers: Floats) -> Floats:
        inside = np.clip(walkers, *bounds)
        return np.where((inside == walkers).all(axis=1), log_density(inside), -np.inf)

    # The default stretch move mixes too slowly to pass the fifty-times rule.
    sampler = emcee.EnsembleSampler(*start.shape, log_posterior, moves=emcee.moves.DEMove(), vectorize=True)
    sampler.random_state = random.get_state()  # a plain integer would be ignored
    kept = DRAWS // len(start)
    burn_in = kept // 5
    sampler.run_mcmc(start, burn_in + kept, skip_initial_state_check=True)
    time = float(sampler.get_autocorr_time(discard=burn_in, tol=0).max())
    return Chain(sampler.get_chain(), burn_in, float(sampler.acceptance_fraction.mean()), time)
