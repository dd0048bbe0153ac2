from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest
import streamlit as st
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

from tests.series import correlated_returns, csv_of, directions, jumps, lines, moment, prices_of, trades_csv
from tests.spoiling import future
from tests.ui.pages import checked, labelled, text_of, upload, visit
from urncore.examples import EXAMPLES
from urncore.ui import memo, widgets, workspace
from urncore.ui.compare import screening
from urncore.ui.files import shelf
from urncore.ui.router import PAGES, page_path


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.slow
def test_every_page_opens_as_a_first_visit_with_nonsense_in_the_url(page):
    assert visit(page, kappa="nan", n_steps="-1e9", example="<b>").title[0].value


@pytest.mark.slow
def test_a_change_in_streamlits_upload_manager_costs_only_memory(monkeypatch):
    monkeypatch.delattr("streamlit.runtime.memory_uploaded_file_manager.MemoryUploadedFileManager.remove_file")
    assert upload(visit("fit"), trades_csv(directions(3000, 0.7))).title[0].value == "These prices trend"


@pytest.mark.slow
def test_the_reply_to_an_upload_or_a_download_outlasts_the_start_of_a_run():
    visit("explore")
    queue = ForwardMsgQueue()
    replies = [
        ForwardMsg(file_urls_response={"response_id": "upload"}),
        ForwardMsg(backend_operation_response={"request_id": "download"}),
    ]
    for message in (*replies, ForwardMsg(delta={"new_element": {"text": {"body": "of the last run"}}})):
        queue.enqueue(message)
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == replies


@pytest.mark.slow
def test_a_forecast_with_too_few_moves_offers_an_n():
    app = upload(visit("forecast"), trades_csv(jumps(450)))
    assert app.header[0].value == "Too little data for a backtest"
    assert "a constant" in checked(labelled(app.button, "Use N = 15").click().run()).header[0].value


@pytest.mark.slow
def test_a_winner_over_shorter_blocks_is_one_click_away():
    calm_and_wild = np.exp(0.8 * np.sin(np.arange(700) / 25)) * correlated_returns(700, 0, seed=0)
    prices = csv_of("price", zip(100 * np.exp(0.01 * calm_and_wild.cumsum())))
    app = upload(visit("forecast", view="volatility"), prices)
    assert "moves shown here no model has a clear lead" in text_of(app)
    button = next(button for button in app.button if button.label.startswith("Show N = "))
    n_steps = button.label.split()[-1]
    assert f"Over {n_steps} moves" in app.header[0].value
    assert checked(button.click().run()).header[0].value == "GARCH predicts volatility best"
    assert labelled(app.number_input, "Block length N").value == int(n_steps)


@pytest.mark.slow
def test_the_file_as_it_stands_on_fit_is_so_on_forecast_and_can_be_cleaned_there():
    app = upload(visit("fit"), future().to_csv(index=False))
    checked(app.toggle[0].set_value(True).run())
    checked(app.switch_page(page_path("forecast")).run())
    assert "Nothing is set aside" in text_of(app)
    assert "Allowing for 71 rolls" in text_of(checked(app.toggle[0].set_value(False).run()))
    assert checked(app.switch_page(page_path("fit")).run()).title[0].value == "No memory detected"


@pytest.mark.slow
def test_a_forecast_of_mixed_series_makes_no_claim():
    app = upload(visit("forecast"), trades_csv(jumps(3000) + 3600 * np.resize([-1, 0, 1], 3000)))
    assert (app.header[0].value, len(app.table)) == ("Check the data first", 0)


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
    assert visit("forecast", **query).segmented_control[0].value == view


@pytest.mark.slow
def test_forecast_asks_its_question_above_the_files_rows():
    app = upload(visit("forecast"), lines("{d:%Y-%m-%d},{p},2{o}", "Date,Gold,Platinum"))
    assert (app.title[0].value, labelled(app.selectbox, "Price column").value) == ("One question first", None)
    assert "Which one" in text_of(app)


@pytest.mark.parametrize("limit", [{"MOST_FILES": 2}, {"MOST_BYTES": 2.5 * len(trades_csv(jumps(300)))}], ids=str)
@pytest.mark.slow
def test_the_oldest_upload_is_dropped_with_a_notice(limit, monkeypatch):
    monkeypatch.setattr(shelf, *next(iter(limit.items())))
    app = visit("fit")
    for seed, name in enumerate(["a.csv", "b.csv", "c.csv"]):
        upload(app, trades_csv(jumps(300, seed=seed)), name)
    assert labelled(app.selectbox, "Data in use").options[:3] == ["b.csv", "c.csv", EXAMPLES["urn"].title]
    assert app.text[0].value.startswith("Dropped to make room: “a.csv”.")


@pytest.mark.slow
def test_compare_says_how_many_series_it_left_out(monkeypatch):
    monkeypatch.setattr(screening, "MOST_SERIES", 3)
    app = upload(visit("compare"), lines("{d:%Y-%m-%d},{p},2{o},3{h},4{l},5{p}", "Date,AAA,BBB,CCC,DDD,EEE"))
    assert [len(rows) for rows in app.session_state["visit"].results["ranking"].values()] == [3]
    assert "The last 2 series were left out" in app.warning[0].value


@pytest.mark.slow
def test_a_sampling_that_was_set_on_fit_does_not_reach_compare():
    def rows(app):
        (ranked,) = app.session_state["visit"].results["ranking"].values()
        return [(row.name, row.entry.p_value) for row in ranked]

    after_fit = checked(visit("fit", example="wti", sample="1w").switch_page(page_path("compare")).run())
    assert rows(after_fit) == rows(visit("compare"))


@pytest.mark.slow
def test_opening_a_row_and_coming_back_screens_nothing_again(monkeypatch):
    screened, entry_of = [], screening.entry_of
    monkeypatch.setattr(screening, "entry_of", lambda *given: screened.append(given[0].symbol) or entry_of(*given))
    rows = zip(moment(np.arange(501)), prices_of(jumps(500)), prices_of(jumps(500, seed=1)), strict=True)
    app = upload(visit("compare", examples="none"), csv_of("time,AAA,BBB", rows))
    app.session_state["row_clicked"] = "1 BBB"
    assert labelled(checked(app.run()).selectbox, "Instrument").value == "BBB"
    assert "the 2 series tested" in checked(app.switch_page(page_path("compare")).run()).header[0].value
    assert screened == ["AAA", "BBB"]


@pytest.mark.slow
def test_a_run_that_is_cut_short_loses_no_series_and_a_search_or_a_cost_tests_none_again(monkeypatch):
    screened, entry_of = [], screening.entry_of

    def cut_short_at_the_third(candidate, detail):
        screened.append(candidate.symbol)
        if len(screened) == 3:
            st.stop()
        return entry_of(candidate, detail)

    monkeypatch.setattr(screening, "entry_of", cut_short_at_the_third)
    app = upload(visit("compare", examples="none"), lines("{d:%Y-%m-%d},{p},2{o},3{h},4{l}", "Date,AAA,BBB,CCC,DDD"))
    checked(labelled(app.text_input, "Search").set_value("B").run())
    checked(labelled(app.number_input, "Cost of a round trip, in bp").set_value(5).run())
    assert screened == ["AAA", "BBB", "CCC", "CCC", "DDD"]
