"""JSON Lines: the fields are found in a sample, and only the wanted ones are then read, a piece at a time."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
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
# A line of a log, such as: 2024-03-04 09:30:00,123 INFO received {"p": 101.5}
_LOGGED = re.compile(
    rb"(?m)^\[?(?P<time>[0-9]{10,19}(?:\.[0-9]+)?|"
    rb"[0-9]{4}-[0-9-]{5}[ T][0-9:]{8}(?:[.,][0-9]+)?(?:Z|[+-][0-9:]{4,5})?)?"
    rb'(?P<words>(?:[^{\[\n]|\[(?![{\[]))*+)(?:(?:\{(?P<record> *".*)\}|(?P<list>\[.*\]))[ \t\r]*|.*)$'
)


def looks_like_json_lines(text: Content) -> bool:
    """Whether the first line is a whole object or list, and the second starts another."""
    first, _, rest = text[:HEAD_BYTES].lstrip().partition(b"\n")
    ends = first[:1] + first.rstrip()[-1:]
    return ends in (b"{}", b"[]") and bool(re.match(rb"\s*[{\[]", rest))


def is_log(text: Content) -> bool:
    """Whether most lines are a record behind a prefix, which holds no figures but for the time of receipt."""
    lines = [line for line in text[:SPOT_BYTES].split(b"\n", 50)[:-1] if line.strip()]
    return sum(map(_is_logged, lines)) > len(lines) / 2


def _is_logged(line: bytes) -> bool:
    """Whether the line is JSON behind a prefix. One with decimals in front is a row of CSV with JSON in a cell."""
    match = _LOGGED.fullmatch(line)
    if not match or not (match["record"] or match["list"]):
        return False
    prefix = line[: match.end("words")]
    if not prefix:
        return False
    if match["list"] and prefix.count(b"[") != prefix.count(b"]"):  # the JSON itself began in the prefix
        return False
    return not re.search(rb"[0-9][.,][0-9]", match["words"])


def _unprefixed(text: bytes) -> bytes:
    """A log as JSON Lines: `1709544600 {"p":1}` becomes {"p":1,"received":"1709544600"}. Other lines become empty."""

    def as_record(line: re.Match[bytes]) -> bytes:
        fields = b'"list":' + line["list"] if line["list"] else line["record"]
        if not fields:
            return b""
        if line["time"]:
            fields += b',"received":"%b"' % line["time"].replace(b",", b".")
        return b"{" + fields + b"}"

    return _LOGGED.sub(as_record, text)


def json_lines_table(text: Content, options: TableOptions, limits: Limits, log: bool = False) -> Table | None:
    """A table with a row for each record, or for each trade in a batch. `log` says that the lines have prefixes.

    None if the records have no fields in common.
    """
    records = _sampled_records(text, log)
    tables = _tables_in(records)
    title = choose_title(list(tables), options.table if len(tables) > 1 else None)
    batch = tables[title]
    if batch is not None:
        most_from_each = MOST_SAMPLED_TRADES // len(records) + 1
        records = [trade for record in records for trade in islice(unbatched(record, batch), most_from_each)]
    paths = common_paths(records)
    if not paths:
        return None
    sampled = [to_array([value_at(record, path) for record in records]) for path in paths]

    def read(wanted: Wanted) -> Cells:
        fields = [(paths[column], sampled[column].type) for column in wanted]
        return read_lines(text, 0, 1, partial(_parse, fields, batch, log), wanted, limits)

    table = column_table([".".join(path) for path in paths], [[column] for column in sampled], "JSON Lines")
    # A trade that is written as a list has no names, whatever the message around it has.
    table = replace(table, read=read, unit="record", has_header=table.has_header and paths[0] != ("1",))
    return replace(table, title=title, titles=tuple(tables)) if len(tables) > 1 else table


def _sampled_records(text: Content, log: bool) -> list[Any]:
    """The records on the sampled lines. In a `log`, a prefix such as a time stands before each."""
    head, later = sample_lines(text)
    records = []
    for line in head + later:
        if log:
            line = _unprefixed(line)
        check_nesting(line)
        with suppress(ValueError):  # reported with its line number once the file is read
            records.append(json.loads(line))
    return records


def _parse(fields: Fields, batch: Path | None, log: bool, piece: bytes, lines: range) -> Parsed:
    """These fields of a piece's records: by Arrow where it can, and otherwise line by line."""
    if log:
        piece = _unprefixed(piece)
    check_nesting(piece)
    if batch is None and (parsed := _parse_with_arrow(fields, piece, lines)):
        return parsed
    return _parse_each_line(fields, piece, lines, batch)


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
    """The fields of each record in a piece of the file. None if Arrow cannot read it, and Python must."""
    # With every type given, Arrow leaves times as they are written, and builds nothing for the other fields.
    options = pyarrow.json.ParseOptions(pa.schema(_nested(fields)), unexpected_field_behavior="ignore")
    in_one_block = pyarrow.json.ReadOptions(use_threads=False, block_size=len(piece) + 1)
    try:
        table = pyarrow.json.read_json(arrow_reader(piece), in_one_block, options)
        columns = [_column_at(table, path) for path, _ in fields]
    except pa.ArrowException:  # a field has values of several types
        return None
    filled = lines if table.num_rows == len(lines) else filled_lines(piece, lines)
    if table.num_rows != len(filled):  # then the records cannot be given their line numbers
        return None
    return Parsed([column.chunks for column in columns], filled)


def _column_at(table: pa.Table, path: Path) -> pa.ChunkedArray:
    """The field at a path such as ("data", "price")."""
    outer, *inner = path
    return pc.struct_field(table[outer], inner) if inner else table[outer]


def _parse_each_line(fields: Fields, piece: bytes, lines: range, batch: Path | None) -> Parsed:
    """The slow reading, which copes with mixed types. With a `batch`, each line gives a row for each trade in it."""
    keys = [path[0] for path, _ in fields]
    records, line_numbers, without_trades = [], [], []
    for number, line in enumerate(piece.split(b"\n"), lines.start):
        if not line.strip():
            continue
        record = _record(line, number)
        found = [record] if batch is None else list(unbatched(record, batch, keys))
        records += found
        line_numbers += [number] * len(found)
        if not found:
            without_trades.append(number)
    columns = [[to_array([value_at(record, path) for record in records])] for path, _ in fields]
    return Parsed(columns, np.array(line_numbers, np.int32), no_trades=np.array(without_trades, np.int32))


def _record(line: bytes, number: int) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        raise InputError(f"The JSON is damaged or cut short at line {number}. Download or export it again.") from None


def _nested(fields: Fields) -> list[pa.Field]:
    """Arrow's schema for these paths, in which data.p and data.T are one struct named data."""
    by_first_key: dict[str, list[tuple[Path, pa.DataType]]] = {}
    for path, kind in fields:
        by_first_key.setdefault(path[0], []).append((path[1:], kind))
    schema = []
    for key, inner in by_first_key.items():
        _, kind = inner[0]
        if all(rest_of_path for rest_of_path, _ in inner):
            kind = pa.struct(_nested(inner))
        schema.append(pa.field(key.encode(errors="replace"), kind))
    return schema
