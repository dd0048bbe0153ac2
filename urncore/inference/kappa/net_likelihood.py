"""The likelihood of a series of directions under `model/net.py`, for each place at which blocks may start."""

from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.model.net import coefficients

# Above this N, blocks are tried at evenly spaced starts only. The true one is then within 1% of a block of one of them.
MOST_STARTS = 64
SCORING_ROUNDS = 8
PRIOR_INFORMATION = 3  # of a uniform prior on ±1; it keeps a parameter that the data cannot see in bounds


@dataclass(frozen=True)
class Tally:
    """How often the next move was up and down in each state (x, s_prev), for each start of the blocks."""

    n_steps: int
    walk: Ints  # the running sum of the directions, from 0
    starts: Ints
    states: Ints  # those that occur, each as 2(x + N) + (s_prev > 0)
    ups: Floats  # (start, state)
    downs: Floats

    @property
    def features(self) -> Floats:
        """s_prev, 1 and 2x/N in each state."""
        x = self.states // 2 - self.n_steps
        return np.array([2.0 * (self.states % 2) - 1, np.ones(len(x)), 2 * x / self.n_steps])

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


def tally(up: Mask, n_steps: int) -> Tally:
    """Counts the moves from each state, for each start of the blocks.

    The first N moves are not scored, so that every start scores the same moves with whole blocks behind them.
    """
    walk = np.concatenate([[0], np.cumsum(2 * up.astype(np.int8) - 1, dtype=np.intp)])
    # Counted from the end, so that the starts that are tried do not hang on the first row.
    n_starts = min(n_steps, MOST_STARTS)
    starts = (len(up) + np.arange(n_starts) * n_steps // n_starts) % n_steps
    codes = _codes(walk, n_steps)
    counts = np.array(
        [np.bincount(_cells(codes, walk, start, n_steps), minlength=8 * n_steps) for start in starts.tolist()]
    )
    downs, ups = counts[:, ::2], counts[:, 1::2]
    states = np.flatnonzero((ups + downs).any(axis=0))
    return Tally(n_steps, walk, starts, states, ups[:, states].astype(float), downs[:, states].astype(float))


def _codes(walk: Ints, n_steps: int) -> Ints:
    """4·(the position before each scored move + N) + 2·(the last was up) + (this one is up)."""
    up = walk[n_steps:] > walk[n_steps - 1 : -1]
    return 4 * (walk[n_steps:-1] + n_steps) + 2 * up[:-1] + up[1:]


def _cells(codes: Ints, walk: Ints, start: int, n_steps: int) -> Ints:
    """The codes, with each position taken from the start of its block."""
    origins = np.repeat(4 * walk[start::n_steps], n_steps)[n_steps - start :][: len(codes)]
    return np.subtract(codes, origins, out=origins)


def profile(counts: Tally, kappas: Floats, free: Mask) -> Profile:
    """The likeliest ρ and m at each start and κ, by Fisher scoring. Those that are not `free` stay 0."""
    features, ups, downs = counts.features, counts.ups[:, None], counts.downs[:, None]
    pairs, bound = (features[:, None] * features).reshape(9, -1).T, 1 - 1 / len(counts.walk)
    shape = (len(ups), len(kappas))
    best = np.broadcast_to(_at_kappa_zero(counts, free), (*shape, 2))
    peak, log_volume = np.full(shape, -np.inf), np.zeros(shape)
    step, gain = np.zeros(best.shape), np.zeros(shape)
    for _ in range(SCORING_ROUNDS):
        trial = np.clip(best + step, -bound, bound)
        mean = coefficients(kappas, trial[..., 0], trial[..., 1]) @ features
        rise, fall = 1 + mean, 1 - mean
        value = (ups * np.log(rise) + downs * np.log(fall)).sum(axis=-1)
        slopes = _slopes(kappas, trial[..., 0], trial[..., 1])[..., 1:, :] * free[:, None]
        score = slopes @ ((ups / rise - downs / fall) @ features.T)[..., None]
        information = slopes @ ((ups + downs) / (rise * fall) @ pairs).reshape(*shape, 3, 3) @ slopes.swapaxes(-1, -2)
        information += PRIOR_INFORMATION * np.eye(2)
        onward, better = np.linalg.solve(information, score)[..., 0], value > peak
        # The model has a corner where ρ or m is 0. A step that overshoots there is tried again, shorter.
        best, step = np.where(better[..., None], trial, best), np.where(better[..., None], onward, step / 3)
        gain = np.where(better, (onward * score[..., 0]).sum(axis=-1) / 2, gain / 3)
        peak, log_volume = (
            np.maximum(value, peak),
            np.where(better, -np.log(np.linalg.det(information)) / 2, log_volume),
        )
        if gain.max() < 0.005:
            break
    return Profile(peak, log_volume, best)


def _at_kappa_zero(counts: Tally, free: Mask) -> Floats:
    """Starting values for ρ and m: their estimates at κ = 0, where the directions are a Markov chain."""
    net, seen, rose = counts.ups[0] - counts.downs[0], counts.ups[0] + counts.downs[0], counts.states % 2 == 1
    after_rise, after_fall = (net[states].sum() / (seen[states].sum() + 1) for states in (rose, ~rose))
    persistence = (after_rise - after_fall) / 2
    if free.all():
        return np.array([persistence, (after_rise + after_fall) / 2 / (1 - abs(persistence))])
    return np.where(free, [persistence, net.sum() / (seen.sum() + 1)], 0.0)


def _slopes(kappa: Floats, persistence: Floats, drift: Floats) -> Floats:
    """The derivatives of the three coefficients (columns) in κ, ρ and m (rows)."""
    kappa, persistence, drift = np.broadcast_arrays(kappa, persistence, drift)
    not_repeated, not_drifting = 1 - np.abs(persistence), 1 - np.abs(drift)
    zero, one = np.zeros(kappa.shape), np.ones(kappa.shape)
    rows = [
        [zero, zero, not_repeated * not_drifting],
        [one, -np.sign(persistence) * drift, -np.sign(persistence) * not_drifting * kappa],
        [zero, not_repeated, -not_repeated * np.sign(drift) * kappa],
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def influence(counts: Tally, start: int, at: Floats, free: Mask) -> tuple[Floats, float]:
    """How far each block pulls the estimate of κ from `at` = (κ, ρ, m), and κ's variance if the model is true.

    A pull is the κ entry of I⁻¹·score. `start` is an index into `counts.starts`.
    """
    n_steps, mean = counts.n_steps, coefficients(*at) @ counts.features
    gradients = (_slopes(*at) * np.append(True, free)[:, None]) @ counts.features
    information = gradients * (counts.ups + counts.downs)[start] / (1 - mean**2) @ gradients.T
    inverse = np.linalg.inv(information + PRIOR_INFORMATION * np.eye(3))
    pulls = np.zeros((4 * n_steps, 2))
    pulls[counts.states] = (inverse[0] @ gradients / [mean - 1, mean + 1]).T
    cells = _cells(_codes(counts.walk, n_steps), counts.walk, counts.starts[start], n_steps)
    return pulls.ravel()[cells[len(cells) % n_steps :]].reshape(-1, n_steps).sum(axis=1), float(inverse[0, 0])
