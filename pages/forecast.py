"""Does the urn predict volatility as well as the usual models do?"""

import streamlit as st

from urncore.pipeline.forecasting import predict
from urncore.ui import controls, router
from urncore.ui.live import preload_plotly
from urncore.ui.parts import contests
from urncore.ui.toolbar import analysed
from urncore.ui.widgets import progress_bar

router.guard()
preload_plotly()

with analysed("Does the urn predict?", controls.learning_window) as (workspace, analysis):
    window = st.session_state["window"]
    with progress_bar():
        forecast = workspace.derived("forecast", lambda: predict(analysis, window), "Predicting each block …", window)

    contests.show_winner(workspace, forecast)
    if not forecast.void:
        if forecast.volatility:
            contests.show_ranges(workspace, forecast.volatility)
        if forecast.volatility or forecast.backtest:
            contests.show_scores(workspace, forecast)
    contests.show_downloads(workspace, forecast)
