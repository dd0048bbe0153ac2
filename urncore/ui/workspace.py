"""The chosen file, the visitor's options for it, and each stage of the pipeline, remembered."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import asdict, dataclass, fields
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from urncore.pipeline.analysis import Analysis, Prepared, Settings, evaluate, prepare
from urncore.prices.filters import Filters, apply_filters
from urncore.prices.quotes import Quotes
from urncore.prices.series import PriceSeries
from urncore.reading.columns.choice import symbols_across
from urncore.reading.columns.survey import Survey
from urncore.reading.options import SeriesOptions, TableOptions, pick
from urncore.reading.quotes import read_quotes
from urncore.reading.rows.stages import read_series
from urncore.reading.source import PriceFile, open_table
from urncore.reading.table import Table
from urncore.ui.memo import remember, remember_for_all

T = TypeVar("T")
TABLE_OPTIONS = tuple(field.name for field in fields(TableOptions))
SERIES_OPTIONS = (*(field.name for kind in (SeriesOptions, Filters) for field in fields(kind)), "mode", "tick_size")
SHARED_OPTIONS = {"n_steps": 20, "method": "exact", "windows": "random", "autocorrelation_n": None, "seed": 0}


def settings() -> Settings:
    """The settings of the fit, which carry over from file to file."""
    n_steps, method, windows, n, seed = (
        st.session_state.get(name, default) for name, default in SHARED_OPTIONS.items()
    )
    return Settings(n_steps, (method,), windows, None if n is None else min(n, n_steps - 1), seed)


def carry_over(subject: str, current: str) -> None:
    """Sets every option anew when the `subject`, which is the page or the data, is no longer the one that it was.

    A widget that is drawn again after a pause starts from its default, unless the visitor had set it by hand.
    """
    if st.session_state.get(f"last_{subject}", current) != current:
        own = tuple(f"{option}_" for option in (*TABLE_OPTIONS, *SERIES_OPTIONS) if option != "where")
        for key in map(str, list(st.session_state)):
            if key in SHARED_OPTIONS or key.startswith(own):
                st.session_state[key] = st.session_state[key]
    st.session_state[f"last_{subject}"] = current


@dataclass(frozen=True)
class Workspace:
    file: PriceFile
    example: bool = False

    def key(self, option: str) -> str:
        """The widget key of an option. A column or tick size chosen for one table must not leak into another."""
        if option in SHARED_OPTIONS:
            return option
        scope = self.file.sha256[:16]
        if option not in TABLE_OPTIONS:
            scope += f"_{abs(hash(tuple(self._values(TABLE_OPTIONS).items())))}"
        return f"{option}_{scope}"

    def update(self, options: Mapping[str, object]) -> None:
        for option, value in options.items():
            if isinstance(value, Mapping):  # a further condition on the rows
                value = {**self.file_options.get(option, {}), **value}
            st.session_state[self.key(option)] = value

    def _values(self, names: tuple[str, ...]) -> dict[str, Any]:
        values = ((name, st.session_state.get(self.key(name))) for name in names)
        return {name: value for name, value in values if value is not None and value is not False and value != ""}

    @property
    def file_options(self) -> dict[str, Any]:
        """What the visitor has changed for this file, under the library's names."""
        return self._values(TABLE_OPTIONS + SERIES_OPTIONS)

    @property
    def options(self) -> dict[str, Any]:
        return self.file_options | asdict(settings())

    def download_name(self, name: str) -> str:
        return f"simulated_{name}" if self.file.simulated else name

    def reset(self) -> None:
        self.update({option: False if value is True else None for option, value in reversed(self.file_options.items())})

    def _identity(self, *stages: type) -> Hashable:
        return self.file.sha256, self.file.simulated, *(repr(pick(stage, self.file_options)) for stage in stages)

    def _remember(self, slot: str, key: Hashable, compute: Callable[[], T], busy: str) -> T:
        """The cached result of a stage.

        An example as it opens is the same for every visitor, so only the first waits for it.
        """
        untouched = self.example and not self.file_options and settings() == Settings()
        return (remember_for_all if untouched else remember)(slot, key, compute, busy)

    def table(self) -> Table:
        options = pick(TableOptions, self.file_options)
        return self._remember(
            "table", self._identity(TableOptions), lambda: open_table(self.file, options), "Opening the file …"
        )

    def is_wide(self) -> bool:
        """Whether each of several columns is a symbol."""
        table, options = self.table(), pick(SeriesOptions, self.file_options)
        return self.derived("wide", lambda: bool(symbols_across(Survey(table), options)), "")

    def unfiltered(self) -> PriceSeries:
        table, options = self.table(), pick(SeriesOptions, self.file_options)
        read = partial(read_series, table, options)
        return self._remember("series", self._identity(TableOptions, SeriesOptions), read, "Reading the prices …")

    def quotes(self) -> Quotes | None:
        read = partial(read_quotes, self.table(), pick(SeriesOptions, self.file_options), self.unfiltered())
        return self._remember("quotes", self._identity(TableOptions, SeriesOptions), read, "Reading the quotes …")

    def prepared(self) -> Prepared:
        series, options = self.unfiltered(), self.file_options

        def convert() -> Prepared:
            filtered = apply_filters(series, pick(Filters, options))
            return prepare(filtered, options.get("mode", "auto"), options.get("tick_size"))

        return self._remember("ticks", (self._identity(), repr(options)), convert, "Making ticks …")

    def analysis(self) -> Analysis:
        prepared, chosen = self.prepared(), settings()
        return self.derived("analysis", lambda: evaluate(prepared, chosen), "Fitting …")

    def derived(self, slot: str, compute: Callable[[], T], busy: str, *more: Hashable) -> T:
        """Something that depends on the file, on every option, and on `more`."""
        return self._remember(slot, (self._identity(), repr(self.options), *more), compute, busy)
