"""What is on the screen without scrolling, and κ dragged over the data."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

import urncore
from tests.browser.charts import drag_without_release, drawn
from tests.series import analyze_moves, csv_of, jumps, moment, prices_of, trades_csv
from urncore.examples import EXAMPLES
from urncore.model.net import net_pmf
from urncore.words.glossary import GLOSSARY

DEFINITIONS = {term.name: term.definition for term in GLOSSARY}
WINDOWS = [{"width": 1366, "height": 700}, {"width": 1920, "height": 1000}]
SMALL_PROJECTOR = {"width": 1280, "height": 720}
FIRST_SCREENS = {
    "prices": (["prices"], ".sheet .cells"),
    "ticks": (["tickified"], "#place-range"),
    "memory": (["by_scale", "by_date"],),
    "fit": (["posterior", "block_histogram", "autocorrelation"], "#fit-range", ".st-key-tiles .face"),
}


def assert_whole(page, *selectors):
    for selector in selectors:
        expect(page.locator(selector).first).to_be_visible()
        for part in page.locator(selector).all():
            expect(part).to_be_in_viewport(ratio=0.995, timeout=5000)


def fills_csv():
    """Runs of fills within one timestamp: the verdict then comes with a warning and a button."""
    prices = prices_of(np.repeat(jumps(1000, seed=1), 3))
    return "\n".join(["a,b", *(f"{1_704_187_800 + 7 * ((i + 2) // 3)},{p}" for i, p in enumerate(prices))]).encode()


def test_explore_fills_the_window_and_its_sliders_are_long_on_a_small_laptop(arrive):
    visitor = arrive(1024, 768)
    page = visitor.open()
    assert min(page.locator(slider).bounding_box()["width"] for slider in ("#kappa-range", "#steps-range")) > 150
    for window in in_each(visitor, WINDOWS):
        assert_whole(page, ".slider", ".charts [data-chart] .main-svg", "[data-chart=moments] .y3title")
        box = page.locator("[data-chart=pmf] .main-svg").first.bounding_box()
        assert box["y"] + box["height"] > 0.94 * window["height"]


def in_each(visitor, windows):
    """Gives each window in turn, beginning with the one that is open, since a change of size redraws every chart."""
    for window in sorted(windows, key=lambda window: window != visitor.page.viewport_size):
        visitor.page.set_viewport_size(window)
        visitor.settle()
        yield window


def test_each_step_is_on_one_screen_even_under_the_line_of_what_is_set_aside(arrive):
    visitor = arrive(**SMALL_PROJECTOR)
    with_a_zero = fills_csv().rstrip() + b"\n" + fills_csv().splitlines()[-1].split(b",")[0] + b",0\n"
    page = visitor.open_file("a file of fills with a long name, as vendors give them.csv", with_a_zero)
    expect(visitor.verdict).to_contain_text("These prices trend")
    visitor.sees("Without 1 zero price")
    always = ["[data-testid=stFileUploaderDropzone]", "h1", ".st-key-summary", ".st-key-cards .face"]
    for step, (charts, *parts) in FIRST_SCREENS.items():
        visitor.card(step).click()
        for _ in in_each(visitor, [SMALL_PROJECTOR, *WINDOWS]):
            assert_whole(page, *always, *parts)
            for chart in charts:
                assert_whole(page, f"[data-chart={chart}] .main-svg")
                assert page.locator(f"[data-chart={chart}]").evaluate("chart => chart._fullLayout._size.h") >= 220
    visitor.button("Sample per timestamp").click()
    expect(visitor.verdict).to_contain_text("No memory detected")
    expect(visitor.box("Sample by the clock")).to_have_value("One per timestamp")


def test_on_a_phone_a_tap_defines_a_term_under_a_cards_button_and_no_step_is_too_wide(arrive):
    visitor = arrive(width=390, height=800)
    page = visitor.open("fit?example=jumps")
    term = page.locator(".st-key-card_ticks .term").first.bounding_box()
    page.touchscreen.tap(term["x"] + 4, term["y"] + 4)
    expect(page.locator(".definition")).to_have_text(DEFINITIONS["Tickified"])
    assert_whole(page, ".definition")
    for step, (charts, *_) in FIRST_SCREENS.items():
        visitor.step(step)
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
        assert page.locator(f"[data-chart={charts[0]}]").bounding_box()["width"] > 340


def test_each_view_of_the_forecast_is_whole_even_during_a_drag_and_back_returns_to_the_first(arrive):
    visitor = arrive(**WINDOWS[0])
    page = visitor.open("forecast?example=wti")
    expect(page.locator(".st-key-ranges .js-plotly-plot")).to_have_count(3)
    visitor.sees("Next: 20 trading days")
    for _ in in_each(visitor, WINDOWS):
        assert_whole(page, ".st-key-lead", ".st-key-ranges :is(.main-svg, table, [data-testid=stCaptionContainer])")

    assert page.viewport_size["width"] == 1920  # on a projector, every example's name is whole too
    assert visitor.box("Data in use").evaluate("box => box.scrollWidth <= box.clientWidth")
    visitor.box("Data in use").click()
    expect(page.locator("[role=option]")).to_have_count(len(EXAMPLES))
    assert_whole(page, "[role=option]")
    page.keyboard.press("Escape")

    entries = visitor.history_index
    page.locator("[role=radio]", has_text="Direction").click()
    expect(page.locator(".calls .js-plotly-plot")).to_have_count(3)
    for _ in in_each(visitor, WINDOWS):
        assert_whole(page, ".calls :is(.card, .main-svg, p)")
    assert ("view=direction" in page.url, visitor.history_index) == (True, entries + 1)
    drag_without_release(page, "#cost-range", 0.05)
    line = page.locator("[data-chart=running_gain] .scatterlayer .trace").last.locator(".js-line")
    assert line.bounding_box()["width"] > 100
    page.mouse.up()
    visitor.settle()
    page.go_back()
    visitor.sees("Predicted 90% range")


def test_the_answer_follows_the_cost_during_a_drag_and_when_it_is_typed(visitor):
    page = visitor.open("fit")
    page.get_by_role("link", name="What is it worth?").click()
    visitor.sees("Unclear whether")
    visitor.settle()
    drag_without_release(page, "#cost-range", 0.1)
    cost = float(visitor.box("Cost of a round trip").input_value())
    assert "if you could trade at these prices" in page.locator(".calls h2").inner_text()
    assert drawn(page, "gains", -1)[1].tolist() == [cost, cost]
    page.mouse.up()
    visitor.settle()
    visitor.type("Cost of a round trip", -1)
    visitor.sees("A cost must be a number, zero or more")
    visitor.type("Cost of a round trip", 7.5)
    visitor.sees("below the cost … made −6.9")
    visitor.settle()
    assert json.loads(visitor.download("Result (JSON)").read_text())["direction"]["cost"] == 7.5
    visitor.type("Cost of a round trip", "1e308")
    visitor.sees("That cost is too large")
    visitor.box("Cost of a round trip").fill("3.25")  # and no Enter
    assert json.loads(visitor.download("Result (JSON)").read_text())["direction"]["cost"] == 3.25
    visitor.button("One tick").click()
    visitor.sees("made 0.05 bp after the cost")


def test_the_urn_follows_kappa_across_the_data_before_release(visitor):
    moves = jumps(8000)
    page = visitor.open_file("jumps.csv", trades_csv(moves))
    visitor.sees("8,001 prices")
    visitor.settle()
    net = analyze_moves(moves).net
    drag_without_release(page, "#fit-range", 0.6)
    (kappa,), _ = drawn(page, "posterior", -1)
    x, y = drawn(page, "block_histogram", -1)
    np.testing.assert_allclose(y, net_pmf(kappa, *net.estimate.others_at(kappa), 20)[(x + 20) // 2], atol=1e-7)
    shown = float(page.locator("[data-number=likelihood]").inner_text().removeprefix("under ").split("%")[0])
    height = np.interp(kappa, net.posterior.grid, net.posterior.density) / net.posterior.density.max()
    assert shown == pytest.approx(100 * height, abs=1)
    page.mouse.up()

    visitor.step("paper")
    best, data = analyze_moves(moves).fit.posterior.mean, drawn(page, "block_histogram", 1)
    assert (drawn(page, "posterior", 1)[0][0], drawn(page, "posterior", -1)[0][0]) == (0, best)
    assert drawn(page, "kappa_steps", 1)[0][[0, -1]].tolist() == [best, net.posterior.mean]

    drag_without_release(page, "#fit-range", 0.3)
    (kappa,), _ = drawn(page, "posterior", -1)
    assert kappa == pytest.approx(-0.2, abs=0.02)
    x, y = drawn(page, "block_histogram", -1)
    np.testing.assert_allclose(y, urncore.pmf(kappa, 20)[(x + 20) // 2], atol=1e-7)
    lags, y = drawn(page, "autocorrelation", -1)
    np.testing.assert_allclose(y, urncore.position_autocorrelation(kappa, 20, 10, lags), atol=1e-7)
    np.testing.assert_array_equal(drawn(page, "block_histogram", 1), data)
    expect(page.locator("[data-number=likelihood]")).to_have_text("under 1% of the peak")
    marker, track = (page.locator(part).bounding_box() for part in ("[data-chart=posterior] .point", "#fit-range"))
    assert marker["x"] + marker["width"] / 2 == pytest.approx(track["x"] + 0.3 * track["width"], abs=5)

    page.mouse.up()
    visitor.button("Reset").click()
    assert drawn(page, "posterior", -1)[0][0] == best


def test_the_sliders_work_before_plotly_has_loaded(visitor):
    page, held = visitor.page, []
    page.route("**/plotly.min.js?*", lambda route: held.append(route))
    page.goto(visitor.server.url)
    curve = page.locator("[data-chart=pmf] .sketch path").first
    before = curve.get_attribute("d")
    drag_without_release(page, "#kappa-range", 0.2)
    kappa = float(page.get_by_label("Exact kappa").input_value())
    assert (curve.get_attribute("d") != before, kappa < 0) == (True, True)
    page.mouse.up()
    held[0].continue_()
    visitor.settle()
    np.testing.assert_allclose(drawn(page, "pmf")[1], urncore.pmf(kappa, 20))


def test_forecasts_toolbar_is_one_row_at_1280_even_with_an_instrument(arrive):
    visitor = arrive(**SMALL_PROJECTOR)
    rows = zip(map(moment, range(601)), prices_of(jumps(600)), prices_of(jumps(600, seed=1)) - 3000, strict=True)
    page = visitor.open_file("two.csv", csv_of("date,AAA,BBB", rows).encode(), "forecast")
    visitor.button("Use this").first.click()
    expect(page.locator("h1")).to_have_text(["Forecast"])
    visitor.settle()
    assert page.locator(".st-key-toolbar").bounding_box()["height"] < 50
