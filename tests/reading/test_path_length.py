"""Of two readings the reader takes the one with the shorter price path, and it leaves a sound series alone."""

import json

import numpy as np
import pytest

import urncore
from tests.series import csv_of, jumps, moment, read, skipped
from urncore.reading.path_length import END, clearly_smoother, path_in_file_order, path_in_order, paths_by_label


def walk(n, level=100, seed=0):
    return np.round(level + 0.01 * np.cumsum(jumps(n, seed=seed)), 2)


def interleaved(levels, n=1500):
    """Each row's key and price. The first key has the most rows."""
    weights = np.r_[3, np.ones(len(levels) - 1)]
    chosen = np.random.default_rng(0).choice(len(levels), n, p=weights / weights.sum())
    walks = [iter(walk(n, level, seed)) for seed, level in enumerate(levels.values())]
    return [(list(levels)[index], next(walks[index])) for index in chosen]


def test_readings_as_successors():
    assert path_in_order(np.array([2, 0, 1])).tolist() == [1, END, 0]
    assert paths_by_label(np.array([0, 1, 0, 1, 0])).tolist() == [2, 3, 4, END, END]


def test_a_tangle_in_a_hundredth_of_the_rows_shows_but_two_swapped_rows_do_not():
    prices, order = walk(20_000), np.arange(20_000)
    order[5000:5200] = np.random.default_rng(0).permutation(order[5000:5200])
    assert clearly_smoother(prices, path_in_file_order(20_000), than=path_in_order(order))
    assert not clearly_smoother(prices, path_in_order(order), than=path_in_file_order(20_000))
    assert not clearly_smoother(prices, path_in_file_order(20_000), than=path_in_order(np.r_[0, 2, 1, 3:20_000]))


def test_a_constant_named_like_a_price_makes_no_wide_table():
    rows = interleaved({"AAA": 250, "BBB": 136, "CCC": 870})
    series = read(csv_of("time,id,price,priceHint", [(moment(t), *row, 2) for t, row in enumerate(rows)]))
    assert (series.reading.symbol, series.prices.tolist()) == ("AAA", [p for key, p in rows if key == "AAA"])


@pytest.mark.parametrize("names", ["market,outcome", "option_type,yes_no", "symbol,type", "symbol,strike,kind"])
def test_several_columns_can_name_the_instrument(names):
    width = names.count(",") + 1
    keys = [tuple(f"{'ab'[index >> place & 1]}{place}x" for place in range(width)) for index in range(2**width)]
    rows = interleaved(dict(zip(keys, [80, 20, 12, 88, 50, 33, 61, 41], strict=False)), 3000)
    text = csv_of(f"time,{names},price", [(moment(t), *key, price) for t, (key, price) in enumerate(rows)])
    series = read(text)
    assert (series.reading.symbol, len(series.reading.symbols)) == (" / ".join(keys[0]), len(keys))
    assert series.prices.tolist() == [price for key, price in rows if key == keys[0]]
    given = read(text, symbol_column=names.replace(",", "+"), symbol=" / ".join(keys[1]))
    assert given.prices.tolist() == [price for key, price in rows if key == keys[1]]


@pytest.mark.parametrize("levels", [{"QRS": 80}, {"QRS": 80, "TUV": 30}])
def test_ids_that_follow_one_another_under_a_symbol_are_one_instrument(levels):
    rows = interleaved(levels, 900)
    ids = np.repeat(np.random.default_rng(1).integers(5000, 5400, 180), 5)
    text = csv_of(
        "time,instrument_id,symbol,close",
        [(moment(t), f"{ids[t]}{len(set(key + 'Q'))}", key, p) for t, (key, p) in enumerate(rows)],
    )
    assert read(text).prices.tolist() == [price for key, price in rows if key == "QRS"]


def test_ids_that_trade_side_by_side_under_a_symbol_are_two():
    rows = interleaved({"501": 5000, "502": 5003})
    text = csv_of("time,instrument_id,symbol,close", [(moment(t), key, "ES", p) for t, (key, p) in enumerate(rows)])
    assert read(text).prices.tolist() == [price for key, price in rows if key == "501"]


@pytest.mark.parametrize("header", ["市场代码,证券代码", "market symbol,symbol"])
def test_the_symbol_shown_is_the_stocks_and_not_the_markets(header):
    assert read(csv_of(f"{header},close", [("sz", "000901", price) for price in walk(50)])).reading.symbol == "000901"


def bounce(half_spread, n=3000, seed=0):
    """Sides, and trades at the bid or the ask of a mid that wanders by cents around 20."""
    sides = np.random.default_rng(seed + 99).integers(2, size=n)
    return sides, np.round(walk(n, 20, seed) + half_spread * (2 * sides - 1), 2)


@pytest.mark.parametrize("half_spread", [0, 0.01, 0.05, 0.15])
@pytest.mark.parametrize("labels", [("X", "Y"), ("Kauf", "Verkauf"), ("NYSE", "ARCA"), ("1", "2")])
def test_bounce_is_never_split_by_its_side(half_spread, labels):
    sides, prices = bounce(half_spread)
    noise = np.random.default_rng(5).choice(["aaa", "bbb", "ccc"], len(prices))
    rows = [
        (moment(t), labels[side], noise[t], price) for t, (side, price) in enumerate(zip(sides, prices, strict=True))
    ]
    assert read(csv_of("time,tag,desk,price", rows)).prices.tolist() == prices.tolist()


@pytest.mark.parametrize("half_spread", [0, 0.02, 0.15])
@pytest.mark.parametrize("arrangement", ["shuffled", "by price", "by side", "by side each hour", "swapped", "late"])
def test_a_right_clock_wins_however_smooth_the_files_own_order_is(half_spread, arrangement):
    sides, prices = bounce(half_spread)
    rng, rows = np.random.default_rng(3), np.arange(3000)
    keys = {
        "shuffled": rng.random(3000),
        "by price": prices,
        "by side": sides,
        "by side each hour": rows // 120 * 2 + sides,
        "swapped": rows + 1.5 * (rng.random(3000) < 0.1),
        "late": rows + 30 * (rng.random(3000) < 0.03),
    }
    order = np.argsort(keys[arrangement], kind="stable")
    assert read(csv_of("time,price", [(moment(30 * t), prices[t]) for t in order])).prices.tolist() == prices.tolist()


@pytest.mark.parametrize(("numbered", "half_spread"), [(False, 0), (True, 0), (True, 0.1)])
def test_fractions_without_leading_zeros_do_not_reorder_the_file(numbered, half_spread):
    prices, micro = bounce(half_spread)[1], np.cumsum(np.random.default_rng(0).integers(1, 50_000, 3000))
    rows = [
        (f"{moment(int(at) // 10**6)}.{at % 10**6}", price, 7000 + 2 * t)
        for t, (at, price) in enumerate(zip(micro, prices, strict=True))
    ]
    series = read(csv_of("time,price,sequence" if numbered else "time,price,size", rows))
    assert (series.prices.tolist(), "own order is right" in series.reading.notes[-1]) == (prices.tolist(), True)


def test_a_clock_of_twelve_hours_does_not_reorder_the_file():
    prices, times = walk(2880), np.datetime64("2024-03-04T00:00") + np.arange(2880) * np.timedelta64(5, "m")
    rows = [(time.item().strftime("%Y-%m-%d %I:%M"), price) for time, price in zip(times, prices, strict=True)]
    assert read(csv_of("time,price", rows)).prices.tolist() == prices.tolist()


TRADES = [(moment(row // 4), price) for row, price in enumerate(np.repeat(walk(600), 2))]


@pytest.mark.parametrize(
    "pages",
    [[(0, 800), (300, 1200)], [(0, 401), (350, 903), (801, 1200)], [(601, 1200), (0, 702)], [(0, 1200), (0, 1200)]],
    ids=["two", "cut within a second", "the later first", "all twice"],
)
@pytest.mark.parametrize("way", [1, -1])
def test_overlapping_downloads_count_once_and_equal_trades_in_a_row_stay(pages, way):
    rows = [row for first, stop in pages for row in TRADES[first:stop]]
    series = read(csv_of("time,price", rows[::way]))
    assert series.prices.tolist() == [price for _, price in TRADES]
    assert series.reading.skipped[0].count == len(rows) - len(TRADES)


def test_other_trades_at_the_same_times_are_no_repeat():
    rows = TRADES + [(time, round(price + 0.01 * (row % 3), 2)) for row, (time, price) in enumerate(TRADES)]
    assert len(read(csv_of("time,price", rows)).prices) == len(rows)


def trade(row):
    return {"p": float(walk(300)[row]), "s": 5, "t": 1_709_650_800_000 + 250 * row}


MESSAGES = {
    "a bare list": lambda rows: json.dumps([trade(row) for row in rows]),
    "under a key": lambda rows: json.dumps({"topic": "trades", "data": [trade(row) for row in rows]}),
    "deep": lambda rows: json.dumps({"events": [{"kind": "update", "body": {"trades": [trade(r) for r in rows]}}]}),
    "as lists": lambda rows: json.dumps([7, [[trade(r)["p"], 0.3 + r % 7, trade(r)["t"]] for r in rows], "trade"]),
    "behind a prefix": lambda rows: f"2024-03-05 15:00:00 [INFO] {json.dumps([trade(row) for row in rows])}",
}


@pytest.mark.parametrize("message", MESSAGES)
def test_lines_that_each_hold_a_list_of_trades(message):
    batches = np.split(np.arange(300), np.cumsum(np.resize([1, 3, 2], 149)))
    series = read("\n".join(MESSAGES[message](rows.tolist()) for rows in batches))
    assert series.prices.tolist() == walk(300).tolist()
    assert (series.lines[:5].tolist(), str(series.times[1])) == ([1, 2, 2, 2, 3], "2024-03-05T15:00:00.250000")


def test_a_document_that_holds_lists_of_trades():
    pages = [[trade(row) for row in rows] for rows in (range(100), range(0), range(100, 300))]
    assert read(json.dumps({"pages": pages}, indent=1)).prices.tolist() == walk(300).tolist()
    with pytest.raises(urncore.InputError, match="No column holds prices"):
        read(json.dumps({"bids": pages}, indent=1))


def test_levels_of_the_book_are_not_taken_for_trades():
    text = "\n".join(json.dumps({"ts": 1_709_650_800 + t, "b": [[100 - k, 5, 1] for k in range(3)]}) for t in range(50))
    with pytest.raises(urncore.InputError, match="No column holds prices"):
        read(text)


def test_trades_between_quotes_are_taken_and_the_mid_is_offered():
    rows = [
        (moment(t), "", "", p) if t % 3 == 0 else (moment(t), p, round(p + 0.02, 2), "")
        for t, p in enumerate(walk(300))
    ]
    text = csv_of("time,bid,ask,last", rows)
    series = read(text)
    assert series.prices.tolist() == walk(300)[::3].tolist()
    assert (list(skipped(series)), "mid" in series.reading.notes[0]) == (["a quote, and not a trade"], True)
    assert list(skipped(read(text, price_column="mid"))) == ["a trade, and not a quote"]


def test_order_numbers_are_no_quotes():
    rows = [(moment(t), 70_000 + 3 * t + t % 5, 70_001 + 3 * t, price) for t, price in enumerate(walk(200))]
    text = csv_of("time,bid_uid,ask_uid,price", rows)
    assert read(text).reading.notes == ()
    with pytest.raises(urncore.InputError, match="No bid and ask columns"):
        read(text, price_column="mid")


@pytest.mark.parametrize(
    ("header", "template", "hours"),
    [
        ("MTU", "{a:%d.%m.%Y %H:%M} - {b:%d.%m.%Y %H:%M}", 1),
        ("MTU", "{a:%d/%m/%Y %H:%M:%S} - {b:%d/%m/%Y %H:%M:%S} (CET)", 1),
        ("period", "{a:%Y-%m-%dT%H:%MZ}/{b:%Y-%m-%dT%H:%MZ}", 1),
        ("week", "{a:%Y-%m-%d}/{b:%Y-%m-%d}", 168),
        ("week", "{a:%Y-%m-%d} to {b:%Y-%m-%d}", 168),
        ("bin", '"[{a}, {b})"', 1),
        ("date,time", "{a:%Y-%m-%d},{a:%H:%M} - {b:%H:%M}", 1),
        ("date,time", "{a:%Y-%m-%d},0 days {a:%H:%M:%S}", 1),
        ("date,time", "{a:%Y-%m-%d},0\u00a0days {a:%H:%M:%S}", 1),
        ("time", "{a:%m/%d/%Y %I:%M:%S}\u202f{a:%p}", 1),
        ("date,time", "2024-03-14,{days} days {a:%H:%M:%S}", 1),
        ("date,time", "2024-03-14,{days}\u00a0days {a:%H:%M:%S}", 1),
    ],
)
def test_intervals_and_durations_as_times(header, template, hours):
    times = np.datetime64("2024-03-14T00:00:00") + np.arange(61) * np.timedelta64(hours, "h")
    cells = [template.format(a=times[t].item(), b=times[t + 1].item(), days=t // 24) for t in range(60)]
    series = read(csv_of(f"{header},price", zip(cells, walk(60), strict=True)))
    np.testing.assert_array_equal(series.times, times[:-1])


@pytest.mark.parametrize("quote", ["", '"'])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    "template", ["{a:%d.%m.%Y %H:%M} - {b:%d.%m.%Y %H:%M}", "{a:%Y-%m-%dT%H:%M}/{b:%Y-%m-%dT%H:%M}"]
)
def test_an_interval_does_not_swallow_the_cells_after_it(template, delimiter, quote):
    times, prices = np.datetime64("2024-03-14T00:00:00") + np.arange(61) * np.timedelta64(1, "h"), walk(60)
    rows = [("period", "price", "currency")]
    rows += [(template.format(a=times[t].item(), b=times[t + 1].item()), prices[t], "EUR") for t in range(60)]
    series = read("\n".join(delimiter.join(f"{quote}{cell}{quote}" for cell in row) for row in rows))
    np.testing.assert_array_equal(series.times, times[:-1])
    np.testing.assert_array_equal(series.prices, prices)


def test_a_time_that_cannot_be_read_gets_a_note_or_if_it_was_named_an_error():
    text = csv_of("date,time,price", [("2024-03-14", f"slot #{t}", price) for t, price in enumerate(walk(60))])
    assert "The times in “time” could not be read" in read(text).reading.notes[0]
    for named in ("time", "date+time"):
        with pytest.raises(urncore.InputError, match="“time” holds no readable times"):
            read(text, time_column=named)
