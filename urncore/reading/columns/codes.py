"""Which columns say what kind of row each is: a feed's event type, the venue, and other codes."""

from dataclasses import dataclass
from itertools import pairwise

from urncore.errors import InputError
from urncore.reading.cells.kinds import Kind
from urncore.reading.columns.behaviour import is_whole
from urncore.reading.columns.survey import Survey
from urncore.reading.names import Role, squashed, words_in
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


@dataclass(frozen=True)
class Events:
    column: int
    feed: Feed
    trades: bool  # the sample has some
    quotes: bool  # it has bids and asks
    sides: bool  # its bids and asks say who began each trade


def find_events(survey: Survey) -> Events | None:
    """The column in which most rows carry the codes of one feed, and which tells most kinds apart."""
    names = [squashed(name) for name in survey.names]
    if BOOK_COLUMNS.intersection(names) and not survey.having(Role.BID):
        raise InputError(BOOK_ONLY)
    found = {}
    for column, name in enumerate(names):
        for feed in FEEDS.values():
            named = name in feed.columns if feed.columns else survey.kinds[column] is Kind.TEXT
            if (
                named
                and survey.roles[column] is not Role.SYMBOL
                and (not feed.beside or feed.beside.intersection(names))
            ):
                codes = [code_of(cell) for cell in survey.cells[column] if cell]
                known = feed.codes.intersection(codes)
                if sum(code in known for code in codes) > len(codes) / 2 and not _buys_and_sells(codes):
                    sides = known <= feed.bids | feed.asks and _are_sides(survey, column, codes)
                    quotes = bool(known & feed.bids and known & feed.asks) and not sides
                    events = Events(column, feed, bool(known & feed.trades), quotes, sides)
                    found[events] = (events.trades and len(set(codes)) > 1, not sides, len(known))
    return max(found, key=found.__getitem__, default=None)


def code_of(cell: str) -> str:
    return squashed(cell.removesuffix(".0"))


def _buys_and_sells(codes: list[str]) -> bool:
    return {"b", "s"} <= set(codes)


def _are_sides(survey: Survey, column: int, codes: list[str]) -> bool:
    if TRADE_ID_COLUMNS.intersection(map(squashed, survey.names)):
        return True
    switches = sum(a != b for a, b in pairwise(codes)) / max(len(codes) - 1, 1)
    return _named_as_side(survey, column) and switches <= QUOTES_ALTERNATE


def _named_as_side(survey: Survey, column: int) -> bool:
    return bool(SIDE_WORDS.intersection(words_in(survey.names[column])))


def find_venue(survey: Survey) -> int | None:
    return next((column for column, name in enumerate(survey.names) if squashed(name) in VENUE_COLUMNS), None)


def find_codes(survey: Survey, taken: set[int | None]) -> tuple[int, ...]:
    """Columns of few values that might set some rows apart. Those named so come first."""
    named, others = [], []
    for column, (cells, kind) in enumerate(zip(survey.cells, survey.kinds, strict=True)):
        distinct = set(cells)
        if column in taken or kind is Kind.TIME or len(distinct) > MOST_CODES or _named_as_side(survey, column):
            continue
        if len(set(map(code_of, distinct)) & SIDES) >= max(len(distinct) - 1, 2):
            continue
        if kind is Kind.NUMBER and not is_whole(survey.values(column)):
            continue
        if CODE_WORDS.intersection(words_in(survey.names[column])):
            named.append(column)
        elif len(distinct) > 1 and (kind is not Kind.NUMBER or (survey.roles[column] is None and len(distinct) <= 12)):
            others.append(column)
    return tuple((named + others)[:MOST_CODE_COLUMNS])
