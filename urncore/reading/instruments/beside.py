"""The columns beside a price that tell of market events, read for the rows of a series."""

from collections.abc import Collection

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.prices.events import Beside
from urncore.prices.series import PriceSeries
from urncore.reading.cells.labels import Labels, read_labels, to_labels
from urncore.reading.cells.numbers import evident_mark, read_number
from urncore.reading.columns.survey import Survey
from urncore.reading.instruments.instrument import mentions
from urncore.reading.names import Role, events_named
from urncore.reading.table import Cells, Parse

MULTIPLES = {"K": 1e3, "M": 1e6, "B": 1e9}  # as in a volume of 171.33K


def read_beside(survey: Survey, series: PriceSeries, fields: Collection[str], decimal: str, shared: bool) -> Beside:
    """`shared` says that every column is about this instrument; otherwise only those that carry its name are."""
    columns = {field: column for field, column in _event_columns(survey, series, shared).items() if field in fields}
    if not columns:
        return Beside()
    cells = survey.table.read(dict.fromkeys(columns.values(), Parse(shrink=to_labels)))
    rows = _rows_of(series, cells)
    if rows is None:
        return Beside()
    labels = {field: read_labels(cells.columns[column]).at(rows) for field, column in columns.items()}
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


def _rows_of(series: PriceSeries, cells: Cells) -> Ints | None:
    """The place of each price among the table's rows, by its file and its line. None if a line holds several."""
    places, own = cells.lines.astype(np.int64), series.lines.astype(np.int64)
    if series.parts is not None:
        places += np.repeat(np.arange(len(cells.parts)) << 32, [size for _, size in cells.parts])
        own += series.parts.astype(np.int64) << 32
    return np.searchsorted(places, own) if np.all(np.diff(places) > 0) else None


def _numbers(labels: Labels, mark: str) -> Floats:
    def number(text: str) -> float:
        if text[-1:] in MULTIPLES:
            return read_number(text[:-1], mark) * MULTIPLES[text[-1]]
        return read_number(text, mark)

    # The names are those of the whole column, of which one instrument among many has few.
    used, places = np.unique(labels.codes, return_inverse=True)
    return np.array([number(labels.names[code]) for code in used.tolist()])[places]
