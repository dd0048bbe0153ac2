"""Can the direction be called, and what is that worth? Can volatility be predicted?"""

import streamlit as st

from urncore.pipeline.forecasting import DIRECTION
from urncore.report.outline.fit import PRICES
from urncore.ui import controls, router
from urncore.ui.live import preload_plotly
from urncore.ui.parts import forecasts
from urncore.ui.steps import answer, prices, ticks
from urncore.ui.steps.scope import show_scope
from urncore.ui.toolbar import show_toolbar
from urncore.ui.widgets import page_body
from urncore.ui.workspace import Problem

router.guard()
preload_plotly()
toolbar = show_toolbar(controls.learning_window)
workspace = toolbar.workspace

with page_body(workspace):
    result = workspace.result()
    toolbar.show_file_controls()
    if isinstance(result, Problem):
        answer.show_problem(workspace, result)
        (prices if result.step == PRICES else ticks).show_step(workspace, result)
    else:
        with toolbar.start:
            st.title("Forecast", anchor=False, width="content")
            view = forecasts.choose_view(result)
        forecasts.show_provenance(workspace, result)
        show_scope(workspace)
        if view == DIRECTION:
            forecasts.show_direction(workspace, result)
        else:
            forecasts.show_volatility(workspace, result)
