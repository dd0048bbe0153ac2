"""All that the verdict rests on: the checks of a series, its suspect prices, and the checks again without those."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numpy as np

from urncore.arrays import Ints, Mask
from urncore.evidence.causes import find_causes
from urncore.evidence.events import Event, crashes_among, events_to_try, retest_events
from urncore.evidence.parts import Stretch, check_moves, check_rows, differing_stretches, standardised
from urncore.evidence.plain import Reach, plain_changes, reach_of, splits_in
from urncore.evidence.profile import profile_of
from urncore.evidence.recent import Recent, check_recent
from urncore.inference.significance import Steadiness, Verdict
from urncore.inference.verdict.checks import Checks
from urncore.inference.verdict.plain_variance import spread_factor, volatility_factor
from urncore.inference.verdict.profile import Changes, Profile
from urncore.prices.clock.fills import share_in_fills
from urncore.prices.clock.sampling import TIMESTAMP, sampled_rows
from urncore.prices.events import ReadBeside, nothing_beside
from urncore.prices.moves import Pace, find_moves, pace_of
from urncore.prices.quality import (
    bad_prints,
    hops_between_levels,
    leaps_by_powers_of_ten,
    scatters_around_zero,
    zero_prices,
)
from urncore.prices.series import PriceSeries
from urncore.prices.splits import Split

# Fewer moves than this within a timestamp cannot make a verdict.
NOTABLE_SHARE = 0.02


class Standing(Enum):
    """What can be said of a series, before any detail of its memory."""

    VOID = auto()  # these are probably not one instrument's prices
    TOO_LITTLE_DATA = auto()
    ONE_WAY = auto()
    HIDDEN = auto()  # memory shows only without some suspect rows
    DOUBTFUL = auto()  # the memory that shows hangs on some suspect rows
    AT_TIMES = auto()  # some stretches, tested alone, have the memory that the whole has, and others do not
    COMES_AND_GOES = auto()  # stretches have memory that the whole lacks
    MEMORY = auto()
    PEGGED = auto()  # no memory shows, but for years the prices have not wandered
    NO_MEMORY = auto()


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
    crashes: frozenset[int] = frozenset()  # the rows of what looks like a split, and by the file's own columns is none
    lost_points: bool = False  # the values are `mixed` because many have lost their decimal point
    events: Mapping[str, Event] = field(default_factory=dict)  # those without which the verdict is another
    stretches: tuple[Stretch, ...] = ()  # only where their own verdicts differ
    causes: tuple[str, ...] = ()
    spread_factor: float | None = None  # of the plain prices, at the horizon with the strongest evidence
    volatility_factor: float | None = None
    recent: Recent | None = None  # only where there is memory
    profile: Profile = field(default_factory=Profile)  # empty where there is nothing to test
    reach: Reach = field(default_factory=Reach)

    @property
    def verdict(self) -> Verdict:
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
        same = (self.verdict, Verdict.TOO_LITTLE_DATA)
        return next((code for code, again in self.retests.items() if again.prices.verdict not in same), None)

    @property
    def standing(self) -> Standing:
        """The first that applies. The headline, the label and the summary all follow it."""
        found = self.checks.prices.found
        if self.void:
            return Standing.VOID
        if self.verdict == Verdict.TOO_LITTLE_DATA:
            return Standing.TOO_LITTLE_DATA
        if self.checks.one_way:
            return Standing.ONE_WAY
        if found and self.overturned_by:
            return Standing.DOUBTFUL
        if self.overturned_by not in (None, "shared_timestamps"):  # fills are no faulty prices
            return Standing.HIDDEN
        if found and any(stretch.check.verdict == self.verdict for stretch in self.stretches):
            return Standing.AT_TIMES
        if self.stretches:
            return Standing.COMES_AND_GOES
        if found:
            return Standing.MEMORY
        return Standing.PEGGED if self.reach.pegged else Standing.NO_MEMORY


def examine(series: PriceSeries, read_beside: ReadBeside = nothing_beside) -> Evidence:
    """Checks the series; then again without each kind of suspect; and then by stretches, if its memory changes.

    The file's other columns are read only to explain memory, or what looks like a split.
    """
    spikes = bad_prints(series.prices, series.changing)
    zeros = zero_prices(series.prices) if series.reading.values == "prices" else np.zeros_like(spikes)
    evidence = _check_all_rows(series, zeros, spikes, read_beside)
    if evidence.void or not evidence.checks.prices.horizons:
        return evidence
    cleaned = _without_suspects(series, evidence, zeros, spikes)
    evidence = replace(evidence, retests={code: check_rows(series, rows) for code, rows in cleaned})
    if evidence.checks.prices.found and (kinds := events_to_try(series, evidence.pace)):
        evidence = _with_events(evidence, dict(retest_events(series, read_beside, kinds)))
    stability = evidence.checks.stability
    if stability.verdict != Steadiness.CHANGING or evidence.overturned_by:
        return evidence
    edges = [evidence.edges[move] for move in stability.turning_points]
    return replace(evidence, stretches=differing_stretches(series, edges))


def _with_events(evidence: Evidence, events: Mapping[str, Event]) -> Evidence:
    """With the events on which the verdict hangs. They explain it better than any pattern does, and so come first."""
    same = (evidence.verdict, Verdict.TOO_LITTLE_DATA)
    events = {kind: event for kind, event in events.items() if event.checks.prices.verdict not in same}
    if not events:
        return evidence
    retests = {kind: event.checks for kind, event in events.items()} | dict(evidence.retests)
    return replace(evidence, events=events, retests=retests, causes=())


def _check_all_rows(series: PriceSeries, zeros: Mask, spikes: Mask, read_beside: ReadBeside) -> Evidence:
    """The evidence from every row, with its causes if there is memory. `zeros` and `spikes` mark the suspect rows."""
    moves, times = find_moves(series.prices, series.gaps, series.changing), series.times
    scaled = standardised(series, moves)
    checks = check_moves(series, moves, scaled)
    horizons = {1, 2, *(horizon.moves for horizon in checks.prices.horizons)}
    lengths = {horizon for horizon in horizons if horizon < len(moves.rows)}
    levels = moves.before
    if spikes.any():  # a bad print is no second instrument
        levels = levels[~spikes[moves.rows - 1]]
    leaps = splits_in(series, moves)
    crashes = crashes_among(leaps, series, read_beside)
    lost_points = leaps_by_powers_of_ten(levels)
    evidence = Evidence(
        checks=checks,
        n_moves=len(moves.rows),
        pace=pace_of(moves.rows, times, lengths, traded=not (series.sample or series.reading.quoted)),
        edges={0: 0} | {part.stop: int(moves.rows[part.stop - 1]) for part in checks.stability.parts},
        zeros=series.lines[zeros],
        spikes=series.lines[spikes],
        shared=share_in_fills(moves, times),
        mixed=lost_points or hops_between_levels(levels),
        not_prices=series.reading.values == "prices" and scatters_around_zero(series.prices),
        retests={},
        splits=tuple(leap for leap in leaps if leap.row not in crashes),
        crashes=crashes,
        lost_points=lost_points,
    )
    if evidence.void or scaled is None:
        return evidence
    if checks.prices.found:
        causes = find_causes(checks.prices, series, evidence.pace, moves)
        evidence = replace(evidence, causes=causes, recent=check_recent(series, moves, checks.prices))

    # The rest is of the plain changes, which take the place of the moves.
    plain = plain_changes(series, moves, evidence.splits)
    if checks.prices.found:
        spread = spread_factor(plain, checks.prices.strongest.moves)
        evidence = replace(evidence, volatility_factor=volatility_factor(plain), spread_factor=spread)
    reach = reach_of(series, plain)
    plain -= plain.mean()
    profile = profile_of(series, moves.rows, Changes(scaled, plain), checks)
    return replace(evidence, profile=profile, reach=reach)


def _without_suspects(series: PriceSeries, evidence: Evidence, zeros: Mask, spikes: Mask) -> Iterator[tuple[str, Mask]]:
    """For each kind of suspect, the code of its warning and the rows that are left without it."""
    if series.usual is not None and series.usual.any():
        yield "mixed_rows", series.usual
    for code, suspect in (("zero_prices", zeros), ("bad_prints", spikes)):
        if suspect.any():
            yield code, ~suspect
    if evidence.shared >= NOTABLE_SHARE and (evidence.checks.prices.found or evidence.checks.directions.found):
        yield "shared_timestamps", sampled_rows(series, TIMESTAMP)
