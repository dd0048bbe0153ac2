"""Rows without volume, and rows of other boards."""

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import read
from tests.spoiling import N, history, set_aside, table

TRUE = history().round(4)
IDLE = np.arange(N) % 25 == 7


@pytest.mark.parametrize("mark", ["-", "", "0"])
def test_rows_without_volume_go_if_their_prices_stand_off(mark):
    frame = table(Price=TRUE * (1 + 0.04 * IDLE), Vol=np.where(IDLE, mark, "12.5K"))
    assert (set_aside(frame), read(frame).prices.tolist()) == ({"no_volume": (60, 0)}, TRUE[~IDLE].tolist())


def test_a_missing_volume_and_one_of_zero_are_judged_apart():
    volume = np.where(IDLE, np.nan, np.where(np.arange(N) % 5 == 0, 0, 900))
    assert set_aside(table(Price=TRUE * (1 + 0.04 * IDLE), Volume=volume)) == {"no_volume": (60, 0)}


@pytest.mark.parametrize(
    ("close", "idle"),
    [
        (TRUE, IDLE),
        (np.where(IDLE, np.roll(TRUE, 1), TRUE), IDLE),
        (TRUE * np.where(np.arange(N) < 500, 1.2, 1), np.arange(N) < 500),
    ],
    ids=["sound", "stale", "years without any"],
)
def test_otherwise_they_stay(close, idle):
    assert set_aside(table(Close=close, Volume=np.where(idle, 0, 900))) == {}


def boards(name, away, **volumes):
    """A main board on nine days in ten, and another on every day."""
    other = TRUE * (1 + away * np.random.default_rng(0).standard_normal(N))
    rows = [table(Close=other, **{name: "SMAL"}), table(Close=TRUE, **{name: "TQBR"})[np.arange(N) % 10 > 0]]
    frame = pd.concat(rows).sort_values("Date", kind="stable")
    return frame.assign(Volume=frame[name].map(volumes)) if volumes else frame


@pytest.mark.parametrize(("name", "away"), [("BOARDID", 0.0005), ("Trading mode", 0.01)])
def test_the_main_board_is_the_one_with_most_volume(name, away):
    series = read(boards(name, away, SMAL=20, TQBR=9000))
    assert series.prices.tolist() == TRUE[np.arange(N) % 10 > 0].tolist()
    assert [(each.code, each.detail) for each in series.set_aside] == [("mixed_rows", f"“SMAL” in “{name}”")]


def test_without_a_volume_it_is_the_one_with_most_rows_or_else_the_user_is_asked():
    frame = boards("Board", 0.0005)
    assert len(read(frame).prices) == N
    tied = frame[frame.duplicated("Date", keep=False)]
    with pytest.raises(urncore.InputError, match="“SMAL” and for “TQBR” in “Board”"):
        read(tied)
    assert len(read(tied, where={"Board": "TQBR"}).prices) == 0.9 * N


def test_a_mornings_and_an_afternoons_price_are_one_path():
    days = np.repeat(pd.bdate_range("2015-01-05", periods=N // 2), 2)
    assert set_aside(pd.DataFrame({"Date": days, "Fixing": np.resize(["AM", "PM"], N), "Price": TRUE})) == {}


@pytest.mark.parametrize(("leap", "kept"), [(1, True), (1.04, False)])
def test_the_latest_day_may_have_no_volume_yet(leap, kept):
    close, last = TRUE * (1 + 0.04 * IDLE), np.arange(N) == N - 1
    close[-1] = close[-2] * 1.002 * leap
    assert (read(table(Close=close, Volume=np.where(IDLE | last, np.nan, 900))).prices[-1] == close[-1]) == kept
