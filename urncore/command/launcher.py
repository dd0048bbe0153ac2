"""Starts the dashboard."""

import os
import threading
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

LOCAL_NAMES = ("localhost", "*.localhost", "127.0.0.1", "::1")
# Any of these says that others are to reach the server, by a name that cannot be known here.
SERVING_OPTIONS = {
    "server.address": "STREAMLIT_SERVER_ADDRESS",
    "server.allowedHosts": "STREAMLIT_SERVER_ALLOWED_HOSTS",
    "server.baseUrlPath": "STREAMLIT_SERVER_BASE_URL_PATH",
    "server.headless": "STREAMLIT_SERVER_HEADLESS",
}


def app_script() -> Path:
    """`app.py`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_dashboard" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def host_options(streamlit_options: Sequence[str]) -> list[str]:
    """For one person's own use, only local host names are accepted, so that no web page can rebind its name to it."""
    given = {option.partition("=")[0].removeprefix("--") for option in streamlit_options} | _configured()
    serving = any(name in given or variable in os.environ for name, variable in SERVING_OPTIONS.items())
    return [] if serving else [f"--server.allowedHosts={name}" for name in LOCAL_NAMES]


def _configured() -> set[str]:
    """Read here, because Streamlit complains when its server options are loaded twice."""
    names = set()
    for folder in (Path.home(), Path.cwd()):
        with suppress(OSError, ValueError):
            server = tomllib.loads((folder / ".streamlit/config.toml").read_text(encoding="utf-8")).get("server", {})
            names |= {f"server.{name}" for name, value in server.items() if value not in LOCAL_NAMES}
    return names


def launch(streamlit_options: Sequence[str]) -> None:
    from streamlit.web.cli import main

    from urncore.charts.explore import View
    from urncore.charts.sweeps import sweeps

    # The landing page's frames are ready by the time the browser asks for them.
    threading.Thread(target=sweeps, args=(View(),), daemon=True).start()
    main(["run", str(app_script()), *host_options(streamlit_options), *streamlit_options], prog_name="urncore")
