import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import read
from tests.spoiling import MONTH, N, as_file, contract_code, future, history, set_aside, table

ROLLS = {"rolls": (0, MONTH[-1])}


@pytest.mark.parametrize(
    "frame",
    [
        future(),
        future()[::-1],
        future("Symbol").sort_values("Symbol", kind="stable"),
        future("Month"),
        future("FUT_CUR_GEN_TICKER", lambda number: f"{contract_code(number)} Comdty"),
        future("Delivery Month", lambda number: 201_501 + number // 12 * 100 + number % 12),
        future("PRICE_CONTRACT", lambda number: 20_150_100 + number // 12 * 10_000 + number % 12 * 100),
        future("Futures", lambda number: f"{contract_code(number)[2]} ({pd.Period('2015-01') + number})"),
        future("Expiry", lambda number: f"{pd.Period('2015-02') + number}-20"),
        future("Month", lambda number: (pd.Period("2015-03") + number).strftime("%b %y")),
        future("instrument_id", lambda number: 9000 + number * 7919 % 900).assign(symbol="NG.c.0"),
    ],
)
def test_a_rolls_whole_move_is_taken_out_whatever_names_the_contract(frame):
    assert set_aside(frame) == ROLLS
    within = np.diff(np.log(history()))[np.diff(MONTH) == 0]
    assert read(as_file(frame)).moves().changes == pytest.approx(within, abs=3e-6)


@pytest.mark.parametrize("name", ["Contract", "Symbol"])
def test_codes_may_come_back_after_a_decade_or_after_a_day(name):
    contracts = np.arange(3200) // 21
    contracts[22::210] -= 1
    frame = future(name, contracts=contracts)
    assert set_aside(frame) == {"rolls": (0, np.count_nonzero(np.diff(contracts)))}
    assert (len(read(frame).prices), len(urncore.compare(frame))) == (3200, 1)


def test_rolls_survive_joining_and_sampling(tmp_path):
    frame = future()
    for name, part in (("b.csv", frame[:700]), ("a.csv", frame[700:])):
        part.to_csv(tmp_path / name, index=False)
    assert set_aside(list(tmp_path.iterdir())) == ROLLS
    within = np.log(frame.Close).diff().where(frame.Contract == frame.Contract.shift(), 0)
    weekly = within.groupby(frame.Date.dt.to_period("W")).sum()[1:]
    assert read(frame, sample="1w").moves().changes == pytest.approx(weekly.to_numpy())


def test_a_spread_has_no_factor_and_its_rolls_are_no_moves():
    frame = future().assign(Close=lambda each: (each.Close - each.Close.mean()).round(4))
    within = frame.Close.diff()[frame.Contract == frame.Contract.shift()]
    assert read(frame).moves().changes == pytest.approx(within[within != 0].to_numpy())


def test_a_back_adjusted_close_gives_the_new_contracts_own_move():
    gaps = 3.0 * (MONTH % 2)
    frame = table(Close=(history() + gaps).round(2), **{"Adj Close": history().round(2)})
    assert set_aside(frame) == ROLLS
    assert np.array_equal(np.sign(np.diff(read(frame).adjusted).round(8)), np.sign(np.diff(frame["Adj Close"])))


@pytest.mark.parametrize(
    "beside",
    [
        {"instrument_id": 5000 + np.arange(N) * 7 % 100, "symbol": "ABC"},
        {"Contract": 10**9 + np.arange(N)},
        {"Month": pd.bdate_range("2015-01-05", periods=N).month},
        {"Month": pd.bdate_range("2015-01-05", periods=N).strftime("%b %y")},
        {"Quarter": [f"Q{quarter}" for quarter in pd.bdate_range("2015-01-05", periods=N).quarter]},
        {"Half": np.where(MONTH // 6 % 2, "H1", "H2")},
    ],
    ids=["an id for each day", "a number for each trade", "the month's number", "its name", "quarters", "halves"],
)
def test_other_codes_are_no_contracts(beside):
    assert set_aside(table(Close=history(), **beside)) == {}


def test_an_id_that_changes_each_night_of_intraday_bars_is_no_contract():
    times = pd.date_range("2024-03-04", periods=N, freq="15min")
    assert (
        set_aside(pd.DataFrame({"time": times, "close": history(), "symbol": "ABC", "instrument_id": 5000 + times.day}))
        == {}
    )


@pytest.mark.parametrize("symbols", [np.where(MONTH < 40, "FB1", "META1"), [chr(65 + m // 8) for m in MONTH]])
def test_two_contracts_or_plain_tickers_in_turn_stay_apart(symbols):
    assert len(read(table(Close=history(), Symbol=symbols)).prices) < N


def test_one_contract_can_still_be_asked_for():
    assert len(read(future("Symbol"), symbol="NGJ5").prices) == 21
