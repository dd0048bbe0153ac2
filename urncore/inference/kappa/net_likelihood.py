"""The likelihood of a series of directions under `model/net.py`, for each place at which blocks may start."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.model.net import coefficients
from urncore.threads import cached_property

# Above this N, blocks are tried at evenly spaced starts only. The true one is then within 1% of a block of one of them.
MOST_STARTS = 64
SCORING_ROUNDS = 8  # three or four are usual. The rest leave room for steps that overshoot
PRIOR_INFORMATION = 3  # of a uniform prior on ±1; it keeps a parameter that the data cannot see in bounds
CONVERGED = 0.005  # the gain in log likelihood that a further step promises


@dataclass(frozen=True)
class TransitionCounts:
    """How often the next move was up and down in each state (x, s_prev), for each start of the blocks."""

    n_steps: int
    walk: Ints  # the running sum of the directions, from 0
    starts: Ints
    states: Ints  # those that occur, each as 2(x + N) + (s_prev > 0)
    ups: Floats  # (start, state)
    downs: Floats

    @cached_property
    def features(self) -> Floats:
        """s_prev, 1 and 2x/N in each state."""
        x = self.states // 2 - self.n_steps
        return np.array([2.0 * (self.states % 2) - 1, np.ones(len(x)), 2 * x / self.n_steps])

    @cached_property
    def score_terms(self) -> Floats:
        """(ups − downs)·f for the features f, by start, feature and state."""
        return (self.ups - self.downs)[:, None] * self.features

    @cached_property
    def information_terms(self) -> Floats:
        """(ups + downs)·ffᵀ, by start, each of its nine entries, and state."""
        return (self.ups + self.downs)[:, None] * (self.features[:, None] * self.features).reshape(9, -1)

    def log_likelihood(self, kappa: Floats, persistence: Floats, drift: Floats) -> Floats:
        """The log likelihood against coin flips, Σ ln (1 + s·E[s]). The last axis is that of the starts."""
        mean = coefficients(kappa, persistence, drift) @ self.features
        return np.log1p(mean) @ self.ups.T + np.log1p(-mean) @ self.downs.T


@dataclass(frozen=True)
class Profile:
    """The best ρ and m for each start (rows) and κ (columns)."""

    peak: Floats  # the log likelihood there
    log_volume: Floats  # −½ ln det of their information, for Laplace's method
    best: Floats  # ρ and m, along a last axis


def count_transitions(up: Mask, n_steps: int) -> TransitionCounts:
    """Counts the moves from each state, for each start of the blocks.

    The first N moves are not scored, so that every start scores the same moves with whole blocks behind them.
    """
    walk = np.concatenate([[0], np.cumsum(2 * up.astype(np.int8) - 1, dtype=np.intp)])
    # Counted from the end, so that the starts that are tried do not hang on the first row.
    n_starts = min(n_steps, MOST_STARTS)
    starts = (len(up) + np.arange(n_starts) * n_steps // n_starts) % n_steps
    codes = _codes(walk, n_steps)
    n_cells = 8 * n_steps  # 2N positions, each after a rise or a fall, and followed by a rise or a fall
    counts = np.array(
        [np.bincount(_cells(codes, walk, start, n_steps), minlength=n_cells) for start in starts.tolist()]
    )
    downs, ups = counts[:, ::2], counts[:, 1::2]
    states = np.flatnonzero((ups + downs).any(axis=0))
    return TransitionCounts(n_steps, walk, starts, states, ups[:, states].astype(float), downs[:, states].astype(float))


def _codes(walk: Ints, n_steps: int) -> Ints:
    """A number for each scored move that packs its state and its outcome.

    It is 4·(the position before it + N) + 2·(the last move was up) + (this one is up).
    """
    up = walk[n_steps:] > walk[n_steps - 1 : -1]
    return 4 * (walk[n_steps:-1] + n_steps) + 2 * up[:-1] + up[1:]


def _cells(codes: Ints, walk: Ints, start: int, n_steps: int) -> Ints:
    """The codes, with each position taken from the start of its block."""
    origins = (4 * walk[start::n_steps]).repeat(n_steps)[n_steps - start :][: len(codes)]
    return np.subtract(codes, origins, out=origins)


def profile(counts: TransitionCounts, kappas: Floats, free: Mask) -> Profile:
    """The likeliest ρ and m at each start and κ, by Fisher scoring. Those that are not `free` stay 0.

    The parameters are the first axis of each array here, because NumPy is slow along a short last axis.
    """
    bound = 1 - 1 / len(counts.walk)
    shape = (len(counts.starts), len(kappas))
    # The first trial is the same for every start, and is worked out once.
    best, step = _first_guess(counts, free)[:, None, None], np.zeros((2, 1, len(kappas)))
    peak, log_volume, promised = np.full(shape, -np.inf), np.zeros(shape), np.zeros(shape)
    for _ in range(SCORING_ROUNDS):
        trial = (best + step).clip(-bound, bound)
        value, score, information = _scored(counts, kappas, trial, free)
        next_step, determinant = _solved(information, score)  # I⁻¹·score
        # The model has a corner where ρ or m is 0. A step that overshoots there is tried again, shorter.
        better = value > peak
        best = np.where(better, trial, best)
        step = np.where(better, next_step, step / 3)
        promised = np.where(better, (next_step * score).sum(axis=0) / 2, promised / 3)
        log_volume = np.where(better, -np.log(determinant) / 2, log_volume)
        peak = np.maximum(value, peak)
        if promised.max() < CONVERGED:
            break
    return Profile(peak, log_volume, best.transpose(1, 2, 0))


def _solved(matrix: Floats, vector: Floats) -> tuple[Floats, Floats]:
    """M⁻¹v and det M for many symmetric 2 × 2 matrices, by Cramer's rule. LAPACK would take them one at a time."""
    a, b, d = matrix[0, 0], matrix[0, 1], matrix[1, 1]
    first, second, determinant = vector[0], vector[1], a * d - b * b
    return np.array([d * first - b * second, a * second - b * first]) / determinant, determinant


class _Scored(NamedTuple):
    """For each start and κ, which are the last two axes."""

    log_likelihood: Floats
    score: Floats  # its gradient in ρ and m
    information: Floats  # Fisher's 2 × 2 matrix, with the prior's added


def _scored(counts: TransitionCounts, kappas: Floats, others: Floats, free: Mask) -> _Scored:
    """The likelihood and its derivatives at these ρ and m, which lie along the first axis of `others`.

    E[s] is linear in three coefficients c, so both derivatives are taken in those, and carried over by the chain rule.
    """
    persistence, drift = others
    terms = coefficients(kappas, persistence, drift)
    mean = terms @ counts.features
    rise, fall = 1 + mean, 1 - mean  # twice the chance of each
    value = (np.log(rise) @ counts.ups[..., None] + np.log(fall) @ counts.downs[..., None])[..., 0]

    # With f the features of a state and w = 1/(rise·fall), Fisher's information is I = Σ(ups + downs)·w·ffᵀ.
    # The score is Σ(ups/rise − downs/fall)·f, which is Σ(ups − downs)·w·f − Ic.
    weights = (1 / (rise * fall)).swapaxes(1, 2)
    information = (counts.information_terms @ weights).swapaxes(0, 1).reshape(3, 3, *value.shape).copy()
    score = (counts.score_terms @ weights).swapaxes(0, 1) - np.einsum("absk,skb->ask", information, terms)

    # The slopes of the coefficients in ρ and m. Those of a parameter that is held fixed are zeroed.
    slopes = _slopes(kappas, persistence, drift)[1:]
    slopes[~free] = 0
    information = np.einsum("iask,absk->ibsk", slopes, information)
    information = np.einsum("ibsk,jbsk->ijsk", information, slopes)
    information[0, 0] += PRIOR_INFORMATION
    information[1, 1] += PRIOR_INFORMATION
    return _Scored(value, np.einsum("iask,ask->isk", slopes, score), information)


def _first_guess(counts: TransitionCounts, free: Mask) -> Floats:
    """Starting values for ρ and m: their estimates at κ = 0, where the directions are a Markov chain.

    There the mean direction is ρ + (1 − |ρ|)·m after a rise, and −ρ + (1 − |ρ|)·m after a fall.
    """
    ups, downs = counts.ups[0], counts.downs[0]  # at κ = 0 the start of the blocks does not matter

    def mean_direction(states: Mask | slice) -> float:
        """The 1 keeps it away from ±1, and defined where there is no move."""
        return (ups - downs)[states].sum() / ((ups + downs)[states].sum() + 1)

    follows_a_rise = counts.states % 2 == 1
    after_rise, after_fall = mean_direction(follows_a_rise), mean_direction(~follows_a_rise)
    persistence = (after_rise - after_fall) / 2
    if free.all():
        drift = (after_rise + after_fall) / 2 / (1 - abs(persistence))
    else:
        drift = mean_direction(slice(None))
    return np.where(free, [persistence, drift], 0.0)


def _slopes(kappa: Floats, persistence: Floats, drift: Floats) -> Floats:
    """The derivatives in κ, ρ and m (first axis) of the three coefficients (second axis)."""
    not_repeated, not_drifting = 1 - np.abs(persistence), 1 - np.abs(drift)
    slopes = np.zeros((3, 3, *np.broadcast(kappa, persistence, drift).shape))
    in_kappa, in_persistence, in_drift = slopes
    in_kappa[2] = not_repeated * not_drifting
    in_persistence[0] = 1
    in_persistence[1] = -np.sign(persistence) * drift
    in_persistence[2] = -np.sign(persistence) * not_drifting * kappa
    in_drift[1] = not_repeated
    in_drift[2] = -not_repeated * np.sign(drift) * kappa
    return slopes


def influence(counts: TransitionCounts, start: int, at: Floats, free: Mask) -> tuple[Floats, float]:
    """How far each block pulls the estimate of κ from `at` = (κ, ρ, m), and κ's variance if the model is true.

    A pull is the κ entry of I⁻¹·score. `start` is an index into `counts.starts`.
    """
    n_steps = counts.n_steps
    mean = coefficients(*at) @ counts.features  # E[s] in each state
    fitted = np.append(True, free)
    gradients = (_slopes(*at) * fitted[:, None]) @ counts.features  # of E[s], by parameter and state
    seen = (counts.ups + counts.downs)[start]
    information = gradients * seen / (1 - mean**2) @ gradients.T
    inverse = np.linalg.inv(information + PRIOR_INFORMATION * np.eye(3))

    # The score of a move s is the gradient over E[s] + s. So each state has one pull for a fall, and one for a rise.
    pull_by_cell = np.zeros((4 * n_steps, 2))
    pull_by_cell[counts.states] = (inverse[0] @ gradients / [mean - 1, mean + 1]).T
    cells = _cells(_codes(counts.walk, n_steps), counts.walk, counts.starts[start], n_steps)
    pull_by_move = pull_by_cell.ravel()[cells[len(cells) % n_steps :]]
    return pull_by_move.reshape(-1, n_steps).sum(axis=1), float(inverse[0, 0])
