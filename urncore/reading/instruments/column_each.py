"""The layout with a column for each instrument, beside one column of dates: Date,JPM,BAC,C."""

import re
from collections.abc import Sequence
from itertools import islice, product, takewhile

from urncore.reading.cells.kinds import Kind, common_kind
from urncore.reading.columns import behaviour
from urncore.reading.columns.price import (
    are_one_series,
    has_other_sides,
    inside_bars,
    is_a_code,
    return_columns,
    stacking_labels,
    unnamed_closes,
    wandering_columns,
)
from urncore.reading.columns.survey import Survey
from urncore.reading.instruments.instrument import Instrument, header_spellings, mentions
from urncore.reading.names import (
    PREFERENCE,
    PRICE_ROLES,
    Role,
    is_plain,
    may_be_a_ticker,
    names_a_quantity,
    names_an_indicator,
)

MOST_BAR_COLUMNS = 6  # the four sides, and perhaps an average and an adjusted close
Prices = dict[str, tuple[int, ...]]  # by the instrument's name: its price column, or its bid and ask


def column_each(survey: Survey, time: tuple[int, ...]) -> list[Instrument]:
    """The instruments, if there are several. A table about one, such as a Close beside its indicators, has none."""
    if not survey.table.has_header or Role.SYMBOL in survey.roles:
        return []
    named = by_name(survey)
    if not named and _is_about_one(survey, time):
        return []
    taken = {column for price in named.values() for column in price}
    # Columns such as "AAA.Open" and "SMA AAA" are about an instrument that is already known.
    fields = [c for c, header in enumerate(survey.names) if c in taken or any(mentions(header, name) for name in named)]
    others = _series(survey, (*time, *fields), beside_named=bool(named))
    prices = named | {survey.table.names[column]: (column,) for column in others}
    if (
        len(prices) < 2
        or stacking_labels(survey, time)
        or are_one_series(survey, [each[0] for each in prices.values()])
    ):
        return []
    left_to_right = sorted(prices, key=prices.__getitem__)
    return [instrument_in(survey, name, prices[name], time) for name in left_to_right]


def instrument_in(survey: Survey, name: str, price: tuple[int, ...], time: tuple[int, ...]) -> Instrument:
    """The instrument, with the bid and the ask that carry its name."""
    bids = [column for column in survey.columns_with_role(Role.BID) if mentions(survey.names[column], name)]
    asks = [column for column in survey.columns_with_role(Role.ASK) if mentions(survey.names[column], name)]
    quotes = (bids[0], asks[0]) if len(bids) == len(asks) == 1 else None
    return Instrument(name, price, time, quotes, aliases=header_spellings(survey.table, price[0]))


def by_name(survey: Survey) -> Prices:
    """Two or more instruments whose columns are named alike: AAA.Close and BBB.Close, or each one's bid and ask."""
    best_role = next((role for role in PREFERENCE if survey.columns_with_role(role)), None)
    if best_role is None:
        return {}
    return _quotes_by_name(survey) if best_role is Role.BID else _prices_by_name(survey, best_role)


def _quotes_by_name(survey: Survey) -> Prices:
    bids = _by_difference(survey, survey.columns_with_role(Role.BID))
    asks = _by_difference(survey, survey.columns_with_role(Role.ASK))
    # "Bid 1" and "Bid 2" are levels of one book, so a name needs letters.
    names = [name for name in bids if name in asks and re.search("[A-Za-z]{3}", name)]
    return {name: bids[name] + asks[name] for name in names} if len(names) > 1 else {}


def _prices_by_name(survey: Survey, role: Role) -> Prices:
    """Two of the columns must hold prices: beside a price, "priceHint" is only a constant."""
    columns = [column for column in survey.columns_with_role(role) if len(survey.names[column]) > 1]
    real_prices = (column for column in columns if not is_a_code(survey, column))
    first_two = list(islice(real_prices, 2))  # there may be thousands
    return _by_difference(survey, columns) if len(first_two) == 2 else {}


def _by_difference(survey: Survey, columns: Sequence[int]) -> Prices:
    """Each column's instrument, whose name is what the columns' names do not share: AAA in "Close AAA USD"."""
    words = [re.split(r"([\s_.]+)", survey.names[column]) for column in columns]
    start = _shared_at_start(words)
    end = _shared_at_start([each[::-1] for each in words])
    names = ["".join(each[start : len(each) - end]).strip(" _.") for each in words]
    if not all(names) or len(set(names)) < len(names):
        return {}
    return {name: (column,) for name, column in zip(names, columns, strict=True)}


def _shared_at_start(lists: list[list[str]]) -> int:
    """How many items all the lists begin with alike."""
    return len(list(takewhile(lambda items: len(set(items)) == 1, zip(*lists, strict=False))))


def _is_about_one(survey: Survey, time: tuple[int, ...]) -> bool:
    """Whether the table is about one instrument, though it has several columns that move like prices."""
    named = [column for role in PREFERENCE for column in survey.columns_with_role(role)]
    headers = [survey.names[column] for column in named]
    if any(is_plain(header) and not may_be_a_ticker(header) for header in headers):  # "Close"
        return True
    if any(has_other_sides(survey, column) for column in named):  # "Gold close" beside "Gold open"
        return True
    if not named and inside_bars(survey, time):  # "Final" between "Low" and "High"
        return True
    if not named:  # four columns of which one is always the highest and one the lowest, in any language
        wandering = list(wandering_columns(survey, time))
        return len(wandering) <= MOST_BAR_COLUMNS and len(unnamed_closes(survey, time, wandering)) == 1
    if len(named) != 1:
        return False
    other_names = [survey.names[column] for column in _series(survey, (*time, *named), beside_named=True)]
    return bool(other_names) and all(map(names_an_indicator, other_names))  # "Gold price" beside "SMA 20"


def _series(survey: Survey, taken: tuple[int, ...], beside_named: bool) -> list[int]:
    """The columns not yet `taken` that are series of their own, whatever they are called.

    `beside_named` says that other instruments are already known by their names.
    """
    free = sorted(set(range(len(survey.names))) - set(taken) - survey.companions)
    prices = [
        *wandering_columns(survey, taken),
        *(column for column in free if _is_a_series_despite_its_name(survey, column)),
    ]
    returns = return_columns(survey, taken)
    if len(prices) < 2 and not beside_named:
        # In Date,Mkt,SMB,RF the one smooth column is an interest rate, and every column is a series.
        # In Date,XYZ,Ret,LogRet the returns are the price's own, and the table holds a single instrument.
        pairs = product(prices, returns)
        own_returns = any(behaviour.returns_follow(survey.values(price), survey.values(each)) for price, each in pairs)
        if len(returns) < 2 or own_returns:
            return []
        return [*prices, *returns]
    known = {*prices, *returns}
    return [*prices, *(column for column in free if column not in known and _may_be_another_instrument(survey, column))]


def _is_a_series_despite_its_name(survey: Survey, column: int) -> bool:
    """Whether a column with a field's word in its name wanders apart from the rest: LOW, "Low Vol", "Gold price"."""
    role = survey.roles[column]
    if role in (None, Role.VALUE) or survey.kinds[column] is not Kind.NUMBER or names_a_quantity(survey.names[column]):
        return False
    counted = role not in (*PREFERENCE, Role.BAR) and behaviour.is_whole(survey.values(column))
    if counted or not survey.moves_like_a_price(column):
        return False
    return role in PREFERENCE or not has_other_sides(survey, column, (*PRICE_ROLES, Role.VALUE, None))


def _may_be_another_instrument(survey: Survey, column: int) -> bool:
    """Beside other instruments: a pegged or a jumpy one, or one that has no prices in the rows that were surveyed."""
    if not survey.names[column] or survey.roles[column] is not None:
        return False
    if survey.kinds[column] is Kind.BLANK:
        return common_kind(survey.table.sampled(column)) is Kind.NUMBER
    return survey.kinds[column] is Kind.NUMBER and not behaviour.is_whole(survey.values(column))
