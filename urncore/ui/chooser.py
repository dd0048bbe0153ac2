"""Which data the Fit and Forecast pages are about: an example, an upload, pasted prices or a compared file."""

import streamlit as st

from urncore.examples import EXAMPLES
from urncore.reading.formats.text.header import unique_names
from urncore.reading.limits import SERVED
from urncore.reading.source import PriceFile
from urncore.ui import uploads
from urncore.ui.memo import forget_all

DEFAULT = "urn"
UPLOADED, PASTED = "uploaded", "pasted"


def own_files() -> dict[str, PriceFile]:
    """The visitor's upload, pasted prices and the files added on Compare."""
    return st.session_state.setdefault("own_files", {})


def chosen() -> str:
    # A link chooses once; after that the URL would only contradict the page.
    if (linked := st.query_params.pop("example", None)) in EXAMPLES:
        st.session_state["data"] = linked
    if st.session_state.get("data") not in {*EXAMPLES, *own_files()}:
        st.session_state["data"] = DEFAULT
    return st.session_state["data"]


def file_of(key: str) -> PriceFile:
    return own_files().get(key) or EXAMPLES[key].load()


def chosen_file() -> PriceFile:
    return file_of(chosen())


def titles() -> dict[str, str]:
    """Each one different, because Streamlit tells options apart by their text."""
    named = {key: file.name for key, file in own_files().items()} | {key: e.title for key, e in EXAMPLES.items()}
    return dict(zip(named, unique_names(list(named.values())), strict=True))


def data_chooser() -> None:
    uploads.uploader("uploader", _take_upload)
    name, options = chosen(), titles()
    with st.popover("Paste", icon=":material/content_paste:"), st.form("paste", border=False):
        st.text_area("One price on each line, or a table", key="paste_text", height=200, persist_state="session")
        st.form_submit_button("Use these prices", on_click=_take_paste)
    # Set on every run, or the box would keep the name of an upload that has been replaced.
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
    remove(UPLOADED)
    own_files()[UPLOADED], st.session_state["data"] = PriceFile.joining(files), UPLOADED


def _take_paste() -> None:
    remove(PASTED)
    if (text := st.session_state["paste_text"]).strip():
        own_files()[PASTED] = PriceFile("pasted.txt", text.encode(errors="replace"), limits=SERVED)
        st.session_state["data"] = PASTED


def remove(key: str) -> None:
    if own_files().pop(key, None):
        forget_all()
