"""JSON and CSV downloads."""

import codecs
import csv
import io
import json
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence

import pyarrow as pa
import pyarrow.csv


def to_json(result: object) -> str:
    return json.dumps(result, indent=2, allow_nan=False)


def to_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """The rows as CSV with a byte-order mark, without which Excel garbles κ."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: object) -> object:
    """The cell for a CSV file.

    Text that a spreadsheet would run as a formula, such as =A1, gets an apostrophe first.
    """
    if not isinstance(cell, str):
        return "" if isinstance(cell, float) and math.isnan(cell) else cell
    if re.fullmatch(r"[-−][0-9.,]+", cell):  # a negative number is no formula
        return cell.replace("−", "-")
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@＝＋－＠])", r"\1'", cell)


def table_csv(rows: Sequence[Mapping[str, object]]) -> bytes:
    return to_csv([list(rows[0]), *(list(row.values()) for row in rows)] if rows else [])


def arrow_csv(table: pa.Table) -> bytes:
    """One of the result's tables as CSV. The names of files are the only text in them that comes from the user."""
    if "file" in table.column_names:
        names = table["file"].combine_chunks().dictionary_encode()
        inert = pa.array([_inert(name) for name in names.dictionary.to_pylist()], pa.string()).take(names.indices)
        table = table.set_column(table.column_names.index("file"), "file", inert)
    stream = io.BytesIO()
    pyarrow.csv.write_csv(table, stream)
    text = stream.getvalue()
    return text if text.isascii() else codecs.BOM_UTF8 + text  # without which Excel garbles κ


def zipped_csvs(tables: Iterable[tuple[str, pa.Table]], prefix: str = "") -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, table in tables:
            archive.writestr(f"{prefix}{name}.csv", arrow_csv(table))
    return stream.getvalue()
