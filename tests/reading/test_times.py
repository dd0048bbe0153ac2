from datetime import datetime, timedelta

import pytest

from tests.series import DAYS, PRICES, lines, read
from urncore.errors import InputError

MOMENTS = [day + timedelta(hours=13, minutes=5, seconds=9) for day in DAYS]


def table(header, spell, moments=MOMENTS, newest_first=True):
    rows = [f"{spell(moment)};{price}" for moment, price in zip(moments, PRICES, strict=False)]
    return "\n".join([f"{header};price", *(rows[::-1] if newest_first else rows)])


def seconds(moment):
    return int((moment - datetime(1970, 1, 1)).total_seconds())


@pytest.mark.parametrize(
    ("header", "spelling"),
    [
        ("time", "%Y-%m-%dT%H:%M:%S"),
        ("time", "%Y-%m-%dT%H:%M:%S.000000000Z"),
        ("time", "%Y-%m-%d %H:%M:%S-05:00"),
        ("time", "%d/%m/%Y %H:%M:%S"),
        ("time", "%m/%d/%y %I:%M:%S %p"),
        ("time", "%d.%m.%Y %H:%M:%S.000 GMT+0300"),
        ("time", "%a, %d %b %Y %H:%M:%S GMT"),
        ("time", "%a %b %d %H:%M:%S %Y"),
        ("time", "%Y年%m月%d日 %H:%M:%S"),
        ("time", "%Y.%m.%dD%H:%M:%S.000"),
        ("time", "%Y%m%d %H%M%S"),
        ("time", "%Y%m%d %H%M%S000"),
        ("time", "%Y%m%d-%H:%M:%S"),
        ("time", "%Y%m%d%H%M%S"),
        ("date;time", "%d-%b-%Y;%H:%M:%S"),
        ("time;date", "%H:%M:%S;%Y-%m-%d"),
        ("<DATE>;<TIME>", "%Y%m%d;%H%M%S"),
        ("<DATE>;<TIME>", "%y%m%d;%H%M%S"),
        ("date;hour;minute;second", "%Y%m%d;%H;%M;%S"),
        ("expiry;stamp", "2024-06-21;%Y-%m-%d %H:%M:%S"),
    ],
)
def test_spellings_of_time(header, spelling):
    series = read(table(header, lambda moment: moment.strftime(spelling)))
    assert (series.times.tolist(), series.prices.tolist(), series.reading.order) == (MOMENTS, PRICES, "newest_first")


@pytest.mark.parametrize("header", ["timestamp", "x"])
@pytest.mark.parametrize("zeros", [0, 3, 6, 9])
def test_epoch_times_in_any_unit(header, zeros):
    assert read(table(header, lambda moment: seconds(moment) * 10**zeros)).times.tolist() == MOMENTS


def test_spreadsheet_serial_dates():
    assert read(table("Date", lambda day: (day - datetime(1899, 12, 30)).days, DAYS)).times.tolist() == DAYS


def test_a_date_in_three_columns():
    assert read(table("Year;Month;Day", lambda day: f"{day:%Y;%m;%d}", DAYS)).times.tolist() == DAYS


@pytest.mark.parametrize(("spelling", "said"), [("%d/%m/%Y", "day first"), ("%m/%d/%Y", "month first")])
def test_an_ambiguous_date_is_read_in_its_even_steps_and_said(spelling, said):
    days = [datetime(2024, 3, day) for day in range(1, 13)]
    series = read(table("Date", lambda day: day.strftime(spelling), days))
    assert series.times.tolist() == days
    assert said in series.reading.notes[0]


def test_the_date_order_can_be_overruled_unless_it_is_impossible():
    assert read("d,price\n01/02/2024,1\n01/03/2024,2\n", date_order="dmy").times[1] == datetime(2024, 3, 1)
    with pytest.raises(InputError, match="25/01/2024"):
        read(lines("{d:%d/%m/%Y},{p}"), date_order="mdy")


def test_dates_written_both_ways_are_refused():
    with pytest.raises(InputError, match="day first and some the month"):
        read("Date,Price\n25/01/2024,1\n26/01/2024,2\n01/27/2024,3\n")


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        ("time,price 09:00:02,4 09:00:01,3 09:00:01,2 09:00:00,1", "newest_first"),
        ("time,trade_id,price 09:00:02,9,4 09:00:01,7,2 09:00:01,8,3 09:00:00,6,1", "newest_first"),
        ("time,trade_id,price 09:00:00,6,1 09:00:01,8,3 09:00:01,7,2 09:00:02,9,4", "oldest_first"),
        ("time,order_id,price 09:00:02,1,4 09:00:01,7,3 09:00:01,8,2 09:00:00,6,1", "newest_first"),
        ("date,price 2024-01-03,3 2024-01-04,4 2024-01-01,1 2024-01-02,2", "unsorted"),
        ("time,price 2024-11-03T01:58,1 2024-11-03T01:59,2 2024-11-03T01:00,3 2024-11-03T01:01,4", "oldest_first"),
        ("t,price 2024-11-03T01:30-05:00,4 2024-11-03T01:10-05:00,3 "
         "2024-11-03T01:50-04:00,2 2024-11-03T01:20-04:00,1", "newest_first"),
    ],
)  # fmt: skip
def test_rows_end_up_in_their_true_order(rows, order):
    series = read(rows.replace(" ", "\n"))
    assert (series.prices.tolist(), series.reading.order) == ([1, 2, 3, 4], order)


def test_times_without_dates_run_on_past_midnight():
    moments = [datetime(2024, 1, 1, 23, 54) + timedelta(minutes=minute) for minute in range(12)]
    assert read(table("time", lambda moment: f"{moment:%H:%M}", moments, newest_first=False)).prices.tolist() == PRICES


def test_the_order_can_be_overruled():
    assert read(lines("{p}"), order="newest_first").prices.tolist() == PRICES[::-1]
    assert read(table("time", datetime.isoformat), time_column="none").prices.tolist() == PRICES[::-1]


def test_unreadable_times_are_owned_up_to():
    assert "could not be read" in read(lines("day {i},{p}", "Date,Price")).reading.notes[0]


@pytest.mark.parametrize(
    ("day", "spell", "excused"),
    [("2024-11-03", str, True), ("2024-11-04", str, False), ("2024-11-03", seconds, False)],
    ids=["an autumn Sunday", "a Monday", "epoch times"],
)
def test_only_the_end_of_summer_time_excuses_a_step_back(day, spell, excused):
    moments = [datetime.fromisoformat(f"{day}T01:{minute}") for minute in ("57", "58", "59", "00", "01", "02")]
    series = read(table("time", spell, moments, newest_first=False))
    assert series.prices.tolist() == (PRICES[:6] if excused else PRICES[3:6] + PRICES[:3])


@pytest.mark.parametrize(("hour", "night"), [(21, True), (14, False)])
def test_a_night_session_is_dated_by_its_trading_day(hour, night):
    moments = [datetime(2024, 3, 5, hour, 0, s) for s in range(4)] + [datetime(2024, 3, 5, 9, 0, s) for s in range(8)]
    series = read(table("time", str, moments, newest_first=False))
    assert series.prices.tolist() == (PRICES if night else PRICES[4:] + PRICES[:4])


def test_an_epoch_unit_may_change_within_a_file():
    series = read(table("time", lambda moment: seconds(moment) * (10**3 if moment < DAYS[5] else 10**6)))
    assert series.times.tolist() == MOMENTS


def test_columns_named_year_mon_day():
    assert read(table("year;mon;day", lambda day: f"{day:%Y;%m;%d}", DAYS)).times.tolist() == DAYS


@pytest.mark.parametrize(("first", "step", "seconds_apart"), [(34_200, 7, 7), (34_200_000, 7000, 7), (1, 1, None)])
def test_seconds_or_milliseconds_since_midnight_but_not_a_row_number(first, step, seconds_apart):
    times = read(table("time", lambda row: first + step * row, range(12), newest_first=False)).times
    assert (None if times is None else (times[1] - times[0]).item().seconds) == seconds_apart


def test_offsets_in_json_lines_are_kept_as_written():
    text = lines('{{"time": "{d:%Y-%m-%d}T13:05:09+09:00", "price": {p}}}')
    assert read(text).times.tolist() == MOMENTS


@pytest.mark.parametrize(
    ("step", "digits", "dated"),
    [(40_007 / 86_400, 10, True), (7 / 86_400, 5, True), (0.731_947, 6, False), (0.25, 2, False)],
)
def test_a_column_named_time_may_hold_serial_dates_or_seconds(step, digits, dated):
    rows = (f"{45_355.375 + step * row:.{digits}f},{PRICES[row % 12]}" for row in range(300))
    assert read("\n".join(["time,price", *rows])).reading.dated == dated
