"""How prices became ticks: a few blocks of steps beside their prices, and the sizes of the moves."""

import math
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.prices.series import PriceSeries
from urncore.prices.ticks import Ticks

SHOWN_TICKS = 60  # as many as can be told apart across a chart
MOST_WINDOWS = 60  # stops of the slider, all of which are sent to the browser
MOST_TICKS_IN_ALL = 12_000  # in those windows together, which bounds what is sent at a large N
MOST_SIZED_MOVES = 500_000  # ample for a histogram
SIZE_BINS = 7  # as many bars as the narrow chart can label


@dataclass(frozen=True)
class Window:
    """Some whole blocks of ticks, and the prices that made them."""

    first: int  # the ticks that come before it
    steps: Ints
    from_jump: Mask  # the step is one of several from one move
    corners: Ints  # the count of ticks at the start and at the end of each move
    prices: Floats  # at each of those
    rows: tuple[int, int]  # of its first and last price
    sums: Ints  # of its whole blocks


@dataclass(frozen=True)
class Sizes:
    """A histogram of sizes. Bin k holds those over k·width and up to (k + 1)·width; the last has the rest."""

    shares: Floats
    width: float
    in_ticks: bool  # otherwise in the price's own unit


def window_at(series: PriceSeries, ticks: Ticks, first: int, n_steps: int) -> Window:
    """The window whose first step is tick number `first`, counted from 0."""
    stop = min(first + _window_length(n_steps), ticks.n_ticks)
    # The move that each step belongs to.
    moves = np.searchsorted(ticks.ends, np.arange(first, stop, dtype=ticks.ends.dtype), "right")
    steps = np.sign(ticks.moves[moves]).astype(int)
    distinct = np.unique(moves)
    ends, rows = ticks.ends[distinct], ticks.rows[distinct]
    corners = np.column_stack([ends - np.abs(ticks.moves[distinct]), ends]).ravel()
    levels = np.column_stack([series.before(rows), series.prices[rows]]).ravel()
    # A move starts where the last one ended, unless a gap, an event or a part of a tick lies between.
    new = np.append(True, (np.diff(corners) != 0) | (np.diff(levels) != 0))
    sums = steps[: len(steps) // n_steps * n_steps].reshape(-1, n_steps).sum(axis=1)
    from_jump = np.abs(ticks.moves[moves]) > 1
    return Window(first, steps, from_jump, corners[new], levels[new], (int(rows[0]) - 1, int(rows[-1])), sums)


def windows_through(series: PriceSeries, ticks: Ticks, n_steps: int) -> list[Window]:
    """Windows that start on blocks, evenly spread from the first tick to the last. There must be a tick."""
    length = _window_length(n_steps)
    last_block = math.ceil(max(ticks.n_ticks - length, 0) / n_steps)
    count = min(MOST_WINDOWS, MOST_TICKS_IN_ALL // length)
    blocks = np.unique(np.linspace(0, last_block, count).round().astype(int))
    return [window_at(series, ticks, block * n_steps, n_steps) for block in blocks.tolist()]


def _window_length(n_steps: int) -> int:
    return n_steps * max(round(SHOWN_TICKS / n_steps), 1)


def share_from_jumps(ticks: Ticks) -> float:
    """The share of the steps that come from moves of more than one tick."""
    return 1 - np.count_nonzero(np.abs(ticks.moves) == 1) / ticks.n_ticks


def move_sizes(series: PriceSeries, ticks: Ticks) -> Sizes:
    """The sizes in ticks if moves are split or are only a few ticks, and otherwise in prices. There must be a move."""
    sizes, in_ticks = _sampled_sizes(series, ticks)
    width = _round_width(float(np.quantile(sizes, 0.9)) / (SIZE_BINS - 1))
    if in_ticks:
        width = max(width, 1)
    bins = np.clip(np.ceil(sizes / width - 1e-9) - 1, 0, SIZE_BINS - 1).astype(int)
    return Sizes(np.bincount(bins, minlength=SIZE_BINS) / len(bins), width, in_ticks)


def _sampled_sizes(series: PriceSeries, ticks: Ticks) -> tuple[Floats, bool]:
    """The sizes of an even sample of the moves, and whether they are in ticks."""
    step = len(ticks.moves) // MOST_SIZED_MOVES + 1
    if ticks.tick_size:
        return np.abs(ticks.moves[::step]).astype(float), True
    rows, tick = ticks.rows[::step], ticks.detected_tick_size
    sizes = np.abs(series.prices[rows] - series.before(rows))
    if tick and np.quantile(sizes, 0.9) < SIZE_BINS * tick:
        return np.maximum(np.rint(sizes / tick), 1), True
    return sizes, False


def _round_width(least: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least)
