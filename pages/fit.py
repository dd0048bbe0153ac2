"""Do these prices have memory? The journey from a file to the answer: prices, ticks, the fit, and memory."""

import streamlit as st

from urncore.report.outline.fit import FIT, MEMORY, PRICES, TICKS
from urncore.ui import controls, router
from urncore.ui.live import preload_plotly
from urncore.ui.steps import answer, fit, memory, prices, ticks
from urncore.ui.steps.cards import places_of_steps, show_cards
from urncore.ui.steps.downloads import show_downloads
from urncore.ui.toolbar import show_toolbar
from urncore.ui.widgets import page_body
from urncore.ui.workspace import Problem

FIRST_SCREENS = {PRICES: prices.show_step, TICKS: ticks.show_step, FIT: fit.show_step, MEMORY: memory.show_step}
DETAILS = {PRICES: prices.show_details, FIT: fit.show_details, MEMORY: memory.show_details}

router.guard()
preload_plotly()
toolbar = show_toolbar(controls.method_settings)
workspace = toolbar.workspace

with page_body(workspace):
    with st.container(key="working"):
        result = workspace.result()

    if isinstance(result, Problem):
        answer.show_problem(workspace, result)
        step = show_cards(workspace, result)
        toolbar.show_file_controls()
        with places_of_steps(step, result)[step]:
            (prices if step == PRICES else ticks).show_step(workspace, result)
    else:
        advice = answer.show_verdict(workspace, result)
        step = show_cards(workspace, result)
        toolbar.show_file_controls()
        places = places_of_steps(step, result)
        for name, place in places.items():
            with place:
                FIRST_SCREENS[name](workspace, result)
        with toolbar.end:
            show_downloads(workspace, result, step)
        with advice:
            answer.show_advice(workspace, result)
        for name, place in places.items():
            if name in DETAILS:
                with place.container(key=f"below_{name}"):
                    DETAILS[name](workspace, result)
