"""The verdict as a headline and a summary: what was found, its likely cause, and at most one further fact."""

import math
from typing import NamedTuple

import numpy as np

from urncore.evidence.recent import FADED, STILL
from urncore.evidence.verdict import Evidence
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT
from urncore.prices.series import PriceSeries
from urncore.words.horizons import DAY, length, moment
from urncore.words.quantities import counted, sentences
from urncore.words.stretches import describe_stretches

LEANING = 0.05  # a p-value that is worth a mention, though short of a verdict
NOTABLE_FACTOR = 1.15  # in volatility
NOTABLE_RATE = 0.05  # a rate of repeats this far from chance is the easiest thing to picture
SMALLEST_SPREAD = 0.015  # further than coin flips, or less far
LARGEST_DISAGREEMENT = 3  # between the plain prices' excess spread and the chart's
WIDEST_PEG = 1.05  # its highest price over its lowest
SHORTEST_PEG = np.timedelta64(7, "D")
SOME_YEARS = np.timedelta64(2 * 365, "D")
RECENT_LABELS = {"still": "still there", "faded": "faded", "unclear": "unclear"}
CAUSES = {
    None: "None of the usual causes, such as bounce or averaging, fits.",
    "bounce": "Bid-ask bounce can do this.",
    "rounding": "Rounding can do this, as most moves are one tick.",
    "averaging": "Averaging, or filling gaps, does this even to a random walk: try period-end prices.",
    "cycle": "The mean move depends on the time of day.",
    "fixed_level": "The price keeps returning to about the same level.",
}
WITHOUT = {
    "mixed_rows": "Without the rows of another kind",
    "zero_prices": "Without the zero prices",
    "bad_prints": "Without the bad prints",
    "shared_timestamps": "With one price for each timestamp",
}
FINDINGS = {"momentum": "they trend", "reversal": "they reverse", "no_memory": "no memory is detected"}
LABELS = {"momentum": "trend", "reversal": "reverse", "no_memory": "no memory", "too_little_data": "too little data"}


def headline(evidence: Evidence) -> str:
    """The verdict in a few words, which also say when it is void, doubtful, or true only at times."""
    if evidence.void:
        return "Check the data first"
    if evidence.verdict == "too_little_data":
        return "Too little data to tell"
    if evidence.checks.one_way:
        return "Nothing to test"
    if evidence.verdict == "no_memory" and evidence.overturned_by not in (None, "shared_timestamps"):
        return "Suspect prices hide the answer"
    if evidence.stretches:
        return f"These prices {LABELS[evidence.verdict]}, at times" if _at_times(evidence) else "Memory comes and goes"
    if evidence.verdict == "no_memory":
        return "No memory detected"
    return f"These prices {'seem to ' if evidence.overturned_by else ''}{LABELS[evidence.verdict]}"


def label(evidence: Evidence) -> str:
    """The headline in a word or two."""
    if evidence.untestable:
        return "check the data" if evidence.void else "nothing to test"
    if evidence.stretches:
        return f"{LABELS[evidence.verdict]}, at times" if _at_times(evidence) else "comes and goes"
    return LABELS[evidence.verdict] + ("?" if evidence.overturned_by else "")


def _at_times(evidence: Evidence) -> bool:
    """Whether some stretch, tested alone, has the memory that the whole has."""
    return evidence.checks.prices.found and any(part.check.verdict == evidence.verdict for part in evidence.stretches)


def describe(evidence: Evidence, series: PriceSeries) -> str:
    """The summary under the headline."""
    if evidence.void:
        kind = "several instruments in one column" if evidence.mixed else "returns or changes, and not prices"
        return f"These values look like {kind}. Such a series always seems to reverse, so the checks say nothing here."
    if evidence.verdict == "too_little_data":
        return describe_shortage(evidence, series)
    if evidence.checks.one_way:
        return f"The price only ever {'rises' if evidence.checks.up_share else 'falls'}, so there is nothing to test."
    found = _memory_sentence(evidence) if evidence.checks.prices.found else _no_memory_sentence(evidence)
    if code := evidence.overturned_by:
        return f"{found} {WITHOUT[code]}, {FINDINGS[evidence.retests[code].prices.verdict]}."
    cause = _cause_sentence(evidence, series) if evidence.checks.prices.found else ""
    return sentences(found, cause, _further_fact(evidence, series))


def describe_shortage(evidence: Evidence, series: PriceSeries) -> str:
    """Why there is too little data for a verdict, and what to do."""
    if not evidence.n_moves:
        subject = "There is only one price" if len(series.prices) == 1 else "The price never changes"
        return f"{subject}, so there is nothing to test. Check the price column, or use a longer period."
    remedy = "Sample more finely, or use a longer period" if series.sample else "Use a longer period, or finer data"
    return f"The price changes {counted(evidence.n_moves, 'time')}, and a verdict needs {MOVES_FOR_VERDICT}. {remedy}."


def _no_memory_sentence(evidence: Evidence) -> str:
    """Says that the prices move like a random walk or, if the test came close, which way they lean."""
    check = evidence.checks.prices
    subject = "Taken as a whole, the prices" if evidence.stretches else "The prices"
    if check.p_value is not None and check.p_value < LEANING:
        lean = "a trend" if check.z > 0 else "reversal"
        return f"{subject} lean towards {lean} over {_length(evidence, check.strongest.moves)}, but that may be chance."
    longest = _length(evidence, check.horizons[-1].moves)
    return f"{subject} move like a random walk at every horizon up to {longest}."


def _memory_sentence(evidence: Evidence) -> str:
    """A figure that is true of the plain prices, and the other direction too if the chart shows both."""
    check = evidence.checks.prices
    sign = 1 if check.z > 0 else -1
    over = f"Over {_length(evidence, check.strongest.moves)}"
    spread = _plain_spread(evidence)
    if _leads_with_rate(evidence):
        rate = _repeat_rate(evidence)
        found = f"{rate.share} of moves {rate.verb}, where chance gives {rate.by_chance}"
    elif spread:
        found = f"{over} the prices spread {spread.how_far} {spread.link} coin flips would"
    else:
        found = f"{over}, allowing for calm and wild spells, moves {'continue' if sign > 0 else 'are partly undone'}"
    other_way = "reverse" if sign > 0 else "trend"
    if opposite := [horizon for horizon in check.horizons if horizon.side == -sign]:
        clearest = max(opposite, key=lambda horizon: abs(horizon.z))
        return f"{found}, but over {_length(evidence, clearest.moves)} prices {other_way}."
    return f"{found}."


class _Spread(NamedTuple):
    how_far: str  # such as "36% further"
    link: str  # "than" or "as"


def _plain_spread(evidence: Evidence) -> _Spread | None:
    """How far the plain prices spread, against coin flips. None unless they roughly agree with the adjusted chart."""
    # Both are the excess over coin flips: 0.2 is 20% further.
    plain = (evidence.spread_factor or 1) - 1
    adjusted = math.sqrt(max(evidence.checks.prices.strongest.variance_ratio, 0)) - 1
    if abs(plain) < SMALLEST_SPREAD or not 1 / LARGEST_DISAGREEMENT < adjusted / plain < LARGEST_DISAGREEMENT:
        return None
    if plain >= 1:
        return _Spread(f"{1 + plain:.1f} times as far", "as")
    return _Spread(f"{abs(plain):.0%} {'further' if plain > 0 else 'less far'}", "than")


def _excess_repeats(evidence: Evidence) -> float:
    """How much more often than by chance a move goes the way of the last; 0 unless that is clear."""
    checks = evidence.checks
    clear = checks.directions.found and checks.directions.horizons[0].side * checks.directions.z > 0
    return checks.repeat_rate - checks.chance_repeat_rate if clear else 0.0


class _Rate(NamedTuple):
    share: str  # such as "86%"
    verb: str  # what that share of the moves do
    by_chance: str


def _repeat_rate(evidence: Evidence) -> _Rate:
    """How often moves repeat the last, or go against it, whichever is more than chance gives."""
    rate, chance = evidence.checks.repeat_rate, evidence.checks.chance_repeat_rate
    digits = 0 if abs(rate - chance) >= NOTABLE_RATE else 1
    if rate > chance:
        return _Rate(f"{rate:.{digits}%}", "go the same way as the last", f"{chance:.{digits}%}")
    return _Rate(f"{1 - rate:.{digits}%}", "go against the last", f"{1 - chance:.{digits}%}")


def _cause_sentence(evidence: Evidence, series: PriceSeries) -> str:
    """The likeliest cause of the memory that was found."""
    cause, pace = next(iter(evidence.causes), None), evidence.pace
    if cause == "bounce" and pace.trades:
        return "Bid-ask bounce is the likely cause."
    if cause == "averaging" and (series.reading.closing or (pace.bar and pace.bar <= DAY)):
        return "Stale prices, as in an index or a fund, can do this, and so can averaging or filled gaps."
    if cause == "fixed_level" and _is_pegged(series):
        return "The price keeps returning to one level, as a peg does."
    return CAUSES[cause]


def _is_pegged(series: PriceSeries) -> bool:
    """A peg is narrow, and lasts. Any stock stays within a few per cent for half an hour."""
    lasts = series.dates is not None and series.dates[-1] - series.dates[0] >= SHORTEST_PEG
    return bool(lasts and series.prices.max() < WIDEST_PEG * series.prices.min())


def _further_fact(evidence: Evidence, series: PriceSeries) -> str:
    """One more sentence, the first that applies.

    The memory has faded; it differs by stretch; it inflates volatility; or, with none found, what could have shown.
    """
    check, factor = evidence.checks.prices, evidence.volatility_factor or 1
    if recent := _recent_sentence(evidence, series):
        return recent
    if evidence.stretches:
        return describe_stretches(evidence, series)
    if evidence.verdict == "reversal" and factor >= NOTABLE_FACTOR:
        unit = "trade" if evidence.pace.trades else "move"
        return f"Volatility measured {unit} by {unit} is {factor:.1f} times too high."
    if check.found:
        return ""
    if math.isinf(check.detectable):
        return "With this little data, only very strong memory could have shown."
    digits = 2 if check.detectable >= 0.03 else 3
    correlation = math.ceil(check.detectable * 10**digits) / 10**digits
    return f"A correlation of {correlation:.{digits}f} from one move to the next would usually have shown."


def _recent_sentence(evidence: Evidence, series: PriceSeries) -> str:
    """That the memory has faded; or, in a history of years, that its latest third does not show it."""
    recent = evidence.recent
    if recent is None or recent.state == STILL:
        return ""
    since, found = f"since {moment(series, recent.first)}", recent.check.verdict
    if recent.state == FADED and recent.check.found:
        return f"The memory has faded: {since}, {FINDINGS[found]}."
    if recent.state == FADED:
        return f"The memory has faded: it does not show {since}."
    if series.dates is None or series.dates[-1] - series.dates[0] < SOME_YEARS:
        return ""
    if recent.check.found:
        return f"Tested alone, the latest third differs: {since}, {FINDINGS[found]}."
    return f"The latest third alone, {since}, does not show it, and may be too short to."


def strength(evidence: Evidence) -> str:
    """The figure that the summary leads with, in a few words. Empty where it has none."""
    if not evidence.checks.prices.found or evidence.void:
        return ""
    if _leads_with_rate(evidence):
        rate = _repeat_rate(evidence)
        return f"{rate.share} {rate.verb}"
    spread = _plain_spread(evidence)
    return f"spread {spread.how_far}" if spread else ""


def _leads_with_rate(evidence: Evidence) -> bool:
    """Whether the rate of repeats agrees with the verdict, and is notable or the only plain figure."""
    check, excess = evidence.checks.prices, _excess_repeats(evidence)
    agrees = check.horizons[0].side * check.z > 0 and excess * check.z > 0
    return agrees and (abs(excess) >= NOTABLE_RATE or not _plain_spread(evidence))


def _length(evidence: Evidence, moves: int) -> str:
    return length(evidence.pace.spans[moves], evidence.pace)
