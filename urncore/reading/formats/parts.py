"""Several files, members or sheets with the same columns, as one table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from urncore import progress
from urncore.errors import InputError, listing, quote
from urncore.prices.skipped import Skipped
from urncore.reading.limits import MAX_PARTS, Limits
from urncore.reading.table import Cells, Column, Table, Wanted

Part = tuple[str, Callable[[Table | None], Table]]  # its name, and what opens it, given any table that it may be like
SAMPLED_PARTS = 4
APART = "They do not make one series. Leave one out, or compare them side by side."


def joined_table(parts: Sequence[Part], limits: Limits) -> Table:
    """One table of several files.

    Rows come in the order of the parts' names. Each part is opened only while it is read.
    """
    if len(parts) > MAX_PARTS:
        raise InputError(f"There are more files or tables than the limit of {MAX_PARTS:,} in one series. Join fewer.")
    openers = sorted(parts, key=lambda part: _natural_order(part[0]))
    spread = np.linspace(0, len(parts) - 1, SAMPLED_PARTS).astype(int).tolist()
    joined = _Joined(openers, {index: _opened(openers[index]) for index in spread}, limits)
    sample = []
    for index, table in joined.sampled.items():
        places = joined.places(index, table)
        sample += [[row[place] for place in places] for row in table.sample]
    description = f"{len(parts):,} parts: {joined.main.description}"
    return replace(joined.main, sample=sample, read=joined.read, description=description, title=None, titles=())


def _natural_order(name: str) -> list[str]:
    """A key by which day2.csv comes before day10.csv."""
    return [text.zfill(20) for text in re.split(r"([0-9]+)", name.casefold())]


class _Joined:
    """The parts in order, of which those in `sampled` are open already."""

    def __init__(self, parts: Sequence[Part], sampled: dict[int, Table], limits: Limits) -> None:
        self.parts, self.sampled, self.limits = parts, sampled, limits
        self.names = [name for name, _ in parts]
        # The part whose columns the others must have. Some vendors began to write a header only from some day on.
        self.leader = max(sampled, key=lambda index: sampled[index].has_header)
        self.main = sampled[self.leader]

    def places(self, index: int, table: Table) -> list[int]:
        """Where this part has each of the main table's columns."""
        names = [name.casefold() for name in table.names]
        wanted = [name.casefold() for name in self.main.names]
        if table.has_header and set(wanted) <= set(names):
            return [names.index(name) for name in wanted]
        if not (table.has_header and self.main.has_header) and len(names) == len(wanted):
            return list(range(len(names)))
        raise InputError(
            f"{quote(self.names[self.leader])} has the columns {listing(self.main.names)}, "
            f"but {quote(self.names[index])} has {listing(table.names)}. {APART}"
        )

    def read(self, wanted: Wanted) -> Cells:
        """The wanted columns of every part, end to end."""
        columns: dict[int, Column] = {column: [] for column in wanted}
        lines, skipped, notes, sizes = [], list[Skipped](), [], []
        n_rows = 0
        for index, name in enumerate(self.names):
            progress.report(f"Reading file {index + 1:,} of {len(self.names):,}", index / len(self.names))
            with progress.muted():
                table = self.sampled.get(index) or _opened(self.parts[index], like=self.main)
                places = self.places(index, table)
                cells = table.read({places[column]: how for column, how in wanted.items()})
            n_rows += len(cells.lines)
            self.limits.check_rows(n_rows)
            for column in wanted:
                columns[column] += cells.columns.pop(places[column])
            lines.append(cells.lines)
            skipped += cells.skipped
            notes += [replace(note, words=f"{quote(name)}: {note.words}") for note in cells.notes]
            sizes.append((name, len(cells.lines)))
        return Cells(columns, np.concatenate(lines), _merged(skipped), tuple(notes), tuple(sizes))


def _opened(part: Part, like: Table | None = None) -> Table:
    try:
        return part[1](like)
    except InputError as error:
        raise InputError(f"{quote(part[0])} cannot be joined to the others. {error}") from None


def _merged(groups: list[Skipped]) -> tuple[Skipped, ...]:
    """One group for each reason."""
    merged: dict[str, Skipped] = {}
    for group in groups:
        known = merged.get(group.reason)
        merged[group.reason] = replace(known, count=known.count + group.count) if known else group
    return tuple(merged.values())
