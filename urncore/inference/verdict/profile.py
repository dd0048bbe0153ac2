"""The profile of memory: the correlation between a change and the next of the same length, by scale, date and hour.

The figure, its interval and its colour are one statistic of the standardised changes e, in which calm and wild spells
count alike. The correlation of the plain changes would hang on a few rows.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import NormalDist

import numpy as np

from urncore.arrays import Floats, Ints, long_run_squares, slices
from urncore.inference.significance import LEVEL, Steadiness, Verdict, cochran_p_value, verdict_of

LONGEST_SCALE = 512  # two changes of this length make the verdict's longest horizon
MOVES_PER_SCALE = 40  # likewise twice the verdict's moves for each horizon
# With fewer moves an hour's interval is wider than ±0.2, and two hours make no pattern.
FEWEST_IN_AN_HOUR, FEWEST_HOURS = 200, 3
# Past LONG moves, neighbours are added up first, so that changes overlap less. That stops at about COARSE sums.
LONG, COARSE = 2**19, 2**16
# Sums this small beside their parts have cancelled, as in strict alternation. What is left is rounding and drift.
CANCELLED = 1e-4


@dataclass(frozen=True)
class Link:
    """How a change over so many moves bears on the next."""

    moves: int
    correlation: float
    standard_error: float
    n_bars: int = 1  # in its chart, among which the interval's 1% is shared
    may_show: bool = False  # there is a verdict

    @property
    def z(self) -> float:
        return self.correlation / self.standard_error if self.standard_error else 0.0

    @property
    def interval(self) -> tuple[float, float]:
        margin = NormalDist().inv_cdf(1 - LEVEL / self.n_bars / 2) * self.standard_error
        return max(self.correlation - margin, -1.0), min(self.correlation + margin, 1.0)

    @property
    def clear_of_zero(self) -> bool:
        low, high = self.interval
        return low > 0 or high < 0

    @property
    def shows(self) -> Verdict | None:
        """Momentum or reversal, where there is a verdict and the interval leaves out zero."""
        return verdict_of(self.z, 0) if self.may_show and self.clear_of_zero else None


def with_shared_level(links: Sequence[Link], found: bool) -> tuple[Link, ...]:
    """The links as the bars of one chart. None shows unless a verdict has `found` memory."""
    return tuple(replace(link, n_bars=len(links), may_show=found) for link in links)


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

    @property
    def figure(self) -> Link | None:
        """The one figure that stands for the series: the summary's first, or else that over one move."""
        return next(iter(self.named or self.scales), None)


@dataclass(frozen=True)
class Changes:
    """Standardised moves, with a mean of zero. Each value is the sum of `width` moves."""

    e: Floats
    width: int = 1

    def part(self, first: int, stop: int) -> "Changes":
        """The moves from `first` to `stop`."""
        return Changes(self.e[first // self.width : stop // self.width], self.width)

    def coarsened_for(self, moves: int) -> "Changes":
        """With neighbours added up, as far as this scale allows, if the series is long enough to need that."""
        if len(self.e) * self.width <= LONG or len(self.e) <= COARSE or self.width == moves:
            return self
        stop = len(self.e) // 2 * 2
        return Changes(self.e[:stop:2] + self.e[1:stop:2], 2 * self.width).coarsened_for(moves)


def leading_scale(scales: Sequence[Link]) -> Link:
    """The scale that shows most clearly, or else the shortest."""
    return max((link for link in scales if link.shows), key=lambda link: abs(link.z), default=scales[0])


def by_scale(changes: Changes, found: bool) -> tuple[Link, ...]:
    """A link over 1, 2, 4, … moves."""
    longest = max(min(LONGEST_SCALE, len(changes.e) // MOVES_PER_SCALE), 1)
    links = []
    for power in range(longest.bit_length()):
        changes = changes.coarsened_for(2**power)
        links.append(link_over(changes, 2**power))
    return with_shared_level(links, found)


def by_date(changes: Changes, moves: int, edges: Sequence[int], found: bool) -> tuple[Link, ...]:
    """The link over so many moves, between each two of these edges."""
    changes = changes.coarsened_for(moves)
    return with_shared_level([link_over(changes.part(first, stop), moves) for first, stop in pairwise(edges)], found)


def link_over(changes: Changes, moves: int) -> Link:
    """The link between changes over so many moves."""
    terms = _terms(changes.e, moves // changes.width)
    if terms.before @ terms.before < CANCELLED * (changes.e @ changes.e):
        return Link(moves, 0.0, 0.0)
    return terms.link(moves)


def by_hour(changes: Changes, moves: int, hour_of_move: Ints, found: bool) -> Hours:
    """The link over so many moves in each hour of the day that has enough of them, and whether the hours differ."""
    counts = np.bincount(hour_of_move, minlength=24)
    busy = np.flatnonzero(counts >= max(FEWEST_IN_AN_HOUR, MOVES_PER_SCALE * moves)).tolist()
    if len(busy) < FEWEST_HOURS:
        return Hours()
    terms = dict(_terms_by_hour(changes.coarsened_for(moves), moves, hour_of_move, busy))
    if len(terms) < FEWEST_HOURS:
        return Hours()
    links = with_shared_level([own.link(moves) for own in terms.values()], found)
    slots = [Slot(hour, int(counts[hour]), link) for hour, link in zip(terms, links, strict=True)]
    ratios = [own.ratio_and_error() for own in terms.values()]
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

    @property
    def total(self) -> float:
        """Σv, where v is the mean of before² and after²."""
        return max(float(self.before @ self.before + self.after @ self.after) / 2, 1e-100)

    def link(self, moves: int) -> Link:
        """The correlation Σu/Σv, with the standard error √(W(u − mean u)·n/(n − q))/Σv.

        W is the long-run sum of squares over q terms. It keeps the error honest while there is memory at another scale.
        """
        n, mean, total = len(self.u), float(self.u.mean()), self.total
        squares = sum(long_run_squares(self.u[part] - mean, self.q) for part in slices(n))
        error = max(math.sqrt(squares * n / (n - self.q)), abs(mean))  # in strict alternation, W is zero
        return Link(moves, min(max(n * mean / total, -1.0), 1.0), error / total)

    def ratio_and_error(self) -> tuple[float, float]:
        """r = Σu/Σv, with the error √W(u − r·v)/Σv, by which one hour's r is told from another's."""
        total = self.total
        r, squares = float(self.u.sum()) / total, 0.0
        for part in slices(len(self.u)):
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
) -> Iterator[tuple[int, _Terms]]:
    """Each of these hours, with its terms. Of a long series, an even sample will do."""
    q, width = moves // changes.width, changes.width
    step = 1 if len(changes.e) <= LONG else 2 * len(changes.e) // LONG
    terms = _terms(changes.e, q).at(slice(None, None, step))
    hour_of_term = hour_of_move[moves :: step * width][: len(terms.u)].copy()
    for hour in hours:
        own = np.flatnonzero(hour_of_term == hour)
        if len(own) > 10 * q:  # sampling can leave a quiet hour too few
            yield hour, terms.at(own)
