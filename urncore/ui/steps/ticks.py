"""Step 2: how the prices become steps of ±1."""

from dataclasses import asdict
from functools import partial

import streamlit as st

from urncore.charts.style import Spec
from urncore.charts.sweeps import plain, tick_sweep
from urncore.charts.ticks import sizes_chart
from urncore.pipeline.analysis import Analysis
from urncore.prices.tickified import move_sizes
from urncore.ui import controls
from urncore.ui.live import mount
from urncore.ui.workspace import Problem, Workspace
from urncore.words.glossary import with_terms
from urncore.words.steps import ticks_reason


def show_step(workspace: Workspace, result: Analysis | Problem) -> None:
    """The settings for ticks, and the picture of prices becoming ticks."""
    ticks = result.ticks if isinstance(result, Analysis) else None
    with st.container(horizontal=True, vertical_alignment="center", key="tick_controls", gap="small"):
        controls.tick_settings(workspace, ticks)
        controls.block_length("ticks", "N", width=165)
        if isinstance(result, Analysis):
            st.caption(with_terms(ticks_reason(result.ticks, result.evidence)), unsafe_allow_html=True)
    if isinstance(result, Analysis) and result.ticks.n_ticks:
        key = workspace.ticks_key, result.settings.n_steps
        mount("ticks", workspace.remember("tickified", key, partial(_pictures, result)))


def _pictures(analysis: Analysis) -> Spec:
    series, ticks, n_steps = analysis.series, analysis.ticks, analysis.settings.n_steps
    sizes = sizes_chart(move_sizes(series, ticks), ticks)
    return tick_sweep(series, ticks, n_steps) | {"sizes": plain(asdict(sizes))}
