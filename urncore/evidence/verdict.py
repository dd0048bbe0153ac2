"""All that the verdict on one clean series rests on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from urncore.evidence.causes import find_causes
from urncore.evidence.flaws import Flaw, flaw_of
from urncore.evidence.price_range import PriceRange, price_range_of
from urncore.evidence.profile import profile_of
from urncore.evidence.recent import Recent, check_recent
from urncore.evidence.stretches import Stretch, differing_stretches
from urncore.inference.significance import Steadiness, Verdict
from urncore.inference.verdict.checks import Checks, can_be_tested, check_prices, run_checks
from urncore.inference.verdict.plain_variance import volatility_factor, winsorise
from urncore.inference.verdict.profile import Profile
from urncore.inference.verdict.standardise import standardise
from urncore.prices.clock.fills import share_in_fills
from urncore.prices.moves import Moves, MoveTiming, timing_of
from urncore.prices.series import PriceSeries


class HeadlineCase(Enum):
    """What can be said of a series, before any detail of its memory."""

    NOT_PRICES = auto()  # these are not one instrument's prices
    ONE_WAY = auto()
    TOO_LITTLE_DATA = auto()
    AT_TIMES = auto()  # some stretches, tested alone, have the memory that the whole has, and others do not
    COMES_AND_GOES = auto()  # stretches have memory that the whole lacks
    MEMORY = auto()
    PEGGED = auto()  # no memory shows, but for years the prices have not wandered
    NO_MEMORY = auto()


@dataclass(frozen=True)
class Evidence:
    n_moves: int
    timing: MoveTiming
    flaw: Flaw | None = None  # with one, nothing is tested
    checks: Checks = field(default_factory=Checks)
    # The row reached after so many moves, at the ends of the parts of `checks.stability`.
    edges: Mapping[int, int] = field(default_factory=dict)
    profile: Profile = field(default_factory=Profile)
    price_range: PriceRange = field(default_factory=PriceRange)
    stretches: tuple[Stretch, ...] = ()  # only where their own verdicts differ
    verdict_as_it_stands: Verdict | None = None  # only where something was set aside, and the verdict hangs on that
    # The rest is there only where there is memory.
    causes: tuple[str, ...] = ()
    share_in_fills: float = 0.0  # of the moves, where fills are a cause
    volatility_factor: float | None = None
    recent: Recent | None = None

    @property
    def untestable(self) -> bool:
        return self.flaw is not None

    @property
    def verdict(self) -> Verdict:
        return Verdict.UNTESTABLE if self.untestable else self.checks.prices.verdict

    @property
    def headline_case(self) -> HeadlineCase:
        """The first that applies. The headline, the label and the summary all follow it."""
        found = self.checks.prices.found
        if self.flaw:
            return HeadlineCase.ONE_WAY if self.flaw.one_way else HeadlineCase.NOT_PRICES
        if self.verdict == Verdict.TOO_LITTLE_DATA:
            return HeadlineCase.TOO_LITTLE_DATA
        if found and any(stretch.check.verdict == self.verdict for stretch in self.stretches):
            return HeadlineCase.AT_TIMES
        if self.stretches:
            return HeadlineCase.COMES_AND_GOES
        if found:
            return HeadlineCase.MEMORY
        return HeadlineCase.PEGGED if self.price_range.pegged else HeadlineCase.NO_MEMORY


def examine(series: PriceSeries) -> Evidence:
    """Checks the series; then by stretches, if its memory changes; and then as it stands, if anything was set aside."""
    evidence = _check_whole(series)
    stability = evidence.checks.stability
    if stability.verdict == Steadiness.CHANGING:
        edges = [evidence.edges[move] for move in stability.turning_points]
        evidence = replace(evidence, stretches=differing_stretches(series, edges))
    if series.as_it_stands and (other := _verdict_alone(series.as_it_stands)) != evidence.verdict:
        evidence = replace(evidence, verdict_as_it_stands=other)
    return evidence


def _check_whole(series: PriceSeries) -> Evidence:
    """The checks and the profile of all the moves, with the causes of any memory."""
    moves = series.moves()
    flaw = flaw_of(series, moves)
    if flaw or not can_be_tested(moves.changes):
        return Evidence(len(moves.rows), _timing(series, moves, Checks()), flaw)
    e = standardise(moves.changes)
    checks = run_checks(e, moves.changes > 0)
    evidence = Evidence(
        n_moves=len(moves.rows),
        timing=_timing(series, moves, checks),
        checks=checks,
        edges={0: 0} | {part.stop: int(moves.rows[part.stop - 1]) for part in checks.stability.parts},
        profile=profile_of(series, moves.rows, e, checks),
        price_range=price_range_of(series, moves.changes),
    )
    del e  # it can be hundreds of megabytes
    return _with_account_of_memory(evidence, series, moves) if checks.prices.found else evidence


def _with_account_of_memory(evidence: Evidence, series: PriceSeries, moves: Moves) -> Evidence:
    """Adds why, whether it is still there, and what it does to volatility. To spare memory, this overwrites `moves`."""
    check = evidence.checks.prices
    causes, recent = find_causes(check, series, evidence.timing, moves), check_recent(series, moves, check)
    winsorise(moves.changes)
    return replace(
        evidence,
        causes=causes,
        share_in_fills=share_in_fills(moves, series.times) if "fills" in causes else 0.0,
        recent=recent,
        volatility_factor=volatility_factor(moves.changes),
    )


def _timing(series: PriceSeries, moves: Moves, checks: Checks) -> MoveTiming:
    horizons = {1, 2, *(horizon.moves for horizon in checks.prices.horizons)}
    lengths = {horizon for horizon in horizons if horizon < len(moves.rows)}
    return timing_of(moves.rows, series.times, lengths, traded=not (series.sample or series.reading.quoted))


def _verdict_alone(series: PriceSeries) -> Verdict:
    moves = series.moves()
    return Verdict.UNTESTABLE if flaw_of(series, moves) else check_prices(moves.changes).verdict
