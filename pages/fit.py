"""Do these prices have memory?"""

import streamlit as st

from urncore.ui import controls, router
from urncore.ui.live import preload_plotly
from urncore.ui.parts import answer, details
from urncore.ui.parts.data_check import show_data_check
from urncore.ui.parts.provenance import show_reading
from urncore.ui.toolbar import analysed

router.guard()
preload_plotly()

with analysed("Memory or coin flips?", controls.method_settings) as (workspace, analysis, _):
    if analysis.evidence.void:
        show_data_check(workspace, analysis)
    else:
        verdict, urn = st.container(key="answer").columns([1, 1.85], gap="small", border=True)
        with verdict:
            answer.show_verdict(workspace, analysis)
        with urn:
            answer.show_urn(workspace, analysis)

    sections = {
        "Other scales": details.show_scales,
        "What was read": show_reading,
        "Prices and ticks": details.show_prices,
        "Tests and sampler": details.show_statistics,
        "Downloads": details.show_downloads,
    }
    if analysis.diagnosis is None or analysis.evidence.void:
        del sections["Other scales"], sections["Tests and sampler"]
    tabs = st.container(key="below").tabs(list(sections), key=f"tabs_{len(sections)}", on_change="rerun")
    for show, tab in zip(sections.values(), tabs, strict=True):
        if tab.open:
            with tab:
                show(workspace, analysis)
