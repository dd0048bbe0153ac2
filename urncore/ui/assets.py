"""The scripts, style sheets and markup in `browser/`, and how they reach the page."""

from importlib.metadata import distribution
from pathlib import Path, PurePosixPath
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

BROWSER = Path(__file__).with_name("browser")


def asset(name: str) -> str:
    """The text of a file, by its path within `browser/`."""
    return (BROWSER / name).read_text(encoding="utf-8")


def run_script(path: str, key: str, data: Any = None, html: str | None = None, **callbacks: Any) -> None:
    """Runs a module's default export in the browser, and again whenever `data` changes.

    Styles are not isolated, since Plotly puts its own in the page's head.
    """
    url = f"{_served('browser', BROWSER)}/{path}"
    js = f'const module = await import(new URL("{url}", location.href));\nexport default module.default;'
    name = f"urncore_{PurePosixPath(path).stem}"
    st.components.v2.component(name, html=html, js=js, isolate_styles=False)(key=key, data=data, **callbacks)


def plotly_url() -> str:
    """Of plotly.js, from the installed package."""
    plotly = distribution("plotly")
    return f"{_served('plotly', plotly.locate_file('plotly/package_data'))}/plotly.min.js?version={plotly.version}"


def _served(name: str, folder: object) -> str:
    """The folder's URL, relative to any page's. Declaring it as a component is Streamlit's way to serve it."""
    return f"component/{declare_component(name, path=str(folder)).name}"
