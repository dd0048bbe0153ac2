"""The series that the Compare page is about, and its table."""

from functools import partial

import pandas as pd
import streamlit as st

from urncore.errors import InputError
from urncore.examples import EXAMPLES
from urncore.pipeline.comparison import Entry
from urncore.pipeline.sources import entries_of
from urncore.report.comparison import CORRECTED, DIGITS, comparison_rows, comparison_values
from urncore.ui import chooser, shelf, uploads
from urncore.ui.memo import remember
from urncore.ui.options import file_options, settings
from urncore.ui.router import page_path
from urncore.ui.workspace import Workspace

# Each entry with the key of its file.
Compared = list[tuple[str, Entry]]


def choose_files() -> list[str]:
    """The keys of the visitor's own files, and of the examples until there are any."""
    own = shelf.own_files()
    uploads.uploader("compare_uploader", shelf.keep)
    with st.popover("Files and examples", icon=":material/list:"), st.container(width=470):
        for key, file in own.items():
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.text(file.name, width="stretch")
                st.button("Remove", key=f"remove_{key}", on_click=chooser.remove, args=(key,), icon=":material/delete:")
        examples = st.multiselect(
            "Examples to include",
            list(EXAMPLES),
            [] if own else list(EXAMPLES),
            format_func=lambda key: EXAMPLES[key].title,
            key=f"compared_examples_{bool(own)}",
            persist_state="session",
        )
    return [*own, *examples]


def compare(keys: list[str], all_symbols: bool) -> Compared:
    """An entry for each series in these files. A file keeps the corrections that were made to it on the Fit page."""
    compared, identities, chosen, titles = [], [], settings(), chooser.titles()
    for key in keys:
        file, options = shelf.file_of(key), file_options(key)
        identities.append((key, titles[key], file.sha256, all_symbols, repr(options)))
        read = partial(_entries, titles[key], Workspace(key), all_symbols)
        compared += [(key, entry) for entry in remember("compared", identities[-1], read, "Reading …", keep=len(keys))]
    return remember(
        "comparison", (*identities, chosen), lambda: [(key, e.evaluated(chosen)) for key, e in compared], "Fitting …"
    )


def _entries(title: str, workspace: Workspace, all_symbols: bool) -> list[Entry]:
    try:
        table, options = workspace.table(), workspace.reading_options()
    except InputError as error:
        return [Entry(title, error=str(error))]
    return list(entries_of(title, table, options, all_symbols, workspace.stored.of_series))


def show_table(compared: Compared) -> None:
    numbers = {name: st.column_config.NumberColumn(format=f"%.{digits}f") for name, digits in DIGITS.items()}
    entries = [entry for _, entry in compared]
    table = pd.DataFrame(comparison_values(entries)).astype(dict.fromkeys(DIGITS, float))
    table["Net κ"] = table["Net κ"].round(DIGITS["Net κ"]) + 0.0  # never "-0.000"
    table["p"] = [row["p"] for row in comparison_rows(entries)]
    table.insert(0, "Open", "Open")
    st.dataframe(
        table,
        hide_index=True,
        placeholder="",
        column_config={
            **numbers,
            "Open": st.column_config.ButtonColumn("Fit", width=70, key="opened", help="On the Fit page"),
            "p": st.column_config.TextColumn(alignment="right"),
            "Moves": st.column_config.NumberColumn(format="localized"),
            CORRECTED: st.column_config.TextColumn(help="Holm's correction for the number of series, at 1%"),
        },
    )
    if click := st.session_state.get("opened"):
        key, entry = compared[click["row"]]
        if entry.symbol:
            Workspace(key).update({"symbol": entry.symbol})
        chooser.choose(key, on_this_page=False)
        st.switch_page(page_path("fit"))
