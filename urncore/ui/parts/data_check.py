"""In place of an answer, where the values are probably not one instrument's prices: the evidence, and the remedy."""

from collections.abc import Sequence

import streamlit as st

from urncore.charts.prices import price_dots_chart
from urncore.pipeline.analysis import Analysis
from urncore.reading.columns.choice import likely_columns
from urncore.ui.live import still_chart
from urncore.ui.parts.problems import ask
from urncore.ui.parts.provenance import show_first_rows
from urncore.ui.widgets import show_cautions, show_summary
from urncore.ui.workspace import Workspace
from urncore.words.verdict import headline


def show_data_check(workspace: Workspace, analysis: Analysis) -> None:
    left, right = st.container(key="answer").columns(2, gap="small", border=True)
    with left.container(key="verdict", gap="xsmall"):
        st.header(headline(analysis.evidence), anchor=False)
        show_summary(analysis.summary)
        show_cautions([caution for caution in analysis.cautions("alarm") if caution.remedies], workspace)
        chart = price_dots_chart(analysis.series)
        still_chart(chart, chart.key, l=80, t=8)
        st.caption(chart.caption)
    with right:
        symbols, prices = likely_columns(workspace.table(), analysis.series.reading.price_column)
        if analysis.evidence.mixed and not symbols:
            st.markdown("No column seems to name the instrument. Export one instrument, or add such a column.")
        with st.container(horizontal=True):
            if analysis.evidence.mixed:
                _offer(workspace, "Which column names the instrument?", "symbol_column", symbols)
            _offer(workspace, "Is the price in another column?", "price_column", prices)
        show_first_rows(workspace.table())


def _offer(workspace: Workspace, question: str, option: str, columns: Sequence[str]) -> None:
    if columns:
        ask(workspace, question, option, columns, width=290)
