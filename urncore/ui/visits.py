"""What the server remembers of each visitor, in memory only, so that a reload loses nothing.

A reload starts a new Streamlit session. The browser tab holds a visit's token, and with it gets the visit back.
"""

import ctypes
import gc
import secrets
import sys
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import streamlit as st

from urncore.reading.limits import MB
from urncore.reading.source import PriceFile
from urncore.serving import streamlit_internals

MINUTES_KEPT = 30
RESULTS_SECONDS = 60  # results are several times a file's size, and can be worked out again
MOST_BYTES_FOR_ALL = 500 * MB
MOST_VISITS = 1000
SWEEP_SECONDS = 15


@dataclass
class Visit:
    """One visitor's files, by key and oldest first, with what was chosen and worked out for them."""

    token: str = field(default_factory=lambda: secrets.token_urlsafe(32), repr=False)
    files: dict[str, PriceFile] = field(default_factory=dict)
    uploads_so_far: int = 0
    choices: dict[str, Any] = field(default_factory=dict)  # the last address, corrections and preferences
    results: dict[str, dict[Hashable, Any]] = field(default_factory=dict)  # the cache of `memo`
    downloads: dict[str | None, dict[str, Callable[[], str | bytes]]] = field(default_factory=dict)  # by session
    sessions: set[str] = field(default_factory=set)  # a copied tab shares the visit
    last_seen: float = 0.0

    @property
    def size(self) -> int:
        return sum(file.size for file in list(self.files.values()))

    def forget_results(self) -> None:
        """The downloads go too, since each holds its result."""
        self.results, self.downloads = {}, {}

    def forget(self) -> None:
        """Empties the visit, since Streamlit may hold its old sessions, and so the visit, for a long time yet."""
        self.files, self.choices = {}, {}
        self.forget_results()


class Register:
    """The visits that a token can bring back.

    Parameters
    ----------
    is_connected
        Whether the session with this id has a browser. An open tab counts as being seen.
    clock
        The time in seconds.
    """

    def __init__(self, is_connected: Callable[[str], bool], clock: Callable[[], float] = time.monotonic) -> None:
        self._is_connected, self._clock = is_connected, clock
        self._visits: dict[str, Visit] = {}  # the one whose visitor acted last is last
        self._lock = threading.Lock()

    def find(self, token: str) -> Visit | None:
        return self._visits.get(token)

    def note(self, visit: Visit, session: str) -> None:
        """Records that the visitor is here, and makes room for their files."""
        with self._lock:
            visit.last_seen = self._clock()
            visit.sessions.add(session)
            self._visits.pop(visit.token, None)
            self._visits[visit.token] = visit
            self._make_room(visit)

    def sweep(self) -> None:
        """Drops the results of visitors who have just left, and everything of those who are long gone."""
        with self._lock:
            for visit in list(self._visits.values()):
                if self._is_open(visit):
                    visit.last_seen = self._clock()
                    for closed in [session for session in visit.sessions if not self._is_connected(session)]:
                        visit.downloads.pop(closed, None)
                away = self._clock() - visit.last_seen
                if away > 60 * MINUTES_KEPT:
                    self._drop(visit)
                elif away > RESULTS_SECONDS:
                    visit.forget_results()

    def _make_room(self, latest: Visit) -> None:
        """Those who have left go first: those without files, and then those who acted longest ago."""
        others = [visit for visit in self._visits.values() if visit is not latest]
        others.sort(key=lambda visit: (self._is_open(visit), bool(visit.files)))
        excess = sum(visit.size for visit in self._visits.values()) - MOST_BYTES_FOR_ALL
        for visit in others:
            if len(self._visits) > MOST_VISITS or (excess > 0 and visit.files):
                excess -= visit.size
                self._drop(visit)

    def _drop(self, visit: Visit) -> None:
        """An open tab keeps its files through its own session; only a reload would now lose them."""
        del self._visits[visit.token]
        if not self._is_open(visit):
            visit.forget()

    def _is_open(self, visit: Visit) -> bool:
        return any(self._is_connected(session) for session in visit.sessions)


def current() -> Visit:
    """This session's visit."""
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    return st.session_state["visit"]


def resume(visit: Visit) -> None:
    st.session_state["visit"] = visit


def note_presence() -> None:
    """Enters this session's visit in the register, as it is now."""
    if session := streamlit_internals.session_id():
        register().note(current(), session)


@cache
def register() -> Register:
    """The server's one register. A thread sweeps it, so that files expire even if nobody else comes."""
    visits = Register(streamlit_internals.is_connected)

    def sweep_for_ever() -> None:
        while True:
            time.sleep(SWEEP_SECONDS)
            visits.sweep()
            gc.collect()  # a page's past runs hold their data in cycles
            return_free_memory()

    threading.Thread(target=sweep_for_ever, name="urncore-sweeper", daemon=True).start()
    return visits


def return_free_memory() -> None:
    """glibc keeps freed memory that lies between blocks in use, so a server that drops files would still grow."""
    if sys.platform == "linux":
        trim = getattr(ctypes.CDLL(None), "malloc_trim", None)  # other C libraries lack it
        if trim:
            trim(0)
