"""Prices over the ±1 steps that they make (the paper's Fig. 3), and the sizes of the moves."""

import numpy as np

from urncore.charts.prices import PRICE_AXIS
from urncore.charts.style import DATA, JUMP, REFERENCE, Chart, Look, Spec, axis, figure, stacked, trace
from urncore.prices.tickified import Sizes, Window, share_from_jumps
from urncore.prices.ticks import Ticks
from urncore.words.quantities import percent

MOST_MARKERS = 150
MOST_NAMED_BLOCKS = 4  # with more, there is room for the sums alone
MOST_SUMS = 15


def tickified_chart(window: Window, ticks: Ticks, n_steps: int) -> Chart:
    """The window's prices above their steps, with the edges and the sums of its blocks."""
    first, count = window.first, len(window.steps)

    # Above: the price.
    mode = "lines+markers" if len(window.corners) <= MOST_MARKERS else "lines"
    line = trace(DATA, window.corners, window.prices, mode, name="Price", showlegend=False)
    line |= {"line": {"color": DATA.colour, "width": 2}, "marker": {"color": DATA.colour, "size": 6}}

    # Below: a bar for each step, in another colour if it is part of a jump.
    middles = first + 0.5 + np.arange(count)
    jump = window.from_jump
    bars = [_bars(DATA, "A move of one tick" if ticks.tick_size else "A move", middles[~jump], window.steps[~jump])]
    if ticks.tick_size:
        bars.append(_bars(JUMP, "Part of a split jump", middles[jump], window.steps[jump]))

    edges = first + n_steps * np.arange(len(window.sums) + 1)
    drawn = stacked(
        [([line], PRICE_AXIS), (bars, axis("Step", range=[-1.1, 1.1], tickvals=[-1, 1], ticktext=["−1", "+1"]))],
        axis("Steps so far", range=[first - 0.01 * count, first + 1.01 * count], tickformat=",d"),
        height=380,
        barmode="overlay",
        shapes=[_edge(at) for at in edges.tolist()],
        annotations=_block_sums(window, n_steps),
    )
    layout = drawn["layout"]
    layout["yaxis"]["domain"], layout["yaxis2"]["domain"] = [0.33, 0.92], [0, 0.27]  # the sums go above both
    caption = f"Each step is +1 or −1, and κ is fitted to the sums of blocks of {n_steps}."
    return Chart("tickified", "Prices, tickified (the paper's Fig. 3)", caption, drawn)


def _bars(look: Look, name: str, x: np.ndarray, y: np.ndarray) -> Spec:
    return {"type": "bar", "name": name, "x": x, "y": y, "width": 0.8, "marker": {"color": look.colour}}


def _edge(at: int) -> Spec:
    line = {"color": REFERENCE.colour, "width": 1, "dash": "dot"}
    return {"type": "line", "x0": at, "x1": at, "yref": "paper", "y0": 0, "y1": 1, "line": line}


def _block_sums(window: Window, n_steps: int) -> list[Spec]:
    """A label above each block, if there is room."""
    if len(window.sums) > MOST_SUMS:
        return []
    labels = []
    for place, total in enumerate(window.sums.tolist()):
        text = f"<b>{total:+d}</b>".replace("-", "−").replace("+0", "0")
        if len(window.sums) <= MOST_NAMED_BLOCKS:
            text = f"Sum {text}"
        x = window.first + (place + 0.5) * n_steps
        labels.append({"x": x, "yref": "paper", "y": 1, "yanchor": "top", "text": text, "showarrow": False})
    return labels


def sizes_chart(sizes: Sizes, ticks: Ticks) -> Chart:
    """The histogram of the moves' sizes. Those that are split have the jumps' colour, as their steps have."""
    places = np.arange(len(sizes.shares))
    title, colours = "Each move is one step", [DATA.colour] * len(places)
    if ticks.tick_size:
        share = share_from_jumps(ticks)
        title = f"{percent(share)} of steps come from jumps" if share else "Every move is one tick"
        colours = [DATA.colour if sizes.width == 1 else JUMP.colour, *[JUMP.colour] * (len(places) - 1)]
    bars = {"type": "bar", "name": "Share of moves", "x": places + 1, "y": sizes.shares, "marker": {"color": colours}}
    x = axis("Size of a move" + (", in ticks" if sizes.in_ticks else ""), tickangle=0, **_bin_labels(sizes))
    drawn = figure([bars], x, axis("Share of moves", tickformat=".0%"), height=380, showlegend=False)
    return Chart("move_sizes", title, "", drawn)


def _bin_labels(sizes: Sizes) -> Spec:
    """Bars of one tick each are named. Otherwise every second edge is, and the last bar."""
    count = len(sizes.shares)
    if sizes.in_ticks and sizes.width == 1:
        return {"tickvals": list(range(1, count + 1)), "ticktext": [*map(str, range(1, count)), f"{count}+"]}
    edges = range(0, count - 2, 2)
    names = [f"{edge * sizes.width:,.6g}" for edge in edges]
    return {"tickvals": [*(edge + 0.5 for edge in edges), count], "ticktext": [*names, "more"]}
