"""Which columns say what kind of row each is: a feed's event type, the venue, and other codes."""

from dataclasses import dataclass
from itertools import pairwise

from urncore.errors import InputError
from urncore.reading.cells.kinds import Kind
from urncore.reading.columns.behaviour import is_whole
from urncore.reading.columns.survey import Survey
from urncore.reading.names import Role, lookup_key, words_in
from urncore.reading.vendors import (
    BOOK_COLUMNS,
    CODE_WORDS,
    FEEDS,
    QUOTES_ALTERNATE,
    SIDE_WORDS,
    SIDES,
    TRADE_ID_COLUMNS,
    VENUE_COLUMNS,
    Feed,
)

MOST_CODES = 40
MOST_CODE_COLUMNS = 6
BOOK_ONLY = "The rows are changes to the order book, with no trades or best quotes. Export those instead."
MOST_UNNAMED_CODES = 12  # in a column of numbers


@dataclass(frozen=True)
class Events:
    """A column that gives each row's kind in the codes of one feed, such as Trade, Bid and Ask."""

    column: int
    feed: Feed
    trades: bool  # the sample has some
    quotes: bool  # it has bids and asks
    sides: bool  # its bids and asks say who began each trade


def find_events(survey: Survey) -> Events | None:
    """The column that marks each row's kind, as Type does with Trade, Bid and Ask. None if there is none.

    Of several, one that sets trades apart is best, then one that holds more than a trade's side, then the richest.
    """
    names = [lookup_key(name) for name in survey.names]
    if BOOK_COLUMNS.intersection(names) and not survey.columns_with_role(Role.BID):
        raise InputError(BOOK_ONLY)
    ranks = {}
    for column in range(len(names)):
        for feed in FEEDS.values():
            if not _may_hold_codes(survey, names, column, feed):
                continue
            codes = [code_of(cell) for cell in survey.cells[column] if cell]
            known = feed.codes.intersection(codes)
            mostly_known = sum(code in known for code in codes) > len(codes) / 2
            if not mostly_known or _buys_and_sells(codes):
                continue
            only_bids_and_asks = known <= feed.bids | feed.asks
            sides = only_bids_and_asks and _are_sides(survey, column, codes)
            quotes = bool(known & feed.bids and known & feed.asks) and not sides
            events = Events(column, feed, bool(known & feed.trades), quotes, sides)
            sets_trades_apart = events.trades and len(set(codes)) > 1
            ranks[events] = (sets_trades_apart, not sides, len(known))
    return max(ranks, key=ranks.__getitem__, default=None)


def _may_hold_codes(survey: Survey, names: list[str], column: int, feed: Feed) -> bool:
    """Whether the column has the feed's name for it, or any text where it has none, among the feed's other columns."""
    fits = names[column] in feed.columns if feed.columns else survey.kinds[column] is Kind.TEXT
    if not fits or survey.roles[column] is Role.SYMBOL:
        return False
    return not feed.needs_column or not feed.needs_column.isdisjoint(names)


def code_of(cell: str) -> str:
    """The cell as the tables of codes spell it: "Best Bid" is bestbid, and 4.0 is 4."""
    return lookup_key(cell.removesuffix(".0"))


def _buys_and_sells(codes: list[str]) -> bool:
    """Whether B stands for a buy, as it does beside S, and not for a bid."""
    return {"b", "s"} <= set(codes)


def _are_sides(survey: Survey, column: int, codes: list[str]) -> bool:
    """Whether Bid and Ask say who began each trade: the rows have trade ids, or a "side" that does not alternate."""
    if TRADE_ID_COLUMNS.intersection(map(lookup_key, survey.names)):
        return True
    switches = sum(a != b for a, b in pairwise(codes)) / max(len(codes) - 1, 1)
    return _named_as_side(survey, column) and switches <= QUOTES_ALTERNATE


def _named_as_side(survey: Survey, column: int) -> bool:
    return bool(SIDE_WORDS.intersection(words_in(survey.names[column])))


def find_venue(survey: Survey) -> int | None:
    return next((column for column, name in enumerate(survey.names) if lookup_key(name) in VENUE_COLUMNS), None)


def find_codes(survey: Survey, taken: set[int | None]) -> tuple[int, ...]:
    """Columns of few values that might set some rows apart, such as a trade's condition. Those named so come first."""
    named, others = [], []
    for column, kind in enumerate(survey.kinds):
        n_values = survey.n_distinct(column)
        if column in taken or kind is Kind.TIME or n_values > MOST_CODES or _holds_sides(survey, column):
            continue
        if kind is Kind.NUMBER and not is_whole(survey.values(column)):
            continue
        few_bare_numbers = survey.roles[column] is None and n_values <= MOST_UNNAMED_CODES
        if CODE_WORDS.intersection(words_in(survey.names[column])):
            named.append(column)
        elif n_values > 1 and (kind is not Kind.NUMBER or few_bare_numbers):
            others.append(column)
    return tuple((named + others)[:MOST_CODE_COLUMNS])


def _holds_sides(survey: Survey, column: int) -> bool:
    """Whether it is named as a side, or has such values as buy and sell with at most one other."""
    distinct = set(survey.cells[column])
    n_sides = len({code_of(cell) for cell in distinct} & SIDES)
    return _named_as_side(survey, column) or n_sides >= max(len(distinct) - 1, 2)
