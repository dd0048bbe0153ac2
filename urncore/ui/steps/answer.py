"""What stays above every step: the verdict with its summary and its buttons, or why there is none."""

from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from urncore.errors import Question
from urncore.evidence.sampling_scan import curing_sample, sampling_may_help
from urncore.examples import EXAMPLES
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import DIRECTION, opening_view
from urncore.ui import controls
from urncore.ui.files import chooser
from urncore.ui.router import page_path
from urncore.ui.steps.scope import show_scope
from urncore.ui.widgets import show_cautions, show_lines, show_summary
from urncore.ui.workspace import Problem, Workspace
from urncore.words.steps import sampling_label
from urncore.words.verdict import headline


def show_verdict(workspace: Workspace, analysis: Analysis) -> DeltaGenerator:
    """Draws the verdict. Gives the place for `show_advice`, which takes longer."""
    answer = st.container(key="answer", gap="xsmall")
    with answer.container(key="verdict", horizontal=True, vertical_alignment="center"):
        with st.container(key="headline", gap=None, width="content"):
            st.title(headline(analysis.evidence), anchor=False, width="content")
            if workspace.simulated:
                st.badge("Simulated data", color="violet", icon=":material/science:")
        show_summary(analysis.summary, EXAMPLES[workspace.key].lesson if workspace.untouched_example else "")
        with st.container(key="advice", gap="xxsmall", width="content"):
            if opening_view(analysis) == DIRECTION:
                st.page_link(page_path("forecast"), label="What is it worth? →", query_params={"view": DIRECTION})
            advice = st.container(gap=None, width="content")
    alarms = analysis.cautions("alarm")
    if analysis.evidence.untestable:  # the summary has said it already
        alarms = [caution for caution in alarms if caution.remedies]
    with answer:
        show_scope(workspace)
        show_cautions(alarms, workspace)
    return advice


def show_advice(workspace: Workspace, analysis: Analysis) -> None:
    """A button for the sampling that cures the likely cause, if any does."""
    if not sampling_may_help(analysis.evidence):
        return
    if sample := curing_sample(workspace.sampling_scan(), analysis.evidence, analysis.series.sample):
        st.button(sampling_label(sample), key="cure", on_click=workspace.update, args=({"sample": sample},))


def show_problem(workspace: Workspace, problem: Problem) -> None:
    """In place of the verdict: the question that must be answered, or why there is no result."""
    error = problem.error
    answer = st.container(key="answer", gap="xsmall")
    with answer.container(key="verdict", horizontal=True, vertical_alignment="center"):
        title = "One question first" if isinstance(error, Question) else "No result yet"
        st.container(key="headline", width="content").title(title, anchor=False, width="content")
        with st.container(key="summary"):
            show_lines(error.text if isinstance(error, Question) else f"{workspace.file.name}: {error}")
        if isinstance(error, Question):
            _show_ways_to_answer(workspace, error)
        elif workspace.file.parts:
            st.button("Keep the files apart", on_click=chooser.keep_apart, args=(workspace.key,), type="primary")
    with answer:
        show_scope(workspace)


def _show_ways_to_answer(workspace: Workspace, question: Question) -> None:
    """Offers Compare if the file holds many instruments, and a list if the choices are not all drawn below."""
    if question.option in ("price_column", "symbol") and len(workspace.instruments()) > 1:
        if st.button("Compare them all", type="primary"):
            chooser.compare_only([workspace.key])
    elif len(question.choices) > len(question.previews):
        _ask(workspace, question.option, question.choices)


def _ask(workspace: Workspace, option: str, choices: Sequence[str]) -> None:
    shown = controls.controlled("answer", None, lambda chosen: workspace.update({option: chosen}))
    st.selectbox(
        "Your answer", choices, None, placeholder="Your answer", label_visibility="collapsed", width=260, **shown
    )
