"""The navigation bar, and the guard that makes every page pass through it."""

from contextvars import ContextVar
from importlib.resources import files

import streamlit as st

from urncore.command.launcher import app_script
from urncore.ui import address

PAGES = {
    "explore": "Explore",
    "fit": "Fit",
    "forecast": "Forecast",
    "compare": "Compare",
    "how_it_works": "How it works",
}
_routed = ContextVar("routed", default=False)


def asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def page_path(name: str) -> str:
    return f"pages/{name}.py"


def run() -> None:
    pages = [
        st.Page(app_script().parent / page_path(name), title=title, default=name == "explore")
        for name, title in PAGES.items()
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · urncore", page_icon=asset("icon.svg"), layout="wide")
    st.logo(asset("icon.svg"))
    st.html(f"<style>{asset('pages.css')}</style>")
    html, js = '<button class="more" hidden>More below ↓</button>', asset("live/steady.js")
    st.components.v2.component("urncore_steady", html=html, js=js, isolate_styles=False)(key="steady")
    rewrite = address.read(page.url_path or "explore")
    st.components.v2.component("urncore_address", js=asset("live/address.js"))(key="address_bar", data=rewrite)
    token = _routed.set(True)
    try:
        page.run()
    finally:
        _routed.reset(token)


def guard() -> None:
    """A deep link into a fresh server runs the page without app.py; this sends it through the router."""
    if not _routed.get():
        run()
        st.stop()
