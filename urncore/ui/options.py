"""What the visitor has chosen outside the address: one record for each file, and one for the methods."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from urncore.errors import InputError
from urncore.examples import EXAMPLES
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW
from urncore.pipeline.analysis import Settings
from urncore.pipeline.legs import Options
from urncore.prices.filters import is_given
from urncore.prices.series import PriceSeries
from urncore.reading.columns.survey import given_columns
from urncore.reading.options import MID
from urncore.reading.table import Table
from urncore.ui import address, visits
from urncore.ui.files import shelf

K = TypeVar("K")
SeriesName = tuple[str | None, str | None, str | None]  # its table, its symbol and any price column
OF_THE_FILE = ("table", "encoding", "delimiter", "sample")
OF_AN_INSTRUMENT = ("lines", "start", "end")  # whichever of its columns is the price
OF_A_SERIES = (*OF_AN_INSTRUMENT, "mode", "tick_size", "cost")  # every other option belongs to a table
FILTERS = ("where", "drop_zeros", "drop_bad_prints", "skip_gaps", "start", "end", "lines", "hours", "leave_out")
PREFERENCES = "preferences"  # where the visit keeps them
COLUMNS = ("price_column", "time_column", "symbol_column")


@dataclass(frozen=True)
class FileOptions:
    """A file's corrections. Each is kept with the thing that it is about, and is used for as long as it applies."""

    whole: Options = field(default_factory=dict)
    by_table: Mapping[str | None, Options] = field(default_factory=dict)  # None is the table that the file opens on
    by_series: Mapping[SeriesName, Options] = field(default_factory=dict)

    @classmethod
    def of(cls, options: Options) -> "FileOptions":
        """The record of these options, none of which is of one series."""
        return cls().changed({"table": options.get("table")}).changed(options)

    def without_costs(self) -> "FileOptions":
        """What bears on a result. A cost does not: gains are only compared with it."""
        by_series = {name: _merged(own, {"cost": None}) for name, own in self.by_series.items()}
        return replace(self, by_series=_without_empty(by_series))

    @property
    def of_opening(self) -> dict[str, Any]:
        """The options of the file and of its chosen table, before it is known which of them apply."""
        return {**self.whole, **self.by_table.get(self.whole.get("table"), {})}

    def of_table(self, table: Table) -> dict[str, Any]:
        """Those options, less any that name a column which this reading of the table lacks."""
        options = self.of_opening
        where = {name: values for name, values in options.pop("where", {}).items() if _has_column(table, name)}
        kept = {name: value for name, value in options.items() if name not in COLUMNS or _has_column(table, value)}
        return kept | {"where": where} if where else kept

    def of_series(self, series: PriceSeries) -> dict[str, Any]:
        """The options with the series' own, less any that need times or dates which it lacks."""
        lacking: list[str] = []
        if series.dates is None:
            lacking += ["start", "end"]
        if series.times is None:
            lacking += ["sample", "skip_gaps", "hours"]
        options = self.of_opening
        for name in self._names(series):
            options |= self.by_series.get(name, {})
        versus = options.get("versus")
        if versus is None or (isinstance(versus, dict) and not shelf.holds(versus["upload"])):
            lacking += ["versus", "combine"]
        return {name: value for name, value in options.items() if name not in lacking}

    def changed(self, changes: Options, series: PriceSeries | None = None) -> "FileOptions":
        """The record with these changes, of which a default takes an option away. OF_A_SERIES need their `series`."""
        # An option belongs to the whole file, to one series, or else to the table that is open.
        whole = {name: value for name, value in changes.items() if name in OF_THE_FILE}
        own = {name: value for name, value in changes.items() if name in OF_A_SERIES}
        rest = {name: value for name, value in changes.items() if name not in whole and name not in own}
        table, by_series = self.whole.get("table"), dict(self.by_series)
        if series is not None:
            of_instrument = {name: own.pop(name) for name in OF_AN_INSTRUMENT if name in own}
            for name, each in zip(self._names(series), (of_instrument, own), strict=True):
                by_series[name] = _merged(by_series.get(name, {}), each)
        by_table = {**self.by_table, table: _merged(self.by_table.get(table, {}), rest)}
        return FileOptions(_merged(self.whole, whole), _without_empty(by_table), _without_empty(by_series))

    def undone(self, opening: "FileOptions") -> "FileOptions":
        """The record without the changes to the table that is open. Without any, that table is left too."""
        table = self.whole.get("table")
        by_table = {name: own for name, own in self.by_table.items() if name != table} | dict(opening.by_table)
        by_series = {name: own for name, own in self.by_series.items() if name[0] != table}
        still_open = FileOptions(_merged({}, {"table": table}), by_table, by_series)
        return replace(still_open, whole={}) if still_open == self else still_open

    def _names(self, series: PriceSeries) -> tuple[SeriesName, SeriesName]:
        """That of the instrument, and that of the series."""
        table, reading = self.whole.get("table"), series.reading
        return (table, reading.symbol, None), (table, reading.symbol, reading.price_column)


@dataclass(frozen=True)
class Preferences:
    """How to fit and to forecast. These carry over from file to file."""

    method: str = "exact"
    windows: str = "random"
    autocorrelation_n: int | None = None
    seed: int = 0
    window: int = DEFAULT_WINDOW


def opening_options(key: str) -> FileOptions:
    """What a file has before any change: nothing, but for an example of a pair."""
    return FileOptions.of(EXAMPLES[key].options if key in EXAMPLES else {})


def file_options(key: str) -> FileOptions:
    """A file's record. The sampling of the file in use is the address's, so that Back undoes it."""
    options = visits.current().choices.setdefault(shelf.OPTIONS, {}).get(key) or opening_options(key)
    here = address.current()
    return replace(options, whole=_merged(options.whole, {"sample": here.sample})) if key == here.data else options


def store(key: str, options: FileOptions) -> None:
    visits.current().choices.setdefault(shelf.OPTIONS, {})[key] = options


def preferences() -> Preferences:
    return visits.current().choices.get(PREFERENCES, Preferences())


def prefer(name: str, value: Any) -> None:
    visits.current().choices[PREFERENCES] = replace(preferences(), **{name: value})


def settings() -> Settings:
    """The settings of the fit, from the address and the preferences."""
    chosen, n_steps = preferences(), address.current().n_steps
    n = min(chosen.autocorrelation_n, n_steps - 1) if chosen.autocorrelation_n else None
    return Settings(n_steps, (chosen.method,), chosen.windows, n, chosen.seed)


def _without_empty(records: Mapping[K, Options]) -> dict[K, Options]:
    return {name: options for name, options in records.items() if options}


def _merged(options: Options, changes: Options) -> dict[str, Any]:
    """The options with these changes, of which None, "" and a switch's default take an option away."""
    values = {**options, **changes}.items()
    return {name: value for name, value in values if is_given(name, value) and value != ""}


def _has_column(table: Table, name: str) -> bool:
    try:
        return name == MID or given_columns(table, name) is not None
    except InputError:
        return False
