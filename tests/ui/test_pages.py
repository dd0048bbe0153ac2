from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import urncore
from tests.series import analyze_moves, csv_of, directions, jumps, lines, trades_csv
from urncore.charts.explore import View
from urncore.command.launcher import app_script
from urncore.examples import EXAMPLES
from urncore.report.kappa import finding
from urncore.ui import memo, shelf, widgets, workspace
from urncore.ui.router import PAGES, page_path
from urncore.ui.view import parse_view, snippet


def visit(page, **query):
    app = AppTest.from_file(app_script(), default_timeout=60).switch_page(page_path(page))
    app.query_params.update(query)
    return checked(app.run())


def checked(app):
    assert not app.exception
    return app


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def upload(app, content, name="prices.csv"):
    data = content.encode() if isinstance(content, str) else content
    return checked(app.file_uploader[0].set_value([(name, data, "text/csv")]).run())


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.slow
def test_every_page_opens_as_a_first_visit_with_nonsense_in_the_url(page):
    assert visit(page, kappa="nan", n_steps="-1e9", example="<b>").title[0].value


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.slow
def test_examples_show_the_librarys_answer_and_say_if_they_are_simulated(name):
    app = visit("fit", example=name)
    words = [element.value.replace("\u00a0", " ") for element in app.markdown]
    assert (analysis := urncore.analyze(EXAMPLES[name].load())).summary in words
    assert any("Simulated data" in text for text in words) == (name not in ("sp500", "wti", "wti_monthly"))
    assert finding(analysis) in words


@pytest.mark.slow
def test_a_view_and_a_setting_stay_with_their_file():
    app = upload(visit("fit"), trades_csv(jumps(5000)))
    assert app.metric[0].label == "Net κ (N = 20)"
    checked(app.segmented_control(key="kappa_view").set_value("paper").run())
    assert app.metric[1].value == "Not given"
    labelled(app.selectbox, "Mode").select("sign").run()
    expected = analyze_moves(jumps(5000), mode="sign").fit.posterior
    assert app.metric[0].value == f"{expected.mean:.3f} ± {expected.sd:.3f}".replace("-", "−")
    assert labelled(upload(app, trades_csv(jumps(3000))).selectbox, "Mode").value is None


@pytest.mark.slow
def test_changing_n_or_the_method_does_not_read_the_file_again(monkeypatch):
    app = upload(visit("fit"), trades_csv(directions(3000)))
    monkeypatch.setattr(workspace, "read_series", lambda *_: pytest.fail("read again"))
    monkeypatch.setattr(workspace, "open_table", lambda *_: pytest.fail("read again"))
    app.number_input(key="n_steps").set_value(10)
    checked(app.selectbox(key="method").select("autocorrelation").run())
    assert app.metric[0].label == "κ (autocorrelation fit, N = 10)"
    assert any("Too narrow" in caption.value for caption in app.caption)


@pytest.mark.slow
def test_a_bad_file_after_a_good_one_shows_no_result():
    app = upload(upload(visit("fit"), trades_csv(directions(3000))), b"%PDF-1.7", "scan.csv")
    assert not app.metric
    assert "scan.csv: The file is a PDF" in app.text[0].value


@pytest.mark.slow
def test_an_ambiguous_file_gets_a_question_and_too_little_data_an_n():
    app = upload(visit("fit"), lines("{d:%Y-%m-%d},{p},2{o}", "Date,Gold,Platinum"))
    assert "1201.5  1203.25  1202.75" in [text.value for text in app.text]
    checked(app.button(key="use_1").click().run())
    assert app.header[0].value == "Too little data to tell"
    assert any("12 prices from Platinum" in each.proto.body for each in app.get("html"))
    assert labelled(upload(app, trades_csv(directions(150))).button, "Use N = 15").click().run().metric


@pytest.mark.parametrize("tab", ["Tests and sampler", "Prices and ticks", "Other scales", "What was read", "Downloads"])
@pytest.mark.parametrize("moves", [[1] * 300, [1, -1] * 150, jumps(300)], ids=["rising", "alternating", "jumps"])
@pytest.mark.slow
def test_every_tab_copes_and_only_the_open_one_is_drawn(tab, moves):
    app = upload(visit("fit"), trades_csv(moves))
    app.session_state["tabs_5"] = tab
    assert [each.label for each in checked(app.run()).tabs if len(each.children)] == [tab]


def test_the_url_is_clipped_to_the_models_range():
    assert parse_view({"kappa": "7", "n_steps": "1e9", "n": "x", "log": "true"}) == View(0.5, 1000, log=True)


def test_the_snippet_reproduces_the_view():
    names = {}
    exec(snippet(View(-0.3, 12, steps=True, n=4)), names)
    assert names["pmf"].tolist() == urncore.pmf(-0.3, 12).tolist()
    assert names["correlation"][0] == urncore.step_autocorrelation(-0.3, 12, 4, 1)


@pytest.mark.slow
def test_a_change_in_streamlits_upload_manager_costs_only_memory(monkeypatch):
    monkeypatch.delattr("streamlit.runtime.memory_uploaded_file_manager.MemoryUploadedFileManager.remove_file")
    assert upload(visit("fit"), trades_csv(directions(3000, 0.7))).header[0].value == "These prices trend"


@pytest.mark.slow
def test_a_forecast_with_too_few_moves_offers_an_n():
    app = upload(visit("forecast"), trades_csv(jumps(450)))
    assert app.header[0].value == "Too little data for a backtest"
    assert "a constant" in checked(labelled(app.button, "Use N = 15").click().run()).header[0].value


@pytest.mark.slow
def test_a_forecast_of_mixed_series_makes_no_claim():
    app = upload(visit("forecast"), trades_csv(jumps(3000) + 3600 * np.resize([-1, 0, 1], 3000)))
    assert (app.header[0].value, len(app.table)) == ("Check the data first", 0)


@pytest.mark.parametrize("n_moves", [25, 99])
@pytest.mark.slow
def test_a_hundred_rows_have_no_verdict_but_show_their_wide_posterior(n_moves):
    app = upload(visit("fit"), trades_csv(directions(n_moves)))
    assert (app.header[0].value, app.metric[0].label) == ("Too little data to tell", "κ (exact fit, N = 20)")
    assert float(app.metric[0].value.split("± ")[1]) > 0.15


@pytest.mark.slow
def test_a_second_visitor_gets_an_example_without_its_work_even_if_that_showed_progress(monkeypatch):
    monkeypatch.setattr(memo, "_for_all", {})
    monkeypatch.setattr(widgets, "time", SimpleNamespace(monotonic=count(0, 5).__next__))
    first = visit("forecast", example="coin").header[0].value
    monkeypatch.setattr(workspace, "evaluate", lambda *_: pytest.fail("computed again"))
    assert visit("forecast", example="coin").header[0].value == first


@pytest.mark.parametrize(
    ("query", "view"),
    [
        ({"example": "bounce"}, "direction"),
        ({"example": "coin", "view": "direction"}, "direction"),
        ({"example": "coin"}, "volatility"),
    ],
)
@pytest.mark.slow
def test_forecast_opens_on_direction_where_there_is_memory_and_that_does_not_wait_for_garch(query, view, monkeypatch):
    if view == "direction":
        monkeypatch.setattr("urncore.pipeline.forecasting.contest_volatility", lambda *_: pytest.fail("waited"))
    assert visit("forecast", **query).segmented_control(key="forecast_view").value == view


@pytest.mark.slow
def test_a_void_series_shows_its_rows_and_the_control_that_mends_it():
    rows = [(5 + row % 2, 100 + 900 * (row % 2) + 0.25 * level) for row, level in enumerate(np.cumsum(jumps(900)))]
    app = upload(visit("fit"), csv_of("size,price", rows))
    assert (app.header[0].value, len(app.metric), len(app.warning)) == ("Check the data first", 0, 0)
    assert (len(app.dataframe) > 0, any("bad prints" in button.label for button in app.button)) == (True, False)
    checked(labelled(app.selectbox, "Which column names the instrument?").select("size").run())
    assert app.header[0].value == "No memory detected"


@pytest.mark.parametrize("limit", [{"MOST_FILES": 2}, {"MOST_BYTES": 2.5 * len(trades_csv(jumps(300)))}], ids=str)
@pytest.mark.slow
def test_the_oldest_upload_is_dropped_with_a_notice(limit, monkeypatch):
    monkeypatch.setattr(shelf, *next(iter(limit.items())))
    app = visit("fit")
    for seed, name in enumerate(["a.csv", "b.csv", "c.csv"]):
        upload(app, trades_csv(jumps(300, seed=seed)), name)
    assert labelled(app.selectbox, "Data in use").options[:3] == ["b.csv", "c.csv", EXAMPLES["urn"].title]
    assert app.text[0].value.startswith("Dropped to make room: “a.csv”.")
