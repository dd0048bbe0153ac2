"""Uploaded files, held in the visitor's session because Streamlit's uploader forgets them on a page switch."""

from dataclasses import dataclass

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from urncore.prices.source import PriceFile


@dataclass(frozen=True)
class Upload:
    id: str
    file: PriceFile


def hold(uploaded: UploadedFile) -> Upload:
    return Upload(uploaded.file_id, PriceFile(uploaded.name, uploaded.getvalue()))


def release(upload: Upload) -> None:
    """Streamlit would keep its own copy until the session ends, once the uploader has left the screen."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, upload.id)


def uploader_key(name: str) -> str:
    return f"{name}_{st.session_state.get(f'{name}_round', 0)}"


def empty_uploader(name: str) -> None:
    """An uploader cannot be cleared, only replaced by one with a new key."""
    st.session_state[f"{name}_round"] = st.session_state.get(f"{name}_round", 0) + 1
