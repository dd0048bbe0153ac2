from datetime import date

import numpy as np
import pytest

from tests.reading.tables import array
from urncore.reading.cells.dates import day_number, looks_like_time
from urncore.reading.cells.kinds import Kind, common_kind, kind_of
from urncore.reading.cells.spreadsheet_dates import in_their_century, may_lack_centuries, unconverted, with_serials
from urncore.reading.cells.stamps import packed_clock, part_names, plausible


def number(day):
    return float(np.datetime64(day, "D").astype(int))


@pytest.mark.parametrize(
    ("reading", "days"),
    [
        ("dmy", {"4/3/2024": "2024-03-04", "004/3/2024": None, "4/003/2024": None, "4/3/02024": None}),
        ("dmy", {"31/12/1699": None, "1/1/1700": "1700-01-01", "31/12/2200": "2200-12-31", "1/1/2201": None}),
        ("dmy", {"4/3/49": "2049-03-04", "4/3/50": "1950-03-04", "30/2/24": None, "4,3,2024": None, "4/3": None}),
        ("dmy", {"2024Q3": "2024-07-01", "2024M03": "2024-03-01", "2024Q5": None, "24M03": None, "2024Q003": None}),
        ("dmy", {"2024-03": "2024-03-01", "03/2024": "2024-03-01", "2024 03": None, "2024-03-04;5": None}),
        ("dmy", {"Mar-24": "2024-03-01", "2024 Mar 4": "2024-03-04", "4 juil 24": "2024-07-04", "Mar": None}),
        ("dmy", {"4 Mar Close 2024": None, "4 Mar 2024 7": None, "4 Foo 2024": None, "Q 2024": None}),
        ("dmy", {"20240304": "2024-03-04", "20122024": "2024-12-20", "4032024": "2024-03-04", "40324": None}),
        ("mdy", {"03042024": "2024-03-04", "030424": "2024-03-04", "3/4/24": "2024-03-04", "2024/3/4": "2024-03-04"}),
        ("ymd", {"240304": "2024-03-04", "24/03/04": "2024-03-04", "4/3/2024": None, "04032024": None}),
        ("ymd", {"2024年3月4日": "2024-03-04", "Monday, 2024-03-04": "2024-03-04"}),
    ],
)
def test_what_is_a_date(reading, days):
    assert {text: day_number(text, reading) for text in days} == {
        text: day and (date.fromisoformat(day) - date(1970, 1, 1)).days for text, day in days.items()
    }


def test_the_kind_of_a_cell_and_of_a_column():
    kinds = {"n/a": Kind.BLANK, "1,234.5": Kind.NUMBER, "inf": Kind.NUMBER, "112-14+": Kind.NUMBER, "A1": Kind.TEXT}
    kinds |= {"9:30 PM": Kind.TIME, "Mon Mar 4 09:30:00 2024": Kind.TIME, "1" * 80: Kind.NUMBER, "1" * 81: Kind.TEXT}
    assert {cell: kind_of(cell) for cell in kinds} == kinds
    assert not looks_like_time("")
    columns = (["", "nan"], ["", "", "1"], ["a", "a", "1"], ["a", "1"])
    assert [common_kind(cells) for cells in columns] == [Kind.BLANK, Kind.NUMBER, Kind.TEXT, Kind.NUMBER]


def test_times_are_plausible_from_1700_to_2200():
    years = np.array(["1699", "1701", "2199", "2201"], "M8[us]").astype(float)
    assert np.isnan(plausible(years)).tolist() == [True, False, False, True]


def test_a_packed_clock_has_24_hours_of_60_minutes_and_a_leap_second():
    seconds = packed_clock(array(93_015, 240_000, 250_000, 95_960, 96_000, 93_061, -1)) / 1e6
    np.testing.assert_array_equal(seconds, [34_215, 86_400, np.nan, 36_000, np.nan, np.nan, np.nan])


def test_min_is_a_minute_only_beside_an_hour():
    assert (part_names(["HH", "Min", "x"]), part_names(["Min", "Max"])) == (["hour", "minute", "x"], ["min", "max"])


@pytest.mark.parametrize(("months", "mended"), [(2, False), (3, True)])
def test_converted_dates_are_turned_back_once_time_turns_three_times(months, mended):
    truth = [date(2018, month, day) for month in range(1, months + 1) for day in (11, 20, 21)]
    cells = ["31/12/2017", *(f"{day:%Y-%d-%m}" if day.day == 11 else f"{day:%d/%m/%Y}" for day in truth)]
    as_read = array(*(day_number(cell, "dmy") for cell in cells))
    days, note = unconverted(cells, as_read, "dmy")
    assert (days[1:].tolist() == [number(day) for day in truth]) == mended
    assert ("“2018-11-01” was read as 2018-01-11" in note) == mended
    assert unconverted(cells, as_read, "ymd")[1] == ""


@pytest.mark.parametrize(("gap", "read"), [(365.25, True), (366, False), (-365, True), (-366, False)])
def test_a_serial_number_is_a_date_within_a_year_of_the_others(gap, read):
    days, note = with_serials(["2024-03-04", str(45_355 + gap)], array(19_786, np.nan), None)
    np.testing.assert_array_equal(days, [19_786, 19_786 + gap if read else np.nan])
    assert bool(note) == read


def test_serials_need_a_written_date_beside_them():
    assert with_serials(["45355"], array(np.nan), None)[1] == ""


@pytest.mark.parametrize(("last", "moved"), [("2041-03-01", False), ("2041-04-01", True)])
def test_a_history_in_two_digits_ends_by_2041(last, moved):
    times = np.array(["2030-01-01", last], "M8[us]").astype(float)
    assert may_lack_centuries(["Jan-30", "Mar-41"], times / 86_400e6) == moved
    assert not may_lack_centuries(["Jan-2030", "Mar-2041"], times / 86_400e6)
    assert ("start in 1930" in in_their_century(times), times[0] < 0) == (moved, moved)


@pytest.mark.parametrize(("after", "undone"), [("1951-11-01", True), ("1952-01-01", False)])
def test_only_a_leap_within_two_years_of_a_century_is_undone(after, undone):
    times = np.array(["2049-12-01", after], "M8[us]").astype(float)
    in_their_century(times)

    assert (times[0] < times[1]) == undone
