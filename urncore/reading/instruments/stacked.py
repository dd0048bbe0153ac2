"""The layout in which instruments share the price column, and another column says whose each row is."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from urncore.arrays import Floats, Ints, Mask, indices_of, run_starts
from urncore.errors import InputError, listing, printable, quote
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT
from urncore.prices.cleaning.rolls import rolls_in
from urncore.prices.notes import Guess, Remedy
from urncore.prices.skipped import Skipped
from urncore.reading.cells.dates import READINGS, day_number
from urncore.reading.cells.labels import JOINER, Labels, combined
from urncore.reading.columns.codes import code_of
from urncore.reading.columns.symbols import SMALLEST_GAP, WIDEST_SPREAD, holds_sides, separates_instruments
from urncore.reading.formats.parts import APART
from urncore.reading.instruments.instrument import Instrument, matching_symbol
from urncore.reading.names import groups_in
from urncore.reading.options import NO_COLUMN
from urncore.reading.rows.event_columns import contract_codes
from urncore.reading.rows.state import Fault, Rows
from urncore.reading.vendors import MARKET_CODES, MARKET_WORDS

MOST_ROWS = 100_000  # of one instrument, in which to look for a further column
FEWEST_CONTRACTS = 3


@dataclass(frozen=True)
class Stack:
    """The instruments that share a price column, and whose each row is."""

    instruments: list[Instrument]  # the one with most prices first
    labels: Labels  # the name of each row's instrument

    def rows_of(self, instrument: Instrument, rows: Rows) -> Rows:
        """`rows`, less those of the other instruments."""
        self._label(rows)
        rows.symbol = instrument.name
        if len(self.instruments) > 1:
            rows.take(indices_of(self.own(instrument)))
        return rows

    def split(self, rows: Rows) -> Callable[[Instrument], Rows]:
        """The same for many instruments: the rows are sorted once, and none of them has to go through them all."""
        self._label(rows)
        order = np.argsort(self.labels.codes, kind="stable")
        ends = np.bincount(self.labels.codes, minlength=len(self.labels.names)).cumsum()
        places = dict(zip(self.labels.names, np.split(order, ends[:-1]), strict=True))

        def own_rows(instrument: Instrument) -> Rows:
            own = rows.sharing()
            own.symbol = instrument.name
            own.take(places[instrument.name or ""])
            return own

        return own_rows

    def _label(self, rows: Rows) -> None:
        """Notes what is the same for every instrument: the symbols, their columns, and the rows that have none."""
        rows.symbol_columns = self.instruments[0].labelled_by
        rows.symbols = tuple(each.name or "" for each in self.instruments)
        if len(self.instruments) == 1:
            return
        if len(rows.symbol_columns) > 1:
            names = " and ".join(map(rows.name, rows.symbol_columns))
            rows.notes.append(Guess("symbol_column", f"{names} together name the instrument."))
        if "" in self.labels.names:
            nameless = ~self.labels.where(bool) & (rows.faults != Fault.BLANK)
            rows.skipped += Skipped.at("no symbol", rows.lines[nameless])

    def busiest(self, rows: Rows) -> Rows:
        """The rows of the instrument with most prices, for a user who has named none."""
        first = self.instruments[0]
        if len(self.instruments) == 1:
            return self.rows_of(first, rows)
        if self._count_rolls(rows):
            rows.symbol_columns, rows.in_turn = first.labelled_by, True
            rows.symbols = tuple(each.name or "" for each in self.instruments)
            words = f"{len(self.instruments):,} contracts follow one another. They make one series."
            rows.notes.append(Guess("contracts", words, Remedy("Use only the longest", "symbol", first.name)))
            return rows
        _refuse_files_of_other_symbols(rows, self.own(first), first.name)
        rows = self.rows_of(first, rows)
        words = f"The file holds {len(self.instruments):,} symbols. {quote(first.name)} has most prices."
        rows.notes.append(Guess("symbol", words))
        return rows

    def is_one_future(self, rows: Rows) -> bool:
        """Whether these are contracts in turn that make no series alone: each is too short, or their codes recur."""
        rolls = self._count_rolls(rows)
        too_short = int(self.own(self.instruments[0]).sum()) <= MOVES_FOR_VERDICT
        return rolls > 0 and (too_short or rolls >= len(self.instruments))

    def _count_rolls(self, rows: Rows) -> int:
        """How often one gives way to another, if they are a future's contracts, each with a digit in its name; or 0.

        Two are left apart, since that may as well be two downloads.
        """
        names = [each.name or "" for each in self.instruments]
        if len(names) < FEWEST_CONTRACTS or not all(re.search("[0-9]", name) for name in names):
            return 0
        if rows.stamps is None or rows.stamps.kind != "dated":
            return 0
        known = indices_of(rows.priced & ~np.isnan(rows.stamps.values))
        in_time = known[np.argsort(rows.stamps.values[known], kind="stable")]
        times = rows.stamps.values[in_time]
        rolls = rolls_in(contract_codes(self.labels)[in_time], times) if len(run_starts(times)) > len(names) else None
        if rolls is None:
            return 0
        # Instruments side by side share their times, where contracts do at most on the day of a roll.
        shared = np.count_nonzero(rolls[1:] & (times[1:] == times[:-1]))
        return int(np.count_nonzero(rolls)) if shared <= 3 * len(names) else 0

    def own(self, instrument: Instrument) -> Mask:
        """Which rows are this instrument's."""
        return self.labels.where(lambda name: name == instrument.name)


def fill_group_labels(rows: Rows) -> None:
    """Carries a symbol down where it stands only on its group's first row, as pivot tables and pandas write it.

    A column that is not named as the symbol must also show the time starting again with each group.
    """
    for column in rows.columns.symbols:
        labels = rows.labels[column]
        if "" not in labels.names:
            continue
        written = labels.where(bool)
        firsts = indices_of(written)
        if len(firsts) < 2 or firsts[0] != 0 or len(firsts) > len(labels) / 3:
            continue
        if column in rows.columns.named_symbols or _time_restarts_at(rows, firsts[1:]):
            rows.labels[column] = labels.at(firsts[np.cumsum(written) - 1])
            words = f"{rows.name(column)} is written only on each group's first row, and was carried down."
            rows.notes.append(Guess("group_labels", words, Remedy("Ignore that column", "symbol_column", NO_COLUMN)))


def _time_restarts_at(rows: Rows, places: Ints) -> bool:
    if rows.stamps is None:
        return False
    steps = np.sign(np.diff(rows.stamps.values))
    return bool(np.mean(steps[places - 1] * np.nansum(steps) < 0) > 0.5)


def find_stack(rows: Rows, shared: Instrument) -> Stack:
    """The instruments whose rows lie in the columns of `shared`. There are none if no column names them."""
    given = rows.columns.given_symbols
    return _stack(rows, shared, _find_symbol_columns(rows) if given is None else given, rows.priced)


def _stack(rows: Rows, shared: Instrument, columns: tuple[int, ...], counted: Mask) -> Stack:
    """The instruments that these columns name, ranked by how many of the `counted` rows each has."""
    if not columns:
        return Stack([], Labels((), np.empty(0, np.int8)))
    written = combined([rows.labels[column] for column in columns])
    labels = Labels(_merged(written.names), written.codes)
    merged_name = dict(zip(written.names, labels.names, strict=True))
    counts: Counter[str] = Counter()
    for name, count in written.counts(counted).items():
        counts[merged_name[name]] += count
    names = sorted(filter(None, counts), key=lambda name: (-counts[name], name))
    # Where several columns name the instrument, the value of one of them will do.
    instruments = [
        replace(shared, name=name, labelled_by=columns, aliases=frozenset(name.casefold().split(JOINER)))
        for name in names
    ]
    return Stack(instruments, labels)


def _merged(names: Sequence[str]) -> tuple[str, ...]:
    """One spelling for each symbol: aapl and Aapl join AAPL. BACpL stays apart from BACPL, since those can be two."""
    labels = [printable(unicodedata.normalize("NFKC", label)).strip() for label in names]
    known = set(labels)
    return tuple(label.upper() if label.upper() in known and label[1:].islower() else label for label in labels)


def _find_symbol_columns(rows: Rows) -> tuple[int, ...]:
    """The likeliest column, and any others that are needed to tell the instruments' prices apart."""
    named = rows.columns.named_symbols
    has_other_candidates = len(rows.columns.symbols) > len(named) or bool(rows.columns.codes)
    if len(named) <= 1 and not has_other_candidates:  # there is nothing to choose between
        return named
    prices = _trade_prices(rows)
    found = _likeliest_column(rows, prices)
    candidates = {*rows.columns.symbols, *rows.columns.codes} - {*rows.columns.where, *found}
    # Options need their strike and their expiry, say, besides the symbol.
    while further := _further_columns(rows, prices, found, sorted(candidates)):
        found = tuple(sorted((*found, *further)))
        candidates -= set(further)
    return found


def _trade_prices(rows: Rows) -> Floats:
    """The prices by which to tell instruments apart. In a feed, only the trades: orders lie all over the book."""
    events = rows.columns.events
    if events is None or not events.trades or rows.columns.quoted:
        return rows.sides[0]
    is_trade = rows.labels[events.column].where(lambda name: code_of(name) in events.feed.trades)
    return np.where(is_trade, rows.sides[0], np.nan)


def _likeliest_column(rows: Rows, prices: Floats) -> tuple[int, ...]:
    """The one column that best names the instruments, or none. Judged on all rows, since a sample can miss one."""
    candidates = rows.columns.symbols
    named = _without_ids(rows, rows.columns.named_symbols)
    if len(candidates) == len(named) <= 1:
        return named

    # Best is a column that parts the prices into smooth series; next, one named as a symbol that has several values.
    n_values = {column: len(rows.labels[column].counts()) for column in candidates}
    named_and_varied = [column for column in named if n_values[column] > 1]
    separating = [c for c in candidates if n_values[c] > 1 and _separate(rows, (c,), prices, slice(None))]
    if named_and_varied and not set(separating) & set(named_and_varied):
        separating = []  # where the prices do not confirm a name, the name still decides
    # Of a market and a code, the code has more values. Among equals, text comes first.
    separating.sort(key=lambda column: (column not in named, -n_values[column]))
    markets_last = sorted(named, key=lambda column: _names_a_market(rows, column))
    ranked = [*separating, *named_and_varied, *markets_last]
    if rows.options.symbol is not None:
        for column in (*ranked, *rows.columns.named_symbols):
            if _has_symbol(rows.labels[column], rows.options.symbol):
                return (column,)
    return tuple(ranked[:1])


def _has_symbol(labels: Labels, symbol: str) -> bool:
    return bool(matching_symbol([Instrument(name, (), ()) for name in labels.names], symbol))


def _without_ids(rows: Rows, named: tuple[int, ...]) -> tuple[int, ...]:
    """The named columns less any vendor's id, if a real symbol is among them. Such an id may change from day to day."""
    symbols = tuple(column for column in named if "id" not in groups_in(rows.columns.names[column]))
    return symbols if any(not _names_a_market(rows, column) for column in symbols) else named


def _names_a_market(rows: Rows, column: int) -> bool:
    """Whether the column holds markets, such as SH and SZ, and not what is traded there."""
    title, values = rows.columns.names[column].casefold(), {name.casefold() for name in rows.labels[column].names}
    return any(word in title for word in MARKET_WORDS) or values <= MARKET_CODES


def _further_columns(rows: Rows, prices: Floats, found: tuple[int, ...], candidates: list[int]) -> tuple[int, ...]:
    """One column, or two together, that split the busiest instrument so far into several, as Expiry and Strike do."""
    if not candidates:
        return ()
    own = ~np.isnan(prices)
    stack = _stack(rows, Instrument(None, (), ()), found, own)
    if len(stack.instruments) > 1:
        own &= stack.own(stack.instruments[0])
    judged = indices_of(own)[:MOST_ROWS]
    varied = []
    for column in candidates:
        labels = rows.labels[column].at(judged)
        if len(labels.counts()) > 1 and not holds_sides(labels, prices[judged]):
            varied.append(column)
    for columns in (*combinations(varied, 1), *combinations(varied, 2)):
        if _separate(rows, columns, prices, judged):
            return columns
    return ()


def _separate(rows: Rows, columns: tuple[int, ...], prices: Floats, some: Ints | slice) -> bool:
    """Whether these columns tell instruments apart in `some` rows. The less their names say, the clearer it must be."""
    labels = combined([rows.labels[column].at(some) for column in columns])
    if rows.stamps and _are_maturities(labels, rows.stamps.values[some]):
        return True
    if set(columns) <= set(rows.columns.named_symbols):
        least_gap = 0.0
    elif set(columns) <= set(rows.columns.symbols):
        least_gap = SMALLEST_GAP
    elif np.count_nonzero(np.diff(labels.codes)) >= len(labels.counts()):
        least_gap = WIDEST_SPREAD
    else:  # codes that follow one another are sessions
        return False
    return separates_instruments(labels, prices[some], rows.stamps.values[some] if rows.stamps else None, least_gap)


def _are_maturities(labels: Labels, times: Floats) -> bool:
    """Whether the labels are dates, and most times come once for each of several. Bonds can be too alike in price."""
    first = labels.names[labels.codes[0]]
    if first.isdecimal() or not any(day_number(first, reading) for reading in READINGS):
        return False
    times, codes = times[:MOST_ROWS], labels.codes[:MOST_ROWS]
    times_repeat = len(np.unique(times)) < 0.7 * len(times)
    pairs = times + 1j * codes  # as complex numbers, which np.unique can sort
    return times_repeat and len(np.unique(pairs)) > 0.99 * len(times)


def _refuse_files_of_other_symbols(rows: Rows, chosen: Mask, symbol: str | None) -> None:
    """Raises if some of the joined files have none of the `chosen` rows."""
    if rows.parts is None:
        return
    if without := sorted(rows.parts.counts().keys() - rows.parts.counts(chosen).keys()):
        verb = "has" if len(without) == 1 else "have"
        raise InputError(
            f"The files hold different symbols: {listing(without)} {verb} nothing for {quote(symbol)}. {APART}"
        )
