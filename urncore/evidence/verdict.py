"""All that the verdict rests on: the checks of a series, its suspect prices, and the checks again without those."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Ints, Mask, slabs
from urncore.evidence.causes import find_causes
from urncore.inference.verdict.checks import FEWEST_MOVES, SHORT_RANGE, Checks, run_checks
from urncore.inference.verdict.plain_variance import volatility_factor
from urncore.prices.filters import without_gaps
from urncore.prices.moves import Moves, Pace, find_moves, pace_of
from urncore.prices.quality import bad_prints, hops_between_levels, scatters_around_zero, zero_prices
from urncore.prices.sampling import INTERVALS, TIMESTAMP, sampled, sampled_rows
from urncore.prices.series import PriceSeries

# Fewer moves than this within a timestamp cannot make a verdict.
NOTABLE_SHARE = 0.02


@dataclass(frozen=True)
class Evidence:
    checks: Checks
    n_moves: int
    pace: Pace
    edges: Mapping[int, int]  # the row reached after so many moves, at the ends of the parts of `checks.stability`
    zeros: Ints  # line numbers
    spikes: Ints
    shared: float  # the share of moves at the same time as the row before
    mixed: bool
    not_prices: bool
    retests: Mapping[str, Checks]  # by the code of the warning about what was left out
    causes: tuple[str, ...] = ()
    volatility_factor: float | None = None

    @property
    def verdict(self) -> str:
        return self.checks.prices.verdict

    @property
    def void(self) -> bool:
        """Whether the series is probably not one instrument's prices, so that the verdict means nothing."""
        return self.mixed or self.not_prices

    @property
    def untestable(self) -> bool:
        """Void, or moving one way only: no contest on such a series means anything."""
        return self.void or self.checks.one_way

    @property
    def changing(self) -> bool:
        return self.checks.stability.verdict == "changing" and not (self.void or self.overturned_by)

    @property
    def overturned_by(self) -> str | None:
        """The first retest that gives another verdict."""
        same = (self.verdict, "too_little_data")
        return next((code for code, again in self.retests.items() if again.prices.verdict not in same), None)


def examine(series: PriceSeries) -> Evidence:
    spikes = bad_prints(series.prices, series.changing)
    zeros = zero_prices(series.prices) if series.reading.values == "prices" else np.zeros_like(spikes)
    evidence = _first_look(series, zeros, spikes)
    if evidence.void or not evidence.checks.prices.horizons:
        return evidence
    cleaned = _cleaned(series, evidence, zeros, spikes)
    return replace(evidence, retests={code: _check_rows(series, rows) for code, rows in cleaned})


def _first_look(series: PriceSeries, zeros: Mask, spikes: Mask) -> Evidence:
    moves, times = find_moves(series.prices, series.gaps, series.changing), series.times
    checks = _check(series, moves)
    shared = (
        0
        if times is None
        else np.count_nonzero((times[1:].view(np.int64) == times[:-1].view(np.int64))[moves.rows - 1])
    )
    lengths = {q for q in (2, SHORT_RANGE, *(h.moves for h in checks.prices.horizons)) if q < len(moves.rows)}
    evidence = Evidence(
        checks=checks,
        n_moves=len(moves.rows),
        pace=pace_of(moves.rows, times, lengths, traded=not (series.sample or series.reading.quoted)),
        edges={0: 0} | {part.stop: int(moves.rows[part.stop - 1]) for part in checks.stability.parts},
        zeros=series.lines[zeros],
        spikes=series.lines[spikes],
        shared=float(shared / max(len(moves.rows), 1)),
        mixed=hops_between_levels(moves.before[~spikes[moves.rows - 1]] if spikes.any() else moves.before),
        not_prices=series.reading.values == "prices" and scatters_around_zero(series.prices),
        retests={},
    )
    if evidence.void or not checks.prices.found:
        return evidence
    causes = find_causes(checks.prices, series, evidence.pace, moves.changes)
    plain, middles = moves.changes, moves.before
    if series.proportional:  # returns, against the middle of each move; in place, since the moves are done with
        for part in slabs(len(plain)):
            plain[part] /= middles[part] + plain[part] / 2
    return replace(evidence, causes=causes, volatility_factor=volatility_factor(plain))


def _cleaned(series: PriceSeries, evidence: Evidence, zeros: Mask, spikes: Mask) -> Iterator[tuple[str, Mask]]:
    """The rows that are left without each kind of suspect."""
    if series.usual is not None and series.usual.any():
        yield "mixed_rows", series.usual
    for code, suspect in (("zero_prices", zeros), ("bad_prints", spikes)):
        if suspect.any():
            yield code, ~suspect
    if evidence.shared >= NOTABLE_SHARE and (evidence.checks.prices.found or evidence.checks.directions.found):
        yield "shared_timestamps", sampled_rows(series, TIMESTAMP)


def _check_rows(series: PriceSeries, rows: Mask) -> Checks:
    if series.gaps is not None:
        return _check_like(series, series.at(rows))
    # A row that repeats a kept row before it adds no move, and leaving it out saves copying the series.
    repeats = np.append(False, rows[:-1] & (series.prices[1:] == series.prices[:-1]))
    return _check(series, find_moves(series.prices[rows & ~repeats], None))


def scan_sampling(series: PriceSeries) -> list[tuple[str | None, Checks]]:
    """The checks from every price to the coarsest bars that leave enough moves, whichever sampling is in use."""
    current = series.unsampled or series
    points: list[tuple[str | None, Checks]] = [(None, _check_like(series, current))]
    shown = len(current.prices)
    for sample in (TIMESTAMP, *INTERVALS) if series.times is not None else ():
        current = sampled(current, sample)  # each interval is a multiple of the last
        # An interval that drops few prices would only repeat the point before it.
        if FEWEST_MOVES < len(current.prices) < 0.9 * shown:
            points.append((sample, _check_like(series, current)))
            shown = len(current.prices)
    return [(sample, checks) for sample, checks in points if checks.prices.horizons]


def _check_like(series: PriceSeries, part: PriceSeries) -> Checks:
    """Checks a part of `series`, leaving out session gaps if that does."""
    gaps = None if series.gaps is None else without_gaps(part).gaps
    return _check(part, find_moves(part.prices, gaps))


def _check(series: PriceSeries, moves: Moves) -> Checks:
    return run_checks(moves.changes, moves.before if series.proportional else None)
