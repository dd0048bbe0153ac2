"""Step 4: the memory by scale, by date, and by hour or sampling. Further down, the variance ratio and the checks."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from urncore.pipeline.analysis import Analysis, with_cross_check
from urncore.prices.clock.hours import DailyHours
from urncore.prices.series import PriceSeries
from urncore.report.outline.fit import FIRST, FOLDED, FURTHER, MEMORY, fit_outline
from urncore.ui.steps.items import show_items
from urncore.ui.workspace import Workspace
from urncore.words.stretches import stretch_choices


def show_step(workspace: Workspace, analysis: Analysis) -> None:
    """The profile's charts. Where memory comes and goes, a button picks out each stretch."""
    evidence, series = analysis.evidence, analysis.series
    if evidence.stretches:
        with st.container(horizontal=True, vertical_alignment="center", key="stretches", gap="xsmall"):
            for label, stretch in stretch_choices(evidence, series).items():
                st.button(label, on_click=workspace.update, args=(stretch,))
    items = fit_outline(analysis, sampling_scan=workspace.sampling_scan)[MEMORY].at(FIRST)
    show_items(workspace, items, "memory_charts", take_hours=partial(_test_hours, workspace, series))


def _test_hours(workspace: Workspace, series: PriceSeries, picked: Mapping[str, Any]) -> None:
    """Narrows the hours in force to the `span` that was picked or, for `others`, to the rest of them."""
    in_force = series.pauses.hours or DailyHours.parse("0-24")
    if hours := str(in_force.narrowed(DailyHours.parse(picked["span"]), to_the_rest=bool(picked["others"]))):
        workspace.update({"hours": hours})
    else:
        st.toast("That leaves none of the hours that are being tested.")


def show_details(workspace: Workspace, analysis: Analysis) -> None:
    checked = workspace.derived("cross_check", partial(with_cross_check, analysis), "Lo–MacKinlay …")
    show_items(
        workspace,
        fit_outline(checked, sampling_scan=workspace.sampling_scan)[MEMORY].at(FURTHER, FOLDED),
        "memory_details",
    )
