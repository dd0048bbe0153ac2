"""Gives a browser tab its visit back after a reload or a dropped connection, or says that it has expired."""

from typing import Any

import streamlit as st

from urncore.ui import address, visits
from urncore.ui.assets import run_script
from urncore.ui.files import shelf

EXPIRED = (
    f"Your earlier uploads have expired. The server holds them for up to {visits.MINUTES_KEPT} minutes after you "
    "leave, and not over a restart. Upload them again."
)
RELOADING = "urncore_reloading"  # a cookie that a tab sets for a few seconds as it leaves
MOST_UPLOADS = 1_000_000  # a bound on a count that comes from the browser


def is_awaited() -> bool:
    """Whether the page must wait for the tab's token: it was just reloaded, or its address names an upload.

    No other page waits, so a first visit costs no second run, and a reload does not draw its page twice.
    """
    returning = st.context.cookies.get(RELOADING) == "1" or not shelf.holds(address.current().data)
    return returning and not st.session_state.get("greeted")


def exchange_tokens() -> None:
    """Tells the tab what to keep. A tab that kept something else answers with that."""
    visits.note_presence()
    data = {"keep": _for_the_tab(), "greeted": st.session_state.get("greeted", False), "awaited": is_awaited()}
    run_script("frame/greeting.js", "greeting", data, on_kept_change=_take_answer)


def count_files() -> None:
    """Brings the register and the tab up to date with files that came after the tokens were exchanged."""
    visits.note_presence()
    run_script("frame/greeting.js", "file_count", {"keep": _for_the_tab(), "countOnly": True})


def _for_the_tab() -> dict[str, Any]:
    """The token, and the two counts that are needed once the visit has expired."""
    visit = visits.current()
    return {"token": visit.token, "files": len(visit.files), "uploads": visit.uploads_so_far}


def _take_answer() -> None:
    """Acts on what the tab has kept: resumes its visit if that is still here, and otherwise notes that it expired."""
    kept = st.session_state["greeting"].get("kept")
    if not isinstance(kept, dict):
        return
    st.session_state["greeted"] = True
    visit = visits.current()
    if kept.get("token") == visit.token:
        return
    if earlier := visits.register().find(str(kept.get("token"))):
        visits.resume(earlier)
        address.carry_on()
    else:
        st.session_state["expired"] = _count(kept.get("files")) > 0
        # Numbers are not used twice, so Back never shows a new file at an old one's address.
        visit.uploads_so_far = max(visit.uploads_so_far, _count(kept.get("uploads")))


def _count(given: Any) -> int:
    return min(given, MOST_UPLOADS) if isinstance(given, int) else 0


def show_expiry() -> None:
    """Says that files were lost, until the next upload or until it is dismissed."""
    if visits.current().files:
        st.session_state.pop("expired", None)
    if st.session_state.get("expired"):
        with st.container(key="expiry", horizontal=True, vertical_alignment="center"):
            st.text(EXPIRED, width="stretch")
            st.button("Dismiss", key="seen_expiry", on_click=st.session_state.pop, args=("expired",), type="tertiary")
