"""The address, the history, the scroll position and the theme, from page to page."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import harness

BACKGROUND = "getComputedStyle(document.querySelector('.stApp')).backgroundColor"
DARK = "rgb(17, 21, 27)"


def entry(page):
    return page.evaluate("navigation.currentEntry.index")


def scroll_down(page):
    main = page.get_by_test_id("stMain")
    assert main.evaluate("main => (main.scrollTo(0, 9999), main.scrollTop)") > 100


def test_every_page_opens_at_its_top_whatever_led_there(arrive):
    visitor = arrive(1280, 720)
    page = visitor.open()
    visitor.button("Play the walk").click()
    ways = [
        lambda: visitor.go("Fit"),
        lambda: visitor.go("How it works"),
        page.get_by_role("link", name="See a false κ").click,
        page.go_back,
        page.go_forward,
        lambda: visitor.go("Explore"),
        page.get_by_role("link", name="Fit a file").click,
    ]
    for way in ways:
        scroll_down(page)
        way()
        visitor.settle()
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0, page.url


def test_compares_address_is_its_state_and_each_action_is_one_entry(visitor):
    page = visitor.open("compare?examples=coin,wti")
    names, first = page.locator(".ytick"), entry(page)
    with visitor.popover("Files and examples"):
        visitor.button("Bid-ask bounce").click()
    visitor.button("Net κ").click()
    expect(page).to_have_url(re.compile(r"examples=coin%2Cwti%2Cbounce&picture=kappa$"))
    page.reload()
    expect(page.get_by_text("Dependence beyond the last move")).to_be_visible()
    expect(names).to_have_count(3)
    visitor.settle()
    page.locator(".ranking tbody button").first.click()
    expect(page).to_have_url(re.compile(r"/fit\?example=bounce$"))
    visitor.settle()
    assert entry(page) == first + 3
    for shown in ("Dependence beyond the last move", "Further from the band of chance"):
        page.go_back()
        expect(page.get_by_text(shown)).to_be_visible()
        visitor.settle()
    page.go_back()
    expect(names).to_have_count(2)


def test_back_undoes_the_first_change_on_forecast(visitor):
    page = visitor.open("forecast")
    first = entry(page)
    page.locator("[role=radio]", has_text="Volatility").click()
    visitor.sees("Predicted 90% range")
    assert entry(page) == first + 1
    page.go_back()
    visitor.sees("Gain against horizon")


def test_explore_answers_at_its_own_name(first_visitor):
    page = first_visitor.open("explore?kappa=-0.2")
    expect(page).to_have_url(f"{first_visitor.server.url}?kappa=-0.2&n_steps=20")
    expect(first_visitor.box("Exact kappa")).to_have_value("-0.2")
    expect(page.get_by_text("Page not found")).to_have_count(0)


def test_the_chosen_theme_holds_on_every_address(visitor):
    page = visitor.open()
    page.get_by_test_id("stMainMenuButton").click()
    page.get_by_test_id("stMainMenuItem-theme-Dark").click()
    page.keyboard.press("Escape")
    visitor.go("Fit")
    page.reload()
    visitor.settle()
    assert page.evaluate(BACKGROUND) == DARK
    assert [visitor.open(path).evaluate(BACKGROUND) for path in ("how_it_works", "tour", "")] == [DARK] * 3


@pytest.mark.parametrize(
    ("flags", "background"), [([], DARK), (["--theme.backgroundColor", "#102030"], "rgb(16, 32, 48)")]
)
def test_on_a_laptop_the_users_theme_is_used_and_nothing_covers_the_page(browser, tmp_path, flags, background):
    for folder in (".streamlit", ".cursor", ".copilot"):
        (tmp_path / folder).mkdir()
    (tmp_path / ".streamlit/config.toml").write_text('[theme]\nbase = "dark"\nheadingFontSizes = ["40px", "30px"]')
    with harness.dashboard(*flags, home=tmp_path) as server:
        page = harness.Visitor(browser, server).open()
        assert page.evaluate(BACKGROUND) == background
        expect(page.locator("h1")).to_have_css("font-size", "40px")
        expect(page.get_by_test_id("stSkillsNudge")).to_have_count(0)
        page.context.close()
        assert f"urncore is at {server.url}" in server.log.read_text()
        assert "skills" not in server.log.read_text()
