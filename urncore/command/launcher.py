"""Starts the dashboard."""

import threading
import time
from collections.abc import Sequence
from pathlib import Path

from urncore.command.server_settings import options_for


def app_script() -> Path:
    """`app.py`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_dashboard" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def launch(streamlit_options: Sequence[str]) -> None:
    """Runs the dashboard with our settings, then the user's own, until it is stopped."""
    from streamlit.web.cli import main

    from urncore.charts.explore import View
    from urncore.charts.sweeps import sweeps

    # The landing page's frames are ready by the time the browser asks for them.
    threading.Thread(target=sweeps, args=(View(),), daemon=True).start()
    threading.Thread(target=_print_address, daemon=True).start()
    main(
        ["run", str(app_script()), *options_for(app_script(), streamlit_options), *streamlit_options],
        prog_name="urncore",
    )


def _print_address() -> None:
    """Waits for the server, since it takes the next free port if the usual one is in use."""
    from streamlit import config, runtime

    while not runtime.exists() or runtime.get_instance().state == runtime.RuntimeState.INITIAL:
        time.sleep(0.05)
    host = config.get_option("server.address")
    if host in (None, "", "0.0.0.0", "::"):
        host = "localhost"
    scheme = "https" if config.get_option("server.sslCertFile") else "http"
    if host.startswith("unix://"):
        url = host
    else:
        name = f"[{host}]" if ":" in host else host  # an IPv6 address needs brackets
        path = config.get_option("server.baseUrlPath").strip("/")
        url = f"{scheme}://{name}:{config.get_option('server.port')}/{path}"
    print(f"urncore is at {url}", flush=True)
    print("Press Ctrl-C to stop it.", flush=True)
