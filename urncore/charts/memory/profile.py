"""The profile of memory, in one unit throughout: the correlation between a change and the next of the same length."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from urncore.charts.memory.axes import quarters_axis, sampling_axis, scale_axis, stretch_verdicts
from urncore.charts.style import MEMORY, REFERENCE, Chart, Spec, axis, error_bars, figure, shading
from urncore.evidence.sampling_scan import SamplingScan
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Steadiness
from urncore.inference.verdict.profile import Link
from urncore.prices.series import PriceSeries
from urncore.words.horizons import bare_length, length, moment
from urncore.words.profile import hour_name, in_the_past, share

SMALLEST_REACH = 0.05  # of the axis, so that a trifle looks like one
HEADROOM = 1.25  # for the figures at the ends of the bars
MARGIN = {"l": 72, "t": 22, "b": 66}
MOST_LABELLED = 6  # with more bars, there is room only for the figures that the summary quotes


def scale_chart(evidence: Evidence) -> Chart:
    links, timing = evidence.profile.scales, evidence.timing
    moves = [link.moves for link in links]
    named = evidence.profile.named
    x = scale_axis("Length of a change", moves, timing, list(range(len(links))), [link.moves for link in named])
    names = [f"over {length(timing.spans[q], timing)}" for q in moves]
    drawn = _bars(np.arange(len(links)), links, names, x, named)
    caption = "Lines are 99% intervals, for all the bars at once. Colour marks those clear of zero."
    if evidence.checks.prices.found and not named:
        caption = "Lines are 99% intervals. No scale is clear of zero alone; together they are."
    if not evidence.checks.prices.found:
        caption = "Lines are 99% intervals, for all the bars at once. Without a verdict, none is coloured."
    return Chart("by_scale", "By scale", caption, drawn, MARGIN)


def date_chart(evidence: Evidence, series: PriceSeries) -> Chart:
    """Each quarter of the moves gets the same width, however long it took."""
    links, rows = evidence.profile.by_date, list(evidence.edges.values())
    names = [f"from {moment(series, row)}" for row in rows[:-1]]
    drawn = _bars(np.arange(len(links)) + 0.5, links, names, quarters_axis(evidence, series), [])
    caption = "Each quarter of the moves, alone."
    if evidence.stretches:
        drawn["layout"]["annotations"] += stretch_verdicts(evidence)
        caption = "The words are each stretch's own verdict, over all scales."
    if evidence.recent and in_the_past(evidence):
        start = len(links) * (1 - evidence.recent.n_moves / evidence.n_moves)
        drawn["layout"]["shapes"] = [shading(REFERENCE, start, len(links), 0.12)]
        caption += f" Shaded: since {moment(series, evidence.recent.first)}."
    title = "By date" if evidence.price_range.days > 1 else "From start to end"
    return Chart("by_date", f"{title}{_over(evidence)}", caption, drawn, MARGIN)


def hour_chart(evidence: Evidence, series: PriceSeries) -> Chart:
    """Each bar stands between the start and the end of its hour."""
    hours = evidence.profile.hours
    starts, links = np.array([slot.hour for slot in hours.slots]), [slot.link for slot in hours.slots]
    first, stop = int(starts[0]), int(starts[-1]) + 1
    marks = list(range(first, stop + 1, (stop - first) // 5 + 1))
    x = axis(f"Time of day, by {series.reading.clock}", range=[first, stop], tickangle=0)
    x |= {"tickvals": marks, "ticktext": [hour_name(hour) for hour in marks]}
    quoted = hours.strongest(evidence.verdict)
    names = [f"from {hour_name(hour)}" for hour in starts.tolist()]
    drawn = _bars(starts + 0.5, links, names, x, [quoted.link] if quoted else [])
    caption = "The hours differ." if hours.verdict == Steadiness.CHANGING else "The hours do not clearly differ."
    return Chart("by_hour", f"By hour{_over(evidence)}", caption, drawn, MARGIN)


def interval_chart(sampling_scan: SamplingScan, in_use: str | None) -> Chart:
    """From one move to the next, at each sampling."""
    links = [sampling.link for sampling in sampling_scan]
    names = [f"in {sampling.check.n_moves:,} moves" for sampling in sampling_scan]
    used = [sampling.link for sampling in sampling_scan if sampling.sample == in_use]
    drawn = _bars(np.arange(len(links)), links, names, sampling_axis(sampling_scan, in_use), used)
    caption = "Bounce and rounding would fade from left to right."
    return Chart("by_interval", "By sampling, over 1 move", caption, drawn, MARGIN)


def _over(evidence: Evidence) -> str:
    return f", over {bare_length(evidence.timing.spans[evidence.profile.leading.moves], evidence.timing)}"


def _bars(places: ArrayLike, links: Sequence[Link], names: list[str], x: Spec, quoted: Sequence[Link]) -> Spec:
    """A bar for each link, coloured where it shows. Those that are `quoted` carry their figure.

    `names` show under the pointer.
    """
    values = np.array([link.correlation for link in links])
    low, high = np.array([link.interval for link in links]).T
    words = ["carries on" if value > 0 else "undone" for value in values]
    bars = {
        "type": "bar",
        "name": "Correlation",
        "x": np.asarray(places),
        "y": values,
        "width": 0.8,
        "marker": {"color": [MEMORY[link.shows].colour if link.shows else REFERENCE.faded(0.35) for link in links]},
        "error_y": error_bars(REFERENCE, values - low, high - values) | {"width": 0},
        "hovertext": [f"{share(link)} {word}, {name}" for link, word, name in zip(links, words, names, strict=True)],
        "hoverinfo": "text",
    }
    figures = [
        _figure_at(place, link)
        for place, link in zip(np.asarray(places).tolist(), links, strict=True)
        if link.shows and (link in quoted or len(links) <= MOST_LABELLED)
    ]
    return figure([bars], x, _share_axis(links), height=300, showlegend=False, annotations=figures)


def _figure_at(place: float, link: Link) -> Spec:
    """The link's share, past the end of its error bar."""
    up = link.correlation > 0
    end = max(link.interval) if up else min(link.interval)
    text = share(link).replace("under ", "&lt;")
    anchor = "bottom" if up else "top"
    return {"x": place, "y": end, "yanchor": anchor, "text": f"<b>{text}</b>", "showarrow": False}


def _share_axis(links: Sequence[Link]) -> Spec:
    """Zero is always in view, with some room on its other side. The interval of a grey bar may run off the chart."""
    ends = [0.0]
    for link in links:
        ends += (
            link.interval
            if link.shows
            else (link.correlation - link.standard_error, link.correlation + link.standard_error)
        )
    top, bottom = HEADROOM * max(ends), HEADROOM * min(ends)
    room = max(SMALLEST_REACH, 0.2 * (top - bottom))
    zero = {"zeroline": True, "zerolinecolor": REFERENCE.colour, "zerolinewidth": 1}
    return axis("← undone · carries on →", range=[min(bottom, -room), max(top, room)], tickformat=".0%", **zero)
