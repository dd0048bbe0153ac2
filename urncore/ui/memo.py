"""Each visitor's own cache, and one for the built-in examples. Nothing from an upload is shared; all is bounded."""

from collections.abc import Callable, Hashable
from contextlib import nullcontext
from typing import Any, TypeVar

import streamlit as st

from urncore.errors import InputError

T = TypeVar("T")


def remember(slot: str, key: Hashable, compute: Callable[[], T], busy: str = "Working …", keep: int = 1) -> T:
    """`compute()`, or what it gave for the same key before. A slot holds its `keep` latest results."""
    held: dict[Hashable, Any] = st.session_state.setdefault("memo", {}).setdefault(slot, {})
    if key in held:
        value = held[key] = held.pop(key)
    else:
        for old in list(held)[: max(len(held) - keep + 1, 0)]:
            held.pop(old, None)
        with st.spinner(busy) if busy else nullcontext():
            try:
                value = compute()
            except InputError as error:
                value = error.with_traceback(None)
            held[key] = value
    if isinstance(value, InputError):
        raise type(value)(*value.args)
    return value


def remember_for_all(slot: str, key: Hashable, compute: Callable[[], T], busy: str = "") -> T:
    """As `remember`, for what holds nothing of any visitor's."""
    return remember(slot, key, lambda: _shared(slot, repr(key), compute), busy)


@st.cache_resource(max_entries=100, show_spinner=False)
def _shared(slot: str, key: str, _compute: Callable[[], T]) -> T:
    return _compute()


def forget_all() -> None:
    st.session_state["memo"] = {}
