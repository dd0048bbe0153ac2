"""Several files or symbols side by side."""

import streamlit as st

from urncore.charts.comparison import comparison_chart
from urncore.report.exports import table_csv, to_json
from urncore.report.facts import comparison_notes, comparison_rows
from urncore.ui import controls, router
from urncore.ui.comparing import choose_files, compare
from urncore.ui.widgets import download, show_chart

router.guard()

st.title("Compare files and symbols", anchor=False)
files = choose_files()
with st.container(horizontal=True, vertical_alignment="bottom"):
    controls.block_length()
    controls.method_settings()
    all_symbols = st.checkbox("Every symbol in each file", value=True, key="all_symbols", persist_state="session")

entries = compare(files, all_symbols)
if not entries:
    st.info("Add some files or choose some examples to compare.")
    st.stop()

rows = comparison_rows(entries)
st.dataframe(rows, hide_index=True, column_config={"Series": st.column_config.TextColumn(width="large")})
if failed := sum(entry.error is not None for entry in entries):
    st.warning(
        f"{failed} of these could not be read; the notes below say why. A file can be corrected on the Fit page."
    )
if any(entry.analysis and entry.analysis.findings for entry in entries):
    show_chart(comparison_chart(entries), export=lambda: table_csv(rows))
if notes := comparison_notes(entries):
    with st.expander("Notes", expanded=True):
        st.text("\n".join(f"{label}: {note}" for label, note in notes))
download("Results (JSON)", lambda: to_json([entry.to_dict() for entry in entries]), "comparison.json")
