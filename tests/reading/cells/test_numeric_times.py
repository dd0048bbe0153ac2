import numpy as np
import pytest

from tests.reading.tables import array
from urncore.reading.cells.numeric_times import (
    are_dated_numbers,
    are_months,
    are_serials,
    from_numbers,
    since_midnight,
)

EPOCH = 1_709_544_600  # 2024-03-04 09:30:00
WEEKDAYS = np.flatnonzero(np.arange(70) % 7 < 5)


def shown(stamps, row=0):
    """A row's time in words, or the kind of a column that has no times."""
    if stamps is None or stamps.kind == "counter":
        return stamps and stamps.kind
    text = str(np.datetime64(int(stamps.values[row]), "us").astype("M8[ms]")).removesuffix(".000")
    return text[11:] if stamps.kind == "clock" else text.removesuffix("T00:00:00")


@pytest.mark.parametrize(
    ("values", "name", "first"),
    [
        ([20240304], "", "2024-03-04"),
        ([202403040930], "", "2024-03-04T09:30:00"),
        ([20240304093015], "", "2024-03-04T09:30:15"),
        ([20240304093015250], "", "2024-03-04T09:30:15.248"),  # as near as a float comes
        ([202403049930], "", "counter"),
        ([202311, 202312, 202401, 202402], "", "2023-11-01"),
        ([399_999_999], "", "counter"),
        ([400_000_000], "", "1982-09-04T15:06:40"),
        ([4_199_999_999], "", "2103-02-04T02:39:59"),
        ([4_200_000_000], "", "counter"),
        ([-631_152_000, 0], "", "1950-01-01"),
        ([np.nan, 1e19, -1e19], "", "counter"),
        ([EPOCH + 1], "trade_id", "counter"),
        ([EPOCH], "trade_id", "2024-03-04T09:30:00"),
        ([EPOCH + 1], "index", "2024-03-04T09:30:01"),
        ([1000 * EPOCH + 1], "trade_id", "2024-03-04T09:30:00.001"),
        ([45_355, 45_356], "", "2024-03-04"),
        ([45_355, 45_356], "seconds", "counter"),
        ([45_355, 45_356], "time", "counter"),
        ([45_355, 45_355], "", "counter"),
        ([45_355, 45_355], "Date", "2024-03-04"),
        ([45_355.5, 45_356.5], "", "counter"),
        ([49_999], "", "2036-11-20"),
        ([50_000], "", "counter"),
        ([9000, 9001], "Date", "counter"),
    ],
)
def test_what_numbers_are_read_as(values, name, first):
    assert shown(from_numbers(array(*values), name)) == first


@pytest.mark.parametrize(("strays", "first"), [(19, "2024-03-04"), (21, "counter")])
def test_a_fiftieth_of_the_values_may_be_strays(strays, first):
    assert shown(from_numbers(np.append(np.full(1000 - strays, 20240304.0), np.full(strays, 7)), "")) == first


def test_a_value_too_large_for_any_time_is_none_and_a_long_column_is_judged_throughout():
    stamps = from_numbers(np.append(np.full(5000, np.nan), [EPOCH * 1e9] * 99 + [2e19]), "")
    assert (shown(stamps, 5000), np.isnan(stamps.values[-1]), stamps.absolute) == ("2024-03-04T09:30:00", True, True)
    assert np.isnan(from_numbers(array(9e18, 1.1e19), "").values).tolist() == [False, True]


def test_serial_numbers_run_from_1927_to_2064():
    assert are_serials(array(10_000, 10_001, 59_999, 60_000)).tolist() == [False, True, True, False]


@pytest.mark.parametrize(
    ("counts", "first", "said"),
    [
        (19_786 + WEEKDAYS, "2024-03-04", "since 1970"),
        (23_439 + WEEKDAYS, "2024-03-04", "since 1960"),
        (19_784 + WEEKDAYS, "1954-03-01", None),
        (19_784 + np.arange(70), "1954-03-01", "From Stata or R they are later"),
        (24_931 + WEEKDAYS, "2038-04-05", "since 1970"),  # the last is day 24,998
        (24_938 + WEEKDAYS, "1968-04-10", "From Stata or R they are later"),
        (45_355 + np.arange(70), "2024-03-04", None),
    ],
)
def test_the_origin_of_a_count_of_days(counts, first, said):
    stamps = from_numbers(counts.astype(float), "date")
    assert (shown(stamps), [said in note.words for note in stamps.notes]) == (first, [True] if said else [])


@pytest.mark.parametrize(
    ("values", "dated"),
    [
        (45_355 + np.arange(1, 6) / 86_400, True),
        (45_355 + np.arange(1, 5) / 86_400, False),
        (np.append(45_355 + np.arange(1, 7) / 86_400, [45_356] * 6), True),
        (np.append(45_355 + np.arange(1, 7) / 86_400, [45_356] * 7), False),
        (45_355.000_41 + 0.600_71 * np.arange(100), True),
        (45_355.000_41 + 0.610_71 * np.arange(100), False),
        (45_355.000_41 + 0.600_71 * np.arange(99), False),
        *((first + 0.100_71 * np.arange(100), 36_526 < first < 50_000) for first in (36_525, 36_527, 49_999, 50_001)),
    ],
)
def test_long_decimals_are_days_if_they_are_whole_seconds_or_too_dense_for_seconds(values, dated):
    assert (from_numbers(values, "time").kind == "dated") == dated


def test_months_need_a_change_of_year_and_four_of_them():
    def months(*years, of=(1, 4, 7, 10)):
        return are_months(array(*(100 * year + month for year in years for month in of)))

    assert [months(1800, 1801), months(2098, 2099)] == [True, True]
    assert not any([months(2024), months(2020, 2022), months(1799, 1800), months(2099, 2100)])
    assert not any([months(2020, 2021, of=(1, 2, 3)), months(2020, 2021, of=(1, 2, 3, 13))])


def test_a_date_followed_by_a_count_is_no_epoch_time():
    columns = ([2025031104003814, np.nan], [20250311040038], [2025131104003814], [1925031104003814], [np.nan])
    assert [are_dated_numbers(array(*values)) for values in columns] == [True, False, False, False, False]


@pytest.mark.parametrize(
    ("values", "name", "first"),
    [
        (93_000 + 2 * np.arange(20), "time", "09:30:00"),
        (93_000 + 2 * np.arange(19), "time", "01:50:00"),  # 93,000 seconds
        (93_000_250 + 2000 * np.arange(20), "time", "09:30:00.250"),
        (55_900 + 2 * np.arange(20), "time", "15:31:40"),  # as digits, the market would close before 6
        ([21_599, 7], "time", None),
        ([21_600, 7], "time", "06:00:00"),
        ([7, 97_200], "time", "00:00:07"),
        ([7, 97_201], "time", None),
        ([34_200e9, 7], "time", "09:30:00"),
        ([34_200, -7], "time", None),
        ([np.nan], "time", None),
        (34_200 + np.arange(9), "time", "09:30:00"),
        (34_200 + np.arange(9), "", None),
        ([34_200], "", None),
        ([34_200, 34_201, 34_201, 34_202], "", "09:30:00"),
        ([34_200, 34_201, 34_203], "", "09:30:00"),
        (np.arange(3599, 30_000), "time", None),
        (np.arange(3600, 30_000), "time", "01:00:00"),
        (np.arange(30_000), "seconds", "00:00:00"),
    ],
)
def test_a_count_since_midnight(values, name, first):
    assert shown(since_midnight(array(*values), name)) == first


@pytest.mark.parametrize(("early", "mended"), [(0, True), (5, False)])
def test_a_tiny_time_is_in_another_unit_unless_the_history_runs_through_1970(early, mended):
    values = np.concatenate([[EPOCH], np.full(early, 1e11), np.full(999, 1000 * EPOCH)]).astype(float)
    stamps = from_numbers(values, "")
    assert (shown(stamps)[:4], len(stamps.notes)) == (("2024", 1) if mended else ("1970", 0))
