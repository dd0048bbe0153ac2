"""A JSON document: finds the table, wherever a vendor has nested it."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from urncore.errors import InputError
from urncore.reading.formats.in_memory import column_table
from urncore.reading.formats.json_values import (
    MAX_DEPTH,
    MOST_FIELDS,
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
from urncore.reading.vendors import BOOK_KEYS


@dataclass(frozen=True)
class _Cells:
    """A column that is made only if its table is chosen: sparse records would fill a vast rectangle."""

    rows: list[Any]
    pick: Callable[[Any], Any] = lambda row: row


Fields = list[tuple[str, _Cells]]


def looks_like_json(text: bytes) -> bool:
    return bool(re.match(rb'\s*(\{\s*["}]|\[\s*([\[\]{"]|null|NaN|-?[0-9][0-9.eE+-]*\s*[,\]]))', text[:1000]))


def json_table(text: bytes, options: TableOptions, limits: Limits) -> Table:
    check_nesting(text)
    limits.check_cells(sum(map(text.count, (b",", b"[", b"{"))))
    found = {path or "top level": columns for path, columns in _tables(_parse(text), "", 0) if columns}
    ranks = {
        path: (len(columns[0][1].rows), role_of(path) in PRICE_ROLES, len(columns)) for path, columns in found.items()
    }
    titles = tuple(sorted(found, key=ranks.__getitem__, reverse=True))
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
        if isinstance(node[0], dict) and len(node) <= 50 and _holds_series(node[0], len(node)):
            for index, item in enumerate(node):
                yield from _tables(item, f"{path}[{index}]", depth + 1)
        else:
            name = path.rpartition(".")[2]
            yield path, _from_rows(node if name.lower() in BOOK_KEYS else _joined_batches(node), name)
        return
    columns = _from_mapping(node)
    if columns:
        yield path, columns
        return
    for key, child in node.items():
        yield from _tables(child, f"{path}.{key}" if path else key, depth + 1)


def _joined_batches(rows: list[Any]) -> list[Any]:
    """One list of records, if these are lists of records, such as messages or the pages of a download. Else `rows`."""
    if all(isinstance(batch, list) and all(isinstance(record, dict) for record in batch) for batch in rows):
        return [record for batch in rows for record in batch] or rows
    return rows


def _holds_series(record: dict[str, Any], n_records: int) -> bool:
    return any(isinstance(value, list) and len(value) > n_records for value in record.values())


def _from_rows(rows: list[Any], name: str = "") -> Fields:
    if isinstance(rows[0], dict):
        paths = common_paths([rows[row] for row in sample_positions(len(rows))], unwrap=True)
        return [(".".join(path), _Cells(rows, partial(value_at, path=path))) for path in paths]
    if not isinstance(rows[0], list):
        return [(name, _Cells(rows))]
    names = [""] * min(len(rows[0]), MOST_FIELDS)
    if len(rows) > 1 and all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in rows[0]):
        names, rows = rows[0], rows[1:]
    return [(name, _Cells(rows, partial(_item, place))) for place, name in enumerate(names)]


def _item(place: int, row: Any) -> Any:
    return row[place] if isinstance(row, list) and place < len(row) else None


def _from_mapping(node: dict[str, Any]) -> Fields:
    """The table in an object: named rows, rows keyed by date, or one entry for each column."""
    names, rows = node.get("columns", node.get("column_names")), node.get("data")
    if isinstance(names, list) and isinstance(rows, list) and rows and isinstance(rows[0], list):
        labels = [name.get("name") if isinstance(name, dict) else name for name in names]
        named = [(str(label), cells) for label, (_, cells) in zip(labels, _from_rows(rows), strict=False)]
        index: Any = node.get("index")
        indexed = isinstance(index, list) and named and len(index) == len(named[0][1].rows)
        return [*named, ("index", _Cells(index))] if indexed else named
    if _keyed_by_time(node):
        values = _from_rows(list(node.values()), "value")
        return [("index", _Cells(list(node))), *(pair for pair in values if len(pair[1].rows) == len(node))]
    if all(isinstance(column, dict) and _keyed_by_time(column) for column in node.values()):
        first = next(iter(node.values()))
        if not isinstance(next(iter(first.values())), dict | list):
            index = list(dict.fromkeys(key for column in node.values() for key in column))
            return [("index", _Cells(index)), *((name, _Cells(index, column.get)) for name, column in node.items())]
    if any(isinstance(value, list) and len(value) > 1 and isinstance(value[0], dict | list) for value in node.values()):
        return []
    if not any(map(_is_series, node.values())):
        return []
    series = [(path[-1], value) for path, value in leaves(node, unwrap=True) if _is_series(value)]
    longest = max(len(value) for _, value in series)
    return [(key, _Cells(value)) for key, value in series if len(value) == longest]


def _is_series(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 1 and not isinstance(value[0], dict | list)


def _keyed_by_time(node: dict[str, Any]) -> bool:
    return len(node) > 1 and all(re.fullmatch(r"[0-9][0-9TZ:./+ -]*", key) for key in node)
