"""What has to run in the browser: above all, charts that follow a slider during the drag."""

import re
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import streamlit as st

from urncore.charts.explore import View
from urncore.charts.style import Chart
from urncore.charts.sweeps import mechanism, plain, sweeps
from urncore.ui import address
from urncore.ui.assets import asset, plotly_url, run_script
from urncore.ui.workspace import Workspace
from urncore.words.glossary import with_terms
from urncore.words.stretches import filters_in_force

PRESETS = {
    "Trend, κ = 0.4": View(0.4, 100),
    "Pull-back, κ = −0.4": View(-0.4, 100),
    "The paper's fit, κ = 0.45": View(0.45, 20),
    "Coin flips": View(0.0, 20),
}


def live_curves(view: View) -> None:
    """Explore's sliders, charts and urn. A change in the browser comes back here, and goes into the address."""

    def take() -> None:
        if change := st.session_state["curves"].get("change"):
            st.session_state["acknowledged"] = change.get("id")
            address.go(model=address.parse_view(change))

    presets = {name: asdict(preset) for name, preset in PRESETS.items()}
    data = {**sweeps(view), "mechanism": mechanism(view), "presets": presets}
    mount("curves", data | {"acknowledged": st.session_state.get("acknowledged")}, on_change_change=take)


def chart_row(key: str, charts: list[Chart], take_hours: Callable[[Any], None] | None = None) -> None:
    """Draws charts side by side, under their titles.

    `take_hours` gets the `span` that is picked on the chart by hour, and whether the `others` are wanted.
    """
    shown = [asdict(chart) | {"heading": with_terms(chart.title)} for chart in charts]
    if take_hours:
        mount_answering("row", plain({"charts": shown, "hours": "by_hour"}), take_hours, key)
    else:
        mount("row", plain({"charts": shown}), key)


def mount_answering(name: str, data: dict[str, Any], take: Callable[[Any], None], key: str = "") -> None:
    """Draws a component that sends an answer, such as the column that was clicked, to `take`."""

    def answered() -> None:
        if (answer := st.session_state[key or name].get("answer")) is not None:
            take(answer)

    mount(name, data, key, on_answer_change=answered)


def still_chart(chart: Chart) -> None:
    """Draws a chart as high as the window allows."""
    mount("still", plain(asdict(chart)), chart.key)


def preload_plotly() -> None:
    """Lets the browser load plotly.js while Python computes the frames."""
    run_script("frame/preload.js", "preload", plotly_url())


def refusal_notice() -> None:
    """Names the files that the toolbar's uploader did not send."""
    run_script("frame/refusals.js", "refusals", html='<div class="refusals" role="alert"></div>')


def _name_of_pictures() -> dict[str, str]:
    """What a saved chart says that it is of, and how its file's name starts. The model's have their own κ and N."""
    page = st.session_state.get("page")
    if page == "simulate":
        return {"subject": "Simulated data", "stem": "simulated"}
    if page not in ("fit", "forecast"):
        return {}
    workspace = Workspace(address.current().data)
    label = ["Simulated data"] if workspace.simulated else []
    filters = [words for words, _ in filters_in_force(workspace.options_in_force(), workspace.clock())]
    return {"subject": " · ".join([*label, *workspace.series_name, *filters]), "stem": workspace.file_stem}


def mount(name: str, data: dict[str, Any], key: str = "", **callbacks: Any) -> None:
    """Shows the component made of `views/NAME.html` and `views/NAME.js`, and hands it `data`.

    Within <dfn> in that HTML, the glossary's terms get their definitions.
    """
    run_script(
        f"views/{name}.js",
        key or name,
        {**data, "plotly": plotly_url(), "pictures": _name_of_pictures()},
        html=re.sub("<dfn>(.*?)</dfn>", lambda term: with_terms(term[1]), asset(f"views/{name}.html")),
        **callbacks,
    )
