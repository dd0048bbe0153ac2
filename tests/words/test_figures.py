"""Numbers, lengths of time and moments, as people write them."""

import math

import pytest

from tests.words.records import series, timing
from urncore.words import horizons, quantities
from urncore.words.steps import sampling_label
from urncore.words.stretches import filters_in_force

DAY = 86_400


@pytest.mark.parametrize(
    ("write", "written"),
    [
        (quantities.percent, {0.02: "2%", 0.019: "1.9%"}),
        (quantities.signed, {-0.0001: "0.000", -1234.5: "−1,234.500"}),
        (quantities.rounded, {0: "0", 0.0123: "0.012", -9.96: "−10", 1234.5: "1,234"}),
        (quantities.format_price, {-1.5: "−1.5", 123_456_789.4: "123,456,789", 1e15: "1e+15"}),
        (quantities.format_p, {0.0009: "p < 0.001", 0.001: "p = 0.001", 0.0099: "p = 0.009", 0.01: "p = 0.0101"}),
        (quantities.format_p, {0.0106: "p = 0.011", 0.099: "p = 0.099", 0.1: "p = 0.10"}),
        (
            quantities.format_odds,
            {math.log(17.8): "18 to 1", -math.log(99e3): "99,000 to 1", math.log(1.1e5): "110,000 to 1"},
        ),
        (horizons.duration, {0.94: "940 milliseconds", 0.96: "1 second", 60: "1 minute", 116: "120 seconds"}),
        (horizons.duration, {117: "2 minutes", 564: "9 minutes", 660: "11 minutes", 59 * DAY: "59 days"}),
        (horizons.duration, {60 * DAY: "2 months", 700 * DAY: "23 months", 730 * DAY: "2 years"}),
        (sampling_label, {"10s": "Sample every 10 s", "1d": "Sample once a day"}),
    ],
)
def test_how_a_figure_is_written(write, written):
    assert {value: write(value) for value in written} == written


@pytest.mark.parametrize(
    ("given", "length", "bare"),
    [
        (timing(), "4 moves", "4 moves"),
        (timing(30), "4 moves (about 2 minutes)", "4 moves"),
        (timing(900, bar=300, moving=0.9, rows=2), "20 minutes", "20 min"),
        (timing(900, bar=300, moving=0.89, rows=2), "4 moves (about 40 minutes)", "4 moves"),
        (timing(DAY, bar=DAY / 2), "4 days", "4 d"),
        (timing(1.09 * DAY, bar=DAY), "4 days", "4 d"),
        (timing(1.11 * DAY, bar=DAY), "4 trading days", "4 d"),
        (timing(2 * DAY, bar=DAY, moving=0.5, rows=2), "4 moves (about 8 days)", "4 moves"),
        (timing(7 * DAY, bar=7.6 * DAY), "4 weeks", "4 w"),
        (timing(7 * DAY, bar=7.8 * DAY), "28 days", "28 d"),
        (timing(None, bar=31 * DAY), "4 months", "4 mo"),
    ],
)
def test_four_moves_in_the_files_own_units(given, length, bare):
    span = given.spans[4]
    assert (horizons.length(span, given), horizons.bare_length(span, given, short=True)) == (length, bare)


def test_a_moment_is_as_fine_as_its_stretch_needs():
    days = series(["2024-03-04T09:30:15", "2024-03-05T10:00"])
    stretches = (600, 601, 10 * DAY, 11 * DAY, 730 * DAY, 731 * DAY)
    assert [horizons.moment(days, 0, seconds) for seconds in stretches] == [
        *("2024-03-04 09:30:15", "2024-03-04 09:30", "2024-03-04 09:30", "2024-03-04", "2024-03-04", "2024-03")
    ]
    one_day = [series(["2024-03-04T09:30", f"2024-03-04T10:{minute}"]) for minute in (10, 11)]
    assert [horizons.moment(each, 0) for each in one_day] == ["09:30:00", "09:30"]
    assert [horizons.day(each, 1) for each in (days, series([]), series(days.times, dated=False))] == [
        "2024-03-05",
        "row 2",
        "10:00",
    ]


def test_each_filter_is_named_with_what_drops_it():
    options = {"end": "2024-03-04T09:30", "where": {"Type": "T"}, "sample": "timestamp"}
    assert filters_in_force(options, "UTC") == [
        ("Only to 2024-03-04 09:30, by UTC", {"start": None, "end": None}),
        ("Only rows with “T” in “Type”", {"where": {"Type": []}}),
        ("One price per timestamp", {"sample": None}),
    ]


USUAL = {"drop_zeros": True, "drop_bad_prints": True, "leave_out": None}


def test_only_a_cleaning_other_than_the_usual_is_named():
    assert filters_in_force(USUAL, "UTC") == []
    nothing = {"drop_zeros": False, "drop_bad_prints": False, "leave_out": "none"}
    assert filters_in_force(nothing, "UTC") == [("The file as it stands, with nothing set aside", USUAL)]
    assert filters_in_force({"leave_out": "splits,rolls,no_volume,limits"}, "UTC") == [
        (
            "Keeping any dividends and rows of another kind",
            USUAL | {"leave_out": "splits,dividends,rolls,no_volume,mixed_rows,limits"},
        ),
        ("Without moves after a price limit", USUAL | {"leave_out": "splits,rolls,no_volume"}),
    ]
