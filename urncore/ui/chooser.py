"""Which data the Fit and Forecast pages are about: an example, or one of the visitor's own files."""

import streamlit as st

from urncore.examples import EXAMPLES
from urncore.reading.formats.text.header import unique_names
from urncore.reading.limits import SERVED
from urncore.reading.source import PriceFile
from urncore.ui import uploads
from urncore.ui.shelf import keep, key_of, own_files, remove
from urncore.ui.workspace import carry_over

DEFAULT = "urn"
PASTED = "pasted"


def chosen() -> str:
    # A link chooses once; after that the URL would only contradict the page.
    if (linked := st.query_params.pop("example", None)) in EXAMPLES:
        st.session_state["data"] = linked
    if st.session_state.get("data") not in {*EXAMPLES, *own_files()}:
        st.session_state["data"] = next(reversed(own_files()), DEFAULT)
    return st.session_state["data"]


def file_of(key: str) -> PriceFile:
    return own_files().get(key) or EXAMPLES[key].load()


def chosen_file() -> PriceFile:
    return file_of(chosen())


def titles() -> dict[str, str]:
    """The visitor's files and the examples, by key. Each title differs, because Streamlit tells options apart by it."""
    named = {key: file.name for key, file in own_files().items()} | {key: e.title for key, e in EXAMPLES.items()}
    return dict(zip(named, unique_names(list(named.values())), strict=True))


def data_chooser() -> None:
    uploads.uploader("uploader", _take_upload)
    name, options = chosen(), titles()
    carry_over("data", name)
    with st.popover("Paste", icon=":material/content_paste:"), st.form("paste", border=False):
        st.text_area("One price on each line, or a table", key="paste_text", height=200, persist_state="session")
        st.form_submit_button("Use these prices", on_click=_take_paste)
    # Set on every run, or the box would keep the name of a file that has been dropped.
    st.session_state["data"] = name
    st.selectbox(
        "Data in use",
        options,
        key="data",
        format_func=options.__getitem__,
        label_visibility="collapsed",
        persist_state="session",
        width=290,
    )
    if name not in EXAMPLES:
        st.button(
            "", help="Remove", key="remove", on_click=remove, args=(name,), type="tertiary", icon=":material/delete:"
        )


def _take_upload(files: list[PriceFile]) -> None:
    file = PriceFile.joining(files)
    keep([file])
    st.session_state["data"] = key_of(file)


def _take_paste() -> None:
    remove(PASTED)
    text = st.session_state["paste_text"]
    if text.strip():
        own_files()[PASTED] = PriceFile("pasted.txt", text.encode(errors="replace"), limits=SERVED)
        st.session_state["data"] = PASTED
