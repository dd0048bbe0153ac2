"""The checks at ever coarser samplings, and the sampling at which a mechanical cause has faded."""

from dataclasses import dataclass, replace

from urncore.evidence.verdict import Evidence
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT, Check, can_be_tested, check_horizons
from urncore.inference.verdict.profile import Changes, Link, link_over, with_shared_level
from urncore.inference.verdict.standardise import standardise
from urncore.prices.clock.pauses import Pauses
from urncore.prices.clock.sampling import DAILY, INTERVALS, TIMESTAMP, interval_of, sampled
from urncore.prices.series import PriceSeries

# Sampling only hides averaging, and a fixed level is there at every sampling.
CURED_BY_SAMPLING = ("bounce", "rounding", "cycle", "fills")
NEAR_ONE = 0.1  # within this of 1, volatility measured move by move is off by 5% or less
# With fewer moves the ratio's standard error is over 0.06, and it could come near 1 by chance.
MOVES_FOR_FADING = 300


@dataclass(frozen=True)
class SamplingCheck:
    sample: str | None  # None for every price
    check: Check  # of the prices
    link: Link  # from one move to the next

    @property
    def faded(self) -> bool:
        """Whether the ratio over two moves has come near 1. Losing the verdict for lack of data is not fading."""
        first = self.check.horizons[0]
        return self.check.n_moves >= MOVES_FOR_FADING and not first.side and abs(first.variance_ratio - 1) <= NEAR_ONE


SamplingScan = tuple[SamplingCheck, ...]


def scan_samplings(series: PriceSeries) -> SamplingScan:
    """A check for every price, and for each interval that leaves enough moves, whichever sampling is in use."""
    if series.times is None:
        return ()
    current = series.unsampled or series
    samplings, shown = [_check_sampling(None, current, series.pauses)], len(current.prices)
    for sample in (TIMESTAMP, *INTERVALS):
        current = sampled(current, sample)  # each interval is a multiple of the last
        # An interval that drops few prices would only repeat the check before it.
        if MOVES_FOR_VERDICT < len(current.prices) < 0.9 * shown:
            samplings.append(_check_sampling(sample, current, series.pauses))
            shown = len(current.prices)
    tested = [sampling for sampling in samplings if sampling]
    links = with_shared_level(
        [sampling.link for sampling in tested], found=any(sampling.check.found for sampling in tested)
    )
    return tuple(replace(sampling, link=link) for sampling, link in zip(tested, links, strict=True))


def _check_sampling(sample: str | None, series: PriceSeries, pauses: Pauses) -> SamplingCheck | None:
    """None where there is nothing to test."""
    changes = replace(series, pauses=pauses).moves().changes
    if not can_be_tested(changes):
        return None
    e = standardise(changes)
    return SamplingCheck(sample, check_horizons(e), link_over(Changes(e), 1))


def sampling_may_help(evidence: Evidence) -> bool:
    """Whether the likeliest cause is one that sampling cures."""
    return bool(evidence.causes) and evidence.causes[0] in CURED_BY_SAMPLING


def curing_sample(sampling_scan: SamplingScan, evidence: Evidence, in_use: str | None) -> str | None:
    """The finest sampling, coarser than the one in use, at which the likeliest cause has gone, if any."""
    if not sampling_may_help(evidence):
        return None
    finest = interval_of(in_use) if in_use else 0
    coarser = [sampling for sampling in sampling_scan if sampling.sample and interval_of(sampling.sample) > finest]
    if evidence.causes[0] == "fills" and not in_use:
        return TIMESTAMP if any(sampling.sample for sampling in sampling_scan) else None
    if evidence.causes[0] == "cycle":
        # One price a day cannot depend on the time of day, whatever other memory is left.
        return next((sampling.sample for sampling in coarser if sampling.sample == DAILY), None)
    return next((sampling.sample for sampling in coarser if sampling.faded), None)
