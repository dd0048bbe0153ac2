"""Each visitor's own cache. Nothing computed from an upload is shared, and every slot is bounded."""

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


def forget_all() -> None:
    st.session_state["memo"] = {}
