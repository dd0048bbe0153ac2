"""The Explore page's view, kept in the URL so that a link restores it."""

import math
from collections.abc import Mapping
from dataclasses import asdict

import streamlit as st

from urncore.charts.explore import LENGTHS, View


def parse_view(given: Mapping[str, object]) -> View:
    """The view that these parameters ask for. Values out of range are clipped, and nonsense gives the default."""

    def number(name: str, low: float, high: float) -> float | None:
        try:
            value = float(str(given.get(name)))
        except ValueError:
            return None
        return min(max(value, low), high) if math.isfinite(value) else None

    kappa, n_steps, n = (
        number("kappa", -0.5, 0.5),
        number("n_steps", LENGTHS[0], LENGTHS[-1]),
        number("n", 1, LENGTHS[-1]),
    )
    log, scaled, steps = (str(given.get(name)).lower() in ("1", "true") for name in ("log", "scaled", "steps"))
    return View(
        View.kappa if kappa is None else round(kappa, 6) + 0.0,
        round(n_steps or View.n_steps),
        log,
        scaled,
        steps,
        round(n) if n else None,
    )


def current_view() -> View:
    """The URL's view; without one, the view that the visitor last had."""
    if st.query_params.keys() & asdict(View()).keys():
        set_view(parse_view(st.query_params.to_dict()))
    elif "view" in st.session_state:
        set_view(st.session_state["view"])
    return st.session_state.get("view", View())


def set_view(view: View) -> None:
    st.session_state["view"] = view
    wanted = {
        name: str(value).lower() for name, value in asdict(view).items() if value is not None and value is not False
    }
    if wanted != st.query_params.to_dict():
        st.query_params.from_dict(wanted)


def snippet(view: View) -> str:
    correlation = "step_autocorrelation" if view.steps else "position_autocorrelation"
    return f"""import numpy as np
import urncore

kappa, N, n = {view.kappa}, {view.n_steps}, {view.earlier}
x = np.arange(-N, N + 1, 2)
pmf = urncore.pmf(kappa, N)
moments = urncore.variance(kappa, N), urncore.fourth_moment(kappa, N), urncore.kurtosis(kappa, N)
correlation = urncore.{correlation}(kappa, N, n, np.arange({int(view.steps)}, N - n + 1))"""
