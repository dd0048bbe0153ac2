"""The profile in words: how much of a change is undone or carries on, at what scale, and when."""

from urncore.evidence.recent import FADED, STILL
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Steadiness, Verdict
from urncore.inference.verdict.profile import Link
from urncore.prices.series import PriceSeries
from urncore.words.horizons import bare_length, clock, length, moment
from urncore.words.quantities import sentences
from urncore.words.stretches import describe_stretches

NOUNS = {Verdict.MOMENTUM: "trend", Verdict.REVERSAL: "reversal"}
FINDINGS = {
    Verdict.MOMENTUM: "they trend",
    Verdict.REVERSAL: "they reverse",
    Verdict.NO_MEMORY: "no memory is detected",
    Verdict.TOO_LITTLE_DATA: "there is too little data to tell",
    Verdict.UNTESTABLE: "they cannot be tested",
}
BRIEF = 60  # seconds


def share(link: Link) -> str:
    """The correlation as a share of a change, such as "49%"."""
    size = abs(link.correlation)
    return f"{size:.0%}" if size > 0.005 else "under 1%"


def in_the_past(evidence: Evidence) -> bool:
    """Whether the memory has faded or, in a history of years, does not show in the latest third."""
    state = evidence.recent.state if evidence.recent else STILL
    return state == FADED or (state != STILL and evidence.price_range.years)


def strength_sentence(evidence: Evidence) -> str:
    """A sentence for each kind of memory, with its size at the scale where it is clearest."""
    named, past = evidence.profile.named, in_the_past(evidence)
    parts = []
    if named:
        change, following = _change_and_next(named[0], evidence)
        link_word = "into" if named[0].correlation > 0 else "by"
        opening = "Over the whole history," if past else "Typically"
        parts.append(
            f"{opening} {share(named[0])} of {change} {_carried_on_or_undone(named[0], past)} {link_word} {following}."
        )
    for link in named[1:]:
        over = length(evidence.timing.spans[link.moves], evidence.timing)
        parts.append(f"Over {over}, {share(link)} {_carried_on_or_undone(link, past)}.")
    if all(link.shows != evidence.verdict for link in named):
        parts.append(f"The {NOUNS[evidence.verdict]} is too weak to place at any one scale.")
    return sentences(*parts)


def _change_and_next(link: Link, evidence: Evidence) -> tuple[str, str]:
    """Such as "the change over 8 trading days" and "the next 8 trading days"."""
    span, timing = evidence.timing.spans[link.moves], evidence.timing
    bare = bare_length(span, timing)
    if bare == "1 move":
        return "a price move", "the next"
    if bare.startswith("1 "):
        return f"one {bare.removeprefix('1 ')}'s change", "the next"
    return f"the change over {length(span, timing)}", f"the next {bare}"


def _carried_on_or_undone(link: Link, past: bool) -> str:
    if link.correlation > 0:
        return "carried on" if past else "carries on"
    return "was undone" if past else "is undone"


def brevity_sentence(evidence: Evidence) -> str:
    """That the memory fades within seconds, if it does: the next scale's interval shuts out half of the figure."""
    scales, named = evidence.profile.scales, evidence.profile.named
    showing = [link for link in scales if link.shows]
    if not showing or showing[-1] is scales[-1]:
        return ""
    following = scales[scales.index(showing[-1]) + 1]
    span = evidence.timing.spans[following.moves]
    halved = max(map(abs, following.interval)) < abs(named[-1].correlation) / 2
    if not halved or not span.seconds or span.seconds >= BRIEF:
        return ""
    return f"It is brief: over {clock(span, evidence.timing)}, the share is less than half as large."


def when(evidence: Evidence, series: PriceSeries) -> str:
    """The first that applies: the memory has faded; it differs by stretch; it is unclear lately; it differs by hour."""
    recent = evidence.recent
    if recent and recent.state == FADED:
        return _lately(evidence, series)
    if evidence.stretches:
        return describe_stretches(evidence, series)
    return _lately(evidence, series) or _time_of_day(evidence, series)


def _lately(evidence: Evidence, series: PriceSeries) -> str:
    recent = evidence.recent
    if recent is None or not in_the_past(evidence):
        return ""
    since = moment(series, recent.first)
    if recent.check.found:
        return f"Since {since}, {FINDINGS[recent.check.verdict]}."
    if recent.state == FADED:
        return f"The {NOUNS[evidence.verdict]} has not shown since {since}."
    return f"It is unclear whether that has lasted beyond {since}."


def _time_of_day(evidence: Evidence, series: PriceSeries) -> str:
    """Where the hours differ: the strongest of those that clearly have the verdict's memory."""
    hours = evidence.profile.hours
    if hours.verdict != Steadiness.CHANGING or "cycle" in evidence.causes:  # a cycle has said so already
        return ""
    strongest = hours.strongest(evidence.verdict)
    if strongest is None:
        return "The hours of the day differ, so test some of them alone."
    noun, hour = NOUNS[evidence.verdict], f"{hour_name(strongest.hour)} by {series.reading.clock}"
    return f"The {noun} varies through the day, and reaches {share(strongest.link)} in the hour from {hour}."


def hour_name(hour: int) -> str:
    return f"{hour:02d}:00"
