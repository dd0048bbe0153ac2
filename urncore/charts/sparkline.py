"""A small line without axes, as an image that needs no plotting library."""

import base64

import numpy as np

from urncore.arrays import Floats
from urncore.charts.prices import thinned
from urncore.charts.style import DATA

WIDTH, HEIGHT = 400, 40


def sparkline(values: Floats) -> str:
    """An HTML image, which stretches to the size that its page gives it."""
    rows = thinned(values, WIDTH)
    x, y = rows * WIDTH / max(len(values) - 1, 1), values[rows]
    y = (y.max() - y) * HEIGHT / np.ptp(y) if len(y) and np.ptp(y) else np.full(len(y), HEIGHT / 2)
    points = " ".join(f"{across:.1f},{down:.1f}" for across, down in zip(x, y, strict=True))
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -2 {WIDTH} {HEIGHT + 4}" preserveAspectRatio="none">'
        f'<polyline points="{points}" fill="none" stroke="{DATA.colour}" stroke-width="1.5" stroke-linejoin="round" '
        'vector-effect="non-scaling-stroke"/></svg>'
    )
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img class="sparkline" alt="The values, first to last" src="{source}">'
