"""Phones, and laptops at 200%: a slider is seen with what it moves, and nothing covers the focus."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_tour import at_stop
from urncore.ui.frame.stops import STOPS
from urncore.ui.frame.tour import link_to

SIZES = [(360, 553), (683, 325), (640, 400), (844, 390), (960, 470), (800, 600), (1366, 650)]
# The share of nine points across an element that are on the screen, with nothing else over them.
SEEN = """(part) => {
  const { left, top, width, height } = part.getClientRects()[0];
  const points = [0.1, 0.5, 0.9].flatMap((x) => [0.1, 0.5, 0.9].map((y) => [left + x * width, top + y * height]));
  const own = part.closest("label") ?? part;
  return points.filter((point) => own.contains(document.elementFromPoint(...point))).length / points.length;
}"""
# Whether some scroll shows both.
SEEN_TOGETHER = f"""async ([control, effect]) => {{
  const main = document.querySelector("[data-testid=stMain]");
  const parts = [control, effect].map((query) => document.querySelector(query));
  for (let top = 0; top < main.scrollHeight; top += 8) {{
    main.scrollTop = top;
    if (parts.every((part) => ({SEEN})(part) === 1)) return true;
  }}
  return false;
}}"""
SLIDERS = {
    "": [
        *(("#kappa-range", f"[data-chart={chart}]") for chart in ("pmf", "moments", "autocorrelation", "walk", "pile")),
        ("#steps-range", ".mechanism figure svg"),
        ("#time-range", "[data-chart=pmf]"),
    ],
    "simulate": [(f"#{name}-slider", "[data-chart=posteriors]") for name in ("kappa", "jump_size", "clustering")],
    "fit?example=urn&step=fit": [("#fit-range", f"[data-chart={chart}]") for chart in ("posterior", "block_histogram")],
    "fit?example=jumps&step=ticks": [("#place-range", "[data-chart=tickified]")],
    "forecast?example=urn&view=direction": [("#cost-range", "[data-chart=gains]")],
}


def resize(visitor, size):
    visitor.page.set_viewport_size({"width": size[0], "height": size[1]})
    visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    visitor.settle()


@pytest.mark.parametrize("path", SLIDERS)
def test_each_slider_can_be_seen_with_what_it_moves(arrive, path):
    visitor, apart = arrive(*SIZES[1]), []
    page = visitor.open(path)
    for size in SIZES:
        resize(visitor, size)
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth"), size
        if not path:  # and Explore needs no scrolling for that
            assert [page.locator(part).evaluate(SEEN) for part in SLIDERS[""][0]] == [1, 1], size
        apart += [(size, pair) for pair in SLIDERS[path] if not page.evaluate(SEEN_TOGETHER, pair)]
    assert apart == []


@pytest.mark.parametrize("path", ["", "simulate", "?tour=1"])
@pytest.mark.parametrize("size", [(360, 553), (683, 325), (1366, 650)], ids=str)
def test_whatever_has_the_focus_is_in_sight(arrive, path, size):
    page, covered = arrive(*size).open(path), []
    page.locator("h1").click()
    for key in ["Tab"] * 36 + ["Shift+Tab"] * 44:
        page.keyboard.press(key)
        focused = page.locator(":focus")
        if focused.count() and focused.evaluate(f"part => !part.matches('section, .stMain') && ({SEEN})(part) < 0.6"):
            covered.append((key, focused.evaluate("part => part.outerHTML.slice(0, 120)")))
    assert covered == []


@pytest.mark.parametrize("size", SIZES[:2], ids=str)
def test_show_me_lands_on_the_control_and_its_effect(arrive, size):
    visitor = arrive(*size)
    page = visitor.open(link_to(1))
    for number, stop in enumerate(STOPS, 1):
        at_stop(visitor, number)
        visitor.button("Show me").click()
        for part in stop.where:
            expect(page.locator(part).first).to_be_in_viewport(ratio=0.97, timeout=5000)
        page.wait_for_function(f"query => ({SEEN})(document.querySelector(query)) > 0.6", arg=stop.where[0])
        page.keyboard.press("PageDown")
