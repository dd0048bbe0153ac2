"""One instrument of a table, and the one rule by which a user's word picks it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from urncore.errors import InputError, Question, listing, quote
from urncore.reading.table import Table

MOST_WORDS = 12


@dataclass(frozen=True)
class Instrument:
    """Where one instrument's data stands in a table. Columns are counted from 0."""

    name: str | None  # None for the only one in its table
    price: tuple[int, ...]  # one column, or the bid and the ask
    time: tuple[int, ...]  # the date first, then any parts of the time of day
    quotes: tuple[int, int] | None = None  # a bid and an ask beside the price
    labelled_by: tuple[int, ...] = ()  # its rows have its name in these columns; with none, every row is its own
    aliases: frozenset[str] = frozenset()  # what else it answers to, as `spellings` gives them


def spellings(texts: Iterable[str]) -> frozenset[str]:
    """Each text and each run of its words, without case. "GOOGL.Close" answers to GOOGL, and so never to GOOG."""
    found = set()
    for text in texts:
        words = re.split(r"[\s_]+", text)[:MOST_WORDS]
        runs = (" ".join(words[first:stop]) for first, stop in combinations(range(len(words) + 1), 2))
        without_fields = (word.rpartition(".")[0] for word in words)
        found |= {text, *runs, *without_fields}
    return frozenset(word.casefold() for word in found if word)


def header_spellings(table: Table, column: int) -> frozenset[str]:
    """What the column answers to, by its name and by its cell in each row of the header."""
    return spellings(row[column] for row in (table.names, *table.header_rows))


def mentions(header: str, name: str) -> bool:
    """Whether the header holds the whole name, as "Open BRK-B" holds BRK-B and not BRK."""
    return name in header and re.search(rf"(?<![^\s_.(]){re.escape(name)}(?![^\s_.)])", header) is not None


def matching_symbol(instruments: Sequence[Instrument], symbol: object) -> list[Instrument]:
    """The instruments with this name; or else with it in another case; or else with it as an alias."""
    wanted = str(symbol).strip()
    folded = wanted.casefold()
    exact = [each for each in instruments if each.name == wanted]
    alike = [each for each in instruments if (each.name or "").casefold() == folded]
    return exact or alike or [each for each in instruments if folded in each.aliases]


def choose(instruments: Sequence[Instrument], symbol: object) -> Instrument:
    """The instrument that a symbol means. Of several that are stacked, as a market's outcomes are, the first."""
    found = matching_symbol(instruments, symbol)
    if not found:
        names = listing([each.name or "" for each in instruments])
        raise InputError(f"The file has no prices for the symbol {quote(symbol)}. Choose from: {names}.")
    if len(found) > 1 and not found[0].labelled_by:
        names_found = [each.name or "" for each in found]
        raise Question(f"Several instruments answer to {quote(symbol)}. Which one?", "symbol", names_found)
    return found[0]
