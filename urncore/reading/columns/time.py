"""Which columns hold the time."""

from collections.abc import Iterable

import numpy as np

from urncore.reading.cells.kinds import Kind
from urncore.reading.cells.numeric_times import are_dated_numbers, from_numbers, since_midnight
from urncore.reading.cells.stamps import CLOCK_UNITS, DATE_PARTS, DAY, Stamps, part_names
from urncore.reading.cells.times import are_short_dates
from urncore.reading.columns import behaviour
from urncore.reading.columns.survey import Survey
from urncore.reading.names import Role, words_in

# Words, or their starts, that name some other date than the row's own.
INCIDENTAL = ("exp", "matur", "settle", "deliver", "realtime", "contract", "venc", "fallig", "echean", "scaden", "到期")
COARSER = 4  # maturities and dates of issue lie at least this many times further apart than the dates of prices


def find_time(survey: Survey, among: Iterable[int] | None = None) -> tuple[int, ...]:
    """The date or the whole time, and then any columns that add the time of day. By default all columns are tried."""
    columns = [c for c in (range(len(survey.names)) if among is None else among) if c not in survey.tickers]
    numeric = [column for column in columns if survey.kinds[column] is Kind.NUMBER]
    numbered = dict(zip(part_names([survey.names[column] for column in numeric]), numeric, strict=True))
    parts = [numbered[name] for name in CLOCK_UNITS if name in numbered]
    if "year" in numbered and "month" in numbered and Kind.TIME not in survey.kinds:
        return (*(numbered[name] for name in DATE_PARTS if name in numbered), *parts)
    found = {column: survey.stamps((column,)) for column in columns if _may_be_time(survey, column)}
    if not found:
        return ()
    main = _likeliest(survey, found)
    stamps = found.pop(main)
    if stamps.kind != "dated" or np.any(np.nan_to_num(stamps.values) % DAY):
        return (main,)
    clocks = [column for column in found if found[column].kind == "clock"]
    clocks += [column for column in found if words_in(survey.names[column]) == ["time"]]
    return (main, *(clocks[:1] or parts))


def _may_be_time(survey: Survey, column: int) -> bool:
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
    values = survey.values(column)
    if len(survey.numeric) == 1 or (behaviour.changes(values).any() and not behaviour.direction(values, stray=0.25)):
        return False
    if are_dated_numbers(values) or are_short_dates(survey.cells[column], ""):
        return True
    if from_numbers(values, "").kind != "dated":
        first = not any(other < column for other in survey.numeric) and not survey.names[column]
        return first and behaviour.direction(values) > 0 and since_midnight(values, "") is not None
    size, steps = np.nanmedian(np.abs(values)), np.abs(behaviour.changes(values))
    if not len(steps):
        return bool(size > 1e7)
    if size < 1e5:  # a serial date, or a price that happens to be that large
        return column == 0 and behaviour.direction(values) != 0 and len(steps) >= 10 and 1 <= np.median(steps) <= 31
    if 1e8 < size < 1e10 and np.mean(steps == 1) > 0.95 and survey.roles[column] is Role.ID:
        return False
    return behaviour.direction(values, stray=0.25) != 0


def _time_rank(survey: Survey, column: int, stamps: Stamps) -> tuple[bool, ...]:
    """Prefers the time of the row to an expiry or a settlement date, and a date to an id of the same size."""
    known = stamps.values[~np.isnan(stamps.values)]
    words = set(words_in(survey.table.names[column]))
    incidental = any(word.startswith(INCIDENTAL) for word in words)
    written = survey.kinds[column] is Kind.TIME or survey.roles[column] is Role.TIME
    precise = written or np.nanmedian(survey.values(column)) > 1e11
    return (
        not incidental,
        stamps.kind == "dated",
        written,
        len(np.unique(known)) > 1,
        bool(precise),
        bool(np.any(known % DAY)),
        survey.kinds[column] is Kind.TIME,
    )
