"""The style sheets, scripts and pictures that ship beside the pages' code."""

from importlib.resources import files
from typing import Any

import streamlit as st


def asset(name: str) -> str:
    """The text of a file, by its path within this folder."""
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def run_script(path: str, key: str, data: Any = None, html: str | None = None, **callbacks: Any) -> None:
    """Runs a script's default export in the browser, and again whenever `data` changes."""
    component = st.components.v2.component(f"urncore_{key}", html=html, js=asset(path), isolate_styles=False)
    component(key=key, data=data, **callbacks)
