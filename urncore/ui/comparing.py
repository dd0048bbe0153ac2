"""The series that the Compare page is about."""

from functools import partial

import streamlit as st

from urncore.comparison import Entry, entries_of
from urncore.examples import EXAMPLES
from urncore.prices.source import PriceFile
from urncore.ui import chooser, uploads
from urncore.ui.memo import remember
from urncore.ui.workspace import Workspace, settings

UPLOADER = "compare_uploader"


def choose_files() -> list[PriceFile]:
    """The visitor's own files; the examples until there are any."""
    held: dict[str, uploads.Upload] = st.session_state.setdefault("compared", {})
    left, right = st.columns(2)
    left.file_uploader(
        "Add price files", accept_multiple_files=True, key=uploads.uploader_key(UPLOADER), on_change=_take
    )
    own = [*chooser.own_files().values(), *(upload.file for upload in held.values())]
    examples = right.multiselect(
        "Examples to include",
        list(EXAMPLES),
        [] if own else list(EXAMPLES),
        format_func=lambda key: EXAMPLES[key].title,
        key=f"compared_examples_{bool(own)}",
        persist_state="session",
    )
    listed = st.container(horizontal=True, gap="medium")
    for upload in held.values():
        with listed.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
            st.text(upload.file.name)
            st.button(
                "Remove",
                key=f"remove_{upload.id}",
                on_click=_remove,
                args=(upload.id,),
                type="tertiary",
                icon=":material/delete:",
            )
    files = [*own, *(EXAMPLES[key].load() for key in examples)]
    return list({(file.name, file.sha256): file for file in files}.values())


def _take() -> None:
    for uploaded in st.session_state.get(uploads.uploader_key(UPLOADER)) or []:
        upload = st.session_state["compared"][uploaded.file_id] = uploads.hold(uploaded)
        uploads.release(upload)
    uploads.empty_uploader(UPLOADER)


def _remove(upload_id: str) -> None:
    st.session_state["compared"].pop(upload_id, None)


def compare(files: list[PriceFile], all_symbols: bool) -> list[Entry]:
    """A file keeps the corrections that were made to it on the Fit page."""
    entries, keys, chosen = [], [], settings()
    for file in files:
        options = Workspace(file).file_options
        keys.append((file.name, file.sha256, all_symbols, *options.items()))
        read = partial(list[Entry], entries_of(file.name, file, options, all_symbols))
        entries += remember("compared", keys[-1], read, "Reading …", keep=len(files))
    return remember("comparison", (*keys, chosen), lambda: [entry.evaluated(chosen) for entry in entries], "Fitting …")
