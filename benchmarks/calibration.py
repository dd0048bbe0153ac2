"""How often the memory check raises a false alarm, and how often it finds real memory."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import urncore
from urncore.arrays import Floats

MOVES = 20_000
RUNS = 400


def _jumps(rng: np.random.Generator, repeat: float = 0.5) -> Floats:
    return np.cumprod(np.where(rng.random(MOVES) < repeat, 1.0, -1.0)) * rng.geometric(0.55, MOVES).astype(float)


def _half_ticks(rng: np.random.Generator) -> Floats:
    moves = _jumps(rng)
    return moves - 0.5 * np.sign(moves) * np.diff(rng.random(MOVES) < 0.25, prepend=False)


def _skewed(rng: np.random.Generator) -> Floats:
    return rng.choice([1.0, -1, -2, -3], MOVES, p=[0.6, 0.25, 0.1, 0.05])


# Each family's moves, and the tick to split them at.
FAMILIES: dict[str, tuple[Callable[[np.random.Generator], Floats], float]] = {
    "Coin flips": (lambda rng: np.sign(_jumps(rng)), 1),
    "Jumps": (_jumps, 1),
    "Clustered volatility": (lambda rng: _jumps(rng) * np.repeat(rng.integers(1, 5, MOVES // 200), 200), 1),
    "Drift": (lambda rng: np.where(rng.random(MOVES) < 0.55, 1.0, -1.0), 1),
    "Small rises, large falls": (_skewed, 1),
    "A quarter of prints on half ticks": (_half_ticks, 1),
    "Jumps, at 4 times the tick": (_jumps, 4),
    "Small rises, large falls, at 4 times the tick": (_skewed, 4),
    "Jumps, 56% repeats": (lambda rng: _jumps(rng, 0.56), 1),
    "Jumps, 44% repeats": (lambda rng: _jumps(rng, 0.44), 1),
}


def calibration(_: Path) -> Iterator[str]:
    for name, (draw, tick) in FAMILIES.items():
        series = (50_000 + draw(np.random.default_rng(seed)).cumsum() for seed in range(RUNS))
        found = sum(urncore.analyze(prices, tick_size=tick).verdict != "no_memory" for prices in series)
        yield f"{name}: memory reported in {found / RUNS:.1%} of {RUNS} series"
