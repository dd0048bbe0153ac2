"""The verdict as a headline and at most three short sentences."""

import math

from urncore.evidence import Evidence
from urncore.inference.checks import FEWEST_MOVES, SHORT_RANGE, Check
from urncore.prices.series import PriceSeries
from urncore.words.quantities import counted, format_p, length, percent

LEANING = 0.05  # a p-value that is worth a mention, though short of a verdict
LONGEST_BOUNCING_BAR = 300  # seconds
LONGEST_TRADE_PAUSE = 3 * 3600
WITHOUT = {
    "mixed_rows": "Without the rows of another kind",
    "zero_prices": "Without the zero prices",
    "bad_prints": "Without the bad prints",
    "shared_timestamps": "With one price for each timestamp",
}
FINDINGS = {"momentum": "they trend", "reversal": "they reverse", "no_memory": "no memory is detected"}
LABELS = {"momentum": "trend", "reversal": "reverse", "no_memory": "no memory", "too_little_data": "too little data"}


def headline(evidence: Evidence) -> str:
    if evidence.void:
        return "Check the data first"
    if evidence.verdict == "too_little_data":
        return "Too little data to tell"
    if evidence.checks.one_way:
        return "Nothing to test"
    if evidence.verdict == "no_memory":
        return (
            "Suspect prices hide the answer"
            if evidence.overturned_by in ("mixed_rows", "zero_prices", "bad_prints")
            else ("No memory detected")
        )
    return f"These prices {'seem to ' * bool(evidence.overturned_by)}{LABELS[evidence.verdict]}"


def label(evidence: Evidence) -> str:
    """The headline in a word or two."""
    if evidence.void:
        return "check the data"
    return (
        "nothing to test" if evidence.checks.one_way else LABELS[evidence.verdict] + "?" * bool(evidence.overturned_by)
    )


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
        return f"{_prices(evidence, series)} {WITHOUT[code]}, {FINDINGS[again.verdict]} ({_p(again)})."
    return " ".join(filter(None, (_prices(evidence, series), _range(evidence, series), _directions(evidence, series))))


def describe_shortage(evidence: Evidence, series: PriceSeries) -> str:
    if not evidence.n_moves:
        subject = "There is only one price" if len(series.prices) == 1 else "The price never changes"
        return f"{subject}, so there is nothing to test. Check the price column, or use a longer period."
    remedy = "Sample more finely, or use a longer period" if series.sample else "Use a longer period, or finer data"
    return f"The price changes {counted(evidence.n_moves, 'time')}, and a verdict needs {FEWEST_MOVES}. {remedy}."


def _prices(evidence: Evidence, series: PriceSeries) -> str:
    check = evidence.checks.prices
    strongest = check.strongest
    over, change = _length(evidence, series, strongest.moves), max(strongest.variance_ratio, 0) - 1
    if check.found:
        size = (
            f"{change + 1:.1f} times" if change >= 1 else f"{percent(abs(change))} {'above' if change > 0 else 'below'}"
        )
        what = "Moves tend to continue" if change > 0 else "Moves are partly undone"
        return f"{what}: over {over}, the variance is {size} a random walk's ({_p(check)})."
    if check.p_value is not None and check.p_value < LEANING:
        lean = "a trend" if change > 0 else "reversal"
        return f"They lean towards {lean} over {over}, but fall short of the 1% level ({_p(check)})."
    longest = _length(evidence, series, check.horizons[-1].moves)
    return f"They move like a random walk ({_p(check)}) at every horizon up to {longest}."


def _range(evidence: Evidence, series: PriceSeries) -> str:
    """What lies beyond the bounce or, where there is nothing, what could have been found."""
    prices, beyond = evidence.checks.prices, evidence.checks.long_range
    edge = _length(evidence, series, SHORT_RANGE)
    if beyond.verdict == "momentum":
        also = {"momentum": "too", "reversal": "instead", "no_memory": "all the same"}[prices.verdict]
        return f"Beyond {edge} they trend {also}, or their drift changes."
    if beyond.verdict == "reversal":
        also = {"momentum": "instead", "reversal": "too", "no_memory": "all the same"}[prices.verdict]
        return f"Beyond {edge} they reverse {also}."
    if not prices.found:
        if math.isinf(prices.detectable):
            return "With this little data, only very strong memory could have shown."
        digits = 2 if prices.detectable >= 0.03 else 3
        correlation = math.ceil(prices.detectable * 10**digits) / 10**digits
        return f"A correlation of {correlation:.{digits}f} from one move to the next would usually have shown."
    short, bounce = prices.strongest.moves <= SHORT_RANGE, may_be_bounce(evidence, series)
    if not short and prices.verdict == "momentum":
        return "A drift that changes over time would look the same."
    if beyond.verdict == "too_little_data":
        return f"{'Bid-ask bounce can do this; there' if bounce else 'There'} is too little data to look further out."
    if short:
        return f"Short range only{', as with bid-ask bounce' * bounce}: nothing shows beyond {edge}."
    return f"{'Bid-ask bounce can do this, and a' if bounce else 'A'} separate test beyond {edge} finds nothing."


def _directions(evidence: Evidence, series: PriceSeries) -> str:
    checks = evidence.checks
    check = checks.directions
    if check.verdict == checks.prices.verdict:
        return ""
    if not check.found:
        return "Ups and downs alone, without their sizes, show no clear pattern."
    first, repeats = check.horizons[0], check.z > 0
    if (first.variance_ratio - 1) * (1 if repeats else -1) < 2 * first.standard_error:
        over = _length(evidence, series, check.strongest.moves)
        return f"Ups and downs alone {'come in spells' if repeats else 'even out'} ({_p(check)}) over {over}."
    rate, chance = checks.repeat_rate, checks.chance_repeat_rate
    rate, chance = (rate, chance) if repeats else (1 - rate, 1 - chance)
    digits = int(rate - chance < 0.05)
    return (
        f"Ups and downs alone tend to {'repeat' if repeats else 'alternate'}: "
        f"{rate:.{digits}%} of the time, against {chance:.{digits}%} by chance."
    )


def _length(evidence: Evidence, series: PriceSeries, moves: int) -> str:
    return length(evidence.spans[moves], evidence.bar, are_trades(evidence, series))


def _p(check: Check) -> str:
    return format_p(1.0 if check.p_value is None else check.p_value)


def are_trades(evidence: Evidence, series: PriceSeries) -> bool:
    """Rows that come at uneven times within the day, and are neither quotes nor sampled, are taken for trades."""
    span = evidence.spans.get(2)
    if span is None or span.seconds is None or evidence.bar or series.sample or series.reading.quoted:
        return False
    return span.seconds < LONGEST_TRADE_PAUSE * span.rows


def may_be_bounce(evidence: Evidence, series: PriceSeries) -> bool:
    """Reversal from one move to the next, in traded prices that follow each other closely."""
    first, span = evidence.checks.prices.horizons[0], evidence.spans[2]
    if evidence.verdict != "reversal" or series.reading.quoted or first.variance_ratio > 1 - first.margin:
        return False
    if span.seconds is None:
        return first.variance_ratio < 0.9  # more than daily prices ever reverse
    return are_trades(evidence, series) or span.seconds <= LONGEST_BOUNCING_BAR * span.rows
