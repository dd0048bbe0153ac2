"""Each visitor's own cache, and one for the built-in examples. Nothing from an upload is shared; all is bounded."""

import threading
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from typing import Any, TypeVar

import streamlit as st

from urncore.errors import InputError
from urncore.ui import visits

T = TypeVar("T")
MOST_SHARED = 200
_ABSENT: Any = object()
# Streamlit's own caches would replay the progress bar that was drawn while computing, and fail.
_for_all: dict[tuple[str, Hashable], Any] = {}
_lock = threading.Lock()


def remember(slot: str, key: Hashable, compute: Callable[[], T], busy: str = "Working …", keep: int = 1) -> T:
    """`compute()`, or what it gave or raised for the same key before. A slot holds its `keep` latest results.

    `busy` is shown beside a spinner meanwhile.
    """
    held = visits.current().results.setdefault(slot, {})  # oldest first
    value = held.pop(key, _ABSENT)
    if value is _ABSENT:
        while len(held) >= keep:  # before computing, so that two large results are never held at once
            held.pop(next(iter(held)), None)
        with st.spinner(busy) if busy else nullcontext():
            # It is stored before the spinner ends, which is where a click can stop the run.
            value = held[key] = _result_or_error(compute)
    else:
        held[key] = value
    if isinstance(value, InputError):
        raise type(value)(*value.args)
    return value


def _result_or_error(compute: Callable[[], Any]) -> Any:
    try:
        return compute()
    except InputError as error:
        return error.with_traceback(None)  # which would keep the file's arrays alive


def remember_for_all(slot: str, key: Hashable, compute: Callable[[], T], busy: str = "") -> T:
    """As `remember`, for what holds nothing of any visitor's."""

    def shared() -> T:
        with _lock:
            if (slot, key) in _for_all:
                return _for_all[slot, key]
        value = compute()
        with _lock:
            if len(_for_all) >= MOST_SHARED:
                del _for_all[next(iter(_for_all))]
            return _for_all.setdefault((slot, key), value)

    return remember(slot, key, shared, busy)


def forget_all() -> None:
    visits.current().forget_results()
