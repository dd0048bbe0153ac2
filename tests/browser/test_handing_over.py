"""Between Simulate and Fit, and from one stop of the tour to the next."""

import re

from playwright.sync_api import expect

import urncore
from tests.browser.test_simulate import figure
from tests.browser.test_tour import at_stop
from tests.series import directions, trades_csv
from urncore.ui.frame.tour import link_to


def test_each_button_opens_what_it_names_whatever_the_last_page_had_in_its_address(visitor):
    visitor.open_file("mine.csv", trades_csv(directions(4000, 0.7)))
    visitor.uses("mine.csv", "4,001 prices")
    visitor.step("fit")
    visitor.button("Simulate prices like these").click()
    expect(visitor.box("Exact moves")).to_have_value("4000")
    visitor.button("Open in Fit").click()
    visitor.sees("Simulated data … 4,001 prices")

    visitor.open("simulate?kappa=-0.3&n_moves=700")
    visitor.button("Open in Fit").click()
    visitor.sees("701 prices")
    visitor.choose("Data in use", "mine.csv")
    visitor.sees("4,001 prices")
    visitor.step("fit")
    visitor.button("Simulate prices like these").click()
    expect(visitor.box("Exact moves")).to_have_value("4000")


def test_a_typed_kappa_reaches_the_download_and_a_colleague_sees_what_the_file_is(visitor):
    page = visitor.open("simulate?jump_size=2.5")
    visitor.box("Exact kappa").fill("-0.2")
    saved = visitor.download("Prices (CSV)").read_bytes()
    prices = [float(line.split(b",")[1]) for line in saved.splitlines()[1:]]
    assert prices == urncore.simulate_prices(-0.2, jump_size=2.5).tolist()
    visitor.leave()
    visitor.open_file("from a colleague.csv", saved)
    visitor.sees("Simulated data")
    visitor.step("fit")
    expect(page.locator(".st-key-card_paper")).to_contain_text("jumps not split")


def test_the_focus_outlasts_repeat_and_its_link_shows_the_same_result(visitor):
    page = visitor.open("simulate?n_moves=1000")
    visitor.button("Repeat 100 times").press("Enter")
    expect(page).to_have_url(re.compile("repeated=true"))
    expect(figure(page, "repeats")).to_contain_text("of 100 runs")
    expect(page.locator("[data-action=repeat]")).to_be_focused()
    link, told = page.url, figure(page, "repeats").inner_text()
    page.go_back()
    expect(figure(page, "repeats")).not_to_contain_text("runs")
    visitor.leave()
    page.goto(link)
    expect(figure(page, "repeats")).to_have_text(told)
    visitor.type("Exact N", 2)
    expect(figure(page, "lesson")).to_contain_text("Raise N")
    assert "repeated" not in page.url


def test_a_sweep_ends_with_its_stop_and_a_preset_leaves_a_way_back(visitor):
    page = visitor.open(link_to(1))
    sweep = page.get_by_role("button", name="Sweep kappa")
    sweep.click()
    expect(visitor.box("Exact kappa")).not_to_have_value("0.4")
    page.keyboard.press("PageDown")
    at_stop(visitor, 2)
    expect(sweep).to_have_attribute("aria-pressed", "false")
    expect(visitor.box("Exact kappa")).to_have_value("0.4")

    visitor.open(link_to(5))
    visitor.button("Bounce hides it").click()
    expect(page.locator(".tour")).not_to_contain_text("split jumps")
    visitor.button("Return to this stop").click()
    expect(figure(page, "lesson")).to_contain_text("splits jumps")
    expect(page.locator(".tour")).to_contain_text("split jumps")


def test_a_decimal_comma_in_the_address_is_read_and_nonsense_is_named(visitor):
    page = visitor.open("?kappa=-0,3&n_steps=1,000")
    expect(page).to_have_url(re.compile("kappa=-0.3&n_steps=1000"))
    visitor.open("?kappa=high")
    expect(page.get_by_text("kappa is not a number")).to_be_visible()
