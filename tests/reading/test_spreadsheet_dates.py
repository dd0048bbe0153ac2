"""Dates as spreadsheets and statistics programs leave them."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from tests.series import after, csv_of, directions, jumps, prices_of, read, skipped
from urncore.errors import InputError

DAYS = pd.bdate_range("2018-03-05", periods=300)
HOURS = pd.date_range("2024-01-05 00:30:15", periods=300, freq="h")
PRICES = prices_of(jumps(299)).tolist()


def dates_in(cells, header="Date,Close"):
    series = read(csv_of(header, zip(cells, PRICES, strict=True)))
    assert series.prices.tolist() == PRICES
    return None if series.dates is None else series.dates.tolist()


def counted_from(origin, days=DAYS):
    return (days - pd.Timestamp(origin)).days.tolist()


@pytest.mark.parametrize(
    ("template", "am", "pm"),
    [
        ("%Y-%m-%d %I:%M:%S {}", "a.m.", "p.m."),
        ("%d/%m/%Y %I:%M:%S {}", "a.\u00a0m.", "p.\u00a0m."),
        ("%d.%m.%Y %I:%M:%S {}", "π.μ.", "μ.μ."),
        ("%Y. %m. %d {} %I:%M:%S", "오전", "오후"),
        ("%Y/%m/%d {}%I:%M:%S", "上午", "下午"),
        ("%Y年%m月%d日{}%I時%M分%S秒", "午前", "午後"),
        ("%Y年%m月%d日%H:%M:%S", "", ""),
    ],
)
def test_local_words_for_the_halves_of_the_day(template, am, pm):
    assert dates_in([time.strftime(template).format(pm if time.hour >= 12 else am) for time in HOURS]) == list(HOURS)


@pytest.mark.parametrize("serials", [slice(200, None), slice(0, 250), slice(None, None, 3), slice(1, None)], ids=str)
def test_a_column_that_is_partly_serial_numbers(serials):
    cells = DAYS.strftime("%Y-%m-%d").tolist()
    cells[serials] = counted_from("1899-12-30")[serials]
    assert dates_in(cells) == list(DAYS)


def test_a_number_far_from_every_date_is_no_serial():
    series = read(csv_of("Date,Close", zip([*DAYS[:-1].strftime("%F"), 12345], PRICES, strict=True)))
    assert skipped(series) == {"the time cannot be read": [301]}


@pytest.mark.parametrize(("typed", "converted"), [("%m/%d/%y", "20%m/%d/%y"), ("%d/%m/%Y", "%Y-%d-%m")])
def test_dates_that_a_spreadsheet_turned_into_others_are_turned_back(typed, converted):
    assert dates_in([day.strftime(converted if day.day <= 12 else typed) for day in DAYS]) == list(DAYS)


def test_two_spellings_that_are_both_right_stay_as_they_are():
    assert dates_in([day.strftime("%F" if day.day <= 12 else "%m/%d/%Y") for day in DAYS]) == list(DAYS)


@pytest.mark.parametrize(
    ("start", "step"), [("1930", "MS"), ("1880", "6MS"), ("1923", "MS"), ("1990", "MS"), ("2010", "MS")]
)
def test_years_of_two_digits_fall_in_their_century(start, step):
    months = pd.date_range(start, periods=300, freq=step)
    assert dates_in(months.strftime("%b-%y")) == list(months)
    assert read(csv_of("Date,Close", zip(months.strftime("%b-%y")[::-1], PRICES, strict=True))).dates.tolist() == list(
        months
    )


@pytest.mark.parametrize("header", ["", "when,Close"])
@pytest.mark.parametrize("template", ["%d%m%Y", "%m%d%Y"])
@pytest.mark.parametrize("kind", [str, int])
def test_bare_digits_with_the_year_last(header, template, kind):
    assert dates_in(map(kind, DAYS.strftime(template)), header) == list(DAYS)


@pytest.mark.parametrize(
    ("origin", "days"), [("1960", DAYS), ("1970", DAYS), ("1899-12-30", DAYS - pd.Timedelta(weeks=3000))]
)
def test_a_count_of_days_starts_where_no_price_falls_on_a_weekend(origin, days):
    assert dates_in(counted_from(origin, days)) == list(days)


@pytest.mark.parametrize(("name", "first"), [("Contract", 2025031104000107), ("trade_id", 1206419187), ("", 10112001)])
def test_trade_numbers_are_no_times(name, first):
    assert dates_in(first + np.cumsum(np.abs(jumps(300))), f"{name},Price") is None


def test_an_id_on_whole_minutes_is_still_the_time_of_a_bar():
    assert dates_in(1629769200 + 60 * np.arange(300), "id,close")[0] == pd.Timestamp(1629769200, unit="s")


def test_trades_grouped_by_side_within_each_minute_are_sorted():
    rng = np.random.default_rng(0)
    sides = rng.integers(2, size=4000)
    table = pd.DataFrame({"time": after(rng.exponential(0.5, 4000)), "side": sides})
    table["price"] = 100 + 0.01 * (2 * sides + np.cumsum(directions(4000) * (rng.random(4000) < 0.1)))
    grouped = table.assign(minute=table.time.dt.floor("min")).sort_values(["minute", "side", "time"])
    assert read(grouped[["time", "price"]]).prices.tolist() == table.price.tolist()


@pytest.mark.parametrize("ties_forward", [True, False])
def test_a_newest_first_file_may_be_either_way_within_each_second(ties_forward):
    table = pd.DataFrame({"time": after(np.arange(3000) % 6 == 0), "price": prices_of(directions(2999))})
    newest_first = table.sort_values("time", ascending=False, kind="stable") if ties_forward else table[::-1]
    assert read(newest_first).prices.tolist() == table.price.tolist()


def test_an_ellipsis_is_a_missing_price():
    series = read(csv_of("Date,Close", zip(DAYS, ["…", "...", *PRICES[2:]], strict=True)))
    assert skipped(series) == {"the price is missing": [2, 3]}


@pytest.mark.parametrize(
    ("member", "kept", "named"),
    [("word/document.xml", None, "a Word document"), ("xl/workbook.xml", 90, "workbook is damaged")],
)
def test_office_files_are_named_for_what_they_are(member, kept, named):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr(member, "<document/>")
    with pytest.raises(InputError, match=named):
        read(packed.getvalue()[:kept])
