"""JSON Lines: the fields are found in a sample, and only the wanted ones are then read, a piece at a time."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.json

from urncore.errors import InputError
from urncore.reading.cells.arrow import arrow_reader
from urncore.reading.content import HEAD_BYTES, SPOT_BYTES, Content
from urncore.reading.formats.in_memory import column_table
from urncore.reading.formats.json_batches import find_batch, have_a_series, unbatched
from urncore.reading.formats.json_values import Path, check_nesting, common_paths, to_array, value_at
from urncore.reading.formats.text.lines import Parsed, filled_lines, read_lines, sample_lines
from urncore.reading.limits import Limits
from urncore.reading.options import TableOptions
from urncore.reading.table import Cells, Table, Wanted, choose_title

LINES = "each line"
MOST_SAMPLED_TRADES = 20_000
Fields = Sequence[tuple[Path, pa.DataType]]
_LOGGED = re.compile(
    rb"(?m)^\[?(?P<time>[0-9]{10,19}(?:\.[0-9]+)?|"
    rb"[0-9]{4}-[0-9-]{5}[ T][0-9:]{8}(?:[.,][0-9]+)?(?:Z|[+-][0-9:]{4,5})?)?"
    rb'(?P<words>(?:[^{\[\n]|\[(?![{\[]))*+)(?:(?:\{(?P<record> *".*)\}|(?P<list>\[.*\]))[ \t\r]*|.*)$'
)


def looks_like_json_lines(text: Content) -> bool:
    lines = text[:HEAD_BYTES].lstrip().split(b"\n", 1)
    if len(lines) < 2:
        return False
    return lines[0][:1] + lines[0].rstrip()[-1:] in (b"{}", b"[]") and bool(re.match(rb"\s*[{\[]", lines[1]))


def is_log(text: Content) -> bool:
    """Whether most lines are a record behind a prefix, which holds no figures but for the time of receipt."""
    lines = [line for line in text[:SPOT_BYTES].split(b"\n", 50)[:-1] if line.strip()]
    return sum(map(_is_logged, lines)) > len(lines) / 2


def _is_logged(line: bytes) -> bool:
    match = _LOGGED.fullmatch(line)
    if not match or not (match["record"] or match["list"]):
        return False
    prefix = line[: match.end("words")]
    # An open bracket in the prefix is the start of the JSON itself.
    prefixed = bool(prefix) and (not match["list"] or prefix.count(b"[") == prefix.count(b"]"))
    return prefixed and not re.search(rb"[0-9][.,][0-9]", match["words"])


def _unprefixed(text: bytes) -> bytes:
    """The time of receipt becomes the record's last field. A line without a record becomes empty."""

    def record(line: re.Match[bytes]) -> bytes:
        time = b',"received":"%b"' % line["time"].replace(b",", b".") if line["time"] else b""
        fields = b'"list":' + line["list"] if line["list"] else line["record"]
        return b"{" + fields + time + b"}" if fields else b""

    return _LOGGED.sub(record, text)


def json_lines_table(text: Content, options: TableOptions, limits: Limits, log: bool = False) -> Table | None:
    """A table with a row for each record, or for each trade in a batch.

    None if the records have no fields in common.
    """
    head, later = sample_lines(text)
    records = []
    for line in map(_unprefixed, head + later) if log else head + later:
        check_nesting(line)
        with suppress(ValueError):  # reported with its line number once the file is read
            records.append(json.loads(line))
    tables = _tables_in(records)
    title = choose_title(list(tables), options.table if len(tables) > 1 else None)
    batch = tables[title]
    if batch is not None:
        each = MOST_SAMPLED_TRADES // len(records) + 1
        records = [trade for record in records for trade in islice(unbatched(record, batch), each)]
    paths = common_paths(records)
    if not paths:
        return None
    columns = [[to_array([value_at(record, path) for record in records])] for path in paths]

    def read(wanted: Wanted) -> Cells:
        fields = [(paths[column], columns[column][0].type) for column in wanted]

        def parse(piece: bytes, lines: range) -> Parsed:
            piece = _unprefixed(piece) if log else piece
            check_nesting(piece)
            parsed = _parse_with_arrow(fields, piece, lines) if batch is None else None
            return parsed or _parse_each_line(fields, piece, lines, batch)

        return read_lines(text, 0, 1, parse, wanted, limits)

    # A trade that is written as a list has no names, whatever the message around it has.
    table = column_table([".".join(path) for path in paths], columns, "JSON Lines")
    table = replace(table, read=read, unit="record", has_header=table.has_header and paths[0] != ("1",))
    return replace(table, title=title, titles=tuple(tables)) if len(tables) > 1 else table


def _tables_in(lines: list[Any]) -> dict[str, Path | None]:
    """The lines themselves, or the keys to the trades in them, or both; by title, with the likelier first."""
    batch = find_batch(lines)
    if batch is None:
        return {LINES: None}
    trades = {".".join(batch) or "trades": batch}
    if not have_a_series(lines):
        return {**trades}
    mostly = sum(any(unbatched(line, batch, ())) for line in lines) > len(lines) / 2
    return {**trades, LINES: None} if mostly else {LINES: None, **trades}


def _parse_with_arrow(fields: Fields, piece: bytes, lines: range) -> Parsed | None:
    # With every type given, Arrow leaves times as they are written, and builds nothing for the other fields.
    options = pyarrow.json.ParseOptions(pa.schema(_nested(fields)), unexpected_field_behavior="ignore")
    with suppress(pa.ArrowException):  # a field has values of several types
        whole = pyarrow.json.ReadOptions(use_threads=False, block_size=len(piece) + 1)
        table = pyarrow.json.read_json(arrow_reader(piece), whole, options)
        filled = lines if table.num_rows == len(lines) else filled_lines(piece, lines)
        if table.num_rows == len(filled):
            found = (
                table[path[0]] if len(path) == 1 else pc.struct_field(table[path[0]], list(path[1:]))
                for path, _ in fields
            )
            return Parsed([column.chunks for column in found], filled)
    return None


def _parse_each_line(fields: Fields, piece: bytes, lines: range, batch: Path | None) -> Parsed:
    records, numbers, empty, keys = [], [], [], [path[0] for path, _ in fields]
    for number, line in enumerate(piece.split(b"\n"), lines.start):
        if line.strip():
            record = _record(line, number)
            found = [record] if batch is None else list(unbatched(record, batch, keys))
            empty += [] if found else [number]
            records += found
            numbers += [number] * len(found)
    columns = [[to_array([value_at(record, path) for record in records])] for path, _ in fields]
    return Parsed(columns, np.array(numbers, np.int32), no_trades=np.array(empty, np.int32))


def _record(line: bytes, number: int) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        raise InputError(f"The JSON is damaged or cut short at line {number}. Download or export it again.") from None


def _nested(fields: Fields) -> list[pa.Field]:
    groups: dict[str, list[tuple[Path, pa.DataType]]] = {}
    for path, kind in fields:
        groups.setdefault(path[0], []).append((path[1:], kind))
    return [
        pa.field(
            name.encode(errors="replace"), pa.struct(_nested(inner)) if all(path for path, _ in inner) else inner[0][1]
        )
        for name, inner in groups.items()
    ]
