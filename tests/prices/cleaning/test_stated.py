"""Payouts and splits in the layouts of vendors' exports, and columns that only look like those."""

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import read
from tests.spoiling import N, as_file, history, set_aside, share, table

TRUE = history()
FUND, STOCK = share(TRUE), share(TRUE, 63, splits={700: 3})
RETURNS = np.append(np.nan, TRUE[1:] / TRUE[:-1] - 1)
PAYOUTS, BOTH = {"dividends": (0, N // 21)}, {"stock_split": (0, 1), "dividends": (0, N // 63)}


def blank(amounts, mark=""):
    return [f"{amount:.4f}" if amount else mark for amount in amounts]


def on_its_day(text):
    return np.where(STOCK.splits == 1, "", text)


FUNDS = {
    "iShares": {"NAV per Share": FUND.close, "Ex-Dividends": blank(FUND.paid, "--"), "Shares Outstanding": 5_000_000},
    "income and gains apart": {
        "NAV": FUND.close,
        "Income": blank(FUND.paid / 4),
        "Capital Gains": blank(FUND.paid * 0.75),
    },
    "in dollars": {"NAV": FUND.close, "Distribution": [cell and f"${cell}" for cell in blank(FUND.paid)]},
    "German": {"Kurs": FUND.close, "Ausschüttung": blank(FUND.paid)},
    "a name that we lack": {"Hodnota": FUND.close, "Výplata": blank(FUND.paid)},
    "Tushare's funds": {"unit_nav": FUND.close, "accum_nav": FUND.close + FUND.paid.cumsum()},
    "an accumulated NAV": {"单位净值": FUND.close, "累计净值": FUND.close + FUND.paid.cumsum()},
    "Bloomberg": {"PX_LAST": FUND.close, "TOT_RETURN_INDEX_GROSS_DVDS": 1.7 * TRUE},
    "total returns in per cent": {"NAV": FUND.close, "Total Return (%)": 100 * RETURNS},
    "Sharadar": {"close": FUND.close, "closeadj": TRUE, "closeunadj": 2 * FUND.close},
}
STOCKS = {
    "Alpha Vantage": {
        "close": STOCK.close,
        "adjusted_close": TRUE,
        "dividend_amount": STOCK.paid,
        "split_coefficient": STOCK.splits,
    },
    "Quandl": {"Close": STOCK.close, "Ex-Dividend": STOCK.paid, "Split Ratio": STOCK.splits},
    "ratios as text": {"Close": STOCK.close, "Dividend": blank(STOCK.paid), "Split": on_its_day("1:3")},
    "ratios in words": {"Close": STOCK.close, "Dividend": blank(STOCK.paid), "Split": on_its_day("3-for-1")},
    "J-Quants' factor": {"Close": STOCK.close, "AdjustmentFactor": 1 / STOCK.splits, "Dividend": STOCK.paid},
    "Tushare": {"close": STOCK.close, "adj_factor": STOCK.factor / STOCK.factor[0]},
    "a divisor": {"close": STOCK.close, "price_factor": 1 / STOCK.factor},
    "CRSP": {
        "PRC": STOCK.close,
        "RET": RETURNS,
        "RETX": (1 + RETURNS) / (1 + STOCK.yields) - 1,
        "vwretd": RETURNS[::-1],
    },
    "CRSP without returns": {"PRC": STOCK.close, "DIVAMT": blank(STOCK.paid), "CFACPR": 3 / STOCK.splits.cumprod()},
}


@pytest.mark.parametrize("vendor", [*FUNDS, *STOCKS])
def test_each_layout_gives_the_holders_own_returns(vendor):
    frame = table(**pd.DataFrame((FUNDS | STOCKS)[vendor]).round(6))
    assert set_aside(frame) == (PAYOUTS if vendor in FUNDS else BOTH)
    series = read(as_file(frame))
    assert (series.reading.price_column, series.reading.symbols) == (frame.columns[1], ())
    assert not any(note.code == "other_series" for note in series.reading.remarks if vendor != "CRSP")
    assert series.adjusted == pytest.approx(TRUE, rel=0.01 if vendor == "income and gains apart" else 1e-3)


def test_in_a_long_table_and_in_a_wide_one_each_instrument_has_its_own():
    own = {"AAA": FUND, "BBB": share(history(seed=4), 0)}
    long = pd.concat(table(Close=each.close, Dividends=each.paid, Ticker=name) for name, each in own.items())
    wide = table(
        **{
            f"{field} {name}": getattr(each, key)
            for name, each in own.items()
            for field, key in (("Close", "close"), ("Dividends", "paid"))
        }
    )
    for frame in (long.sort_values("Date"), wide):
        assert [set_aside(frame, symbol=name) for name in own] == [PAYOUTS, {}]
        assert urncore.compare(frame)["verdict"].tolist() == ["no_memory", "no_memory"]


@pytest.mark.parametrize("size", [0.02, 0.002, 0.0002])
@pytest.mark.parametrize("seed", range(4))
def test_events_that_the_close_allows_for_already_are_not_corrected_twice(size, seed):
    held = share(history(seed=seed), 63, size, {700: 4})
    listed = {"Dividends": held.paid, "Stock Splits": np.where(held.splits == 1, 0, held.splits)}
    assert set_aside(table(Close=held.true, **listed)) == set_aside(table(close=held.true, factor=held.factor)) == {}


def test_yahoos_close_allows_for_splits_and_not_for_dividends():
    listed = {"Dividends": FUND.paid, "Stock Splits": np.where(STOCK.splits == 1, 0, 3)}
    for beside in (listed, listed | {"Adj Close": TRUE}):
        assert set_aside(table(Close=FUND.close, **beside)) == PAYOUTS
    assert set_aside(table(Close=FUND.close, **beside), price_column="Adj Close") == {}


@pytest.mark.parametrize(
    "beside",
    [
        {"Adj Close": history(seed=9)},
        {"Adj Close": (TRUE / 50).round(2)},
        {"Return": np.roll(RETURNS, 1)},
        {"Return": np.log1p(RETURNS)},
        {"Return": np.where(np.arange(N) % 50, RETURNS, np.roll(RETURNS, 7))},
        {"Dividend": 2 + np.arange(N) / 1000},
        {"Dividend Yield": FUND.yields},
        {"EPS": blank(FUND.paid)},
        {"Bull Div": (RETURNS < -0.01) * 1},
    ],
    ids=[
        "another's close",
        "coarse rounding",
        "another's returns",
        "log returns",
        "days left out",
        "an annual rate",
        "a yield",
        "earnings",
        "a flag",
    ],
)
def test_other_columns_state_nothing(beside):
    assert set_aside(table(Close=TRUE.round(4), **beside)) == {}


def test_an_adjusted_close_says_nothing_of_the_open():
    assert set_aside(table(Open=np.roll(TRUE, 1) * 1.001, Close=TRUE, **{"Adj Close": TRUE}), price_column="Open") == {}


def test_a_dividend_on_a_row_that_is_dropped_still_counts():
    frame = table(Close=np.where(np.arange(N) == 20, 0, FUND.close), Dividends=FUND.paid)
    assert read(frame).adjusted == pytest.approx(np.delete(TRUE, 20), rel=1e-3)


def test_events_on_every_bar_of_their_day_count_once():
    columns = {"Close": STOCK.close, "Dividends": STOCK.paid, "Split": STOCK.splits}
    bars = pd.DataFrame({name: np.repeat(values, 3) for name, values in columns.items()})
    assert read(bars).adjusted == pytest.approx(np.repeat(TRUE, 3))


def test_an_adjusted_close_with_digits_that_the_close_lacks_is_followed():
    true = 100 * np.exp(np.cumsum(1e-4 + np.diff(np.log(TRUE), prepend=np.log(TRUE[0])) / 40))
    frame = table(Close=share(true, size=0.002).close.round(2), **{"Adj Close": true.round(5)})
    assert (set_aside(frame), urncore.analyze(frame).verdict) == (PAYOUTS, "no_memory")
    assert np.diff(np.log(read(frame).adjusted)) == pytest.approx(np.diff(np.log(true)), abs=2e-7)


def test_an_adjusted_close_may_be_printed_to_so_many_digits_or_through_float32():
    held = share(TRUE * np.geomspace(0.05, 20, N))
    close = held.close.round(2)
    for adjusted in ([f"{each:.4g}" for each in close * held.factor], (close * held.factor).astype(np.float32)):
        assert set_aside(table(Close=close.astype(np.float32), **{"Adj Close": adjusted})) == PAYOUTS


@pytest.mark.parametrize("name", ["DIV", "TRI", "Income", "Factor", "Global Distribution Inc"])
def test_an_instrument_that_is_named_like_an_event_is_still_one(name):
    frame = table(SPY=TRUE, **{name: history(seed=5) / 3})
    assert urncore.compare(frame)["series"].tolist() == ["SPY", name]
    assert set_aside(frame, symbol="SPY") == set_aside(frame[["Date", name]]) == {}
