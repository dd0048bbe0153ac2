"""Splits that only the prices show."""

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import compounded, correlated_returns, read
from tests.spoiling import N, history, set_aside, table
from urncore.words.set_aside import set_aside_line

SPLIT = {"stock_split": (0, 1)}
HALVED = history() / np.where(np.arange(N) < 900, 1, 2)


@pytest.mark.parametrize("ratio", [1.5, 4, 0.1])
def test_only_the_ratio_is_taken_out_of_the_move(ratio):
    series = read(history() / np.where(np.arange(N) < 900, 1, ratio))
    assert series.adjusted == pytest.approx(history() / ratio)
    assert set_aside_line(series) == "Allowing for 1 apparent split"


@pytest.mark.parametrize(
    "shock", [[-23, 5, 9], [-12, -40.5, 14], [70], [-55]], ids=["1987", "a crash", "a bid", "no ratio"]
)
def test_a_crash_is_no_split(shock):
    assert set_aside(compounded(np.insert(correlated_returns(2000, 0), 1000, shock))) == {}


def test_a_rate_that_is_halved_to_below_one_is_no_split():
    assert [set_aside(HALVED / HALVED[900] * level) for level in (1.1, 0.9)] == [SPLIT, {}]


@pytest.mark.parametrize(
    ("beside", "is_split"),
    [
        ({"Stock Splits": 2.0 * (np.arange(N) == 900)}, True),
        ({"Stock Splits": 0.0}, False),
        ({"Adj Close": history()}, True),
        ({"Adj Close": HALVED}, False),
        ({"Volume": np.where(np.arange(N) == 900, 3000, 1000)}, True),
        ({"Volume": np.where(np.arange(N) == 900, 40_000, 1000)}, False),
        (
            {"Volume": np.where(np.arange(N) == 900, 40_000, 1000), "Split": np.where(np.arange(N) == 900, "2:1", "")},
            True,
        ),
    ],
)
def test_the_files_own_columns_tell_a_crash_from_a_split(beside, is_split):
    assert set_aside(table(Close=HALVED, **beside)) == (SPLIT if is_split else {})


@pytest.mark.parametrize(("pause", "found"), [("17h", SPLIT), ("0s", {})])
def test_in_trades_a_split_comes_overnight_and_an_auctions_size_is_no_crash(pause, found):
    times = pd.date_range("2024-03-04 09:30", periods=N, freq="s") + pd.to_timedelta(
        np.where(np.arange(N) >= 900, pause, "0s")
    )
    sizes = np.where(np.arange(N) == 900, 250_000, 100)
    assert set_aside(pd.DataFrame({"time": times, "price": HALVED, "volume": sizes})) == found


def test_a_split_that_is_stated_on_the_last_row_is_no_bad_print():
    last = np.arange(N) == N - 1
    frame = table(Close=history() / np.where(last, 10, 1), splitFactor=np.where(last, 10, 1))
    assert (set_aside(frame), urncore.analyze(frame).series.prices[-1]) == (SPLIT, frame.Close.iloc[-1])
