"""The cells of a column that states splits, payouts, volumes or contracts, as numbers."""

import math
import re

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints
from urncore.prices.events import EventColumn, States
from urncore.reading.cells.arrow import to_floats
from urncore.reading.cells.labels import Labels, read_labels, to_labels
from urncore.reading.cells.numbers import evident_mark, is_missing, number_parse, read_number
from urncore.reading.table import Column, Parse, Table

MULTIPLES = {"K": 1e3, "M": 1e6, "B": 1e9}  # as in a volume of 171.33K
_RATIO = re.compile(r"([0-9.,]+) ?(?::|/|-?for-?) ?([0-9.,]+)")  # of a split, as in 2:1 or 3-for-2
JUDGED_CELLS = 500


def event_parse(table: Table, column: int, states: States, elsewhere: str | None) -> Parse:
    """As numbers where the sample is plainly of those. `elsewhere` is the decimal mark of the other columns."""
    as_numbers = number_parse(table.sampled(column), "auto", elsewhere)
    if states is States.CONTRACT or pa.types.is_string(as_numbers.kind):
        return Parse(shrink=to_labels)
    return as_numbers


def read_event_column(column: Column, states: States, decimal: str, elsewhere: str | None) -> EventColumn:
    """A cell that is no number is NaN, and never an error: the prices can be read without it."""
    if states is States.CONTRACT:
        return EventColumn(states, contract_codes(read_labels(column)))
    chunks = [np.empty(0)]
    for chunk in column:
        if not isinstance(chunk, Labels) and (pa.types.is_floating(chunk.type) or pa.types.is_integer(chunk.type)):
            chunks.append(to_floats(chunk))
            continue
        labels = read_labels([chunk])
        mark = (evident_mark(labels.names[:JUDGED_CELLS]) or elsewhere or "point") if decimal == "auto" else decimal
        chunks.append(np.array([_number(cell, mark) for cell in labels.names])[labels.codes])
    return EventColumn(states, np.concatenate(chunks))


def contract_codes(labels: Labels) -> Ints:
    """A number for each row's contract, and −1 where it has none."""
    codes = [-1 if is_missing(name) else code for code, name in enumerate(labels.names)]
    return np.array(codes, labels.codes.dtype)[labels.codes]


def _number(cell: str, mark: str) -> float:
    if cell[-1:] in MULTIPLES:
        return read_number(cell[:-1], mark) * MULTIPLES[cell[-1]]
    if ratio := _RATIO.fullmatch(cell):
        new, old = (read_number(part, mark) for part in ratio.groups())
        return new / old if old else math.nan
    return read_number(cell, mark)
