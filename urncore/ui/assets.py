"""The style sheets, scripts and pictures that ship beside the pages' code."""

from collections.abc import Sequence
from importlib.resources import files
from pathlib import PurePosixPath
from typing import Any

import streamlit as st


def asset(name: str) -> str:
    """The text of a file, by its path within this folder."""
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def run_script(
    path: str,
    key: str,
    data: Any = None,
    html: str | None = None,
    css: str | None = None,
    helpers: Sequence[str] = (),
    **callbacks: Any,
) -> None:
    """Runs a script's default export in the browser, and again whenever `data` changes.

    `helpers` are scripts to put in front of it. Styles are not isolated, since Plotly puts its own in the page's head.
    """
    js = "".join(map(asset, (*helpers, path)))
    name = f"urncore_{PurePosixPath(path).stem}"
    st.components.v2.component(name, html=html, css=css, js=js, isolate_styles=False)(key=key, data=data, **callbacks)
