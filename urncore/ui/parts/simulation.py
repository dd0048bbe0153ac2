"""The Simulate page: its live part, and the ways between it and Fit."""

import time
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import streamlit as st

from urncore.charts.explore import LENGTHS
from urncore.charts.simulation import pile_figure, posteriors_figure, prices_figure
from urncore.charts.style import Spec
from urncore.charts.sweeps import plain
from urncore.inference.kappa.net_fit import NetFit
from urncore.model.market import TICK, Recipe
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.experiment import (
    PAGE_RANGES,
    REPEATS,
    Repeat,
    analyze_recipe,
    file_of,
    recipe_like,
    repeat,
)
from urncore.ui import address
from urncore.ui.files import chooser, shelf
from urncore.ui.live import mount
from urncore.ui.memo import remember
from urncore.ui.options import FileOptions, prefer, store
from urncore.ui.router import open_page
from urncore.ui.workspace import Workspace
from urncore.words.glossary import with_terms
from urncore.words.kappa.kappas import estimate
from urncore.words.quantities import format_p, signed
from urncore.words.simulation import describe_repeats, left_out, lesson
from urncore.words.verdict import headline

PRESETS = {
    "The paper's walk": Recipe(kappa=0.45),
    "Jumps fake it": Recipe(jump_size=1.8),
    "Bounce hides it": Recipe(kappa=0.45, spread=2),
    "Too little data": Recipe(kappa=0.25, n_moves=400),
}
MOVES = (
    200,
    300,
    400,
    500,
    700,
    *(digit * 10**power for power in (3, 4) for digit in (1, 2, 3, 5, 7)),
    100_000,
    200_000,
)
BATCH_SECONDS = 0.3  # of repeats, between two pictures of the pile


def show_live() -> None:
    """The sliders and the charts. During a drag the browser asks for previews, which stay out of the address."""
    asked = st.session_state.pop("simulation_asked", {})
    recipe = asked.get("preview") or address.current().recipe
    repeats: list[Repeat] = remember("repeats", recipe, list, "")
    if len(repeats) == REPEATS and not address.current().repeated:  # as after Back
        repeats.clear()
    if asked.get("more"):
        _add_repeats(recipe, repeats)
        if len(repeats) == REPEATS and not address.current().repeated:
            address.go(repeated=True)
    data = {
        "recipe": asdict(recipe),
        "acknowledged": st.session_state.get("simulation_acknowledged"),
        "ranges": {name: limits._asdict() for name, limits in PAGE_RANGES.items()},
        "stops": {"n_steps": list(LENGTHS), "n_moves": list(MOVES)},
        "presets": {name: asdict(preset) for name, preset in PRESETS.items()},
        "run": remember("simulation", recipe, partial(_run, recipe), ""),
        "repeats": _pile(recipe, repeats) | {"linked": address.current().repeated and not asked.get("preview")},
    }
    mount("simulation", plain(data), on_wish_change=_take_wish)


def _take_wish() -> None:
    wish = st.session_state["simulation"].get("wish")
    if not isinstance(wish, dict) or not isinstance(wish.get("recipe"), dict):
        return
    recipe, _ = address.parse_recipe(wish["recipe"])
    st.session_state["simulation_acknowledged"] = wish.get("id")
    st.session_state["simulation_asked"] = {
        "preview": recipe if wish.get("dragging") else None,
        "more": wish.get("more"),
    }
    if not wish.get("dragging") and recipe != address.current().recipe:
        address.go(recipe=recipe, repeated=False)


def _run(recipe: Recipe) -> Spec:
    """All that the page shows of one run. Its texts are HTML."""
    analysis = analyze_recipe(recipe)
    evidence = analysis.evidence
    kappas = analysis.kappas if analysis.fits else None
    paper, net = (kappas.paper, kappas.net) if kappas else (None, None)
    p_value = evidence.checks.prices.p_value
    texts = {
        "headline": headline(evidence),
        "p": "" if p_value is None else with_terms(format_p(p_value)),
        "lesson": with_terms(lesson(recipe, kappas, evidence)),
        "truth": signed(recipe.kappa, 2),
        "paper": estimate(paper, 2) if paper else "–",
        "net": estimate(net, 2) if net else "–",
    }
    figures = {
        "prices": prices_figure(analysis.series.prices),
        "posteriors": posteriors_figure(recipe.kappa, paper, net),
    }
    return plain({"texts": texts, "figures": figures})


def _add_repeats(recipe: Recipe, repeats: list[Repeat]) -> None:
    """A short batch. The browser asks for each, so that it has only to stop asking."""
    until = time.monotonic() + BATCH_SECONDS
    while len(repeats) < REPEATS and time.monotonic() < until:
        repeats.append(repeat(recipe, len(repeats)))


def _pile(recipe: Recipe, repeats: list[Repeat]) -> dict[str, Any]:
    paper = [each.paper for each in repeats if each.paper is not None]
    net = [each.net for each in repeats if each.net is not None]
    text = describe_repeats([each.found_memory for each in repeats], paper, net) if repeats else ""
    return {"done": len(repeats), "of": REPEATS, "text": text, "figure": pile_figure(recipe.kappa, paper, net)}


def show_notices() -> None:
    """What was wrong in the address; and what a recipe that came from Fit leaves out, until it is changed."""
    recipe = address.current().recipe
    about, notice = st.session_state.get("recipe_notice", (None, ""))
    with st.container(key="recipe_notice"):  # always, so that the sliders below keep their place in the page
        if about is not None and replace(about, seed=recipe.seed) == recipe and notice:
            st.text(notice)


def open_in_fit(recipe: Recipe) -> None:
    """Puts the prices among the visitor's own files, with the settings that give the same figures, and opens them."""
    (key,) = shelf.keep([file_of(recipe)])
    store(key, FileOptions().changed({"tick_size": TICK}, Workspace(key).unfiltered()))
    prefer("method", "exact")
    chooser.choose(key, on_this_page=False)
    address.prepare(n_steps=recipe.n_steps)
    open_page("fit")


def open_like(analysis: Analysis, net: NetFit) -> None:
    """Opens Simulate at a series' own fit."""
    recipe = recipe_like(analysis, net)
    st.session_state["recipe_notice"] = recipe, left_out(recipe, net, analysis.evidence, bool(analysis.ticks.tick_size))
    address.prepare(recipe=recipe, repeated=False)
    open_page("simulate")
