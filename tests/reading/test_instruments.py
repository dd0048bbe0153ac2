"""Several instruments in one table: each is found, whole and with its own dates, and none is picked in silence."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import urncore
from tests.series import compounded, read
from urncore.errors import InputError, Question

DAYS = pd.bdate_range("2019-01-07", periods=400)
AWKWARD = [
    *("C", "P", "T", "V", "O", "BP", "AP", "PX", "HR", "LOW", "MAX", "SYM", "DAY", "BRK-B", "BRK", "GOOG", "GOOGL"),
    *("Low Vol", "Close Bros", "Gold price", "Brent", "Small Cap", "High Yield", "iShares Core", "Time Warner"),
    *("Bid Corp", "Open Text", "120503", "7203.T", "EUR/USD", "Österreich AG", "日経平均"),
]


def walk(seed, level=1.0, n=400):
    return np.round(level * compounded(np.random.default_rng(seed).normal(0, 1.2, n - 1)), 2)


def sheet(**columns):
    return pd.DataFrame(columns, pd.Index(DAYS, name="Date")).to_csv()


def layouts(series):
    wide = pd.DataFrame(series).rename_axis("Date")
    long = wide.melt(ignore_index=False, var_name="Ticker", value_name="Close").dropna()
    pairs = [pd.DataFrame({"Date": each.index, name: each.to_numpy()}) for name, each in series.items()]
    return {
        "a column each": wide.to_csv(),
        "newest first": wide[::-1].to_csv(sep=";", decimal=","),
        "stacked": long.to_csv(),
        "day by day": long.sort_index(kind="stable").to_csv(),
        "own dates": pd.concat(pairs, axis=1).to_csv(index=False),
        "own dates, with spacers": pd.concat([pair.assign(**{"": ""}) for pair in pairs], axis=1).to_csv(index=False),
        "own dates, after the prices": pd.concat([pair.iloc[:, ::-1] for pair in pairs], axis=1).to_csv(index=False),
        "a row each": wide.set_axis(wide.index.strftime("%d/%m/%Y")).T.rename_axis("Name").to_csv(),
    }


@settings(max_examples=3)
@given(st.lists(st.sampled_from(AWKWARD), min_size=2, max_size=3, unique=True), st.integers(0, 10**6))
def test_the_same_instruments_come_back_from_every_layout(names, seed):
    rng = np.random.default_rng(seed)
    series = {
        name: pd.Series(walk([seed, place], 0.3 * 1.7**place), DAYS)[rng.integers(90) : 400 - rng.integers(30)]
        for place, name in enumerate(names)
    }
    for layout, text in layouts(series).items():
        for name, prices in series.items():
            found = read(text, symbol=name)
            assert (found.prices.tolist(), found.dates.tolist()) == (prices.tolist(), list(prices.index)), layout
            assert sorted(found.reading.symbols) == sorted(names), layout
        try:
            assert any("holds" in note for note in read(text).reading.notes), layout
        except Question as question:
            assert sorted(question.choices) == sorted(names), layout


@pytest.mark.parametrize("layout", ["a column each", "day by day", "own dates", "a row each"])
def test_compare_gives_each_instrument_what_it_gets_alone(layout):
    series = {
        name: pd.Series(walk(place, 1 + place), DAYS)[30 * place :]
        for place, name in enumerate(["C", "LOW", "Low Vol"])
    }
    table = urncore.compare(io.BytesIO(layouts(series)[layout].encode()))
    alone = {name: urncore.analyze(prices).evidence.checks.prices.p_value for name, prices in series.items()}
    assert dict(zip(table.series, table.p_value, strict=True)) == alone


def test_an_interest_rate_among_returns_is_one_of_the_instruments():
    rng = np.random.default_rng(0)
    text = sheet(Mkt=rng.normal(0, 4, 400).round(2), SMB=rng.normal(0, 3, 400).round(2), RF=walk(0, 0.004))
    assert urncore.compare(io.BytesIO(text.encode())).series.tolist() == ["Mkt", "SMB", "RF"]


@pytest.mark.parametrize("name", ["Close", "PRC", "price_usd", "AAPL Close", "PX"])
def test_a_close_beside_indicators_is_read_without_a_question_and_names_them(name):
    close = walk(0)
    text = sheet(**{name: close, "SMA 20": pd.Series(close).rolling(20).mean().to_numpy(), "Benchmark": walk(1, 30)})
    series = read(text)
    assert (series.prices.tolist(), series.reading.symbols) == (close.tolist(), ())
    assert series.reading.notes == ("The file also has other series: “Benchmark”.",)
    assert read(text, symbol="benchmark").prices.tolist() == walk(1, 30).tolist()


def test_single_letters_that_move_together_are_one_bar():
    close = walk(0)
    series = read(sheet(O=close - 0.3, H=close + 1, L=close - 1, C=close, SPY=walk(1, 3)))
    assert (series.prices.tolist(), series.reading.symbols) == (close.tolist(), ())


def test_a_symbol_and_a_price_column_must_be_of_one_instrument():
    text = sheet(**{"Close GOOG": walk(0), "Close GOOGL": walk(1), "Open GOOG": walk(0) + 1, "Open GOOGL": walk(1) + 1})
    assert read(text, symbol="GOOG", price_column="Open GOOG").prices.tolist() == (walk(0) + 1).tolist()
    for column in ("Close GOOGL", "Open GOOGL"):
        with pytest.raises(InputError, match="different instruments"):
            read(text, symbol="GOOG", price_column=column)


def test_an_instrument_takes_only_its_own_quotes(without_volatility):
    columns = {"GOOG Close": walk(0, n=900), "GOOGL Close": walk(1, n=900)}
    columns |= {"GOOGL Bid": 0.995 * columns["GOOGL Close"], "GOOGL Ask": 1.005 * columns["GOOGL Close"]}
    table = pd.DataFrame(columns, pd.bdate_range("2019", periods=900))
    other, own = (urncore.forecast(table, symbol=name).to_dict()["direction"] for name in ("GOOG", "GOOGL"))
    assert (other["cost_source"], own["cost_source"], own["cost"]) == (
        "tick",
        "quoted_spread",
        pytest.approx(100, 0.01),
    )


def test_bloombergs_names_above_the_dates_name_the_instruments():
    rows = [f"{a:%F},{p},,{b:%F},{q}" for a, p, b, q in zip(DAYS, walk(0), DAYS[40:], walk(1), strict=False)]
    text = "\n".join(["AAA US Equity,,,BBB LN Equity,", "Date,PX_LAST,,Date,PX_LAST", *rows])
    series = read(text, symbol="BBB")
    assert (series.prices.tolist(), series.dates.tolist()) == (walk(1)[:360].tolist(), list(DAYS[40:]))


def test_a_second_time_in_the_row_is_no_second_instrument():
    close, later = walk(0), DAYS + pd.Timedelta("16h")
    for text in (
        sheet(open=close - 0.2, close_time=later, close=close),
        sheet(price=close, seen=later, bid=close - 0.1),
    ):
        series = read(text)
        assert (series.prices.tolist(), series.reading.symbols) == (close.tolist(), ())


def test_dates_across_the_top_name_contracts_where_dates_run_down_too():
    text = sheet(**{month: walk(0) + place for place, month in enumerate(["Mar-24", "Jun-24", "Sep-24"])})
    assert read(text, price_column="Jun-24").prices.tolist() == (walk(0) + 1).tolist()


def test_years_across_the_top_and_a_frame_on_its_side():
    frame = pd.DataFrame([walk(0, n=60), walk(1, n=60)], pd.Index(["Chad", "Peru"], name="Country"), range(1960, 2020))
    series = read(frame.to_csv(), symbol="Peru")
    assert (series.prices.tolist(), str(series.dates[0])[:4], series.lines[0]) == (walk(1, n=60).tolist(), "1960", 2)
    assert read(frame.set_axis(DAYS[:60], axis=1), symbol="Chad").prices.tolist() == walk(0, n=60).tolist()


@pytest.mark.parametrize("header", ["Maturity", "Data Vencimento", "Due"])
def test_bonds_alike_in_price_are_told_apart_by_their_maturity(header):
    bonds = {f"15/05/{year}": walk(0, 10) + place for place, year in enumerate((2030, 2035, 2045))}
    rows = [f"{due},{day:%d/%m/%Y},{prices[row]}" for row, day in enumerate(DAYS) for due, prices in bonds.items()]
    series = read("\n".join([f"{header},Day,Price", *rows]))
    assert (series.reading.symbols, series.prices.tolist()) == (tuple(bonds), bonds["15/05/2030"].tolist())


@pytest.mark.parametrize("value", ["nav", "amt"])
def test_a_funds_code_is_its_symbol_and_no_price(value):
    rows = [
        f"{130_400 + 7 * fund},{day:%F},{price}"
        for fund in range(3)
        for day, price in zip(DAYS, walk(fund, 1 + fund), strict=True)
    ]
    series = read("\n".join([f"scheme,date,{value}", *rows]))
    assert (series.reading.symbols, series.prices.tolist()) == (("130400", "130407", "130414"), walk(0).tolist())


def test_a_nav_is_the_price_between_its_dealing_prices():
    nav = walk(0)
    text = sheet(**{"Net Asset Value": nav, "Repurchase Price": 0.99 * nav, "Sale Price": 1.01 * nav})
    assert read(text).prices.tolist() == nav.tolist()


def test_the_only_column_that_moves_like_a_price_is_taken_with_a_note():
    series = read(sheet(**{"Overnight average": walk(0, 0.02)}))
    assert (series.prices.tolist(), "chosen by how it moves" in series.reading.notes[0]) == (
        walk(0, 0.02).tolist(),
        True,
    )


@pytest.mark.parametrize("name", ["Age", "Volume"])
def test_numbers_that_are_neither_named_nor_move_like_prices_need_dates_and_get_a_caution(name):
    values = np.random.default_rng(0).integers(18, 70, 400)
    assert read(sheet(**{name: values})).reading.unlike_prices
    text = f"Team,{name}\n" + "".join(f"T{row % 7},{value}\n" for row, value in enumerate(values))
    with pytest.raises(InputError, match="No column holds prices"):
        read(text)
    assert len(read(text, price_column=name).prices) == 400


@pytest.mark.parametrize(
    "noise", [7.8 + 0.002 * np.random.default_rng(0).normal(size=400), np.resize([0.01, 0.02, 0.02], 400)]
)
def test_a_peg_and_a_penny_stock_still_pass_for_prices(noise):
    assert len(read(sheet(ZZZ=noise.round(4))).prices) == 400


@pytest.mark.parametrize(("apart", "symbols"), [(False, 0), (True, 2)])
def test_a_wide_spread_with_sides_as_numbers_is_one_instrument(apart, symbols):
    rng = np.random.default_rng(0)
    sides, paths = rng.integers(2, size=5000), 1 + 0.002 * rng.choice([-1, 1], (2, 5000)).cumsum(axis=1)
    prices = np.where(sides, paths[int(apart)] + (0.5 if apart else 0.04), paths[0]).round(3)
    assert len(read(pd.DataFrame({"price": prices, "flag": sides + 1})).reading.symbols) == symbols


def lines_with_fills(every):
    rows = ({"t": 1_700_000_000 + row, "equity": equity, "fills": [{"price": 50 + row % 7}] * (row % every == 0)}
            for row, equity in enumerate(walk(0).tolist()))  # fmt: skip
    return "\n".join(map(json.dumps, rows))


def test_a_list_on_a_few_lines_does_not_cost_the_others_and_lines_never_vanish_uncounted():
    assert read(lines_with_fills(10)).prices.tolist() == walk(0).tolist()
    fills = read(lines_with_fills(10), table="fills")
    assert (len(fills.prices), [(s.reason, s.count) for s in fills.reading.skipped]) == (
        40,
        [("no trade on the line", 360)],
    )
    assert read(lines_with_fills(1)).reading.tables == ("fills", "each line")


def test_tickers_in_small_letters_need_more_company():
    assert read(sheet(c=walk(0), x=walk(1, 2))).prices.tolist() == walk(0).tolist()
    with pytest.raises(Question, match="3 instruments"):
        read(sheet(c=walk(0), jpm=walk(1, 2), bac=walk(2, 3)))
