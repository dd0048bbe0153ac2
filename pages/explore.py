"""The model itself, live."""

from functools import partial

import streamlit as st

from urncore.charts.explore import figures
from urncore.report.command_line import snippet
from urncore.report.exports import zipped_csvs
from urncore.report.tables import chart_table
from urncore.ui import address, router
from urncore.ui.downloading import download
from urncore.ui.live import live_curves, preload_plotly

router.guard()
preload_plotly()
view = address.current().model

with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="intro"):
    st.title("A random walk with memory", anchor=False, width="content")
    st.markdown(
        "At x it steps up with probability ½ + κx/N: "
        "**κ\u00a0>\u00a00** trends, **κ\u00a0<\u00a00** is pulled back, **κ\u00a0=\u00a00** is coin flips.",
        width="stretch",
    )
    st.page_link(router.page_path("fit"), label="Test your own prices →")
live_curves(view)

details = st.expander("The numbers and the code behind this view", key="details", on_change="rerun")
if details.open:
    with details:
        tables = {name: chart_table(figure) for name, figure in figures(view).items()}
        download(
            "Tables (ZIP)", partial(zipped_csvs, tables.items()), f"urn_kappa={view.kappa}_n_steps={view.n_steps}.zip"
        )
        st.code(snippet(view))
