"""Does the urn predict what it has not seen?"""

import streamlit as st

from urncore.charts.forecast import fan_chart, rolling_chart, score_chart
from urncore.errors import InputError
from urncore.forecasting import BLOCKS_NEEDED, DEFAULT_WINDOW, MAX_WINDOW, predict
from urncore.inference.fits import MIN_BLOCKS
from urncore.report.exports import to_json
from urncore.report.facts import forecast_rows
from urncore.ui import chooser, controls, router
from urncore.ui.reading import show_problem, show_provenance
from urncore.ui.widgets import download, page_body, show_cautions, show_chart, show_remedies, show_rows
from urncore.ui.workspace import Workspace
from urncore.words.kappa import block_shortage

router.guard()
workspace = Workspace(chooser.chosen_file())
simulated = workspace.file.simulated

st.title("Does the urn predict?", anchor=False)
with st.container(horizontal=True, vertical_alignment="bottom"):
    controls.sampling(workspace)
    controls.block_length()
    controls.tick_settings(workspace)
    window = st.number_input(
        "Blocks to learn from",
        MIN_BLOCKS,
        MAX_WINDOW,
        DEFAULT_WINDOW,
        50,
        key="window",
        persist_state="session",
        width=controls.WIDTH,
    )
    st.page_link(router.page_path("fit"), label="Change the data", icon=":material/upload_file:")

with page_body(workspace):
    try:
        analysis = workspace.analysis()
    except InputError as error:
        show_problem(workspace, error)
        st.stop()
    forecast = workspace.derived(
        "forecast", lambda: predict(analysis, window), "Predicting each block in turn …", window
    )

    with st.container(border=True, key="verdict"):
        words, scores = st.columns(2, gap="large")
        with words:
            st.container(key="summary").markdown(f"**{forecast.summary}**")
            show_provenance(workspace, analysis)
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
