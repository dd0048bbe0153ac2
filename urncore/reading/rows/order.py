"""Puts rows in the order in which they happened."""

from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Floats, Ints, run_starts
from urncore.reading.cells.stamps import DAY, HOUR, Stamps

EVENING = 17 * HOUR
SHORTEST_PAGE = 5  # steps back in a row; fewer are rows out of place
SHUFFLED = 0.3
ALL_ROWS, BACKWARDS = slice(None), slice(None, None, -1)


@dataclass(frozen=True)
class Ordering:
    rows: Ints | slice
    order: str  # how the file is arranged: "oldest_first", "newest_first" or "unsorted"
    notes: tuple[str, ...] = ()


def arrange(stamps: Stamps | None, ids: list[Floats], order: str) -> Ordering:
    """`order` is the user's word on it, or "auto". Dates that are trading days are corrected in place."""
    if order != "auto" or stamps is None:
        return Ordering(BACKWARDS, order) if order == "newest_first" else Ordering(ALL_ROWS, "oldest_first")
    instants = stamps.instants
    falls = np.count_nonzero(instants[1:] < instants[:-1])
    descending = falls and falls > np.count_nonzero(instants[1:] > instants[:-1])
    ordering = Ordering(BACKWARDS, "newest_first") if descending else Ordering(ALL_ROWS, "oldest_first")
    instants, local = instants[ordering.rows], stamps.kind == "dated" and not stamps.absolute
    if falls and local and _redate_evenings(instants):
        note = "Evening rows carry the date of the next trading day, and were dated a day earlier."
        ordering = replace(ordering, notes=(note,))
    back = np.flatnonzero(instants[1:] < instants[:-1])
    if len(back) and (_clock_restarts(instants, back, stamps.kind) or (local and _clocks_went_back(instants, back))):
        note = "The clock steps back in places, as at a new day or the end of summer time. Rows were not sorted."
        return replace(ordering, notes=(note,))
    return _sorted(ordering, instants, [each[ordering.rows] for each in ids], len(back))


def _sorted(ordering: Ordering, instants: Floats, candidates: list[Floats], wrong: int) -> Ordering:
    sorting = _by_time(instants) if wrong else ALL_ROWS
    times, notes = instants[sorting], ordering.notes
    ids = next((ids for ids in candidates if _counts_with_time(ids[sorting], times)), None)
    if ids is not None and np.any((ties := ids[sorting])[1:] < ties[:-1]):
        sorting, notes = np.lexsort((ids, instants)), (*notes, "Rows of equal time were put in the order of their ids.")
    if isinstance(sorting, slice):
        return ordering
    if wrong:
        notes = (
            f"Time runs the wrong way in {wrong:,} place{'s' * (wrong > 1)}, so the rows were sorted by time.",
            *notes,
        )
    if ids is None and wrong > SHUFFLED * np.count_nonzero(times[1:] != times[:-1]) and (times[1:] == times[:-1]).any():
        notes = (*notes, "The order of rows of equal time is not known. One price per timestamp does not depend on it.")
    rows = sorting if ordering.order == "oldest_first" else len(instants) - 1 - sorting
    return Ordering(rows, "unsorted" if wrong else ordering.order, notes)


def _by_time(times: Floats) -> Ints:
    """Rows of equal time keep the order of their page: a stretch in which time runs one way, and either way."""
    rows, moved = np.arange(len(times)), np.flatnonzero(times[1:] != times[:-1])
    falling = times[moved + 1] < times[moved]
    starts = run_starts(falling.astype(float))
    stops, edges = np.append(starts[1:], len(moved)), np.concatenate([[0], moved + 1, [len(times)]])
    backward = falling[starts] & (stops - starts >= SHORTEST_PAGE)
    for first, stop in zip(edges[starts[backward]], edges[stops[backward] + 1], strict=True):
        rows[first:stop] = rows[first:stop][::-1].copy()
    times = times[rows]
    # Where one moment is cut between two pages, the page that ends sooner has its earlier rows.
    ends = np.append(np.flatnonzero(times[1:] < times[:-1]), len(times) - 1)
    return rows[np.lexsort((np.repeat(times[ends], np.diff(ends, prepend=-1)), times))]


def _redate_evenings(times: Floats) -> bool:
    """A date whose rows start in the evening and go on in the morning is a trading day, which began the day before."""
    back = np.flatnonzero(times[1:] < times[:-1])
    if len(back) > 0.1 * len(times):
        return False
    days, clock = times[back] // DAY, times[back] % DAY
    nights = back[(days == times[back + 1] // DAY) & (clock >= EVENING) & (times[back + 1] % DAY < EVENING - 4 * HOUR)]
    if len(nights) < len(back) / 2:
        return False
    day_starts = run_starts(times // DAY)
    starts = day_starts[np.searchsorted(day_starts, nights, "right") - 1]
    evenings = [times[start : end + 1] for start, end in zip(starts, nights, strict=True)]
    if not evenings or any(evening.min() % DAY < EVENING for evening in evenings) or max(map(len, evenings)) < 2:
        return False
    if times[day_starts[-1] :].min() % DAY >= EVENING:  # the file ends in a night
        evenings.append(times[day_starts[-1] :])
    for evening in evenings:
        evening -= DAY
    return True


def _clock_restarts(instants: Floats, back: Ints, kind: str) -> bool:
    """Times without dates start again each day, and sorting them would shuffle the days together."""
    return kind != "dated" and len(back) < 0.1 * len(instants)


def _clocks_went_back(instants: Floats, back: Ints) -> bool:
    """Local time repeats an hour, once, early on a Sunday each autumn. Bars of 30 minutes step back by only 30."""
    after, size = instants[back + 1], instants[back] - instants[back + 1]
    early_sunday = ((after // DAY + 4) % 7 == 0) & (after % DAY < 4 * HOUR)
    autumn = np.isin(after.astype(np.int64).view("M8[us]").astype("M8[M]").astype(int) % 12 + 1, (3, 4, 9, 10, 11))
    once = np.all(np.diff(after) > 300 * DAY)
    return bool(once and np.all(early_sunday & autumn & (size >= 0.48 * HOUR) & (size <= HOUR)))


def _counts_with_time(ids: Floats, times: Floats) -> bool:
    """An order's or an account's id says nothing about sequence, so the ids must rise whenever time does."""
    later = times[1:] != times[:-1]
    return bool(later.any() and not np.isnan(ids).any() and np.all((ids[1:] > ids[:-1])[later]))
