"""Files that once were misread in silence: each kind, in several spellings."""

import json
from datetime import date, timedelta

import numpy as np
import pytest

import urncore
from tests.series import codes, compounded, csv_of, jumps, moment, prices_of, read
from urncore.errors import InputError, Question

RNG = np.random.default_rng(0)
WALK = np.round(990 + np.cumsum(RNG.normal(0.3, 4, 120)), 2).tolist()  # it crosses 1,000
DAYS = [date(2021, 1, 4) + timedelta(days) for days in range(120)]


def daily(header, template):
    return "\n".join(
        [*filter(None, [header]), *(template.format(d=d, p=p, o=p + 1.5) for d, p in zip(DAYS, WALK, strict=True))]
    )


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("Date,Price,Open", "{d:%b %d, %Y},{p},{o}"),
        ("Date,Value", "{d:%A, %B %d, %Y},{p}"),
        ("Date,Open,Close", "{d:%d %b, %Y},{o},{p}"),
        ("Time,Price", "{d:%b %d, %Y}, 00:00,{p}"),
        ("", "{d:%b %d, %Y}, {p}"),
        ("Date,Open,Close", "{d},{o:,.2f},{p:,.2f}"),
        ("Date,Open,Close,Volume", "{d:%b %d, %Y},${o:,.2f},${p:,.2f},1,250,300"),
        ("Date,Close,", "{d},{p:,.2f},"),
        ("Date,Name,Open,Close", "{d},Acme, Inc.,{o},{p}"),
        ("Date,Close", "{d},{p},77"),
    ],
)
def test_unquoted_commas_are_read_where_only_one_reading_fits(header, template):
    series = read(daily(header, template))
    assert (series.prices.tolist(), series.dates.astype("M8[D]").tolist()) == (WALK, DAYS)


def test_unquoted_decimal_commas():
    rows = ((day, f"{price:.2f}".replace(".", ",")) for day, price in zip(DAYS, WALK, strict=True))
    assert read(csv_of("Datum,Kurs", rows)).prices.tolist() == WALK


@pytest.mark.parametrize(
    ("header", "template"), [("Date,Close", "{d},{p:.0f},25"), ("Date,Close,Volume", "{d},1,{o:.0f},123,456")]
)
def test_commas_that_can_be_read_in_several_ways_are_named(header, template):
    with pytest.raises(InputError, match="more cells"):
        read(daily(header, template).replace(",10", ",9"))


@pytest.mark.parametrize(
    "junk",
    [np.zeros(120, int), RNG.choice([0, 0, 12, 37, 41], 120), 7_000_000 + np.arange(120), 2020 + np.arange(120) // 50],
)
def test_a_name_does_not_outweigh_values_that_cannot_be_prices(junk):
    assert read(csv_of("t,c,x", zip(DAYS, junk, WALK, strict=True))).prices.tolist() == WALK
    assert read(csv_of("t,close,price", zip(DAYS, junk, WALK, strict=True))).prices.tolist() == WALK
    with pytest.raises(Question, match="do not look like prices"):
        read(csv_of("t,price,x", zip(DAYS, junk, WALK, strict=True)))


def test_times_counters_and_ids_are_not_offered_and_previews_run_oldest_first():
    rows = [
        (day, 2001 + i // 4, 5_000_000 + 7 * i, p, 2 * p) for i, (day, p) in enumerate(zip(DAYS, WALK, strict=True))
    ]
    with pytest.raises(Question) as asked:
        read(csv_of("date,a,b,gold,platinum", rows[::-1]))
    assert (asked.value.choices, list(asked.value.previews[0].values)) == (("gold", "platinum"), WALK)
    with pytest.raises(InputError, match="No column holds prices"):
        read(csv_of("date,a,b", (row[:3] for row in rows)))


@pytest.mark.parametrize("header", ["", "time,ticker,instrument,price", "time,market,code,price"])
@pytest.mark.parametrize("other", [slice(0, 40), slice(2960, 3000), slice(400, 450), slice(0, 3000, 3)], ids=str)
def test_the_symbol_column_is_the_one_that_tells_instruments_apart(header, other):
    prices, names = prices_of(jumps(2999)), np.full(3000, "600001")
    prices[other], names[other] = prices[other] - 3000, "600002"
    series = read(csv_of(header, zip(map(moment, range(3000)), ["SH"] * 3000, names, prices, strict=True)))
    assert (series.reading.symbol, series.prices.tolist()) == ("600001", prices[names == "600001"].tolist())


def test_a_label_that_changes_overnight_is_no_symbol():
    prices = prices_of(jumps(1999)) + 100 * (np.arange(2000) >= 1000)
    rows = zip(map(moment, range(2000)), np.repeat(["Mon", "Tue"], 1000), prices, strict=True)
    assert len(read(csv_of("", rows)).prices) == 2000


@pytest.mark.parametrize("seed", range(6))
def test_tickers_that_keep_an_order_are_no_bar_and_a_given_symbol_is_used(seed):
    table = np.round(
        [
            compounded(np.random.default_rng([seed, k]).normal(0, 0.5, 119)) * level
            for k, level in enumerate((1.1, 1.3, 0.9, 1.0, 2))
        ],
        2,
    )
    text = csv_of("Date,AAA,BBB,CCC,DDD,EEE", zip(DAYS, *table, strict=True))
    assert read(text, symbol="bbb").prices.tolist() == table[1].tolist()
    with pytest.raises(InputError, match="ZZZ"):
        read(text, symbol="ZZZ")


def test_a_symbol_that_names_a_column_is_not_passed_over_for_a_close():
    assert read(daily("Date,Close,Acme Corp", "{d},{o},{p}"), symbol="Acme Corp").prices.tolist() == WALK


@pytest.mark.parametrize("layout", ["each newest first", "the pages newest first", "every other newest first"])
def test_pages_keep_the_order_of_trades_within_a_second(layout):
    prices = prices_of(jumps(599)).tolist()
    rows = [(moment(i // 7), price) for i, price in enumerate(prices)]
    pages = [rows[first : first + 100] for first in range(0, 600, 100)]
    if layout == "the pages newest first":
        pages = pages[::-1]
    else:
        pages = [page[::-1] if layout.startswith("each") or k % 2 == 0 else page for k, page in enumerate(pages)]
    found = read(csv_of("time,price", (row for page in pages for row in page))).prices
    # Where pages run both ways, the second that two of them share can belong to either.
    assert np.count_nonzero(found != prices) <= (35 if layout.startswith("every") else 0)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("rows", "days"), [([300], -20_000), (range(200, 500, 4), -19_000), ([100, 101, 102, 400], 30_000), ([450], -365)]
)
def test_wild_times_do_not_move_their_rows(rows, days, way):
    prices, times = prices_of(jumps(599)), np.datetime64("2022-01-01") + np.arange(600).astype("m8[D]")
    times = times if days == -365 else np.array(list(map(moment, range(600))))
    times[list(rows)] += np.timedelta64(days, "D")
    series = read(csv_of("time,price", list(zip(times, prices, strict=True))[::way]))
    assert (series.prices.tolist(), "keep their places" in series.reading.notes[0]) == (prices.tolist(), True)


def test_a_row_that_is_really_out_of_place_is_sorted():
    prices = prices_of(np.abs(jumps(599)) * np.resize([1, 1, -1], 599)).tolist()
    rows = list(zip(map(moment, range(600)), prices, strict=True))
    rows.insert(500, rows.pop(100))
    assert read(csv_of("time,price", rows)).prices.tolist() == prices


@pytest.mark.parametrize("prefix", ["{d}T00:00:00Z ", "[{d} 00:00:00,000] INFO feed - recv: ", "{d} 00:00:00\t"])
def test_json_records_behind_a_log_prefix(prefix):
    lines = [prefix.format(d=day) + json.dumps({"e": "trade", "p": str(p)}) for day, p in zip(DAYS, WALK, strict=True)]
    series = read("\n".join(["connected to the feed", *lines[:50], "ping", *lines[50:]]))
    assert (series.prices.tolist(), series.dates.astype("M8[D]").tolist(), series.lines[0]) == (WALK, DAYS, 2)


def test_a_table_with_a_column_of_json_is_no_log():
    assert read(daily("", '{d}\t{p}\t{{"a": 1}}')).prices.tolist() == WALK


@pytest.mark.parametrize(("tick", "digits"), [(1 / 64, 4), (1 / 32, 2), (1 / 8, 2), (1 / 128, 5)])
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_the_tick_survives_the_rounding_of_a_part(tick, digits, kind):
    prices = 110 + tick * np.cumsum(jumps(1500))
    prices[:700] = np.round(prices[:700], digits)
    assert urncore.analyze(prices.astype(kind).astype(float)).ticks.detected_tick_size == tick


@pytest.mark.slow
def test_one_wild_walk_is_no_mixture_but_two_instruments_in_turns_are():
    def mixed(prices):
        return "mixed_series" in codes(urncore.analyze(prices))

    walks = (compounded(4 * np.random.default_rng(seed).standard_t(3, 60 + 2 * seed)) for seed in range(150))
    assert not any(map(mixed, walks))
    one = prices_of(jumps(1199))
    assert [mixed(one + 200 * (np.arange(1200) // turn % count)) for turn, count in ((30, 2), (20, 3), (1, 12))] == [
        True
    ] * 3
