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
from urncore.prices.quality import scatters_around_zero


def named_quotes(survey: Survey) -> tuple[int, int] | None:
    bids, asks = survey.having(Role.BID), survey.having(Role.ASK)
    return (_best_side(survey, bids), _best_side(survey, asks)) if bids and asks else None


def _best_side(survey: Survey, columns: list[int]) -> int:
    """A bar's close, or else the first level of a book."""
    return max(columns, key=lambda column: "close" in groups_in(survey.table.names[column]))


def given_prices(survey: Survey, name: str) -> tuple[int, ...]:
    if name == MID and MID not in (known.lower() for known in survey.table.names):
        pair = named_quotes(survey) or behaviour.find_quotes(wandering_columns(survey, ()))
        if pair is None:
            raise InputError("No bid and ask columns were found. Name the two, joined by a plus sign: Bid+Ask.")
        return pair
    columns = given_columns(survey.table, name)
    if len(columns) not in (1, 2):
        raise InputError(f"The price is one column, or a bid and an ask. Choose from: {listing(survey.table.names)}.")
    return columns


def named_prices(survey: Survey, time: tuple[int, ...], symbol: str | None, trades: bool) -> tuple[int, ...] | None:
    """`trades` says that some rows are marked as trades."""
    quotes = named_quotes(survey)
    for role in PREFERENCE:
        found = survey.having(role)
        if quotes and role is Role.BID:
            return quotes
        if quotes and not trades:  # quote files carry a last price that is empty or zero on most rows
            found = [column for column in found if np.mean(np.nan_to_num(survey.values(column)) != 0) > 0.5]
        if found := [column for column in found if not _is_placeholder(survey, column, role)]:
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


def _is_placeholder(survey: Survey, column: int, role: Role) -> bool:
    """Snapshots repeat yesterday's close all day, beside a last price that takes far more values."""

    def distinct(column: int) -> int:
        return len(np.unique(np.nan_to_num(survey.values(column))))

    later = PREFERENCE[PREFERENCE.index(role) + 1 :]
    rivals = later if distinct(column) == 1 else [Role.LAST, Role.PRICE] * (role is Role.CLOSE)
    return any(distinct(other) >= 4 * distinct(column) for rival in rivals for other in survey.having(rival))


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


def wandering_columns(survey: Survey, time: tuple[int, ...]) -> dict[int, Floats]:
    free = {c: survey.values(c) for c in _unexplained(survey, time) if not behaviour.is_flag(survey.values(c))}
    # A counter is whole numbers that run one way.
    counters = [
        c for c, values in free.items() if behaviour.direction(values) and not np.any(np.nan_to_num(values) % 1)
    ]
    return {c: values for c, values in free.items() if c not in counters and behaviour.wanders(values)}


def _unexplained(survey: Survey, time: tuple[int, ...]) -> list[int]:
    free = [c for c in survey.numeric if c not in time and survey.roles[c] in (None, Role.VALUE)]
    alone = len(survey.table.names) == 1
    return [c for c in free if alone or not behaviour.counts_on(survey.values(c))]


def return_columns(survey: Survey, time: tuple[int, ...]) -> list[int]:
    candidates = sorted(_unexplained(survey, time) + survey.having(Role.RETURN))
    found = ((column, values[np.isfinite(values)]) for column in candidates for values in [survey.values(column)])
    return [column for column, values in found if scatters_around_zero(values) and not behaviour.is_flag(values)]


def _stands_among_returns(survey: Survey, column: int, returns: list[int]) -> bool:
    """A smooth column beside returns is as a rule an interest rate. One unnamed column may be signed sizes."""
    if len(returns) < 2 - survey.table.has_header:
        return False
    return not any(behaviour.explains(survey.values(column), survey.values(other)) for other in returns)


def behaving_prices(survey: Survey, time: tuple[int, ...]) -> tuple[int, ...]:
    unexplained, wandering = _unexplained(survey, time), wandering_columns(survey, time)
    others = [column for column in survey.numeric if column not in time]
    named = [column for column in others if survey.roles[column] in PRICE_ROLES]
    if not others:
        raise InputError(
            f"No column holds prices: there are only {listing(survey.table.names)}. "
            "Check that the export includes the price, written as plain numbers such as 1234.5."
        )
    returns = return_columns(survey, time)
    if not unexplained and not named and len(survey.having(Role.RETURN)) == 1:
        return tuple(survey.having(Role.RETURN))
    if len(wandering) == 1 and _stands_among_returns(survey, next(iter(wandering)), returns):
        raise survey.question(
            "Some columns look like returns, and none is clearly a price. Which one is meant?", others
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
