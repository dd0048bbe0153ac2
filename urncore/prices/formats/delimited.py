"""CSV and its relatives: detect on a sample, then parse just the wanted columns."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.csv

from urncore.arrays import Ints
from urncore.errors import InputError
from urncore.prices.formats.dialect import detect_delimiter, split_line
from urncore.prices.formats.header import find_layout
from urncore.prices.options import DELIMITERS, TableOptions
from urncore.prices.table import HEAD_ROWS, SPOT_ROWS, SPOTS, TOO_MANY_CELLS, Cells, Skipped, Table, fitted

SAMPLE_BYTES = 2**20
# An irregular line sends only its own piece through the slower, line-by-line parser.
PIECE_BYTES = 4 * 2**20


def delimited_table(text: bytes, encoding: str, options: TableOptions) -> Table:
    head, later = _sample_lines(text)
    delimiter = detect_delimiter(head + later) if options.delimiter == "auto" else options.delimiter
    head_rows, later_rows = ([split_line(line, delimiter) for line in lines] for lines in (head, later))
    layout = find_layout(head_rows, later_rows, options.header_line, spaced=delimiter == "space")
    width = len(layout.names)
    body = _Body(text, sum(len(line.encode()) + 1 for line in head[: layout.start]), layout.start + 1, delimiter, width)
    sample = [row for row in (*head_rows[layout.start :], *later_rows) if any(row) and not any(row[width:])]
    notes = []
    if delimiter == "none" and not layout.header_rows and any("," in row[0] for row in sample):
        notes.append("Each line was read as one number with a comma in it. If it is two columns, set the delimiter.")
    separated = "one column" if delimiter == "none" else f"{delimiter}-separated"
    return Table(
        names=layout.names,
        sample=[fitted(row, width) for row in sample],
        read=body.read,
        description=f"Text ({encoding}, {separated}), data from line {layout.start + 1}",
        has_header=bool(layout.header_rows),
        header_rows=layout.header_rows,
        unit="line",
        notes=tuple(notes),
    )


def _sample_lines(text: bytes) -> tuple[list[str], list[str]]:
    """The first lines, and a few runs of lines from the rest."""
    head = text[:SAMPLE_BYTES].split(b"\n")
    head = head[: min(HEAD_ROWS, len(head) - (len(text) > SAMPLE_BYTES))]
    if not any(line.strip() for line in head):
        raise InputError("The file does not start with rows of a table. Save it as CSV with one row on each line.")
    start, later = sum(len(line) + 1 for line in head), []
    for end in np.linspace(start, len(text), SPOTS + 1).astype(int)[1:].tolist():
        end = text.find(b"\n", end) + 1 or len(text)
        begin = max(start, end - SAMPLE_BYTES // 16)
        later += text[begin:end].split(b"\n")[begin > start :][-SPOT_ROWS:]
        start = max(start, end)
    return [line.decode() for line in head], [line.decode() for line in later]


@dataclass(frozen=True)
class _Piece:
    columns: list[pa.ChunkedArray]
    lines: Ints
    too_long: Sequence[int] = ()
    too_short: Sequence[int] = ()


@dataclass(frozen=True)
class _Body:
    """The rows of data: everything in `text` from `offset` on."""

    text: bytes
    offset: int
    first_line: int
    delimiter: str
    width: int

    def read(self, wanted: Sequence[int]) -> Cells:
        pieces, line = [], self.first_line
        for piece in self._pieces():
            n_lines = int(np.count_nonzero(np.frombuffer(piece, np.uint8) == 10)) + (not piece.endswith(b"\n"))
            lines = np.arange(line, line + n_lines, dtype=np.int32)
            pieces.append(self._regular(piece, wanted, lines) or self._irregular(piece, wanted, line))
            line += n_lines
        columns = {
            column: pa.chunked_array([chunk for piece in pieces for chunk in piece.columns[i].chunks], pa.string())
            for i, column in enumerate(wanted)
        }
        too_long = np.array([line for piece in pieces for line in piece.too_long], dtype=int)
        too_short = np.array([line for piece in pieces for line in piece.too_short], dtype=int)
        notes = tuple(
            f"Rows with fewer cells than the table were read from the left: {short.places('line')}."
            for short in Skipped.at("", too_short)
        )
        lines = np.concatenate([np.empty(0, np.int32), *(piece.lines for piece in pieces)])
        return Cells(columns, lines, Skipped.at(TOO_MANY_CELLS, too_long), notes)

    def _pieces(self) -> Iterator[bytes]:
        start = self.offset
        while start < len(self.text):
            end = self.text.find(b"\n", start + PIECE_BYTES) + 1 or len(self.text)
            if self.text.find(b'"', start, end) >= 0 and self.text.count(b'"', start, end) % 2:
                # Do not cut inside a quoted cell that spans lines.
                closing = self.text.find(b'"', end, end + 10_000)
                end = end if closing < 0 else self.text.find(b"\n", closing) + 1 or len(self.text)
            piece = self.text[start:end]
            if self.delimiter == "space":
                piece = re.sub(rb"  +", b" ", piece.replace(b"\t", b" "))
                piece = piece.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ") or b"\n"
            yield piece
            start = end

    def _regular(self, piece: bytes, wanted: Sequence[int], lines: Ints) -> _Piece | None:
        """Arrow's fast reading, if every line is one full row."""
        separator = DELIMITERS[self.delimiter]
        if b'"' in piece and f'{separator} "'.encode() in piece:
            return None  # Arrow does not see a quote behind a space
        names = [str(column) for column in wanted]
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(piece),
                pyarrow.csv.ReadOptions(column_names=[str(column) for column in range(self.width)]),
                pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    include_columns=names, column_types=dict.fromkeys(names, pa.string()), check_utf8=False
                ),
            )
        except pa.ArrowInvalid:
            return None
        return _Piece(table.columns, lines) if table.num_rows == len(lines) else None

    def _irregular(self, piece: bytes, wanted: Sequence[int], first_line: int) -> _Piece:
        separator = DELIMITERS[self.delimiter]
        reader = csv.reader(io.StringIO(piece.decode()), delimiter=separator, skipinitialspace=True)
        rows, lines, too_long, too_short, line = [], [], [], [], first_line
        try:
            for row in reader:
                spanned = first_line + reader.line_num - line
                if spanned > 1 and any(self._swallowed_rows(cell) for cell in row):
                    raise csv.Error
                if len(row) > self.width and any(cell.strip() for cell in row[self.width :]):
                    too_long.append(line)
                else:
                    if max(wanted) < len(row) < self.width and row[max(wanted)].strip() and len(row) > 1:
                        too_short.append(line)
                    rows.append(row if len(row) >= self.width else fitted(row, self.width))
                    lines.append(line)
                line += spanned
        except csv.Error:
            raise InputError(
                f"A quote opened on line {line} is not closed, so the rows after it run together. "
                "Close or remove that quote."
            ) from None
        columns = [pa.chunked_array([[row[column] for row in rows]], pa.string()) for column in wanted]
        return _Piece(columns, np.array(lines, dtype=np.int32), too_long, too_short)

    def _swallowed_rows(self, cell: str) -> bool:
        """Whether the later lines of a cell are rows of data and not prose."""
        separator = DELIMITERS[self.delimiter]
        return any(
            line.count(separator) >= self.width - 1 and sum(map(str.isdigit, line)) > len(line) / 3
            for line in cell.split("\n")[1:]
        )
