"""κ net of jumps, bounce and drift: the urn fitted to the directions of whole moves, with ρ and m integrated out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache, partial

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.inference.kappa.measures import VISIBLE_MISS, HistogramDistance, counts_of, match
from urncore.inference.kappa.model_check import (
    LAGS,
    SMALLEST_GAP,
    ModelCheck,
    Outcome,
    Products,
    check_model,
    measure_products,
)
from urncore.inference.kappa.net_likelihood import TransitionCounts, count_transitions, influence, profile
from urncore.inference.kappa.paper_fit import MIN_BLOCKS, variance_of_sum
from urncore.inference.kappa.posterior import LogLikelihood, Posterior, integrate
from urncore.inference.significance import LEVEL, two_sided
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT
from urncore.model.net import net_pmf, step_products
from urncore.model.parameters import KAPPA_LIMIT
from urncore.threads import cached_property

MOST_MOVES = 500_000  # the latest; with so many, κ is known to about 0.005
NODES = np.linspace(-KAPPA_LIMIT, KAPPA_LIMIT, 21)  # ρ and m are fitted at these κ, and cubics join them
NEEDED_ODDS = 30  # where "very strong" evidence begins on Jeffreys' scale
# A smaller one changes a block's variance by a tenth or less, however many moves make it significant.
SMALLEST_KAPPA = 0.05
# Bounce reaches further than one move, so with ρ below this a negative κ is no evidence of a pull.
BOUNCING = -0.1
NEITHER, DRIFT_ONLY, BOTH = np.array([[False, False], [False, True], [True, True]])  # which of ρ and m are fitted


class Model(StrEnum):
    """The simplest model that describes the directions. Each allows for a drift. The values are the JSON's codes."""

    COIN_FLIPS = "coin_flips"
    LAST_MOVE = "last_move"
    URN = "urn"
    NONE = "none"


@dataclass(frozen=True)
class Estimate:
    log_likelihood: LogLikelihood  # of κ alone, divided by `temper`
    posterior: Posterior
    temper: float  # max(1, J/I)
    at_limit: bool  # the data would take κ clearly past ±½
    start: int  # the likeliest place for the first block
    others: Floats  # ρ and m (columns) at each of NODES

    def others_at(self, kappa: Floats) -> tuple[Floats, Floats]:
        """The best ρ and m at these κ."""
        return np.interp(kappa, NODES, self.others[:, 0]), np.interp(kappa, NODES, self.others[:, 1])

    def mean_of_others(self) -> list[float]:
        """ρ and m, averaged over the posterior of κ."""
        grid, density = self.posterior.grid, self.posterior.density
        return [float(values @ density / density.sum()) for values in self.others_at(grid)]


@dataclass(frozen=True)
class Predictions:
    """What a fit expects of the data."""

    pmf: Floats
    step_products: dict[Model, Floats]  # under the fit, and under the two simpler models


@dataclass(frozen=True)
class NetFit:
    counts: TransitionCounts
    estimate: Estimate
    persistence: float  # ρ
    drift: float  # m

    @property
    def n_steps(self) -> int:
        return self.counts.n_steps

    @property
    def n_moves(self) -> int:
        return len(self.counts.walk) - 1

    @property
    def posterior(self) -> Posterior:
        return self.estimate.posterior

    @property
    def finding(self) -> str:
        """ "runs" or "pull_back" by the sign of κ, "bounce" where that explains a negative one, or "none"."""
        sign = direction_shown(self.posterior)
        if sign == 0:
            return "none"
        if sign > 0:
            return "runs"
        return "bounce" if self.persistence < BOUNCING else "pull_back"

    @property
    def walk(self) -> Ints:
        """The running sum of the directions, from the likeliest start of the blocks on."""
        return self.counts.walk[self.estimate.start :]

    @cached_property
    def histogram(self) -> Ints:
        return counts_of(np.diff(self.walk[:: self.n_steps]), self.n_steps)

    @cached_property
    def predictions(self) -> Predictions:
        return _predictions([self])[0]

    @cached_property
    def match(self) -> HistogramDistance:
        found = match(self.histogram, self.predictions.pmf)
        # A κ at its limit has already shown that a miss is no accident of few blocks.
        return replace(found, close=found.distance <= VISIBLE_MISS) if self.estimate.at_limit else found

    @cached_property
    def products(self) -> Products:
        return measure_products(np.diff(self.counts.walk) > 0, self.n_steps)

    @cached_property
    def _checks(self) -> dict[Model, ModelCheck]:
        return {model: check_model(self.products, own) for model, own in self.predictions.step_products.items()}

    @property
    def model_check(self) -> ModelCheck:
        return self._checks[Model.URN]

    @property
    def misses(self) -> bool:
        """Whether the data speak against the fit, in their products or in their histogram."""
        return self.model_check.outcome == Outcome.MISSES or not self.match.close

    @cached_property
    def described_by(self) -> Model:
        """A simpler model will do unless the data miss it, or clearly show what it lacks."""
        if self.misses:
            return Model.NONE
        if self.finding != "none" or self._checks[Model.LAST_MOVE].outcome == Outcome.MISSES:
            return Model.URN
        if self.last_move_sign or self._checks[Model.COIN_FLIPS].outcome == Outcome.MISSES:
            return Model.LAST_MOVE
        return Model.COIN_FLIPS

    @property
    def last_move_sign(self) -> int:
        """1 if moves clearly tend to repeat the last, beyond what drift explains; −1 if to undo it; otherwise 0."""
        persistence = float(self.estimate.others_at(np.array(0.0))[0])
        clear = abs(persistence) >= SMALLEST_GAP and two_sided(persistence * math.sqrt(self.n_moves)) < LEVEL
        return int(np.sign(persistence)) if clear else 0

    @property
    def share_turning(self) -> float:
        """Of the moves, the share that go against the one before."""
        return float(np.mean(np.diff(self.counts.walk, 2) != 0))

    @property
    def share_up(self) -> float:
        return float(1 + self.counts.walk[-1] / self.n_moves) / 2

    @property
    def drifts(self) -> bool:
        """Whether one direction is clearly commoner than the other. Repeats leave fewer independent moves."""
        independent = self.n_moves * (1 - self.persistence) / (1 + self.persistence)
        return two_sided(self.counts.walk[-1] / self.n_moves * math.sqrt(independent)) < LEVEL

    @cached_property
    def stages(self) -> tuple[Estimate, Estimate, Estimate]:
        """κ on whole moves; then allowing for drift; then for the last move too."""
        return _estimate(self.counts, NEITHER), _estimate(self.counts, DRIFT_ONLY), self.estimate

    def log_posterior(self, points: Floats) -> Floats:
        """The log posterior at rows of (κ, ρ, m) inside the prior, with nothing integrated out but the start."""
        return _log_mean(self.counts.log_likelihood(*points.T).T / self.estimate.temper)


def predict_together(fits: Sequence[NetFit]) -> None:
    """Fills the cache of each fit's `predictions`. For many fits at one N, that takes little longer than for one."""
    for fit, own in zip(fits, _predictions(fits), strict=True):
        vars(fit)["predictions"] = own


def _predictions(fits: Sequence[NetFit]) -> list[Predictions]:
    """For fits at one N."""
    models, n_steps, parameters = (Model.URN, Model.LAST_MOVE, Model.COIN_FLIPS), fits[0].n_steps, []
    for fit in fits:
        persistence, drift = (float(value) for value in fit.estimate.others_at(np.array(0.0)))
        parameters.append([(fit.posterior.mean, fit.persistence, fit.drift), (0, persistence, drift), (0, 0, drift)])
    kappas, persistences, drifts = np.moveaxis(np.array(parameters), -1, 0)  # each by fit and model
    pmfs = net_pmf(kappas[:, 0], persistences[:, 0], drifts[:, 0], n_steps)
    products = step_products(kappas, persistences, drifts, n_steps, LAGS)
    return [Predictions(pmf, dict(zip(models, own, strict=True))) for pmf, own in zip(pmfs, products, strict=True)]


def direction_shown(posterior: Posterior) -> int:
    """The sign of κ, if it is both clear and large enough to matter; otherwise 0."""
    shown = posterior.ln_bayes_factor >= math.log(NEEDED_ODDS) and abs(posterior.mean) >= SMALLEST_KAPPA
    return int(np.sign(posterior.mean)) if shown else 0


def fit_net(up: Mask, n_steps: int) -> NetFit | None:
    """`up` has the direction of each move. None with too few moves, or if all go one way.

    The priors are uniform: κ on ±½, ρ and m on ±1, and the start of the blocks on its N places. Laplace's method
    integrates ρ and m out, and the Bayes factor is against the same model at κ = 0.
    """
    up = up[-MOST_MOVES:]
    if len(up) < moves_needed(n_steps) or up.all() or not up.any():
        return None
    counts = count_transitions(up, n_steps)
    estimate = _estimate(counts, BOTH)
    return NetFit(counts, estimate, *estimate.mean_of_others())


def moves_needed(n_steps: int) -> int:
    return max(MIN_BLOCKS * n_steps, MOVES_FOR_VERDICT)


def _estimate(counts: TransitionCounts, free: Mask) -> Estimate:
    """The posterior of κ, with those of ρ and m that are `free` integrated out by Laplace's method."""
    found = profile(counts, NODES, free)

    def tempered(temper: float) -> tuple[LogLikelihood, Posterior, Floats]:
        """The likelihood and the posterior of κ, and the weight of each start."""
        marginal = found.peak / temper + found.log_volume
        likelihood = partial(_over_starts, marginal)
        posterior = integrate(likelihood)
        joint = marginal @ _between_nodes(posterior.grid)
        return likelihood, posterior, np.exp(joint - joint.max()).sum(axis=1)

    likelihood, posterior, weights = tempered(1)
    likeliest = int(weights.argmax())
    kappa = posterior.mean
    persistence, drift = (np.interp(kappa, NODES, at_nodes) for at_nodes in found.best[likeliest].T)
    pulls, variance = influence(counts, likeliest, np.array([kappa, persistence, drift]), free)
    # Real blocks are not independent draws from the model. J/I says how much less they tell than it supposes.
    temper = max(1.0, variance_of_sum(pulls) / variance)
    if temper > 1:
        likelihood, posterior, weights = tempered(temper)
    unbounded_kappa = kappa + pulls.sum()  # one step of Fisher scoring, which knows of no limit
    at_limit = direction_shown(posterior) * unbounded_kappa > KAPPA_LIMIT + 2 * math.sqrt(temper * variance)
    others = np.einsum("s,skp->kp", weights / weights.sum(), found.best)  # averaged over the starts
    return Estimate(likelihood, posterior, temper, bool(at_limit), int(counts.starts[likeliest]), others)


def _over_starts(at_nodes: Floats, kappa: Floats) -> Floats:
    """The log likelihood of κ, from its values for each start (rows) at each of NODES."""
    return _log_mean(at_nodes @ _between_nodes(kappa))


def _between_nodes(kappa: Floats) -> Floats:
    """The weights (node, κ) of Lagrange's cubic through the four nearest nodes."""
    return _cubic_weights(kappa.astype(float).tobytes())


@lru_cache(maxsize=8)
def _cubic_weights(kappas: bytes) -> Floats:
    """Cached, because the series of a comparison share their grids of κ."""
    kappa = np.frombuffer(kappas)
    place = (kappa - NODES[0]) / (NODES[1] - NODES[0])
    first = np.clip(place.astype(int) - 1, 0, len(NODES) - 4)
    a, b, c, d = place - first - np.arange(4)[:, None]  # the distances from those four, in steps between nodes
    weights = np.zeros((len(NODES), len(kappa)))
    cubic = [-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6]
    weights[first + np.arange(4)[:, None], np.arange(len(kappa))] = cubic
    return weights


def _log_mean(logs: Floats) -> Floats:
    """The log of the mean likelihood over the starts, which are the rows. It is not the log that is averaged."""
    top = logs.max(axis=0)
    return top + np.log(np.exp(logs - top).mean(axis=0))
