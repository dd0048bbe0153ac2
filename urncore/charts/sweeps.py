"""Everything that the browser needs to follow a slider without asking Python.

While one slider is dragged the others are still, so one sweep for each, through the current view, covers every drag.
"""

import math
from dataclasses import asdict, replace
from functools import lru_cache
from typing import Any

import numpy as np

from urncore.charts.explore import KAPPAS, LENGTHS, REACH, View, figures, pmf_figure
from urncore.charts.fit import fit_charts, urn_name
from urncore.charts.style import BERNOULLI, DATA, URN, Spec, axis, curve, figure
from urncore.charts.ticks import tickified_chart
from urncore.inference.kappa.blocks import Blocks
from urncore.inference.kappa.kappas import Kappa, Kappas
from urncore.model.distribution import pmf, pmf_through_time, variance_limit
from urncore.model.moments import moments_through_time
from urncore.prices.series import PriceSeries
from urncore.prices.tickified import windows_through
from urncore.prices.ticks import Ticks
from urncore.words.glossary import with_terms
from urncore.words.horizons import moment
from urncore.words.quantities import signed

FIT_KAPPAS = np.arange(-100, 101) / 200
MOST_TIMES = 100
FRAME_DIGITS = 4  # significant ones, in the frames of a drag. The view itself is exact
RULES = (
    "With κ < 0 each draw recolours some balls to the opposite, so steps lean back towards 0.",
    "With κ = 0 no ball is recoloured, so every step is a coin flip.",
    "With κ > 0 each draw recolours some balls to match itself, so steps lean away from 0.",
)


@lru_cache(maxsize=4)
def _pmfs_by_kappa(n_steps: int) -> np.ndarray:
    return pmf(KAPPAS, n_steps)


@lru_cache(maxsize=4)
def sweeps(view: View) -> Spec:
    """The current figures whole, and each other frame as its differences from them."""
    base = figures(view)

    def frame(other: View, mass: np.ndarray | None = None) -> Spec:
        return {"charts": _differences(figures(other, mass), base), "numbers": numbers(other)}

    by_kappa = zip(KAPPAS, _pmfs_by_kappa(view.n_steps), strict=True)
    times = set(np.linspace(0, view.n_steps, MOST_TIMES + 1).round().astype(int).tolist())
    through_time = enumerate(pmf_through_time([view.kappa, 0], view.n_steps))
    second, fourth = moments_through_time(view.kappa, view.n_steps)
    return plain(
        {
            "view": asdict(view),
            "base": base,
            "numbers": numbers(view),
            "kappa": [{"at": kappa, **frame(replace(view, kappa=kappa), mass)} for kappa, mass in by_kappa],
            "n_steps": [{"at": length, **frame(replace(view, n_steps=length))} for length in LENGTHS],
            "time": [
                {
                    "at": n,
                    "charts": _differences({"pmf": pmf_figure(view, *masses)}, base),
                    "numbers": _numbers_at(view, n, second[n], fourth[n]),
                }
                for n, masses in through_time
                if n in times
            ],
        }
    )


def fit_sweep(both: Kappas, chosen: Kappa, blocks: Blocks) -> Spec:
    """The Fit page's charts, with the urn's curves at the posterior mean and at every other place of the slider."""
    posterior = chosen.posterior
    kappas = np.unique([*FIT_KAPPAS, posterior.mean])
    shares = np.interp(kappas, posterior.grid, posterior.density / posterior.density.max(), left=0, right=0)
    return plain(
        {
            "id": f"{chosen.key} {chosen.n_steps} {posterior.mean}",
            "urn": with_terms(urn_name(chosen)),
            "kappas": kappas,
            "best": np.searchsorted(kappas, posterior.mean),
            "labels": [signed(kappa) for kappa in kappas],
            "likelihoods": [
                f"{share:.0%} of the peak" if share >= 0.01 else "under 1% of the peak" for share in shares
            ],
            "charts": {
                name: {
                    "title": swept.chart.title,
                    "heading": with_terms(swept.chart.title),
                    "figure": swept.chart.figure,
                    "x": swept.x,
                    "y": swept.y.round(7),
                }
                for name, swept in fit_charts(both, chosen, blocks, kappas).items()
            },
        }
    )


def tick_sweep(series: PriceSeries, ticks: Ticks, n_steps: int) -> Spec:
    """The first blocks of ticks whole, and those at each other place in the file as their differences from them."""
    windows = windows_through(series, ticks, n_steps)
    figures = [tickified_chart(window, ticks, n_steps).figure for window in windows]
    frames = [
        {
            "from": moment(series, window.rows[0], seconds=_seconds(series, *window.rows)),
            **_difference(drawn, figures[0]),
        }
        for window, drawn in zip(windows, figures, strict=True)
    ]
    return plain({"figure": figures[0], "frames": frames, "split": bool(ticks.tick_size)})


def _seconds(series: PriceSeries, first: int, last: int) -> float | None:
    return None if series.times is None else float((series.times[last] - series.times[first]) / np.timedelta64(1, "s"))


def numbers(view: View) -> dict[str, str]:
    """The figures above the charts, for the walk's end."""
    second, fourth = moments_through_time(view.kappa, view.n_steps)
    return _numbers_at(view, view.n_steps, second[-1], fourth[-1])


def _numbers_at(view: View, n: int, second: float, fourth: float) -> dict[str, str]:
    """The figures at time n, from ⟨x²⟩ and ⟨x⁴⟩. The first n steps are a whole walk whose κ is κn/N."""
    ratios = dict.fromkeys(("ratio", "limit", "kurtosis"), "–")
    if n > 0:
        ratios = {
            "ratio": f"{second / n:.3f}",
            "limit": f"{variance_limit(view.kappa * n / view.n_steps):.3f}",
            "kurtosis": f"{fourth / second**2:.3f}",
        }
    return {"variance": f"{second:,.2f}", **ratios, "earlier": str(view.earlier)}


def mechanism(view: View) -> Spec:
    """The look of the walk and the pile. The browser fills them, so that they follow the sliders."""
    x, y = (grid.ravel() for grid in np.meshgrid(np.linspace(0.05, 0.95, 10), [-0.9, -0.6, -0.3, 0.3, 0.6, 0.9]))
    marker = {"color": URN.faded(0.55), "line": {"width": 0}}
    leans = {"x": x, "y": y, "mode": "markers", "name": "Lean of the next step", "marker": marker, "hoverinfo": "skip"}
    # A curve has markers only while its points are few.
    steps = np.arange(view.n_steps + 1)
    position = axis("Position x", zeroline=True, zerolinecolor=BERNOULLI.faded(0.5))
    walk = figure([curve(DATA, steps, steps, name="Simulated walk"), leans], axis("Step"), position, height=300)
    bars = {"type": "bar", "name": "Simulated walks", "marker": {"color": DATA.faded(0.6)}}
    curves = curve(URN, steps, steps, name="Exact PMF"), curve(BERNOULLI, steps, steps)
    pile = figure([bars, *curves], axis("Final position x"), axis("Walks"), height=300, bargap=0.1)
    return plain({"rules": RULES, "reach": REACH, "walk": walk, "pile": pile})


def _differences(drawn: dict[str, Spec], base: dict[str, Spec]) -> Spec:
    changes = {name: _difference(chart, base[name]) for name, chart in drawn.items()}
    for chart in changes.values():
        chart["data"] = [{key: _rounded(value) for key, value in trace.items()} for trace in chart["data"]]
    return changes


def _difference(drawn: Spec, base: Spec) -> Spec:
    """The keys of each trace, and of the layout, in which this figure differs from the `base`."""
    return {
        "data": [_changed(new, old) for new, old in zip(drawn["data"], base["data"], strict=True)],
        "layout": _changed(drawn["layout"], base["layout"]),
    }


def _changed(new: Spec, old: Spec) -> Spec:
    """The entries of `new` that differ from those of `old`."""

    def same(one: Any, other: Any) -> bool:
        return bool(np.array_equal(one, other) if isinstance(one, np.ndarray) else one == other)

    return {key: value for key, value in new.items() if not same(value, old[key])}


def _rounded(value: Any) -> Any:
    """An array of floats to as many digits as a screen can show. The rest would be most of what is sent."""
    if not isinstance(value, np.ndarray) or value.dtype.kind != "f":
        return value
    return np.array([float(f"{each:.{FRAME_DIGITS}g}") for each in value.tolist()])


def plain(value: Any) -> Any:
    """`value` as JSON can hold it: arrays are lists, and a number that is not finite is None, which draws as a gap."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        has_gaps = value.dtype.kind == "f" and not np.isfinite(value).all()
        return plain(value.tolist()) if has_gaps else value.tolist()
    return None if isinstance(value, float) and not math.isfinite(value) else value
