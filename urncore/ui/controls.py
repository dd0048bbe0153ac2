"""The settings of a fit."""

from typing import Any

import streamlit as st

from urncore.inference.kappa.measures import WINDOWS
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW, MAX_WINDOW, METHODS, MIN_BLOCKS
from urncore.pipeline.analysis import MAX_BLOCK_LENGTH, Settings
from urncore.prices.sampling import INTERVALS, TIMESTAMP
from urncore.prices.ticks import Ticks
from urncore.ui.workspace import Workspace, settings

MODE_NAMES = {"split": "Split into ticks", "sign": "Direction only"}
METHOD_NAMES = {
    "exact": "Exact likelihood",
    "histogram": "Histogram (paper)",
    "autocorrelation": "Autocorrelation (paper)",
}
WIDTH = 225


def detected(value: str | None) -> str:
    return f"Detected: {value}" if value else "Detected"


def sampling(workspace: Workspace) -> None:
    key = workspace.key("sample")
    st.selectbox(
        "Sample by the clock",
        list(dict.fromkeys([TIMESTAMP, *INTERVALS, *filter(None, [st.session_state.get(key)])])),
        None,
        key=key,
        placeholder="Sample: every price",
        format_func=lambda sample: f"One per {sample}",
        accept_new_options=True,
        label_visibility="collapsed",
        persist_state="session",
        width=205,
    )


def block_length() -> None:
    st.number_input(
        "Block length N",
        2,
        MAX_BLOCK_LENGTH,
        Settings.n_steps,
        key="n_steps",
        persist_state="session",
        width=WIDTH,
        help="κ is fitted to blocks of N ticks, and volatility is forecast N moves ahead. The verdict ignores N.",
    )


def tick_settings(workspace: Workspace, ticks: Ticks | None) -> None:
    st.selectbox(
        "Mode",
        MODE_NAMES,
        None,
        key=workspace.key("mode"),
        format_func=MODE_NAMES.__getitem__,
        placeholder=detected(MODE_NAMES[ticks.mode] if ticks else None),
        persist_state="session",
        width=WIDTH,
        help="Split makes k steps of a move of k ticks, as the paper does. Direction only makes one step of each move.",
    )
    tick = None
    if ticks:
        tick = f"{ticks.detected_tick_size:.10g}" if ticks.detected_tick_size else "no grid"
    st.number_input(
        "Tick size",
        value=None,
        step=0.01,
        format="%g",
        placeholder=detected(tick),
        key=workspace.key("tick_size"),
        persist_state="session",
        width=WIDTH,
    )


def method_settings() -> None:
    kept: dict[str, Any] = {"persist_state": "session", "width": WIDTH}
    st.selectbox("Method", METHODS, key="method", format_func=METHOD_NAMES.__getitem__, **kept)
    st.number_input(
        "Autocorrelation's n",
        1,
        MAX_BLOCK_LENGTH,
        value=None,
        placeholder=f"N / 2 = {settings().n_steps // 2}",
        key="autocorrelation_n",
        help="The earlier of the two times that are correlated. At most N − 1 is used.",
        **kept,
    )
    st.selectbox("The paper's windows", WINDOWS, key="windows", **kept)
    st.number_input("Seed", 0, 2**32 - 1, key="seed", **kept)


def learning_window() -> None:
    st.number_input(
        "Blocks to learn from",
        MIN_BLOCKS,
        MAX_WINDOW,
        DEFAULT_WINDOW,
        50,
        key="window",
        persist_state="session",
        width=WIDTH,
    )
