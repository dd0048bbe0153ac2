"""Each item of a result's outline is on the page, in the report and in the downloads."""

import re
import zipfile

import pytest
from PIL import Image

import urncore
from tests.report.test_outline import KINDS
from urncore.charts.style import Chart
from urncore.report.outline.fit import fit_outline
from urncore.report.outline.forecast import forecast_outline

DATA = KINDS["everything"].rename("price").rename_axis("time").to_csv().encode()
CHARTS = """[...document.querySelectorAll('[data-chart]')].filter(chart => chart.offsetParent)
    .map(chart => chart.dataset.name ?? chart.dataset.chart)"""


def saved(visitor, button):
    with visitor.page.expect_download() as started:
        button.click()
    return started.value


def assert_downloads_hold(visitor, stem, section):
    report, result, tables = (saved(visitor, visitor.button(label)) for label in ("Report (", "Result (", "Tables ("))
    names = [each.suggested_filename for each in (report, result, tables)]
    assert names == [f"{stem}_report.html", f"{stem}_result.json", f"{stem}_tables.zip"]
    assert visitor.page.locator("[data-testid=stDownloadButton]:visible").count() == 3
    html, files = report.path().read_text(encoding="utf-8"), zipfile.ZipFile(tables.path()).namelist()
    assert section.title in re.findall("<h[12]>(.*?)<", html)[:2]
    for item in section.items:
        assert f"{item.table_name or item.key}.csv" in files
        assert not item.chart or html.count(f'<div id="{item.key}">') == 1


def assert_page_shows(visitor, section):
    drawn, text = visitor.page.evaluate(CHARTS), visitor.answer.inner_text()
    for item in section.items:
        content = item.content()
        if isinstance(content, Chart):
            assert item.key.removeprefix("step_") in drawn  # that one shares a place, behind a switch
        elif content:
            assert next(iter(content.rows[-1].values())) in text


def test_fit(visitor):
    visitor.open_file("my prices (2).csv", DATA)
    visitor.sees("These prices")
    visitor.page.get_by_text("the same posteriors by emcee").click()
    visitor.sees("By quadrature")
    for step, section in fit_outline(urncore.analyze(DATA, mcmc=True)).items():
        visitor.step(step)
        assert_page_shows(visitor, section)
        with visitor.popover("Download"):
            assert_downloads_hold(visitor, "my_prices_2", section)


def test_forecast(visitor):
    visitor.open_file("fx.csv", DATA, "forecast")
    for view, section in forecast_outline(urncore.forecast(DATA)).items():
        visitor.button(view.capitalize()).click()
        visitor.sees(section.title)
        visitor.settle()
        assert_page_shows(visitor, section)
        assert_downloads_hold(visitor, "fx_forecast", section)


@pytest.mark.parametrize(
    ("path", "stem"),
    [
        ("", "urn"),
        ("simulate", "simulated"),
        ("fit?example=jumps", "simulated_jumps"),
        ("forecast?example=vix", "vix_daily"),
    ],
)
def test_every_chart_can_be_saved_as_a_picture(visitor, path, stem):
    page = visitor.open(path)
    keys = page.evaluate(CHARTS)
    assert page.locator("button.save:visible").count() == len(keys) > 2
    page.locator("[data-chart]:visible").first.hover()
    picture = saved(visitor, page.locator("button.save.offered"))
    image = Image.open(picture.path()).convert("RGBA")
    assert (picture.suggested_filename, image.size) == (f"{stem}_{keys[0]}.png", (1920, 1080))
    assert image.getpixel((0, 0)) == (255, 255, 255, 255)
    assert len(image.getcolors(10**6)) > 50
