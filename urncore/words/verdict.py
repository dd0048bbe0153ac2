"""The verdict as a headline and a summary: what was found and how strong, why, and when."""

import math

from urncore.evidence.flaws import Flaw
from urncore.evidence.recent import FADED
from urncore.evidence.verdict import Evidence, HeadlineCase
from urncore.inference.significance import Verdict
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT
from urncore.prices.clock.units import SECONDS_A_DAY
from urncore.prices.series import PriceSeries
from urncore.words.horizons import length
from urncore.words.profile import FINDINGS, brevity_sentence, in_the_past, strength_sentence, when
from urncore.words.quantities import counted, rounded, sentences
from urncore.words.stretches import PAST

LEANING = 0.05  # a p-value that is worth a mention, though short of a verdict
FAINT = 0.045  # a correlation that is worded as 4% or less
TELLING = 0.2  # data that would miss such a correlation cannot be said to move like a random walk
LOPSIDED = 0.15  # by which the share of rises differs from a half
NOTABLE_FACTOR = 1.15  # in volatility
LABELS = {
    Verdict.MOMENTUM: "trend",
    Verdict.REVERSAL: "reverse",
    Verdict.NO_MEMORY: "no memory",
    Verdict.TOO_LITTLE_DATA: "too little data",
    Verdict.UNTESTABLE: "untestable",
}
RECENT_LABELS = {"still": "still there", "faded": "faded", "unclear": "unclear"}
# The headline and the label of each standing. The labels fill a column of Compare's CSV, so they must not change.
TITLES = {
    HeadlineCase.NOT_PRICES: ("Check the data first", "check the data"),
    HeadlineCase.TOO_LITTLE_DATA: ("Too little data to tell", "{verdict}"),
    HeadlineCase.ONE_WAY: ("Nothing to test", "nothing to test"),
    HeadlineCase.AT_TIMES: ("These prices {behave}", "{verdict}, at times"),
    HeadlineCase.COMES_AND_GOES: ("Memory comes and goes", "comes and goes"),
    HeadlineCase.MEMORY: ("These prices {behave}", "{verdict}"),
    HeadlineCase.PEGGED: ("These prices keep to a narrow band", "{verdict}"),
    HeadlineCase.NO_MEMORY: ("No memory detected", "{verdict}"),
}
CAUSES = {
    "timing": "One leg's change foretells the other's next, as when the two are priced at different times.",
    "bounce": "Bid-ask bounce can do this.",
    "rounding": "Rounding can do this, as most moves are one tick.",
    "averaging": "Averaging, or filling gaps, does this even to a random walk: try period-end prices.",
    "cycle": "The prices follow a daily cycle.",
    "fixed_level": "The price keeps returning to about the same level.",
    "limits": "Daily price limits can do this, by holding part of a move over to the next day.",
    "fills": "The fills of one order can do this, as many moves share a timestamp.",
    "spikes": "The price often leaps away and straight back.",
}
UNSEEN_EVENTS = "If this is a fund or a future, payouts or rolls that the file does not state can do this."
NOT_PRICES = {
    Flaw.QUANTITY: "These values are a volume or a size, and no price, so they were not tested.",
    Flaw.LOST_POINTS: "Many values differ from their neighbours by powers of ten, so they were not tested.",
    Flaw.MIXED: "These values look like several instruments in one column, so they were not tested.",
    Flaw.RETURNS: "These values look like returns or changes, and not prices, so they were not tested.",
}


def headline(evidence: Evidence) -> str:
    """The verdict in a few words, which also say when it is faint or past."""
    title, _ = TITLES[evidence.headline_case]
    behave = _behaviour(evidence) if evidence.checks.prices.found else ""
    return title.format(verdict=LABELS[evidence.verdict], behave=behave)


def label(evidence: Evidence) -> str:
    """The verdict in a word or two."""
    _, short = TITLES[evidence.headline_case]
    return short.format(verdict=LABELS[evidence.verdict])


def short_headline(evidence: Evidence) -> str:
    """For a table's cell: the headline without its subject, or else the label."""
    title = headline(evidence)
    return title.removeprefix("These prices ") if title.startswith("These prices ") else label(evidence)


def _behaviour(evidence: Evidence) -> str:
    """What prices with memory do, such as "reverse, then trend"."""
    verdict, named = evidence.verdict, evidence.profile.named
    verbs = PAST if in_the_past(evidence) else LABELS
    if evidence.recent and evidence.recent.state == FADED:
        return f"used to {LABELS[verdict]}"
    if evidence.stretches:
        return f"{verbs[verdict]}, at times"
    if len(named) == 2:
        return ", then ".join(verbs[link.shows] for link in named if link.shows)
    if named and named[0].shows and named[0].shows != verdict:
        return f"{verbs[named[0].shows]}, and faintly {verbs[verdict]}"
    if not named or abs(named[0].correlation) < FAINT:
        return f"{verbs[verdict]}, faintly"
    return verbs[verdict]


def describe(evidence: Evidence, series: PriceSeries) -> str:
    """The summary under the headline. It ends with the verdict on the file as it stands, if that is another."""
    other = evidence.verdict_as_it_stands
    return sentences(_findings(evidence, series), f"As the file stands, {FINDINGS[other]}." if other else "")


def _findings(evidence: Evidence, series: PriceSeries) -> str:
    if evidence.flaw and evidence.flaw.one_way:
        subject = "The price" if series.factors is None else "Net of what was set aside, the price"
        verb = "rises" if evidence.flaw == Flaw.ONLY_RISES else "falls"
        return f"{subject} only ever {verb}, so there is nothing to test."
    if evidence.flaw:
        return NOT_PRICES[evidence.flaw]
    if evidence.headline_case == HeadlineCase.TOO_LITTLE_DATA:
        return describe_shortage(evidence, series)
    found = evidence.checks.prices.found
    if not found:
        return sentences(_band(evidence), _no_memory(evidence), when(evidence, series))
    what, why = strength_sentence(evidence), sentences(_cause(evidence, series), _band(evidence))
    if "cycle" in evidence.causes:
        return sentences(why, what, when(evidence, series))
    return sentences(what, why, when(evidence, series) or _volatility(evidence))


def describe_shortage(evidence: Evidence, series: PriceSeries) -> str:
    """Why there is too little data for a verdict, and what to do."""
    if series.pauses.hours:
        moves = counted(evidence.n_moves, "move")
        return f"Those hours hold {moves}, and a verdict needs {MOVES_FOR_VERDICT}. Use more hours, or finer data."
    if not evidence.n_moves:
        subject = "There is only one price" if len(series.prices) == 1 else "The price never changes"
        return f"{subject}, so there is nothing to test. Check the price column, or use a longer period."
    remedy = "Sample more finely, or use a longer period" if series.sample else "Use a longer period, or finer data"
    return f"The price changes {counted(evidence.n_moves, 'time')}, and a verdict needs {MOVES_FOR_VERDICT}. {remedy}."


def _no_memory(evidence: Evidence) -> str:
    """How little the data can say; or else that the prices lean, or move like a random walk, and what would show."""
    check = evidence.checks.prices
    if evidence.stretches:
        return "Taken as a whole, the prices show no memory."
    little = f"these {evidence.n_moves:,} moves can say little"
    opening = (
        f"No memory is detected, but {little}" if evidence.headline_case == HeadlineCase.PEGGED else f"But {little}"
    )
    if math.isinf(check.detectable):
        return f"{opening}: only very strong memory could have shown."
    digits = 2 if check.detectable >= 0.03 else 3
    correlation = f"{math.ceil(check.detectable * 10**digits) / 10**digits:.{digits}f}"
    if check.detectable > TELLING:
        return f"{opening}: only a correlation above {correlation} would usually have shown."

    would_show = f"A correlation of {correlation} from one move to the next would usually have shown."
    if evidence.headline_case == HeadlineCase.PEGGED:
        return f"No other memory is detected. {would_show}"
    if check.p_value is not None and check.p_value < LEANING:
        lean = "a trend" if check.z > 0 else "reversal"
        return f"The prices lean towards {lean}, but that may be chance. {would_show}"
    if not evidence.price_range.wanders or evidence.price_range.band is not None:
        return would_show
    longest = length(evidence.timing.spans[evidence.profile.scales[-1].moves], evidence.timing)
    if evidence.checks.directions.found:  # so they are no random walk
        return f"No trend or reversal shows in the prices at any scale up to {longest}. {would_show}"
    return f"The prices move like a random walk at every scale up to {longest}. {would_show}"


def _band(evidence: Evidence) -> str:
    reach = evidence.price_range
    if reach.band is None:
        return ""
    like = "" if reach.wanders else ", as a peg does"
    return f"For years the price has kept within a band of {rounded(100 * reach.band)}%{like}."


def _cause(evidence: Evidence, series: PriceSeries) -> str:
    """The likeliest cause of the memory. Without one: that it is over within seconds, if it is."""
    cause, timing = next(iter(evidence.causes), None), evidence.timing
    if _may_hide_events(evidence, series):
        return UNSEEN_EVENTS
    if cause == "bounce" and timing.trades:
        return "Bid-ask bounce is the likely cause."
    if cause == "averaging" and (series.reading.closing or (timing.bar and timing.bar <= SECONDS_A_DAY)):
        return "Stale prices, as in an index or a fund, can do this, and so can averaging or filled gaps."
    if cause == "fixed_level" and evidence.price_range.band is not None:
        return ""  # the sentence on the band says more
    if cause == "fixed_level" and evidence.price_range.narrow:
        return "The price keeps returning to one level, as a peg does."
    return CAUSES[cause] if cause else brevity_sentence(evidence)


def _may_hide_events(evidence: Evidence, series: PriceSeries) -> bool:
    """Whether plain daily closes reverse with no other cause. A sawtooth is no fixed level: it mostly goes one way."""
    daily = evidence.timing.bar is not None and evidence.timing.bar >= SECONDS_A_DAY
    sawtooth = evidence.causes == ("fixed_level",) and abs(evidence.checks.up_share - 0.5) > LOPSIDED
    return (
        series.reading.plain_closes
        and daily
        and evidence.verdict == Verdict.REVERSAL
        and (sawtooth or not evidence.causes)
    )


def _volatility(evidence: Evidence) -> str:
    factor = evidence.volatility_factor or 1
    if evidence.verdict != Verdict.REVERSAL or factor < NOTABLE_FACTOR or len(evidence.profile.named) > 1:
        return ""
    unit = "trade" if evidence.timing.trades else "move"
    return f"Volatility measured {unit} by {unit} is {factor:.1f} times too high."
