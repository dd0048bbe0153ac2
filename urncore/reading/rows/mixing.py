"""Where no known layout applies: finds a column whose changes bring the large moves."""

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.prices.series import Mixing
from urncore.reading.columns.symbols import are_sides
from urncore.reading.rows.state import Rows

MOST_ROWS = 200_000
LARGE_SHARE = 0.02
FEWEST_LARGE = 10
AT_CHANGES = 0.8
CALMED = 0.5


def find_mixing(rows: Rows) -> None:
    prices = rows.sides[0]
    start = max(len(prices) - MOST_ROWS, 0) // 2
    part = slice(start, start + MOST_ROWS)
    for column in rows.columns.codes if rows.values == "prices" else ():
        labels = rows.labels[column]
        odd = [] if column in rows.columns.where else odd_codes(prices[part], labels.codes[part])
        if odd:
            kept = [name for name in labels.counts() if labels.names.index(name) not in odd]
            rows.mixing = Mixing(rows.table.names[column], tuple(kept), tuple(labels.names[code] for code in odd))
            rows.usual = labels.where(kept.__contains__)
            return


def odd_codes(prices: Floats, codes: Ints) -> list[int]:
    """The codes of rows that stand off from the commonest kind.

    Leaving rows out of one instrument's prices makes the moves between the rest no smaller. So if that halves their
    mean square, and the largest moves come where the code changes, the rows were of another kind.
    """
    sizes, changes = np.abs(np.diff(prices)), codes[1:] != codes[:-1]
    if np.count_nonzero(changes) < FEWEST_LARGE:
        return []
    count = max(min(int(LARGE_SHARE * len(sizes)), int(changes.sum()) // 2), FEWEST_LARGE)
    largest = np.argsort(sizes, kind="stable")[-count:]
    if np.mean(changes[largest] & (sizes[largest] > 0)) < AT_CHANGES or are_sides(prices, codes):
        return []
    cap = sizes[largest[-FEWEST_LARGE]]  # a few gaps must not drown the rest

    def mean_square(moves: Floats) -> float:
        return float(np.mean(np.minimum(np.abs(moves), cap) ** 2)) if len(moves) else np.inf

    main = codes == np.bincount(codes).argmax()
    # Rows are set against both neighbours of the main kind, so that a session of another name is not odd in itself.
    places = np.flatnonzero(main)
    after = np.minimum(np.searchsorted(places, np.arange(len(prices))), len(places) - 1)
    away = np.minimum(np.abs(prices - prices[places[after]]), np.abs(prices - prices[places[np.maximum(after - 1, 0)]]))
    calm = mean_square(np.diff(prices[main]))
    odd = [code for code in np.unique(codes[~main]).tolist() if mean_square(away[codes == code]) > 2 * calm]
    return odd if mean_square(np.diff(prices[~np.isin(codes, odd)])) < CALMED * mean_square(sizes) else []
