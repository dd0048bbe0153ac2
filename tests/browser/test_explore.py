import re

import numpy as np
import pytest
from playwright.sync_api import expect

import urncore
from tests.browser.charts import drag_without_release, drawn, frames_pass
from tests.browser.harness import DARK

DRAWN_TO = 5e-4  # the frames of a drag have four digits


def assert_charts_show(page, kappa, n_steps):
    x, y = drawn(page, "pmf")
    np.testing.assert_allclose(y, urncore.pmf(kappa, n_steps)[(x.astype(int) + n_steps) // 2], rtol=DRAWN_TO)
    lags, y = drawn(page, "autocorrelation")
    np.testing.assert_allclose(y, urncore.position_autocorrelation(kappa, n_steps, n_steps // 2, lags), rtol=DRAWN_TO)
    for panel, (moment, power) in enumerate([(urncore.variance, 1), (urncore.fourth_moment, 2), (urncore.kurtosis, 0)]):
        for trace in (4 * panel, 4 * panel + 3):
            lengths, y = drawn(page, "moments", trace)
            np.testing.assert_allclose(y, [moment(kappa, n) / n**power for n in lengths], rtol=DRAWN_TO)
        assert lengths.tolist() == [n_steps]
    expect(page.locator("[data-number=kurtosis]")).to_have_text(f"{urncore.kurtosis(kappa, n_steps):.3f}")


def test_charts_follow_each_slider_before_release(visitor):
    page = visitor.open()
    assert_charts_show(page, 0.4, 20)
    scale = "e => JSON.stringify([e.layout.xaxis.range, e.layout.yaxis.range])"
    before = page.locator("[data-chart=pmf]").evaluate(scale)

    drag_without_release(page, "#kappa-range", 0.2)
    kappa = float(page.get_by_label("Exact kappa").input_value())
    assert -0.4 < kappa < -0.2
    assert_charts_show(page, kappa, 20)
    assert (page.locator("[data-chart=pmf]").evaluate(scale), "kappa=0.4&" in page.url) == (before, True)
    page.mouse.up()
    expect(page).to_have_url(re.compile(f"kappa={kappa}"))
    visitor.settle()

    drag_without_release(page, "#steps-range", 0.9)
    n_steps = int(page.get_by_label("Exact N").input_value())
    assert n_steps > 300
    assert_charts_show(page, kappa, n_steps)
    page.mouse.up()
    expect(page).to_have_url(re.compile(f"n_steps={n_steps}"))
    visitor.settle()

    drag_without_release(page, "#time-range", 0.1)
    time = int(page.locator(".slider output").inner_text())
    x, y = drawn(page, "pmf")
    np.testing.assert_allclose(y, urncore.pmf(kappa, n_steps, time)[(x.astype(int) + time) // 2], rtol=DRAWN_TO)


def test_what_is_drawn_during_a_drag_is_what_plotly_would_draw(visitor):
    page = visitor.open()
    places = """() => [...document.querySelectorAll('.charts .point, .charts .js-line, .charts .js-fill')]
        .map(mark => mark.getBoundingClientRect()).flatMap(box => [box.left, box.top, box.right, box.bottom])"""
    move = f"""async slider => {{
        slider.stepDown(slider.id == 'kappa-range' ? 50 : 1);
        slider.dispatchEvent(new Event('input'));
        await new Promise(requestAnimationFrame);
        return ({places})();
    }}"""
    for slider in ("#kappa-range", "#steps-range"):
        before, during = page.evaluate(places), page.locator(slider).evaluate(move)
        page.locator(slider).dispatch_event("change")
        visitor.settle()
        page.wait_for_timeout(400)
        assert during != before
        np.testing.assert_allclose(during, page.evaluate(places), atol=1)


def test_keyboard_boxes_presets_options_and_the_link(visitor):
    page = visitor.open("?kappa=oops&n_steps=37")
    page.locator("#kappa-range").press("ArrowLeft")
    expect(page).to_have_url(re.compile("kappa=0.39&n_steps=37"))
    visitor.type("Exact kappa", 0.123)
    visitor.settle()
    assert_charts_show(page, 0.123, 37)
    page.get_by_role("button", name="The paper's fit").click()
    for option in ("Log scale", "x / √N", "Steps"):
        page.get_by_label(option, exact=True).check()
    visitor.type("From time n", 3)
    expect(page).to_have_url(re.compile("kappa=0.45&n_steps=20&log=true&scaled=true&steps=true&n=3"))
    page.reload()
    visitor.settle()
    np.testing.assert_allclose(drawn(page, "pmf")[1], urncore.pmf(0.45, 20) * np.sqrt(20) / 2)
    np.testing.assert_allclose(
        drawn(page, "autocorrelation")[1], urncore.step_autocorrelation(0.45, 20, 3, range(1, 18))
    )
    visitor.go("How it works")
    visitor.go("Explore")
    expect(page.get_by_label("Log scale")).to_be_checked()
    assert len(drawn(page, "pmf")[0]) == 21


def test_play_and_pause(visitor):
    page = visitor.open()
    page.get_by_label("Sweep kappa").click()
    expect(page.get_by_label("Exact kappa")).to_have_value(re.compile("^-"))
    page.get_by_label("Sweep kappa").click()
    visitor.settle()
    assert_charts_show(page, float(page.get_by_label("Exact kappa").input_value()), 20)
    page.get_by_label("Run time").click()
    expect(page.locator("[data-moment]")).to_contain_text("at time")
    expect(page.locator("[data-moment]")).to_have_text("ends")


def assert_steps_lean(page, above_zero, words):
    expect(page.locator(".mechanism p")).to_contain_text(words)
    arrows = page.locator("[data-chart=walk]").evaluate("({ data: [, { y, marker }] }) => [y, marker.symbol]")
    assert {symbol for y, symbol in zip(*arrows, strict=True) if y > 0} == {f"triangle-{above_zero}"}


def test_the_urn_follows_the_walk_and_the_pile_fills_the_pmf(visitor):
    page = visitor.open("?kappa=0.5&n_steps=10")
    assert_steps_lean(page, "up", "away from 0")
    for _ in range(4):
        page.get_by_role("button", name="One step").click()
    walk = drawn(page, "walk")[1]
    assert len(walk) == 4
    expect(page.locator("circle.up")).to_have_count(round(50 + 5 * walk[-1]))
    np.testing.assert_allclose(drawn(page, "pile")[1] / 2000, urncore.pmf(0.5, 10), atol=0.03)
    page.get_by_role("button", name="Pile them up").click()
    frames_pass(page)
    assert drawn(page, "pile")[1].sum() < 2000


def test_the_urn_and_the_pile_follow_a_drag_and_a_play_outlasts_the_answer(visitor):
    page = visitor.open("?kappa=0.4&n_steps=100")
    expect(visitor.button("See the urn")).to_be_visible()
    drag_without_release(page, "#kappa-range", 0.1)
    expect(page.locator(".mechanism p")).to_contain_text("lean back towards 0")
    page.wait_for_timeout(600)
    kappa = float(visitor.box("Exact kappa").input_value())
    bars, exact, fair = page.locator("[data-chart=pile]").evaluate("chart => chart.data.map(({ y }) => y)")
    np.testing.assert_allclose([exact, fair], 2000 * urncore.pmf([kappa, 0], 100), atol=1e-9)
    assert np.abs(np.cumsum(bars) - np.cumsum(exact)).max() < 1.63 * np.sqrt(2000)  # Kolmogorov's test, at 1%
    page.mouse.up()
    play = page.locator("[data-action=walk]")
    play.dispatch_event("click")
    expect(page).to_have_url(re.compile(f"kappa={kappa}&"))
    visitor.settle()
    expect(play).to_have_attribute("aria-pressed", "true")
    expect(visitor.open("?kappa=−0.3").locator("#kappa-range")).to_have_value("-0.3")
    assert_steps_lean(page, "down", "back towards")


@pytest.mark.parametrize("path", ["compare", "how_it_works"])
def test_the_pages_that_the_tour_leaves_out_fit_a_phone_in_the_dark(arrive, path):
    page = arrive(width=390, dark=True).open(path)
    assert page.get_by_test_id("stMain").evaluate("e => e.scrollWidth - e.clientWidth") <= 0
    expect(page.get_by_test_id("stApp")).to_have_css("background-color", DARK)


def test_back_undoes_a_typed_number_and_the_printed_minus_is_a_minus(visitor):
    page, box = visitor.open(), visitor.box("Exact kappa")
    box.fill("")
    page.keyboard.type("−0,3")
    box.press("Enter")
    expect(page).to_have_url(re.compile(r"kappa=-0.3&"))
    visitor.type("Exact N", 7)
    expect(page).to_have_url(re.compile(r"n_steps=7"))
    for label, value, variance in (("Exact N", "20", urncore.variance(-0.3, 20)), ("Exact kappa", "0.4", 45.76)):
        visitor.box(label).focus()
        page.go_back()
        expect(visitor.box(label)).to_have_value(value)
        expect(page.locator("[data-number=variance]")).to_have_text(f"{variance:.2f}")


def test_the_figures_follow_time_even_when_it_is_moved_just_after_n(visitor):
    page = visitor.open()
    page.locator("#time-range").fill("5")
    x, mass = np.arange(-5, 6, 2), urncore.pmf(0.4, 20, 5)
    expect(page.locator("dt").first).to_have_text("Variance at time 5")
    expect(page.locator("[data-number=variance]")).to_have_text(f"{mass @ x**2:.2f}")
    expect(page.locator("[data-number=kurtosis]")).to_have_text(f"{mass @ x**4 / (mass @ x**2) ** 2:.3f}")
    page.evaluate(
        """() => {
            const [steps, time] = ["#steps-range", "#time-range"].map((id) => document.querySelector(id));
            for (const [range, value, events] of [[steps, steps.max, ["input", "change"]], [time, 13, ["input"]]]) {
                range.value = value;
                for (const name of events) range.dispatchEvent(new Event(name));
            }
        }"""
    )
    expect(page.locator("dt").first).to_have_text("Variance at time 10")
    visitor.settle()


def test_it_is_said_when_plotly_does_not_load(visitor):
    visitor.page.route("**/plotly.min.js?*", lambda route: route.abort())
    for path in ("", "fit"):
        expect(visitor.open(path).locator(".no-charts")).to_be_in_viewport()
    visitor.complaints.clear()


def test_on_a_phone_each_chart_can_be_seen_with_the_sliders_which_answer_to_touch(arrive):
    page = arrive(390, 660).open()
    for name in ("pmf", "moments", "autocorrelation"):
        chart = page.locator(f"[data-chart={name}]")
        chart.evaluate("chart => chart.scrollIntoView({ block: 'end' })")
        expect(page.locator("#kappa-range")).to_be_in_viewport(ratio=1)
        sliders = page.locator(".sliders").bounding_box()
        assert 50 < sliders["y"] < sliders["y"] + sliders["height"] <= chart.bounding_box()["y"]
    page.locator("#kappa-range").tap(position={"x": 20, "y": 15})
    expect(page).to_have_url(re.compile("kappa=-0.4"))
