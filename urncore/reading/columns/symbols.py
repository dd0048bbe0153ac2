"""Keeps the instruments in one file apart."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Mask, places_of
from urncore.errors import InputError, listing, printable, quote
from urncore.reading.cells.labels import Labels
from urncore.reading.vendors import SIDES

NEAR_ROWS = 5000
SIDES_AND_FLAGS = SIDES | {"true", "false"}
LEAP = 0.1  # of the price


@dataclass(frozen=True)
class SymbolChoice:
    symbol: str | None = None
    symbols: tuple[str, ...] = ()  # most frequent first
    rows: Mask | None = None  # None when every row belongs to it


def choose_symbol(column: Labels, priced: Mask, wanted: str | None) -> SymbolChoice:
    """The wanted symbol's rows, or those of the one with most prices."""
    spellings = dict(zip(column.names, _merged(column.names), strict=True))
    counts: Counter[str] = Counter()
    for name, count in column.counts(priced).items():
        if spellings[name]:
            counts[spellings[name]] += count
    symbols = tuple(sorted(counts, key=lambda label: (-counts[label], label)))
    matches = symbols
    if wanted is not None:
        matches = tuple(label for label in symbols if label.casefold() == str(wanted).strip().casefold())
        if not matches:
            raise InputError(f"The file has no prices for the symbol {quote(wanted)}. Choose from: {listing(symbols)}.")
    if not matches:
        return SymbolChoice()
    symbol = wanted if wanted in matches else matches[0]
    rows = column.where(lambda name: spellings[name] == symbol) if len(symbols) > 1 else None
    return SymbolChoice(symbol, symbols, rows)


def _merged(names: Sequence[str]) -> list[str]:
    """One spelling for each symbol. Mixed case is kept apart, since BACpL and BACPL can be two instruments."""
    labels = [printable(unicodedata.normalize("NFKC", label)).strip() for label in names]
    known = set(labels)
    return [label.upper() if label.upper() in known and label[1:].islower() else label for label in labels]


def separates_instruments(column: Labels, prices: Floats, times: Floats | None) -> bool:
    """Whether a column tells instruments apart, and not venues, sides or remarks."""
    known = np.isfinite(prices) & column.where(bool)
    present = column.counts(known)
    if not 1 < len(present) <= sum(present.values()) / 3 or set(map(str.lower, present)) <= SIDES_AND_FLAGS:
        return False
    rows = places_of(known)
    codes = column.codes[rows]
    switches = places_of(codes[1:] != codes[:-1])
    # Around the middle switch: the moves within each label, in their own order.
    near = rows[max(int(switches[len(switches) // 2]) - NEAR_ROWS, 0) :][: 2 * NEAR_ROWS]
    grouped = near[np.argsort(column.codes[near], kind="stable")]
    within = np.abs(np.diff(prices[grouped]))[np.diff(column.codes[grouped]) == 0]
    step, level = float(within.mean()) if len(within) else 0.0, np.abs(prices[near]).mean()
    some = switches[:: len(switches) // NEAR_ROWS + 1]
    across = np.median(np.abs(prices[rows[some + 1]] - prices[rows[some]]))
    if len(switches) >= len(present):  # interleaved
        return bool(across > max(3 * step, 0.001 * level))
    # One after another: time starts again with each, or else the price leaps, and by more than it does overnight.
    if times is None:
        return bool(across > 20 * step)
    back = (times[rows[some + 1]] - times[rows[some]]) * np.nansum(np.sign(np.diff(times[near]))) < 0
    return bool(back.mean() > 0.5 or across > max(20 * step, LEAP * level))
