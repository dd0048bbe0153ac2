"""Which column holds the price: by the user's word, by name, or by behaviour."""

from collections.abc import Collection
from itertools import islice

import numpy as np

from urncore.arrays import Floats
from urncore.errors import InputError, listing, quote
from urncore.prices.quality import scatters_around_zero
from urncore.reading.cells.arrow import texts
from urncore.reading.cells.kinds import Kind
from urncore.reading.cells.labels import to_labels
from urncore.reading.columns import behaviour
from urncore.reading.columns.survey import Survey, given_columns
from urncore.reading.columns.symbols import separates_instruments
from urncore.reading.names import PREFERENCE, PRICE_ROLES, Role, groups_in, is_nav, words_in
from urncore.reading.options import MID
from urncore.reading.table import Table

MOST_CODES = 12  # whole numbers with so few values, in no order, are codes
NEAR = 3  # the factor within which quotes lie of the price
FEWEST_TRADES = 10  # in the sample
MOST_TRIED = 4  # columns of each kind, where every pair would take too long
FURTHEST_SIDE = 12  # columns away


def usual_price(survey: Survey, time: tuple[int, ...], trades: bool) -> tuple[tuple[int, ...], tuple[str, ...]]:
    """The price's columns, for a user who has named none; and a note if no name said so.

    `time` has the columns of the time, and `trades` means that rows are marked as trades.
    """
    if named := named_prices(survey, time, trades):
        return named, ()
    price = behaving_prices(survey, time)
    role, label = survey.roles[price[0]], quote(price_label(survey.table, price))
    if role is Role.RETURN or (len(survey.numeric) == 1 and role in (None, Role.VALUE)):
        return price, ()
    return price, (f"No column is named as the price, so {label} was chosen by how it moves.",)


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
        return survey.roles[column] in (None, Role.ID) and survey.does(behaviour.is_code, column)
    return survey.kinds[column] is not Kind.BLANK


def _may_be_labelled(survey: Survey, column: int) -> bool:
    """Whether the column has numbers that could be prices, by their name and their variety."""
    if survey.kinds[column] is not Kind.NUMBER or survey.roles[column] not in (None, Role.VALUE, *PRICE_ROLES):
        return False
    return not survey.does(behaviour.is_code, column)


def named_quotes(survey: Survey) -> tuple[int, int] | None:
    """The bid and the ask. Order numbers are often named so too, but quotes lie near the price."""
    bids, asks = survey.having(Role.BID), survey.having(Role.ASK)
    if not (bids and asks):
        return None
    traded = survey.having(Role.LAST) + survey.having(Role.PRICE) + survey.having(Role.CLOSE)
    varied = [column for column in traded if survey.does(behaviour.is_varied, column)]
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


def named_prices(survey: Survey, time: tuple[int, ...], trades: bool) -> tuple[int, ...] | None:
    """The price column, or the bid and ask, going by names in their order of preference. None if no name says."""
    quotes = named_quotes(survey)
    navs = [column for column in survey.having(Role.VALUE) if is_nav(survey.names[column])]
    for role in PREFERENCE:
        if quotes and role is Role.BID:
            return quotes
        found = [column for column in survey.having(role) if _may_be_prices(survey, column, trades)]
        if found and not _are_placeholders(survey, found, role):
            return (_the_one_meant(survey, found, time, navs),)
    if len(navs) == 1 and not is_a_code(survey, navs[0]):
        return (navs[0],)
    if doubtful := [column for role in PREFERENCE for column in survey.having(role)]:
        return _despite_its_values(survey, doubtful, time, trades)
    _refuse_text_for_prices(survey, time)
    return None


def _despite_its_values(
    survey: Survey, doubtful: list[int], time: tuple[int, ...], trades: bool
) -> tuple[int, ...] | None:
    """For columns that are named as prices and look like none, such as a Price that is always 0.

    With nothing better the first is taken, and the result says that it does not move. Otherwise the user is asked,
    unless its name is one letter, which says too little.
    """
    bars = [column for column in survey.having(Role.BAR) if _may_be_prices(survey, column, trades)]
    better = sorted([*wandering_columns(survey, time), *bars])
    if not better:
        return (doubtful[0],)
    if len(survey.names[doubtful[0]]) == 1:
        return None
    problem = f"The values in {quote(survey.table.names[doubtful[0]])} do not look like prices."
    raise survey.question(f"{problem} Which column is the price?", [*better, *doubtful], time)


def _refuse_text_for_prices(survey: Survey, time: tuple[int, ...]) -> None:
    """Raises if a column named Close or Price holds no numbers, so that no other is silently read in its place."""
    for column, role in enumerate(survey.roles):
        if role not in (Role.CLOSE, Role.PRICE) or column in time or survey.kinds[column] is Kind.TIME:
            continue
        example = next((f"such as {quote(cell)}" for cell in survey.cells[column] if cell), "that are empty")
        problem = f"The column {quote(survey.table.names[column])} has cells {example} and not prices."
        others = _candidates(survey, time)
        if len(others) > 1:
            raise survey.question(f"{problem} Is the price in another column?", others, time)
        instead = f", or choose {quote(survey.table.names[others[0]])} as the price column" if others else ""
        raise InputError(f"{problem} Write them as plain numbers such as 1234.5{instead}.")


def _may_be_prices(survey: Survey, column: int, trades: bool) -> bool:
    """Whether the column is neither a code nor mostly empty or zero, as the last price of a quote file is."""
    if is_a_code(survey, column):
        return False
    values = survey.values(column)
    known = values[np.isfinite(values)]
    # Blank cells count against it only where there are quotes to use instead.
    n_judged = len(values) if named_quotes(survey) else len(known)
    mostly_empty = np.count_nonzero(known) <= n_judged / 2
    return trades or not mostly_empty or trades_between_quotes(survey, column)


def is_a_code(survey: Survey, column: int) -> bool:
    """Whether the column is a constant, a counter, or a few whole numbers in no order."""
    values = survey.values(column)
    known = values[np.isfinite(values)]
    if survey.does(behaviour.is_flag, column) or survey.does(behaviour.counts_on, column):
        return True
    if behaviour.is_counter(values) and behaviour.is_code(values):  # such as the year
        return True
    few = behaviour.is_whole(known) and len(np.unique(known)) <= min(MOST_CODES, len(known) / 5)
    return few and not survey.does(behaviour.wanders, column)


def _are_placeholders(survey: Survey, columns: list[int], role: Role) -> bool:
    """Whether these closes are only placeholders.

    Snapshots repeat yesterday's close all day, beside a last price that takes far more values.
    """

    def most_values(columns: list[int]) -> int:
        return max((len(np.unique(np.nan_to_num(survey.values(column)))) for column in columns), default=0)

    rivals = survey.having(Role.LAST) + survey.having(Role.PRICE)
    return role is Role.CLOSE and most_values(rivals) >= 4 * most_values(columns)


def _candidates(survey: Survey, time: tuple[int, ...]) -> list[int]:
    """The columns worth asking about: no times, counters or ids."""

    def counts(column: int) -> bool:
        if survey.roles[column] in (Role.TIME, Role.ID) and not survey.does(behaviour.wanders, column):
            return True
        return survey.does(behaviour.counts_on, column) or survey.does(behaviour.is_counter, column)

    return [column for column in survey.numeric if column not in time and not counts(column)]


def _the_one_meant(survey: Survey, columns: list[int], time: tuple[int, ...], navs: list[int]) -> int:
    """Among columns of equal standing: the only one; or "Price" beside "Strike Price"; or a fund's NAV.

    The user is asked if none stands out, or if it has a twin such as "Price (2)".
    """
    names = [survey.table.names[column] for column in columns]
    one_word = [c for c, name in zip(columns, names, strict=True) if len(words_in(name)) == 1 and name[-1] != ")"]
    for found in (columns, one_word, navs):
        if len(found) == 1:
            twin_start = f"{survey.table.names[found[0]]} ("
            if not any(name.startswith(twin_start) for name in names):
                return found[0]
    raise survey.question("Several columns could be the price. Which one?", columns, time)


def wandering_columns(survey: Survey, time: tuple[int, ...]) -> dict[int, Floats]:
    """The values of each column that no name explains and that moves like a price."""
    columns = filter(survey.moves_like_a_price, _unexplained(survey, time))
    return {column: survey.values(column) for column in columns}


def _unexplained(survey: Survey, time: tuple[int, ...]) -> list[int]:
    """The columns of numbers whose names say nothing, such as "XYZ" or "Value", and that are no times or counters."""
    free = sorted({*survey.having(None), *survey.having(Role.VALUE)} - set(time))
    if len(survey.table.names) == 1:
        return free
    return [column for column in free if not survey.does(behaviour.counts_on, column)]


def return_columns(survey: Survey, time: tuple[int, ...]) -> list[int]:
    """The columns whose values scatter around zero, as 0.4, −1.2 and 0.1 do."""
    found = []
    for column in sorted(_unexplained(survey, time) + survey.having(Role.RETURN)):
        values = survey.values(column)
        known = values[np.isfinite(values)]
        if scatters_around_zero(known) and not behaviour.is_flag(known):
            found.append(column)
    return found


def _stands_among_returns(survey: Survey, column: int, returns: list[int]) -> bool:
    """Whether the column is one of a table of returns, and not their price.

    A smooth column beside returns is as a rule an interest rate. One unnamed column may be signed sizes.
    """
    fewest = 1 if survey.table.has_header else 2
    if len(returns) < fewest:
        return False
    return not any(behaviour.explains(survey.values(column), survey.values(other)) for other in returns)


def behaving_prices(survey: Survey, time: tuple[int, ...]) -> tuple[int, ...]:
    """The price's columns in a table where no name says which they are, as in Date, XYZ, Volume."""
    taken = (*time, *stacking_labels(survey, time))  # stock codes lie as close together as prices do
    numbers = [column for column in survey.numeric if column not in taken]
    unexplained, candidates = _unexplained(survey, taken), _candidates(survey, taken)
    # Such as an Open or a High, without a Close.
    has_bar_sides = any(survey.roles[c] in PRICE_ROLES and _may_be_prices(survey, c, trades=True) for c in numbers)

    # First the tables that leave no choice.
    if len(numbers) == len(unexplained) == 1:
        return tuple(numbers)
    if not (unexplained or has_bar_sides) and len(survey.having(Role.RETURN)) == 1:
        return tuple(survey.having(Role.RETURN))
    if len(candidates) == 1 and (unexplained or has_bar_sides or survey.moves_like_a_price(candidates[0])):
        return tuple(candidates)
    if len(candidates) < 2:
        raise InputError(
            f"No column holds prices: there are only {listing(survey.table.names)}. "
            "Check that the export includes the price, written as plain numbers such as 1234.5."
        )

    # Then those in which one column stands out.
    wandering = wandering_columns(survey, taken)
    if len(wandering) == 1:
        (column,) = wandering
        if _stands_among_returns(survey, column, return_columns(survey, taken)):
            text = "Some columns look like returns, and none is clearly a price. Which one is meant?"
            raise survey.question(text, candidates, time)
        if not has_bar_sides:
            return (column,)
    if survey.table.has_header:
        if len(unexplained) == 1 and not has_bar_sides:
            return tuple(unexplained)
    elif found := _close_or_quotes(survey, time, unexplained, wandering):
        return found
    raise survey.question("No column is clearly the price. Which one is it?", candidates, time)


def _close_or_quotes(
    survey: Survey, time: tuple[int, ...], unexplained: list[int], wandering: dict[int, Floats]
) -> tuple[int, ...] | None:
    """Among unnamed columns: the close of a bar; or a bid and an ask; or the trades between those."""
    running = behaviour.direction(survey.stamps(time).values) if time else 0
    closes = behaviour.find_closes({column: survey.values(column) for column in unexplained}, running)
    if len(closes) == 1:
        return tuple(closes)
    # Two closes may be those of a bid's bar and an ask's.
    rivals = {column: survey.values(column) for column in closes} or wandering
    return behaviour.find_quotes(rivals) or behaviour.find_trade(rivals)
