"""Starts the dashboard."""

import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from urncore.serving import streamlit_internals
from urncore.serving.server_settings import options_for


def app_script() -> Path:
    """`app.py`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_dashboard" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def launch(streamlit_options: Sequence[str]) -> None:
    """Runs the dashboard with our settings, then the user's own, until it is stopped."""
    import streamlit

    from urncore.charts.explore import View
    from urncore.charts.sweeps import sweeps

    # The landing page's frames are ready by the time the browser asks for them.
    # Not a daemon: if Python exits while a daemon is inside NumPy's C++ code, the process aborts.
    threading.Thread(target=sweeps, args=(View(),)).start()
    threading.Thread(target=_print_address, args=(streamlit.get_option,), daemon=True).start()
    options = [*options_for(app_script(), streamlit_options), *streamlit_options]
    streamlit_internals.run_command(["run", str(app_script()), *options])


def _print_address(get_option: Callable[[str], Any]) -> None:
    """Waits for the server, since it takes the next free port if the usual one is in use."""
    streamlit_internals.wait_until_serving()
    host = get_option("server.address")
    if host in (None, "", "0.0.0.0", "::"):
        host = "localhost"
    scheme = "https" if get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host  # an IPv6 address needs brackets
    path = get_option("server.baseUrlPath").strip("/")
    print(f"urncore is at {scheme}://{name}:{get_option('server.port')}/{path}", flush=True)
    print("Press Ctrl-C to stop it.", flush=True)
