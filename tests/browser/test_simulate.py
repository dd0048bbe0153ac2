"""The Simulate page, and the ways between it and Fit."""

import re

import pytest
from playwright.sync_api import expect

import urncore
from tests.browser.charts import drag_without_release, drawn
from tests.browser.harness import NAMES
from tests.browser.test_screens import assert_whole
from tests.series import net_directions, trades_csv


def figure(page, name):
    return page.locator(f".simulation [data-text={name}]")


def test_jumps_take_the_papers_kappa_from_the_truth_and_fit_finds_the_same_figures(arrive):
    visitor = arrive(1366, 700)
    page = visitor.open("simulate?kappa=0.1&n_steps=10")
    assert_whole(page, ".simulation :is(.slider, button, .main-svg, .answer)")
    before = [figure(page, name).inner_text() for name in ("paper", "net")]
    assert [float(text.split()[0]) for text in before] == pytest.approx([0.1, 0.1], abs=0.06)
    entries = visitor.history_index
    drag_without_release(page, "#jump_size-slider", 0.14)
    expect(figure(page, "lesson")).to_contain_text("splits jumps")  # already during the drag
    assert "jump_size" not in page.url
    page.mouse.up()
    expect(page).to_have_url(re.compile("jump_size=1"))
    visitor.settle()
    assert visitor.history_index == entries + 1
    paper, net, headline = (figure(page, name).inner_text() for name in ("paper", "net", "headline"))
    assert (float(re.match("[0-9.]+", paper)[0]) > 0.35, net) == (True, before[1])

    jump_size = float(re.search("jump_size=([0-9.]+)", page.url)[1])
    with page.expect_download() as started:
        visitor.button("Prices (CSV)").click()
    saved = [float(line.split(",")[1]) for line in started.value.path().read_text().splitlines()[1:]]
    assert saved == urncore.simulate_prices(0.1, 10, jump_size=jump_size).tolist()
    assert started.value.suggested_filename.startswith("simulated_")

    visitor.button("Open in Fit").click()
    expect(page.locator("h1")).to_have_text([headline])
    expect(page.locator(".st-key-tiles strong")).to_contain_text([paper, net])
    visitor.sees("Simulated data")
    visitor.go("Forecast")
    visitor.sees("20,001 prices")
    visitor.go("Compare")
    expect(page.locator(NAMES)).to_contain_text(["simulated_kappa=0.1"])
    visitor.go("Simulate")
    expect(figure(page, "paper")).to_have_text(paper)


def test_repeats_pile_up_and_stop_and_a_change_of_recipe_clears_them(visitor):
    page = visitor.open("simulate?n_moves=100000")
    told = figure(page, "repeats")
    visitor.button("Repeat 100 times").click()
    expect(told).to_contain_text("From run to run")
    page.locator(".simulation button", has_text="Stop").click()  # a long run brings up Streamlit's own Stop
    visitor.settle()
    done = int(re.search(r"of (\d+) runs", told.inner_text())[1])
    assert (done < 100, drawn(page, "repeats", 1)[1].sum()) == (True, done)
    visitor.button("Go on").click()
    visitor.button("Too little data").click()
    expect(figure(page, "lesson")).to_contain_text("Too little data")
    visitor.settle()
    assert (drawn(page, "repeats", 1)[1].sum(), "runs" in told.inner_text()) == (0, False)
    visitor.button("Repeat 100 times").click()
    expect(told).to_contain_text("of 100 runs")
    visitor.settle()
    page.go_back()  # from the repeats
    page.go_back()
    expect(visitor.box("Exact moves")).to_have_value("100000")
    expect(told).not_to_contain_text("runs")


def test_the_address_holds_the_recipe_and_names_what_is_out_of_range(visitor):
    page = visitor.open("simulate?kappa=7&spread=2")
    expect(page.locator(".st-key-recipe_notice")).to_contain_text("kappa must be a number from -0.5 to 0.5")
    expect(page).to_have_url(re.compile(r"kappa=0.25&n_steps=20&n_moves=20000&spread=2&seed=0$"))
    first = drawn(page, "prices")[1]
    visitor.button("New random numbers").click()
    expect(page).to_have_url(re.compile("seed=1$"))
    visitor.type("Exact N", 5000)
    expect(page).to_have_url(re.compile("n_steps=1000&"))
    expect(page.locator(".st-key-recipe_notice")).to_be_hidden()
    visitor.settle()
    net = figure(page, "net").inner_text()
    assert drawn(page, "prices")[1].tolist() != first.tolist()
    page.reload()
    expect(figure(page, "net")).to_have_text(net)


def test_fit_checks_the_steps_offers_a_better_n_and_leads_to_prices_like_these(visitor):
    page = visitor.open_file("mine.csv", trades_csv(net_directions(40_000, 0.45, 0.2, 0, n_steps=50)))
    visitor.uses("mine.csv", "Urn with the last move and drift")
    visitor.button("Use N = 50").click()
    visitor.sees("Sums of 50 moves")
    page.locator(".fit [value=steps]").check()
    expect(page).to_have_url(re.compile("lags=steps"))
    visitor.settle()
    assert drawn(page, "autocorrelation", 1)[1][0] == pytest.approx(0.615, abs=0.015)
    page.go_back()
    expect(page.locator(".fit [value=positions]")).to_be_checked()
    visitor.settle()
    visitor.button("Simulate prices like these").click()
    expect(page.locator(".st-key-recipe_notice")).to_contain_text("It leaves out its times")
    expect(page).to_have_url(re.compile(r"simulate\?kappa=0.4\d*&n_steps=50&n_moves=40000&persistence=0.(19|2)"))


def test_on_a_phone_the_posteriors_stay_in_view_above_the_sliders(arrive):
    page = arrive(390, 740).open("simulate")
    page.locator("#clustering-slider").scroll_into_view_if_needed()
    assert_whole(page, "[data-chart=posteriors]", "#clustering-slider")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
