"""Simulated prices put through the analysis, to see which estimates come near a truth that is known."""

from dataclasses import asdict, dataclass, replace

import numpy as np

from urncore.inference.kappa.kappas import paper_kappa
from urncore.inference.kappa.net_fit import NetFit
from urncore.inference.kappa.paper_fit import exact_fit
from urncore.inference.verdict.checks import check_prices
from urncore.model.market import RANGES, TICK, Range, Recipe, prices_of
from urncore.pipeline.analysis import MAX_BLOCK_LENGTH, Analysis, Prepared, Settings, evaluate, prepare
from urncore.pipeline.sources import load_series
from urncore.reading.source import PriceFile

# The page's ranges, which keep it quick.
PAGE_RANGES = RANGES | {
    "n_steps": Range(2, MAX_BLOCK_LENGTH, whole=True),
    "n_moves": Range(200, 200_000, whole=True),
    "jump_size": Range(1, 10),
    "spread": Range(0, 10, whole=True),
}
OPENING = Recipe(kappa=0.25)
REPEATS = 100


@dataclass(frozen=True)
class Repeat:
    """What one more run of a recipe gave. A κ is None where there was none to fit."""

    paper: float | None
    net: float | None
    found_memory: bool


def analyze_recipe(recipe: Recipe) -> Analysis:
    """The same analysis as Fit makes of the recipe's file."""
    return evaluate(_prepared(recipe), Settings(recipe.n_steps))


def repeat(recipe: Recipe, number: int) -> Repeat:
    """The recipe with other random numbers, which follow from its seed and this number."""
    (seed,) = np.random.SeedSequence([recipe.seed, number]).generate_state(1).tolist()
    prepared = _prepared(replace(recipe, seed=seed))  # the rest of an analysis would take as long again
    net, found = prepared.net(recipe.n_steps), check_prices(prepared.series.moves().changes).found
    if net is None:
        return Repeat(None, None, found)
    paper = exact_fit(prepared.ticks.block_sums(recipe.n_steps), recipe.n_steps)
    return Repeat(paper_kappa(paper).posterior.mean, net.posterior.mean, found)


def _prepared(recipe: Recipe) -> Prepared:
    """Giving the tick size asks for jumps to be split as the paper does, however large they are."""
    return prepare(load_series(prices_of(recipe), {"values": "prices"}), tick_size=TICK)


def spelled_out(recipe: Recipe) -> dict[str, str]:
    """The recipe as text, without the ingredients that are off."""
    plain, always = asdict(Recipe()), ("kappa", "n_steps", "n_moves", "seed")
    return {name: f"{value:.10g}" for name, value in asdict(recipe).items() if name in always or value != plain[name]}


def file_name(recipe: Recipe) -> str:
    """Such as "simulated_kappa=0.4_n_steps=20_n_moves=5000_seed=0.csv"."""
    return "_".join(["simulated", *(f"{name}={value}" for name, value in spelled_out(recipe).items())]) + ".csv"


def file_of(recipe: Recipe) -> PriceFile:
    return PriceFile.of_simulated(file_name(recipe), prices_of(recipe))


def recipe_like(analysis: Analysis, net: NetFit) -> Recipe:
    """The recipe of a series' own net fit, as far as the page's ranges go."""
    ticks = analysis.ticks
    wanted = {
        "kappa": round(net.posterior.mean, 2),
        "n_steps": net.n_steps,
        "n_moves": analysis.evidence.n_moves,
        "persistence": round(net.persistence, 2),
        "drift": round(net.drift, 2),
        "jump_size": round(ticks.n_ticks / max(len(ticks.moves), 1), 1),
    }
    within = {name: min(max(value, PAGE_RANGES[name].low), PAGE_RANGES[name].high) for name, value in wanted.items()}
    return Recipe(**within)  # type: ignore[arg-type]
