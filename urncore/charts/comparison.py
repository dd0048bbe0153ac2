"""κ for several series side by side."""

import html
from collections.abc import Sequence

import numpy as np

from urncore.charts.robustness import KAPPA_AXIS
from urncore.charts.style import BERNOULLI, URN, Chart, axis, error_bars, figure, trace
from urncore.comparison import Entry
from urncore.words.verdict import label

LONGEST_LABEL = 34


def comparison_chart(entries: Sequence[Entry]) -> Chart:
    labels, points = [], []
    for entry in entries:
        if entry.analysis and entry.analysis.findings:
            posterior, findings = entry.analysis.fit.posterior, entry.analysis.findings
            name = entry.label if len(entry.label) <= LONGEST_LABEL else f"{entry.label[:18]}…{entry.label[-15:]}"
            # Plotly reads its labels as HTML.
            labels.append(f"{html.escape(name, quote=False)}<br><b>{label(entry.analysis.evidence)}</b>")
            limit = 0.5 * np.sign(findings.memory.variance_ratio - 1) if findings.at_limit else np.nan
            points.append((posterior.mean, *posterior.interval, limit))
    rows, (mean, low, high, limit) = np.arange(len(points)), np.reshape(points, (-1, 4)).T
    ring = {"color": URN.colour, "symbol": "circle-open", "size": 12, "line": {"width": 2}}
    bars = error_bars(URN, mean - low, high - mean)
    traces = [
        trace(BERNOULLI, [0, 0], [-0.5, len(rows) - 0.5]),
        trace(URN, np.where(np.isnan(limit), mean, np.nan), rows, "markers", name="κ, 95% interval", error_x=bars),
        trace(
            URN,
            limit,
            rows,
            "markers",
            name="At the model's limit",
            marker=ring,
            showlegend=bool(np.isfinite(limit).any()),
        ),
    ]
    y = axis(tickvals=rows, ticktext=labels, range=[len(rows) - 0.5, -0.5])
    drawn = figure(traces, KAPPA_AXIS | {"showgrid": True}, y, height=110 + 48 * len(rows))
    caption = "The verdict is under each name. Moves of several ticks raise κ without any memory."
    return Chart("comparison", "κ side by side", caption, drawn)
