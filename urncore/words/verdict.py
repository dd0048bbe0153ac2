"""The verdict as a headline and about three sentences: what was found, its likely cause, and what follows."""

import math

from urncore.evidence.verdict import Evidence
from urncore.inference.significance import LEVEL
from urncore.inference.verdict.checks import FEWEST_MOVES, SHORT_RANGE, Check
from urncore.inference.verdict.stability import pooled
from urncore.prices.series import PriceSeries
from urncore.words.horizons import calendar_unit, length
from urncore.words.quantities import counted, format_p, percent
from urncore.words.stretches import describe_change

LEANING = 0.05  # a p-value that is worth a mention, though short of a verdict
NOTABLE_FACTOR = 1.15
SENTENCES = 3
WITHOUT = {
    "mixed_rows": "Without the rows of another kind",
    "zero_prices": "Without the zero prices",
    "bad_prints": "Without the bad prints",
    "shared_timestamps": "With one price for each timestamp",
}
FINDINGS = {"momentum": "they trend", "reversal": "they reverse", "no_memory": "no memory is detected"}
LABELS = {"momentum": "trend", "reversal": "reverse", "no_memory": "no memory", "too_little_data": "too little data"}
# What each cause does, and what to try.
CAUSES = {
    "averaging": ("Averaging or smoothing does this even to a random walk", "try period-end prices"),
    "bounce": ("Bid-ask bounce is the likely cause", "try mid quotes or coarser sampling"),
    "rounding": ("Rounding can do this, as most moves are one tick", "try more decimals or coarser sampling"),
    "fixed_level": ("The price keeps returning to one level, as a peg does", "its swings do not grow with time"),
}


def headline(evidence: Evidence) -> str:
    if evidence.void:
        return "Check the data first"
    if evidence.verdict == "too_little_data":
        return "Too little data to tell"
    if evidence.checks.one_way:
        return "Nothing to test"
    if evidence.verdict != "no_memory":
        doubt, spells = "seem to " * bool(evidence.overturned_by), ", at times" * comes_and_goes(evidence)
        return f"These prices {doubt}{LABELS[evidence.verdict]}{spells}"
    if evidence.overturned_by in ("mixed_rows", "zero_prices", "bad_prints"):
        return "Suspect prices hide the answer"
    return "Memory comes and goes" if comes_and_goes(evidence) else "No memory detected"


def comes_and_goes(evidence: Evidence) -> bool:
    return evidence.changing and len({pooled(run).way for run in evidence.checks.stability.stretches}) > 1


def label(evidence: Evidence) -> str:
    """The headline in a word or two."""
    if evidence.void:
        return "check the data"
    if evidence.checks.one_way:
        return "nothing to test"
    if comes_and_goes(evidence):
        return "comes and goes" if evidence.verdict == "no_memory" else f"{LABELS[evidence.verdict]}, at times"
    return LABELS[evidence.verdict] + "?" * bool(evidence.overturned_by)


def describe(evidence: Evidence, series: PriceSeries) -> str:
    if evidence.void:
        kind = "several instruments in one column" if evidence.mixed else "returns or changes, and not prices"
        return f"These values look like {kind}. Such a series always seems to reverse, so the checks say nothing here."
    if evidence.verdict == "too_little_data":
        return describe_shortage(evidence, series)
    if evidence.checks.one_way:
        way = "rises" if evidence.checks.up_share else "falls"
        return f"The price only ever {way}, so there is no order of ups and downs in which to look for memory."
    if code := evidence.overturned_by:
        # What the other checks find is as doubtful as the verdict, so it is left unsaid.
        again = evidence.retests[code].prices
        return f"{_found(evidence)} {WITHOUT[code]}, {FINDINGS[again.verdict]} ({_p(again)})."
    change = describe_change(evidence, series) if evidence.changing else ""
    beyond = _beyond(evidence)
    needed = [_found(evidence), _cause(evidence, series), change]
    # Beside a change over time, more of the same further out gives way.
    if not (all(needed) and evidence.checks.long_range.verdict == evidence.verdict):
        needed.insert(2, beyond)
    needed = [text for text in needed if text]
    extra = [text for text in (_reach(evidence), _directions(evidence)) if text]
    return " ".join([*needed, *extra[: max(SENTENCES - len(needed), 0)]])


def describe_shortage(evidence: Evidence, series: PriceSeries) -> str:
    if not evidence.n_moves:
        subject = "There is only one price" if len(series.prices) == 1 else "The price never changes"
        return f"{subject}, so there is nothing to test. Check the price column, or use a longer period."
    remedy = "Sample more finely, or use a longer period" if series.sample else "Use a longer period, or finer data"
    return f"The price changes {counted(evidence.n_moves, 'time')}, and a verdict needs {FEWEST_MOVES}. {remedy}."


def _found(evidence: Evidence) -> str:
    check = evidence.checks.prices
    strongest = check.strongest
    over, change = _length(evidence, strongest.moves), max(strongest.variance_ratio, 0) - 1
    if check.found:
        size = (
            f"{change + 1:.1f} times" if change >= 1 else f"{percent(abs(change))} {'above' if change > 0 else 'below'}"
        )
        what = "Moves tend to continue" if change > 0 else "Moves are partly undone"
        return f"{what}: over {over}, the volatility-adjusted variance is {size} a random walk's ({_p(check)})."
    if check.p_value is not None and check.p_value < LEANING:
        lean = "a trend" if change > 0 else "reversal"
        return f"The prices lean towards {lean} over {over}, but {_p(check)} and a verdict needs less than {LEVEL}."
    subject = "Taken as a whole, the prices" if evidence.changing else "The prices"
    longest = _length(evidence, check.horizons[-1].moves)
    return f"{subject} move like a random walk ({_p(check)}) at every horizon up to {longest}."


def _cause(evidence: Evidence, series: PriceSeries) -> str:
    """The likeliest cause, and what follows for anyone who measures volatility."""
    factor, pace = evidence.volatility_factor or 1, evidence.pace
    unit = "trade" if pace.trades else (calendar_unit(pace) or "bar" if pace.bar else "move").removeprefix("trading ")
    agrees = max(factor, 1 / factor) >= NOTABLE_FACTOR and (factor > 1) == (evidence.verdict == "reversal")
    agrees = agrees and not comes_and_goes(evidence)  # one figure would then be true of no stretch
    wrong = f"{factor:.1f} times too high" if factor > 1 else f"{1 - factor:.0%} too low"
    follows = f"volatility measured {unit} by {unit} is {wrong}" * agrees
    if not evidence.causes:
        return f"As a result, {follows}." * agrees
    does, remedy = CAUSES[cause := evidence.causes[0]]
    if cause == "bounce" and not pace.trades:
        does = "Bid-ask bounce can do this"
    if cause == "rounding" and series.reading.quoted:
        remedy = "try coarser sampling"
    return f"{does}, and {follows}: {remedy}." if agrees and cause == "bounce" else f"{does}: {remedy}."


def _beyond(evidence: Evidence) -> str:
    """What the long-range check found, if anything."""
    verdict, beyond = evidence.verdict, evidence.checks.long_range
    if not beyond.found or "fixed_level" in evidence.causes:
        return ""
    also = "too" if beyond.verdict == verdict else "all the same" if verdict == "no_memory" else "instead"
    drift = ", or their drift changes" * (beyond.verdict == "momentum")
    return f"Beyond {_length(evidence, SHORT_RANGE)} {FINDINGS[beyond.verdict]} {also}{drift}."


def _reach(evidence: Evidence) -> str:
    """How far the memory was seen to reach or, where there is none, what could have been found."""
    prices, beyond = evidence.checks.prices, evidence.checks.long_range
    if beyond.found or "fixed_level" in evidence.causes or (evidence.changing and not prices.found):
        return ""
    if not prices.found:
        if math.isinf(prices.detectable):
            return "With this little data, only very strong memory could have shown."
        digits = 2 if prices.detectable >= 0.03 else 3
        correlation = math.ceil(prices.detectable * 10**digits) / 10**digits
        return f"A correlation of {correlation:.{digits}f} from one move to the next would usually have shown."
    if prices.strongest.moves > SHORT_RANGE and prices.verdict == "momentum":
        return "A drift that changes over time would look the same."
    if beyond.verdict == "too_little_data":
        return "There is too little data to look further out."
    return f"No link is detected between moves more than {SHORT_RANGE} apart."


def _directions(evidence: Evidence) -> str:
    checks = evidence.checks
    check = checks.directions
    if check.verdict == checks.prices.verdict:
        return ""
    if not check.found:
        return "Ups and downs alone, without their sizes, show no clear pattern."
    first, repeats = check.horizons[0], check.z > 0
    if (first.variance_ratio - 1) * (1 if repeats else -1) < 2 * first.standard_error:
        over = _length(evidence, check.strongest.moves)
        return f"Ups and downs alone {'come in spells' if repeats else 'even out'} ({_p(check)}) over {over}."
    rate, chance = checks.repeat_rate, checks.chance_repeat_rate
    rate, chance = (rate, chance) if repeats else (1 - rate, 1 - chance)
    digits = int(rate - chance < 0.05)
    return (
        f"Ups and downs alone tend to {'repeat' if repeats else 'alternate'}: "
        f"{rate:.{digits}%} of the time, against {chance:.{digits}%} by chance."
    )


def _length(evidence: Evidence, moves: int) -> str:
    return length(evidence.pace.spans[moves], evidence.pace)


def _p(check: Check) -> str:
    return format_p(1.0 if check.p_value is None else check.p_value)
