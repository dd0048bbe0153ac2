"""What every file format is turned into: named columns, a sample to detect on, and a way to read the rest."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints
from urncore.errors import InputError, listing, printable, quote
from urncore.prices.notes import Note
from urncore.prices.skipped import Skipped
from urncore.reading.cells.stamps import Stamps
from urncore.reading.content import SPOTS, Content

HEAD_ROWS = 300
SPOT_ROWS = 75

Row = list[str]
# A column in chunks. Each is an Arrow array or what `Parse.shrink` made of one, and their types may differ.
Column = list[Any]
ALL = "all"  # as a choice of table


@dataclass(frozen=True)
class Parse:
    """How to read a column, going by its sample. A format may still give any chunk as text, or as its own type."""

    kind: pa.DataType = field(default_factory=pa.string)
    decimal_comma: bool = False
    shrink: Callable[[pa.Array], Any] | None = None  # for text, which would take several times the memory

    def finish(self, chunk: pa.Array) -> Any:
        return self.shrink(chunk) if self.shrink and pa.types.is_string(chunk.type) else chunk


Wanted = Mapping[int, Parse]


@dataclass(frozen=True)
class Cells:
    """Some columns in full, and where each row stands in the file."""

    columns: dict[int, Column]
    lines: Ints
    skipped: tuple[Skipped, ...] = ()
    notes: tuple[Note, ...] = ()
    parts: tuple[tuple[str, int], ...] = ()  # of several files joined: the name of each, and its number of rows
    stamps: Mapping[tuple[int, ...], Stamps] = field(default_factory=dict)  # any time columns that are read already


@dataclass(frozen=True)
class Table:
    names: tuple[str, ...]
    sample: Sequence[Row]  # rows from the start, middle and end, as text
    read: Callable[[Wanted], Cells]
    description: str
    has_header: bool = True
    header_rows: Sequence[Row] = ()  # any cell of these also names its column
    unit: str = "row"  # what a line number counts
    typed: bool = False  # numbers are stored as numbers, so a point in them is a decimal point
    notes: tuple[Note, ...] = ()
    title: str | None = None  # the sheet or archive member
    titles: tuple[str, ...] = ()  # all that could have been chosen
    detected: Mapping[str, str] = field(default_factory=dict)  # what each option for opening it came to
    parsed: Wanted = field(default_factory=dict)  # how any columns are parsed that it holds from an earlier reading
    # Given other text with the same header and cells, its table, with no search for the layout; or else None.
    same_layout: "Callable[[Content], Table | None] | None" = None

    def sampled(self, column: int) -> list[str]:
        return [row[column] for row in self.sample]

    def find(self, name: object) -> int:
        """The column that a user means: by its name, another of its header cells, or its number from 1."""
        if str(name) in self.names:
            return self.names.index(str(name))
        wanted = " ".join(printable(str(name)).split()).casefold()
        for row in (self.names, *self.header_rows):
            found = [column for column, cell in enumerate(row) if cell.strip().casefold() == wanted]
            if len(found) == 1:
                return found[0]
        numbers = [str(column + 1) for column in range(len(self.names))]
        if wanted in numbers:
            return numbers.index(wanted)
        raise InputError(f"There is no column {quote(name)}. Choose one of: {listing(self.names)}.")


def sample_positions(n_rows: int) -> list[int]:
    """The first rows and a few runs further on, the last of them at the end."""
    ends = np.linspace(0, n_rows, SPOTS + 1).astype(int)[1:]
    spots = (row for end in ends for row in range(max(end - SPOT_ROWS, 0), end))
    return sorted({*range(min(n_rows, HEAD_ROWS)), *spots})


def padded_row(row: Row, width: int) -> Row:
    """The row cut or padded to this width."""
    return row[:width] + [""] * (width - len(row))


def choose_title(titles: Sequence[str], wanted: str | None) -> str:
    """The table that the user named, or else the first."""
    if wanted is None:
        return titles[0]
    if wanted not in titles:
        raise InputError(f"There is no table {quote(wanted)} in the file. Choose one of: {listing(titles)}.")
    return wanted
