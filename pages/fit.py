"""Do these prices have memory? The journey from a file to the answer: prices, ticks, the fit, and memory."""

import streamlit as st

from urncore.ui import controls, router
from urncore.ui.address import FIT, MEMORY, PRICES, TICKS
from urncore.ui.live import preload_plotly
from urncore.ui.steps import answer, fit, memory, prices, ticks
from urncore.ui.steps.cards import show_cards
from urncore.ui.steps.downloads import show_downloads
from urncore.ui.toolbar import show_toolbar
from urncore.ui.widgets import fresh_place, page_body
from urncore.ui.workspace import Problem

FIRST_SCREENS = {PRICES: prices.show_step, TICKS: ticks.show_step, FIT: fit.show_step, MEMORY: memory.show_step}
DETAILS = {PRICES: prices.show_details, FIT: fit.show_details, MEMORY: memory.show_details}

router.guard()
preload_plotly()
toolbar = show_toolbar(controls.method_settings)
workspace = toolbar.workspace

with page_body(workspace):
    working, top, cards = st.container(key="working"), st.container(key="answer", gap="xsmall"), st.container()
    with working:
        result = workspace.result()
    with top:
        if isinstance(result, Problem):
            answer.show_problem(workspace, result)
        else:
            advice = answer.show_verdict(workspace, result)
    with cards:
        step = show_cards(workspace, result)
    toolbar.show_file_controls()
    place = fresh_place("step", step).container(gap="xsmall", key="step")

    if isinstance(result, Problem):
        with place:
            (prices if step == PRICES else ticks).show_step(workspace, result)
    else:
        with place:
            FIRST_SCREENS[step](workspace, result)
        with toolbar.end:
            show_downloads(workspace, result)
        with advice:
            answer.show_advice(workspace, result)
        if step in DETAILS:
            with place.container(key="below"):
                DETAILS[step](workspace, result)
