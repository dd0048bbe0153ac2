"""Reading the series that a result is about: one, or the two legs of a pair."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import Any

from urncore.errors import InputError, printable, quote
from urncore.prices.filters import Filters, apply_filters
from urncore.prices.quotes import Quotes
from urncore.prices.series import PriceSeries
from urncore.reading.instruments.catalogue import Catalogue
from urncore.reading.options import SeriesOptions, TableOptions, pick
from urncore.reading.source import Source, as_file, is_simulated, open_table

Options = Mapping[str, Any]  # under the library's names


@dataclass(frozen=True)
class OtherSource:
    """A value of `versus`: a second source, with its own corrections."""

    source: Source
    options: Options = field(default_factory=dict)


@dataclass(frozen=True)
class Leg:
    """A series as it was read, with the catalogue that can give its quotes."""

    catalogue: Catalogue
    series: PriceSeries
    file: str = ""  # the name of its source, if that has one

    def quotes(self) -> Quotes | None:
        return self.catalogue.quotes(self.series)


Legs = tuple[Leg, ...]


def source_name(source: Source) -> str:
    """A file's name or a pandas Series', or else nothing."""
    name = Path(source).name if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return printable(name) if isinstance(name, str) else ""


def has_simulated_leg(source: Source, versus: object) -> bool:
    return is_simulated(source) or (isinstance(versus, OtherSource) and is_simulated(versus.source))


def with_files_loaded(options: Options) -> dict[str, Any]:
    """The options, in which a `versus` that is a source has become an `OtherSource`. Text is never taken for a path."""
    versus = options.get("versus")
    if isinstance(versus, Mapping):  # as a result's options record it
        raise InputError(
            f"These options were against a second series, from {quote(versus.get('file') or 'memory')}. "
            "Give that as versus (--versus-file)."
        )
    if isinstance(versus, str | OtherSource | None):
        return dict(options)
    return {**options, "versus": OtherSource(as_file(versus))}


def catalogue_of(source: Source, options: Options) -> Catalogue:
    return Catalogue(open_table(source, pick(TableOptions, options)), pick(SeriesOptions, options))


def read_legs(source: Source, options: Options) -> Legs:
    """The series that the options ask for, and any that it is held against."""
    catalogue, versus, name = catalogue_of(source, options), options.get("versus"), source_name(source)
    if versus is None:
        return (Leg(catalogue, catalogue.read(), name),)
    if isinstance(versus, OtherSource):
        return Leg(catalogue, catalogue.read(), name), read_other(versus, options)
    second = read_instrument(catalogue, versus, name)
    others = [symbol for symbol in second.series.reading.symbols if symbol != second.series.reading.symbol]
    if len(others) == 1 and not (catalogue.options.symbol or catalogue.options.price_column):  # no need to ask
        return read_instrument(catalogue, others[0], name), second
    return Leg(catalogue, catalogue.read(), name), second


def read_other(other: OtherSource, options: Options) -> Leg:
    """The second source's series, on the same clock as the first."""
    catalogue = catalogue_of(other.source, {**other.options, "time_zone": options.get("time_zone")})
    return Leg(catalogue, catalogue.read(), source_name(other.source))


def read_instrument(catalogue: Catalogue, symbol: str, file: str) -> Leg:
    """Another instrument of the same table. A chosen price column serves it too only where instruments are stacked."""
    options = replace(catalogue.options, symbol=symbol)
    if not catalogue.may_be_stacked:
        options = replace(options, price_column=None)
    own = Catalogue(catalogue.table, options)
    try:
        return Leg(own, own.read(), file)
    except InputError as error:
        path_hint = " For a second file, give a Path (--versus-file)." if PurePath(symbol).suffix.islower() else ""
        raise InputError(f"Cannot read {quote(symbol)}, which versus names. {error}{path_hint}") from None


def series_of(legs: Legs, filters: Filters) -> PriceSeries:
    """The one clean series that every statistic sees."""
    if len(legs) == 1:
        return apply_filters(legs[0].series, filters)
    first, second = legs
    if is_same_series(first, second):
        raise InputError("A series cannot be held against itself. Choose another for versus, or another symbol.")
    return apply_filters(first.series, filters, second.series, leg_names(first, second))


def is_same_series(first: Leg, second: Leg) -> bool:
    one, other = first.series.reading, second.series.reading
    return (
        _share_a_table(first, second)
        and one.used.price == other.used.price
        and (not one.symbol_column or one.symbol == other.symbol)
    )


def _share_a_table(first: Leg, second: Leg) -> bool:
    return first.catalogue.table is second.catalogue.table


def leg_names(first: Leg, second: Leg) -> tuple[str, str]:
    """Each leg's symbol; or else its file's name, if they are from two; or else its column's."""

    def name_of(leg: Leg) -> str:
        reading = leg.series.reading
        stem = "" if _share_a_table(first, second) else re.sub(r"\.\w{2,7}$", "", leg.file)
        return reading.symbol or stem or reading.price_column

    one, other = name_of(first), name_of(second)
    if one != other:
        return one, other
    labels = (first.file, second.file) if first.file != second.file else ("first", "second")
    return f"{one} ({labels[0]})", f"{other} ({labels[1]})"


def quotes_of(legs: Legs) -> tuple[Quotes | None, ...]:
    return tuple(leg.quotes() for leg in legs)
