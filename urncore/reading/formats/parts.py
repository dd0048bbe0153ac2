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

Part = tuple[str, Callable[[], Table]]
SAMPLED_PARTS = 4
APART = "They do not make one series. Leave one out, or compare them side by side."


def joined_table(parts: Sequence[Part], limits: Limits) -> Table:
    """One table of several files.

    Rows come in the order of the parts' names. Each part is opened only while it is read.
    """
    if len(parts) > MAX_PARTS:
        raise InputError(f"There are more files or tables than the limit of {MAX_PARTS:,} in one series. Join fewer.")
    parts = sorted(parts, key=lambda part: [text.zfill(20) for text in re.split(r"([0-9]+)", part[0].casefold())])
    sampled = {i: _opened(parts[i]) for i in np.linspace(0, len(parts) - 1, SAMPLED_PARTS).astype(int).tolist()}
    # Some vendors began to write a header only from some day on.
    leader = max(sampled, key=lambda index: sampled[index].has_header)
    main = sampled[leader]

    def places(index: int, table: Table) -> list[int]:
        """Where this part has each of the main table's columns."""
        names, wanted = ([name.casefold() for name in each.names] for each in (table, main))
        if table.has_header and set(wanted) <= set(names):
            return [names.index(name) for name in wanted]
        if not (table.has_header and main.has_header) and len(names) == len(wanted):
            return list(range(len(names)))
        raise InputError(
            f"{quote(parts[leader][0])} has the columns {listing(main.names)}, "
            f"but {quote(parts[index][0])} has {listing(table.names)}. {APART}"
        )

    def read(wanted: Wanted) -> Cells:
        columns: dict[int, Column] = {column: [] for column in wanted}
        each, rows = [], 0
        for index, part in enumerate(parts):
            progress.report(f"Reading file {index + 1:,} of {len(parts):,}", index / len(parts))
            with progress.listening(lambda *_: None):
                table = sampled.get(index) or _opened(part)
                where = places(index, table)
                cells = table.read({where[column]: how for column, how in wanted.items()})
                each.append(cells)
            rows += len(cells.lines)
            limits.check_rows(rows)
            for column in wanted:
                columns[column] += cells.columns.pop(where[column])
        return Cells(
            columns,
            np.concatenate([cells.lines for cells in each]),
            _merged([group for cells in each for group in cells.skipped]),
            tuple(f"{quote(part[0])}: {note}" for part, cells in zip(parts, each, strict=True) for note in cells.notes),
            tuple((part[0], len(cells.lines)) for part, cells in zip(parts, each, strict=True)),
        )

    orders = {index: places(index, table) for index, table in sampled.items()}
    sample = [[row[place] for place in orders[index]] for index, table in sampled.items() for row in table.sample]
    description = f"{len(parts):,} parts: {main.description}"
    return replace(main, sample=sample, read=read, description=description, title=None, titles=())


def _opened(part: Part) -> Table:
    try:
        return part[1]()
    except InputError as error:
        raise InputError(f"{quote(part[0])} cannot be joined to the others. {error}") from None


def _merged(groups: list[Skipped]) -> tuple[Skipped, ...]:
    merged: dict[str, Skipped] = {}
    for group in groups:
        known = merged.get(group.reason)
        merged[group.reason] = replace(known, count=known.count + group.count) if known else group
    return tuple(merged.values())
