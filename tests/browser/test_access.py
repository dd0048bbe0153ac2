"""The pages by keyboard, on paper, and as axe-core sees them; and the private markup that our styles rely on."""

import os
import re
from pathlib import Path

import pytest
import streamlit
from playwright.sync_api import expect

from urncore.ui.assets import BROWSER

AXE = Path(__file__).parents[2] / ".ci/node_modules/axe-core/axe.min.js"
PAGES = [
    "?tour=1",
    "simulate",
    *(f"fit?example=crude&step={step}" for step in ("prices", "ticks", "memory")),
    "fit?example=urn&step=fit",
    *(f"forecast?example=vix&view={view}" for view in ("direction", "volatility")),
    "compare",
    "how_it_works",
]
TEST_IDS = "[...document.querySelectorAll('[data-testid]')].map((part) => part.dataset.testid)"
VIOLATIONS = """async () => {
  const { violations } = await axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"] });
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => [id, html, failureSummary]));
}"""


@pytest.mark.parametrize("dark", [False, True], ids=["light", "dark"])
def test_axe_finds_no_fault_on_any_page(arrive, dark):
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-core is missing. Run: npm ci --prefix .ci")
    visitor, faults = arrive(dark=dark), []
    for path in PAGES:
        page = visitor.open(path)
        page.add_script_tag(path=AXE)
        faults += [(path, *violation) for violation in page.evaluate(VIOLATIONS)]
    assert faults == []


def test_ten_presses_of_an_arrow_are_one_entry_and_a_drag_after_them_another(visitor):
    for path, slider, after in (("", "#kappa-range", "kappa=0.3&"), ("simulate", "#kappa-slider", "kappa=0.15&")):
        page = visitor.open(path)
        before, entries = page.url, visitor.history_index
        for _ in range(10):
            page.locator(slider).press("ArrowLeft")
            page.wait_for_timeout(200)
        expect(page).to_have_url(re.compile(after))
        visitor.settle()
        assert visitor.history_index == entries + 1
        page.locator(slider).click(position={"x": 10, "y": 12})
        expect(page).not_to_have_url(re.compile(after))
        assert visitor.history_index == entries + 2
        page.go_back()
        page.go_back()
        expect(page).to_have_url(before)


def test_the_focus_skips_a_closed_menus_links(arrive):
    page = arrive(683, 325).open("how_it_works")
    for _ in range(12):
        page.keyboard.press("Tab")
        assert page.locator("[data-testid=stSidebar] :focus").count() == 0


@pytest.mark.parametrize("path", ["", "simulate"])
def test_on_paper_every_chart_lies_whole_within_its_box_and_the_page(visitor, path):
    page = visitor.open(path)
    page.evaluate("dispatchEvent(new Event('beforeprint')); window.Plotly.react = () => {}")  # printing gives no time
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 718, "height": 1000})  # A4
    cut = page.evaluate(
        """() => [...document.querySelectorAll("[data-chart]")].filter((chart) => {
          const box = chart.getBoundingClientRect();
          const axis = chart.querySelector(".xaxislayer-above").getBoundingClientRect();
          const overflows = axis.right > box.right + 1 || axis.bottom > box.bottom + 1;
          return overflows || box.right > innerWidth || box.height < 100;
        }).map((chart) => chart.dataset.chart)"""
    )
    page.emulate_media(media="screen")
    assert cut == []


def test_each_private_id_that_our_styles_and_scripts_rely_on_still_exists(arrive):
    ours = "".join(path.read_text(encoding="utf-8") for path in BROWSER.rglob("*") if path.suffix in (".css", ".js"))
    wanted = set(re.findall(r'data-testid="?([\w-]+)', ours))
    assert len(wanted) > 20
    visitor = arrive(683, 700)  # narrow, for the menu
    for path in ("simulate", "fit?example=jumps&step=ticks", "forecast?example=wti", "how_it_works"):
        wanted -= set(visitor.open(path).evaluate(TEST_IDS))
    # The rest show only now and then, as a refused file's do. They must at least be in Streamlit's scripts.
    scripts = Path(streamlit.__file__).with_name("static").rglob("*.js")
    shipped = set(re.findall(r"\bst[A-Z]\w+", "".join(path.read_text(encoding="utf-8") for path in scripts)))
    assert wanted <= shipped
