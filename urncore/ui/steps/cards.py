"""The row of four cards. Each has its step's result and a thumbnail, so the row reads as the whole analysis."""

import weakref
from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from urncore.charts.thumbnails import posterior_thumbnail, scales_thumbnail, sparkline, steps_thumbnail
from urncore.pipeline.analysis import Analysis
from urncore.prices.series import PriceSeries
from urncore.prices.tickified import window_at
from urncore.report.outline.fit import FIT, MEMORY, PRICES, STEPS, TICKS, fit_outline, opening_step
from urncore.report.provenance import reading_notes
from urncore.ui import address
from urncore.ui.assets import run_script
from urncore.ui.widgets import card
from urncore.ui.workspace import Problem, Workspace
from urncore.words.glossary import with_terms
from urncore.words.quantities import counted
from urncore.words.steps import fit_result, memory_result, prices_result, ticks_result


@dataclass(frozen=True)
class Face:
    result: str  # as HTML
    thumbnail: str = ""
    notes: int = 0


def show_cards(workspace: Workspace, result: Analysis | Problem) -> str:
    """Draws the cards, and gives the step to show: the address's if the data gets that far."""
    if isinstance(result, Problem):
        faces, opening = _faces_until(workspace, result), result.step
    else:
        faces = {step: _face(step, workspace, result) for step in fit_outline(result)}
        opening = opening_step(result)
    asked = address.current().step
    step = asked if asked and asked in faces else opening
    with st.container(key="cards", horizontal=True, gap="xsmall"):
        for number, each in enumerate(STEPS, 1):
            name = f"{number} · {each.capitalize()}"
            show = partial(address.go, step=each) if each in faces else None
            card(each, _html(name, faces.get(each, Face("Not reached"))), name, show, chosen=each == step)
    return step


def places_of_steps(step: str, result: Analysis | Problem) -> dict[str, DeltaGenerator]:
    """Where to draw this step, and then each other one that was seen for this result.

    The style sheet hides those others. They are drawn so that the browser can go back to one at once.
    """
    # The last result is held by a weak reference, which lets the analysis of a removed file go.
    last_result, seen = st.session_state.get("steps_seen", (None, []))
    if last_result is None or last_result() is not result:
        seen = []
    seen = [step, *(other for other in seen if other != step)]
    st.session_state["steps_seen"] = weakref.ref(result), seen
    run_script("frame/cards.js", "switch_steps")
    with st.container(gap=None):
        places = {
            each: st.container(key=f"step_{each}", gap="xsmall") if each in seen else st.space(1) for each in STEPS
        }
    return {each: places[each] for each in seen}


def _face(step: str, workspace: Workspace, analysis: Analysis) -> Face:
    series, ticks, evidence = analysis.series, analysis.ticks, analysis.evidence
    if step == TICKS:
        first_steps = window_at(series, ticks, 0, analysis.settings.n_steps) if ticks.n_ticks else None
        return Face(with_terms(ticks_result(ticks)), steps_thumbnail(first_steps) if first_steps else "")
    if step == FIT:
        kappa = analysis.kappas.chosen(address.current().fit)
        return Face(with_terms(fit_result(analysis.kappas, kappa, analysis.net)), posterior_thumbnail(kappa))
    if step == MEMORY:
        return Face(with_terms(memory_result(evidence)), scales_thumbnail(evidence.profile.scales))
    return _prices_face(workspace, series, len(analysis.cautions("note")))


def _faces_until(workspace: Workspace, problem: Problem) -> dict[str, Face]:
    if problem.step == PRICES:
        return {PRICES: Face("Not read yet")}
    return {PRICES: _prices_face(workspace, workspace.series(), 0), TICKS: Face("Check the mode and the tick size")}


def _prices_face(workspace: Workspace, series: PriceSeries, cautions: int) -> Face:
    thumbnail = workspace.remember("sparkline", workspace.series_key, partial(sparkline, series.prices))
    return Face(escape(prices_result(series)), thumbnail, len(reading_notes(series)) + cautions)


def _html(name: str, face: Face) -> str:
    mark = f" <mark>{counted(face.notes, 'note')}</mark>" if face.notes else ""
    return f"<div><b>{name}{mark}</b><span>{face.result}</span></div>{face.thumbnail}"
