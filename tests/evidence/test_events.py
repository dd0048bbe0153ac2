"""Market events that pass for memory, on daily files in which the moves are otherwise independent."""

import io

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import bouncing, codes, correlated_returns
from urncore.reading.instruments.catalogue import Catalogue

N = 1500
DAYS = pd.bdate_range("2015-01-05", periods=N)
NOISE = correlated_returns(N, 0, seed=3)
MONTH = np.arange(N) // 21


def table(**columns):
    return pd.DataFrame({"Date": DAYS, **columns})


def fund():
    """Interest accrues each day, and is paid out once a month."""
    value = 50 + np.cumsum(0.008 + 0.003 * NOISE)
    paid = 0.168 * np.append(0, np.diff(MONTH))
    close = (value - paid.cumsum()).round(4)
    adjusted = close[0] * np.cumprod(np.append(1, (close[1:] + paid[1:]) / close[:-1]))
    return table(Close=close, **{"Adj Close": adjusted.round(4), "Dividends": paid})


def future(name="Contract"):
    """Each contract decays towards its expiry, and the next starts higher."""
    close = 20 * np.exp(np.cumsum(0.01 * NOISE - 0.005) + 0.105 * MONTH)
    return table(Close=close.round(3), **{name: [f"VX{month}" for month in MONTH]})


def with_idle_rows():
    idle = np.random.default_rng(0).random(N) < 0.04
    close = 900 * np.exp(np.cumsum(0.01 * NOISE) + 0.04 * idle)
    return table(Price=close.round(1), Vol=np.where(idle, "-", "12.5K"))


def limited():
    value, close = 30 * np.exp(np.cumsum(0.03 * NOISE * np.exp(0.7 * np.roll(NOISE, 500)))), [30.0]
    for wanted in value[1:]:
        close.append(round(min(max(wanted, 0.95 * close[-1]), 1.05 * close[-1]), 3))
    before = np.append(30, close[:-1])
    return table(close=close, limit_up=(1.05 * before).round(3), limit_down=(0.95 * before).round(3))


def as_file(frame):
    return io.BytesIO(frame.to_csv(index=False).encode())


@pytest.mark.parametrize(
    ("frame", "code", "option"),
    [
        (fund(), "dividends", "price_column"),
        (fund().drop(columns="Dividends"), "dividends", "price_column"),
        (fund().drop(columns="Adj Close"), "dividends", "leave_out"),
        (future(), "rolls", "leave_out"),
        (future()[::-1], "rolls", "leave_out"),
        (with_idle_rows(), "no_volume", "leave_out"),
        (limited(), "limits", "leave_out"),
        (limited()[["Date", "close"]], "limits", "leave_out"),
    ],
)
def test_the_answer_leads_with_the_event_and_its_remedy_gives_the_verdict_promised(frame, code, option):
    analysis = urncore.analyze(as_file(frame))
    assert ("seem to" in analysis.headline, analysis.to_dict()["causes"]) == (True, [])
    assert analysis.summary.split(". ")[0].endswith("no memory is detected")
    (caution,) = analysis.cautions("alarm")
    (remedy,) = caution.remedies
    assert (caution.code, remedy.option) == (code, option)
    mended = urncore.analyze(as_file(frame), **{remedy.option: remedy.value})
    assert (mended.verdict, mended.cautions("alarm")) == ("no_memory", [])
    assert mended.evidence.checks.prices == analysis.evidence.retests[code].prices


def test_rolls_are_left_out_move_for_move_also_in_joined_files_and_after_sampling(tmp_path):
    frame = future()
    for name, part in (("b.csv", frame[:700]), ("a.csv", frame[700:])):
        part.to_csv(tmp_path / name, index=False)
    within = (frame.Close.diff() != 0) & (frame.Contract == frame.Contract.shift())
    assert urncore.analyze(list(tmp_path.iterdir()), leave_out="rolls").evidence.n_moves == within.sum()
    weekly = frame.groupby(frame.Date.dt.to_period("W")).last()
    within = (weekly.Close.diff() != 0) & (weekly.Contract == weekly.Contract.shift())
    assert urncore.analyze(frame, leave_out=["rolls"], sample="1w").evidence.n_moves == within.sum()
    with pytest.raises(urncore.InputError, match="no_volume"):
        urncore.analyze(frame, leave_out="holidays")


def test_contracts_that_follow_one_another_are_one_series_without_the_joins():
    frame = future("Symbol").sort_values("Symbol")
    analysis = urncore.analyze(as_file(frame))
    assert analysis.evidence.checks.prices == urncore.analyze(future(), leave_out="rolls").evidence.checks.prices
    assert (len(analysis.series.prices), len(urncore.compare(frame))) == (N, 1)
    assert len(urncore.analyze(frame, symbol="VX3").series.prices) == 21


@pytest.mark.parametrize("symbols", [np.where(MONTH < 40, "FB1", "META1"), [chr(65 + m // 8) for m in MONTH]])
def test_two_contracts_or_plain_tickers_in_turn_stay_apart(symbols):
    assert (
        len(urncore.analyze(future().assign(Contract=symbols).rename(columns={"Contract": "Symbol"})).series.prices) < N
    )


def test_real_memory_keeps_its_verdict_beside_those_columns_and_years_without_volume_are_no_event():
    returns = np.append(correlated_returns(700, 0.3), NOISE[700:])
    frame = table(Close=100 * np.exp(0.01 * returns.cumsum()), Volume=np.where(np.arange(N) < 700, 0, 500))
    analysis = urncore.analyze(frame.assign(Dividends=0.2 * (np.arange(N) % 63 == 5)))
    assert (analysis.verdict, analysis.cautions("alarm")) == ("momentum", [])


def test_the_other_columns_are_read_neither_without_memory_nor_for_trades(monkeypatch):
    monkeypatch.setattr(Catalogue, "beside", lambda *_: pytest.fail("read again"))
    assert urncore.analyze(table(Close=100 + NOISE.cumsum() / 10, Volume=5)).verdict == "no_memory"
    trades = pd.DataFrame({"time": pd.date_range("2024", periods=N, freq="s"), "price": bouncing(N), "volume": 1})
    assert urncore.analyze(trades[NOISE > 0.3]).verdict == "reversal"


@pytest.mark.parametrize(
    ("beside", "is_split"),
    [
        ({}, True),
        ({"Stock Splits": 2.0 * (np.arange(N) == 900)}, True),
        ({"Stock Splits": 0.0}, False),
        ({"Adj Close": "steady"}, True),
        ({"Adj Close": "falls"}, False),
        ({"Volume": np.where(np.arange(N) == 900, 3000, 1000)}, True),
        ({"Volume": np.where(np.arange(N) == 900, 40_000, 1000)}, False),
    ],
)
def test_the_files_own_columns_tell_a_crash_from_a_split(beside, is_split, without_calls):
    steady = 80 * np.exp(0.01 * NOISE.cumsum())
    close = steady / np.where(np.arange(N) < 900, 1, 2)
    columns = {name: {"steady": steady, "falls": close}.get(str(values), values) for name, values in beside.items()}
    forecast = urncore.forecast(table(Close=close, **columns))
    assert ("stock_split" in codes(forecast.analysis), bool(forecast.volatility.splits)) == (is_split, is_split)
