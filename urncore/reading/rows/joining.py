"""The stage that puts rows in order: of one file, or of several with their overlaps counted once."""

import hashlib
import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.errors import InputError, quote
from urncore.prices.moves import bar_seconds
from urncore.prices.quality import scatters_around_zero
from urncore.prices.skipped import Skipped
from urncore.reading.cells.dates import day_number
from urncore.reading.cells.labels import Labels
from urncore.reading.cells.stamps import DAY
from urncore.reading.formats.parts import APART
from urncore.reading.rows.order import ALL_ROWS, arrange
from urncore.reading.rows.state import Rows

AGREEMENT = 0.9
REPEATED = "also in another file"


@dataclass(frozen=True)
class _Part:
    name: str
    place: slice


def put_in_order(rows: Rows) -> None:
    if rows.parts is None:
        ordering = arrange(rows)
        rows.order, rows.notes, rows.ids = ordering.order, [*rows.notes, *ordering.notes], []
        rows.take(ordering.rows)
        return
    _date_by_names(rows, rows.parts)
    parts, dated = _parts(rows.parts), rows.stamps is not None and rows.stamps.kind == "dated"
    _order_each(rows, parts)
    times = rows.stamps.instants if rows.stamps and dated else None
    if times is not None:
        parts.sort(key=lambda part: (times[part.place][0], -times[part.place][-1]))
    kept = _rows_counted_once(rows, parts, times)
    _refuse_leaps(rows, [part for part in parts if kept[part.place].any()], times)
    rows.skipped += Skipped.at(REPEATED, rows.lines[~kept])
    if any(a.place.start > b.place.start for a, b in pairwise(parts)):
        order = np.concatenate([np.arange(part.place.start, part.place.stop) for part in parts])
        rows.take(order[kept[order]])
    else:
        rows.keep(kept)
    if times is not None and rows.stamps and _interleaved(rows.stamps.instants, rows.parts.codes):
        rows.take(np.argsort(rows.stamps.instants, kind="stable"))
    by = "time" if dated else "their names, since they have no dates"
    rows.notes.append(f"{len(parts):,} files were joined in the order of {by}. Line numbers are each file's own.")


def _parts(parts: Labels) -> list[_Part]:
    edges = np.searchsorted(parts.codes, np.arange(len(parts.names) + 1, dtype=np.int32)).tolist()
    return [
        _Part(name, slice(*ends)) for name, ends in zip(parts.names, pairwise(edges), strict=True) if ends[0] < ends[1]
    ]


def _date_by_names(rows: Rows, parts: Labels) -> None:
    """Adds the date in each file's name to its times of day, since files of one day may give it only there."""
    found = [
        re.search(r"(?<![0-9])((?:19|20)[0-9]{2})[-_.]?([01][0-9])[-_.]?([0-3][0-9])", name) for name in parts.names
    ]
    days = [day_number("".join(match.groups()), "ymd") if match else None for match in found]
    if rows.stamps and rows.stamps.kind == "clock" and None not in days:
        rows.stamps = replace(
            rows.stamps, values=rows.stamps.values + DAY * np.array(days, float)[parts.codes], kind="dated"
        )
        rows.notes.append("The dates were taken from the files' names.")


def _order_each(rows: Rows, parts: list[_Part]) -> None:
    orderings = [arrange(rows, part.place) for part in parts]
    rows.ids, rows.order = [], next((each.order for each in orderings if each.order != "oldest_first"), "oldest_first")
    rows.notes += list(dict.fromkeys(note for each in orderings for note in each.notes))[:3]
    if any(each.rows is not ALL_ROWS for each in orderings):
        pairs = zip(parts, orderings, strict=True)
        rows.take(np.concatenate([np.arange(part.place.start, part.place.stop)[each.rows] for part, each in pairs]))


def _rows_counted_once(rows: Rows, parts: list[_Part], times: Floats | None) -> Mask:
    """Which rows to keep, given the parts in order. Without dates only a whole file can be known for a copy."""
    kept, side = np.ones(len(rows.lines), bool), rows.sides[0]
    digests, furthest = set[bytes](), parts[0]
    for index, part in enumerate(parts):
        if times is None:
            digest = hashlib.sha256(side[part.place].tobytes()).digest()
            kept[part.place] = digest not in digests
            digests.add(digest)
        elif index:
            # The part that reaches furthest covers what the others do, but for a gap that the last one filled.
            for earlier in (furthest,) if furthest is parts[index - 1] else (furthest, parts[index - 1]):
                if times[earlier.place.stop - 1] >= times[part.place.start]:
                    kept[part.place][: _count_repeated(rows, times, earlier, part)] = False
            furthest = max(furthest, part, key=lambda each: times[each.place.stop - 1])
    return kept


def _count_repeated(rows: Rows, times: Floats, earlier: _Part, later: _Part) -> int:
    """How many of the later part's first rows the earlier one has too."""
    old, new = times[earlier.place], times[later.place]
    end = min(old[-1], new[-1])
    shared, head = (
        slice(np.searchsorted(old, new[0]), np.searchsorted(old, end, "right")),
        int(np.searchsorted(new, end, "right")),
    )
    theirs, ours = (
        times[part.place][span] + 1j * sum(np.nan_to_num(side[part.place][span]) for side in rows.sides)
        for part, span in ((earlier, shared), (later, slice(head)))
    )
    if not len(theirs):  # the later part fills a gap
        return 0
    bars = len(old) > 1 and np.all(np.diff(old[-1000:]) > 0) and np.all(np.diff(new[:1000]) > 0)
    if new[0] == end:
        # They only touch. Trades of one moment may be cut between two files, but a bar comes once.
        count = min(len(theirs), len(ours))
        one_bar = bars and bar_seconds(old.astype("M8[us]")) is not None
        return count if one_bar or np.array_equal(theirs[-count:], ours[:count]) else 0
    inner = ours if len(ours) > 10 else ours[ours.real < end]  # a last bar may have been unfinished
    if np.isin(inner, theirs).mean() < AGREEMENT:
        raise InputError(
            f"{quote(earlier.name)} and {quote(later.name)} give different prices for the same times. {APART}"
        )
    if end < old[-1]:
        return head
    return min(int(np.searchsorted(new, end)) + int(np.sum(theirs.real == end)), head)


def _refuse_leaps(rows: Rows, parts: list[_Part], times: Floats | None) -> None:
    """One instrument does not leap by half between files, and by far more than it moves in as much time within them."""
    side = rows.sides[0]
    if scatters_around_zero(side[parts[0].place]):
        return
    for a, b in pairwise(parts):
        first, second = (prices[prices > 0] for prices in (side[a.place], side[b.place]))
        if not len(first) or not len(second):
            continue
        before, after = np.median(first[-5:]), np.median(second[:5])
        swing = max(
            np.ptp(np.log(np.quantile(prices[:: len(prices) // 1000 + 1], [0.02, 0.98]))) for prices in (first, second)
        )
        covered = 0 if times is None else max(np.ptp(times[a.place]), np.ptp(times[b.place]))
        if times is not None and covered:
            swing *= np.sqrt(max((times[b.place.start] - times[a.place.stop - 1]) / covered, 1))
        if abs(np.log(after / before)) > max(np.log(1.5), 3 * swing):
            raise InputError(
                f"{quote(a.name)} ends near {before:.6g}, but {quote(b.name)} starts near {after:.6g}: another "
                f"instrument, unit or split. {APART}"
            )


def _interleaved(times: Floats, parts: Ints) -> bool:
    return bool(np.any((times[1:] < times[:-1]) & (parts[1:] != parts[:-1])))
