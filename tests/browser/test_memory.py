"""The Memory step, the filters that it offers, and the terms on the page."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.charts import drawn
from tests.browser.test_screens import DEFINITIONS, assert_whole
from tests.series import every


def bars_that_reverse_by_night():
    shocks = np.random.default_rng(0).standard_normal(14_400)
    changes = shocks - 0.5 * np.roll(shocks, 1) * (np.arange(14_400) // 60 % 24 < 8)
    return every(1000 + changes.cumsum().round(3), "min").rename("Close").to_csv().encode()


def drag(page, chart, start, end):
    box = page.locator(f"[data-chart={chart}] .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + start * box["width"], box["y"] + 90)
    page.mouse.down()
    page.mouse.move(box["x"] + end * box["width"], box["y"] + 90, steps=4)
    page.mouse.up()


def test_hours_are_dragged_tested_named_on_every_step_and_dropped(arrive):
    visitor = arrive(1366, 700)
    page = visitor.open_file("bars.csv", bars_that_reverse_by_night())
    visitor.uses("bars.csv", "varies through the day")
    visitor.step("memory")
    assert_whole(page, *(f"[data-chart={chart}] .main-svg" for chart in ("by_scale", "by_date", "by_hour")))
    figure = page.locator("[data-chart=by_scale] .annotation-text").inner_html()
    visitor.sees(f"Typically {abs(drawn(page, 'by_scale')[1][0]):.0%} of")
    assert f"{abs(drawn(page, 'by_scale')[1][0]):.0%}" in figure

    drag(page, "by_hour", 0.01, 7.5 / 24)
    expect(visitor.button("Test 00:00–08:00")).to_be_visible()
    visitor.button("Test the other hours").click()
    visitor.sees("No memory detected")
    for step in ("prices", "ticks", "fit", "memory"):
        visitor.step(step)
        expect(page.locator(".st-key-scope")).to_contain_text("Only 08:00-24:00 of each day")
    expect(visitor.button("Test the other hours")).to_have_count(0)
    with visitor.popover("Download"):
        hours = json.loads(visitor.download("Result (JSON)").read_bytes())["checks"]["hours"]
    assert drawn(page, "by_hour")[1].tolist() == pytest.approx([slot["correlation"] for slot in hours["slots"]])
    assert hours["slots"][0]["start"] == "08:00"

    visitor.step("prices")
    with visitor.popover("Leave out (1)"):
        visitor.type("All but these hours", "noon")
    visitor.sees("as in 09:30-16:00")
    page.locator(".st-key-drop_0 button").click()
    visitor.sees("14,400 prices")
    expect(page.locator(".st-key-scope")).to_have_count(0)


def test_a_term_is_defined_on_hover_and_on_focus(visitor):
    page = visitor.open("fit?example=bounce")
    box = page.locator(".definition")
    page.locator(".st-key-summary .term", has_text="bounce").hover()
    expect(box).to_have_text(DEFINITIONS["Bid-ask bounce"])
    assert_whole(page, ".definition")
    page.keyboard.press("Escape")
    expect(box).to_be_hidden()
    page.locator(".fit .term", has_text="Posterior").focus()
    expect(box).to_have_text(DEFINITIONS["Posterior"])
    visitor.go("How it works")
    for definition in DEFINITIONS.values():
        expect(page.get_by_role("cell", name=definition[:40])).to_have_count(1)
