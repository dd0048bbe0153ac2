"""Where no known layout applies: finds a column whose changes bring the large moves."""

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.prices.series import Mixing
from urncore.reading.columns.symbols import are_sides
from urncore.reading.names import events_named
from urncore.reading.rows.state import Rows

MOST_ROWS = 200_000
LARGE_SHARE = 0.02
FEWEST_LARGE = 10
AT_CHANGES = 0.8
CALMED = 0.5


def find_mixing(rows: Rows) -> None:
    """Notes the first column of codes that marks rows of another kind, such as late trades with the condition Z."""
    if rows.values != "prices":
        return
    prices = rows.sides[0]
    start = max(len(prices) - MOST_ROWS, 0) // 2
    middle = slice(start, start + MOST_ROWS)
    for column in rows.columns.codes:
        if column in rows.columns.where or _marks_rolls(rows, column):
            continue
        labels = rows.labels[column]
        odd = [labels.names[code] for code in odd_codes(prices[middle], labels.codes[middle])]
        if odd:
            usual = [name for name in labels.counts() if name not in odd]
            rows.mixing = Mixing(rows.table.names[column], tuple(usual), tuple(odd))
            rows.usual = labels.among(usual)
            return


def _marks_rolls(rows: Rows, column: int) -> bool:
    """Contracts that follow one another leap at each roll, and are still one kind of row."""
    codes = rows.labels[column].codes
    is_contract = "contract" in events_named(rows.table.names[column])
    return bool(is_contract and np.count_nonzero(codes[1:] != codes[:-1]) < len(np.unique(codes)))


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
