"""The sheets of a workbook, each as tab-separated text with one line for each row."""

import io
import json
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import date, time
from functools import partial
from pathlib import Path
from typing import Any
from xml.parsers import expat

from . import LONGEST_TEXT
from .tidy import COLUMN_GAP, tidied

Rows = Iterable[list[Any]]
# The name of each sheet, whether it is hidden, and a way to get its rows from the first on.
Book = list[tuple[str, bool, Callable[[], Rows]]]
NUMERIC = re.compile(r"\D{0,4}\d[\d\W]*\D{0,4}")
_ONE_CELL = str.maketrans({"\t": " ", "\n": " ", "\r": " ", '"': "'"})


def run(source: str | bytes, order: dict[str, Any]) -> Iterator[bytes]:
    """For each sheet not in `skip`: its name, and once it has been read, its facts and its text."""
    data = Path(source).read_bytes() if isinstance(source, str) else source
    strays: dict[str, str] = {}
    if data.startswith(b"PK"):
        data, strays = tidied(zipfile.ZipFile(io.BytesIO(data)), order["held"])
    room = order["held"]
    for name, hidden, rows in _zipped(data) if data.startswith(b"PK") else _xls(data):
        if name not in order["skip"]:
            yield json.dumps({"name": name, "stray": strays.get(name)}).encode()
            facts, text = as_lines(rows(), room)
            room -= len(text)
            yield json.dumps({**facts, "hidden": hidden}).encode() + b"\n" + text


def as_lines(rows: Rows, room: int) -> tuple[dict[str, Any], bytes]:
    """The sheet's facts, and its rows as tab-separated text. Raises MemoryError for more than `room` bytes."""
    text, numeric_rows, typed = io.BytesIO(), 0, False
    for row in rows:
        if row.count("") < len(row):
            cells = list(map(_text, row))
            numeric_rows += any(map(NUMERIC.fullmatch, cells))
            typed = typed or any(isinstance(cell, float) and not cell.is_integer() for cell in row)
            text.write("\t".join(cells).encode(errors="replace"))
        text.write(b"\n")
        if text.tell() > room:
            raise MemoryError
    return {"numeric_rows": numeric_rows, "typed": typed}, text.getvalue()


def _text(cell: Any) -> str:
    """A cell as it would stand in a text file, on one line."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e19 else repr(cell)
    if isinstance(cell, str):
        return cell.strip()[:LONGEST_TEXT].translate(_ONE_CELL)
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


def _zipped(data: bytes) -> Book:
    """The sheets of an xlsx, xlsb or OpenDocument file."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        # The parser reports its limit on the cells of an OpenDocument sheet as an unknown format.
        if _is_sound_ods(zipfile.ZipFile(io.BytesIO(data))):
            raise MemoryError from None
        raise

    def rows(name: str) -> Rows:
        sheet = book.get_sheet_by_name(name)
        if not sheet.start:  # it is empty
            return
        _, first_column = sheet.start
        margin = [""] * min(first_column, COLUMN_GAP)  # the parser leaves out empty columns on the left
        for row in sheet.iter_rows():
            yield margin + row if row.count("") < len(row) else []

    sheets = (sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
    return [(sheet.name, sheet.visible != SheetVisibleEnum.Visible, partial(rows, sheet.name)) for sheet in sheets]


def _is_sound_ods(archive: zipfile.ZipFile) -> bool:
    """Whether this is a well-formed OpenDocument sheet with repeated cells. Raises for damaged XML."""
    if not {"mimetype", "content.xml", "META-INF/manifest.xml"} <= set(archive.namelist()):
        return False
    xml = archive.read("content.xml")
    expat.ParserCreate().Parse(xml, True)
    return archive.read("mimetype").endswith(b".spreadsheet") and b"-repeated=" in xml


def _xls(data: bytes) -> Book:
    """The sheets of an old Excel file. xlrd keeps error cells, and stores no rectangle around a far-off cell."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, ragged_rows=True, logfile=io.StringIO(), ignore_workbook_corruption=True
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 200_000:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            if cell.value < 1:
                return moment.time()
            return moment if cell.value % 1 else moment.date()
        return cell.value

    def rows(sheet: Any) -> Rows:
        filled = (list(map(value, row)) for row in sheet.get_rows())
        return (row + [""] * (sheet.ncols - len(row)) if row else row for row in filled)

    return [(sheet.name, bool(sheet.visibility), partial(rows, sheet)) for sheet in book.sheets()]
