"""Simulated prices: the net model's directions, with what real markets add to them."""

import math
from dataclasses import asdict, dataclass
from numbers import Real
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from urncore.arrays import Floats, Ints, exponential_average, slices
from urncore.errors import InputError, quote
from urncore.model.net import coefficients
from urncore.model.parameters import KAPPA_LIMIT, MAX_STEPS

if TYPE_CHECKING:
    import pandas as pd

TICK = 0.25  # that of the paper's S&P 500 futures
USUAL_START = 4000  # about their level, and high enough for most walks to stay above zero
SPELL_DECAY = 0.995  # calm and wild spells last some 200 moves
PRICE_NAME = "simulated price"


class Range(NamedTuple):
    low: float
    high: float
    whole: bool = False

    def holds(self, value: object) -> bool:
        if isinstance(value, bool) or not isinstance(value, Real) or not self.low <= value <= self.high:  # type: ignore[operator]
            return False
        return not self.whole or float(value).is_integer()

    def __str__(self) -> str:
        return f"a {'whole ' if self.whole else ''}number from {self.low:,} to {self.high:,}"


RANGES = {
    "kappa": Range(-KAPPA_LIMIT, KAPPA_LIMIT),
    "n_steps": Range(1, MAX_STEPS, whole=True),
    "n_moves": Range(1, 10_000_000, whole=True),
    "persistence": Range(-1, 1),
    "drift": Range(-1, 1),
    "jump_size": Range(1, 1000),
    "spread": Range(0, 1000, whole=True),
    "clustering": Range(0, 1),
    "seed": Range(0, 2**32 - 1, whole=True),
}


@dataclass(frozen=True)
class Recipe:
    """The arguments of `simulate_prices`, which explains each."""

    kappa: float = 0
    n_steps: int = 20
    n_moves: int = 20_000
    persistence: float = 0
    drift: float = 0
    jump_size: float = 1
    spread: int = 0
    clustering: float = 0
    seed: int = 0

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if not RANGES[name].holds(value):
                raise InputError(f"{name} must be {RANGES[name]}, not {quote(value, 30)}.")
            object.__setattr__(self, name, int(value) if RANGES[name].whole else float(value) + 0.0)  # never −0.0


def simulate_prices(
    kappa: float = 0,
    n_steps: int = 20,
    n_moves: int = 20_000,
    *,
    persistence: float = 0,
    drift: float = 0,
    jump_size: float = 1,
    spread: int = 0,
    clustering: float = 0,
    seed: int = 0,
) -> "pd.Series":
    """Simulated prices with a known κ, and with any of the things that real markets add.

    Parameters
    ----------
    kappa : float, default 0
        The memory κ, from -0.5 to 0.5.
    n_steps : int, default 20
        N, the moves in each block: 1 to 10,000. The first block starts at the first move.
    n_moves : int, default 20,000
        How many moves, up to ten million.
    persistence : float, default 0
        From -1 to 1: the chance that a move just repeats the last or, if negative, undoes it.
    drift : float, default 0
        From -1 to 1: the chance that any other move just goes up or, if negative, down.
    jump_size : float, default 1
        The mean size of a move, from 1 to 1,000 ticks. Sizes are geometric.
    spread : int, default 0
        The ticks between the bid and the ask, up to 1,000. Each price is at one of them, at random.
    clustering : float, default 0
        From 0 to 1: how far the mean size wanders, in calm and wild spells. It needs a `jump_size` above 1.
    seed : int, default 0
        The same seed gives the same random numbers, whatever the other arguments are.

    Returns
    -------
    pandas.Series
        `n_moves` + 1 positive prices, on a grid of 0.25.

    Raises
    ------
    InputError
        For a value out of range.

    Examples
    --------
    >>> import urncore
    >>> kappas = urncore.analyze(urncore.simulate_prices(jump_size=1.8)).to_dict()["kappas"]
    >>> kappas["paper"]["kappa_mean"] > 0.4, abs(kappas["net"]["kappa_mean"]) < 0.1
    (True, True)
    """
    import pandas as pd

    recipe = Recipe(kappa, n_steps, n_moves, persistence, drift, jump_size, spread, clustering, seed)
    prices = pd.Series(prices_of(recipe), name=PRICE_NAME)
    prices.attrs["simulated"] = True  # so that results and reports say so
    return prices


def prices_of(recipe: Recipe) -> Floats:
    """Each ingredient has random numbers of its own, so that a change to one leaves the others as they were."""
    for_sizes, for_directions, for_spells, for_sides = np.random.default_rng(recipe.seed).spawn(4)
    moves = _directions(recipe, for_directions) * _sizes(recipe, for_sizes, for_spells)
    at_the_ask = for_sides.random(recipe.n_moves + 1) < 0.5
    offsets = TICK * (np.append(0, np.cumsum(moves)) + recipe.spread * at_the_ask)
    # A price that falls far starts higher, so that it never loses more than half.
    return offsets + max(USUAL_START, 1000 * math.ceil(-2 * offsets.min() / 1000))


def _directions(recipe: Recipe, rng: np.random.Generator) -> Ints:
    """Each is up if a uniform draw on ±1 falls below the net model's E[s]."""
    n_steps = recipe.n_steps
    of_last_move, constant, of_position = coefficients(recipe.kappa, recipe.persistence, recipe.drift).tolist()
    pull = 2 * of_position / n_steps
    directions = np.empty(recipe.n_moves, np.int8)
    last = 1 if rng.random() < 0.5 else -1
    x = 0
    for part in slices(recipe.n_moves):
        drawn = []
        for time, draw in enumerate(rng.uniform(-1, 1, part.stop - part.start).tolist(), part.start):
            if time % n_steps == 0:
                x = 0
            last = 1 if draw < of_last_move * last + constant + pull * x else -1
            x += last
            drawn.append(last)
        directions[part] = drawn
    return directions


def _sizes(recipe: Recipe, rng: np.random.Generator, for_spells: np.random.Generator) -> Floats:
    """Geometric sizes, by inverting their distribution: one more than the whole part of an exponential."""
    if recipe.jump_size == 1:
        return np.ones(recipe.n_moves)
    # The mean excess over one tick is log-normal around its given value. Its logarithm follows an autoregression.
    first, shocks = for_spells.standard_normal(), for_spells.standard_normal(recipe.n_moves)
    shocks *= math.sqrt((1 + SPELL_DECAY) / (1 - SPELL_DECAY))  # so that their average has a variance of 1
    spells = exponential_average(shocks, SPELL_DECAY, first)[1:]
    excess = (recipe.jump_size - 1) * np.exp(recipe.clustering * spells - recipe.clustering**2 / 2)
    return 1 + np.floor(rng.standard_exponential(recipe.n_moves) / np.log1p(1 / excess))
