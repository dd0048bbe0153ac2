"""Puts rows in the order in which they happened."""

from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Floats, Ints, Mask, carried_forward, run_starts
from urncore.prices.clock.sampling import TIMESTAMP
from urncore.prices.clock.units import DAY, HOUR, SECOND
from urncore.prices.notes import Guess, Note, Remedy
from urncore.prices.skipped import places
from urncore.reading.cells.stamps import Stamps
from urncore.reading.columns.behaviour import direction
from urncore.reading.path_length import clearly_smoother, path_in_file_order, path_in_order, steps_not_shared
from urncore.reading.rows.state import Rows
from urncore.reading.rows.wild_times import find_wild_times
from urncore.words.quantities import counted

EVENING = 17 * HOUR
SHORTEST_PAGE = 5  # steps back in a row; fewer are rows out of place
SHUFFLED = 0.3
MINUTE = 60 * SECOND
LONGEST_WRONG = 0.25  # of the whole span: how far a wrong clock may step back
MOST_TESTED_ROWS = 200_000
FEWEST_CROSSINGS = 7  # expected; that none of them happens has a chance of one in a thousand
TIES_FORWARD = "The file is newest first, but the prices show that rows of equal time are oldest first."
NIGHT_SESSION = "Evening rows carry the date of the next trading day, and were dated a day earlier."
AS_WRITTEN = Remedy("Keep the file's order", "order", "oldest_first")
ALL_ROWS, BACKWARDS = slice(None), slice(None, None, -1)
FEW_STEPS_BACK = 0.1  # of the rows; more than that is no daily pattern
CHANGING_MONTHS = (3, 4, 9, 10, 11)  # in which summer time ends, in either hemisphere


@dataclass(frozen=True)
class Ordering:
    """The rows of a file in the order in which they happened, and what the user should know of that."""

    rows: Ints | slice
    order: str  # how the file is arranged: "oldest_first", "newest_first" or "unsorted"
    notes: tuple[Note, ...] = ()

    def guessing(self, code: str, words: str, undo: Remedy | None = None) -> "Ordering":
        return replace(self, notes=(*self.notes, Guess(code, words, undo)))


def arrange(rows: Rows, place: slice = ALL_ROWS) -> Ordering:
    """The order of the rows in one file's `place`. Trading days and wild times are corrected in `rows` itself."""
    if rows.options.order == "newest_first":
        return Ordering(BACKWARDS, "newest_first")
    if rows.options.order != "auto" or rows.stamps is None:
        return Ordering(ALL_ROWS, "oldest_first")
    stamps = rows.stamps.at(place)
    instants = stamps.instants
    falls = np.count_nonzero(instants[1:] < instants[:-1])
    descending = falls > 0 and falls > np.count_nonzero(instants[1:] > instants[:-1])  # most files skip this count
    ordering = Ordering(BACKWARDS, "newest_first") if descending else Ordering(ALL_ROWS, "oldest_first")

    # From here on the rows are turned, if need be, so that time mostly runs forwards.
    instants = instants[ordering.rows]
    prices = rows.sides[0][place][ordering.rows]
    ids = [each[place][ordering.rows] for each in rows.ids]
    local = stamps.kind == "dated" and not stamps.absolute
    if falls and local and _redate_evenings(instants):
        ordering = ordering.guessing("night_session", NIGHT_SESSION, AS_WRITTEN)
    back = np.flatnonzero(instants[1:] < instants[:-1])  # the rows after which time steps back
    if not len(back):
        if descending and not ids and _ties_run_forward(instants, prices):
            rows_in_order = len(instants) - 1 - _with_ties_turned(instants)
            undo = Remedy("Reverse them too", "order", "newest_first")
            return Ordering(rows_in_order, "newest_first", ordering.notes).guessing("ties_forward", TIES_FORWARD, undo)
        return _sorted(ordering, instants, ALL_ROWS, ids, steps_back=0)

    # Time steps back. Either the clock does, or it is wrong, or a few times are wild, or the rows are out of order.
    if _clock_restarts(instants, back, stamps.kind) or (local and _clocks_went_back(instants, back)):
        return ordering.guessing(
            "clock_restarts",
            "The clock steps back in places, as at a new day or the end of summer time. Rows were not sorted.",
        )
    sorting = _by_time(instants)
    prices = carried_forward(prices)
    wild = find_wild_times(instants, prices, sorting) if stamps.kind == "dated" else np.zeros(0, bool)
    wild_rows_explain_it = 2 * np.count_nonzero(wild) >= len(back)
    if not wild_rows_explain_it and _clock_is_wrong(instants, back, prices, sorting, rows.columns.numbered):
        return ordering.guessing(
            "wrong_clock",
            f"Time steps back in {counted(len(back), 'place')}, but the prices or the sequence numbers show that the "
            "file's own order is right. Rows were not sorted.",
        )
    if wild.any():
        _give_neighbours_times(stamps.at(ordering.rows), wild)
        where = places(rows.lines[place][ordering.rows][wild], rows.table.unit)
        note = f"The time is far from its neighbours' on {where}. Those rows keep their places."
        again = arrange(rows, place)  # with the mended times
        return replace(again, notes=(*again.notes, *ordering.notes)).guessing("wild_times", note)
    return _sorted(ordering, instants, sorting, ids, steps_back=len(back))


def _ties_run_forward(times: Floats, prices: Floats) -> bool:
    """Whether a newest-first file, which has been turned round, was oldest first within each second."""
    times, prices = times[:MOST_TESTED_ROWS], prices[:MOST_TESTED_ROWS]
    return clearly_smoother(prices, path_in_order(_with_ties_turned(times)), than=path_in_file_order(len(times)))


def _with_ties_turned(times: Floats) -> Ints:
    """The order by time in which rows of equal time come last to first."""
    return np.lexsort((-np.arange(len(times)), times))


def _grouped_within_periods(times: Floats, back: Ints) -> bool:
    """Whether time steps back only inside a second or a minute, as where each lists its buys before its sells.

    A clock that is wrong knows nothing of those edges, and its steps back would cross some.
    """
    before, after = times[back], times[back + 1]
    for period in (SECOND, MINUTE):
        if np.sum(before - after) > FEWEST_CROSSINGS * period and np.array_equal(before // period, after // period):
            return True
    return False


def _clock_is_wrong(times: Floats, back: Ints, prices: Floats, sorting: Ints, numbered: bool) -> bool:
    """Whether the file's order is better than the clock's. `numbered` says that a sequence number runs with it."""
    written, by_clock = path_in_file_order(len(prices)), path_in_order(sorting)
    furthest = np.max(times[back] - times[back + 1])
    if numbered and furthest < SECOND:
        return not clearly_smoother(prices, by_clock, than=written)
    # A file that was sorted by price, or grouped by side, is smooth too. Its prices run one way; or its time goes far
    # back or keeps within periods, and the clock's order adds steps that are all about one spread.
    if direction(prices, stray=0.25) or furthest > LONGEST_WRONG * np.ptp(times):
        return False
    steps = steps_not_shared(prices, by_clock, written)
    steps_vary = steps.any() and np.quantile(steps, 0.9) > 2 * np.median(steps[steps > 0])
    may_be_grouped = furthest > MINUTE or _grouped_within_periods(times, back)
    if may_be_grouped and not steps_vary:
        return False
    return clearly_smoother(prices, written, than=by_clock)


def _give_neighbours_times(stamps: Stamps, wild: Mask) -> None:
    """Gives each wild row, in place, the time of the last tame row before it, or else of the first."""
    tame = np.flatnonzero(~wild)
    neighbours = tame[np.maximum(np.searchsorted(tame, np.flatnonzero(wild)) - 1, 0)]
    for values in (stamps.values, stamps.offsets):
        if isinstance(values, np.ndarray):
            values[wild] = values[neighbours]


def _sorted(
    ordering: Ordering, instants: Floats, sorting: Ints | slice, candidates: list[Floats], steps_back: int
) -> Ordering:
    """The rows in the order of `sorting`, and the notes on that.

    Rows of equal time go by their ids: the first of the `candidates` that counts up with time, if any does.
    """
    times = instants[sorting]
    ids = next((ids for ids in candidates if _counts_with_time(ids[sorting], times)), None)
    if steps_back:
        ordering = ordering.guessing(
            "sorted",
            f"Time runs the wrong way in {counted(steps_back, 'place')}, so the rows were sorted by time.",
            AS_WRITTEN,
        )
    if ids is not None and np.any(np.diff(ids[sorting]) < 0):
        sorting = np.lexsort((ids, instants))
        ordering = ordering.guessing(
            "sorted_by_id", "Rows of equal time were put in the order of their ids.", AS_WRITTEN
        )
    if isinstance(sorting, slice):  # nothing was out of order
        return ordering
    ties = times[1:] == times[:-1]
    was_shuffled = steps_back > SHUFFLED * np.count_nonzero(~ties)
    if ids is None and was_shuffled and ties.any():
        ordering = ordering.guessing(
            "ties_unknown",
            "The order of rows of equal time is not known. One price per timestamp does not depend on it.",
            Remedy("Use one price per timestamp", "sample", TIMESTAMP),
        )
    # `sorting` counts among rows that may have been turned. The result counts among the file's own.
    rows = sorting if ordering.order == "oldest_first" else len(instants) - 1 - sorting
    return Ordering(rows, "unsorted" if steps_back else ordering.order, ordering.notes)


def _by_time(times: Floats) -> Ints:
    """The order that sorts the rows by time.

    Rows of equal time keep the order of their page: a stretch in which time runs one way, and either way.
    """
    rows = _with_pages_turned_forwards(times)
    times = times[rows]
    # Where one moment is cut between two pages, the page that ends sooner has its earlier rows.
    last_rows = np.append(np.flatnonzero(times[1:] < times[:-1]), len(times) - 1)
    end_of_own_page = np.repeat(times[last_rows], np.diff(last_rows, prepend=-1))
    return rows[np.lexsort((end_of_own_page, times))]


def _with_pages_turned_forwards(times: Floats) -> Ints:
    """The rows in the file's order, but with each long stretch of falling times reversed."""
    changes = np.flatnonzero(times[1:] != times[:-1])
    falling = times[changes + 1] < times[changes]
    first_rows = np.concatenate([[0], changes + 1, [len(times)]])  # of each distinct time, and then the end
    # Runs of changes in one direction.
    starts = run_starts(falling.astype(float))
    stops = np.append(starts[1:], len(changes))
    backward = falling[starts] & (stops - starts >= SHORTEST_PAGE)
    rows = np.arange(len(times))
    for first, stop in zip(first_rows[starts[backward]], first_rows[stops[backward] + 1], strict=True):
        rows[first:stop] = rows[first:stop][::-1].copy()
    return rows


def _redate_evenings(times: Floats) -> bool:
    """Moves night sessions back a day, in place, and says whether there were any.

    A date whose rows start at 21:00 and go on at 09:00 is a trading day, which began the day before.
    """
    back = np.flatnonzero(times[1:] < times[:-1])
    if len(back) > FEW_STEPS_BACK * len(times):
        return False
    before, after = times[back], times[back + 1]
    same_date = before // DAY == after // DAY
    nights = back[same_date & (before % DAY >= EVENING) & (after % DAY < EVENING - 4 * HOUR)]  # each one's last row
    if len(nights) < len(back) / 2:
        return False

    # A night runs from the first row of its date to the step back, and must lie wholly in the evening.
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
    """Whether times without dates start again each day. Sorting them would shuffle the days together."""
    return kind != "dated" and len(back) < FEW_STEPS_BACK * len(instants)


def _clocks_went_back(instants: Floats, back: Ints) -> bool:
    """Whether every step back is the end of summer time.

    Local time repeats an hour, once, early on a Sunday each autumn. Bars of 30 minutes step back by only 30.
    """
    after, size = instants[back + 1], instants[back] - instants[back + 1]
    sunday = (after // DAY + 4) % 7 == 0  # 1970 began on a Thursday
    early = after % DAY < 4 * HOUR
    months = after.astype(np.int64).view("M8[us]").astype("M8[M]").astype(int) % 12 + 1
    up_to_an_hour = (size >= 0.48 * HOUR) & (size <= HOUR)
    once_a_year = np.all(np.diff(after) > 300 * DAY)
    return bool(once_a_year and np.all(sunday & early & np.isin(months, CHANGING_MONTHS) & up_to_an_hour))


def _counts_with_time(ids: Floats, times: Floats) -> bool:
    """Whether the ids rise whenever time does. An order's or an account's id does not, and says nothing of sequence."""
    later = times[1:] != times[:-1]
    return bool(later.any() and not np.isnan(ids).any() and np.all((ids[1:] > ids[:-1])[later]))
