"""Screens many files or symbols: which have memory, is it still there, and is it worth anything?"""

import streamlit as st

from urncore.reading.source import SIMULATED
from urncore.report.comparison import comparison_notes, comparison_sentence
from urncore.ui import controls, router
from urncore.ui.parts import comparison as screen

MOST_NOTES = 200

router.guard()

with st.container(horizontal=True, vertical_alignment="center", key="toolbar", gap="xsmall"):
    st.title("Compare", anchor=False, width="content")
    files = screen.choose_files()
    search = screen.search_box()
    with st.popover("Settings", icon=":material/tune:", key="settings"), st.container(horizontal=True, width=470):
        controls.block_length("settings")
        all_symbols = screen.choose_symbols()
    downloads = st.container(width="content")

comparison = screen.compare(files, all_symbols)
if not comparison.entries:
    st.info("Add some files or choose some examples to compare.")
    st.stop()

ranked = screen.ranking(comparison)
st.header(comparison_sentence(ranked), anchor=False)
with st.container(gap="xxsmall"):
    screen.show_limits(comparison)
    if failed := sum(entry.error is not None for entry in comparison.entries):
        st.warning(f"{failed} of these could not be read. The notes say why; open one to correct it.")
with downloads.popover("Download", icon=":material/download:", key="downloads"):
    screen.show_downloads(comparison, all_symbols)
with st.container(gap="xsmall"):
    if rows := screen.matching(ranked, search):
        screen.show_table(comparison, rows)
        screen.show_picture(comparison, rows)
    else:
        st.info("No series has that in its name.")
# A simulated example says so in its name.
if notes := [f"{label}: {note}" for label, note in comparison_notes(comparison.entries) if note != SIMULATED]:
    with st.expander(f"Notes ({len(notes):,})", expanded=bool(failed) or len(notes) < 8):
        st.text("\n".join(notes[:MOST_NOTES]))
        if len(notes) > MOST_NOTES:
            st.caption("The JSON has the rest.")
