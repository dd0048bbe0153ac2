"""Finds rows that some column marks, and whose prices stand off from the rest. They go by that evidence alone."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask, indices_of
from urncore.errors import InputError, listing, quote
from urncore.prices.events import MIXED_ROWS, NO_VOLUME, States, Strays
from urncore.prices.moves import is_daily
from urncore.reading.cells.labels import Labels
from urncore.reading.columns.symbols import are_sides
from urncore.reading.names import lookup_key
from urncore.reading.path_length import END, clearly_smoother, path_in_file_order
from urncore.reading.rows.state import Rows
from urncore.reading.vendors import BOARD_COLUMNS

MOST_ROWS = 200_000
LARGE_SHARE = 0.02
FEWEST_LARGE = 10
AT_CHANGES = 0.8
CALMED = 0.5
MOST_NAMED = 5
LONGEST_IDLE = 10  # rows, on average; longer stretches are only years when no volume was kept
MOSTLY = 0.95
RECENT_ROWS, LEAP = 100, 4  # times their median move


def find_strays(rows: Rows) -> None:
    """Notes the rows of another board or kind, and those without volume. The cleaning sets them aside."""
    if rows.values != "prices":
        return
    odd = _other_boards(rows) or _odd_rows(rows)
    idle = _rows_without_volume(rows, np.ones(len(rows.lines), bool) if odd is None else ~odd.rows)
    rows.strays = tuple(strays for strays in (odd, idle) if strays)


def _marked(rows: Rows, column: int, names: list[str]) -> Strays:
    detail = f"{listing(names, MOST_NAMED)} in {rows.name(column)}"
    return Strays(MIXED_ROWS, rows.labels[column].among(names), detail)


def _marking_columns(rows: Rows) -> list[int]:
    """The columns of codes that the user has not chosen among. Contracts leap at each roll, and are one kind of row."""
    taken = {*rows.columns.where, *rows.symbol_columns, *rows.stated}
    return [column for column in rows.columns.codes if column not in taken]


def _other_boards(rows: Rows) -> Strays | None:
    """Where a day has a row for each trading board, the rows of all but the main one."""
    columns = _marking_columns(rows)
    if not columns or rows.stamps is None or rows.stamps.kind != "dated":
        return None
    days = rows.stamps.values
    if not is_daily(days) or not (repeats := days[1:] == days[:-1]).any():
        return None
    for column in columns:
        labels = rows.labels[column]
        if np.mean((labels.codes[1:] != labels.codes[:-1])[repeats]) < MOSTLY:
            continue
        main, *others = _by_turnover(rows, labels)
        is_named_so = lookup_key(rows.columns.names[column]) in BOARD_COLUMNS
        # Under another name they may be a morning's and an afternoon's price, which make one path.
        if is_named_so or _lie_off_their_neighbours(rows.sides[0], ~labels.among([main])):
            _require_a_main_board(rows, column, main, others[0])
            return _marked(rows, column, others)
    return None


def _volume(rows: Rows) -> Floats | None:
    return next((each.values for each in rows.stated.values() if each.states is States.VOLUME), None)


def _by_turnover(rows: Rows, labels: Labels) -> list[str]:
    """The labels by their volume, if the file has any, and otherwise by their rows; the largest first."""
    names, volume = list(labels.counts()), _volume(rows)
    if volume is None:
        return names
    return sorted(names, key=lambda name: -np.nansum(volume[labels.among([name])]))


def _require_a_main_board(rows: Rows, column: int, first: str, second: str) -> None:
    counts = rows.labels[column].counts()
    if _volume(rows) is None and counts[first] == counts[second]:
        raise InputError(
            f"Each day has a row for {quote(first)} and for {quote(second)} in {rows.name(column)}, and nothing shows "
            "which is the main one. Keep one of them: under Leave out, or with where (--where)."
        )


def _odd_rows(rows: Rows) -> Strays | None:
    """By the first column of codes that marks rows of another kind, such as late trades with the condition Z."""
    prices = rows.sides[0]
    start = max(len(prices) - MOST_ROWS, 0) // 2
    middle = slice(start, start + MOST_ROWS)
    for column in _marking_columns(rows):
        labels = rows.labels[column]
        odd = odd_codes(prices[middle], labels.codes[middle])
        if odd and np.isin(labels.codes, odd).mean() <= 0.5:  # most of the rows are no strays
            return _marked(rows, column, [labels.names[code] for code in odd])
    return None


def _rows_without_volume(rows: Rows, among: Mask) -> Strays | None:
    """Scattered rows without volume, if they stand off, as another contract's price does and a stale one does not.

    A volume that is missing and one of zero are judged apart, since a vendor may mean different things by them.
    """
    volume = _volume(rows)
    if volume is None:
        return None
    found = np.zeros(len(volume), bool)
    for idle in (np.isnan(volume), volume == 0):
        judged = among & ~found & (rows.sides[0] != 0)
        own = idle[judged]
        scattered = 0 < np.count_nonzero(own) <= LONGEST_IDLE * np.count_nonzero(own[1:] & ~own[:-1])
        if scattered and own.mean() < 0.5 and _lie_off_their_neighbours(rows.sides[0][judged], own):
            found |= idle & judged
    found[_unfinished(rows.sides[0], found)] = False
    return Strays(NO_VOLUME, found) if found.any() else None


def _unfinished(prices: Floats, idle: Mask) -> slice:
    """The idle rows at the very end, unless the price leaps to them: the latest day often has no volume yet."""
    if not idle[-1]:
        return slice(0)
    first = int(np.flatnonzero(~idle)[-1]) + 1
    usual = np.median(np.abs(np.diff(prices[~idle][-RECENT_ROWS:])))
    return slice(0) if abs(prices[-1] - prices[first - 1]) > LEAP * usual else slice(first, None)


def _lie_off_their_neighbours(prices: Floats, marked: Mask) -> bool:
    """Whether stepping over the marked rows is clearly smoother than going through them.

    Leaving out one instrument's own prices only makes the steps between the rest larger.
    """
    others, stepping_over = indices_of(~marked), np.full(len(prices), END, np.int32)
    stepping_over[others[:-1]] = others[1:]
    return clearly_smoother(prices, stepping_over, than=path_in_file_order(len(prices)))


def odd_codes(prices: Floats, codes: Ints) -> list[int]:
    """The codes of rows that stand off from the commonest kind.

    Leaving rows out of one instrument's prices makes the moves between the rest no smaller. So if that halves their
    mean square, and the largest moves come where the code changes, the rows were of another kind.
    """
    sizes = np.abs(np.diff(prices))
    changes = codes[1:] != codes[:-1]
    if np.count_nonzero(changes) < FEWEST_LARGE:
        return []

    # First: do the largest moves come where the code changes?
    count = max(min(int(LARGE_SHARE * len(sizes)), int(changes.sum()) // 2), FEWEST_LARGE)
    largest = np.argsort(sizes, kind="stable")[-count:]
    if np.mean(changes[largest] & (sizes[largest] > 0)) < AT_CHANGES or are_sides(prices, codes):
        return []
    cap = sizes[largest[-FEWEST_LARGE]]  # a few gaps must not drown the rest

    def mean_square(moves: Floats) -> float:
        return float(np.mean(np.minimum(np.abs(moves), cap) ** 2)) if len(moves) else np.inf

    # Then: which codes lie far from the commonest one's prices, and is the series calmer without them?
    main = codes == np.bincount(codes).argmax()
    away = _distances_from(main, prices)
    calm = mean_square(np.diff(prices[main]))
    odd = [code for code in np.unique(codes[~main]).tolist() if mean_square(away[codes == code]) > 2 * calm]
    without_odd = mean_square(np.diff(prices[~np.isin(codes, odd)]))
    return odd if without_odd < CALMED * mean_square(sizes) else []


def _distances_from(main: Mask, prices: Floats) -> Floats:
    """How far each price is from the `main` row before it or the one after it, whichever is closer.

    Taking both means that a session of another name is not odd in itself.
    """
    main_prices = prices[main]
    after = np.minimum(np.searchsorted(np.flatnonzero(main), np.arange(len(prices))), len(main_prices) - 1)
    before = np.maximum(after - 1, 0)
    return np.minimum(np.abs(prices - main_prices[after]), np.abs(prices - main_prices[before]))
