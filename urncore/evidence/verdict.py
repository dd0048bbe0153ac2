"""All that the verdict rests on: the checks of a series, its suspect prices, and the checks again without those."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Floats, Ints, Mask, slabs
from urncore.evidence.causes import find_causes
from urncore.evidence.parts import Stretch, check_moves, check_rows, differing_stretches
from urncore.evidence.recent import Recent, check_recent
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT, Checks
from urncore.inference.verdict.plain_variance import spread_factor, volatility_factor
from urncore.prices.clock import share_in_fills
from urncore.prices.moves import Moves, Pace, find_moves, pace_of
from urncore.prices.quality import bad_prints, hops_between_levels, scatters_around_zero, zero_prices
from urncore.prices.sampling import TIMESTAMP, sampled_rows
from urncore.prices.series import PriceSeries
from urncore.prices.splits import SMALLEST_SPLIT, Split, find_splits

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
    shared: float  # the share of moves that look like further fills of one order
    mixed: bool
    not_prices: bool
    retests: Mapping[str, Checks]  # by the code of the warning about what was left out
    splits: tuple[Split, ...] = ()
    stretches: tuple[Stretch, ...] = ()  # only where their own verdicts differ
    causes: tuple[str, ...] = ()
    spread_factor: float | None = None  # of the plain prices, at the horizon with the strongest evidence
    volatility_factor: float | None = None
    recent: Recent | None = None  # only where there is memory

    @property
    def verdict(self) -> str:
        return self.checks.prices.verdict

    @property
    def void(self) -> bool:
        """Whether the series is probably not one instrument's prices, so that the verdict means nothing."""
        return self.mixed or self.not_prices

    @property
    def untestable(self) -> bool:
        """Whether the series is void or moves one way only, so that no contest on it means anything."""
        return self.void or self.checks.one_way

    @property
    def overturned_by(self) -> str | None:
        """The first retest that gives another verdict."""
        same = (self.verdict, "too_little_data")
        return next((code for code, again in self.retests.items() if again.prices.verdict not in same), None)


def examine(series: PriceSeries) -> Evidence:
    """Checks the series; then again without each kind of suspect row; and then by stretches, if its memory changes."""
    spikes = bad_prints(series.prices, series.changing)
    zeros = zero_prices(series.prices) if series.reading.values == "prices" else np.zeros_like(spikes)
    evidence = _check_all_rows(series, zeros, spikes)
    if evidence.void or not evidence.checks.prices.horizons:
        return evidence
    cleaned = _without_suspects(series, evidence, zeros, spikes)
    evidence = replace(evidence, retests={code: check_rows(series, rows) for code, rows in cleaned})
    stability = evidence.checks.stability
    if stability.verdict != "changing" or evidence.overturned_by:
        return evidence
    edges = [evidence.edges[move] for move in stability.turning_points]
    return replace(evidence, stretches=differing_stretches(series, edges))


def _check_all_rows(series: PriceSeries, zeros: Mask, spikes: Mask) -> Evidence:
    """The evidence from every row, with its causes if there is memory. `zeros` and `spikes` mark the suspect rows."""
    moves, times = find_moves(series.prices, series.gaps, series.changing), series.times
    checks = check_moves(series, moves)
    horizons = {2, *(horizon.moves for horizon in checks.prices.horizons)}
    lengths = {horizon for horizon in horizons if horizon < len(moves.rows)}
    levels = moves.before
    if spikes.any():  # a bad print is no second instrument
        levels = levels[~spikes[moves.rows - 1]]
    evidence = Evidence(
        checks=checks,
        n_moves=len(moves.rows),
        pace=pace_of(moves.rows, times, lengths, traded=not (series.sample or series.reading.quoted)),
        edges={0: 0} | {part.stop: int(moves.rows[part.stop - 1]) for part in checks.stability.parts},
        zeros=series.lines[zeros],
        spikes=series.lines[spikes],
        shared=share_in_fills(moves, times),
        mixed=hops_between_levels(levels),
        not_prices=series.reading.values == "prices" and scatters_around_zero(series.prices),
        retests={},
        splits=_splits(series, moves),
    )
    if evidence.void or not checks.prices.found:
        return evidence

    # There is memory: why, whether it is still there, and how much it matters.
    causes = find_causes(checks.prices, series, evidence.pace, moves)
    evidence = replace(evidence, recent=check_recent(series, moves, checks.prices))
    plain = _plain_changes(series, moves, evidence.splits)
    spread = spread_factor(plain, checks.prices.strongest.moves)
    return replace(evidence, causes=causes, volatility_factor=volatility_factor(plain), spread_factor=spread)


def _splits(series: PriceSeries, moves: Moves) -> tuple[Split, ...]:
    """The moves that look like share splits, as from 400 to 100 overnight."""
    if not series.proportional or len(moves.rows) < MOVES_FOR_VERDICT:
        return ()
    if np.log(series.prices.max() / series.prices.min()) <= SMALLEST_SPLIT:  # most files, and this is much quicker
        return ()
    returns = series.prices[moves.rows]
    returns /= moves.before
    return tuple(find_splits(np.log(returns, out=returns), moves.rows, series.dates))


def _plain_changes(series: PriceSeries, moves: Moves, splits: tuple[Split, ...]) -> Floats:
    """The moves without splits, as returns against their middles if possible.

    To spare memory, this overwrites `moves`.
    """
    plain = moves.changes
    if series.proportional:
        for part in slabs(len(plain)):
            plain[part] /= moves.before[part] + plain[part] / 2
    return np.delete(plain, [split.move for split in splits]) if splits else plain


def _without_suspects(series: PriceSeries, evidence: Evidence, zeros: Mask, spikes: Mask) -> Iterator[tuple[str, Mask]]:
    """For each kind of suspect, the code of its warning and the rows that are left without it."""
    if series.usual is not None and series.usual.any():
        yield "mixed_rows", series.usual
    for code, suspect in (("zero_prices", zeros), ("bad_prints", spikes)):
        if suspect.any():
            yield code, ~suspect
    if evidence.shared >= NOTABLE_SHARE and (evidence.checks.prices.found or evidence.checks.directions.found):
        yield "shared_timestamps", sampled_rows(series, TIMESTAMP)
