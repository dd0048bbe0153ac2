"""Do these prices have memory?"""

import streamlit as st

from urncore.errors import InputError
from urncore.examples import EXAMPLES
from urncore.ui import chooser, controls, results, router
from urncore.ui.reading import show_problem, show_reading
from urncore.ui.widgets import page_body
from urncore.ui.workspace import Workspace

router.guard()

st.title("Do these prices have memory?", anchor=False)
chooser.data_chooser()
workspace = Workspace(chooser.chosen_file())
with st.container(horizontal=True, vertical_alignment="bottom"):
    controls.sampling(workspace)
    controls.block_length()
    controls.tick_settings(workspace)
    controls.method_settings()
    if example := EXAMPLES.get(chooser.chosen()):
        st.caption(example.lesson)

with page_body(workspace):
    try:
        analysis = workspace.analysis()
    except InputError as error:
        show_problem(workspace, error)
        show_reading(workspace, None)
        st.stop()
    results.show_verdict(workspace, analysis)

    findings = analysis.findings
    names = ["Evidence", "Prices and ticks", "Robustness", "What was read", "Downloads"]
    shown = names if findings else ["What was read", "Prices and ticks", "Downloads"]
    for name, tab in zip(shown, st.tabs(shown, key=f"tabs_{len(shown)}", on_change="rerun"), strict=True):
        if not tab.open:
            continue
        with tab:
            if name == "Evidence" and findings:
                results.show_evidence(workspace, analysis)
            elif name == "Prices and ticks":
                results.show_prices(workspace, analysis)
            elif name == "Robustness":
                results.show_robustness(workspace, analysis)
            elif name == "What was read":
                show_reading(workspace, analysis)
            else:
                results.show_downloads(workspace, analysis)
