"""No control moves the page under the pointer, and no change of page changes a setting."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.series import directions, trades_csv
from urncore.ui.assets import BROWSER

FOLLOW = """control => {
    const tops = (window.tops = []);
    // A new observer is called last before each frame is painted, and so sees what a visitor would.
    (function look() {
        new ResizeObserver((_, observer) => {
            observer.disconnect();
            if (control.isConnected) tops.push(control.getBoundingClientRect().top);
            if (window.tops === tops) requestAnimationFrame(look);
        }).observe(control);
    })();
}"""


def shift_on_clicking(visitor, control, scroll=True):
    if scroll:
        control.evaluate("control => control.scrollIntoView({ block: 'center' })")
    control.hover()
    control.evaluate(FOLLOW)
    control.click(delay=150)
    visitor.settle()
    tops = visitor.page.evaluate("() => { const tops = window.tops; window.tops = null; return tops; }")
    return max(tops) - min(tops)


def test_no_control_moves_the_page_under_the_pointer(arrive):
    visitor = arrive(width=1366, height=700)
    page = visitor.open("fit?example=wti")
    page.evaluate("document.adoptedStyleSheets = []")  # brings the fades back, since one could move a control
    cards = [visitor.card(key) for key in ("prices", "ticks", "memory", "fit", "net", "paper")]
    assert [shift_on_clicking(visitor, card, scroll=False) for card in cards] == [pytest.approx(0, abs=1.5)] * 6
    visitor.button("More below").click()
    expect(page.get_by_text("Does the paper's result hold here?")).to_be_in_viewport()
    expect(visitor.button("More below")).to_be_hidden()
    page.wait_for_timeout(600)
    assert shift_on_clicking(visitor, page.get_by_text("and the same posteriors by emcee")) < 1.5
    visitor.go("Explore")
    details = page.get_by_text("The numbers and the code")
    assert max(shift_on_clicking(visitor, details) for _ in ("open", "close")) < 1.5


def test_the_default_n_survives_a_change_of_page(visitor):
    visitor.open("fit")
    for title in ("Compare", "Forecast"):
        visitor.go(title)
        with visitor.popover():
            expect(visitor.box("Block length N")).to_have_value("20")


def test_an_n_that_no_hand_has_typed_survives_a_change_of_page_and_is_drawn_however_small(visitor):
    page = visitor.open("forecast?example=sp500&view=volatility&n_steps=5")
    expect(page.locator("[data-chart] .main-svg .scatterlayer")).to_have_count(3)
    visitor.go("Compare")
    with visitor.popover():
        expect(visitor.box("Block length N")).to_have_value("5")
    visitor.go("Forecast")
    visitor.upload("short.csv", trades_csv(directions(110)))
    visitor.uses("short.csv", "N = 3 would do")
    visitor.button("Use N = 3").click()
    visitor.sees("Next: 3 ")
    visitor.settle()
    expect(page.locator("[data-chart] .main-svg").first).to_be_visible()
    assert "Error" not in visitor.answer.inner_text()
    visitor.go("Fit")
    with visitor.popover():
        expect(visitor.box("Block length N")).to_have_value("3")


@pytest.mark.parametrize("script", ["frame/steady.js", "frame/refusals.js"])
def test_a_script_does_nothing_where_streamlits_markup_is_missing(browser, script):
    page = browser.new_page()
    page.route("**/*.js", lambda route: route.fulfill(path=BROWSER / urlsplit(route.request.url).path[1:]))
    page.route("**/", lambda route: route.fulfill(content_type="text/html", body="<p>Not Streamlit</p>"))
    page.goto("http://127.0.0.1/")  # the routes answer, so nothing is fetched
    run = """async (script) => (await import(`/${script}`)).default({ parentElement: document.body }) ?? "nothing" """
    assert page.evaluate(run, script) == "nothing"
    page.close()
