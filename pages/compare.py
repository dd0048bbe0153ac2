"""Several files or symbols side by side."""

import streamlit as st

from urncore.charts.comparison import comparison_chart
from urncore.reading.source import SIMULATED
from urncore.report.comparison import comparison_notes, comparison_sentence, comparison_values
from urncore.report.exports import table_csv, to_json
from urncore.ui import controls, router
from urncore.ui.parts.comparison import choose_files, compare, show_table
from urncore.ui.widgets import download, show_chart

router.guard()

with st.container(horizontal=True, vertical_alignment="center", key="toolbar", gap="xsmall"):
    st.title("Compare series", anchor=False)
    files = choose_files()
    with st.popover("Settings", icon=":material/tune:"), st.container(horizontal=True, width=470):
        controls.block_length("settings")
        all_symbols = st.checkbox("Every symbol in each file", value=True, key="all_symbols", persist_state="session")

compared = compare(files, all_symbols)
entries = [entry for _, entry in compared]
if not entries:
    st.info("Add some files or choose some examples to compare.")
    st.stop()

st.header(comparison_sentence(entries), anchor=False)
show_table(compared)
if failed := sum(entry.error is not None for entry in entries):
    st.warning(f"{failed} of these could not be read. The notes say why; open one to correct it.")
if any(entry.analysis and entry.analysis.evidence.checks.prices.horizons for entry in entries):
    show_chart(comparison_chart(entries), export=lambda: table_csv(comparison_values(entries)))
# A simulated example says so in its name.
if notes := [f"{label}: {note}" for label, note in comparison_notes(entries) if note != SIMULATED]:
    with st.expander("Notes", expanded=bool(failed) or len(notes) < 8):
        st.text("\n".join(notes))
download("Results (JSON)", lambda: to_json([entry.to_dict() for entry in entries]), "comparison.json")
