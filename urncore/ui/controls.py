"""The settings of a fit."""

import streamlit as st

from urncore.analysis import MAX_BLOCK_LENGTH
from urncore.inference.fits import METHODS
from urncore.inference.measures import WINDOWS
from urncore.prices.sampling import INTERVALS, TIMESTAMP
from urncore.prices.ticks import MODES
from urncore.ui.workspace import SHARED_OPTIONS, Workspace

MODE_NAMES = {"auto": "Automatic", "split": "Split into ticks", "sign": "Direction only"}
METHOD_NAMES = {
    "exact": "Exact likelihood",
    "histogram": "Histogram (paper)",
    "autocorrelation": "Autocorrelation (paper)",
}
WIDTH = 165


def sampling(workspace: Workspace) -> None:
    key = workspace.key("sample")
    st.selectbox(
        "Sample by the clock",
        list(dict.fromkeys([TIMESTAMP, *INTERVALS, *filter(None, [st.session_state.get(key)])])),
        None,
        key=key,
        placeholder="Every price",
        accept_new_options=True,
        persist_state="session",
        width=WIDTH,
    )


def block_length() -> None:
    st.session_state.setdefault("n_steps", SHARED_OPTIONS["n_steps"])
    st.number_input(
        "Block length N",
        2,
        MAX_BLOCK_LENGTH,
        key="n_steps",
        persist_state="session",
        width=WIDTH,
        help="κ is fitted to blocks of N ticks. The verdict does not depend on it.",
    )


def tick_settings(workspace: Workspace) -> None:
    st.selectbox(
        "Mode",
        MODES,
        key=workspace.key("mode"),
        format_func=MODE_NAMES.__getitem__,
        persist_state="session",
        width=WIDTH,
        help="Split makes k steps of a move of k ticks, as the paper does. Direction only makes one step of each move. "
        "Automatic splits when moves average two ticks or fewer.",
    )
    st.number_input(
        "Tick size",
        value=None,
        step=0.01,
        format="%g",
        placeholder="Detected",
        key=workspace.key("tick_size"),
        persist_state="session",
        width=WIDTH,
    )


def method_settings() -> None:
    st.selectbox(
        "Method", METHODS, key="method", format_func=METHOD_NAMES.__getitem__, persist_state="session", width=215
    )
    with st.popover("More"):
        st.number_input(
            "Autocorrelation's n",
            1,
            MAX_BLOCK_LENGTH,
            value=None,
            placeholder="N / 2",
            key="autocorrelation_n",
            persist_state="session",
            help="The earlier of the two times that are correlated. At most N − 1 is used.",
        )
        st.selectbox("Window starts, for the paper's methods", WINDOWS, key="windows", persist_state="session")
        st.number_input("Seed", 0, 2**32 - 1, key="seed", persist_state="session")
