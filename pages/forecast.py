"""Does the urn predict what it has not seen?"""

import streamlit as st

from urncore.charts.forecast import fan_chart, rolling_chart, score_chart
from urncore.forecasting import BLOCKS_NEEDED, predict
from urncore.report.exports import to_json
from urncore.report.facts import forecast_rows
from urncore.ui import controls, router
from urncore.ui.toolbar import analysed
from urncore.ui.widgets import download, show_cautions, show_chart, show_remedies, show_rows
from urncore.words.kappa import block_shortage

router.guard()

with analysed("Does the urn predict?", controls.learning_window) as (workspace, analysis):
    simulated, window = workspace.file.simulated, st.session_state["window"]
    forecast = workspace.derived(
        "forecast", lambda: predict(analysis, window), "Predicting each block in turn …", window
    )

    with st.container(border=True, key="verdict"):
        words, scores = st.columns(2, gap="large")
        with words:
            st.container(key="summary").markdown(f"**{forecast.summary}**")
            download(
                "Result (JSON)",
                lambda: to_json(forecast.to_dict()),
                f"{'simulated_' * simulated}forecast.json",
                quiet=True,
            )
        with scores:
            if forecast.backtest:
                show_rows(forecast_rows(forecast))
                st.caption(
                    f"Over {forecast.n_forecasts:,} blocks, ± one standard error. A gain of 0.1 means about 10% more "
                    "probability on what happened. The persistent walk repeats its last step with a fitted probability."
                )
            elif analysis.fits:
                show_remedies(block_shortage(analysis.ticks, analysis.settings.n_steps, BLOCKS_NEEDED)[1], workspace)
        show_cautions(forecast.cautions, workspace)

    if backtest := forecast.backtest:
        left, right = st.columns(2, gap="large")
        with left:
            show_chart(score_chart(forecast, backtest), simulated)
        with right:
            show_chart(fan_chart(forecast), simulated)
        show_chart(rolling_chart(forecast, backtest), simulated)
