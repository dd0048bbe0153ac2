"""The profile of memory: the correlation between a change and the next of the same length, by scale, date and hour.

Each figure is of the plain changes, so that it is true of the prices as printed. Whether it is more than chance is
judged on the standardised ones, e, as the verdict is.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from urncore.arrays import Floats, Ints, long_run_squares, slabs
from urncore.inference.significance import LEVEL, Steadiness, Verdict, cochran_p_value, two_sided, verdict_of

LONGEST_SCALE = 512
MOVES_PER_SCALE = 40
FEWEST_IN_AN_HOUR, FEWEST_HOURS = 200, 3
# Past LONG moves, neighbours are added up first, so that changes overlap less. That stops at about COARSE sums.
LONG, COARSE = 2**19, 2**16
# Sums this small beside their parts have cancelled, as in strict alternation. What is left is rounding and drift.
CANCELLED = 1e-4


@dataclass(frozen=True)
class Link:
    """How a change over so many moves bears on the next."""

    moves: int
    correlation: float  # of the plain changes
    standard_error: float  # of that correlation
    z: float  # of the standardised changes
    shows: Verdict | None  # momentum or reversal, where it is clear


@dataclass(frozen=True)
class Slot:
    hour: int  # from 0 to 23
    n_moves: int
    link: Link


@dataclass(frozen=True)
class Hours:
    verdict: Steadiness = Steadiness.TOO_LITTLE_DATA
    p_value: float | None = None
    slots: tuple[Slot, ...] = ()

    def strongest(self, kind: Verdict) -> Slot | None:
        """If the hours differ, the one with most of this kind of memory, among those in which it shows."""
        clear = [slot for slot in self.slots if slot.link.shows == kind and self.verdict == Steadiness.CHANGING]
        return max(clear, key=lambda slot: abs(slot.link.correlation), default=None)


@dataclass(frozen=True)
class Profile:
    scales: tuple[Link, ...] = ()  # over 1, 2, 4, … moves
    by_date: tuple[Link, ...] = ()  # at the leading scale, in each quarter of the moves
    hours: Hours = Hours()  # at the leading scale too

    @property
    def leading(self) -> Link:
        return leading_scale(self.scales)

    @property
    def named(self) -> list[Link]:
        """The clearest scale of each kind of memory that shows, the shorter first."""
        kinds = {link.shows for link in self.scales if link.shows}
        clearest = (leading_scale([link for link in self.scales if link.shows == kind]) for kind in kinds)
        return sorted(clearest, key=lambda link: link.moves)


@dataclass(frozen=True)
class Changes:
    """The same moves in both forms, each with a mean of zero. Each value is the sum of `width` moves."""

    e: Floats
    plain: Floats
    width: int = 1

    def part(self, first: int, stop: int) -> "Changes":
        """The moves from `first` to `stop`."""
        values = slice(first // self.width, stop // self.width)
        return Changes(self.e[values], self.plain[values], self.width)

    def coarsened_for(self, moves: int) -> "Changes":
        """With neighbours added up, as far as this scale allows, if the series is long enough to need that."""
        if len(self.e) * self.width <= LONG or len(self.e) <= COARSE or self.width == moves:
            return self
        stop = len(self.e) // 2 * 2
        e, plain = (values[:stop:2] + values[1:stop:2] for values in (self.e, self.plain))
        return Changes(e, plain, 2 * self.width).coarsened_for(moves)


def leading_scale(scales: Sequence[Link]) -> Link:
    """The scale that shows most clearly, or else the shortest."""
    return max((link for link in scales if link.shows), key=lambda link: abs(link.z), default=scales[0])


def by_scale(changes: Changes, found: bool) -> tuple[Link, ...]:
    """A link over 1, 2, 4, … moves. None shows unless the verdict has `found` memory."""
    longest = max(min(LONGEST_SCALE, len(changes.e) // MOVES_PER_SCALE), 1)
    lengths = [2**power for power in range(longest.bit_length())]
    links = []
    for moves in lengths:
        changes = changes.coarsened_for(moves)
        links.append(link_over(changes, moves, LEVEL / len(lengths) if found else 0))
    return tuple(links)


def by_date(changes: Changes, leading: Link, edges: Sequence[int]) -> tuple[Link, ...]:
    """The leading scale's link between each two of these moves."""
    changes = changes.coarsened_for(leading.moves)
    parts = [changes.part(first, stop) for first, stop in pairwise(edges)]
    return tuple(link_over(part, leading.moves, LEVEL / len(parts) if leading.shows else 0) for part in parts)


def link_over(changes: Changes, moves: int, level: float) -> Link:
    """The link between changes over so many moves. It shows if its two-sided p-value is under `level`."""
    q = moves // changes.width
    z = _terms(changes.e, q).z()  # first, so that a long series never holds both sets of terms
    plain = _terms(changes.plain, q)
    if plain.before @ plain.before < CANCELLED * (changes.plain @ changes.plain):
        return Link(moves, 0.0, 0.0, 0.0, None)
    return _link(z, plain, moves, level)


def by_hour(changes: Changes, leading: Link, hour_of_move: Ints, found: bool) -> Hours:
    """The leading scale's link in each hour of the day that has enough moves, and whether they differ."""
    counts = np.bincount(hour_of_move, minlength=24)
    busy = np.flatnonzero(counts >= max(FEWEST_IN_AN_HOUR, MOVES_PER_SCALE * leading.moves)).tolist()
    if len(busy) < FEWEST_HOURS:
        return Hours()
    level = LEVEL / len(busy) if found else 0
    slots, ratios = [], []
    for hour, e, plain in _terms_by_hour(changes.coarsened_for(leading.moves), leading.moves, hour_of_move, busy):
        slots.append(Slot(hour, int(counts[hour]), _link(e.z(), plain, leading.moves, level)))
        ratios.append(e.ratio_and_error())
    if len(slots) < FEWEST_HOURS:
        return Hours()
    estimates, errors = np.array(ratios).T
    p_value = cochran_p_value(estimates, errors**2)
    return Hours(Steadiness.CHANGING if p_value < LEVEL else Steadiness.STEADY, p_value, tuple(slots))


@dataclass(frozen=True)
class _Terms:
    """For each time t, from q values after the start to q before the end."""

    q: int
    before: Floats  # the sum of the q values before t
    after: Floats  # and of the q from t on
    # x(t)·(R_2q − 2R_q) + q·V/n. It has the same sum as before·after, but without memory its terms are uncorrelated.
    # V is the mean square of the sums, and the second term undoes the centring of x.
    u: Floats

    def at(self, times: Ints | slice) -> "_Terms":
        return _Terms(self.q, self.before[times], self.after[times], self.u[times])

    def z(self) -> float:
        """Σu/√(W(u − mean u)·n/(n − q)), where W is the long-run sum of squares over q terms.

        W keeps z honest at this scale while there is memory at another.
        """
        n, mean = len(self.u), float(self.u.mean())
        squares = sum(long_run_squares(self.u[part] - mean, self.q) for part in slabs(n))
        error = max(math.sqrt(squares * n / (n - self.q)), abs(mean))  # in strict alternation, W is zero
        return n * mean / error if error else 0.0

    def correlation(self) -> float:
        spread = math.sqrt(float(self.before @ self.before)) * math.sqrt(float(self.after @ self.after))
        return float(self.before @ self.after) / spread if spread else 0.0

    def ratio_and_error(self) -> tuple[float, float]:
        """r = Σu/Σv, where v is the mean of before² and after²; and its standard error, √W(u − r·v)/Σv."""
        total = max(float(self.before @ self.before + self.after @ self.after) / 2, 1e-100)
        r, squares = float(self.u.sum()) / total, 0.0
        for part in slabs(len(self.u)):
            v = (self.before[part] ** 2 + self.after[part] ** 2) / 2
            squares += long_run_squares(self.u[part] - r * v, self.q)
        return r, max(math.sqrt(squares) / total, 1 / len(self.u))


def _terms(x: Floats, q: int) -> _Terms:
    sums = _trailing_sums(x, q)
    triangle = _trailing_sums(sums, q)  # R_2q − 2R_q: its weights rise to q at lag q, and fall again
    n = len(x)
    before, after = sums[q - 1 : n - q], sums[2 * q - 1 :]
    u = x[q : n - q + 1] * triangle[q - 1 : n - q]
    u += q * float(before @ before) / len(before) / n
    return _Terms(q, before, after, u)


def _trailing_sums(x: Floats, q: int) -> Floats:
    """Each value with the q − 1 before it, as far as there are any."""
    if q == 1:
        return x
    running = np.cumsum(x)
    return np.concatenate([running[:q], running[q:] - running[:-q]])


def _terms_by_hour(
    changes: Changes, moves: int, hour_of_move: Ints, hours: Sequence[int]
) -> Iterator[tuple[int, _Terms, _Terms]]:
    """Each of these hours, with its terms of e and of the plain changes. Of a long series, an even sample will do."""
    q, width = moves // changes.width, changes.width
    step = 1 if len(changes.e) <= LONG else 2 * len(changes.e) // LONG
    e, plain = (_terms(values, q).at(slice(None, None, step)) for values in (changes.e, changes.plain))
    hour_of_term = hour_of_move[moves :: step * width][: len(e.u)].copy()
    for hour in hours:
        own = np.flatnonzero(hour_of_term == hour)
        if len(own) > 10 * q:  # sampling can leave a quiet hour too few
            yield hour, e.at(own), plain.at(own)


def _link(z: float, plain: _Terms, moves: int, level: float) -> Link:
    correlation, (_, error) = plain.correlation(), plain.ratio_and_error()
    clear = two_sided(z) < level and correlation * z > 0
    return Link(moves, correlation, min(error, 1.0), z, verdict_of(z, 0) if clear else None)
