"""Starts the dashboard."""

import threading
from collections.abc import Sequence
from pathlib import Path

from urncore.command.server_settings import options_for


def app_script() -> Path:
    """`app.py`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_dashboard" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def launch(streamlit_options: Sequence[str]) -> None:
    from streamlit.web.cli import main

    from urncore.charts.explore import View
    from urncore.charts.sweeps import sweeps

    # The landing page's frames are ready by the time the browser asks for them.
    threading.Thread(target=sweeps, args=(View(),), daemon=True).start()
    main(
        ["run", str(app_script()), *options_for(app_script(), streamlit_options), *streamlit_options],
        prog_name="urncore",
    )
