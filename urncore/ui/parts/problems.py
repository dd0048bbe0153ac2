"""Why there is no result: an error, or a question with its possible answers."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from urncore.charts.sparkline import sparkline
from urncore.errors import InputError, Question
from urncore.ui.router import page_path
from urncore.ui.workspace import Workspace


def show_problem(workspace: Workspace, error: InputError) -> None:
    if not isinstance(error, Question):
        st.error("There is no result for this data.", icon=":material/error:")
        st.text(f"{workspace.file.name}: {error}")
        return
    st.header("One question first", anchor=False)
    st.text(error.text)
    if (
        error.option in ("price_column", "symbol")
        and workspace.is_wide()
        and st.button("Compare them all", type="primary")
    ):
        st.session_state["all_symbols"] = True
        st.switch_page(page_path("compare"))
    if error.previews:
        _show_candidates(workspace, error)
    if len(error.choices) > len(error.previews):
        ask(workspace, "Your answer", error.option, error.choices, width=420)


def ask(workspace: Workspace, label: str, option: str, choices: Sequence[str], width: int) -> None:
    """A box that sets one option. It has a key of its own, since the option's usual control may be on the page too."""
    key = f"answer_{workspace.key(option)}"
    st.session_state[key] = None
    st.selectbox(
        label, choices, None, key=key, on_change=lambda: workspace.update({option: st.session_state[key]}), width=width
    )


def _show_candidates(workspace: Workspace, question: Question) -> None:
    with st.container(horizontal=True, key="candidates"):
        for index, (name, preview) in enumerate(zip(question.choices, question.previews, strict=False)):
            with st.container(border=True, width=245, gap="xsmall", key=f"candidate_{index}"):
                st.text(name)
                st.html(sparkline(np.array(preview.values)))
                st.text("  ".join(preview.cells), wrap=False)
                st.button("Use this", key=f"use_{index}", on_click=workspace.update, args=({question.option: name},))
