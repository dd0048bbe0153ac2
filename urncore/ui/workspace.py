"""One file with the visitor's options for it, and each stage of the pipeline, cached on its own inputs."""

import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import PurePath
from typing import Any, TypeVar

from urncore.errors import InputError
from urncore.evidence.sampling_scan import SamplingScan, scan_samplings
from urncore.examples import EXAMPLES
from urncore.pipeline.analysis import Analysis, Prepared, Settings, evaluate, examine_series, prepare
from urncore.pipeline.legs import (
    Leg,
    Legs,
    Options,
    OtherSource,
    has_simulated_leg,
    quotes_of,
    read_instrument,
    read_other,
    series_of,
)
from urncore.pipeline.options import READING
from urncore.prices.filters import Filters
from urncore.prices.quotes import Quotes
from urncore.prices.series import OWN_CLOCK, PriceSeries
from urncore.reading.instruments.catalogue import Catalogue
from urncore.reading.instruments.own_dates import date_blocks
from urncore.reading.options import SeriesOptions, TableOptions, pick
from urncore.reading.source import PriceFile, open_table
from urncore.reading.table import Table
from urncore.report.outline.fit import PRICES, TICKS
from urncore.ui import address
from urncore.ui.files import shelf
from urncore.ui.memo import remember, remember_for_all
from urncore.ui.options import OF_A_SERIES, FileOptions, file_options, opening_options, settings, store

T = TypeVar("T")
IN_THE_ADDRESS = ("n_steps", "sample")
LONGEST_STEM = 70  # a character can take three of the 255 bytes that a name may have


@dataclass(frozen=True)
class Problem:
    """Why there is no analysis, and the step at which that can be mended."""

    error: InputError
    step: str


@dataclass(frozen=True)
class Workspace:
    key: str  # of an example or an upload

    @property
    def file(self) -> PriceFile:
        return shelf.file_of(self.key)

    @property
    def stored(self) -> FileOptions:
        return file_options(self.key)

    @property
    def untouched_example(self) -> bool:
        return self.key in EXAMPLES and not self.corrected

    @property
    def corrected(self) -> bool:
        return self.stored != opening_options(self.key)

    @property
    def can_undo(self) -> bool:
        return self.stored.undone(opening_options(self.key)) != self.stored

    @property
    def corrections(self) -> dict[str, Any]:
        """The choices that say how the file is read, and not which part of it is tested or by what clock."""
        return {
            name: value for name, value in self.stored.of_opening.items() if name in READING and name != "time_zone"
        }

    @property
    def series_name(self) -> list[str]:
        """The file's name, and then the table's and the instrument's where it has several."""
        series = self.unfiltered_if_read()
        if series is None:
            return [self.file.name]
        reading = series.reading
        own = [(reading.table, reading.tables), (reading.symbol, reading.symbols)]
        names = [name for name, among in own if name and len(among) > 1]
        with suppress(InputError):
            if pair := self.series().pair:
                names = [*(name for name in names if name != reading.symbol), pair.name]
        return [self.file.name, *names]

    @property
    def simulated(self) -> bool:
        return has_simulated_leg(self.file, self.versus())

    def clock(self) -> str:
        series = self.unfiltered_if_read()
        return series.reading.clock if series else OWN_CLOCK

    def versus(self) -> str | OtherSource | None:
        """What the series is held against: an instrument of its table, or another file with its own corrections."""
        versus = self.options_in_force().get("versus")
        if not isinstance(versus, dict):
            return versus
        if not shelf.holds(versus["upload"]):
            return None
        own = {name: value for name, value in versus.items() if name != "upload"}
        corrections = Workspace(versus["upload"]).corrections
        if "symbol" in own and "symbol_column" not in corrections:
            corrections.pop("price_column", None)  # it may name another instrument
        return OtherSource(shelf.file_of(versus["upload"]), corrections | own)

    @property
    def file_stem(self) -> str:
        """What the downloads of this series start with: only characters that any system allows in a file's name."""
        file, *own = self.series_name
        stem = (
            re.sub(
                r"[^\w=.-]+",
                "_",
                "_".join([PurePath(file).stem, *own]).replace(" / ", " over ").replace(" − ", " less "),
            ).strip("_.-")[:LONGEST_STEM]
            or "prices"
        )
        return f"simulated_{stem.removeprefix('simulated_')}" if self.simulated else stem

    def reading_options(self) -> dict[str, Any]:
        return self.stored.of_table(self.table())

    def series_options(self) -> dict[str, Any]:
        return self.stored.of_series(self.unfiltered())

    def options_in_force(self) -> dict[str, Any]:
        """Those that apply, as far as the reading got."""
        with suppress(InputError):
            return self.series_options() if self.unfiltered_if_read() else self.reading_options()
        return self.stored.of_opening

    @property
    def cost(self) -> float | None:
        return self.series_options().get("cost")

    @property
    def options(self) -> dict[str, Any]:
        """All that `analyze` needs to give the same analysis."""
        reading = asdict(pick(TableOptions, self.stored.of_opening)) | asdict(self._reading())
        return reading | {"versus": self.versus()} | asdict(self._filters()) | self._tick_options() | asdict(settings())

    def update(self, changes: Options) -> None:
        """Changes options, under the library's names. Those under `where` are further conditions on the rows."""
        own = {name: value for name, value in changes.items() if name != "n_steps"}
        if "where" in own:
            where = self.stored.of_opening.get("where", {}) | own["where"]
            own["where"] = {column: values for column, values in where.items() if values} or None
        # Some options, such as the tick size, are kept for one series of the file alone.
        series = self.unfiltered() if own.keys() & set(OF_A_SERIES) else None
        store(self.key, self.stored.changed(self._superseded(own) | own, series))
        if self.key == address.current().data:
            address.go(**{name: changes[name] for name in IN_THE_ADDRESS if name in changes})

    def _superseded(self, changes: Options) -> dict[str, Any]:
        """The earlier choices that these ones replace. Where each column is an instrument, either names the other."""
        if "symbol_column" in changes:
            return {"symbol": None, "versus": None}
        if changes.get("symbol") and changes["symbol"] == self.stored.of_opening.get(
            "versus"
        ):  # the legs change places
            series = self.unfiltered_if_read()
            return {"versus": series and series.reading.symbol, "price_column": None}
        if changes.keys() & {"symbol", "price_column"} and self.side_by_side():
            own_dates = {"time_column": None} if self.has_own_dates() else {}
            return {"symbol": None, "price_column": None} | own_dates
        return {}

    def reset(self) -> None:
        store(self.key, self.stored.undone(opening_options(self.key)))
        address.go(sample=None)

    # The stages. Each one's key is that of the stage before it, with its own options.

    def table(self) -> Table:
        opening = partial(open_table, self.file, pick(TableOptions, self.stored.of_opening))
        return self.remember("table", self._table_key(), opening, "Opening the file …")

    def catalogue(self) -> Catalogue:
        return self.remember("catalogue", self._reading_key(), partial(Catalogue, self.table(), self._reading()))

    def side_by_side(self) -> list[str]:
        """The instruments of a table that has a column for each."""
        with suppress(InputError):
            return [each.name or "" for each in self.catalogue().side_by_side]
        return []

    def has_own_dates(self) -> bool:
        """Whether each instrument stands beside its own dates, so that a time column is right for one of them only."""
        return bool(date_blocks(self.catalogue().survey))

    def instruments(self) -> list[str]:
        series = self.unfiltered_if_read()
        return list(series.reading.symbols) if series else self.side_by_side()

    def unfiltered(self) -> PriceSeries:
        return self.remember("unfiltered", self._reading_key(), self.catalogue().read, "Reading the prices …")

    def unfiltered_if_read(self) -> PriceSeries | None:
        with suppress(InputError):
            return self.unfiltered()
        return None

    def legs(self) -> Legs:
        first, versus = Leg(self.catalogue(), self.unfiltered(), self.file.name), self.versus()
        if versus is None:
            return (first,)
        if isinstance(versus, OtherSource):
            read = partial(read_other, versus, self.reading_options())
        else:
            read = partial(read_instrument, self.catalogue(), versus, self.file.name)
        return first, self.remember("second_leg", self._legs_key(), read, "Reading the other leg …")

    def quotes(self) -> tuple[Quotes | None, ...]:
        return self.remember("quotes", self._legs_key(), partial(quotes_of, self.legs()), "Reading the quotes …")

    def series(self) -> PriceSeries:
        return self.remember("series", self.series_key, partial(series_of, self.legs(), self._filters()))

    def sampling_scan(self) -> SamplingScan:
        """The checks at each sampling, which do not depend on the one in use."""
        key = self._legs_key(), repr(asdict(self._filters()) | {"sample": None})
        return self.remember("sampling_scan", key, partial(scan_samplings, self.series()))

    def prepared(self) -> Prepared:
        """The ticks and the evidence. They are kept apart, since a change of tick size leaves the evidence as it is."""
        series = self.series()
        ticking = partial(prepare, series, **self._tick_options())
        prepared = self.remember("ticks", self.ticks_key, ticking, "Making ticks …")
        examining = partial(examine_series, series)
        prepared.keep_evidence(self.remember("evidence", self.series_key, examining, "Testing for memory …"))
        return prepared

    def analysis(self) -> Analysis:
        return self.derived("analysis", partial(evaluate, self.prepared(), settings()), "Fitting …")

    def result(self) -> Analysis | Problem:
        """The analysis or, if there is none, the error and the step at which it can be mended."""
        try:
            self.series()
        except InputError as error:
            return Problem(error, PRICES)
        try:
            return self.analysis()
        except InputError as error:
            return Problem(error, TICKS)

    def derived(self, slot: str, compute: Callable[[], T], busy: str = "", *more: Hashable) -> T:
        """Something that depends on the analysis, and on `more`."""
        return self.remember(slot, (self.ticks_key, settings(), *more), compute, busy)

    def remember(self, slot: str, key: Hashable, compute: Callable[[], T], busy: str = "") -> T:
        """The cached result. An example as it opens is the same for every visitor, so only the first waits for it."""
        shared = self.untouched_example and settings() == Settings()
        return (remember_for_all if shared else remember)(slot, key, compute, busy)

    def _reading(self) -> SeriesOptions:
        return pick(SeriesOptions, self.reading_options())

    def _filters(self) -> Filters:
        return pick(Filters, self.series_options())

    def _tick_options(self) -> dict[str, Any]:
        options = self.series_options()
        return {"mode": options.get("mode", "auto"), "tick_size": options.get("tick_size")}

    def _table_key(self) -> Hashable:
        file = self.file
        return file.sha256, file.name, pick(TableOptions, self.stored.of_opening)

    def _reading_key(self) -> Hashable:
        return self._table_key(), repr(self._reading())

    def _legs_key(self) -> Hashable:
        versus = self.versus()
        second = (versus.source.sha256, repr(versus)) if isinstance(versus, OtherSource) else versus
        return self._reading_key(), second

    @property
    def series_key(self) -> Hashable:
        return self._legs_key(), self._filters()

    @property
    def ticks_key(self) -> Hashable:
        return self.series_key, *self._tick_options().values()
