"""Every use of a name that Streamlit does not promise to keep. A test holds that each still exists.

Where one has moved, the pages carry on with less: see each function.
"""

import logging
import time
from collections.abc import Iterable
from importlib import import_module
from typing import Any

# The messages that tell the browser where to send an upload, and where to fetch a download.
REPLIES = frozenset({"file_urls_response", "backend_operation_response"})


def find(module: str, name: str) -> Any:
    """The private name, or None if it has gone."""
    try:
        return getattr(import_module(f"streamlit.{module}"), name, None)
    except ImportError:
        return None


def _context() -> Any:
    get_context = find("runtime.scriptrunner", "get_script_run_ctx")
    return get_context() if get_context else None


def _server() -> Any:
    exists, get_instance = find("runtime", "exists"), find("runtime", "get_instance")
    return get_instance() if exists and get_instance and exists() else None


def session_id() -> str | None:
    """Without it, a reload starts a new visit."""
    return getattr(_context(), "session_id", None)


def is_connected(session: str) -> bool:
    """Without it, a visit's time runs from its last action."""
    is_active = getattr(_server(), "is_active_session", None)
    return bool(is_active and is_active(session))


def has_left(session: str | None) -> bool:
    """Whether the session has lost its browser, or the server is stopping. Without the means to tell, it has not."""
    state = getattr(getattr(_server(), "state", None), "name", "")
    can_tell = hasattr(_server(), "is_active_session")
    return state in ("STOPPING", "STOPPED") or bool(session and can_tell and not is_connected(session))


def came_by_history() -> bool:
    """Whether this run follows Back or Forward. Without the flag, every URL is obeyed."""
    return getattr(_context(), "is_history_navigation", True)


def release_uploads(file_ids: Iterable[str]) -> None:
    """Frees Streamlit's own copies, which it would keep until the session ends."""
    context = _context()
    try:
        for file_id in file_ids:
            context.uploaded_file_mgr.remove_file(context.session_id, file_id)
    except (AttributeError, TypeError):
        logging.getLogger(__name__).warning("Streamlit's copy of an upload stays in memory until its session ends.")


def keep_replies() -> None:
    """Adds the replies to the messages that Streamlit keeps when a new run empties its outgoing queue.

    Without it, an upload or a download that starts just as a run does can be lost, with no error.
    """
    if kept := find("runtime.forward_msg_queue", "_LIFECYCLE_MSG_TYPES"):
        queue: Any = import_module("streamlit.runtime.forward_msg_queue")
        queue._LIFECYCLE_MSG_TYPES = REPLIES.union(kept)


def wait_until_serving() -> None:
    """Without the server's state it never returns, and the address is not printed."""
    while getattr(getattr(_server(), "state", None), "name", "INITIAL") == "INITIAL":
        time.sleep(0.05)


def run_command(arguments: list[str]) -> None:
    """As the `streamlit` command does, but under our name."""
    import_module("streamlit.web.cli").main(arguments, prog_name="urncore")
