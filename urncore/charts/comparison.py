"""Several series, a row for each: the evidence behind its verdict, or its net κ."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from urncore.charts.scans import KAPPA_AXIS, kappa_marks
from urncore.charts.style import (
    BERNOULLI,
    REFERENCE,
    REVERSAL,
    TREND,
    URN,
    Chart,
    Look,
    Spec,
    as_text,
    axis,
    figure,
    shading,
    trace,
)
from urncore.inference.kappa.posterior import Summary
from urncore.inference.significance import LEVEL

LONGEST_LABEL = 40
ROW_PIXELS = 22
MOST_ROWS = 200  # Plotly's time to place labels grows with the square of their number
FURTHEST = 8  # standard errors; stronger evidence gets an arrowhead there


@dataclass(frozen=True)
class Row:
    label: str
    p_value: float  # of the verdict
    z: float  # of which only the sign is drawn
    survives: bool | None  # the correction; None without memory


def evidence_chart(tested: Sequence[Row]) -> Chart:
    """Each verdict's p-value as so many standard errors, to the side of its direction."""
    note = _left_out(tested)
    tested = tested[:MOST_ROWS]
    x = np.array([_standard_errors(row) for row in tested])
    rows = np.arange(len(tested))
    # A trace for each kind of answer: its look, its name, its marker's fill, and which rows have it.
    holds, doubtful = (np.array([row.survives is answer for row in tested], bool) for answer in (True, False))
    kinds = [
        (TREND, "Trend", "", holds & (x > 0)),
        (REVERSAL, "Reversal", "", holds & (x < 0)),
        (TREND, "Trend, may be chance", "-open", doubtful & (x > 0)),
        (REVERSAL, "Reversal, may be chance", "-open", doubtful & (x < 0)),
        (REFERENCE, "No memory", "", ~holds & ~doubtful),
    ]
    traces = [
        _marks(look, name, x[own], rows[own], np.abs(x[own]) >= FURTHEST, fill)
        for look, name, fill, own in kinds
        if own.any()
    ]

    edge = NormalDist().inv_cdf(1 - LEVEL / 2)  # of the band of chance
    across = axis(range=[-FURTHEST - 0.6, FURTHEST + 0.6], tickvals=[-5.5, 0, 5.5])
    across["ticktext"] = ["← reverse", "chance", "trend →"]
    drawn = _by_row(traces, [row.label for row in tested], across, shapes=[shading(REFERENCE, -edge, edge, 0.22)])
    caption = (
        "Further from the band of chance is stronger evidence, not a larger effect. An arrowhead is off the scale."
    )
    return Chart("comparison", "Evidence of memory", note + caption, drawn)


def _left_out(rows: Sequence[object]) -> str:
    return f"The first {MOST_ROWS} of {len(rows):,}. " if len(rows) > MOST_ROWS else ""


def _standard_errors(row: Row) -> float:
    """The z that has the row's two-sided p-value, with the verdict's sign, and within the chart."""
    size = -NormalDist().inv_cdf(min(max(row.p_value / 2, 1e-300), 0.5))
    return float(np.copysign(min(size, FURTHEST), row.z))


def kappa_chart(fitted: Sequence[tuple[str, Summary, str]]) -> Chart:
    """Each net κ, between its label and its finding."""
    note, fitted = _left_out(fitted), fitted[:MOST_ROWS]
    traces = [trace(BERNOULLI, [0, 0], [-0.5, len(fitted) - 0.5], name="κ = 0", showlegend=False)]
    for bounce, name, look in ((False, "Net κ, 95% interval", URN), (True, "Bounce gives this too", REFERENCE)):
        rows = [row for row, (*_, finding) in enumerate(fitted) if (finding == "bounce") == bounce]
        if rows:
            traces.append(kappa_marks(look, name, [fitted[row][1] for row in rows], rows))
    caption = (
        "Dependence beyond the last move. It changes with N and with sampling, so compare only series of like pace."
    )
    drawn = _by_row(traces, [label for label, *_ in fitted], KAPPA_AXIS | {"title": {"text": ""}})
    return Chart("comparison_kappa", "Net κ", note + caption, drawn)


def _marks(look: Look, name: str, x: np.ndarray, rows: np.ndarray, beyond: np.ndarray, fill: str = "") -> Spec:
    """A dot in each row, or an arrowhead where the value is `beyond` the chart. `fill` may be "-open"."""
    symbols = np.where(beyond, np.where(x > 0, "triangle-right", "triangle-left"), "circle")
    marker = {"color": look.colour, "symbol": [symbol + fill for symbol in symbols], "size": 11}
    marker["line"] = {"width": 2 if fill else 0, "color": look.colour}
    return trace(look, x, rows, "markers", name=name, marker=marker, hovertemplate="%{y}<extra></extra>")


def _by_row(traces: list[Spec], labels: Sequence[str], x: Spec, **more: object) -> Spec:
    """A figure with a labelled row for each series. The axis and the legend are on top, where a long list starts."""
    names = [label if len(label) <= LONGEST_LABEL else f"{label[:23]}…{label[-16:]}" for label in labels]
    fixed: Spec = {"automargin": False, "fixedrange": True}
    y = axis(
        range=[len(names) - 0.4, -0.6],  # backwards, so that the first row is on top
        tickvals=list(range(len(names))),
        ticktext=[as_text(name) for name in names],
        tickfont={"size": 13},
        **fixed,
    )
    # A letter is about 7 pixels wide, and a capital 9.
    widest = max((7 * len(name) + 2 * sum(map(str.isupper, name)) for name in names), default=0)
    margin = {"l": 16 + widest, "r": 8, "t": 56, "b": 4}
    legend = {"orientation": "h", "x": 0, "xref": "container", "y": 1, "yref": "container", "yanchor": "top"}
    height = 64 + ROW_PIXELS * max(len(names), 4)
    return figure(traces, x | fixed | {"side": "top"}, y, height, margin=margin, legend=legend, **more)
