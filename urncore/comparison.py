"""Several files or symbols under the same settings. One that fails does not stop the rest."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from urncore.analysis import Analysis, Prepared, Settings, evaluate, prepare
from urncore.errors import InputError
from urncore.inference.significance import LEVEL
from urncore.prices.filters import apply_filters
from urncore.prices.options import Filters, SeriesOptions, TableOptions, pick
from urncore.prices.rows.stages import read_series
from urncore.prices.rows.symbols import symbol_readers
from urncore.prices.source import Source, open_table

MOST_SYMBOLS = 50


@dataclass(frozen=True)
class Entry:
    """One series, which has either an error or ticks; `evaluated` adds the analysis of those."""

    name: str
    symbol: str | None = None
    error: str | None = None
    prepared: Prepared | None = None
    analysis: Analysis | None = None

    @property
    def label(self) -> str:
        return f"{self.name}: {self.symbol}" if self.symbol else self.name

    @property
    def p_value(self) -> float | None:
        """The verdict's, where there is one that counts."""
        evidence = self.analysis.evidence if self.analysis else None
        return evidence.checks.prices.p_value if evidence and not (evidence.void or evidence.checks.one_way) else None

    def evaluated(self, settings: Settings, mcmc: bool = False, cross_check: bool = False) -> "Entry":
        return replace(self, analysis=evaluate(self.prepared, settings, mcmc, cross_check)) if self.prepared else self

    def to_dict(self) -> dict[str, Any]:
        return {"file": self.name, **(self.analysis.to_dict() if self.analysis else {"error": self.error})}


def survivors(entries: Sequence[Entry]) -> list[bool | None]:
    """For each entry that shows memory, whether it still does after Holm's correction for the number tested."""
    p_values = sorted(entry.p_value for entry in entries if entry.p_value is not None)
    first_failure = next((p for rank, p in enumerate(p_values) if p * (len(p_values) - rank) >= LEVEL), LEVEL)
    return [
        None if entry.p_value is None or entry.p_value >= LEVEL else entry.p_value < first_failure for entry in entries
    ]


def entries_of(name: str, source: Source, options: Mapping[str, Any], all_symbols: bool) -> Iterator[Entry]:
    """One entry for the file or, with `all_symbols`, one for each of its most frequent symbols."""
    filters, reading = pick(Filters, options), pick(SeriesOptions, options)
    try:
        table = open_table(source, pick(TableOptions, options))
        readers, count = (
            symbol_readers(table, reading, MOST_SYMBOLS)
            if all_symbols
            else ({None: partial(read_series, table, reading)}, 1)
        )
    except InputError as error:
        yield Entry(name, error=str(error))
        return
    for symbol, read in readers.items():
        try:
            series = apply_filters(read(), filters)
            shown = series.reading.symbol if len(series.reading.symbols) > 1 else None
            yield Entry(name, shown, prepared=prepare(series, options.get("mode", "auto"), options.get("tick_size")))
        except InputError as error:
            yield Entry(name, symbol, error=str(error))
    if count > MOST_SYMBOLS:
        yield Entry(name, f"{count - MOST_SYMBOLS:,} more symbols", error=f"At most {MOST_SYMBOLS} are compared.")
