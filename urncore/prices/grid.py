"""The grid that prices sit on, and prices as whole levels of a grid."""

from dataclasses import dataclass, replace

import numpy as np

from urncore.arrays import Floats, Mask, lower_quantile, run_starts, slices

SAMPLE = 20_000  # prices. So many give the share on a grid to under half a per cent
# Half of the prices on any grid also sit on the one twice as coarse, so the bulk must be clearly more than half.
BULK = 0.58
# A little over the half that a grid twice too coarse would hold, where the tick changed on the way.
BULK_OF_EACH_PART = 0.53
FLOAT32_NOISE = 2.0**-23  # the relative spacing of float32 values
BINARY_TICKS = tuple(2.0**-power for power in range(3, 9))  # 1/8 to 1/256
# The steps that exchanges use, at any size.
DECIMAL_TICKS = tuple(float(f"{digits}e{power}") for power in range(-15, 30) for digits in (1, 2, 2.5, 5))
TICKS = sorted({*DECIMAL_TICKS, *BINARY_TICKS}, reverse=True)
RUN = 200  # neighbouring prices in the sample, since the size of a move needs neighbours


@dataclass(frozen=True)
class Grid:
    """The lines on which prices lie: origin + k × tick, for whole k."""

    tick: float
    origin: float = 0.0  # not 0 for mid prices, which sit between the lines of the quotes' grid
    single: bool = False  # the prices have been through float32
    rounding: float = 0.0  # how far printing to a few decimals has moved the prices off their lines

    def locate(self, prices: Floats) -> tuple[Floats, Mask]:
        """Each price in ticks from the origin, made whole where it is on a line; and where that is so."""
        units, on_line = np.empty(len(prices)), np.empty(len(prices), bool)
        tolerance = self.tolerance(max(prices.max(), -prices.min()))
        for part in slices(len(prices)):
            exact = (prices[part] - self.origin) / self.tick
            nearest = np.rint(exact)
            on_line[part] = np.abs(exact - nearest) <= tolerance
            units[part] = np.where(on_line[part], nearest, exact)
        return units, on_line

    def tolerance(self, largest: float) -> float:
        """How far, in ticks, a price may lie off a line, among prices of up to this size.

        That is room for float32 noise, also where it is printed to six decimals, and for any rounding. Each part is
        capped, so that no tolerance comes near half a tick, where every price would fit.
        """
        noise = FLOAT32_NOISE * largest / self.tick
        for_noise = min(noise / 2, 0.25) + 1e-6 if self.single else min(noise + 1e-6, 0.004)
        for_rounding = min(self.rounding / self.tick, 0.17)
        return float(for_noise + for_rounding)


def to_levels(units: Floats) -> Floats:
    """The last grid line that the price has reached: 0, 0.6, 1.2, 0.4, 0 gives 0, 0, 1, 1, 0.

    Rounding to the nearest would invent reversals.
    """
    levels = np.empty(len(units))
    levels[0] = np.rint(units[0])
    for part in slices(len(units) - 1):
        stretch = units[part.start : part.stop + 1]
        below, above = np.floor(stretch), np.ceil(stretch)
        cell = below + above  # a number for each line, and for each space between two
        entries = run_starts(cell)
        from_below = np.diff(cell[entries], prepend=0) > 0
        reached = np.where(from_below, below[entries], above[entries])
        reached[0] = levels[part.start]
        levels[part.start : part.stop + 1] = np.repeat(reached, np.diff(entries, append=len(stretch)))
    return levels


def is_single(prices: Floats) -> bool:
    """Whether the prices are float32 values, as stored or as printed to six or more decimals."""
    sample = prices[:: len(prices) // SAMPLE + 1]
    slack = np.minimum(6e-7, np.abs(sample) * FLOAT32_NOISE / 2)
    # Halves and quarters are float32 values too, but have no noise.
    exact_in_binary = np.all(sample * 256 % 1 == 0) and np.abs(sample).max() < 2**15
    return bool(np.all(np.abs(sample.astype(np.float32) - sample) <= slack) and not exact_in_binary)


def detect_grid(prices: Floats) -> Grid | None:
    """The coarsest grid that holds the bulk of the prices in every part of the series."""
    # Counting changes and not rows keeps a price that stood still for long from outvoting the rest.
    changed = prices if np.all(prices[1:] != prices[:-1]) else prices[run_starts(prices)]
    if len(changed) < 2:
        return None
    runs = _sampled_runs(changed)
    sample, moves = runs.ravel(), np.abs(np.diff(runs)).ravel()
    typical = lower_quantile(np.abs(sample), 0.9)
    sample = sample[np.abs(sample) <= 100 * typical]  # a wild print must not set the tolerance
    single, largest = is_single(sample), float(np.abs(sample).max())
    # A tick is no finer than a float can tell, and no coarser than nearly every move.
    finest, coarsest = max(typical * 1e-11, 1e-15), 1.3 * lower_quantile(moves, 0.9)
    ticks = (tick for tick in TICKS if finest <= tick <= coarsest)
    for tick in ticks:
        grid = Grid(tick, single=single)
        if tick in BINARY_TICKS and (rounded := _rounded_binary(grid, sample, largest)):
            return rounded
        if _holds_the_bulk(grid, sample, largest):
            return _coarsened(grid, sample)
    return None


def _sampled_runs(prices: Floats) -> Floats:
    """Runs of neighbouring prices as rows, evenly spread. A short series is one run."""
    if len(prices) <= SAMPLE:
        return prices[None, :]
    starts = np.linspace(0, len(prices) - RUN, SAMPLE // RUN).astype(int)
    return prices[starts[:, None] + np.arange(RUN)]


def _rounded_binary(grid: Grid, sample: Floats, largest: float) -> Grid | None:
    """The grid with its rounding, if the prices are ticks such as 1/64 printed with too few decimals: 110.0156.

    That leaves room for chance, so nearly all must fit.
    """
    with_most_room = replace(grid, rounding=grid.tick)
    if not _holds_nearly_all(with_most_room, sample, largest):
        return None
    noise = np.abs(sample) * (FLOAT32_NOISE if grid.single else 1e-14)

    def are_multiples(step: float) -> Mask:
        return np.abs(sample - np.rint(sample / step) * step) <= noise

    off_the_grid = ~are_multiples(grid.tick)  # only a part of the file may have been rounded
    # The last printed digit is the coarsest of 0.01, 0.001, ... that all of those are multiples of.
    last_digits = (10.0**-places for places in range(2, 8) if 10.0**-places < grid.tick / 3)
    unit = next((unit for unit in last_digits if are_multiples(unit)[off_the_grid].all()), None)
    if unit is None:
        return None
    rounded = replace(grid, rounding=unit / 2)
    if not _holds_nearly_all(rounded, sample, largest) or _on_lines(grid, sample, largest).all():
        return None
    fewest_prices = 8 if unit < grid.tick / 10 else 20  # coarse rounding fits more by chance
    return rounded if len(np.unique(sample)) >= fewest_prices else None


def _on_lines(grid: Grid, sample: Floats, largest: float) -> Mask:
    """The mask of `locate` without its positions, because the search tries a dozen grids or more."""
    units = (sample - grid.origin) / grid.tick
    return np.abs(units - np.rint(units)) <= grid.tolerance(largest)


def _holds_nearly_all(grid: Grid, sample: Floats, largest: float) -> bool:
    return bool(np.count_nonzero(_on_lines(grid, sample, largest)) / len(sample) > 0.98)


def _holds_the_bulk(grid: Grid, sample: Floats, largest: float) -> bool:
    """Whether clearly more than half of the prices lie on the grid, beyond what its tolerance catches by chance."""
    on_line = _on_lines(grid, sample, largest)
    plain_share = np.count_nonzero(on_line) / len(sample)
    if plain_share < BULK:
        return False
    by_chance = 2 * grid.tolerance(largest)
    if plain_share == 1:
        return by_chance ** len(sample) < 1e-3
    share = (plain_share - by_chance) / (1 - by_chance) if by_chance < 0.5 else 0
    if f"{grid.tick:e}".startswith("2.0"):
        return bool(share > 0.9)  # 0.02 is a rare tick, which any liking for round numbers would fake
    if share < max(BULK, 0.5 + 1.5 / np.sqrt(len(sample))):  # three standard errors above a half
        return False
    n_parts = min(max(len(sample) // 500, 1), 5)
    return all(part.mean() >= BULK_OF_EACH_PART for part in np.array_split(on_line, n_parts))


def _coarsened(grid: Grid, sample: Floats) -> Grid:
    """A multiple of the tick, where nearly all prices keep to every second or third line."""
    units, on_line = grid.locate(sample)
    levels = units[on_line]
    moves = np.abs(np.diff(levels))
    if len(levels) < 20 or not moves.any():
        return grid
    # Prices of 1.01, 1.06, 1.11 move by a multiple of 5 ticks, and have a phase of 1.
    multiple = _commonest(moves[moves > 0])
    if multiple == 1:
        return grid
    phase = _commonest(levels % multiple)
    if np.mean(levels % multiple == phase) < 0.95 or len(np.unique(levels)) < 5:
        return grid
    return Grid(float(f"{multiple * grid.tick:.12g}"), phase * grid.tick, grid.single)


def _commonest(values: Floats) -> float:
    distinct, counts = np.unique(values, return_counts=True)
    return float(distinct[counts.argmax()])
