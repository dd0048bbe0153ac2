import html
import pickle
import re
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import directions, jumps, prices_of, trades_csv
from urncore.command.terminal import spelled_for
from urncore.examples import EXAMPLES
from urncore.report.text import analysis_text
from urncore.threads import cached_property

MARKUP = "<img src=x onerror=alert(1)> close"
TREND, FLIPS = prices_of(directions(1500, 0.7)), prices_of(jumps(1500, seed=1))


@pytest.fixture(scope="module", params=["analyze", "forecast"])
def result(request):
    options = {"methods": ("exact", "histogram", "autocorrelation")} if request.param == "analyze" else {}
    return getattr(urncore, request.param)(pd.DataFrame({MARKUP: TREND}), **options)


def test_a_result_survives_pickle_and_can_be_compared(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy == result, copy == urncore.analyze(FLIPS), copy == 1) == (True, False, False)
    assert urncore.figures(copy).keys() == urncore.figures(result).keys()


def test_a_result_shows_as_html_in_which_the_files_text_stays_text(result):
    shown, found = result._repr_html_(), result.to_dict()
    answer = found["direction"]["summary"].split(". ")[0] if "direction" in found else found["summary"]
    assert (answer in html.unescape(shown), html.escape(MARKUP) in shown, "<img" in shown) == (True, True, False)


def test_the_report_is_whole_and_keeps_the_files_text_as_text(result):
    report = urncore.html_report(result)
    assert (report.startswith("<!doctype html>"), MARKUP in report, "not in a file" in report) == (True, False, True)


def test_a_report_on_a_file_has_the_command_that_gives_it(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(trades_csv(jumps(900), "time,last"))
    report = urncore.html_report(urncore.analyze(path, n_steps=7, sample="2s"))
    assert re.search("urncore fit a.csv --sample=2s --n-steps=7", report)


def test_figures_hold_the_results_numbers_and_say_if_the_data_is_simulated():
    analysis = urncore.analyze(EXAMPLES["urn"].file)
    chart = urncore.figures(analysis)["horizons"]
    assert list(chart.data[-1].y) == [h["variance_ratio"] for h in analysis.to_dict()["checks"]["prices"]["horizons"]]
    assert ("simulated" in chart.layout.title.text, "simulated" in analysis._repr_html_()) == (True, True)
    with pytest.raises(urncore.InputError, match="result of analyze or forecast"):
        urncore.figures(analysis.to_dict())


def test_a_forecasts_line_is_its_headlines():
    result = urncore.forecast(EXAMPLES["sp500"].file)
    assert repr(result) == f"Forecast(headline='{result.headline}')"
    assert "GARCH" in result.headline


def test_compare_takes_a_wide_table_a_list_or_a_dict(tmp_path):
    wide = urncore.compare(pd.DataFrame({"AAA": FLIPS, "BBB": TREND}))
    assert wide[["series", "verdict"]].to_numpy().tolist() == [["AAA", "no_memory"], ["BBB", "momentum"]]
    table = urncore.compare([pd.Series(TREND, name="mine"), tmp_path / "missing.csv", FLIPS], n_steps=10)
    assert table["series"].tolist() == ["mine", "missing.csv", "series 3"]
    assert (table["error"].notna().tolist(), table["holds"].tolist()) == ([False, True, False], [True, pd.NA, pd.NA])
    assert table["net_kappa"][0] == urncore.analyze(TREND, n_steps=10).to_dict()["net_fit"]["kappa_mean"]
    assert (urncore.compare({"x": TREND})["series"].tolist(), len(urncore.compare([]))) == (["x"], 0)
    with pytest.raises(TypeError, match="n_step"):
        urncore.compare([TREND], n_step=5)


@pytest.mark.slow
def test_results_come_back_from_other_processes():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert [each.verdict for each in pool.map(urncore.analyze, [TREND, FLIPS])] == ["momentum", "no_memory"]


@pytest.mark.slow
def test_a_path_on_sys_path_does_no_harm(tmp_path, monkeypatch):
    pd.DataFrame({"close": TREND}).to_parquet(tmp_path / "a.parquet")
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    assert urncore.analyze(tmp_path / "a.parquet").verdict == "momentum"


def test_one_instance_does_not_wait_for_anothers_cached_value():
    class Slow:
        @cached_property
        def value(self):
            return both_inside.wait(timeout=30)

    both_inside, one, other = threading.Barrier(2), Slow(), Slow()
    thread = threading.Thread(target=lambda: one.value)
    thread.start()
    first = other.value
    thread.join()
    assert ({one.value, other.value}, other.value) == ({0, 1}, first)


def test_a_narrow_encoding_keeps_the_columns_and_needs_no_escapes():
    text = analysis_text(urncore.analyze(TREND), spell=lambda text: spelled_for("cp1252", text))
    lines = [line for line in text.splitlines() if re.match(" +(Fit|kappa as in the paper|kappa net of)  ?", line)][:3]
    assert ("\\u" in text, "rho = " in text) == (False, True)
    assert len({re.match(r" +\S.*?  +", line).end() for line in lines}) == 1


def test_the_manuals_example_runs():
    manual = (Path(__file__).parents[2] / "docs/library.md").read_text(encoding="utf-8")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", manual, re.DOTALL):
        exec(example, names)
    assert np.array_equal(names["table"]["verdict"], ["momentum", "no_memory"])
