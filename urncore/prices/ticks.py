"""Prices as steps of ±1."""

import math
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from urncore.arrays import Floats, Ints, Mask, slices
from urncore.errors import InputError, require_choice
from urncore.prices.grid import Grid, detect_grid, is_single, to_levels
from urncore.prices.moves import changing_rows
from urncore.threads import cached_property

MODES = ("auto", "split", "sign")
LARGEST_MEAN_MOVE = 2  # ticks. Beyond this, most steps would come from split jumps, and κ would measure little else
MAX_TICKS = 200_000_000  # they take three bytes each
NEGLIGIBLE_SHARE = 0.005  # of the prices, off the grid. So few cannot move κ


@dataclass(frozen=True)
class Ticks:
    """The moves of a series in whole ticks, and how they were made."""

    moves: Ints  # signed sizes in ticks, none of them zero
    rows: Ints  # the price at which each move ends
    mode: str
    reason: str
    tick_size: float | None  # None in sign mode
    detected_tick_size: float | None
    # Where the tick is coarser than the prices' own grid: the first price and every change, in ticks.
    coarse_path: tuple[float, Floats] | None = None
    # Where it is not, yet some prints lie between its lines: every change as printed, in ticks.
    odd_changes: Floats | None = None

    @property
    def grid_step(self) -> float | None:
        """The prices' own tick, or else the one that was given."""
        return self.detected_tick_size or self.tick_size

    @cached_property
    def n_ticks(self) -> int:
        return int(np.abs(self.moves).sum())

    @cached_property
    def ends(self) -> Ints:
        """How many ticks have passed when each move is complete."""
        return np.cumsum(np.abs(self.moves), dtype=np.int32)

    @cached_property
    def steps(self) -> Ints:
        return to_steps(self.moves)

    @cached_property
    def walk(self) -> Ints:
        """Positions from 0. They wrap round in 16 bits, which leaves differences within a block right."""
        walk = np.zeros(self.n_ticks + 1, dtype=np.int16)
        for part in slices(self.n_ticks):
            np.cumsum(self.steps[part], dtype=np.int16, out=walk[1:][part])
            walk[1:][part] += walk[part.start]
        return walk

    def block_sums(self, n_steps: int) -> Ints:
        """The net move of each whole block, from the first tick on."""
        return np.diff(self.walk[::n_steps])


def to_steps(moves: Ints) -> Ints:
    """Moves as runs of steps: 2, −1 gives 1, 1, −1."""
    return np.repeat(np.sign(moves).astype(np.int8), np.abs(moves))


def require_tick_options(mode: object, tick_size: object) -> None:
    require_choice("mode", mode, MODES)
    if tick_size is not None and not (isinstance(tick_size, Real) and 0 < float(tick_size) < math.inf):
        raise InputError(f"tick_size must be a positive number, not {tick_size!r}. Leave it out to have it detected.")


def to_ticks(
    prices: Floats,
    mode: str = "auto",
    tick_size: float | None = None,
    gaps: Mask | None = None,
    rows: Ints | None = None,
    factors: Floats | None = None,
) -> Ticks:
    """The prices as steps of ±1. `gaps` marks the moves to leave out.

    `rows` are the changing rows, if they are known. `factors` take out splits, dividends and rolls.
    """
    require_tick_options(mode, tick_size)
    # Only the rows where the price changes matter, and on trades those are few.
    rows = changing_rows(prices) if rows is None else rows
    prices = prices[rows]
    counted = np.ones(len(rows) - 1, dtype=bool) if gaps is None else ~gaps[rows[1:] - 1]
    events = None if factors is None else prices[:-1] * (1 - factors[rows[:-1]] / factors[rows[1:]])
    path = _PricePath(prices, rows, counted, detect_grid(prices), events)
    if mode == "sign":
        return path.by_sign("Direction only was asked for: each price change is one step.")
    grid = path.grid_of(tick_size)
    if grid is None:
        if mode == "split" and len(prices) > 1:
            raise InputError("The prices sit on no grid, so they cannot be split. Give a tick size, or use mode sign.")
        return path.by_sign("The prices sit on no grid, so each change is one step.")
    return path.on_grid(grid, must_split=mode == "split" or tick_size is not None)


@dataclass(frozen=True)
class _PricePath:
    """The first price and each one that differs from the last."""

    prices: Floats
    rows: Ints
    counted: Mask  # for each move: it is not left out as a gap
    detected: Grid | None
    events: Floats | None  # for each move: what a split, a dividend or a roll took off it

    @property
    def changes(self) -> Floats:
        """Of the moves that are counted, in the prices' own unit."""
        changes = np.diff(self.prices)
        return (changes if self.events is None else changes + self.events)[self.counted]

    def locate(self, grid: Grid) -> tuple[Floats, Mask]:
        """As `Grid.locate`, with the whole ticks that events have taken off so far put back."""
        units, on_line = grid.locate(self.prices)
        if self.events is not None:
            units[1:] += np.rint(np.cumsum(self.events) / grid.tick)
        return units, on_line

    @property
    def detected_tick(self) -> float | None:
        return self.detected.tick if self.detected else None

    def grid_of(self, tick_size: float | None) -> Grid | None:
        """The grid with the user's tick, or without one the detected grid."""
        if tick_size is None or (self.detected and math.isclose(tick_size, self.detected.tick)):
            return self.detected
        if self.detected:
            return replace(self.detected, tick=float(tick_size))
        return Grid(float(tick_size), 0, is_single(self.prices))

    def by_sign(self, reason: str) -> Ticks:
        """One step for each move."""
        signs = np.sign(self.changes).astype(np.int8)
        return Ticks(signs, self.rows[1:][self.counted], "sign", reason, None, self.detected_tick)

    def on_grid(self, grid: Grid, must_split: bool) -> Ticks:
        """The moves split into ticks; or by sign, if they are large and splitting was not asked for."""
        if must_split:
            _check_tick_count(self.prices, self.changes, grid.tick)
        units, on_line = self.locate(grid)
        moves = np.diff(units if on_line.all() else to_levels(units))
        moves *= self.counted
        moved = moves != 0
        reason = f"Moves are split into ticks of {grid.tick:.10g}, as asked."
        if not must_split:
            mean = np.abs(moves).sum() / max(np.count_nonzero(moved), 1)
            average = f"The average move is {mean:,.2f} ticks of {grid.tick:.10g}"
            if (self.counted & ~moved).any():
                average = f"Moves that reach another tick average {mean:,.2f} ticks of {grid.tick:.10g}"
            if mean > LARGEST_MEAN_MOVE:
                why = f"{average}. Splitting so large a move would fake a trend, so each change is one step."
                return self.by_sign(why)
            _check_tick_count(self.prices, self.changes, grid.tick)
            reason = f"{average}, small enough to split moves into single ticks."
        kept = slice(None) if moved.all() else moved
        ticks = Ticks(moves[kept].astype(np.int32), self.rows[1:][kept], "split", reason, grid.tick, self.detected_tick)
        del moves
        if on_line.mean() > 1 - NEGLIGIBLE_SHARE:
            return ticks
        return self._with_exact_changes(ticks, grid, units)

    def _with_exact_changes(self, ticks: Ticks, grid: Grid, units: Floats) -> Ticks:
        """Adds the changes as they were, which the block check needs where prices lie between the grid's lines."""
        if self.detected and grid.tick <= self.detected.tick:
            return replace(ticks, odd_changes=np.diff(units)[self.counted])
        if self.detected:
            # Shuffled, one odd print would leave every later price off the grid, and unlike the real ones.
            own_units, _ = self.locate(self.detected)
            units = to_levels(own_units) * (self.detected.tick / grid.tick)
        changes = np.diff(units)[self.counted]
        return replace(ticks, coarse_path=(float(units[0]), changes[changes != 0]))


def _check_tick_count(prices: Floats, changes: Floats, tick: float) -> None:
    """Raises if splitting at this tick would make too many steps, or finer ones than a float can hold."""
    sizes = np.abs(changes, out=changes)
    if sizes.sum() > MAX_TICKS * tick:
        raise InputError(
            f"Splitting at a tick of {tick:.10g} would make {float(sizes.sum()) / tick:,.3g} ticks, over the limit of "
            f"200 million; the largest move is {sizes.max():.10g}. Use a larger tick size, or mode sign."
        )
    if np.abs(prices).max() > 2**52 * tick:
        raise InputError(f"A tick of {tick:.10g} is finer than the prices are stored. Use a larger tick size.")
