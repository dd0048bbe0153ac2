"""Labels that tell instruments apart, and labels that do not."""

import numpy as np
import pytest

from tests.reading.tables import labels_of, marked, walk
from urncore.reading.columns.symbols import are_sides, holds_sides, separates_instruments
from urncore.reading.path_length import END, clearly_smoother, path_in_file_order, path_in_order, steps_not_shared

IN_TURNS, IN_RUNS, HALVES = np.arange(600) % 2, np.arange(600) // 3 % 2, np.arange(600) // 300
FLICKER = 100 + 0.001 * (np.arange(600) // 2 % 2)


def named(codes, names=("AAA", "BBB")):
    return labels_of(np.array(names)[codes])


@pytest.mark.parametrize(("gap", "apart"), [(0.098, False), (0.102, True)])
def test_instruments_in_turns_are_a_thousandth_apart(gap, apart):
    assert separates_instruments(named(IN_TURNS), FLICKER + gap * IN_TURNS, None) == apart


def test_labels_must_repeat_and_be_no_sides_and_not_fix_the_price():
    prices = FLICKER + 50 * IN_TURNS
    assert separates_instruments(named(IN_TURNS), prices, None)
    few = (HALVES[298:303], HALVES[297:303])
    assert [separates_instruments(named(codes), 100.0 + 50 * codes, None) for codes in few] == [False, True]
    assert not separates_instruments(named(IN_TURNS, ("Buy", "SELL")), prices, None)
    assert not separates_instruments(named(IN_TURNS, ("AAA", "")), prices, None)
    assert not separates_instruments(named(IN_TURNS), 100.0 + 50 * IN_TURNS, None)


@pytest.mark.parametrize(
    ("leap", "times", "apart"),
    [
        (0.195, None, False),
        (0.205, None, True),
        (10, np.arange(600.0), False),
        (11, np.arange(600.0), True),
        (0, np.arange(600.0) % 300, True),
        (0, -np.arange(600.0) % -300, True),
        (0, -np.arange(600.0), False),
    ],
)
def test_instruments_one_after_another_restart_the_time_or_leap(leap, times, apart):
    prices = 100 + 0.01 * ((np.arange(600) + HALVES) % 2) + leap * HALVES
    assert separates_instruments(named(HALVES), prices, times) == apart


def test_a_long_file_is_judged_around_its_switch():
    rows = np.arange(30_000)
    prices = 100 + np.where(abs(rows - 12_000) < 5100, 0.01, 5) * (rows % 2) + (rows >= 12_000)
    assert separates_instruments(named((rows >= 12_000).astype(int)), prices, None)


@pytest.mark.parametrize(
    ("prices", "codes", "sides"),
    [
        (FLICKER + 2 * IN_RUNS, IN_RUNS, True),
        (FLICKER + 2.05 * IN_RUNS, IN_RUNS, False),
        (FLICKER + IN_TURNS, IN_TURNS, False),
        (walk(600), IN_RUNS, False),
        (FLICKER + np.arange(600) // 3 % 3, np.arange(600) // 3 % 3, False),
        *((FLICKER + marked(rare, 600), marked(rare, 600, 1, 0), rare == 90) for rare in (89, 90)),
        *((FLICKER + marked(some, 600), marked(some, 600, 1, 0), some == 193) for some in (193, 197)),
    ],
)
def test_sides_are_two_common_codes_a_little_apart_that_do_not_take_turns(prices, codes, sides):
    assert are_sides(prices, codes) == sides


@pytest.mark.parametrize(("wobble", "sides"), [(0.47, True), (0.53, False)])
def test_a_wide_spread_must_vary_half_as_much_as_the_price(wobble, sides):
    mid = np.linspace(0, 12**0.5, 600)  # with a standard deviation of 1
    spread = 2 + wobble * np.resize([1, -1], 100).repeat(6)
    assert are_sides(mid + spread * IN_RUNS, IN_RUNS) == sides


@pytest.mark.parametrize(
    ("names", "drift", "sides"),
    [
        (("A1", "B1"), 0, True),
        (("Kauf", "Verkauf"), 3, True),
        (("Kauf", "Verkauf"), 0, False),
        (("CL1", "CL2"), 3, False),
    ],
)
def test_sides_have_short_codes_or_else_words_and_prices_that_overlap(names, drift, sides):
    assert holds_sides(named(IN_RUNS, names), FLICKER + np.linspace(0, drift, 600) + IN_RUNS) == sides


@pytest.mark.parametrize(("others", "sides"), [(90, True), (91, False)])
def test_sides_are_nearly_all_the_labels(others, sides):
    assert holds_sides(named(np.where(np.arange(600) < others, 2, IN_RUNS), list("XYZ")), FLICKER + IN_RUNS) == sides


def smoother_than(steps):
    """Whether a path of steps of 1 is clearly smoother than one of as many of these."""
    prices = np.append(np.arange(len(steps) + 1), np.append(0, steps).cumsum()).astype(float)
    first, second = path_in_file_order(len(prices)), path_in_file_order(len(prices))
    first[len(steps) :], second[: len(steps) + 1] = END, END
    return clearly_smoother(prices, first, than=second)


def test_a_reading_is_smoother_by_a_margin_and_by_three_standard_errors():
    assert [smoother_than([ratio] * 10_000) for ratio in (1.14, 1.16)] == [False, True]
    assert [smoother_than([ratio] * 9) for ratio in (2.7, 2.73)] == [False, True]  # e to the power 3/√9
    assert not smoother_than([])


@pytest.mark.parametrize(("ratio", "apart"), [(2.9, False), (3.1, True)])
def test_mixing_instruments_must_triple_the_steps(ratio, apart):
    prices = 1 + 0.01 * (np.arange(600) // 2 % 2) + 0.01 * (ratio**2 - 0.25) ** 0.5 * IN_TURNS
    assert separates_instruments(named(IN_TURNS), prices, None) == apart


def test_a_twentieth_of_the_steps_may_be_wild():
    assert [smoother_than(marked(wild, 100, 50, 1)) for wild in (4, 6)] == [False, True]


def test_very_many_steps_are_sampled():
    lengths = [
        len(steps_not_shared(np.zeros(n), path_in_file_order(n), path_in_order(np.arange(n)[::-1])))
        for n in (50_000, 50_001)
    ]
    assert lengths == [49_999, 25_000]
