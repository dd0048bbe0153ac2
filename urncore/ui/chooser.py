"""Which data the Fit and Forecast pages are about: an example, an upload or pasted prices."""

import streamlit as st

from urncore.examples import EXAMPLES
from urncore.prices.source import PriceFile
from urncore.ui import uploads
from urncore.ui.memo import forget_all

DEFAULT = "sp500"
UPLOADED, PASTED = "uploaded", "pasted"


def own_files() -> dict[str, PriceFile]:
    upload, pasted = st.session_state.get("upload"), st.session_state.get("pasted_file")
    return {name: file for name, file in ((UPLOADED, upload and upload.file), (PASTED, pasted)) if file}


def chosen() -> str:
    # A link chooses once; after that the URL would only contradict the page.
    if (linked := st.query_params.pop("example", None)) in EXAMPLES:
        st.session_state["data"] = linked
    if st.session_state.get("data") not in {*EXAMPLES, *own_files()}:
        st.session_state["data"] = DEFAULT
    return st.session_state["data"]


def chosen_file() -> PriceFile:
    return own_files().get(chosen()) or EXAMPLES[chosen()].load()


def data_chooser() -> None:
    name, own = chosen(), own_files()
    left, right = st.columns(2)
    left.file_uploader(
        "Your price file: CSV, text, Excel, Parquet, JSON, gz or zip",
        key=uploads.uploader_key("uploader"),
        on_change=_take_upload,
    )
    titles = {UPLOADED: "Your file", PASTED: "Your pasted prices"} | {key: e.title for key, e in EXAMPLES.items()}
    right.selectbox(
        "Data in use", [*own, *EXAMPLES], key="data", format_func=titles.__getitem__, persist_state="session"
    )
    with right.container(horizontal=True, vertical_alignment="center", gap="medium"):
        with (
            st.popover("Paste prices", type="tertiary", icon=":material/content_paste:"),
            st.form("paste", border=False),
        ):
            st.text_area("One price on each line, or a table", key="paste_text", height=200, persist_state="session")
            st.form_submit_button("Use these prices", on_click=_take_paste)
        if name in EXAMPLES:
            file = chosen_file()
            st.download_button(
                "Download this example",
                lambda: file.data[:],
                file.name,
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
        else:
            st.button("Remove", on_click=_remove, args=(name,), type="tertiary", icon=":material/delete:")


def _take_upload() -> None:
    uploaded = st.session_state.get(uploads.uploader_key("uploader"))
    _drop_upload()
    if uploaded is not None:
        st.session_state["upload"], st.session_state["data"] = uploads.hold(uploaded), UPLOADED


def _take_paste() -> None:
    text = st.session_state["paste_text"]
    st.session_state["pasted_file"] = PriceFile("pasted.txt", text.encode(errors="replace")) if text.strip() else None
    st.session_state["data"] = PASTED


def _remove(name: str) -> None:
    if name == UPLOADED:
        _drop_upload()
        uploads.empty_uploader("uploader")
    else:
        st.session_state["pasted_file"] = None


def _drop_upload() -> None:
    if upload := st.session_state.pop("upload", None):
        uploads.release(upload)
    forget_all()
