"""Wide tables, in which each price column is a symbol."""

import re
from collections.abc import Sequence
from itertools import islice, takewhile

from urncore.errors import InputError, listing, quote
from urncore.reading.columns import behaviour
from urncore.reading.columns.price import is_a_code, return_columns, wandering_columns
from urncore.reading.columns.survey import Survey
from urncore.reading.names import PREFERENCE, Role

# Each symbol's price column, or its bid and ask.
Wide = dict[str, tuple[int, ...]]
TICKER = re.compile(r"[A-Z]{1,5}")


def wide_symbols(survey: Survey, time: tuple[int, ...]) -> Wide:
    """Each symbol's columns, if the table has several symbols side by side; otherwise nothing."""
    if not survey.table.has_header or Role.SYMBOL in survey.roles:
        return {}
    # Alone, the letters C and P are more likely tickers than a close and a price.
    role = next((r for r in PREFERENCE if any(len(survey.names[c]) > 1 for c in survey.having(r))), None)
    if role is Role.BID:
        bids, asks = (_by_difference(survey, survey.having(side)) for side in (Role.BID, Role.ASK))
        found = {name: bids[name] + asks[name] for name in bids if name in asks and re.search("[A-Za-z]{3}", name)}
    else:
        found = _by_name(survey, role) if role else _by_behaviour(survey, time)
    return found if len(found) > 1 else {}


def find_symbol(survey: Survey, wide: Wide, wanted: str) -> str | None:
    """The wanted symbol as the table spells it. None if it may be in another row of the header."""
    same = [symbol for symbol in wide if symbol.casefold() == str(wanted).strip().casefold()]
    if not same and not any(wanted in re.split(r"[\s_]+", name) for name in survey.names):
        raise InputError(f"The file has no prices for the symbol {quote(wanted)}. Choose from: {listing(list(wide))}.")
    return wanted if wanted in same else next(iter(same), None)


def _by_name(survey: Survey, role: Role) -> Wide:
    """The symbols of the columns with this role, if two of them move. A constant such as "priceHint" is no symbol."""
    columns = survey.having(role)
    moving = (column for column in columns if not is_a_code(survey, column))
    return _by_difference(survey, columns) if len(list(islice(moving, 2))) == 2 else {}


def _by_difference(survey: Survey, columns: Sequence[int]) -> Wide:
    """Each column's symbol. In "AAA.Close" and "BBB.Close", the symbol is what the names do not share."""
    words = [re.split(r"([\s_.]+)", survey.names[column]) for column in columns]
    start, end = _shared(words), _shared([each[::-1] for each in words])
    symbols = ["".join(each[start : len(each) - end]).strip(" _.") for each in words]
    distinct = all(symbols) and len(set(symbols)) == len(symbols)
    return {symbol: (column,) for symbol, column in zip(symbols, columns, strict=True)} if distinct else {}


def _shared(lists: list[list[str]]) -> int:
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*lists, strict=False))))


def _by_behaviour(survey: Survey, time: tuple[int, ...]) -> Wide:
    columns = list(wandering_columns(survey, time))
    if len(columns) < 2:
        columns = return_columns(survey, time)
    elif all(TICKER.fullmatch(survey.names[column]) for column in columns):
        tickers = (c for c in survey.numeric if c not in time and TICKER.fullmatch(survey.names[c]))
        columns = [c for c in tickers if survey.does(behaviour.wanders, c) and not survey.does(behaviour.counts_on, c)]
        if behaviour.find_closes({column: survey.values(column) for column in columns}, 0):
            return {}
    elif any(survey.having(role) for role in PREFERENCE):
        return {}
    return {survey.table.names[column]: (column,) for column in columns}
