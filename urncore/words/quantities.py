"""Figures, odds and lengths of time as people write them."""

import math

from urncore.prices.moves import Span

DAY = 86_400
_UNITS = (("year", 365.25 * DAY), ("month", 30.44 * DAY), ("day", DAY), ("hour", 3600), ("minute", 60), ("second", 1))
_SHORT = {"year": "y", "month": "mo", "day": "d", "hour": "h", "minute": "min", "second": "s", "millisecond": "ms"}


def signed(value: float, digits: int = 3) -> str:
    return f"{value:z,.{digits}f}".replace("-", "−")


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.02 else f"{share:.1%}"


def counted(count: float, noun: str) -> str:
    return f"{count:,.10g} {noun}{'s' * (count != 1)}"


def format_p(p_value: float) -> str:
    if p_value < 0.001:
        return "p < 0.001"
    # A p-value just short of the verdict's 0.01 must not be rounded onto it.
    return f"p = {min(p_value, 0.009) if p_value < 0.01 else p_value:.{3 if p_value < 0.1 else 2}f}"


def duration(seconds: float, short: bool = False) -> str:
    unit, size = next(((unit, size) for unit, size in _UNITS if seconds >= 1.95 * size), ("second", 1))
    if seconds < 0.95:
        unit, size = "millisecond", 0.001
    count = float(f"{seconds / size:.{1 if seconds < 9.5 * size else 2}g}")
    return f"{count:,.10g} {_SHORT[unit]}" if short else counted(count, unit)


def length(span: Span, bar: float | None, trades: bool) -> str:
    """So many moves in the file's own units: its bars if it has them, and otherwise trades and clock time."""
    if span.seconds is None:
        return counted(span.moves, "move")
    if bar is not None:
        for unit, size in (("day", DAY), ("week", 7 * DAY), ("month", 30.44 * DAY)):
            if abs(bar / size - 1) < 0.1:
                # Past a week, rows and calendar days part ways wherever the market closes.
                closed = unit == "day" and span.seconds > 1.1 * span.rows * DAY
                return counted(span.rows, "trading day" if closed else unit)
        return duration(span.rows * bar if span.rows * bar < 2 * DAY else span.seconds)
    if trades:
        return f"about {counted(float(f'{span.rows:.2g}'), 'trade')}" + (
            f" ({duration(span.seconds)})" if span.seconds else ""
        )
    return counted(span.moves, "move") + (f" ({duration(span.seconds)})" if span.seconds else "")


def evidence_in_words(ln_bayes_factor: float) -> str:
    """On Jeffreys' scale, with steps at 3, 10, 30 and 100."""
    grades = ((100, "Decisive"), (30, "Very strong"), (10, "Strong"), (3, "Moderate"), (1, "Weak"))
    grade = next(word for factor, word in grades if abs(ln_bayes_factor) >= math.log(factor))
    return f"{grade} evidence {'for' if ln_bayes_factor > 0 else 'against'} it"


def format_odds(ln_bayes_factor: float) -> str:
    """The Bayes factor as odds; it can be far too large for a float."""
    size = abs(ln_bayes_factor)
    if size < math.log(1e5):
        odds = f"{math.exp(size):,.{int(size < math.log(10))}f}"
    else:
        odds = "10" + str(round(size / math.log(10))).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{odds} : 1" if ln_bayes_factor >= 0 else f"1 : {odds}"
