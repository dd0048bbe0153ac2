"""The navigation bar, and the guard that makes every page pass through it."""

from contextvars import ContextVar
from typing import Any

import streamlit as st

from urncore.charts.style import BERNOULLI, COST, DATA, JUMP, URN
from urncore.serving.launcher import app_script
from urncore.serving.streamlit_internals import keep_replies
from urncore.ui import address
from urncore.ui.assets import asset, run_script
from urncore.ui.frame import greeting, tour

PAGES = {
    "explore": "Explore",
    "simulate": "Simulate",
    "fit": "Fit",
    "forecast": "Forecast",
    "compare": "Compare",
    "how_it_works": "How it works",
    "tour": "Take the tour",
}
_routed = ContextVar("routed", default=False)


def page_path(name: str) -> str:
    return f"pages/{name}.py"


def open_page(name: str) -> None:
    """Turns to another page, at the address as it has been prepared.

    The query goes along unchanged, since Streamlit would first change it on this page, as an entry in the history.
    """
    st.session_state[address.PREPARED] = name
    st.switch_page(page_path(name), query_params=st.query_params.to_dict())


def run() -> None:
    """Draws what surrounds every page, and then the page that the address names."""
    keep_replies()
    page = st.navigation(_pages(), position="top")
    st.set_page_config(page_title=f"{page.title} · urncore", page_icon=asset("icon.svg"), layout="wide")
    st.logo(asset("icon.svg"))
    st.html(f"<style>{_styles()}</style>")
    _show_frame(page.url_path)
    if greeting.is_awaited():
        return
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


def _styles() -> str:
    looks = {"urn": URN, "data": DATA, "bernoulli": BERNOULLI, "cost": COST, "jump": JUMP}
    colours = " ".join(f"--{name}: {look.colour};" for name, look in looks.items())
    return "".join([f".live {{ {colours} }}", *map(asset, ("pages.css", "frame.css", "live.css"))])


def _pages() -> list[Any]:
    """Explore is at the root. Streamlit gives that page no other path, so a hidden twin answers at /explore."""
    scripts = {name: app_script().parent / page_path(name) for name in PAGES}
    home = st.Page(scripts["explore"], title=PAGES["explore"], url_path="home", default=True)
    named = [
        st.Page(scripts[name], title=title, visibility="hidden" if name == "explore" else "visible")
        for name, title in PAGES.items()
    ]
    return [home, *named]


def _show_frame(url_path: str) -> None:
    """What every page has: the scripts that keep the visit, the address and the scroll right, and the tour's strip."""
    name = url_path or "explore"
    given = st.query_params.to_dict()
    address.read(name)
    full = address.as_query(name, address.current())
    leads_to = {"tour": tour.link_to(1), "explore": address.link(name, full)}  # paths that stand for another
    in_the_bar = {"page": url_path, "given": given, "full": full, "moveTo": leads_to.get(url_path)}
    arrival = {"place": f"{name} {address.current().tour}", "paths": list(PAGES)}
    with st.container(key="scripts", gap=None):
        greeting.exchange_tokens()
        run_script("frame/address.js", "address_bar", in_the_bar)
        run_script("frame/arrival.js", "arrival", arrival)
        run_script("frame/terms.js", "terms", html='<div class="definition" role="tooltip" popover="manual"></div>')
        run_script("frame/steady.js", "steady", html='<button class="more" hidden></button>')
    tour.show_strip(name)
