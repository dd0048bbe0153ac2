"""Parses just the wanted columns of some lines of delimited text, keeping each row's line number."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.csv

from urncore.errors import InputError
from urncore.reading.cells.arrow import arrow_reader, texts
from urncore.reading.cells.numbers import MISSING
from urncore.reading.formats.text.commas import CommaRepair
from urncore.reading.formats.text.lines import Parsed, filled_lines
from urncore.reading.options import DELIMITERS
from urncore.reading.table import Parse, Wanted

NULLS = sorted({spelling for mark in MISSING for spelling in (mark, mark.upper(), mark.title())})


@dataclass(frozen=True)
class TextRows:
    delimiter: str
    width: int
    wanted: Wanted
    comma_repair: CommaRepair | None = None

    def parse(self, piece: bytes, lines: range) -> Parsed:
        """The wanted cells of these lines. An odd cell or line sends only its own piece through a slower parser."""
        if self.comma_repair:
            piece = self.comma_repair.piece(piece)
        if self.delimiter == "space":
            piece = re.sub(rb"  +", b" ", piece.replace(b"\t", b" "))
            piece = piece.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ")
        return (
            self._regular(piece, lines, self.wanted)
            or self._regular(piece, lines, dict.fromkeys(self.wanted, Parse()))
            or self._irregular(piece, lines.start)
        )

    def _regular(self, piece: bytes, lines: range, wanted: Wanted) -> Parsed | None:
        """Arrow's fast reading, if every line is one full row or empty."""
        separator = DELIMITERS[self.delimiter]
        quoted = b'"' in piece
        if quoted and f'{separator} "'.encode() in piece:
            return None  # Arrow does not see a quote behind a space
        types = {str(column): how.kind for column, how in wanted.items()}
        try:
            table = pyarrow.csv.read_csv(
                arrow_reader(piece),
                pyarrow.csv.ReadOptions(column_names=list(map(str, range(self.width))), use_threads=False),
                pyarrow.csv.ParseOptions(delimiter=separator, quote_char='"' if quoted else False),
                pyarrow.csv.ConvertOptions(
                    include_columns=list(types),
                    column_types=types,
                    null_values=NULLS,
                    check_utf8=False,
                    decimal_point="," if any(how.decimal_comma for how in wanted.values()) else ".",
                ),
            )
        except pa.ArrowInvalid:
            return None
        filled = lines if table.num_rows == len(lines) else filled_lines(piece, lines)
        return Parsed([column.chunks for column in table.columns], filled) if table.num_rows == len(filled) else None

    def _irregular(self, piece: bytes, first_line: int) -> Parsed:
        """Python's slower reading, which copes with rows that have too many cells or too few."""
        columns: dict[int, list[str]] = {column: [] for column in self.wanted}
        lines, too_long, too_short, cut_off = [], [], [], []
        last_wanted, previous_width = max(self.wanted), self.width
        # Only the end of the file can lack a line end, and there the last cell may be half a number.
        unended_line = first_line + piece.count(b"\n")
        for line, row in self._numbered_rows(piece, first_line):
            if any(cell.strip() for cell in row[self.width :]):  # spare cells that are empty do no harm
                too_long.append(line)
            elif line == unended_line and 0 < len(row) < previous_width and row[0].strip()[:1].isdigit():
                cut_off.append(line)  # it starts with a digit, so it is no footer
            elif row:
                # A short row that has the wanted cells is read, but noted: the cell it lacks may be an earlier one.
                if max(last_wanted, 1) < len(row) < self.width and row[last_wanted].strip():
                    too_short.append(line)
                for column, cells in columns.items():
                    cells.append(row[column] if column < len(row) else "")
                lines.append(line)
            previous_width = min(len(row), self.width)
        numbers = (np.array(found, np.int32) for found in (lines, too_long, too_short, cut_off))
        return Parsed([[texts(cells)] for cells in columns.values()], *numbers)

    def _numbered_rows(self, piece: bytes, first_line: int) -> Iterator[tuple[int, list[str]]]:
        """Each row, with the line on which it starts."""
        text = io.StringIO(piece.decode(errors="replace"))
        reader = csv.reader(text, delimiter=DELIMITERS[self.delimiter], skipinitialspace=True)
        line = first_line
        try:
            for row in reader:
                next_line = first_line + reader.line_num
                if next_line > line + 1 and any(self._swallowed_rows(cell) for cell in row):
                    raise csv.Error
                yield line, row
                line = next_line
        except csv.Error:
            index = line - first_line
            failing_line = piece.split(b"\n", index + 1)[index]
            if b'"' in failing_line:
                problem = f"A quote opened on line {line} is not closed, so the rows after it run together"
            else:
                problem = f"A cell on line {line} is longer than the limit of {csv.field_size_limit():,} characters"
            raise InputError(f"{problem}. Correct that line.") from None

    def _swallowed_rows(self, cell: str) -> bool:
        """Whether the later lines of a cell are rows of data and not prose."""
        separator = DELIMITERS[self.delimiter]
        return any(
            line.count(separator) >= self.width - 1 and sum(map(str.isdigit, line)) > len(line) / 3
            for line in cell.split("\n")[1:]
        )
