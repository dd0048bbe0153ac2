"""The layout in which each series stands beside its own dates, as Bloomberg's add-in writes: Date,AAA,,Date,BBB."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from urncore.reading.cells.kinds import Kind
from urncore.reading.cells.numeric_times import LARGEST_SERIAL
from urncore.reading.columns import behaviour
from urncore.reading.columns.price import has_other_sides
from urncore.reading.columns.survey import Survey
from urncore.reading.columns.time import find_time
from urncore.reading.instruments.column_each import by_name, instrument_in
from urncore.reading.instruments.instrument import Instrument
from urncore.reading.names import PREFERENCE, Role, groups_in, is_plain, names_a_quantity


@dataclass(frozen=True)
class Block:
    """Neighbouring columns that share their dates."""

    time: tuple[int, ...]
    columns: range
    series: list[int]


def date_blocks(survey: Survey) -> list[Block]:
    """The blocks, if there are several. The dates stand before the prices in each, or else after them in each."""
    dates = [column for column in range(len(survey.names)) if _dates_a_series(survey, column)]
    if len(dates) < 2:
        return []
    moving = [column for column in survey.numeric if column not in dates and survey.moves_like_a_price(column)]
    series = [column for column in moving if not names_a_quantity(survey.names[column])]
    edges = [*dates, len(survey.names)]
    if series and series[0] < dates[0]:  # AAA,Date,BBB,Date
        edges = [0, *(date + 1 for date in dates)]
    blocks = []
    for start, stop in pairwise(edges):
        columns = range(start, stop)
        if own_series := [column for column in series if column in columns]:
            blocks.append(Block(find_time(survey, columns), columns, own_series))
    return blocks if len(blocks) > 1 else []


def _dates_a_series(survey: Survey, column: int) -> bool:
    """Whether the column holds dates that run one way, and is not named as a part of the row, as "close_time" is."""
    kind, name = survey.kinds[column], survey.names[column]
    # Larger numbers are epoch times, which feeds write several of in one row.
    named_serials = kind is Kind.NUMBER and survey.roles[column] is Role.TIME
    if not (kind is Kind.TIME or (named_serials and np.nanmax(survey.values(column), initial=0) < LARGEST_SERIAL)):
        return False
    if is_plain(name) and groups_in(name) - {"time"}:
        return False
    stamps = survey.stamps_if_readable(column)
    if stamps is None or stamps.kind != "dated":
        return False
    steps = behaviour.changes(stamps.values)
    return bool(np.count_nonzero(steps) > len(steps) / 2 and behaviour.direction(stamps.values, stray=0.05))


def own_dates(survey: Survey, blocks: list[Block]) -> list[Instrument]:
    """The instruments of every block, unless the blocks are sides of one, such as its trades and its quotes."""
    named, found = by_name(survey), []
    for block in blocks:
        prices = {name: price for name, price in named.items() if price[0] in block.columns}
        if not prices:
            prices = {_name_of(survey, block, column): (column,) for column in _prices_in(survey, block)}
        found += [instrument_in(survey, name, price, block.time) for name, price in prices.items()]
    columns = [each.price[0] for each in found]
    plain_roles = {survey.roles[column] for column in columns if is_plain(survey.names[column])}
    each_a_different_field = len(plain_roles) == len(found)  # Date,Bid,,Date,Ask
    if each_a_different_field and all(has_other_sides(survey, column) for column in columns):
        return []
    return found


def _prices_in(survey: Survey, block: Block) -> list[int]:
    """The column that is plainly named as the price, such as PX_LAST; or else every series."""
    for role in PREFERENCE:
        for column in block.series:
            if survey.roles[column] is role and is_plain(survey.names[column]):
                return [column]
    return block.series


def _name_of(survey: Survey, block: Block, column: int) -> str:
    """The price column's name. Where that says nothing, the name may head the dates, as in "IBM US Equity,PX_LAST"."""
    own, over_dates = survey.names[column], survey.names[block.time[0]]
    own_says_nothing = not own or is_plain(own)
    dates_are_named = over_dates and not is_plain(over_dates)
    if own_says_nothing and dates_are_named and len(_prices_in(survey, block)) == 1:
        return over_dates
    return survey.table.names[column]
