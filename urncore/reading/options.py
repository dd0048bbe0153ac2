"""The user's corrections to each guess about a file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from datetime import date
from functools import cache
from typing import Any, TypedDict, TypeVar

from urncore.errors import InputError, quote, require_choice, require_whole

ORDERS = ("auto", "oldest_first", "newest_first")
DATE_ORDERS = ("auto", "dmy", "mdy", "ymd")
DECIMALS = ("auto", "point", "comma")
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": "\x1f"}
VALUES = ("auto", "prices", "returns")
NO_COLUMN = "none"
MID = "mid"

T = TypeVar("T")


@dataclass(frozen=True)
class TableOptions:
    """How to get a table out of the bytes."""

    table: str | None = None
    encoding: str | None = None
    delimiter: str = "auto"
    header_line: int | None = None  # 0 says that there is no header

    def __post_init__(self) -> None:
        require_choice("delimiter", self.delimiter, ("auto", *DELIMITERS))
        if self.header_line is not None:
            require_whole("header_line", self.header_line, 0, 250)


@dataclass(frozen=True)
class SeriesOptions:
    """How to get one price series, oldest first, out of the table."""

    price_column: str | None = None
    time_column: str | None = None
    symbol_column: str | None = None
    symbol: str | None = None
    order: str = "auto"
    date_order: str = "auto"
    decimal: str = "auto"
    values: str = "auto"
    where: Mapping[str, object] | None = None  # for some columns, the value or the values to keep
    time_zone: str | None = None

    def __post_init__(self) -> None:
        require_choice("order", self.order, ORDERS)
        require_choice("date_order", self.date_order, DATE_ORDERS)
        require_choice("decimal", self.decimal, DECIMALS)
        require_choice("values", self.values, VALUES)
        if not isinstance(self.where, Mapping | None):
            raise InputError('where must give columns and the values to keep, as in {"Type": ["TRADE"]}.')
        if self.time_zone is not None and self.time_zone not in time_zones():
            raise InputError(
                f"{quote(self.time_zone)} is no time zone. Give time_zone a name such as America/New_York, "
                "Europe/London or Asia/Tokyo."
            )


@cache
def time_zones() -> tuple[str, ...]:
    """The names in the IANA database. Only these are looked up, since that is done by a file's path."""
    import zoneinfo

    return tuple(sorted(zoneinfo.available_timezones()))


class InputOptions(TypedDict, total=False):
    """The keyword arguments that `analyze` and `forecast` pass on to the two classes above, and to `Filters`."""

    table: str | None
    encoding: str | None
    delimiter: str
    header_line: int | None
    time_column: str | None
    symbol_column: str | None
    order: str
    date_order: str
    decimal: str
    values: str
    where: Mapping[str, object] | None
    start: str | date | None
    end: str | date | None
    lines: str | None
    hours: str | None
    leave_out: str | None
    drop_zeros: bool
    drop_bad_prints: bool
    skip_gaps: bool
    sample: str | None
    time_zone: str | None
    versus: Any
    combine: str


def pick(kind: type[T], options: Mapping[str, Any]) -> T:
    """The dataclass `kind`, built from those of `options` that are its own."""
    names = (field.name for field in fields(kind))  # type: ignore[arg-type]
    return kind(**{name: options[name] for name in names if name in options})


def as_list(values: object) -> list[object]:
    """The values that `where` gives for a column, which may be one alone."""
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str | bytes) else [values]
