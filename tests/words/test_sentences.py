"""Each sentence of the verdict and each warning, from figures on either side of what decides it."""

import math

import pytest

from tests.words.records import NONE, REVERSAL, TREND, Verdict, check, checks, evidence, link, series, timing
from urncore.evidence.flaws import Flaw
from urncore.evidence.recent import Recent
from urncore.evidence.stretches import Stretch
from urncore.inference.significance import Steadiness
from urncore.inference.verdict.profile import Hours, Slot
from urncore.prices.skipped import NO_TIME, Skipped
from urncore.words import scope
from urncore.words.cautions import data_cautions
from urncore.words.steps import memory_result
from urncore.words.verdict import describe, headline, short_headline

DAY, FEW = 86_400, Verdict.TOO_LITTLE_DATA
UP, DOWN, QUIET = link(0.3), link(-0.3), link(0.01, 2, shows=False)
CARRIES = "Typically 30% of a price move carries on into the next."
UNDONE = "Typically 30% of a price move is undone by the next."
WOULD_SHOW = "A correlation of 0.10 from one move to the next would usually have shown."


def recent(state, verdict=NONE):
    return Recent(state, 700, 300, check(verdict))


def stretch(verdict, last):
    return Stretch(0, last, check(verdict))


def hours(*slots):
    return Hours(Steadiness.CHANGING, 0.001, slots)


def reversing(*links, **more):
    return evidence(*links or [DOWN], verdict=REVERSAL, **more)


def memoryless(price_range=None, **figures):
    return evidence(QUIET, of_checks=checks(NONE, **figures), **price_range or {})


@pytest.mark.parametrize(
    ("given", "short", "card"),
    [
        (evidence(link(0.045)), "trend", "Trend, p = 0.001"),
        (evidence(link(0.044)), "trend, faintly", "Trend, p = 0.001"),
        (evidence(QUIET), "trend, faintly", "Trend, p = 0.001"),
        (evidence(DOWN), "reverse, and faintly trend", "Both kinds, p = 0.001"),
        (evidence(DOWN, link(0.2, 8)), "reverse, then trend", "Both kinds, p = 0.001"),
        (evidence(UP, recent=recent("faded")), "used to trend", "Past trend, p = 0.001"),
        (evidence(UP, recent=recent("unclear"), days=1000), "trended", "Past trend, p = 0.001"),
        (evidence(UP, recent=recent("unclear")), "trend", "Trend, p = 0.001"),
        (evidence(UP, recent=recent("still"), days=1000), "trend", "Trend, p = 0.001"),
        (evidence(verdict=NONE), "no memory", "Within chance, p = 0.50"),
    ],
)
def test_the_headline_and_the_card(given, short, card):
    assert (short_headline(given), memory_result(given)) == (short, card)
    assert headline(given) == ("No memory detected" if short == "no memory" else f"These prices {short}")


@pytest.mark.parametrize(
    ("given", "summary"),
    [
        (evidence(link(0.004)), "Typically under 1% of a price move carries on into the next."),
        (evidence(DOWN), f"{UNDONE} The trend is too weak to place at any one scale."),
        (evidence(UP, link(-0.1, 8)), f"{CARRIES} Over 8 moves, 10% is undone."),
        (evidence(UP, timing=timing(DAY, DAY)), "Typically 30% of one day's change carries on into the next."),
        (
            evidence(UP, QUIET, timing=timing(29)),
            f"{CARRIES} It is brief: over 58 seconds, the share is less than half as large.",
        ),
        (evidence(UP, link(0.06, 2, shows=False), timing=timing(29)), CARRIES),  # its interval reaches half of 30%
        (evidence(UP, verdict_as_it_stands=NONE), f"{CARRIES} As the file stands, no memory is detected."),
        (evidence(UP, QUIET, timing=timing(30)), CARRIES),
        (evidence(UP, timing=timing(1)), CARRIES),
        (evidence(UP, causes=("cycle",), hours=hours()), f"The prices follow a daily cycle. {CARRIES}"),
        (evidence(UP, hours=hours()), f"{CARRIES} The hours of the day differ, so test some of them alone."),
        (
            evidence(UP, hours=hours(Slot(9, 200, link(0.5)))),
            f"{CARRIES} The trend varies through the day, and reaches 50% in the hour from 09:00 "
            "by the file's own clock.",
        ),
        (evidence(UP, volatility_factor=2), CARRIES),
        (reversing(volatility_factor=1.14), UNDONE),
        (reversing(volatility_factor=1.16), f"{UNDONE} Volatility measured move by move is 1.2 times too high."),
        (reversing(DOWN, link(0.1, 8), volatility_factor=2), f"{UNDONE} Over 8 moves, 10% carries on."),
        (reversing(causes=("bounce",), timing=timing(trades=True)), f"{UNDONE} Bid-ask bounce is the likely cause."),
        (
            reversing(causes=("rounding",), timing=timing(trades=True), width=0.01, days=30),
            f"{UNDONE} Rounding can do this, as most moves are one tick.",
        ),
        (reversing(causes=("fixed_level",)), f"{UNDONE} The price keeps returning to about the same level."),
        (
            reversing(causes=("fixed_level",), width=0.01, days=30),
            f"{UNDONE} The price keeps returning to one level, as a peg does.",
        ),
        (
            reversing(causes=("fixed_level",), width=0.025, days=1000),
            f"{UNDONE} For years the price has kept within a band of 2.5%.",
        ),
        (memoryless(), f"The prices move like a random walk at every scale up to 2 moves. {WOULD_SHOW}"),
        (
            memoryless(directions=TREND),
            f"No trend or reversal shows in the prices at any scale up to 2 moves. {WOULD_SHOW}",
        ),
        (memoryless(p_value=0.049), f"The prices lean towards a trend, but that may be chance. {WOULD_SHOW}"),
        (memoryless({"wanders": False}, p_value=0.05), WOULD_SHOW),
        (memoryless({"wanders": False}, detectable=0.0291), WOULD_SHOW.replace("0.10", "0.030")),
        (memoryless({"wanders": False}, detectable=0.1999), WOULD_SHOW.replace("0.10", "0.20")),
        (
            memoryless(detectable=0.201),
            "But these 1,000 moves can say little: only a correlation above 0.21 would usually have shown.",
        ),
        (
            memoryless(detectable=math.inf),
            "But these 1,000 moves can say little: only very strong memory could have shown.",
        ),
        (
            memoryless({"width": 0.01, "days": 1000, "wanders": False}),
            "For years the price has kept within a band of 1.0%, as a peg does. No other memory is "
            f"detected. {WOULD_SHOW}",
        ),
        (evidence(flaw=Flaw.ONLY_FALLS), "The price only ever falls, so there is nothing to test."),
    ],
)
def test_the_summary(given, summary):
    assert describe(given, series()) == summary


@pytest.mark.parametrize(
    ("given", "phrase"),
    [
        (
            evidence(UP, recent=recent("faded", REVERSAL)),
            "30% of a price move carried on into the next. Since 1901-12-02, they reverse.",
        ),
        (
            evidence(UP, recent=recent("faded"), stretches=(stretch(TREND, 9), stretch(NONE, 99))),
            "has not shown since 1901-12-02.",
        ),
        (evidence(UP, recent=recent("unclear"), days=1000), "unclear whether that has lasted beyond 1901-12-02."),
        (evidence(UP, causes=("averaging",), timing=timing(DAY, DAY)), "Stale prices"),
        (evidence(UP, flaw=Flaw.MIXED), "several instruments"),
        (evidence(UP, flaw=Flaw.RETURNS), "returns or changes"),
        (evidence(verdict=FEW, n_moves=0), "The price never changes"),
        (evidence(verdict=FEW, n_moves=1), "changes 1 time, and a verdict needs 100. Use a longer period"),
    ],
)
def test_further_sentences(given, phrase):
    assert phrase in describe(given, series())


def test_what_a_report_says_was_tested():
    assert scope.of_a_fit(evidence(UP))[0][0].startswith(f"{check().n_moves:,} price changes.")
    assert (scope.of_a_fit(evidence(UP, flaw=Flaw.MIXED)), scope.of_a_forecast(False, False)) == (([], []), ([], []))
    assert memory_result(evidence(verdict=FEW)) == "Too few moves"


@pytest.mark.parametrize(
    ("given", "plain_closes", "said"),
    [
        (reversing(timing=timing(DAY, DAY)), True, True),
        (reversing(timing=timing(DAY, DAY)), False, False),
        (reversing(timing=timing(3600, 3600)), True, False),
        (evidence(UP, timing=timing(DAY, DAY)), True, False),
        (reversing(timing=timing(DAY, DAY), causes=("fixed_level",)), True, False),
        (
            reversing(timing=timing(DAY, DAY), causes=("fixed_level",), of_checks=checks(REVERSAL, up_share=0.9)),
            True,
            True,
        ),
    ],
)
def test_plain_daily_closes_that_reverse_without_a_cause_may_hide_payouts_or_rolls(given, plain_closes, said):
    assert ("payouts or rolls" in describe(given, series(plain_closes=plain_closes))) == said


def warned(given, **reading):
    """The code, the kind and the end of each warning."""
    return [(each.code, each.kind, each.message.split(". ")[-1]) for each in data_cautions(series(**reading), given)]


@pytest.mark.parametrize(
    ("reason", "count", "is_warned"), [(NO_TIME, 11, True), (NO_TIME, 10, False), ("other", 99, False)]
)
def test_unreadable_rows_are_a_warning_beyond_one_in_a_hundred(reason, count, is_warned):
    assert bool(warned(evidence(UP), skipped=(Skipped(reason, count, (5,)),))) == is_warned
