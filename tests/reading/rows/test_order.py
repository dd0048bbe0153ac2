"""Each rule for a time that steps back, at its edges."""

import numpy as np
import pytest

from tests.reading.tables import array, guesses, marked, table_of, walk
from tests.series import moment, read
from urncore.reading.rows import order, repeats
from urncore.reading.rows.wild_times import find_wild_times

SECOND = 1e6


def instants(*times):
    return np.array(times, "M8[us]").astype(float)


def series_of(seconds, prices=None, **more):
    prices = np.arange(len(seconds)) + 0.5 if prices is None else prices
    return read(table_of({"time": moment(seconds), "price": prices, **more}))


@pytest.mark.parametrize(
    ("steps", "excused"),
    [
        (["2024-10-27T02:59", "2024-10-27T02:00"], True),
        (["2024-10-27T03:01", "2024-10-27T02:00"], False),
        (["2024-10-27T02:30", "2024-10-27T02:00"], True),
        (["2024-10-27T02:28", "2024-10-27T02:00"], False),
        (["2024-10-27T04:58", "2024-10-27T03:59"], True),
        (["2024-10-27T04:59", "2024-10-27T04:00"], False),
        (["2024-12-01T02:59", "2024-12-01T02:00"], False),
        (["2024-03-31T02:59", "2024-03-31T02:00"], True),
        (["2024-10-20T02:59", "2024-10-20T02:00", "2024-10-27T02:59", "2024-10-27T02:00"], False),
        (["2023-10-29T02:59", "2023-10-29T02:00", "2024-10-27T02:59", "2024-10-27T02:00"], True),
    ],
)
def test_summer_time_ends_early_on_a_sunday_once_a_year(steps, excused):
    assert order._clocks_went_back(instants(*steps), np.arange(0, len(steps), 2)) == excused


@pytest.mark.parametrize(
    ("night", "morning", "n_rows", "moved"),
    [
        (["17:00", "17:01"], "12:59", 8, True),
        (["16:59", "17:01"], "09:00", 8, False),
        (["21:00", "21:01"], "13:00", 8, False),
        (["21:00"], "09:00", 9, False),
        (["21:00", "21:01"], "09:00", 7, False),
    ],
)
def test_a_night_session_is_an_evening_before_its_dates_morning(night, morning, n_rows, moved):
    times = instants(*(f"2024-03-05T{clock}" for clock in [*night, *[morning] * n_rows]))
    before = times.copy()
    assert order._redate_evenings(times) == moved
    assert ((before - times) / 86_400e6).tolist() == [moved] * len(night) + [0] * n_rows


def test_nights_must_be_half_of_the_steps_back_and_the_last_may_have_no_morning():
    def moved(other_steps, last):
        day = ["05T21:00", "05T21:01", *["05T09:01", "05T09:00"] * other_steps, *["05T10:00"] * 40, last]
        before = instants(*(f"2024-03-{time}" for time in day))
        order._redate_evenings(times := before.copy())
        return np.flatnonzero(times != before).tolist()

    assert [moved(1, "06T21:00"), moved(1, "06T16:00"), moved(2, "06T21:00")] == [[0, 1, 44], [0, 1], []]


@pytest.mark.parametrize(("n_rows", "restarts"), [(11, True), (10, False)])
def test_a_clock_without_dates_restarts_seldom(n_rows, restarts):
    series = read(
        table_of({"time": ["15:00", "15:01", *(f"09:{m:02}" for m in range(n_rows - 2))], "price": walk(n_rows)})
    )
    assert (guesses(series), series.times[2] > series.times[1]) == (["clock_restarts" if restarts else "sorted"], True)


@pytest.mark.parametrize(("length", "turned"), [(5, True), (4, False)])
def test_five_steps_back_in_a_row_are_a_page_that_runs_backwards(length, turned):
    times = array(0, 20, 20, *range(19, 19 - length, -1), 30)
    rows = list(range(len(times)))
    assert order._with_pages_turned_forwards(times).tolist() == ([0, *rows[-2:0:-1], rows[-1]] if turned else rows)


@pytest.mark.parametrize(("swaps", "unknown"), [(6, False), (7, True)])
def test_in_a_shuffled_file_the_order_within_a_second_is_unknown(swaps, unknown):
    seconds = np.arange(21)
    seconds[: 2 * swaps] += np.resize([1, -1], 2 * swaps)
    assert ("ties_unknown" in guesses(series_of(np.append(seconds, 20)))) == unknown
    assert "ties_unknown" not in guesses(series_of(seconds))


@pytest.mark.parametrize(
    ("seconds", "ids", "lines", "notes"),
    [
        ([0, 1, 1, 2], [1, 3, 2, 4], [1, 3, 2, 4], ["sorted_by_id"]),
        ([2, 1, 1, 0], [4, 2, 3, 1], [4, 2, 3, 1], ["sorted_by_id"]),
        ([0, 2, 1, 1, 3], [1, 4, 2, 3, 5], [1, 3, 4, 2, 5], ["sorted"]),
        ([0, 1, 1, 2], [5, 3, 2, 4], [1, 2, 3, 4], []),
        ([0, 0, 0], [1, 3, 2], [1, 2, 3], []),
        ([0, 1, 1, 1, 1, 2], [1, 3, 2, "", 4, 5], [1, 2, 3, 4, 5, 6], []),
    ],
)
def test_ids_that_rise_with_time_order_the_rows_of_one_time(seconds, ids, lines, notes):
    series = series_of(seconds, seq=ids)
    assert (series.lines.tolist(), guesses(series)) == (lines, notes)


@pytest.mark.parametrize(("steps", "crossing", "grouped"), [(15, 0, True), (14, 0, False), (15, 0.4, False)])
def test_steps_back_that_never_cross_a_second_show_grouping(steps, crossing, grouped):
    starts = 60 * np.arange(steps) - crossing
    times = SECOND * np.column_stack([starts + 0.75, starts + 0.25]).ravel()
    assert order._grouped_within_periods(times, np.arange(0, 2 * steps, 2)) == grouped


def clock_is_wrong(prices, step_back, numbered=False):
    """For a clock that puts each second row before its neighbour, by so many seconds."""
    rows = np.arange(len(prices))
    times = SECOND * step_back * (rows + np.resize([1, -1], len(rows)))
    return order._clock_is_wrong(times, rows[::2], prices.astype(float), np.argsort(times), numbered)


def test_the_files_order_beats_the_clock_where_it_is_smoother_and_not_merely_grouped():
    by_side, flat = np.resize([0, 1, 1, 2, 2, 1, 1, 0], 400), np.zeros(400)
    assert [clock_is_wrong(by_side, seconds) for seconds in (60, 61)] == [True, False]
    assert (clock_is_wrong(walk(400), 61), clock_is_wrong(np.arange(400), 1)) == (True, False)
    assert [clock_is_wrong(flat, seconds, numbered=True) for seconds in (0.9, 1)] == [True, False]


@pytest.mark.parametrize(("reach", "wrong"), [(99, True), (101, False)])
def test_a_wrong_clock_steps_back_by_at_most_a_quarter_of_the_span(reach, wrong):
    times = np.arange(400.0)
    times[1:-1] += np.resize([1, -1], 398)
    times[200] = times[199] - reach
    back = np.flatnonzero(np.diff(times) < 0)
    assert order._clock_is_wrong(times, back, walk(400), np.argsort(times), False) == wrong


def wild_among(times):
    return np.flatnonzero(find_wild_times(times, np.zeros(len(times)), np.argsort(times, kind="stable"))).tolist()


def shifted(n_rows, rows, by):
    return np.arange(float(n_rows)) + by * np.isin(np.arange(n_rows), rows)


@pytest.mark.parametrize(
    ("n_rows", "rows", "by", "wild"),
    [
        (20, [10], -1011, True),
        (19, [10], -1011, False),
        (20, [10], -1009, False),
        (20, [10], 1011, True),
        (300, [100], 50.5, True),
        (300, [100], 49.5, False),
        (300, [100], -52.5, True),
        (300, [100], -50.5, False),
        (300, range(100, 150), 1e6, True),
        (300, range(100, 151), 1e6, False),
        (30, range(5, 14), -1e6, True),
        (30, range(5, 16), -1e6, False),
        (30, range(5, 14), 1e6, True),
    ],
)
def test_wild_times_lie_across_a_vast_gap_or_alone_and_far(n_rows, rows, by, wild):
    assert wild_among(shifted(n_rows, rows, by)) == list(rows) * wild


def test_no_time_is_wild_in_a_file_that_is_out_of_order_anyway():
    times = shifted(300, [100], 1e6)
    assert [wild_among(times + 1.5 * marked(swaps, 300)) for swaps in (12, 18)] == [[100], []]


def test_a_wild_row_takes_the_time_of_the_row_before():
    series = series_of(np.where(np.isin(np.arange(40), [0, 20]), 10**8, np.arange(40)), walk(40))
    assert (series.times[[0, 20]] == moment([1, 19])).all()


def repeated(times, prices):
    return np.flatnonzero(repeats._repeated_rows(array(*times), [array(*prices)])).tolist()


@pytest.mark.parametrize(("overlap", "dropped"), [(11, True), (10, False)])
def test_the_last_bar_of_a_long_overlap_may_have_been_unfinished(overlap, dropped):
    times = [*range(20), *range(20 - overlap, 30)]
    assert repeated(times, [*times[:19], 99, *times[20:]]) == list(range(20, 20 + overlap)) * dropped


def test_repeats_are_sought_against_the_page_that_reaches_furthest_and_within_bounds(monkeypatch):
    times = [*range(9), 2, 3, 4, *range(3, 12), 9, 10]
    assert repeated(times, times) == [*range(9, 18), 21, 22]
    assert repeated([0, 1, 1, 2, 1, 1], [5] * 6) == []
    offsets = [repeated([0] * n + [1, 0, 1], [*range(n), 7, n - 1, 7]) for n in (1000, 1001)]
    assert offsets == [[1001, 1002], []]
    assert [len(repeated([0, 1] * n, [0, 1] * n)) for n in (10_001, 10_002)] == [20_000, 0]


@pytest.mark.parametrize(("given", "n_rows"), [("auto", 4), ("oldest_first", 6)])
def test_an_order_that_is_given_keeps_repeats(given, n_rows):
    seconds = [0, 1, 2, 1, 2, 3]
    assert len(read(table_of({"time": moment(seconds), "price": np.add(seconds, 0.5)}), order=given).prices) == n_rows
