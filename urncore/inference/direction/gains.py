"""What calls gain when they are held for so many moves: entered at once, and entered one move late."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.inference.direction.history import History
from urncore.inference.direction.schedule import FIRST_CALL, walk_forward_ridge
from urncore.inference.significance import LEVEL

HORIZONS = (1, 4, 16, 64, 256)
MOVES_PER_HORIZON = 100  # a horizon H is tried in a series of 100·H moves
MOVES_TO_LEARN = 10  # and called from move 10·H on
PATH_POINTS = 400


@dataclass(frozen=True)
class Gain:
    """Per call, which is one round trip, in the unit of the changes."""

    mean: float
    standard_error: float
    z: float  # of the standardised moves, in which a wild spell counts no more than a calm one
    critical_z: float

    @property
    def margin(self) -> float:
        """How large a gain chance could give."""
        return self.critical_z * self.standard_error

    @property
    def shown(self) -> bool:
        return self.mean > 0 and self.z > self.critical_z


@dataclass(frozen=True)
class Path:
    """The late gain added up, for a stake of one call at a time."""

    moves: Ints  # at which it is given
    total: Floats
    margin: Floats  # how far chance could have taken it
    round_trips: Floats


@dataclass(frozen=True)
class Holding:
    """The calls that are held for `moves` moves."""

    moves: int
    at_once: Gain
    late: Gain
    lately: Gain  # the late gain of the latest third of the calls
    in_prices: tuple[float, float]  # the two gains again, as changes of price
    path: Path


def horizons_for(n_moves: int) -> list[int]:
    return [horizon for horizon in HORIZONS if MOVES_PER_HORIZON * horizon <= n_moves]


def first_call(horizon: int) -> int:
    return max(FIRST_CALL, MOVES_TO_LEARN * horizon)


def predicted_sums(history: History, horizon: int) -> Floats:
    """Of the next `horizon` residuals, from `first_call` on, for as long as a late call could still be closed."""
    running = np.append(0, np.cumsum(history.residuals))
    ahead = running[horizon:-1] - running[: -horizon - 1]
    return walk_forward_ridge(history.features, ahead, first_call(horizon), horizon)


def holdings_of(history: History, price_per_unit: Floats) -> tuple[Holding, ...]:
    """One for each horizon. `price_per_unit` turns each move back into a change of price.

    The late calls are the same ones, and not fitted again: a rule fitted to the late move would earn the bounce too.
    """
    horizons = horizons_for(len(history.signs))
    critical_z = NormalDist().inv_cdf(1 - LEVEL / len(horizons))
    return tuple(_holding(history, horizon, critical_z, price_per_unit) for horizon in horizons)


def _holding(history: History, horizon: int, critical_z: float, price_per_unit: Floats) -> Holding:
    calls, first = np.sign(predicted_sums(history, horizon)), first_call(horizon)
    older = 2 * len(calls) // 3
    at_once = _earnings(history, calls, first, horizon)
    late = _earnings(history, calls, first + 1, horizon)
    lately = _earnings(history, calls[older:], first + 1 + older, horizon)
    return Holding(
        moves=horizon,
        at_once=at_once.gain(critical_z),
        late=late.gain(critical_z),
        lately=lately.gain(NormalDist().inv_cdf(1 - LEVEL)),
        in_prices=(at_once.in_prices(price_per_unit), late.in_prices(price_per_unit)),
        path=late.path(horizon, critical_z),
    )


@dataclass(frozen=True)
class _Earnings:
    """What all the open calls together earn during each move. Without memory these are uncorrelated."""

    moves: slice
    n_calls: int
    standardised: Floats  # W·u, where W is the sum of the open calls
    plain: Floats  # W·u·σ

    def gain(self, critical_z: float) -> Gain:
        spread = math.sqrt(self.standardised @ self.standardised)
        z = float(self.standardised.sum() / spread) if spread else 0.0
        error = math.sqrt(self.plain @ self.plain) / self.n_calls
        return Gain(float(self.plain.sum() / self.n_calls), error, z, critical_z)

    def in_prices(self, price_per_unit: Floats) -> float:
        return float(self.plain @ price_per_unit[self.moves] / self.n_calls)

    def path(self, horizon: int, critical_z: float) -> Path:
        """`horizon` calls are open at a time, so each has that share of the stake."""
        kept = np.unique(np.linspace(0, len(self.plain) - 1, PATH_POINTS).astype(int))
        total = np.cumsum(self.plain)[kept] / horizon
        margin = critical_z * np.sqrt(np.cumsum(self.plain**2)[kept]) / horizon
        return Path(self.moves.start + kept, total, margin, np.minimum(kept + 1, self.n_calls) / horizon)


def _earnings(history: History, calls: Floats, entry: int, horizon: int) -> _Earnings:
    """The first call is entered just before move `entry`, and each of the others one move after the last."""
    opened = np.cumsum(np.concatenate([calls, np.zeros(horizon - 1)]))
    closed = np.concatenate([np.zeros(horizon), opened[:-horizon]])
    moves = slice(entry, entry + len(opened))
    standardised = (opened - closed) * history.residuals[moves]
    return _Earnings(moves, len(calls), standardised, standardised * history.scale[moves])
