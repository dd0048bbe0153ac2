"""Which columns hold the time."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from urncore.prices.clock.units import DAY
from urncore.reading.cells.kinds import Kind
from urncore.reading.cells.numeric_times import LARGEST_SERIAL, are_dated_numbers, from_numbers, since_midnight
from urncore.reading.cells.stamps import CLOCK_UNITS, DATE_PARTS, Stamps, part_names
from urncore.reading.cells.times import LONGEST_MONTH, are_short_dates
from urncore.reading.columns import behaviour
from urncore.reading.columns.survey import Survey
from urncore.reading.names import Role, words_in

# Words, or their starts, that name some other date than the row's own.
INCIDENTAL = ("exp", "matur", "settle", "deliver", "realtime", "contract", "venc", "fallig", "echean", "scaden", "到期")
COARSER = 4  # maturities and dates of issue lie at least this many times further apart than the dates of prices
OUT_OF_ORDER = 0.25  # the share of a time column's steps that may run against the rest
# The sizes of numbers that may be times.
SMALLEST_COMPACT_DATE, SMALLEST_MILLISECONDS = 1e7, 1e11
EPOCH_SECONDS = (1e8, 1e10)
FEWEST_SERIAL_STEPS = 10


class Rank(NamedTuple):
    """What speaks for a column being the row's own time.

    Ranks are compared field by field, so the first counts most.
    """

    not_incidental: bool  # as an expiry or a settlement date is
    dated: bool
    evident: bool  # written as a time, or named as one
    varies: bool
    no_id: bool  # evident, or too large to be an id
    has_time_of_day: bool
    written_out: bool


def find_time(survey: Survey, among: Iterable[int] | None = None) -> tuple[int, ...]:
    """The column of the date or of the whole time, and then any that add to it. Empty if there is no time.

    That may be one Timestamp; Date and Time; or Year, Month, Day and Hour. `among` limits the columns that are tried.
    """
    if among is None:
        among = range(len(survey.names))
    columns = [column for column in among if column not in survey.tickers]
    parts = _numbered_parts(survey, columns)
    date_parts = [parts[name] for name in DATE_PARTS if name in parts]
    clock_parts = [parts[name] for name in CLOCK_UNITS if name in parts]
    if "year" in parts and "month" in parts and Kind.TIME not in survey.kinds:
        return (*date_parts, *clock_parts)

    candidates = {column: survey.stamps((column,)) for column in columns if _may_be_time(survey, column)}
    if not candidates:
        return ()
    main = _likeliest(survey, candidates)
    if not _are_bare_dates(candidates.pop(main)):
        return (main,)
    clock = _clock_among(survey, candidates)
    if clock is None:
        return (main, *clock_parts)
    return (main, clock)


def _numbered_parts(survey: Survey, columns: list[int]) -> dict[str, int]:
    """The columns of numbers by name, in which "YYYY" is spelled "year", "hr" is "hour", and so on."""
    numeric = [column for column in columns if survey.kinds[column] is Kind.NUMBER]
    return dict(zip(part_names([survey.names[column] for column in numeric]), numeric, strict=True))


def _are_bare_dates(stamps: Stamps) -> bool:
    return stamps.kind == "dated" and not np.any(np.nan_to_num(stamps.values) % DAY)


def _clock_among(survey: Survey, candidates: dict[int, Stamps]) -> int | None:
    """The first column of times of day, such as 09:30; or else the first that is just called "Time"."""
    clocks = [column for column, stamps in candidates.items() if stamps.kind == "clock"]
    named = [column for column in candidates if words_in(survey.names[column]) == ["time"]]
    return next(iter(clocks + named), None)


def _may_be_time(survey: Survey, column: int) -> bool:
    """Whether the column is written as times, or holds numbers that are named as times or behave as such."""
    kind, role = survey.kinds[column], survey.roles[column]
    if kind is not Kind.NUMBER:
        return kind is Kind.TIME
    return role is Role.TIME or (role in (None, Role.ID) and _is_unnamed_time(survey, column))


def _likeliest(survey: Survey, found: dict[int, Stamps]) -> int:
    """The first of those that rank highest, unless another's dates lie much closer together."""
    ranks = {column: _time_rank(survey, column, stamps) for column, stamps in found.items()}
    best = [column for column in found if ranks[column] == max(ranks.values())]
    spacings = {column: _spacing(found[column]) for column in best}
    return next(column for column in best if spacings[column] <= COARSER * min(spacings.values()))


def _spacing(stamps: Stamps) -> float:
    """The usual distance between neighbouring dates. A day is as fine as matters here."""
    steps = np.diff(np.unique(stamps.values[~np.isnan(stamps.values)]))
    return max(float(np.median(steps)), DAY) if len(steps) else DAY


def _is_unnamed_time(survey: Survey, column: int) -> bool:
    """Whether numbers that are not named as times run one way and read as times, as 20240304 and 1709544600123 do."""
    values = survey.values(column)
    steps = np.abs(behaviour.changes(values))
    runs_one_way = behaviour.direction(values, stray=OUT_OF_ORDER) != 0
    if len(survey.numeric) == 1 or (steps.any() and not runs_one_way):
        return False
    if are_dated_numbers(values) or are_short_dates(survey.cells[column], ""):
        return True
    if from_numbers(values, "").kind != "dated":  # such as 34200.17, in the first column of a file without a header
        leads = column == survey.numeric[0] and not survey.names[column]
        return leads and behaviour.direction(values) > 0 and since_midnight(values, "") is not None

    size = np.nanmedian(np.abs(values))
    if not len(steps):
        return bool(size > SMALLEST_COMPACT_DATE)
    if size < LARGEST_SERIAL:  # 45355 is a spreadsheet's date, or a price that happens to be that large
        steps_as_dates_do = len(steps) >= FEWEST_SERIAL_STEPS and 1 <= np.median(steps) <= LONGEST_MONTH
        return column == 0 and behaviour.direction(values) != 0 and bool(steps_as_dates_do)
    counts_by_one = np.mean(steps == 1) > 0.95
    if survey.roles[column] is Role.ID and counts_by_one and EPOCH_SECONDS[0] < size < EPOCH_SECONDS[1]:
        return False
    return runs_one_way


def _time_rank(survey: Survey, column: int, stamps: Stamps) -> Rank:
    """How well this column would serve as the time. `Rank` explains each part."""
    known = stamps.values[~np.isnan(stamps.values)]
    written_out = survey.kinds[column] is Kind.TIME
    evident = written_out or survey.roles[column] is Role.TIME
    return Rank(
        not_incidental=not any(word.startswith(INCIDENTAL) for word in words_in(survey.table.names[column])),
        dated=stamps.kind == "dated",
        evident=evident,
        varies=len(np.unique(known)) > 1,
        no_id=evident or bool(np.nanmedian(survey.values(column)) > SMALLEST_MILLISECONDS),
        has_time_of_day=bool(np.any(known % DAY)),
        written_out=written_out,
    )
