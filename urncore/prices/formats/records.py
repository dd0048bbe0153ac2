"""JSON and JSON Lines: finds the table, wherever a vendor has nested it."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.json

from urncore.errors import InputError
from urncore.prices.content import arrow_reader
from urncore.prices.formats.columnar import column_table
from urncore.prices.names import PRICE_ROLES, role_of
from urncore.prices.options import TableOptions
from urncore.prices.table import Table, choose_title

Columns = list[tuple[str, list[Any]]]
MAX_DEPTH = 8
MAX_COLUMNS = 500


def looks_like_json(text: bytes) -> bool:
    return bool(re.match(rb'\s*(\{\s*["}]|\[\s*([\[\]{"]|null|NaN|-?[0-9][0-9.eE+-]*\s*[,\]]))', text[:1000]))


def json_table(text: bytes, options: TableOptions) -> Table:
    if re.match(rb"\s*\{[^\n]*\}\s*\n\s*\{", text[:100_000]):
        try:
            lines = pyarrow.json.read_json(arrow_reader(text)).flatten().flatten()
            return replace(column_table(lines.column_names, lines.columns, "JSON Lines"), unit="record")
        except pa.ArrowException:
            pass  # Arrow wants one type for each field; the general reading below does not
    found = {path or "top level": columns for path, columns in _tables(_parse(text), "", 0) if columns}
    ranks = {path: (len(columns[0][1]), role_of(path) in PRICE_ROLES, len(columns)) for path, columns in found.items()}
    titles = tuple(sorted(found, key=ranks.__getitem__, reverse=True))
    if not titles:
        raise InputError("The JSON holds no list of prices. If it came from a web service, it may be an error reply.")
    title = choose_title(titles, options.table)
    table = column_table([name for name, _ in found[title]], [_array(cells) for _, cells in found[title]], "JSON")
    return replace(table, unit="record", title=title, titles=titles)


def _parse(text: bytes) -> Any:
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


def _tables(node: Any, path: str, depth: int) -> Iterator[tuple[str, Columns]]:
    """Every part of the document that can be read as a table."""
    if depth > MAX_DEPTH or not node or not isinstance(node, list | dict):
        return
    if isinstance(node, list):
        if isinstance(node[0], dict) and len(node) <= 50 and _holds_series(node[0], len(node)):
            for index, item in enumerate(node):
                yield from _tables(item, f"{path}[{index}]", depth + 1)
        else:
            yield path, _from_rows(node, path.rpartition(".")[2])
        return
    columns = _from_mapping(node)
    if columns:
        yield path, columns
        return
    for key, child in node.items():
        yield from _tables(child, f"{path}.{key}" if path else key, depth + 1)


def _holds_series(record: dict[str, Any], n_records: int) -> bool:
    return any(isinstance(value, list) and len(value) > n_records for value in record.values())


def _from_rows(rows: list[Any], name: str = "") -> Columns:
    if isinstance(rows[0], dict):
        records = [dict(_flattened(row)) if isinstance(row, dict) else {} for row in rows]
        keys = list(dict.fromkeys(key for record in records for key in record))[:MAX_COLUMNS]
        return [(key, [record.get(key) for record in records]) for key in keys]
    if not isinstance(rows[0], list):
        return [(name, rows)]
    names = [""] * min(len(rows[0]), MAX_COLUMNS)
    if len(rows) > 1 and all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in rows[0]):
        names, rows = rows[0], rows[1:]
    return [
        (name, [row[i] if isinstance(row, list) and i < len(row) else None for row in rows])
        for i, name in enumerate(names)
    ]


def _from_mapping(node: dict[str, Any]) -> Columns:
    """The table in an object: named rows, rows keyed by date, or one entry for each column."""
    names, rows = node.get("columns", node.get("column_names")), node.get("data")
    if isinstance(names, list) and isinstance(rows, list) and rows and isinstance(rows[0], list):
        labels = [name.get("name") if isinstance(name, dict) else name for name in names]
        named = [(str(label), cells) for label, (_, cells) in zip(labels, _from_rows(rows), strict=False)]
        index = node.get("index")
        return [*named, ("index", index)] if isinstance(index, list) and len(index) == len(rows) else named
    if _keyed_by_time(node):
        return [("index", list(node)), *_from_rows(list(node.values()), "value")]
    if all(isinstance(column, dict) and _keyed_by_time(column) for column in node.values()):
        first = next(iter(node.values()))
        if not isinstance(next(iter(first.values())), dict | list):
            index = list(dict.fromkeys(key for column in node.values() for key in column))
            return [("index", index), *((name, [column.get(key) for key in index]) for name, column in node.items())]
    if any(isinstance(value, list) and len(value) > 1 and isinstance(value[0], dict | list) for value in node.values()):
        return []
    if not any(map(_is_series, node.values())):
        return []
    series = [(key, value) for key, value in _flattened(node) if _is_series(value)]
    longest = max(len(value) for _, value in series)
    return [(key.rpartition(".")[2], value) for key, value in series if len(value) == longest]


def _is_series(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 1 and not isinstance(value[0], dict | list)


def _keyed_by_time(node: dict[str, Any]) -> bool:
    return len(node) > 1 and all(re.fullmatch(r"[0-9][0-9TZ:./+ -]*", key) for key in node)


def _flattened(node: dict[str, Any], prefix: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    for key, value in node.items():
        inner = value[0] if isinstance(value, list) and len(value) == 1 else value
        if isinstance(inner, dict) and depth < MAX_DEPTH:
            yield from _flattened(inner, f"{prefix}{key}.", depth + 1)
        else:
            yield prefix + key, value


def _array(cells: list[Any]) -> pa.ChunkedArray:
    try:
        return pa.chunked_array([pa.array(cells)])
    except (pa.ArrowException, OverflowError, UnicodeError):  # mixed types
        return pa.chunked_array([["" if cell is None else str(cell).encode(errors="replace") for cell in cells]], "str")
