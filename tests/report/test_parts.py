"""Which figures, rows and sections the terminal and the reports have, for each kind of result."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import urncore
from tests.report.test_same_figures import plain
from tests.series import bouncing, csv_of, directions, every, jumps, lines, prices_of
from tests.spoiling import future
from tests.words.records import NONE, REVERSAL, TREND, analysed, check, series
from urncore.charts.explore import View
from urncore.inference.kappa.posterior import Summary
from urncore.inference.verdict.checks import Check, Checks, Horizon
from urncore.pipeline.comparison import Entry, NetKappa
from urncore.pipeline.origin import Origin
from urncore.report import command_line, exports, facts, provenance, tables, text
from urncore.report.comparison.text import _interval_bar
from urncore.report.kappa import _allowances, paper_listing
from urncore.report.layout import Layout
from urncore.report.outline.fit import fit_outline

KINDS = {
    "mixed": prices_of(jumps(700)) + 900 * (np.arange(701) % 2),
    "constant": np.full(9, 5.5),
    "short": prices_of(directions(50)),
    "coin": prices_of(directions(700)),
    "bounce": every(bouncing(4000), "s"),
}


@cache
def fit(kind):
    return urncore.analyze(KINDS[kind])


@pytest.mark.parametrize(
    ("kind", "steps", "on_kappa", "checked"),
    [("mixed", 1, False, False), ("constant", 2, False, False), ("short", 3, True, False), ("coin", 4, True, True)],
)
def test_a_fit_shows_the_steps_that_its_data_reaches(kind, steps, on_kappa, checked):
    found, terminal, report = (
        fit_outline(fit(kind)),
        text.analysis_text(fit(kind)),
        plain(urncore.html_report(fit(kind))),
    )
    assert list(found) == ["prices", "ticks", "fit", "memory"][:steps]
    assert ("κ as in the paper" in terminal, "κ as in the paper" in report, "Ups and downs alone" in terminal) == (
        on_kappa,
        on_kappa,
        checked,
    )
    assert ("Warning" in terminal, "Note" in terminal, "Caveat" in terminal) == (kind == "mixed", False, False)


def test_a_cure_by_sampling_is_advised_in_the_terminal_and_in_the_report():
    advice = text.analysis_text(fit("bounce")).replace("\n", " ").partition("Try --sample=")[2].partition("s.")[0]
    report = " ".join(plain(urncore.html_report(fit("bounce"))).split())
    assert f"Sample every {advice} s to be rid of the likely cause." in report


@pytest.mark.parametrize(("kind", "views"), [("mixed", 1), ("coin", 2)])
def test_an_untestable_forecast_answers_once_and_without_figures(kind, views):
    forecast = urncore.forecast(KINDS[kind], drop_zeros=False)
    for shown in (text.forecast_text(forecast), plain(urncore.html_report(forecast))):
        assert ("Such ranges held" in shown, shown.count("Keeping any zero prices.")) == (views == 2, 1)
        assert shown.count("leaping between far-apart levels") == (kind == "mixed")
    assert ("understate the chance of a crash" in shown, "Next move called right" in shown) == (views == 2, views == 2)


@pytest.mark.parametrize(
    ("long_range", "last_ratio", "label"),
    [(TREND, 0.6, "trend"), (TREND, 0.4, "linked both ways"), (REVERSAL, 0.4, "reverse"), (NONE, 0.4, "no memory")],
)
def test_a_long_range_link_is_named_only_if_the_ratio_goes_its_way(long_range, last_ratio, label):
    prices = Check(horizons=(Horizon(8, 0.5, 0.1, 0.5), Horizon(64, last_ratio, 0.1, 0.5)))
    assert facts._long_range_label(Checks(prices, long_range=check(long_range))) == label


def test_footnotes_are_given_only_where_they_apply():
    short, long = (paper_listing(urncore.analyze(prices_of(directions(n)))) for n in (150, 700))
    assert [
        (len(each.rows), "autocorrelation" in each.caption, "Widened" in each.caption) for each in (short, long)
    ] == [
        (1, False, False),
        (6, True, False),
    ]
    assert ["latest 1,000 moves" in _allowances(analysed().net, n) for n in (1000, 1001)] == [False, True]
    assert [
        row["Check"] for row in facts.checks_listing(urncore.analyze(prices_of(directions(150))).evidence, None).rows
    ] == [
        "Prices",
        "Ups and downs alone",
    ]


def test_the_terminals_columns():
    layout = Layout(str)
    assert layout.listed([("a", "x" * 46 + " " + "y" * 45 + " z"), ("bc", "w")]).split("\n")[1:] == ["    z", "bc  w"]
    assert layout.table([{"a": "long", "b": "1"}]) == "a     b\nlong  1"


@pytest.mark.parametrize(
    ("mean", "at_limit", "bar"),
    [(0.25, False, "|     ----o----      "), (0.5, True, "|" + " " * 19 + ">"), (-0.5, True, "<" + " " * 19 + "|")],
)
def test_a_kappa_as_a_bar_of_text(mean, at_limit, bar):
    net = NetKappa(Summary(mean, 0.05, (mean - 0.1, mean + 0.1), at_limit), "runs", misses=False)
    drawn = _interval_bar(Entry("a", net=net))
    assert drawn == (bar.ljust(41) if mean < 0 else bar.rjust(41))


@pytest.mark.parametrize(
    ("times", "dated", "period"),
    [
        (["2024-03-04", "2024-03-06"], True, "2024-03-04 to 2024-03-06"),
        (["2024-03-04T09:30", "2024-03-06T09:30"], True, "2024-03-04 09:30:00 to 2024-03-06 09:30:00"),
        (["1970-01-01T09:30", "1970-01-02T10:00"], False, "09:30:00 to 10:00:00"),
    ],
)
def test_the_period(times, dated, period):
    assert provenance.period(series(times, dated=dated)) == period


def test_how_a_file_was_read():
    def about(**reading):
        analysis = replace(analysed(), series=series(**reading))
        return dict(provenance.reading_facts(analysis)) | {"line": provenance.provenance(analysis)}

    orders = [{}, {"time_column": None}, {"time_column": None, "order": "newest_first"}]
    assert [about(**each)["Order"] for each in orders] == [
        "oldest first",
        "oldest first (assumed)",
        "newest first, so reversed",
    ]
    assert (about(symbol="A", symbols=("A",))["Symbol"], "Symbol" in about(symbols=("A", "B"))) == ("A", False)
    assert [about(table="T", tables=titles)["line"][:1] for titles in (("T",), ("T", "U"))] == ["1", "T"]
    noted = urncore.analyze(urncore.simulate_prices(n_moves=200), values="returns").series
    assert provenance.reading_notes(noted) == list(noted.reading.remarks[1:])


def test_the_command_that_gives_a_result_again():
    options = {"mcmc": True, "join": False, "seed": 0, "mode": "auto", "symbol": None, "where": {"a": "b"}}
    assert (
        command_line.command_for(["-", "-x.csv", "y"], options)
        == "urncore fit - ./-x.csv y --mcmc --seed=0 --where=a=b"
    )
    assert ["--join" in command_line.command_for_origin(Origin("", names)) for names in (("a",), ("a", "b"))] == [
        False,
        True,
    ]
    assert "step_autocorrelation" in command_line.snippet(View(steps=True))


def test_a_charts_table_has_the_ends_of_its_error_bars_and_any_kappa():
    bars = {"arrayminus": np.array([1]), "array": np.array([2])}
    traces = [{"name": axis, "x": [10], "y": [20], f"error_{axis}": bars} for axis in "xy"]
    traces.append({"name": "κ", "x": [1.5], "y": [2], "meta": {"kappa": 0.4}})
    written = exports.arrow_csv(tables.chart_table({"data": traces})).decode().replace('"', "")
    assert written.split() == ["\ufeffseries,x,y,low,high,kappa", "x,10,20,9,12,", "y,10,20,19,22,", "κ,1.5,2,,,0.4"]


@pytest.mark.parametrize(
    ("most", "size", "blocks"), [(9, 3, [1, 1, 2, 2, 3, 3, 4, 4, 5]), (8, 3, [1, 2, 4]), (1, 2, [1, 1, 2, 2, 3, 3])]
)
def test_each_step_or_else_each_move_has_its_block(most, size, blocks, monkeypatch):
    monkeypatch.setattr(tables, "MOST_STEP_ROWS", most)
    analysis = urncore.analyze(prices_of([size, -size, size]), n_steps=2, tick_size=0.25)
    assert tables.ticks_table(analysis)["block"].to_pylist() == blocks


def test_times_of_day_are_exported_as_such():
    clocks = csv_of("time,price", [("23:59:00", 1.5), ("00:01:00", 2.5)]).encode()
    found = urncore.tables(urncore.analyze(clocks, order="oldest_first"))
    assert (found["prices"].time.astype(str).tolist(), "sampling_scan" in found) == (["23:59:00", "00:01:00"], False)


def test_a_notebooks_figure_has_room_for_its_title():
    chart = fit_outline(fit("mixed"))["prices"].items[0].chart()
    assert urncore.figures(fit("mixed"))[chart.key].layout.height == chart.figure["layout"]["height"] + 70


def test_compare_names_each_source(tmp_path):
    paths = [tmp_path / "a.csv", tmp_path / "b" / "a.csv", tmp_path / "c.csv"]
    assert urncore.compare(paths).series.tolist() == [str(paths[0]), str(paths[1]), "c.csv"]
    table = urncore.compare({"mixed": KINDS["mixed"], "wide": lines("{p},2{o}", "AAA,BBB").encode()})
    assert (table.net_kappa.isna().tolist(), len(urncore.compare(list(KINDS["short"])))) == ([True, True], 1)


def test_the_charts_of_a_fit_and_of_a_forecast_by_their_keys():
    assert {"posterior", "block_histogram", "autocorrelation", "kappa_steps"} <= urncore.figures(fit("coin")).keys()
    report = urncore.html_report(urncore.forecast(KINDS["coin"]))
    assert ("Where the price may go" in report, '"prices":' in report[report.rindex('"figures":') :]) == (True, False)


def test_every_surface_says_what_was_set_aside_and_the_chart_marks_it():
    frame = future()
    frame.loc[[0, 500], "Close"] = 0, 6000
    analysis, said = (
        urncore.analyze(frame),
        "Allowing for 71 rolls between contracts, and without 1 zero price and 1 bad print.",
    )
    for shown in (text.analysis_text(analysis), plain(urncore.html_report(analysis)), analysis._repr_html_()):
        assert said in " ".join(shown.split())
    line, zero, bad, rolls = urncore.figures(analysis)["prices"].data
    assert (zero.x[0], bad.x[0][:10], bad.customdata[0], len(rolls.x)) == (line.x[0], "2016-12-05", 6000, 71)
    assert max(line.y) < bad.y[0] < 1.1 * max(line.y)
