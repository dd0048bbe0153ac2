"""Starts the dashboard."""

from collections.abc import Sequence
from pathlib import Path


def app_script() -> Path:
    """`app.py`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    bundled = package / "_dashboard" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def launch(streamlit_options: Sequence[str]) -> None:
    from streamlit.web.cli import main

    main(["run", str(app_script()), *streamlit_options], prog_name="urncore")
