"""Starts the dashboard."""

import threading
from collections.abc import Sequence
from pathlib import Path


def app_script() -> Path:
    """`app.py`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    bundled = package / "_dashboard" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def launch(streamlit_options: Sequence[str]) -> None:
    from streamlit.web.cli import main

    from urncore.charts.explore import View
    from urncore.charts.frames import sweeps

    # The landing page's frames are ready by the time the browser asks for them.
    threading.Thread(target=sweeps, args=(View(),), daemon=True).start()
    main(["run", str(app_script()), *streamlit_options], prog_name="urncore")
