"""Small pictures without axes, as HTML images that need no plotting library. Each stretches to the size it is given."""

import base64
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from urncore.arrays import Floats
from urncore.charts.prices import thinned
from urncore.charts.scans import look_of
from urncore.charts.style import BERNOULLI, DATA, JUMP, MEMORY, REFERENCE, Look
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.verdict.profile import Link
from urncore.prices.tickified import Window

WIDTH, HEIGHT = 400, 40
SHOWN_STEPS = 20
SMALLEST_REACH = 0.1


def sparkline(values: Floats) -> str:
    """The values as a line that fills a unit square. If they never change, it runs through the middle."""
    rows = thinned(values, WIDTH)
    x = rows / max(len(values) - 1, 1)
    shown = values[rows]
    y = np.full(len(shown), 0.5)
    if len(shown) and np.ptp(shown):
        y = (shown - shown.min()) / np.ptp(shown)
    return _image("The values, first to last", _line(DATA, x, y))


def steps_thumbnail(window: Window) -> str:
    """The first ticks as small bars, up or down from the middle. Those split from a jump have their own colour."""
    bars = []
    for place, (step, from_jump) in enumerate(zip(window.steps[:SHOWN_STEPS], window.from_jump, strict=False)):
        x = (place + np.array([0.1, 0.9, 0.9, 0.1])) / SHOWN_STEPS
        y = 0.5 + step * np.array([0, 0, 0.5, 0.5])
        bars.append(_area(JUMP if from_jump else DATA, x, y, 1))
    return _image("The first steps", *bars)


def posterior_thumbnail(kappa: Kappa) -> str:
    """The posterior in a unit square, carried on along the floor to both ends of the prior."""
    posterior, look = kappa.posterior, look_of(kappa)
    x = np.array([-0.5, posterior.grid[0], *posterior.grid[::4], posterior.grid[-1], 0.5]) + 0.5
    y = np.array([0, 0, *posterior.density[::4], 0, 0]) / posterior.density.max()
    return _image("The posterior of κ", _line(BERNOULLI, [0.5, 0.5], [0, 1]), _area(look, x, y, 0.3), _line(look, x, y))


def scales_thumbnail(links: Sequence[Link]) -> str:
    """The correlation at each scale as small bars, coloured where it shows."""
    reach = 2 * max(SMALLEST_REACH, *(abs(link.correlation) for link in links))  # so that all fits around 0.5
    bars = [_line(REFERENCE, [0, 1], [0.5, 0.5])]
    for place, link in enumerate(links):
        x = (place + np.array([0.1, 0.9, 0.9, 0.1])) / len(links)
        y = 0.5 + link.correlation / reach * np.array([0, 0, 1, 1])
        bars.append(_area(MEMORY[link.shows], x, y, 1) if link.shows else _area(REFERENCE, x, y, 0.35))
    return _image("The correlation by scale", *bars)


def _points(x: ArrayLike, y: ArrayLike) -> str:
    """The points as SVG writes them. Both x and y run from 0 to 1, with y upwards."""
    pairs = zip(WIDTH * np.asarray(x), HEIGHT * (1 - np.asarray(y)), strict=True)
    return " ".join(f"{across:.1f},{down:.1f}" for across, down in pairs)


def _line(look: Look, x: ArrayLike, y: ArrayLike) -> str:
    return (
        f'<polyline points="{_points(x, y)}" fill="none" stroke="{look.colour}" stroke-width="1.5" '
        'stroke-linejoin="round" vector-effect="non-scaling-stroke"/>'
    )


def _area(look: Look, x: ArrayLike, y: ArrayLike, opacity: float) -> str:
    return f'<polygon points="{_points(x, y)}" fill="{look.faded(opacity)}"/>'


def _image(description: str, *shapes: str) -> str:
    """SVG shapes as an <img>, because Streamlit's HTML drops inline SVG."""
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -2 {WIDTH} {HEIGHT + 4}" preserveAspectRatio="none">'
        f"{''.join(shapes)}</svg>"
    )
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img class="sparkline" alt="{description}" src="{source}">'
