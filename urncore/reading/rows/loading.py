"""The chosen columns, as arrays."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats, Ints, Mask, carried_forward
from urncore.reading.cells.arrow import as_text, from_numpy, is_among
from urncore.reading.cells.labels import Labels, read_labels, to_labels
from urncore.reading.cells.numbers import MISSING, evident_mark, number_parse, read_numbers
from urncore.reading.cells.split_times import Split
from urncore.reading.cells.stamps import Stamps
from urncore.reading.cells.times import read_stamps, time_parse
from urncore.reading.columns.choice import Columns
from urncore.reading.columns.price import price_label
from urncore.reading.options import SeriesOptions
from urncore.reading.rows.state import Fault, Rows
from urncore.reading.table import Cells, Column, Parse, Table, Wanted

SUMMARY_LABEL = re.compile(r"(?i)\W*(grand |sub)?(totals?|sum|summe|gesamt|average|mean|count|итого|合计|合計)\W*")


def load_rows(table: Table, columns: Columns, options: SeriesOptions) -> Rows:
    # Without times, nothing but its label tells a total from a price.
    label = None if columns.time else next((c for c in range(len(table.names)) if c not in columns.price), None)
    venue = columns.venue if columns.quoted or columns.events else None
    known = (*columns.symbols, columns.events.column if columns.events else None, venue, *columns.codes, *columns.where)
    coded = {column for column in known if column is not None}
    cells = table.read(_wanted(table, columns, options.decimal, coded, label))
    in_doubt = [column for column in columns.ids if not _runs_one_way(cells.columns[column])]
    _free(cells, cells.columns.keys() - {*columns.ids} | {*in_doubt, *coded})
    labels = {column: read_labels(cells.columns[column]) for column in coded}
    mark = evident_mark(table.sampled(columns.price[0])) or columns.mark
    sides = [read_numbers(cells.columns[column], options.decimal, mark) for column in columns.price]
    faults = _faults(table, cells, columns, sides, label)
    _free(cells, {*columns.time, *in_doubt})
    ids = [read_numbers(cells.columns.pop(column), "point") for column in in_doubt]
    _free(cells, set(columns.time))
    stamps = _read_times(cells, columns, options, sides[0])
    _free(cells, set())
    names, sizes = zip(*cells.parts, strict=True) if cells.parts else ((), ())
    return Rows(
        table=table,
        columns=columns,
        options=options,
        lines=cells.lines,
        sides=sides,
        stamps=stamps,
        ids=ids,
        labels=labels,
        faults=faults,
        parts=Labels(names, np.repeat(np.arange(len(names), dtype=np.int32), sizes)) if names else None,
        skipped=list(cells.skipped),
        notes=[*table.notes, *columns.notes, *cells.notes, *(stamps.notes if stamps else ())],
        price_name=price_label(table, columns.price),
        quoted=columns.quoted,
    )


def _wanted(table: Table, columns: Columns, decimal: str, coded: set[int], label: int | None) -> Wanted:
    """How to parse each column.

    Numbers, times and codes are converted as they are parsed, which saves holding them as text.
    """
    uses = [(c, number_parse(table.sampled(c), decimal, columns.mark)) for c in (*columns.price, *columns.ids)]
    uses += [(column, time_parse(table.sampled(column), columns.names[column])) for column in columns.time]
    uses += [(column, Parse(shrink=to_labels)) for column in coded]
    uses += [] if label is None or label in coded else [(label, Parse())]
    used = [column for column, _ in uses]
    # Text serves any use. And with no other column, only its text tells a missing mark from a blank line.
    return {column: how if used.count(column) == 1 < len(used) else Parse() for column, how in uses}


def _runs_one_way(ids: Column) -> bool:
    """Whether the ids only rise or only fall, and so merely confirm the order that the file has."""
    ways, last = set[float](), np.empty(0)
    for chunk in ids:
        values = np.concatenate([last, read_numbers([chunk], "point")])
        steps, last = np.diff(values), values[-1:]
        ways |= {way for way in (-1, 1) if np.any(way * steps > 0)}
    return len(ways) < 2


def _free(cells: Cells, needed: set[int]) -> None:
    """The parsed columns are as large as everything that is kept."""
    for column in cells.columns.keys() - needed:
        del cells.columns[column]
    pa.default_memory_pool().release_unused()


def _faults(table: Table, cells: Cells, columns: Columns, sides: list[Floats], label: int | None) -> Ints:
    faults, unread = np.zeros(len(cells.lines), np.int8), [np.isnan(values) for values in sides]
    for column, side in zip(columns.price, unread, strict=True):
        if side.any():
            faults[side & ~_among(cells.columns[column], MISSING, side)] = Fault.NOT_A_NUMBER
    blank = unread[0] & unread[-1]
    if label is not None:
        last = np.zeros_like(blank)
        last[np.flatnonzero(~blank)[-5:]] = True
        totals = {text.lower() for text in _texts(cells.columns[label], last) if SUMMARY_LABEL.fullmatch(text)}
        faults[_among(cells.columns[label], totals, last)] = Fault.SUMMARY
    if blank.any() and (table.unit == "line" or len(cells.columns) > 1):
        for column in cells.columns.keys() - {*columns.codes} | {*columns.price, *filter(None, [label])}:
            blank = _among(cells.columns[column], {""}, blank)
        faults[blank] = Fault.BLANK
    return faults


def _texts(column: Column, rows: Mask) -> list[str]:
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
        part, start = found[start : start + len(chunk)], start + len(chunk)
        if not part.any():
            continue
        if isinstance(chunk, Split):
            part &= chunk.blank
        elif isinstance(chunk, Labels):
            part &= chunk.where(lambda name: name.strip().lower() in marks)
        else:
            cells = pc.utf8_lower(pc.utf8_trim_whitespace(as_text(chunk.filter(from_numpy(part)))))
            part[part.copy()] = is_among(cells, sorted(marks))
    return found


def _read_times(cells: Cells, columns: Columns, options: SeriesOptions, prices: Floats) -> Stamps | None:
    if not columns.time or not len(prices):
        return None
    names = [columns.names[column] for column in columns.time]
    stamps = read_stamps([cells.columns[column] for column in columns.time], names, options.date_order)
    if not np.isnan(stamps.values).any():
        return stamps
    priced = ~np.isnan(prices)
    blank = _among(cells.columns[columns.time[0]], {""}, np.isnan(stamps.values) & priced)
    if np.count_nonzero(blank) > max(3, 0.1 * np.count_nonzero(priced)):  # the date is written only where it changes
        return replace(stamps, values=np.where(blank, carried_forward(stamps.values), stamps.values))
    return stamps
