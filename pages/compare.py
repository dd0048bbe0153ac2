"""Screens many files or symbols: which have memory, is it still there, and is it worth anything?"""

import streamlit as st

from urncore.errors import InputError
from urncore.reading.source import SIMULATED
from urncore.report.comparison.rows import comparison_notes, comparison_sentence, leaders_sentence
from urncore.ui import address, router
from urncore.ui.compare import choices, screening, table
from urncore.ui.files import reuse
from urncore.ui.widgets import show_lines

MOST_NOTES = 200

router.guard()
with st.container(horizontal=True, vertical_alignment="center", key="toolbar", gap="xsmall"):
    st.title("Compare", anchor=False, width="content")
    keys = choices.choose_files()
    search = choices.search_box()
    against = st.container(horizontal=True, width="content", key="file_controls")
    choices.choose_period()
    all_symbols = choices.choose_settings()
    downloads = st.container(width="content")
    reuse.show_notice()

try:
    files = screening.open_files(keys, all_symbols, address.current().time_zone)
    with against:
        choices.choose_base(screening.series_names(files))
    comparison = screening.compare(files, choices.options(), all_symbols)
except InputError as error:
    with st.container(key="alarm_options"):
        show_lines(str(error))
    st.stop()
entries = comparison.entries
if not entries:
    st.info("Add or tick some files, or choose some examples to compare.")
    st.stop()

ranked = table.ranking(comparison)
st.header(comparison_sentence(ranked), anchor=False)
with st.container(horizontal=True, vertical_alignment="center", key="finding", gap="xsmall"):
    with st.container(gap="xxsmall"):
        if leaders := leaders_sentence(ranked):
            show_lines(leaders)
        if in_force := comparison.request.in_force(entries):
            with st.container(key="filter_in_force", width="content"):
                show_lines(" ".join(in_force))
    picture = table.choose_picture()
if comparison.left_out:
    st.warning(
        f"The last {comparison.left_out:,} series were left out, because the page compares up to "
        f"{screening.MOST_SERIES:,} at once. Untick some files, or run `urncore compare FILE --worth`, "
        "which has no limit."
    )
if failed := sum(entry.error is not None for entry in entries):
    st.warning(f"{failed:,} of these could not be used. The notes say why; open one to correct it.")
with downloads.popover("Download", icon=":material/download:", key="downloads"):
    table.show_downloads(comparison)

table.show_table(comparison, picture, search)

# A simulated example says so in its name.
if notes := [f"{label}: {note}" for label, note in comparison_notes(entries) if note != SIMULATED]:
    with st.expander(f"Notes ({len(notes):,})", expanded=bool(failed) or len(notes) < 8):
        st.text("\n".join(notes[:MOST_NOTES]))
        if len(notes) > MOST_NOTES:
            st.caption("The JSON has the rest.")
