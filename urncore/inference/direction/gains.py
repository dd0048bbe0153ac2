"""What calls gain when they are held for so many moves: entered at once, and entered one move late."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.inference.direction.history import History
from urncore.inference.direction.schedule import FIRST_CALL, walk_forward_ridge
from urncore.inference.significance import LEVEL

HORIZONS = (1, 4, 16, 64, 256)  # in moves. Each is four times the last, so that few tests share the 1%
MOVES_PER_HORIZON = 100  # a horizon H is tried in a series of 100·H moves
# A horizon H is called from move 10·H on, when the regression has ten separate outcomes to learn from.
MOVES_TO_LEARN = 10
PATH_POINTS = 400  # of a chart, which is about as many pixels wide
Z_95 = 1.96  # the normal quantile of a 95% interval


@dataclass(frozen=True)
class Gain:
    """Per call, which is one round trip, in the unit of the changes.

    The calls are paid twice: in the moves net of the drift so far, and in the plain moves. The first keeps drift from
    passing for memory. The second keeps a drift that has stopped from being "earned". This is the smaller of the two.
    """

    mean: float
    standard_error: float
    z: float  # of the standardised moves, in which a wild spell counts no more than a calm one
    critical_z: float
    net_of_drift: bool = True  # which of the two gave the mean

    @property
    def margin(self) -> float:
        """How large a gain chance could give."""
        return self.critical_z * self.standard_error

    @property
    def interval(self) -> tuple[float, float]:
        """Of 95%."""
        return self.mean - Z_95 * self.standard_error, self.mean + Z_95 * self.standard_error

    def less(self, cost: float) -> "Gain":
        return replace(self, mean=self.mean - cost)

    @property
    def is_significant(self) -> bool:
        return self.mean > 0 and self.z > self.critical_z

    @property
    def threshold(self) -> float:
        """The margin; or, for a gain that shows, the size at which it would just have shown, if that is less.

        It is less where wild spells, which the test discounts, make up most of the margin.
        """
        return min(self.margin, self.mean * self.critical_z / self.z) if self.is_significant else self.margin


@dataclass(frozen=True)
class CumulativeGain:
    """The late gain added up, for a stake of one call at a time."""

    moves: Ints  # at which it is given
    total: Floats
    margin: Floats  # how far chance could have taken it
    round_trips: Floats


@dataclass(frozen=True)
class HoldingPeriod:
    """The calls that are held for `moves` moves."""

    moves: int
    calls: Ints  # ±1. The first is made just before move `first_call(moves)`, and each other one move after the last
    gain: Gain  # entered at once
    late_gain: Gain  # entered and left one move later
    recent_late_gain: Gain  # of the latest third of the calls
    first_recent_move: int  # the move at which that third starts
    path: CumulativeGain


def horizons_for(n_moves: int) -> list[int]:
    return [horizon for horizon in HORIZONS if MOVES_PER_HORIZON * horizon <= n_moves]


def first_call(horizon: int) -> int:
    return max(FIRST_CALL, MOVES_TO_LEARN * horizon)


def predicted_sums(history: History, horizon: int) -> Floats:
    """Predictions of the sum of the next `horizon` residuals, from `first_call` until a late call could not be
    closed.
    """
    running = np.append(0, np.cumsum(history.residuals))
    ahead = running[horizon:-1] - running[: -horizon - 1]
    return walk_forward_ridge(history.features, ahead, first_call(horizon), horizon)


def holdings_of(history: History) -> tuple[HoldingPeriod, ...]:
    """One for each horizon.

    The late calls are the same ones, and not fitted again: a rule fitted to the late move would earn the bounce too.
    """
    horizons = horizons_for(len(history.signs))
    critical_z = NormalDist().inv_cdf(1 - LEVEL / len(horizons))
    return tuple(_holding(history, horizon, critical_z) for horizon in horizons)


def gain_of_each_call(holding: HoldingPeriod, moves: Floats, delay: int) -> Floats:
    """What each call gains in these moves, if it is entered so many moves late."""
    running = np.append(0, np.cumsum(moves))
    entries = first_call(holding.moves) + delay + np.arange(len(holding.calls))
    return holding.calls * (running[entries + holding.moves] - running[entries])


def _holding(history: History, horizon: int, critical_z: float) -> HoldingPeriod:
    """The calls at this horizon, paid at once and late, and the late ones also in the last third alone."""
    calls, first = np.sign(predicted_sums(history, horizon)), first_call(horizon)
    older = 2 * len(calls) // 3
    late = _Position.of(calls, first + 1, horizon)
    late_gain = late.gain(history, critical_z)
    return HoldingPeriod(
        moves=horizon,
        calls=calls.astype(np.int8),
        gain=_Position.of(calls, first, horizon).gain(history, critical_z),
        late_gain=late_gain,
        recent_late_gain=_Position.of(calls[older:], first + 1 + older, horizon).gain(history, critical_z),
        first_recent_move=first + older,
        path=late.path(history, late_gain, horizon),
    )


@dataclass(frozen=True)
class _Position:
    """W, the sum of the calls that are open during each move. Without memory, what it earns in each is uncorrelated."""

    moves: slice
    n_calls: int
    open_calls: Floats

    @classmethod
    def of(cls, calls: Floats, entry: int, horizon: int) -> "_Position":
        """The first call is entered just before move `entry`, and each of the others one move after the last."""
        opened = np.cumsum(np.concatenate([calls, np.zeros(horizon - 1)]))
        closed = np.concatenate([np.zeros(horizon), opened[:-horizon]])
        return cls(slice(entry, entry + len(opened)), len(calls), opened - closed)

    def gain(self, history: History, critical_z: float) -> Gain:
        """The smaller mean and the smaller z, of being paid net of drift and in the plain moves."""
        both = [self._paid(history, critical_z, net_of_drift) for net_of_drift in (True, False)]
        smaller = min(both, key=lambda gain: gain.mean)
        return replace(smaller, z=min(gain.z for gain in both))

    def _paid(self, history: History, critical_z: float, net_of_drift: bool) -> Gain:
        """With u the standardised moves: the total gain is ΣW·u·σ, its variance Σ(W·u·σ)², and z = ΣW·u/√Σ(W·u)²."""
        standardised = self._earned(history, net_of_drift)
        earned, spread = standardised * history.scale[self.moves], math.sqrt(standardised @ standardised)
        z = float(standardised.sum() / spread) if spread else 0.0
        error = math.sqrt(earned @ earned) / self.n_calls
        return Gain(float(earned.sum() / self.n_calls), error, z, critical_z, net_of_drift)

    def _earned(self, history: History, net_of_drift: bool) -> Floats:
        return self.open_calls * (history.residuals if net_of_drift else history.scaled)[self.moves]

    def path(self, history: History, gain: Gain, horizon: int) -> CumulativeGain:
        """The gain added up over time. `horizon` calls are open at once, so each has that share of the stake."""
        earned = self._earned(history, gain.net_of_drift) * history.scale[self.moves]
        kept = np.unique(np.linspace(0, len(earned) - 1, PATH_POINTS).astype(int))
        total = np.cumsum(earned)[kept] / horizon
        widths = gain.threshold / gain.standard_error if gain.standard_error else 0
        margin = widths * np.sqrt(np.cumsum(earned**2)[kept]) / horizon
        return CumulativeGain(self.moves.start + kept, total, margin, np.minimum(kept + 1, self.n_calls) / horizon)
