"""A JSON document: finds the table, wherever a vendor has nested it."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from urncore.errors import InputError
from urncore.reading.cells.kinds import Kind, kind_of
from urncore.reading.formats.in_memory import column_table
from urncore.reading.formats.json_batches import joined_batches
from urncore.reading.formats.json_values import (
    MAX_DEPTH,
    check_nesting,
    common_paths,
    leaves,
    to_array,
    value_at,
)
from urncore.reading.limits import Limits, check_columns
from urncore.reading.names import PRICE_ROLES, role_of
from urncore.reading.options import TableOptions
from urncore.reading.table import Table, choose_title, sample_positions

MOST_SERIES = 50  # in a list of objects that each hold a series; a longer list is of records


@dataclass(frozen=True)
class _Cells:
    """A column that is made only if its table is chosen: sparse records would fill a vast rectangle."""

    rows: list[Any]
    pick: Callable[[Any], Any] = lambda row: row


Fields = list[tuple[str, _Cells]]


def looks_like_json(text: bytes) -> bool:
    """Whether the text starts as JSON does. A header such as [Close] does not."""
    return bool(re.match(rb'\s*(\{\s*["}]|\[\s*([\[\]{"]|null|NaN|-?[0-9][0-9.eE+-]*\s*[,\]]))', text[:1000]))


def json_table(text: bytes, options: TableOptions, limits: Limits) -> Table:
    """The table that the options choose, or else the longest; of equals, one named for prices, and then the widest."""
    check_nesting(text)
    limits.check_cells(sum(map(text.count, (b",", b"[", b"{"))))
    found = {path or "top level": fields for path, fields in _tables(_parse(text), "", 0) if fields}

    def rank(path: str) -> tuple[int, bool, int]:
        return _length(found[path]), role_of(path) in PRICE_ROLES, len(found[path])

    titles = tuple(sorted(found, key=rank, reverse=True))
    if not titles:
        raise InputError("The JSON holds no list of prices. If it came from a web service, it may be an error reply.")
    title = choose_title(titles, options.table)
    names, columns = zip(*found[title], strict=True)
    check_columns(len(names))
    limits.check_rows(len(columns[0].rows))
    limits.check_cells(len(columns[0].rows) * len(names))
    table = column_table(names, [[to_array(list(map(cells.pick, cells.rows)))] for cells in columns], "JSON")
    return replace(table, unit="record", title=title, titles=titles)


def _parse(text: bytes) -> Any:
    """The document, or a list of them where several follow one another."""
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        return json.loads(b"[" + re.sub(rb"(?<=[\]}])(?=[ \t]*\n\s*[\[{])", b",", text) + b"]")
    except (ValueError, RecursionError) as error:
        place = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The JSON is damaged or cut short{place}. Download or export it again.") from None


def _tables(node: Any, path: str, depth: int) -> Iterator[tuple[str, Fields]]:
    """Every part of the document that can be read as a table."""
    if depth > MAX_DEPTH or not node or not isinstance(node, list | dict):
        return
    if isinstance(node, list):
        # A short list may hold a whole series in each item. Any other list is the rows themselves.
        if isinstance(node[0], dict) and len(node) <= MOST_SERIES and _holds_series(node[0], len(node)):
            for index, item in enumerate(node):
                yield from _tables(item, f"{path}[{index}]", depth + 1)
        else:
            name = path.rpartition(".")[2]
            yield path, _from_rows(joined_batches(node, name), name)
        return
    columns = _from_mapping(node)
    if columns:
        yield path, columns
        return
    for key, child in node.items():
        yield from _tables(child, f"{path}.{key}" if path else key, depth + 1)


def _length(fields: Fields) -> int:
    _, first_column = fields[0]
    return len(first_column.rows)


def _holds_series(record: dict[str, Any], n_records: int) -> bool:
    """Whether the record is a whole series, as in [{"symbol": "A", "close": [1, 2, 3]}], and not one row."""
    return any(isinstance(value, list) and len(value) > n_records for value in record.values())


def _from_rows(rows: list[Any], name: str = "") -> Fields:
    """The table in a list of records, of lists, or of plain values. Those make one column, with this name."""
    if isinstance(rows[0], dict):  # [{"t": 1, "p": 101.5}, …]
        paths = common_paths([rows[row] for row in sample_positions(len(rows))], unwrap=True)
        return [(".".join(path), _Cells(rows, partial(value_at, path=path))) for path in paths]
    if not isinstance(rows[0], list):  # [101.5, 101.6, …]
        return [(name, _Cells(rows))]
    check_columns(len(rows[0]))
    names = [""] * len(rows[0])  # [[1, 101.5], …]
    if len(rows) > 1 and all(isinstance(cell, str) and kind_of(cell) in (Kind.TEXT, Kind.BLANK) for cell in rows[0]):
        names, rows = rows[0], rows[1:]  # [["t", "p"], [1, 101.5], …]
    return [(name, _Cells(rows, partial(_item, place))) for place, name in enumerate(names)]


def _item(place: int, row: Any) -> Any:
    return row[place] if isinstance(row, list) and place < len(row) else None


def _from_mapping(node: dict[str, Any]) -> Fields:
    """The table that an object is, if it is one."""
    names, rows = node.get("columns", node.get("column_names")), node.get("data")
    if isinstance(names, list) and isinstance(rows, list) and rows and isinstance(rows[0], list):
        return _from_names_and_rows(names, rows, node.get("index"))
    if _keyed_by_time(node):
        return _from_rows_by_time(node)
    return _from_columns_by_time(node) or _from_lists(node)


def _from_names_and_rows(names: list[Any], rows: list[Any], index: Any) -> Fields:
    """From {"columns": ["Open", "Close"], "data": [[101.2, 101.5], …]}, which may have an "index" of dates."""
    labels = [name.get("name") if isinstance(name, dict) else name for name in names]
    fields = [(str(label), cells) for label, (_, cells) in zip(labels, _from_rows(rows), strict=False)]
    if fields and isinstance(index, list) and len(index) == _length(fields):
        fields.append(("index", _Cells(index)))
    return fields


def _from_rows_by_time(node: dict[str, Any]) -> Fields:
    """From {"2024-03-04": {"close": 101.5}, …} or {"2024-03-04": 101.5, …}."""
    fields = _from_rows(list(node.values()), "value")
    return [("index", _Cells(list(node))), *((name, cells) for name, cells in fields if len(cells.rows) == len(node))]


def _from_columns_by_time(node: dict[str, Any]) -> Fields:
    """From {"Close": {"2024-03-04": 101.5, …}, …}, as pandas writes by default."""
    if not all(isinstance(column, dict) and _keyed_by_time(column) for column in node.values()):
        return []
    first_column = next(iter(node.values()))
    if isinstance(next(iter(first_column.values())), dict | list):
        return []
    times = list(dict.fromkeys(time for column in node.values() for time in column))
    return [("index", _Cells(times)), *((name, _Cells(times, column.get)) for name, column in node.items())]


def _from_lists(node: dict[str, Any]) -> Fields:
    """From {"t": [1, 2, …], "c": [101.5, 101.6, …]}, unless the object also holds a list of rows."""
    lists = [value for value in node.values() if isinstance(value, list) and len(value) > 1]
    if not lists or not all(map(_is_series, lists)):
        return []
    series = [(path[-1], value) for path, value in leaves(node, unwrap=True) if _is_series(value)]
    longest = max(len(value) for _, value in series)
    return [(key, _Cells(value)) for key, value in series if len(value) == longest]


def _is_series(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 1 and not isinstance(value[0], dict | list)


def _keyed_by_time(node: dict[str, Any]) -> bool:
    return len(node) > 1 and all(re.fullmatch(r"[0-9][0-9TZ:./+ -]*", key) for key in node)
