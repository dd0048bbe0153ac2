"""How often the verdict raises a false alarm and finds real memory, beside two standard tests."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from arch.unitroot import VarianceRatio
from scipy.signal import lfilter

import urncore
from urncore.arrays import Floats
from urncore.inference.significance import LEVEL

MOVES = 5000
RUNS = 400
CHOW_DENNING_HORIZONS = (2, 4, 8, 16)
Random = np.random.Generator


def _jumps(rng: Random, repeat: float = 0.5, n: int = MOVES) -> Floats:
    return np.cumprod(np.where(rng.random(n) < repeat, 1.0, -1.0)) * rng.geometric(0.55, n).astype(float)


def _clustered(rng: Random) -> Floats:
    return rng.standard_t(5, MOVES) * np.exp(lfilter([0.12], [1, -0.98], rng.standard_normal(MOVES)))


def _split(rng: Random) -> Floats:
    return np.insert(_jumps(rng), rng.integers(MOVES), -25_000)


def _slow_trend(rng: Random) -> Floats:
    return rng.standard_normal(4 * MOVES) + 0.06 * np.sign(_jumps(rng, 1 - 1 / 400, 4 * MOVES))


def _wide_walk(rng: Random) -> Floats:
    return np.exp(np.cumsum(0.2 * rng.standard_normal(1000)))


def _wide_pull(rng: Random) -> Floats:
    return np.exp(lfilter([1], [1, -0.9], 0.2 * rng.standard_normal(1000)))


def _added_up(draw: Callable[[Random], Floats]) -> Callable[[Random], Floats]:
    return lambda rng: 50_000 + np.cumsum([0, *draw(rng)])


# Each gives prices.
FAMILIES: dict[str, Callable[[Random], Floats]] = {
    "Coin flips": _added_up(lambda rng: np.sign(_jumps(rng))),
    "100 coin flips": _added_up(lambda rng: np.sign(_jumps(rng, n=100))),
    "Jumps of several ticks": _added_up(_jumps),
    "Clustered volatility, heavy tails": _added_up(_clustered),
    "Drift": _added_up(lambda rng: np.where(rng.random(MOVES) < 0.55, 1.0, -1.0)),
    "Small rises, large falls": _added_up(lambda rng: np.where(rng.random(MOVES) < 0.9, 1.0, -9.0)),
    "A stock split": _added_up(_split),
    "Wide swings: moves of 20%; 1,000 moves": _wide_walk,
    "AR(1) of 0.05": _added_up(lambda rng: lfilter([1], [1, -0.05], rng.standard_normal(MOVES))),
    "AR(1) of 0.05, clustered volatility": _added_up(lambda rng: lfilter([1], [1, -0.05], _clustered(rng))),
    "Jumps that repeat their direction 46% of the time": _added_up(lambda rng: _jumps(rng, 0.46)),
    "Pulled back, half-life 100; 20,000 moves": _added_up(
        lambda rng: lfilter([1, -1], [1, -0.9931], rng.normal(size=4 * MOVES))
    ),
    "A slow trend; 20,000 moves": _added_up(_slow_trend),
    "Wide swings about a level; 1,000 moves": _wide_pull,
}


def _alarms(prices: Floats) -> list[bool]:
    """Ours, Lo–MacKinlay at 2 and at 16 moves, and Chow–Denning: the largest of four, with Šidák's correction."""
    p_values = [VarianceRatio(np.log(prices), horizon).pvalue for horizon in CHOW_DENNING_HORIZONS]
    joint = 1 - (1 - min(p_values)) ** len(p_values)
    return [urncore.analyze(prices).verdict != "no_memory", *(p < LEVEL for p in (p_values[0], p_values[-1], joint))]


def calibration(_: Path) -> Iterator[str]:
    yield f"Memory reported in {RUNS} series: urncore | Lo–MacKinlay, 2 | Lo–MacKinlay, 16 | Chow–Denning"
    for name, draw in FAMILIES.items():
        series = (draw(np.random.default_rng(seed)) for seed in range(RUNS))
        yield " | ".join([name, *(f"{share:.1%}" for share in np.mean(list(map(_alarms, series)), axis=0))])
