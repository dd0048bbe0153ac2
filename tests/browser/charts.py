"""Reading and dragging the live charts."""

import numpy as np


def drawn(page, chart, trace=0):
    element = page.locator(f"[data-chart={chart}].js-plotly-plot")
    return [np.array(values) for values in element.evaluate(f"e => [e.data.at({trace}).x, e.data.at({trace}).y]")]


def frames_pass(page):
    page.evaluate("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def drag_without_release(page, slider, share):
    box = page.locator(slider).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, middle := box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * share, middle, steps=5)
    frames_pass(page)
