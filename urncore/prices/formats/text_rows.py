"""Parses just the wanted columns of delimited text, a piece at a time, keeping each row's line number."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from urncore.errors import InputError
from urncore.prices.content import PIECE_BYTES, Content, arrow_reader
from urncore.prices.formats.encoding import unix_lines
from urncore.prices.numbers import MISSING
from urncore.prices.options import DELIMITERS
from urncore.prices.table import TOO_MANY_CELLS, Cells, Skipped, Wanted, fitted, places

NULLS = sorted({spelling for mark in MISSING for spelling in (mark, mark.upper(), mark.title())})


@dataclass(frozen=True)
class _Piece:
    columns: list[pa.ChunkedArray]
    lines: Sequence[int]
    too_long: Sequence[int] = ()
    too_short: Sequence[int] = ()
    cut_off: Sequence[int] = ()


@dataclass(frozen=True)
class TextRows:
    """The rows of data: everything in `text` from `offset` on."""

    text: Content
    offset: int
    first_line: int
    delimiter: str
    width: int

    def read(self, wanted: Wanted) -> Cells:
        try:
            return self._read(wanted)
        except pa.ArrowInvalid:  # some cell is not as plain as the sample was
            return self._read(dict.fromkeys(wanted, pa.string()))

    def _read(self, wanted: Wanted) -> Cells:
        pieces, line = [], self.first_line
        for text in self._pieces():
            n_lines = int(np.count_nonzero(np.frombuffer(text, np.uint8) == 10)) + (not text.endswith(b"\n"))
            # An irregular line sends only its own piece through the slower parser.
            pieces.append(
                self._regular(text, wanted, range(line, line + n_lines)) or self._irregular(text, wanted, line)
            )
            line += n_lines
        columns = {
            column: pa.chunked_array([chunk for piece in pieces for chunk in piece.columns[i].chunks], kind)
            for i, (column, kind) in enumerate(wanted.items())
        }
        too_long = np.array([line for piece in pieces for line in piece.too_long], dtype=int)
        too_short = [line for piece in pieces for line in piece.too_short]
        cut_off = np.array([line for piece in pieces for line in piece.cut_off], dtype=int)
        note = f"Rows with fewer cells than the table were read from the left: {places(too_short, 'line')}."
        notes = (note,) if too_short else ()
        lines = np.arange(self.first_line, line, dtype=np.int32)
        if sum(len(piece.lines) for piece in pieces) < len(lines):
            lines = np.concatenate([np.fromiter(piece.lines, np.int32) for piece in pieces])
        return Cells(columns, lines, Skipped.at(TOO_MANY_CELLS, too_long) + Skipped.at("cut off", cut_off), notes)

    def _pieces(self) -> Iterator[bytes]:
        start = self.offset
        while start < len(self.text):
            piece = self.text[start : start + PIECE_BYTES]
            if start + len(piece) < len(self.text):
                piece = piece[: _last_row_end(piece)]
            start += len(piece)
            piece = unix_lines(piece)
            if self.delimiter == "space":
                piece = re.sub(rb"  +", b" ", piece.replace(b"\t", b" "))
                piece = piece.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ") or b"\n"
            yield piece

    def _regular(self, piece: bytes, wanted: Wanted, lines: range) -> _Piece | None:
        """Arrow's fast reading, if every line is one full row."""
        separator = DELIMITERS[self.delimiter]
        if b'"' in piece and f'{separator} "'.encode() in piece:
            return None  # Arrow does not see a quote behind a space
        types = {str(column): kind for column, kind in wanted.items()}
        try:
            table = pyarrow.csv.read_csv(
                arrow_reader(piece),
                pyarrow.csv.ReadOptions(column_names=list(map(str, range(self.width))), block_size=PIECE_BYTES // 8),
                pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    include_columns=list(types), column_types=types, null_values=NULLS, check_utf8=False
                ),
            )
        except pa.ArrowInvalid:
            return None
        return _Piece(table.columns, lines) if table.num_rows == len(lines) else None

    def _irregular(self, piece: bytes, wanted: Wanted, first_line: int) -> _Piece:
        separator = DELIMITERS[self.delimiter]
        reader = csv.reader(io.StringIO(piece.decode(errors="replace")), delimiter=separator, skipinitialspace=True)
        rows, lines, too_long, too_short, cut_off = [], [], [], [], []
        line, last_width = first_line, self.width
        # Only the end of the file can lack a line end, and there the last cell may be half a number.
        cut_line = first_line + piece.count(b"\n")
        try:
            for row in reader:
                spanned = first_line + reader.line_num - line
                if spanned > 1 and any(self._swallowed_rows(cell) for cell in row):
                    raise csv.Error
                if len(row) > self.width and any(cell.strip() for cell in row[self.width :]):
                    too_long.append(line)
                elif 0 < len(row) < last_width and line == cut_line and row[0].strip()[:1].isdigit():
                    cut_off.append(line)
                else:
                    if max(wanted) < len(row) < self.width and row[max(wanted)].strip() and len(row) > 1:
                        too_short.append(line)
                    rows.append(row if len(row) >= self.width else fitted(row, self.width))
                    lines.append(line)
                line, last_width = line + spanned, min(len(row), self.width)
        except csv.Error:
            raise InputError(
                f"A quote opened on line {line} is not closed, so the rows after it run together. "
                "Close or remove that quote."
            ) from None
        columns = [_typed([row[column] for row in rows], kind) for column, kind in wanted.items()]
        return _Piece(columns, lines, too_long, too_short, cut_off)

    def _swallowed_rows(self, cell: str) -> bool:
        """Whether the later lines of a cell are rows of data and not prose."""
        separator = DELIMITERS[self.delimiter]
        return any(
            line.count(separator) >= self.width - 1 and sum(map(str.isdigit, line)) > len(line) / 3
            for line in cell.split("\n")[1:]
        )


def _last_row_end(piece: bytes) -> int:
    end = piece.rfind(b"\n") + 1
    if not end:
        raise InputError("A line of the file is millions of characters long. Save it as CSV with one row on each line.")
    if b'"' in piece and piece.count(b'"', 0, end) % 2:
        # The line break is inside a quoted cell, unless that quote was opened implausibly long ago.
        opening = piece.rfind(b'"', max(end - 10_000, 0), end)
        return (piece.rfind(b"\n", 0, opening) + 1 or end) if opening > 0 else end
    return end


def _typed(cells: list[str], kind: pa.DataType) -> pa.ChunkedArray:
    column = pa.chunked_array([cells], pa.string())
    if kind == pa.string():
        return column
    column = pc.utf8_trim_whitespace(column)
    return pc.if_else(pc.is_in(column, pa.array(NULLS)), None, column).cast(kind)
