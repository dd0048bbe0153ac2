"""The stage that puts rows in order: of one file, or of several with their overlaps counted once."""

import hashlib
import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from urncore.arrays import Floats, Ints, Mask
from urncore.errors import InputError, quote
from urncore.prices.clock.units import DAY
from urncore.prices.moves import bar_seconds
from urncore.prices.notes import Guess, Note
from urncore.prices.quality import scatters_around_zero
from urncore.prices.skipped import Skipped
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.labels import Labels
from urncore.reading.formats.parts import APART
from urncore.reading.rows.order import ALL_ROWS, arrange
from urncore.reading.rows.state import Rows

AGREEMENT = 0.9
REPEATED = "also in another file"
SMALLEST_LEAP, LEAP_IN_SWINGS = 1.5, 3  # as a ratio of prices, and against the range within a file
FEW_ROWS = 10
MOST_NOTES = 3
_DATE_IN_A_NAME = re.compile(r"(?<![0-9])((?:19|20)[0-9]{2})[-_.]?([01][0-9])[-_.]?([0-3][0-9])")


@dataclass(frozen=True)
class _Part:
    """One of the joined files, and the place of its rows among all."""

    name: str
    place: slice

    def row_numbers(self) -> Ints:
        return np.arange(self.place.start, self.place.stop)


def put_in_order(rows: Rows) -> None:
    """Puts the rows oldest first."""
    if rows.parts is not None:
        _join_in_order(rows, rows.parts)
        return
    ordering = arrange(rows)
    rows.order, rows.ids = ordering.order, []
    rows.notes += ordering.notes
    rows.take(ordering.rows)


def _join_in_order(rows: Rows, files: Labels) -> None:
    """Orders the rows of each file, then the files, and drops the rows that two files share."""
    _date_by_names(rows, files)
    parts = _parts(files)
    _order_each(rows, parts)
    times = rows.stamps.instants if rows.stamps and rows.stamps.kind == "dated" else None
    if times is not None:  # of two that start together, the longer comes first
        parts.sort(key=lambda part: (times[part.place][0], -times[part.place][-1]))
    kept = _rows_counted_once(rows, parts, times)
    _refuse_leaps(rows, [part for part in parts if kept[part.place].any()], times)
    rows.skipped += Skipped.at(REPEATED, rows.lines[~kept])

    files_moved = any(one.place.start > following.place.start for one, following in pairwise(parts))
    if files_moved:
        order = np.concatenate([part.row_numbers() for part in parts])
        rows.take(order[kept[order]])
    else:
        rows.keep(kept)
    # Files that cover the same period are merged row by row.
    if times is not None and rows.stamps and rows.parts and _interleaved(rows.stamps.instants, rows.parts.codes):
        rows.take(np.argsort(rows.stamps.instants, kind="stable"))
    by = "their names, since they have no dates" if times is None else "time"
    words = f"{len(parts):,} files were joined in the order of {by}. Line numbers are each file's own."
    rows.notes.append(Note("joined", words))


def _parts(files: Labels) -> list[_Part]:
    """The files that still have rows."""
    edges = np.searchsorted(files.codes, np.arange(len(files.names) + 1, dtype=np.int32)).tolist()
    spans = zip(files.names, pairwise(edges), strict=True)
    return [_Part(name, slice(start, stop)) for name, (start, stop) in spans if start < stop]


def _date_by_names(rows: Rows, files: Labels) -> None:
    """Adds the date in each file's name, such as trades_2024-03-04.csv, to times of day that have none."""
    if rows.stamps is None or rows.stamps.kind != "clock":
        return
    matches = [_DATE_IN_A_NAME.search(name) for name in files.names]
    days = [day_number("".join(match.groups()), "ymd") if match else None for match in matches]
    if None not in days:
        midnights = DAY * np.array(days, float)[files.codes]
        rows.stamps = replace(rows.stamps, values=rows.stamps.values + midnights, kind="dated")
        rows.notes.append(Guess("dates_from_names", "The dates were taken from the files' names."))


def _order_each(rows: Rows, parts: list[_Part]) -> None:
    """Puts each file's rows oldest first, within its own place."""
    orderings = [arrange(rows, part.place) for part in parts]
    rows.ids = []  # they have served, and need not be moved with the rows
    rows.order = next((each.order for each in orderings if each.order != "oldest_first"), "oldest_first")
    rows.notes += list(dict.fromkeys(note for each in orderings for note in each.notes))[:MOST_NOTES]
    if any(each.rows is not ALL_ROWS for each in orderings):
        pairs = zip(parts, orderings, strict=True)
        rows.take(np.concatenate([part.row_numbers()[ordering.rows] for part, ordering in pairs]))


def _rows_counted_once(rows: Rows, parts: list[_Part], times: Floats | None) -> Mask:
    """Which rows to keep, given the parts in order."""
    if times is None:
        return _without_copied_files(rows.sides[0], parts)
    kept, furthest = np.ones(len(times), bool), parts[0]
    for previous, part in pairwise(parts):
        # The part that reaches furthest covers what the others do, but for a gap that the previous one filled.
        earlier_parts = [furthest] if furthest is previous else [furthest, previous]
        for earlier in earlier_parts:
            if times[earlier.place.stop - 1] >= times[part.place.start]:
                kept[part.place][: _count_repeated(rows, times, earlier, part)] = False
        furthest = max(furthest, part, key=lambda each: times[each.place.stop - 1])
    return kept


def _without_copied_files(prices: Floats, parts: list[_Part]) -> Mask:
    """Which rows to keep. Without dates only a whole file can be known for a copy."""
    kept, seen = np.ones(len(prices), bool), set[bytes]()
    for part in parts:
        digest = hashlib.sha256(prices[part.place].tobytes()).digest()
        kept[part.place] = digest not in seen
        seen.add(digest)
    return kept


def _count_repeated(rows: Rows, times: Floats, earlier: _Part, later: _Part) -> int:
    """How many of the later part's first rows the earlier one has too. Raises if their prices disagree there."""
    old_times, new_times = times[earlier.place], times[later.place]
    start, end = new_times[0], min(old_times[-1], new_times[-1])  # of the overlap
    old = _points_between(rows, times, earlier, start, end)
    new = _points_between(rows, times, later, start, end)
    if not len(old):  # the later part fills a gap
        return 0
    if start == end:
        # They only touch. Trades of one moment may be cut between two files, but a bar comes once.
        count = min(len(old), len(new))
        return count if _are_bars(old_times, new_times) or np.array_equal(old[-count:], new[:count]) else 0
    compared = new if len(new) > FEW_ROWS else new[new.real < end]  # a last bar may have been unfinished
    if np.isin(compared, old).mean() < AGREEMENT:
        raise InputError(
            f"{quote(earlier.name)} and {quote(later.name)} give different prices for the same times. {APART}"
        )
    if end < old_times[-1]:  # the later part lies wholly within the earlier
        return len(new)
    # At its last moment, the earlier part may have only some of the rows.
    return min(int(np.sum(new.real < end)) + int(np.sum(old.real == end)), len(new))


def _points_between(rows: Rows, times: Floats, part: _Part, start: float, end: float) -> NDArray[np.complex128]:
    """The part's rows from one time to another, each as time + i × price, so that both are compared at once."""
    own_times = times[part.place]
    span = slice(np.searchsorted(own_times, start), np.searchsorted(own_times, end, "right"))
    prices = sum(np.nan_to_num(side[part.place][span]) for side in rows.sides)
    return np.asarray(own_times[span] + 1j * prices, np.complex128)


def _are_bars(old_times: Floats, new_times: Floats) -> bool:
    """Whether no time comes twice near the join, and the earlier times are evenly spaced."""
    distinct = np.all(np.diff(old_times[-1000:]) > 0) and np.all(np.diff(new_times[:1000]) > 0)
    return len(old_times) > 1 and bool(distinct) and bar_seconds(old_times.astype("M8[us]")) is not None


def _refuse_leaps(rows: Rows, parts: list[_Part], times: Floats | None) -> None:
    """Raises if one file ends near 180, say, and the next starts near 410.

    One instrument does not leap by half between files, and by far more than it moves in as much time within them.
    """
    side = rows.sides[0]
    if scatters_around_zero(side[parts[0].place]):
        return
    for earlier, later in pairwise(parts):
        first, second = (prices[prices > 0] for prices in (side[earlier.place], side[later.place]))
        if not len(first) or not len(second):
            continue
        before, after = np.median(first[-5:]), np.median(second[:5])
        swing = max(_log_range(first), _log_range(second))
        if times is not None and (covered := max(np.ptp(times[earlier.place]), np.ptp(times[later.place]))):
            pause = times[later.place.start] - times[earlier.place.stop - 1]
            swing *= np.sqrt(max(pause / covered, 1))  # a random walk's range grows with the root of time
        if abs(np.log(after / before)) > max(np.log(SMALLEST_LEAP), LEAP_IN_SWINGS * swing):
            raise InputError(
                f"{quote(earlier.name)} ends near {before:.6g}, but {quote(later.name)} starts near {after:.6g}: "
                f"another instrument, unit or split. {APART}"
            )


def _log_range(prices: Floats) -> float:
    """The log of the highest price over the lowest, in a sample and without its outliers."""
    sample = prices[:: len(prices) // 1000 + 1]
    return float(np.ptp(np.log(np.quantile(sample, [0.02, 0.98]))))


def _interleaved(times: Floats, parts: Ints) -> bool:
    """Whether time steps back anywhere from one file to another."""
    return bool(np.any((times[1:] < times[:-1]) & (parts[1:] != parts[:-1])))
