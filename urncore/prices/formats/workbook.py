"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from dataclasses import replace
from datetime import date, time, timedelta
from typing import Any

import numpy as np
import pyarrow as pa
from python_calamine import CalamineWorkbook

from urncore.errors import InputError
from urncore.prices.formats.header import find_layout
from urncore.prices.limits import check_unpacked_size
from urncore.prices.options import TableOptions
from urncore.prices.table import HEAD_ROWS, Cells, Table, Wanted, choose_title, fitted, sample_positions

Grid = list[list[Any]]
BYTES_PER_CELL = 32


def check_workbook_size(archive: zipfile.ZipFile) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell in a tiny file could take all memory."""
    check_unpacked_size(sum(member.file_size for member in archive.infolist()))
    for member in archive.infolist():
        if member.filename.startswith("xl/worksheets/"):
            width = height = 0
            with archive.open(member) as stream:
                while piece := stream.read(2**22):
                    for letters in set(re.findall(rb'c r="([A-Z]{1,3})[0-9]+"[^>/]*>', piece)):
                        width = max(width, sum((code - 64) * 26**i for i, code in enumerate(reversed(letters))))
                    height = max([height, *map(int, re.findall(rb'row r="([0-9]{1,9})"[^>]*[^/>]?><', piece))])
            check_unpacked_size(width * height * BYTES_PER_CELL)


def workbook_table(data: bytes, options: TableOptions) -> Table:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the parser's panics on damaged files do not derive from Exception
        raise InputError(
            "The workbook is damaged, has a password, or is another kind of document. "
            "Open it in a spreadsheet program and save it as CSV or xlsx."
        ) from None
    sizes = {name: _numeric_rows(grid) for name, grid in sheets.items()}
    titles = tuple(sorted((name for name in sheets if sizes[name]), key=lambda name: -sizes[name]))
    if not titles:
        raise InputError("No sheet of the workbook has a numeric column. Save it with the prices as numbers.")
    title = choose_title(titles, options.table)
    return replace(_grid_table(sheets[title], options.header_line), title=title, titles=titles)


def _numeric_rows(grid: Grid) -> int:
    return sum(any(re.fullmatch(r"\D{0,4}\d[\d\W]*\D{0,4}", _text(cell)) for cell in row) for row in grid)


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e19 else repr(cell)
    if isinstance(cell, timedelta):
        return str(cell)
    return cell.isoformat() if isinstance(cell, date | time) else str(cell).strip()


def _grid_table(grid: Grid, header_line: int | None) -> Table:
    rows = [[_text(cell) for cell in grid[row]] for row in sample_positions(len(grid))]
    layout = find_layout(rows[:HEAD_ROWS], rows[HEAD_ROWS:], header_line)
    body = grid[layout.start :]

    def read(wanted: Wanted) -> Cells:
        columns = {column: pa.chunked_array([[_text(row[column]) for row in body]], pa.string()) for column in wanted}
        return Cells(columns, np.arange(len(body)) + layout.start + 1)

    return Table(
        names=layout.names,
        sample=[fitted(row, len(layout.names)) for row in rows[layout.start :] if any(row)],
        read=read,
        description=f"Workbook, data from row {layout.start + 1}",
        has_header=bool(layout.header_rows),
        header_rows=layout.header_rows,
        detected={"header_line": str(layout.header_line)},
        typed=any(isinstance(cell, float) and not cell.is_integer() for row in body[:HEAD_ROWS] for cell in row),
    )
