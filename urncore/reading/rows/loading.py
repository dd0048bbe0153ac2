"""The chosen columns, as arrays."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats, Ints, Mask, carried_forward
from urncore.prices.notes import Guess, Remedy
from urncore.reading.cells.arrow import as_text, from_numpy, is_among, to_mask
from urncore.reading.cells.labels import Labels, read_labels, to_labels
from urncore.reading.cells.numbers import MISSING, evident_mark, number_parse, read_numbers
from urncore.reading.cells.split_times import Split
from urncore.reading.cells.stamps import Stamps
from urncore.reading.cells.times import read_stamps, time_parse
from urncore.reading.columns.choice import Columns
from urncore.reading.columns.price import price_label
from urncore.reading.names import SUMMARY_LABEL
from urncore.reading.options import NO_COLUMN, SeriesOptions
from urncore.reading.rows.event_columns import event_parse, read_event_column
from urncore.reading.rows.state import Fault, Rows
from urncore.reading.table import Cells, Column, Parse, Table, Wanted

LAST_ROWS = 5  # in which a total may stand
LONG_TABLE = 100_000  # rows. Fewer hold too little memory to be worth the time of giving it back to the system


def load_rows(table: Table, columns: Columns, options: SeriesOptions) -> Rows:
    """Reads the chosen columns in full. Each parsed column is freed as soon as it has been converted."""
    label, coded = _summary_column(table, columns), _coded_columns(columns)
    cells = table.read(_wanted(table, columns, options.decimal, coded, label))
    useful_ids = [column for column in columns.ids if not _runs_one_way(cells.columns[column])]
    useless_ids = set(columns.ids) - set(useful_ids) - coded
    _keep_only(cells, cells.columns.keys() - useless_ids)

    labels = {column: read_labels(cells.columns[column]) for column in coded}
    mark = evident_mark(table.sampled(columns.price[0])) or columns.mark
    sides = [read_numbers(cells.columns[column], options.decimal, mark) for column in columns.price]
    stated = {
        column: read_event_column(cells.columns[column], states, options.decimal, columns.mark)
        for column, states in columns.stating.items()
    }
    _keep_only(cells, cells.columns.keys() - (stated.keys() - coded - {label, *columns.ids}))
    faults = _faults(table, cells, columns, sides, label)
    _keep_only(cells, {*columns.time, *useful_ids})

    ids = [read_numbers(cells.columns.pop(column), "point") for column in useful_ids]
    _keep_only(cells, set(columns.time))

    stamps = _read_times(cells, columns, options, sides[0])
    _keep_only(cells, set())

    return Rows(
        table=table,
        columns=columns,
        options=options,
        lines=cells.lines,
        sides=sides,
        stamps=stamps,
        ids=ids,
        labels=labels,
        stated=stated,
        faults=faults,
        parts=_file_of_each_row(cells),
        skipped=list(cells.skipped),
        notes=[*table.notes, *columns.notes, *cells.notes, *(stamps.notes if stamps else ())],
        price_name=price_label(table, columns.price),
        quoted=columns.quoted,
        decimal=mark or "point",
    )


def _summary_column(table: Table, columns: Columns) -> int | None:
    """The column in which to look for a label such as "Total". Without times, nothing else tells it from a price."""
    if columns.time:
        return None
    return next((column for column in range(len(table.names)) if column not in columns.price), None)


def _coded_columns(columns: Columns) -> set[int]:
    """The columns to read as labels."""
    coded = {*columns.symbols, *columns.codes, *columns.where}
    if columns.events:
        coded.add(columns.events.column)
    if columns.venue is not None and (columns.quoted or columns.events):
        coded.add(columns.venue)
    return coded


def _file_of_each_row(cells: Cells) -> Labels | None:
    if not cells.parts:
        return None
    names, sizes = zip(*cells.parts, strict=True)
    return Labels(names, np.repeat(np.arange(len(names), dtype=np.int32), sizes))


def _wanted(table: Table, columns: Columns, decimal: str, coded: set[int], label: int | None) -> Wanted:
    """How to parse each column.

    Numbers, times and codes are converted as they are parsed, which saves holding them as text.
    """
    numbers = (*columns.price, *columns.ids)
    uses = [(c, table.parsed.get(c) or number_parse(table.sampled(c), decimal, columns.mark)) for c in numbers]
    uses += [(c, table.parsed.get(c) or time_parse(table.sampled(c), columns.names[c])) for c in columns.time]
    uses += [(column, Parse(shrink=to_labels)) for column in coded]
    if label is not None and label not in coded:
        uses.append((label, Parse()))
    wanted: dict[int, Parse] = {}
    for column, how in uses:
        # Text serves a column that has two uses. And with no other column, only text tells "n/a" from a blank line.
        wanted[column] = Parse() if column in wanted or len(uses) == 1 else how
    for column, states in columns.stating.items():
        wanted.setdefault(column, event_parse(table, column, states, columns.mark))
    return wanted


def _runs_one_way(ids: Column) -> bool:
    """Whether the ids only rise or only fall, and so merely confirm the order that the file has."""
    rises = falls = False
    last = np.empty(0)  # of the chunk before
    for chunk in ids:
        values = np.concatenate([last, read_numbers([chunk], "point")])
        steps, last = np.diff(values), values[-1:]
        rises |= bool(np.any(steps > 0))
        falls |= bool(np.any(steps < 0))
    return not (rises and falls)


def _keep_only(cells: Cells, needed: set[int]) -> None:
    """Frees the other parsed columns, which are as large as everything that is made from them."""
    unneeded = cells.columns.keys() - needed
    for column in unneeded:
        del cells.columns[column]
    if unneeded and len(cells.lines) >= LONG_TABLE:
        pa.default_memory_pool().release_unused()


def _faults(table: Table, cells: Cells, columns: Columns, sides: list[Floats], label: int | None) -> Ints:
    """A `Fault` for each row. `label` is the column in which a total would be named."""
    faults = np.zeros(len(cells.lines), np.int8)
    unread = [np.isnan(values) for values in sides]
    for column, unread_here in zip(columns.price, unread, strict=True):
        if unread_here.any():
            marked_missing = _among(cells.columns[column], MISSING, unread_here)
            faults[unread_here & ~marked_missing] = Fault.NOT_A_NUMBER
    unpriced = unread[0] & unread[-1]
    if label is not None:
        faults[_summary_rows(cells.columns[label], ~unpriced)] = Fault.SUMMARY
    if unpriced.any() and (table.unit == "line" or len(cells.columns) > 1):
        # A row is blank if all the columns that say anything of it are.
        telling = (cells.columns.keys() - set(columns.codes)) | set(columns.price)
        if label is not None:
            telling.add(label)
        blank = unpriced
        for column in telling:
            blank = _among(cells.columns[column], {""}, blank)
        faults[blank] = Fault.BLANK
    return faults


def _summary_rows(labels: Column, priced: Mask) -> Mask:
    """Those of the last priced rows that are labelled "Total", "Average" or the like."""
    last = np.zeros_like(priced)
    last[np.flatnonzero(priced)[-LAST_ROWS:]] = True
    summaries = {text.lower() for text in _texts(labels, last) if SUMMARY_LABEL.fullmatch(text)}
    return _among(labels, summaries, last)


def _texts(column: Column, rows: Mask) -> list[str]:
    """The column's cells in these rows, as text."""
    found, start = [], 0
    for chunk in column:
        for row in np.flatnonzero(rows[start : start + len(chunk)]).tolist():
            found.append(chunk.names[chunk.codes[row]] if isinstance(chunk, Labels) else str(chunk[row]))
        start += len(chunk)
    return [text.strip() for text in found]


def _among(column: Column, marks: set[str], rows: Mask) -> Mask:
    """Those of `rows` whose cell is one of `marks`."""
    found, start = rows.copy(), 0
    for chunk in column:
        part = found[start : start + len(chunk)]  # a view, so that changing it changes `found`
        start += len(chunk)
        if not part.any():
            continue
        if isinstance(chunk, Split):
            part &= chunk.blank
        elif isinstance(chunk, Labels):
            part &= chunk.where(lambda name: name.strip().lower() in marks)
        elif pa.types.is_floating(chunk.type) and "" in marks:
            part &= to_mask(chunk.is_null(nan_is_null="nan" in marks))
        else:
            cells = pc.utf8_lower(pc.utf8_trim_whitespace(as_text(chunk.filter(from_numpy(part)))))
            part[part.copy()] = is_among(cells, sorted(marks))
    return found


def _read_times(cells: Cells, columns: Columns, options: SeriesOptions, prices: Floats) -> Stamps | None:
    """The rows' times. Where many priced rows have none, the date is taken to be written only where it changes."""
    if not columns.time or not len(prices):
        return None
    names = [columns.names[column] for column in columns.time]
    if shared := cells.stamps.get(columns.time):
        stamps = shared.at(np.arange(len(prices)))  # a copy, since the stages work in place
    else:
        stamps = read_stamps([cells.columns[column] for column in columns.time], names, options.date_order)
    if not np.isnan(stamps.values).any():
        return stamps
    priced = ~np.isnan(prices)
    blank = _among(cells.columns[columns.time[0]], {""}, np.isnan(stamps.values) & priced)
    if np.count_nonzero(blank) > max(3, 0.1 * np.count_nonzero(priced)):
        words = f"The date is blank on {np.count_nonzero(blank):,} rows, which were given that of the row above."
        guess = Guess("blank_dates", words, Remedy("Ignore the dates", "time_column", NO_COLUMN))
        filled = np.where(blank, carried_forward(stamps.values), stamps.values)
        return replace(stamps, values=filled, notes=(*stamps.notes, guess))
    return stamps
