import json
from dataclasses import replace

import pytest

from tests.reading.tables import scatter, walk
from urncore.errors import InputError
from urncore.reading.formats import json_batches, json_lines, json_values
from urncore.reading.formats.json_document import json_table
from urncore.reading.limits import LOCAL
from urncore.reading.options import TableOptions
from urncore.reading.table import Parse


def document(value, limits=LOCAL):
    return json_table((value if isinstance(value, str) else json.dumps(value)).encode(), TableOptions(), limits)


def nested(depth, inner):
    return {"k": nested(depth - 1, inner)} if depth else inner


@pytest.mark.parametrize(
    ("value", "title", "rows"),
    [
        ([["t", "p"], [1, 2], [3], 4], "top level", "t p|1 2|3 | "),
        ([["t1", "p"], [1, 2]], "top level", "t1 p|1 2"),
        ([["t", "p"]], "top level", "column 1 column 2|t p"),
        ([{"a": [{"b": 1}], "c": [1, 2]}] * 2, "top level", "a.b c|1 |1 "),
        ([{"close": [1, 2, 3]}, {"close": [4, 5]}], "[0]", "close|1|2|3"),
        ({"x": {"cap": [[1], [2]], "price": [[3], [4]], "y": [[5, 6], [7, 8]]}}, "x.price", "column 1|3|4"),
        ({"p": [1, 2], "short": [1], "s": "ok", "q": [{"c": [3, 4]}]}, "top level", "p c|1 3|2 4"),
        ({"p": [1, 2, 3], "q": [4, 5]}, "top level", "p|1|2|3"),
        ({"p": [1, 2], "rows": [{"c": 1}] * 3}, "rows", "c|1|1|1"),
        ({"columns": [{"name": "a"}], "data": [[1], [2]], "index": [7, 8]}, "top level", "a index|1 7|2 8"),
        ({"column_names": ["a"], "data": [[1], [2]], "index": [7]}, "top level", "a|1|2"),
        ({"columns": ["a"], "data": [{"b": 1}] * 2}, "data", "b|1|1"),
        ({"2024": 1, "2025": 2}, "top level", "index value|2024 1|2025 2"),
        ({"2024": [1, 2]}, "top level", "2024|1|2"),
        ({"c": {"2024": 1, "2025": 2}, "o": {"2025": 3, "2026": 4}}, "top level", "index c o|2024 1 |2025 2 3|2026  4"),
        ({"daily": {"2024": {"c": 1}, "2025": {"c": 2}}}, "daily", "index c|2024 1|2025 2"),
        ('{"p":\n 1}\n{"p":\n 2}', "top level", "p|1|2"),
    ],
)
def test_the_table_in_a_document(value, title, rows):
    table = document(value)
    written = "|".join(" ".join(row) for row in (table.names, *table.sample))
    assert (table.title, written) == (title, rows)


def test_how_deep_and_in_how_long_a_list_a_series_is_sought():
    assert document(nested(8, [{"p": 1}] * 2)).sample == [["1"], ["1"]]
    with pytest.raises(InputError, match="no list of prices"):
        document(nested(9, [{"p": 1}] * 2))
    assert [len(document([{"p": [1] * 60}] * count).titles) for count in (50, 51)] == [50, 1]


def test_sparse_records_count_as_the_rectangle_that_they_fill():
    records = [{"a": 1, "b": 1, "c": 1, "d": 1}, *[{}] * 9]
    assert len(document(records, replace(LOCAL, rows=20)).names) == 4
    with pytest.raises(InputError, match="more cells"):
        document(records, replace(LOCAL, rows=19))


@pytest.mark.parametrize("piece", [7, 2**22])
def test_nesting_is_counted_outside_strings_and_across_pieces(piece, monkeypatch):
    monkeypatch.setattr(json_values, "PIECE_BYTES", piece)
    start = b'["\\"' + b"[" * 200 + b'\\\\",'
    json_values.check_nesting(start + b"[" * 99)
    with pytest.raises(InputError, match="limit of 100"):
        json_values.check_nesting(start + b"[" * 100)


def test_fields_and_values():
    assert [json_values.common_paths([{"a": 1, "id7": 1}] + [{"a": 1}] * n) for n in (48, 49)] == [
        [("a",), ("id7",)],
        [("a",)],
    ]
    assert [len(path) for path in json_values.common_paths([nested(20, 1)])] == [9]
    columns = ([1, None, 2.5], [True], [True, 1], [None], [10**30], ["x" * 300, {}])
    assert [json_values.to_array(values).to_pylist() for values in columns] == [
        [1, None, 2.5], [True], ["True", "1"], [""], [str(10**30)], ["x" * 200, ""]
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("line", "batch"),
    [
        ({"data": [{"p": 1}]}, ("data",)),
        ({"price": 1, "data": [{"p": 1}]}, None),
        ({"price": [[1, 2, 3]]}, ("price",)),
        ({"data": [[1, 2]]}, None),
        ({"data": [{"size": 1}, {"p": [1]}]}, None),
        ({"bids": [{"p": 1}] * 2, "fills": [{"p": 1}]}, ("fills",)),
        ([[[1, 2, 3]]], ()),
        (nested(8, [{"p": 1}]), ("k",) * 8),
        (nested(9, [{"p": 1}]), None),
        (nested(7, [[[{"p": 1}]]]), None),
    ],
)
def test_the_list_of_trades_in_a_message(line, batch):
    assert json_batches.find_batch([line]) == batch


def test_each_trade_gets_the_first_forty_fields_of_its_own_message():
    messages = [{"s": name, "p": 0, "data": [{"p": 1}], "other": [{"p": 9}]} for name in "AB"]
    assert list(json_batches.unbatched(messages, ("data",))) == [{"p": 1, "s": "A"}, {"p": 1, "s": "B"}]
    (trade,) = json_batches.unbatched({f"k{n}": n for n in range(50)} | {"data": [{"p": 1}]}, ("data",))
    assert len(trade) == 41


@pytest.mark.parametrize(
    ("values", "is_series"),
    [
        (walk(400), True),
        (scatter(400), False),
        (range(400), False),
        ([5] * 400, False),
        ([*walk(199), *[1e30] * 201], False),
        (([0] * 13 + [1] * 13) * 20, True),  # a correlation of 0.85
        (([0] * 8 + [1] * 8) * 20, False),
    ],
    ids=range(7),
)
def test_lines_have_a_series_of_their_own_if_a_field_wanders(values, is_series):
    assert json_batches.have_a_series([{"equity": float(value)} for value in values]) == is_series


@pytest.mark.parametrize(
    ("lines", "is_log"),
    [
        (['INFO {"p": 1}', "INFO [[1]]", "ping", ""], True),
        (['INFO {"p": 1}', "ping"], False),
        (['{"p": 1}'], False),
        (['1.5 {"p": 1}'], False),
        (["[7, [[1, 2, 3]]]"], False),
    ],
)
def test_a_log_is_mostly_records_behind_words(lines, is_log):
    assert json_lines.is_log("\n".join([*lines, ""]).encode()) == is_log


def test_json_lines_start_with_two_whole_records():
    texts = (b'{"a": 1}\n{"a": 2}', b'{"a":\n{"b": 2}}', b'{"a": 1}\n')
    assert list(map(json_lines.looks_like_json_lines, texts)) == [True, False, False]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (b'{"d": {"p": 1}}\n\n{"d": {"p": 2}}\n', [1, 3]),
        (b'{"d": {"p": 1}}\n \n{"d": {"p": 2}}\n', [1, 3]),
        (b'{"d": [{"p": 1}]}\n{"d": [{"p": 2}]}\n', [1, 2]),
    ],
)
def test_each_record_has_its_line(text, lines):
    table = json_lines.json_lines_table(text, TableOptions("ignored"), LOCAL)
    cells = table.read({0: Parse()})
    assert (cells.lines.tolist(), cells.columns[0][0].to_pylist(), table.titles) == (lines, [1, 2], ())


def test_even_records_are_left_to_arrow_and_a_damaged_one_is_named(monkeypatch):
    with pytest.raises(InputError, match="cut short at line 3"):
        json_lines.json_lines_table(b'{"p": 1}\n{"p": 2}\n{"p', TableOptions(), LOCAL).read({0: Parse()})
    monkeypatch.setattr(json_lines, "_parse_each_line", None)
    table = json_lines.json_lines_table(b'{"p": 1}\n\n{"p": 2}\n', TableOptions(), LOCAL)
    assert table.read({0: Parse()}).lines.tolist() == [1, 3]


def test_trades_as_bare_lists_have_no_header_and_the_sample_is_bounded(monkeypatch):
    monkeypatch.setattr(json_lines, "MOST_SAMPLED_TRADES", 6)
    texts = (json.dumps({"s": "A", "data": [trade] * 9}) + "\n" for trade in ([1, 2, 3], {"p": 1}))
    tables = [json_lines.json_lines_table(2 * text.encode(), TableOptions(), LOCAL) for text in texts]
    assert [(table.has_header, len(table.sample)) for table in tables] == [(False, 8), (True, 8)]
