"""Keeps the instruments in one file apart."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.errors import InputError, listing, printable, quote
from urncore.prices.columns.behaviour import changes
from urncore.prices.labels import Labels
from urncore.prices.vendors import SIDES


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


def separates_instruments(labels: Sequence[str], prices: Floats, times: Floats | None) -> bool:
    """Whether a column whose name does not say so holds symbols, and not venues, sides or remarks."""
    known = np.isfinite(prices) & np.array([bool(label) for label in labels])
    coded = np.array(labels)[known]
    distinct = list(dict.fromkeys(coded.tolist()))
    if not 1 < len(distinct) <= len(coded) / 3 or {label.lower() for label in distinct} <= SIDES | {"true", "false"}:
        return False
    prices = prices[known]
    within = np.concatenate([np.abs(changes(prices[coded == label])) for label in distinct]).mean()
    switches = coded[1:] != coded[:-1]
    across = np.abs(np.diff(prices))[switches]
    if switches.sum() >= len(distinct):  # interleaved
        return bool(np.median(across) > max(3 * within, 0.001 * np.abs(prices).mean()))
    # One after another: time starts again with each, or else the price jumps.
    if times is None:
        return bool(np.median(across) > 20 * within)
    steps = np.diff(times[known])
    return bool(np.mean(steps[switches] * np.nansum(np.sign(steps[~switches])) < 0) > 0.5)
