"""Each item of a result's outline is in the report, once, and in the downloads. `tests/ui` finds it on the page."""

import html
import re

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import after, directions, jumps, prices_of
from urncore.charts.style import Chart
from urncore.report.document import analysis_report, forecast_report
from urncore.report.outline.fit import STEPS, fit_outline
from urncore.report.outline.forecast import forecast_outline
from urncore.report.outline.items import items_of
from urncore.report.text import analysis_text, forecast_text

pytestmark = pytest.mark.usefixtures("fewer_draws", "usual_garch")
PRICES = urncore.simulate_prices(0.3, 20, 6000, seed=1).to_numpy()
KINDS = {
    "everything": pd.Series(PRICES, after(np.random.default_rng(0).exponential(150, len(PRICES)))),
    "no times": prices_of(directions(700)),
    "under ten blocks": prices_of(directions(150)),
    "under one block": prices_of(directions(9)),
    "constant": np.full(9, 5.5),
    "untestable": prices_of(jumps(700)) + 900 * (np.arange(701) % 2),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("is_fit", [True, False])
def test_each_item_is_on_every_surface(kind, is_fit):
    result = urncore.analyze(KINDS[kind], mcmc=True) if is_fit else urncore.forecast(KINDS[kind])
    outline, text = (fit_outline, analysis_text) if is_fit else (forecast_outline, forecast_text)
    report = html.unescape(urncore.html_report(result).partition("<script>")[0])
    tables, figures, terminal = urncore.tables(result), urncore.figures(result), text(result)
    charts = []
    for item in items_of(outline(result)):
        content = item.content()
        assert len(tables[item.table_name or item.key]) > 0
        if content:
            assert report.count(f"<h3>{content.title}</h3>") == 1, item.key
        if isinstance(content, Chart):
            charts.append(item.key)
            assert content.key == item.key in figures
        if item.listing:
            assert item.listing().title in terminal
    assert sorted(re.findall('<div id="(.*?)"', report)) == sorted(charts)
    assert ("κ as in the paper" in terminal) == ("κ as in the paper" in result._repr_html_())


def test_a_report_leads_with_the_view_that_it_was_taken_from():
    forecast = urncore.forecast(KINDS["everything"])
    analysis = forecast.analysis
    for step in STEPS:
        assert re.search("<h2>(.*?)<", analysis_report(analysis, {}, step=step))[1].lower() == step
    for view, (title, _) in forecast.answers().items():
        assert f"<h1>{title}</h1>" in forecast_report(forecast, {}, view)
