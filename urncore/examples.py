"""The built-in data: five real sets of prices, and five simulated ones whose truth is known."""

import gzip
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from urncore.arrays import Ints
from urncore.model.simulation import simulate
from urncore.pipeline.sources import load_series
from urncore.reading.source import PriceFile
from urncore.threads import cached_property

MOVES = 20_000
EXAMPLE_PREFIX = "example:"  # before a key, where the command takes a path


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    lesson: str
    make: Callable[[], PriceFile]
    options: Mapping[str, str] = field(default_factory=dict)  # with which it opens

    @cached_property
    def file(self) -> PriceFile:
        return replace(self.make(), path=EXAMPLE_PREFIX + self.key)


def _shipped(data_set: str, name: str = "") -> PriceFile:
    from importlib.metadata import distribution  # importing arch takes seconds; finding its data file does not

    packed = distribution("arch").locate_file(f"arch/data/{data_set}/{data_set}.csv.gz")
    with gzip.open(str(packed)) as stream:
        return PriceFile(name or f"{data_set}_daily.csv", stream.read())


def _wti_monthly() -> PriceFile:
    """The mean of each whole month's daily prices, as statistical agencies publish them."""
    daily = load_series(_shipped("wti"), {})
    months, place = np.unique(daily.require_times("A mean").astype("M8[M]"), return_inverse=True)
    means = np.bincount(place, daily.prices) / np.bincount(place)
    rows = "".join(f"{month}-01,{mean:.2f}\n" for month, mean in zip(months[:-1], means, strict=False))
    return PriceFile("wti_monthly_averages.csv", f"Date,Price\n{rows}".encode())


def _urn(_: "np.random.Generator") -> Ints:
    return simulate(0.45, 20, MOVES // 20, seed=7).ravel()


def _coin_flips(rng: "np.random.Generator") -> Ints:
    return rng.choice([-1, 1], MOVES)


def _jumps(rng: "np.random.Generator") -> Ints:
    return rng.geometric(0.55, MOVES) * _coin_flips(rng)


def _bounce(rng: "np.random.Generator") -> Ints:
    """The quotes move by coin flips now and then; each trade is at the bid or at the ask, one tick higher."""
    bid = np.cumsum(_coin_flips(rng) * (rng.random(MOVES) < 0.05))
    return np.diff(bid + rng.integers(2, size=MOVES))


def _clusters(rng: "np.random.Generator") -> Ints:
    """GARCH(1,1), with moves of about ten ticks."""
    variance, moves = 1.0, []
    for shock in rng.standard_normal(MOVES).tolist():
        moves.append(shock * variance**0.5)
        variance = 0.005 + 0.06 * moves[-1] ** 2 + 0.935 * variance
    return np.round(10 * np.array(moves)).astype(int)


def _simulated(name: str, draw: Callable[["np.random.Generator"], Ints]) -> PriceFile:
    prices = 4000 + 0.25 * np.cumsum([0, *draw(np.random.default_rng(3))])
    return PriceFile.of_simulated(f"simulated_{name}.csv", prices)


_ALL = (
    Example(
        "urn",
        "Urn walk at κ = 0.45 (simulated)",
        "The model's own walks: the fit gives κ = 0.45 back.",
        partial(_simulated, "urn", _urn),
    ),
    Example(
        "coin",
        "Coin flips (simulated)",
        "Fair, independent steps: what no memory looks like.",
        partial(_simulated, "coin_flips", _coin_flips),
    ),
    Example(
        "jumps",
        "Jumps without memory (simulated)",
        "Jumps in random directions fake the paper's κ.",
        partial(_simulated, "jumps", _jumps),
    ),
    Example(
        "bounce",
        "Bid-ask bounce (simulated)",
        "Trades land on the bid or the ask at random.",
        partial(_simulated, "bounce", _bounce),
    ),
    Example(
        "clusters",
        "Clustered volatility (simulated)",
        "Coin flips in calm and wild spells: see Forecast.",
        partial(_simulated, "clusters", _clusters),
    ),
    Example(
        "sp500",
        "S&P 500 daily closes, 1999–2018 (real)",
        "Real closes that stop just short of a verdict.",
        partial(_shipped, "sp500"),
    ),
    Example(
        "wti",
        "WTI oil, daily, 1986–2019 (real)",
        "No memory by day. Now try the monthly averages.",
        partial(_shipped, "wti"),
    ),
    Example(
        "wti_monthly",
        "WTI oil, monthly averages (real)",
        "The daily prices show no memory; averaging adds it.",
        _wti_monthly,
    ),
    Example(
        "vix",
        "VIX volatility index, 2014–2019 (real)",
        "A real pull, but nobody can trade at an index.",
        partial(_shipped, "vix"),
    ),
    Example(
        "crude",
        "Brent and WTI, monthly (real)",
        "Two oils that wander together: a pair.",
        partial(_shipped, "crude", "crude_monthly.csv"),
        {"symbol": "Brent", "versus": "WTI"},
    ),
)
EXAMPLES = {example.key: example for example in _ALL}
