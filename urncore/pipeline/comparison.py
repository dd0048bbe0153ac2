"""Several files or symbols under the same settings. One that fails does not stop the rest."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from urncore import progress
from urncore.errors import InputError
from urncore.evidence.verdict import Evidence
from urncore.evidence.worth import Gains, worth_of
from urncore.inference.significance import LEVEL
from urncore.pipeline.analysis import Analysis, Prepared, Settings, evaluate, prepare
from urncore.prices.filters import Filters, apply_filters
from urncore.prices.series import PriceSeries
from urncore.reading.instruments.catalogue import Catalogue, Readers
from urncore.reading.options import SeriesOptions, TableOptions, pick
from urncore.reading.source import Source, open_table

Options = Mapping[str, Any]


@dataclass(frozen=True)
class Entry:
    """One series, which has either an error or ticks. The verdict needs only those; `evaluated` adds the fits of κ."""

    name: str
    symbol: str | None = None
    error: str | None = None
    prepared: Prepared | None = None
    analysis: Analysis | None = None
    gains: Gains | None = None  # if they were asked for, and there is memory and enough of it to call

    @property
    def label(self) -> str:
        return ": ".join(part for part in (self.name, self.symbol) if part)

    @property
    def evidence(self) -> Evidence | None:
        return self.prepared.evidence if self.prepared else None

    @property
    def p_value(self) -> float | None:
        """The verdict's, where there is one."""
        evidence = self.evidence
        return evidence.checks.prices.p_value if evidence else None

    @property
    def worth(self) -> str | None:
        return self.gains.worth if self.gains else None

    def evaluated(self, settings: Settings, mcmc: bool = False, cross_check: bool = False) -> "Entry":
        return replace(self, analysis=evaluate(self.prepared, settings, mcmc, cross_check)) if self.prepared else self

    def to_dict(self) -> dict[str, Any]:
        if self.analysis is None:
            return {"file": self.name, "error": self.error}
        return {"file": self.name, **self.analysis.to_dict(), "worth": self.worth}


@dataclass(frozen=True)
class Unread:
    """The series of one source, ready to be read one at a time."""

    name: str
    catalogue: Catalogue | None
    readers: Readers
    error: str | None = None

    def __len__(self) -> int:
        return len(self.readers) or 1

    def entries(self, options_for: Callable[[PriceSeries], Options], worth: bool) -> Iterator[Entry]:
        """`options_for` gives one series' filters, mode, tick size and cost."""
        if self.catalogue is None:
            yield Entry(self.name, error=self.error)
            return
        for symbol, read in self.readers.items():
            try:
                with progress.listening(lambda *_: None):
                    entry = self._entry(self.catalogue, read(), options_for, worth)
            except InputError as error:
                entry = Entry(self.name, symbol, error=str(error))
            yield entry

    def _entry(
        self, catalogue: Catalogue, whole: PriceSeries, options_for: Callable[[PriceSeries], Options], worth: bool
    ) -> Entry:
        """The entry of one series of the file, under its own options. `whole` is the series before any filter."""
        own = options_for(whole)
        series = apply_filters(whole, pick(Filters, own))
        prepared = prepare(series, own.get("mode", "auto"), own.get("tick_size"))
        evidence, quotes = prepared.evidence, partial(catalogue.quotes, whole)
        gains = worth_of(series, evidence, prepared.ticks.grid_step, quotes, own.get("cost")) if worth else None
        symbol = series.reading.symbol if len(series.reading.symbols) > 1 else None
        return Entry(self.name, symbol, prepared=prepared, gains=gains)


def series_in(name: str, source: Source, options: Options, all_symbols: bool) -> Unread:
    """The source's one series or, with `all_symbols`, each of its instruments."""
    reading = pick(SeriesOptions, options)
    try:
        catalogue = Catalogue(open_table(source, pick(TableOptions, options)), reading)
        return Unread(name, catalogue, catalogue.readers() if all_symbols else {None: catalogue.read})
    except InputError as error:
        return Unread(name, None, {}, str(error))


def entries_of(name: str, source: Source, options: Options, all_symbols: bool, worth: bool = False) -> Iterator[Entry]:
    found = series_in(name, source, options, all_symbols)
    for done, entry in enumerate(found.entries(lambda _: options, worth), 1):
        progress.report(f"Testing series {done:,} of {len(found):,}", done / len(found))
        yield entry


def survivors(p_values: Sequence[float | None]) -> list[bool | None]:
    """For each series that shows memory, whether it still does after the correction of Holm (1979); else None.

    Of m tests, the k-th smallest p-value must be under LEVEL/(m − k + 1), and so must all before it.
    """
    ranked = sorted(p for p in p_values if p is not None)
    first_failure = next((p for rank, p in enumerate(ranked) if p * (len(ranked) - rank) >= LEVEL), LEVEL)
    return [None if p is None or p >= LEVEL else p < first_failure for p in p_values]
