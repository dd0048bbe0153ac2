"""What a report's first page says was tested, and what that cannot show."""

from urncore.evidence.verdict import Evidence
from urncore.words.quantities import counted

MEMORY_TEST = (
    "Whether a price change tells anything about the next ones, allowing for drift and for calm and wild spells. "
    "About one series of pure coin flips in a hundred passes this test by chance."
)
LATELY = "Where there is memory, the latest third of the moves was also tested alone."
CORRECTION = (
    "Testing many series gives chance more tries, so each verdict was corrected for their number (Holm, at 1%)."
)
CALLS = (
    "One simple rule bet on the direction, always from earlier moves alone. Its gain counts only if it is still there "
    "when the trade is made one move late, and after the cost of buying and selling."
)
RANGES = "The urn and two usual models, EWMA and GARCH, each predicted the size of the next change from earlier prices."
ONLY_THE_PAST = "It describes the past of these prices, and promises nothing about their future."
ONLY_CORRELATION = "No memory means that none was found. A weak link, or one that is no correlation, can be missed."
NOT_MONEY = "Memory need not be worth money, and a cause that is named is a suspect, not a proof."
NOT_TRADABLE = (
    "Prices cannot show that anyone could have traded at them. Fees and carry are not counted, and another rule "
    "might have done better or worse."
)


def of_a_fit(evidence: Evidence) -> tuple[list[str], list[str]]:
    """What was tested, and what that cannot show."""
    if evidence.untestable:
        return [], []
    tested = f"{counted(evidence.checks.prices.n_moves, 'price change')}. {MEMORY_TEST}"
    if evidence.checks.prices.found:
        return [tested, LATELY], [ONLY_THE_PAST, NOT_MONEY]
    return [tested], [ONLY_THE_PAST, ONLY_CORRELATION]


def of_a_forecast(has_calls: bool, has_ranges: bool) -> tuple[list[str], list[str]]:
    tested, limits = [], []
    if has_calls:
        tested.append(CALLS)
        limits.append(NOT_TRADABLE)
    if has_ranges:
        tested.append(RANGES)
        limits.append("The predicted ranges understate the chance of a crash.")
    return tested, [ONLY_THE_PAST, *limits] if tested else []


def of_a_comparison(with_worth: bool) -> tuple[list[str], list[str]]:
    tested, limits = [MEMORY_TEST, f"{CORRECTION} {LATELY}"], [ONLY_THE_PAST, ONLY_CORRELATION]
    return ([*tested, CALLS], [*limits, NOT_TRADABLE]) if with_worth else (tested, [*limits, NOT_MONEY])
