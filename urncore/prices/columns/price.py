"""Which column holds the price: by the user's word, by name, or by behaviour."""

import re

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, listing, quote
from urncore.prices.cells import Kind
from urncore.prices.columns import behaviour
from urncore.prices.columns.survey import Survey, given_columns
from urncore.prices.names import PREFERENCE, PRICE_ROLES, Role, groups_in, words_in
from urncore.prices.options import MID


def named_quotes(survey: Survey) -> tuple[int, int] | None:
    bids, asks = survey.having(Role.BID), survey.having(Role.ASK)
    return (_best_side(survey, bids), _best_side(survey, asks)) if bids and asks else None


def _best_side(survey: Survey, columns: list[int]) -> int:
    """A bar's close, or else the first level of a book."""
    return max(columns, key=lambda column: "close" in groups_in(survey.table.names[column]))


def given_prices(survey: Survey, name: str) -> tuple[int, ...]:
    if name == MID and MID not in (known.lower() for known in survey.table.names):
        pair = named_quotes(survey) or behaviour.find_quotes(_wandering(survey, ()))
        if pair is None:
            raise InputError("No bid and ask columns were found. Name the two, joined by a plus sign: Bid+Ask.")
        return pair
    columns = given_columns(survey.table, name)
    if len(columns) not in (1, 2):
        raise InputError(f"The price is one column, or a bid and an ask. Choose from: {listing(survey.table.names)}.")
    return columns


def named_prices(survey: Survey, time: tuple[int, ...], symbol: str | None) -> tuple[int, ...] | None:
    quotes = named_quotes(survey)
    for role in PREFERENCE:
        found = survey.having(role)
        if quotes and role is Role.BID:
            return quotes
        if quotes:  # quote files carry a last price that is empty or zero on most rows
            found = [column for column in found if np.mean(np.nan_to_num(survey.values(column)) != 0) > 0.5]
        if found:
            return (_only(survey, found, symbol),)
    for column, named in enumerate(survey.roles):
        if named in (Role.CLOSE, Role.PRICE) and column not in time and survey.kinds[column] is not Kind.TIME:
            example = next((f"such as {quote(cell)}" for cell in survey.cells[column] if cell), "that are empty")
            problem = f"The column {quote(survey.table.names[column])} has cells {example} and not prices."
            others = [other for other in survey.numeric if other not in time]
            if others:
                raise survey.question(f"{problem} Is the price in another column?", others)
            raise InputError(f"{problem} Write them as plain numbers such as 1234.5.")
    return None


def _only(survey: Survey, columns: list[int], symbol: str | None) -> int:
    """The one that is meant among columns of equal standing."""
    names = {column: survey.table.names[column] for column in columns}
    plain = [column for column in columns if len(words_in(names[column])) == 1 and names[column][-1] != ")"]
    of_symbol = [column for column in columns if symbol and symbol in re.split(r"[\s_]+", names[column])]
    for found in (columns, of_symbol, plain):
        twins = any(name.startswith(f"{names[found[0]]} (") for name in names.values()) if found else False
        if len(found) == 1 and not twins:
            return found[0]
    raise survey.question("Several columns could be the price. Which one?", columns)


def _wandering(survey: Survey, time: tuple[int, ...]) -> dict[int, Floats]:
    free = {c: survey.values(c) for c in _unexplained(survey, time) if not behaviour.is_flag(survey.values(c))}
    # A counter is whole numbers that run one way.
    counters = [
        c for c, values in free.items() if behaviour.direction(values) and not np.any(np.nan_to_num(values) % 1)
    ]
    return {c: values for c, values in free.items() if c not in counters and behaviour.wanders(values)}


def _unexplained(survey: Survey, time: tuple[int, ...]) -> list[int]:
    return [c for c in survey.numeric if c not in time and survey.roles[c] in (None, Role.VALUE)]


def behaving_prices(survey: Survey, time: tuple[int, ...]) -> tuple[int, ...]:
    unexplained, wandering = _unexplained(survey, time), _wandering(survey, time)
    others = [column for column in survey.numeric if column not in time]
    named = [column for column in others if survey.roles[column] in PRICE_ROLES]
    if not others:
        raise InputError(
            f"No column holds prices: there are only {listing(survey.table.names)}. "
            "Check that the export includes the price, written as plain numbers such as 1234.5."
        )
    if len(unexplained) == 1 and not named and (wandering or len(others) == 1 or survey.table.has_header):
        return (unexplained[0],)
    if len(wandering) == 1 and not named:
        return tuple(wandering)
    if not survey.table.has_header:
        running = behaviour.direction(survey.stamps(time).values) if time else 0
        closes = behaviour.find_closes({column: survey.values(column) for column in unexplained}, running)
        if len(closes) == 1:
            return (closes[0],)
        rivals = {column: survey.values(column) for column in closes} or wandering
        found = behaviour.find_quotes(rivals) or behaviour.find_trade(rivals)
        if found:
            return found
    raise survey.question("No column is clearly the price. Which one is it?", others)
