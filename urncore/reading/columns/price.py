"""What a table's columns could be: prices, quotes, returns, codes or labels. `ranking.py` chooses among them."""

from collections.abc import Collection, Sequence
from itertools import islice

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, listing
from urncore.prices.quality import scatters_around_zero
from urncore.reading.cells.arrow import texts
from urncore.reading.cells.kinds import Kind
from urncore.reading.cells.labels import to_labels
from urncore.reading.columns import behaviour
from urncore.reading.columns.survey import Survey, given_columns
from urncore.reading.columns.symbols import separates_instruments
from urncore.reading.names import PRICE_ROLES, Role, groups_in
from urncore.reading.options import MID
from urncore.reading.table import Table

MOST_CODES = 12  # whole numbers with so few values, in no order, are codes
NEAR = 3  # the factor within which quotes lie of the price
FEWEST_TRADES = 10  # in the sample
MOST_TRIED = 4  # columns of each kind, where every pair would take too long
MOST_SIDES = 4  # named ones of a bar: the open, the high, the low and an average
FURTHEST_SIDE = 12  # columns away


def price_label(table: Table, price: tuple[int, ...]) -> str:
    """Such as "Close", or "mid of Bid and Ask"."""
    names = " and ".join(table.names[column] for column in price)
    return f"mid of {names}" if len(price) > 1 else names


def has_other_sides(survey: Survey, column: int, roles: Collection[Role | None] = PRICE_ROLES) -> bool:
    """Whether a column nearby, with one of these roles, moves with this one, as an open does with its close."""
    for distance in range(1, FURTHEST_SIDE):
        for other in (column - distance, column + distance):
            is_numeric = 0 <= other < len(survey.kinds) and survey.kinds[other] is Kind.NUMBER
            is_candidate = is_numeric and survey.roles[other] in roles
            if is_candidate and behaviour.move_together(survey.values(column), survey.values(other)):
                return True
    return False


def inside_bars(survey: Survey, time: tuple[int, ...]) -> list[int]:
    """The columns that no name explains, and that lie between the table's low and high: a close, an open or a VWAP."""
    sides = survey.columns_with_role(Role.BAR)
    if not 2 <= len(sides) <= MOST_SIDES:
        return []
    bars = np.array([survey.values(column) for column in sides])
    return [c for c in unexplained_columns(survey, time) if behaviour.lies_within(survey.values(c), bars)]


def other_series(survey: Survey, time: tuple[int, ...], price: tuple[int, ...]) -> list[int]:
    """The columns that move like prices and are no part of this one. A few whole numbers are codes."""
    own, inside = survey.values(price[0]), inside_bars(survey, time)
    return [
        column
        for column, values in wandering_columns(survey, (*time, *price, *inside)).items()
        if not behaviour.move_together(own, values)
        and not (behaviour.is_code(values) and len(set(values.tolist())) <= MOST_CODES)
    ]


def are_one_series(survey: Survey, columns: Sequence[int]) -> bool:
    """Whether these columns all hold the same, such as once as a number and once as its text."""
    return all(behaviour.are_twins(survey.values(columns[0]), survey.values(column)) for column in columns[1:])


def stacking_labels(survey: Survey, time: tuple[int, ...]) -> list[int]:
    """The columns by which the sample's rows are of several instruments: names, maturities, or codes such as 130411."""
    free = [column for column in range(len(survey.names)) if column not in time]
    labels = list(islice((column for column in free if _may_be_labels(survey, column)), MOST_TRIED))
    if not labels:
        return []
    prices = list(islice((column for column in free if _may_be_labelled(survey, column)), MOST_TRIED))
    times = survey.stamps(time).values if time and prices else None

    def separates(label: int) -> bool:
        codes = to_labels(texts(survey.cells[label]))
        return any(separates_instruments(codes, survey.values(price), times) for price in prices)

    return [label for label in labels if separates(label)]


def _may_be_labels(survey: Survey, column: int) -> bool:
    """Whether the column has several values, which are text, dates, or whole numbers that keep coming back."""
    if survey.n_distinct(column) < 2:
        return False
    if survey.kinds[column] is Kind.NUMBER:
        return survey.roles[column] in (None, Role.ID) and survey.passes(behaviour.is_code, column)
    return survey.kinds[column] is not Kind.BLANK


def _may_be_labelled(survey: Survey, column: int) -> bool:
    """Whether the column has numbers that could be prices, by their name and their variety."""
    if survey.kinds[column] is not Kind.NUMBER or survey.roles[column] not in (None, Role.VALUE, *PRICE_ROLES):
        return False
    return not survey.passes(behaviour.is_code, column)


def named_quotes(survey: Survey) -> tuple[int, int] | None:
    """The bid and the ask. Order numbers are often named so too, but quotes lie near the price."""
    bids, asks = survey.columns_with_role(Role.BID), survey.columns_with_role(Role.ASK)
    if not (bids and asks):
        return None
    traded = (
        survey.columns_with_role(Role.LAST)
        + survey.columns_with_role(Role.PRICE)
        + survey.columns_with_role(Role.CLOSE)
    )
    varied = [column for column in traded if survey.passes(behaviour.is_varied, column)]
    levels = [_level(survey, column) for column in varied if not is_a_code(survey, column)]

    def near_the_price(column: int) -> bool:
        own = _level(survey, column)
        return not any(levels) or any(own <= NEAR * level and level <= NEAR * own for level in levels)

    bids, asks = list(filter(near_the_price, bids)), list(filter(near_the_price, asks))
    return (_best_side(survey, bids), _best_side(survey, asks)) if bids and asks else None


def _level(survey: Survey, column: int) -> float:
    """The median size of the values that are not zero, or 0 if there are none."""
    sizes = np.abs(survey.values(column))
    sizes = sizes[sizes > 0]
    return float(np.median(sizes)) if len(sizes) else 0.0


def trades_between_quotes(survey: Survey, column: int) -> bool:
    """Whether the column holds trades, on rows of their own among rows of quotes."""
    quotes = named_quotes(survey)
    if quotes is None or column in quotes:
        return False
    traded = np.nan_to_num(survey.values(column)) != 0
    quoted = np.isfinite(survey.values(quotes[0])) | np.isfinite(survey.values(quotes[1]))
    return bool(np.count_nonzero(traded) >= FEWEST_TRADES and quoted[traded].mean() < 0.5)


def _best_side(survey: Survey, columns: list[int]) -> int:
    """Among several bids or several asks: a bar's close, such as BidClose, or else the first level of a book."""
    return max(columns, key=lambda column: "close" in groups_in(survey.table.names[column]))


def given_prices(survey: Survey, name: str) -> tuple[int, ...]:
    """The columns that the user means by a name such as "Close", "Bid+Ask" or "mid"."""
    if name == MID and MID not in (known.lower() for known in survey.table.names):
        pair = named_quotes(survey) or behaviour.find_quotes(wandering_columns(survey, ()))
        if pair is None:
            raise InputError("No bid and ask columns were found. Name the two, joined by a plus sign: Bid+Ask.")
        return pair
    columns = given_columns(survey.table, name)
    if len(columns) not in (1, 2):
        raise InputError(f"The price is one column, or a bid and an ask. Choose from: {listing(survey.table.names)}.")
    return columns


def is_a_code(survey: Survey, column: int) -> bool:
    """Whether the column is a constant, a counter, or a few whole numbers in no order."""
    values = survey.values(column)
    known = values[np.isfinite(values)]
    if survey.passes(behaviour.is_flag, column) or survey.passes(behaviour.is_sequence_number, column):
        return True
    if behaviour.is_counter(values) and behaviour.is_code(values):  # such as the year
        return True
    few = behaviour.is_whole(known) and len(np.unique(known)) <= min(MOST_CODES, len(known) / 5)
    return few and not survey.passes(behaviour.wanders, column)


def wandering_columns(survey: Survey, time: tuple[int, ...]) -> dict[int, Floats]:
    """The values of each column that no name explains and that moves like a price."""
    columns = filter(survey.moves_like_a_price, unexplained_columns(survey, time))
    return {column: survey.values(column) for column in columns}


def unexplained_columns(survey: Survey, time: tuple[int, ...]) -> list[int]:
    """The columns of numbers whose names say nothing, such as "XYZ" or "Value", and that are no times or counters."""
    free = sorted({*survey.columns_with_role(None), *survey.columns_with_role(Role.VALUE)} - set(time))
    if len(survey.table.names) == 1:
        return free
    return [column for column in free if not survey.passes(behaviour.is_sequence_number, column)]


def return_columns(survey: Survey, time: tuple[int, ...]) -> list[int]:
    """The columns whose values scatter around zero, as 0.4, −1.2 and 0.1 do."""
    found = []
    for column in sorted(unexplained_columns(survey, time) + survey.columns_with_role(Role.RETURN)):
        values = survey.values(column)
        known = values[np.isfinite(values)]
        if scatters_around_zero(known) and not behaviour.is_flag(known):
            found.append(column)
    return found


def unnamed_closes(survey: Survey, time: tuple[int, ...], columns: list[int]) -> list[int]:
    """The close of each four of these columns that behave as a bar's sides, whatever they are called."""
    running = behaviour.direction(survey.stamps(time).values) if time and len(columns) >= 4 else 0
    return behaviour.find_closes({column: survey.values(column) for column in columns}, running)
