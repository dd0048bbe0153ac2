"""The address, the history, the scroll position and the theme, from page to page."""

import re

from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import DARK, NAMES

BACKGROUND = "getComputedStyle(document.querySelector('.stApp')).backgroundColor"


def test_whatever_leads_to_a_page_opens_it_at_its_top_and_keeps_the_tour(arrive):
    visitor = arrive(1280, 600)
    page = visitor.open("?tour=1")
    main = page.get_by_test_id("stMain")
    visitor.button("Play the walk").click()

    def link(words):
        return page.locator("a[data-testid=stPageLink-NavLink]", has_text=words).click

    ways = [
        (link("Test your own prices"), "/fit"),
        (visitor.button("Simulate prices").click, "/simulate"),
        (visitor.button("Open in Fit").click, "/fit"),
        (link("What is it worth?"), "/forecast"),
        (lambda: visitor.go("How it works"), "/how_it_works"),
        (link("See a false κ"), "/fit"),
        (page.go_back, "/how_it_works"),
        (page.go_forward, "/fit"),
        (link("Explore the model at"), "/"),
    ]
    for way, path in ways:
        assert main.evaluate("main => (main.scrollTo(0, 9999), main.scrollTop)") > 100, page.url
        way()
        expect(page).to_have_url(re.compile(rf"{path}\?.*tour=1"))
        visitor.settle()
        assert main.evaluate("main => main.scrollTop") == 0, page.url
        expect(page.locator(".tour")).to_be_visible()


def test_compares_address_is_its_state_and_each_action_is_one_entry(visitor):
    page = visitor.open("compare?examples=coin,wti")
    names, first = page.locator(NAMES), visitor.history_index
    with visitor.popover("Files and examples"):
        visitor.button("Bid-ask bounce").click()
    visitor.button("Net κ").click()
    expect(page).to_have_url(re.compile(r"examples=coin%2Cwti%2Cbounce&picture=kappa$"))
    page.reload()
    expect(visitor.button("Net κ (95% interval)")).to_be_visible()
    expect(names).to_have_count(3)
    visitor.settle()
    page.locator(".ranking tbody button").first.click()
    expect(page).to_have_url(re.compile(r"/fit\?example=bounce$"))
    visitor.settle()
    assert visitor.history_index == first + 3
    for shown in ("Net κ (95% interval)", "Correlation (99% interval)"):
        page.go_back()
        expect(page.get_by_text(shown)).to_be_visible()
        visitor.settle()
    page.go_back()
    expect(names).to_have_count(2)


def test_the_chosen_theme_holds_on_every_address(visitor):
    page = visitor.open("how_it_works")
    page.get_by_test_id("stMainMenuButton").click()
    page.get_by_test_id("stMainMenuItem-theme-Dark").click()
    page.keyboard.press("Escape")
    visitor.go("Fit")
    page.reload()
    visitor.settle()
    assert page.evaluate(BACKGROUND) == DARK
    assert [visitor.open(path).evaluate(BACKGROUND) for path in ("how_it_works", "tour", "")] == [DARK] * 3


def test_on_a_laptop_the_users_theme_is_used_and_nothing_covers_the_page(browser, tmp_path):
    for folder in (".streamlit", ".cursor", ".copilot"):
        (tmp_path / folder).mkdir()
    (tmp_path / ".streamlit/config.toml").write_text('[theme]\nbase = "dark"\nheadingFontSizes = ["40px", "30px"]')
    with harness.dashboard(home=tmp_path) as server:
        page = harness.Visitor(browser, server).open("explore?kappa=-0.2")  # its other address, on a fresh server
        expect(page).to_have_url(f"{server.url}?kappa=-0.2&n_steps=20")
        expect(page.get_by_label("Exact kappa")).to_have_value("-0.2")
        expect(page.get_by_text("Page not found")).to_have_count(0)
        assert page.evaluate(BACKGROUND) == DARK
        expect(page.locator("h1")).to_have_css("font-size", "40px")
        expect(page.get_by_test_id("stSkillsNudge")).to_have_count(0)
        page.context.close()
        assert f"urncore is at {server.url}" in server.log.read_text()
        assert "skills" not in server.log.read_text()
