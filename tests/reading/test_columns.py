import numpy as np
import pytest

from tests.series import PRICES, directions, lines, prices_of, read, skipped
from urncore.errors import InputError, Question


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("<DATE>,<OPEN>,<CLOSE>,<VOL>", "{d:%Y%m%d},{o},{p},{v}"),
        ("Adj Close,Close", "{o},{p}"),
        ("Close*,Adj Close**", "{p},{o}"),
        ("Prev Close,Open Price,Last Price,Close Price", "{o},{o},{h},{p}"),
        ("prevClose,lastPrice,lastSize", "{o},{p},{v}"),
        ("close_time,trade_id,px,qty", "17000000{i:02},{i},{p},{v}"),
        ("Price Change,Price", "{o},{p}"),
        ("Date,Open,Adj Close,Volume", "{d:%Y-%m-%d},{o},{p},{v}"),
        ("time,bid,ask,price", "{i},{l},{h},{p}"),
        ("Date,XYZ,Volume", "{d:%Y-%m-%d},{p},{v}"),
        ("Date,Open,High,Low,Settle,Prev. Day Open Interest", "{d:%Y-%m-%d},{o},{h},{l},{p},{v}"),
        ("Date,XYZ.Open,XYZ.Close,XYZ.Adjusted", "{d:%Y-%m-%d},{o},{p},{l}"),
        ("Date,LOW.Open,LOW.Close", "{d:%Y-%m-%d},{o},{p}"),
        ("", "{d:%Y.%m.%d},{o},{h},{l},{p},{v},0"),
        ("", "17000000{i:02},{l},{h},{o},{p},{v}"),
        ("", "17000000{i:02},{o},{p},{h},{l},{v}"),
        ("", "{v},{p},{l},{h},{o},{d:%Y-%m-%d}"),
        ("", "5532875{i:02},{p},{v},16100640000{i:02},True"),
        ("", "{i}000,{p},{v},usa,,0"),
        ("", "{d:%Y-%m-%d},{v},{p}"),
        ("", "{d:%Y-%m-%d},{p},{l},{h},{v}"),
        ("Date,Small Cap Total Return Index", "{d:%Y-%m-%d},{p}"),
        ("Close (split adjusted),Strike Price", "{p},{o}"),
    ],
)
def test_the_price_is_found_by_name_or_by_behaviour(header, template):
    assert read(lines(template, header)).prices.tolist() == PRICES


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("Date,Gold,Silver", "{d:%Y-%m-%d},{p},2{o}"),
        ("Date,Close,Close", "{d:%Y-%m-%d},{p},{o}"),
        ("Date,Prev Close,Open", "{d:%Y-%m-%d},{p},{o}"),
        ("", "{d:%Y-%m-%d},{p},2{o}"),
    ],
)
def test_without_a_clear_choice_the_user_is_asked(header, template):
    with pytest.raises(Question) as asked:
        read(lines(template, header))
    assert read(lines(template, header), price_column=asked.value.choices[0]).prices.tolist() == PRICES


def test_a_symbol_picks_its_column_from_a_wide_table():
    text = lines("{d:%Y-%m-%d},{o},{p},{h},{l}", "Price,Close,Close,Open,Open\nTicker,AAA,BBB,AAA,BBB\nDate,,,,")
    with pytest.raises(Question) as asked:
        read(text)
    assert asked.value.choices == ("Close AAA", "Close BBB")
    assert read(text, symbol="BBB").prices.tolist() == PRICES


def test_the_mid_carries_a_missing_side_forward():
    series = read("<BID>\t<ASK>\t<LAST>\n10.0\t\t\n\t10.5\t\n10.25\t\t0\n\t\t10.3\n10.5\t11\t\n")
    assert series.prices.tolist() == [10.25, 10.375, 10.75]
    assert skipped(series) == {"the price is missing": [5], "only one side has been quoted yet": [2]}


@pytest.mark.parametrize(
    ("header", "template", "options"),
    [
        ("", "{i}00,{p},{h}", {}),
        ("", "{i}00,{o},{h},{l},{p},0,{h},{h},{p},{h},0", {}),
        ("BidOpen,BidClose,AskOpen,AskClose", "{o},{p},{o},{h}", {}),
        ("ask_size,ask_price,bid_price,bid_size", "{v},{h},{p},{v}", {}),
        ("bid,ask,price", "{p},{h},{o}", {"price_column": "mid"}),
        ("x,y,z", "{p},{h},{o}", {"price_column": "x+y"}),
    ],
)
def test_quotes_give_their_mid(header, template, options):
    expected = (np.array(PRICES) + read(lines("{h}")).prices) / 2
    assert read(lines(template, header), **options).prices.tolist() == expected.tolist()


@pytest.mark.parametrize("header", ["time,Ticker,price\n", "time,thing,price\n", ""])
@pytest.mark.parametrize("interleaved", [True, False])
def test_symbols_are_never_mixed(header, interleaved):
    first, second = prices_of(directions(40)), prices_of(directions(60, seed=1)) + 900
    rows = [
        (1_700_000_000 + i, name, p) for name, prices in (("AAA", first), ("BBB", second)) for i, p in enumerate(prices)
    ]
    text = header + "".join("{},{},{}\n".format(*row) for row in (sorted(rows) if interleaved else rows))
    series = read(text)
    assert (series.reading.symbols, series.prices.tolist()) == (("BBB", "AAA"), second.tolist())
    assert any("2 symbols" in note for note in series.reading.notes)
    assert read(text, symbol="aaa").prices.tolist() == first.tolist()
    with pytest.raises(InputError, match="BBB"):
        read(text, symbol="CCC")


def test_sides_and_venues_are_not_symbols():
    prices = prices_of(directions(200, repeat=0.1))
    rows = [f"{i},{'buy' if p > 5000 else 'sell'},{'NYSE' if i % 3 else 'ARCA'},{p}\n" for i, p in enumerate(prices)]
    assert read("".join(rows)).prices.tolist() == prices.tolist()


def test_an_unknown_column_lists_the_known_ones():
    with pytest.raises(InputError, match=r"no column .*Date.*Close"):
        read(lines("{d:%Y-%m-%d},{p}", "Date,Close"), price_column="Last")


def test_spellings_of_one_symbol_are_one_symbol():
    text = "symbol,price\nAAA,1\naaa,2\n ＡＡＡ ,3\nAAA\0,4\nAAa,9\n"
    assert read(text).prices.tolist() == [1, 2, 3, 4]
