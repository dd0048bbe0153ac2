"""A visitor's own files: uploads and pasted prices, oldest first. Their number and their bytes are bounded."""

import ctypes
import sys
from collections.abc import Sequence

import streamlit as st

from urncore.errors import listing
from urncore.reading.limits import MB
from urncore.reading.source import PriceFile
from urncore.ui.memo import forget_all

MOST_FILES = 40
MOST_BYTES = 200 * MB  # the latest file is kept whatever its size


def own_files() -> dict[str, PriceFile]:
    return st.session_state.setdefault("own_files", {})


def key_of(file: PriceFile) -> str:
    return f"{file.sha256} {file.name}"


def keep(files: Sequence[PriceFile]) -> None:
    """Adds these files, and drops the oldest to make room."""
    kept, dropped = own_files(), []
    for file in files:
        kept.pop(key_of(file), None)
        kept[key_of(file)] = file
    while len(kept) > 1 and (len(kept) > MOST_FILES or sum(file.size for file in kept.values()) > MOST_BYTES):
        oldest = next(iter(kept))
        dropped.append(kept[oldest].name)
        remove(oldest)
    st.session_state["dropped_names"] = dropped


def remove(key: str) -> None:
    if own_files().pop(key, None):
        forget_all()
        _return_free_memory()


def _return_free_memory() -> None:
    """glibc keeps freed memory that lies between blocks in use, so a server that drops files would still grow."""
    if sys.platform == "linux":
        trim = getattr(ctypes.CDLL(None), "malloc_trim", None)  # other C libraries lack it
        if trim:
            trim(0)


def show_dropped() -> None:
    """Names the files that made room for the latest upload, until the next one."""
    if names := st.session_state.get("dropped_names"):
        limit = f"Up to {MOST_FILES} files and {MOST_BYTES // MB} MB are kept."
        st.container(key="dropped").text(f"Dropped to make room: {listing(names, 5)}. {limit}")
