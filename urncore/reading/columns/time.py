"""Which columns hold the time."""

import numpy as np

from urncore.reading.cells.kinds import Kind
from urncore.reading.cells.numeric_times import from_numbers, since_midnight
from urncore.reading.cells.stamps import CLOCK_UNITS, DATE_PARTS, DAY, Stamps, part_names
from urncore.reading.columns import behaviour
from urncore.reading.columns.survey import Survey
from urncore.reading.names import Role, words_in


def find_time(survey: Survey) -> tuple[int, ...]:
    numbered = dict(zip(part_names([survey.names[column] for column in survey.numeric]), survey.numeric, strict=True))
    parts = [numbered[name] for name in CLOCK_UNITS if name in numbered]
    if "year" in numbered and "month" in numbered and Kind.TIME not in survey.kinds:
        return (*(numbered[name] for name in DATE_PARTS if name in numbered), *parts)
    found: dict[int, Stamps] = {}
    for column, (kind, role) in enumerate(zip(survey.kinds, survey.roles, strict=True)):
        unnamed = kind is Kind.NUMBER and role in (None, Role.ID) and _is_unnamed_time(survey, column)
        if kind is Kind.TIME or (kind is Kind.NUMBER and role is Role.TIME) or unnamed:
            found[column] = survey.stamps((column,))
    if not found:
        return ()
    main = max(found, key=lambda column: _time_rank(survey, column, found[column]))
    stamps = found.pop(main)
    if stamps.kind != "dated" or np.any(np.nan_to_num(stamps.values) % DAY):
        return (main,)
    clocks = [c for c in found if found[c].kind == "clock"] + [
        c for c in found if words_in(survey.names[c]) == ["time"]
    ]
    return (main, *(clocks[:1] or parts))


def _is_unnamed_time(survey: Survey, column: int) -> bool:
    values = survey.values(column)
    if len(survey.numeric) == 1 or (behaviour.changes(values).any() and not behaviour.direction(values, stray=0.25)):
        return False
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
    incidental = any(word.startswith(("exp", "matur", "settle", "deliver", "realtime", "contract")) for word in words)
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
