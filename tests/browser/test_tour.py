"""The tour, as a presenter takes it."""

import re

from playwright.sync_api import expect

from tests.browser.charts import drag_without_release
from tests.browser.harness import DARK
from tests.browser.test_screens import SMALL_PROJECTOR, assert_whole, in_each
from tests.series import directions, trades_csv
from urncore.ui.frame.stops import STOPS
from urncore.ui.frame.tour import link_to

FIGURE = re.compile(r"−?\d[\d,]*(?:\.\d+)?(?: ± [\d.]*\d| bp|%| ticks)?")
PROJECTORS = [SMALL_PROJECTOR, {"width": 1920, "height": 1080}]
N_CHARTS = [3, 2, 3, 2, 0, 3, 3, 1]  # Simulate's are of several heights, and have their own test


def at_stop(visitor, number):
    expect(visitor.page.locator(".tour [data-part=count]")).to_have_text(f"{number} of {len(STOPS)}")
    visitor.settle()


def assert_quotes_the_page(visitor):
    said = " ".join(visitor.page.locator(".tour [data-part=says]").inner_text().split())
    shown = FIGURE.findall(" ".join(" ".join(visitor.answer.all_inner_texts()).split()))
    assert set(FIGURE.findall(said)) <= set(shown), said
    return FIGURE.findall(said)


def assert_stop_is_whole(page, n_charts):
    strip, links = (page.locator(part).bounding_box() for part in (".tour", "[data-testid=stTopNavLink] >> nth=0"))
    below = page.locator(".st-key-toolbar, .st-key-intro").bounding_box()
    assert links["y"] + links["height"] <= strip["y"] < strip["y"] + strip["height"] <= below["y"]
    assert strip["height"] < 0.07 * page.viewport_size["height"]
    charts = page.locator("[data-chart]:visible").all()[:n_charts]
    for chart in charts:
        expect(chart).to_be_in_viewport(ratio=0.995)
    assert [chart.bounding_box()["height"] > 220 for chart in charts] == [True] * n_charts


def test_each_stop_is_whole_and_quotes_its_page_and_quick_rounds_leave_it_alive(arrive):
    visitor, quoted = arrive(**PROJECTORS[0], dark=True), []
    page = visitor.open("how_it_works")
    entries = visitor.history_index
    visitor.go("Take the tour")
    for number, stop in enumerate(STOPS, 1):
        expect(page.locator(".tour")).to_contain_text(stop.to_try)
        for _ in in_each(visitor, PROJECTORS):
            assert_stop_is_whole(page, N_CHARTS[number - 1])
        quoted += assert_quotes_the_page(visitor)
        assert visitor.history_index == entries + number
        page.locator(".tour [data-action=next]").click()
    expect(page.locator(".tour")).to_be_hidden()
    assert "tour" not in page.url
    assert len(quoted) == 6

    for pause in (350, 20):  # each run is cut short by the next, or has not begun
        visitor.go("Take the tour")
        at_stop(visitor, 1)
        for _ in range(5):
            page.keyboard.press("PageDown")
            page.wait_for_timeout(pause)
        at_stop(visitor, 6)
        visitor.sees("No memory detected")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_clicker_works_after_a_drag_and_two_quick_presses_go_two_stops(visitor):
    page = visitor.open("tour")
    at_stop(visitor, 1)
    page.keyboard.press("PageUp")
    drag_without_release(page, "#kappa-range", 0.1)
    page.mouse.up()
    expect(page).to_have_url(re.compile(r"kappa=-0.4.*tour=1"))
    page.keyboard.press("ArrowRight")
    at_stop(visitor, 2)
    expect(visitor.box("Exact kappa")).to_have_value("0.4")
    visitor.box("Exact N").press("ArrowLeft")  # moves the caret
    for key in ("PageDown", "PageDown"):
        page.keyboard.press(key)
    at_stop(visitor, 4)
    visitor.sees("Prices, tickified")
    page.keyboard.press("ArrowLeft")
    at_stop(visitor, 3)
    page.reload()
    at_stop(visitor, 3)
    page.get_by_label("Leave the tour").click()
    expect(page.locator(".tour")).to_be_hidden()
    expect(page).to_have_url(re.compile(r"/fit\?example=urn&step=fit&fit=paper$"))
    page.keyboard.press("PageDown")
    page.go_back()
    at_stop(visitor, 3)


def test_each_thing_to_try_does_what_is_said(visitor):
    page = visitor.open(link_to(5))
    assert_whole(page, ".simulation :is(.slider, .main-svg)")
    expect(page.locator("[data-text=lesson]")).to_contain_text("splits jumps")
    drag_without_release(page, "#jump_size-slider", 0)
    page.mouse.up()
    expect(page.locator("[data-text=lesson]")).to_have_text("Both fits come near the true κ.")
    visitor.settle()
    expect(page.locator(".tour")).to_contain_text("jumps cannot move it")
    page.keyboard.press("PageDown")
    at_stop(visitor, 6)
    visitor.choose("Data in use", "monthly averages")
    expect(page.locator(".tour")).to_contain_text("the same oil prices trend")
    expect(page.locator("h1")).to_have_text(["These prices trend"])
    visitor.sees("Averaging")
    page.keyboard.press("ArrowRight")
    at_stop(visitor, 7)
    drag_without_release(page, "#cost-range", 0.1)
    page.mouse.up()
    visitor.sees("if you could trade")
    visitor.settle()
    assert assert_quotes_the_page(visitor) == ["57%"]
    page.keyboard.press("PageDown")
    at_stop(visitor, 8)
    visitor.upload("mine.csv", trades_csv(directions(3000)))
    visitor.uses("mine.csv", "3,001 prices")
    page.keyboard.press("PageUp")
    visitor.sees("Unclear whether")  # the rehearsal's cost is gone


def test_a_stop_quotes_nothing_once_its_picture_has_changed_and_one_click_returns(visitor):
    page = visitor.open("fit?example=jumps&step=ticks&tour=4")
    for wander in (visitor.button("One step per move").click, lambda: visitor.go("How it works")):
        wander()
        expect(page.locator(".tour")).to_contain_text("the tour waits here")
        visitor.settle()
        visitor.button("Return to this stop").click()
        expect(page.locator(".tour")).to_contain_text("70%")
        visitor.settle()
        assert_quotes_the_page(visitor)


def assert_the_menu_closes_on_choosing(visitor, title):
    visitor.page.get_by_test_id("stExpandSidebarButton").tap()
    visitor.page.get_by_test_id("stSidebarNavLink").filter(has_text=title).tap()
    visitor.settle()
    expect(visitor.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true", timeout=5000)


def test_on_a_phone_the_menu_closes_and_next_stays_in_reach(arrive):
    visitor = arrive(390, 740, dark=True)
    page = visitor.open("how_it_works")
    assert_the_menu_closes_on_choosing(visitor, "Take the tour")
    for number in range(1, len(STOPS) + 1):
        at_stop(visitor, number)
        assert_whole(page, ".tour p")
        if STOPS[number - 1].about_its_example:
            assert visitor.box("Data in use").evaluate("box => box.scrollWidth <= box.clientWidth")
        main = page.get_by_test_id("stMain")
        assert main.evaluate("main => main.scrollWidth <= main.clientWidth")
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", DARK)
        main.evaluate("main => main.scrollTo(0, 600)")
        assert_whole(page, ".tour nav")
        page.locator(".tour [data-action=next]").tap()
    expect(page.locator(".tour")).to_be_hidden()
    page.evaluate("Object.defineProperty(navigator, 'userAgent', { value: 'a narrow window on a desktop' }), null")
    assert_the_menu_closes_on_choosing(visitor, "How it works")


def test_a_move_closes_popovers_and_puts_kappa_back_and_a_clicker_can_finish(visitor):
    page = visitor.open(link_to(3))
    kappa = page.locator(".live.fit [data-number=kappa]")
    fitted = kappa.inner_text()
    drag_without_release(page, ".live.fit input[type=range]", 0.2)
    page.mouse.up()
    expect(kappa).not_to_have_text(fitted)
    visitor.button("Settings").click()
    visitor.type("Seed", 7)
    visitor.settle()
    visitor.button("Return to this stop").click()
    expect(kappa).to_have_text(fitted)
    visitor.settle()
    visitor.button("Settings").click()
    expect(page.get_by_test_id("stPopoverBody")).to_be_visible()
    for _ in range(5):
        page.keyboard.press("PageDown")
    at_stop(visitor, 8)
    expect(page.get_by_test_id("stPopoverBody")).to_be_hidden()
    page.keyboard.press("PageDown")
    expect(page.locator(".tour")).to_be_hidden()
