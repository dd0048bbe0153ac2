"""The one decision on the price column, and the guesses that come with a reading."""

import io

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import correlated_returns, lines, read
from urncore.errors import Question

N = 400
DAYS = pd.bdate_range("2021-01-04", periods=N)


def walk(seed, start=100.0):
    return (start * np.exp(0.01 * correlated_returns(N, 0, seed).cumsum())).round(2)


def sheet(columns):
    return pd.DataFrame({"Date": DAYS, **columns}).to_csv(index=False)


def bars(settled=False):
    close, noise = walk(0), np.abs(correlated_returns(N, 0, 1))
    opening = np.append(100, close[:-1]) + 0.1 * correlated_returns(N, 0, 2).round(1)
    last = close + settled * correlated_returns(N, 0, 3).round(2)
    return close, opening, np.maximum(last, opening) + noise.round(2), np.minimum(last, opening) - noise[::-1].round(2)


@pytest.mark.parametrize("name", ["Price (ct/kWh)", "Price (% of par)", "Kurs in %", "Price per share", "Close [ct]"])
def test_a_unit_does_not_hide_a_prices_name(name):
    assert read(sheet({"Temperature": walk(1, 12), name: walk(0)})).prices.tolist() == walk(0).tolist()


@pytest.mark.parametrize("name", ["Price (change)", "Close (prev)", "Price (%)"])
def test_what_is_no_price_does_not_become_one(name):
    other = np.append(0, np.diff(walk(0))).round(2) if name != "Close (prev)" else np.roll(walk(0), 1)
    assert read(sheet({"XYZ": walk(0), name: other})).prices.tolist() == walk(0).tolist()


def test_a_penny_stocks_close_wins_by_day_and_yesterdays_close_loses_with_a_guess():
    assert read(sheet({"Close": (walk(0) / 300).round(2), "Price EUR": walk(0) / 333})).reading.price_column == "Close"
    snapshots = {"Date": pd.date_range("2024", periods=N, freq="30min"), "close": np.repeat(walk(1)[:10], 40)}
    reading = read(sheet(snapshots | {"last": walk(0)})).reading
    (guess,) = reading.guesses
    assert (reading.price_column, guess.code, guess.undo.option, guess.undo.value) == (
        "last",
        "price_column",
        "price_column",
        "close",
    )


def test_a_close_that_hovers_at_one_is_a_peg_and_a_nameless_one_is_a_guess():
    values = (1 + 0.004 * correlated_returns(N, 0)).round(5)
    assert read(sheet({"Close": values})).reading.values == "prices"
    (guess,) = urncore.analyze(io.StringIO(sheet({"ABC": values}))).to_dict()["input"]["guesses"]
    assert (guess["code"], guess["undo"]) == ("returns", {"values": "prices"})


def test_a_dated_table_with_one_column_of_numbers_is_read():
    stacked = pd.concat(
        pd.DataFrame({"Date": DAYS, "Country": name, "Index": walk(seed)})
        for seed, name in enumerate(["France", "Italy", "Spain"])
    )
    assert (
        read(stacked.sort_values("Date", kind="stable").to_csv(index=False), symbol="Italy").prices.tolist()
        == walk(1).tolist()
    )
    noisy = urncore.analyze(io.StringIO(sheet({"Baseload": np.exp(4 + 0.8 * correlated_returns(N, 0)).round(2)})))
    assert (len(noisy.series.prices), [caution.code for caution in noisy.cautions("alarm")]) == (N, ["unlike_prices"])


def test_a_column_of_sizes_that_is_chosen_gets_a_caution():
    text = sheet({"price": walk(0), "size": np.random.default_rng(0).geometric(0.02, N)})
    found = [urncore.analyze(io.StringIO(text), price_column=name).cautions("alarm") for name in ("price", "size")]
    assert [[caution.code for caution in cautions] for cautions in found] == [[], ["unlike_prices"]]


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (1, 2, 3, 0), (3, 2, 1, 0)])
@pytest.mark.parametrize("settled", [False, True])
def test_bars_in_any_language_are_one_instrument(order, settled):
    sides = bars(settled)
    series = read(sheet({name: sides[side] for name, side in zip(["Uno", "Due", "Tre", "Sei"], order, strict=True)}))
    assert (series.prices.tolist(), series.reading.symbols) == (sides[0].tolist(), ())


def test_four_instruments_that_keep_their_order_are_no_bar():
    with pytest.raises(Question, match="4 instruments"):
        read(sheet({name: walk(seed, 100 * 2**seed) for seed, name in enumerate(["Uno", "Due", "Tre", "Sei"])}))


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("Date,Close", "{d:%Y-%m-%d},{p}"),
        ("Date,Open,High,Low,Close,Adj Close,Volume", "{d:%Y-%m-%d},{o},{h},{l},{p},{p},{v}"),
        ("Datum;Schlusskurs", "{d:%d.%m.%Y};{p}"),
        ("time,symbol,price,size", "17000000{i:02},AAA,{p},{v}"),
        ("time,bid,ask", "17000000{i:02},{l},{h}"),
        ("Date,XYZ", "{d:%m/%d/%Y},{p}"),
        ("", "{p}"),
    ],
)
def test_an_ordinary_file_needs_no_guess(header, template):
    assert read(lines(template, header)).reading.guesses == ()


@pytest.mark.parametrize(
    "text",
    [
        "Date,Close\n01/02/2024,1\n01/03/2024,2\n01/04/2024,4\n",
        "Date,Close\n2024-01-02,1\n2024-01-05,2\n2024-01-03,4\n2024-01-08,5\n",
        "Date,Close\n" + "".join(f"2024-01-{day:02},{day}.5\n,{day}.25\n" for day in range(1, 9)),
    ],
)
def test_the_undo_takes_its_guess_away(text):
    (guess,) = read(text).reading.guesses
    assert read(text, **{guess.undo.option: guess.undo.value}).reading.guesses == ()
