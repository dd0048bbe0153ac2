"""The columns beside a price that tell of market events, read for the rows of a series."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.prices.events import Beside
from urncore.prices.series import PriceSeries
from urncore.reading.cells.labels import Labels, read_labels, to_labels
from urncore.reading.cells.numbers import evident_mark, read_number
from urncore.reading.columns.survey import Survey
from urncore.reading.instruments.instrument import mentions
from urncore.reading.names import Role, events_named
from urncore.reading.table import Parse, Table

MULTIPLES = {"K": 1e3, "M": 1e6, "B": 1e9}  # as in a volume of 171.33K


class WholeColumns(NamedTuple):
    """Some columns for all of a table's rows, from which each instrument takes its own."""

    labels: dict[int, Labels]
    places: Ints | None  # each row's file and line as one rising number. None if a line holds several rows


AlreadyRead = dict[tuple[int, ...], WholeColumns]


def read_beside(
    survey: Survey, series: PriceSeries, fields: Collection[str], decimal: str, shared: bool, held: AlreadyRead
) -> Beside:
    """`shared` says that every column is about this instrument; otherwise only those that carry its name are.

    Shared columns are kept in `held`, so that the table is not read again for each of its symbols.
    """
    columns = {field: column for field, column in _event_columns(survey, series, shared).items() if field in fields}
    if not columns:
        return Beside()
    wanted = tuple(columns.values())
    whole = held.get(wanted) or _read_whole(survey.table, wanted, joined=series.parts is not None)
    if shared:
        held[wanted] = whole
    if whole.places is None:
        return Beside()
    own = series.lines.astype(np.int64)
    if series.parts is not None:
        own += series.parts.astype(np.int64) << 32
    rows = np.searchsorted(whole.places, own)
    labels = {field: whole.labels[column].at(rows) for field, column in columns.items()}
    contract = labels.pop("contract", None)
    numbers = {}
    for field, written in labels.items():
        evident = evident_mark(survey.cells[columns[field]]) or survey.mark or "point"
        numbers[field] = _numbers(written, evident if decimal == "auto" else decimal)
    name = survey.table.names[columns["adjusted"]] if "adjusted" in columns else ""
    return Beside(adjusted_name=name, contract=contract.codes if contract else None, **numbers)


def _event_columns(survey: Survey, series: PriceSeries, shared: bool) -> dict[str, int]:
    """The first column for each field of `Beside` that the table has."""
    found: dict[str, int] = {}
    used = (*series.reading.used.price, *series.reading.used.time)
    for column, name in enumerate(survey.names):
        if column in used or not (shared or mentions(name, series.reading.symbol or "")):
            continue
        if survey.roles[column] is Role.ADJUSTED:
            found.setdefault("adjusted", column)
        elif fields := events_named(name):
            found.setdefault(fields[0], column)
    return found


def _read_whole(table: Table, columns: tuple[int, ...], joined: bool) -> WholeColumns:
    cells = table.read(dict.fromkeys(columns, Parse(shrink=to_labels)))
    places = cells.lines.astype(np.int64)
    if joined:
        places += np.repeat(np.arange(len(cells.parts)) << 32, [size for _, size in cells.parts])
    labels = {column: read_labels(cells.columns[column]) for column in columns}
    return WholeColumns(labels, places if np.all(np.diff(places) > 0) else None)


def _numbers(labels: Labels, mark: str) -> Floats:
    def number(text: str) -> float:
        if text[-1:] in MULTIPLES:
            return read_number(text[:-1], mark) * MULTIPLES[text[-1]]
        return read_number(text, mark)

    # The names are those of the whole column, of which one instrument among many has few.
    used, places = np.unique(labels.codes, return_inverse=True)
    return np.array([number(labels.names[code]) for code in used.tolist()])[places]
