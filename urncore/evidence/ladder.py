"""The checks at ever coarser samplings, and the sampling at which a mechanical cause has faded."""

from dataclasses import dataclass, replace

from urncore.evidence.parts import standardised
from urncore.evidence.plain import plain_changes, splits_in
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import LEVEL
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT, Check, check_horizons
from urncore.inference.verdict.profile import Changes, Link, link_over
from urncore.prices.clock.pauses import Pauses
from urncore.prices.clock.sampling import INTERVALS, TIMESTAMP, interval_of, sampled
from urncore.prices.moves import find_moves
from urncore.prices.series import PriceSeries

DAILY = "1d"
# Sampling only hides averaging, and a fixed level is there at every sampling.
CURED_BY_SAMPLING = ("bounce", "rounding", "cycle")
NEAR_ONE = 0.1
# With fewer moves the ratio's standard error is over 0.06, and it could come near 1 by chance.
MOVES_FOR_FADING = 300


@dataclass(frozen=True)
class Rung:
    sample: str | None  # None for every price
    check: Check  # of the prices
    link: Link  # from one move to the next

    @property
    def faded(self) -> bool:
        """Whether the ratio over two moves has come near 1. Losing the verdict for lack of data is not fading."""
        first = self.check.horizons[0]
        return self.check.n_moves >= MOVES_FOR_FADING and not first.side and abs(first.variance_ratio - 1) <= NEAR_ONE


Ladder = tuple[Rung, ...]


def climb(series: PriceSeries) -> Ladder:
    """A rung for every price, and for each interval that leaves enough moves, whichever sampling is in use."""
    if series.times is None:
        return ()
    current = series.unsampled or series
    rungs, shown = [_rung(None, current, series.pauses)], len(current.prices)
    for sample in (TIMESTAMP, *INTERVALS):
        current = sampled(current, sample)  # each interval is a multiple of the last
        # An interval that drops few prices would only repeat the rung before it.
        if MOVES_FOR_VERDICT < len(current.prices) < 0.9 * shown:
            rungs.append(_rung(sample, current, series.pauses))
            shown = len(current.prices)
    return tuple(rung for rung in rungs if rung)


def _rung(sample: str | None, series: PriceSeries, pauses: Pauses) -> Rung | None:
    """None where there is nothing to test."""
    moves = find_moves(series.prices, replace(series, pauses=pauses).gaps)
    scaled = standardised(series, moves)
    if scaled is None:
        return None
    check = check_horizons(scaled)
    plain = plain_changes(series, moves, splits_in(series, moves))
    plain -= plain.mean()
    return Rung(sample, check, link_over(Changes(scaled, plain), 1, LEVEL if check.found else 0))


def sampling_may_help(evidence: Evidence) -> bool:
    """Whether the likeliest cause is one that sampling cures. Suspect rows have remedies of their own."""
    return bool(evidence.causes) and evidence.causes[0] in CURED_BY_SAMPLING and not evidence.overturned_by


def curing_sample(ladder: Ladder, evidence: Evidence, in_use: str | None) -> str | None:
    """The finest sampling, coarser than the one in use, at which the likeliest cause has gone, if any."""
    if not sampling_may_help(evidence):
        return None
    finest = interval_of(in_use) if in_use else 0
    coarser = [rung for rung in ladder if rung.sample and interval_of(rung.sample) > finest]
    if evidence.causes[0] == "cycle":
        # One price a day cannot depend on the time of day, whatever other memory is left.
        return next((rung.sample for rung in coarser if rung.sample == DAILY), None)
    return next((rung.sample for rung in coarser if rung.faded), None)
