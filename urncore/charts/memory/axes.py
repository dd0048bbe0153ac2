"""The axes that the charts of memory share: scales, quarters of the moves, and samplings."""

from collections.abc import Collection

from urncore.charts.style import Spec, axis
from urncore.evidence.sampling_scan import SamplingScan
from urncore.evidence.verdict import Evidence
from urncore.prices.clock.sampling import TIMESTAMP
from urncore.prices.moves import MoveTiming
from urncore.prices.series import PriceSeries
from urncore.words.horizons import calendar_unit, clock, counts_in_bars, moment
from urncore.words.verdict import LABELS

MOST_LABELS = 6


def scale_axis(
    title: str, moves: list[int], timing: MoveTiming, places: list[int], quoted: Collection[int] = ()
) -> Spec:
    """Each of the `places` is labelled with its moves, above the time that they take if that is known.

    Where there is no room for every time, those of the `quoted` scales come first.
    """
    unit = calendar_unit(timing) if counts_in_bars(timing) else None
    times = {q: "" if unit else clock(timing.spans[q], timing, short=True) for q in moves}  # days need no second scale
    title += f", in {unit or 'move'}s" + (" and time" if any(times.values()) else "")
    timed: set[int] = set()
    for q in (*quoted, *moves):
        if times[q] and (len(moves) <= MOST_LABELS or timed.isdisjoint({q // 2, 2 * q})):
            timed.add(q)
    labels = [f"{q}<br>{times[q]}" if q in timed else str(q) for q in moves]
    return axis(title, tickvals=places, ticktext=labels, tickangle=0, tickfont={"size": 13})


def quarters_axis(evidence: Evidence, series: PriceSeries) -> Spec:
    """The edges, at 0 to 4, are each labelled with a date above a time, or with a bare line number."""
    labels = [
        moment(series, row).removeprefix(series.reading.unit).strip().replace(" ", "<br>")
        for row in evidence.edges.values()
    ]
    title = "Quarters of the moves" + (f", by {series.reading.unit}" if series.times is None else "")
    edges = list(range(len(labels)))
    return axis(title, range=[-0.4, 4.5], tickvals=edges, ticktext=labels, tickangle=0, tickfont={"size": 12})


def stretch_verdicts(evidence: Evidence) -> list[Spec]:
    """A label above the middle of each stretch, along the axis of quarters."""
    quarter_at = {row: quarter for quarter, row in enumerate(evidence.edges.values())}
    above = {"yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return [
        above
        | {"x": (quarter_at[part.first] + quarter_at[part.last]) / 2, "text": f"<b>{LABELS[part.check.verdict]}</b>"}
        for part in evidence.stretches
    ]


def sampling_axis(sampling_scan: SamplingScan, in_use: str | None) -> Spec:
    """The samplings, at 0, 1, 2, …, with the one in use in bold."""
    names = [{None: "all", TIMESTAMP: "stamp"}.get(sampling.sample, sampling.sample) for sampling in sampling_scan]
    names = [
        f"<b>{name}</b>" if sampling.sample == in_use else name
        for name, sampling in zip(names, sampling_scan, strict=True)
    ]
    return axis(
        "One price in each interval", tickvals=list(range(len(sampling_scan))), ticktext=names, tickfont={"size": 13}
    )
