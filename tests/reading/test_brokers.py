"""Brokers' and vendors' habits: fractions, marks after a price, names of their own, and columns that are no prices."""

import json

import numpy as np
import pandas as pd
import pytest

import urncore

N = 300
RNG = np.random.default_rng(0)
DAYS = pd.bdate_range("2020-01-06", periods=N).strftime("%Y-%m-%d")
EIGHTHS = 10_000 + 2 * RNG.integers(-12, 13, N).cumsum()
CLOSE = EIGHTHS / 8
OPEN = np.append(CLOSE[0], CLOSE[:-1]) + RNG.integers(-1, 2, N) / 4
HIGH, LOW = np.maximum(OPEN, CLOSE) + RNG.integers(1, 6, N) / 4, np.minimum(OPEN, CLOSE) - RNG.integers(1, 6, N) / 4
VOLUME, INTEREST = RNG.integers(1000, 90_000, N), 40_000 + RNG.integers(-300, 301, N).cumsum()


def table(encoding="utf-8", **columns):
    return pd.DataFrame({"Date": DAYS} | columns).to_csv(index=False).encode(encoding)


def read(data, **options):
    return urncore.analyze(data, **options).series


WRITINGS = {
    "dash": lambda whole, eighths, row: f"{whole}-{eighths}",
    "dash, settled": lambda whole, eighths, row: f"{whole}-{eighths}s",
    "glyph": lambda whole, eighths, row: f"{whole}{['', '¼', '½', '¾'][eighths // 2]}",
    "ratio": lambda whole, eighths, row: f"{whole} {eighths}/8".removesuffix(" 0/8"),
    "settled": lambda whole, eighths, row: f"{whole + eighths / 8:.2f}s",
    "bid or ask": lambda whole, eighths, row: f"{whole + eighths / 8:.2f}{['', 'A', 'B', '', '*'][row % 5]}",
}


@pytest.mark.parametrize("name", ["Last", "Settle"])
@pytest.mark.parametrize("writing", WRITINGS)
def test_fractions_and_marks_are_read_and_the_volume_is_left(writing, name):
    cells = [WRITINGS[writing](*divmod(eighths, 8), row) for row, eighths in enumerate(EIGHTHS)]
    series = read(table(**{name: cells}, Volume=VOLUME))
    assert (series.reading.price_column, series.prices.tolist()) == (name, CLOSE.tolist())


@pytest.mark.parametrize(
    "cells", [[f"{size / 1e4:.2f}B" for size in INTEREST], ["5s"] * N, [f"{n % 9}A" for n in VOLUME]]
)
def test_billions_seconds_and_codes_are_no_second_instrument(cells):
    assert read(table(XYZ=CLOSE, Other=cells)).prices.tolist() == CLOSE.tolist()


def test_pounds_in_a_windows_file_are_read_whichever_code_page_it_is_taken_for():
    assert read(table("cp1252", Price=[f"£{price}" for price in CLOSE])).prices.tolist() == CLOSE.tolist()


@pytest.mark.parametrize("name", ["Close", "Last", "Settle", "Mid", "NAV"])
@pytest.mark.parametrize("others", [{"Volume": VOLUME}, {"Volume": VOLUME, "Adj Close": CLOSE}], ids=len)
def test_a_price_that_cannot_be_read_is_named_with_a_cell_and_no_volume_is_offered(name, others):
    data = table(**{name: [f"{price} per lot" for price in CLOSE]}, **others)
    if name == "NAV" and len(others) > 1:
        assert read(data).reading.price_column == "Adj Close"
        return
    with pytest.raises(urncore.InputError, match=f"“{name}” has cells such as “{CLOSE[0]} per lot”") as raised:
        read(data)
    assert "Volume" not in str(raised.value)


def test_closes_that_are_all_null_are_said_to_be_empty():
    with pytest.raises(urncore.InputError, match=r"“Close” is empty\. Export the file again, with its prices\.$"):
        read(table(Close=["null"] * N, Volume=VOLUME))


def test_a_last_name_is_no_unread_price():
    assert read(table(**{"Last name": ["Smith"] * N}, XYZ=CLOSE)).reading.price_column == "XYZ"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Minute", np.arange(N) % 60),
        ("m", np.arange(N) // 2 % 60),
        ("sz", VOLUME % 50 + 1),
        ("lots", RNG.lognormal(0, 1, N).round(3)),
        ("Volume USD", 1e6 * np.exp(pd.Series(RNG.standard_normal(N)).ewm(alpha=0.3).mean().to_numpy())),
        ("side", RNG.integers(2, size=N)),
        ("Open Int", INTEREST),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_a_picked_column_that_is_plainly_no_price_gets_no_verdict_and_no_gain(name, values):
    result = urncore.forecast(table(Close=CLOSE, **{name: values}), price_column=name).to_dict()
    assert (result["verdict"], result["direction"]) == ("untestable", None)


@pytest.mark.parametrize(
    "values", [OPEN, EIGHTHS, 7.45 + RNG.standard_normal(N).round(1) / 1000], ids=["open", "whole", "peg"]
)
def test_a_picked_column_that_may_be_a_price_is_tested(values):
    assert urncore.analyze(table(Close=CLOSE, x=values), price_column="x").verdict != "untestable"


@pytest.mark.parametrize(
    ("names", "price"),
    [
        (("Open", "High", "Low", "Latest", "Open Int"), "Latest"),
        (("Open", "High", "Low", "Final", "Outstanding"), "Final"),
        (("Anfang", "High", "Low", "Ende", "Offen"), "Ende"),
    ],
)
def test_a_bars_own_columns_are_one_instrument_whatever_they_are_called(names, price):
    series = read(table(**dict(zip(names, (OPEN, HIGH, LOW, CLOSE, INTEREST), strict=True))))
    assert (series.reading.price_column, series.prices.tolist(), series.reading.symbols) == (price, CLOSE.tolist(), ())


def test_a_bars_open_and_average_are_no_other_series_but_a_benchmark_is():
    benchmark = 50 + RNG.standard_normal(N).cumsum().round(2) / 4
    data = table(Beginn=OPEN, High=HIGH, Low=LOW, Close=CLOSE, Typical=(HIGH + LOW + CLOSE) / 3, XYZ=benchmark)
    assert read(data).reading.notes == ("The file also has other series: “XYZ”.",)


def test_one_series_given_twice_is_one_and_two_venues_are_two():
    exact = CLOSE * 1.0001234
    twice = [{"day": day, "v": {"shown": f"{raw:,.1f}", "raw": raw}} for day, raw in zip(DAYS, exact, strict=True)]
    assert read(json.dumps(twice).encode()).prices == pytest.approx(exact, abs=0.051)
    with pytest.raises(urncore.InputError, match="2 instruments"):
        read(table(Here=CLOSE, There=CLOSE + RNG.integers(-1, 2, N) / 100))


def test_a_japanese_funds_history_is_read_on_its_nav():
    columns = {"基準価額(円)": EIGHTHS, "基準価額（分配金再投資）(円)": EIGHTHS, "純資産総額（億円）": INTEREST / 100}
    series = read(table("cp932", **columns))
    assert (series.reading.price_column, series.reading.symbols) == ("基準価額(円)", ())


def test_sparse_trades_are_said_to_be_sparse():
    last = np.where(RNG.random(N) < 0.3, CLOSE, np.nan)
    (note,) = read(table(bid=CLOSE - 0.25, ask=CLOSE + 0.25, last=last)).reading.notes
    assert note == "The values in “last” are missing or zero on most rows, so “mid of bid and ask” was read."


def test_a_close_that_has_lost_its_points_gives_way_to_a_sound_one_and_alone_is_named_for_what_it_is():
    wild = 900 * np.exp(0.06 * RNG.standard_normal(N).cumsum())
    lost = [f"{price:.{places}f}".replace(".", "") for price, places in zip(wild, RNG.integers(8, 11, N), strict=True)]
    series = read(table(close=lost, close_price=wild.round(2)))
    assert (series.reading.price_column, "have lost their decimal points" in series.reading.notes[0]) == (
        "close_price",
        True,
    )
    assert "decimal point" in urncore.analyze(table(close=lost)).to_dict()["warnings"][0]["message"]


def test_unquoted_commas_in_dates_are_mended_in_any_language_of_months():
    days = pd.date_range("2024-10-01", "2024-10-31")
    series = read(
        ("Date,Close\n" + "".join(f"{day.day} Okt, 2024,{p}\n" for day, p in zip(days, CLOSE, strict=False))).encode()
    )
    assert series.times.astype("M8[D]").tolist() == days.date.tolist()
