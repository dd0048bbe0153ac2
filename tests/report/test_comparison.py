import io
import json
import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

import urncore
from tests.evidence.test_direction import PULLED
from tests.reading.tables import marked
from tests.series import bouncing, correlated_returns, csv_of, directions, every, jumps, moment, prices_of
from urncore.command.run import run
from urncore.pipeline.comparison import Detail, Member, entries_of
from urncore.pipeline.earlier import ComparedFiles
from urncore.pipeline.ranking import rank
from urncore.report.comparison.request import Request
from urncore.report.comparison.rows import (
    AS_SHOWN,
    BEYOND,
    CORRECTED,
    comparison_notes,
    comparison_sentence,
    comparison_values,
    evidence_picture,
    kappa_picture,
    leaders_sentence,
    screen_rows,
    summary_of,
    worth_a_look,
)
from urncore.report.comparison.text import comparison_text
from urncore.report.document import comparison_report

PLAIN, WITH_WORTH = Request({}, [], True), Request({"worth": True}, [], True)


def screened(sources, **options):
    members = [Member.of(name, source, options, True) for name, source in sources.items()]
    return list(entries_of(members, options, Detail.NET_KAPPA))


def compared(series):
    return screened({f"x{place}": prices_of(moves) for place, moves in enumerate(series)})


def as_given(entries):
    return sorted(rank(entries), key=lambda row: row.place)


def test_verdicts_are_corrected_as_holm_does():
    entries = compared(directions(2000, repeat, seed) for seed, repeat in enumerate(np.linspace(0.5, 0.56, 30)))
    rows = comparison_values(as_given(entries), PLAIN)
    holds = multipletests([row["p"] for row in rows], 0.01, "holm")[0]
    assert [row[CORRECTED] == "holds" for row in rows] == holds.tolist()
    assert "may be chance" in [row[CORRECTED] for row in rows]
    assert f"of 30 show memory; {holds.sum()} survive the correction" in comparison_sentence(rank(entries))


def test_the_net_kappa_tells_jumps_from_the_urn():
    sizes, urn = comparison_values(as_given(compared([jumps(40_000), urncore.simulate(0.45, 20, 2000).ravel()])), PLAIN)
    assert (sizes["Net κ"], urn["Net κ"]) == pytest.approx((0, 0.45), abs=0.05)
    assert (sizes[BEYOND], urn[BEYOND]) == ("nothing shows", "leans onward")


def test_a_verdict_comes_with_its_cause():
    averages = np.random.default_rng(0).standard_normal(21_000).cumsum().reshape(-1, 21).mean(axis=1)
    rows = comparison_values(as_given(compared([np.diff(averages), jumps(1000, seed=1)])), PLAIN)
    assert [(row["Verdict"], row["Likely cause"]) for row in rows] == [
        ("trend", "averaged or stale"),
        ("no memory", None),
    ]


def test_the_most_promising_come_first_and_the_headline_counts_them_down():
    ended = prices_of(np.r_[directions(2000, 0.8), directions(2000, seed=1)])
    sources = {"coin": prices_of(jumps(3000)), "unread": b"", "ended": ended, "bounce": bouncing(5000), "pull": PULLED}
    ranked = rank(screened(sources, worth=True))
    rows = screen_rows(ranked, with_worth=True)
    assert [row["Series"] for row in rows] == ["pull", "bounce", "ended", "coin", "unread"]
    assert [row["Lately"] for row in rows] == ["still there", "still there", "faded", "", ""]
    assert [rows[place]["Worth"] for place in (0, 1, 3)] == [
        "a gain, if you could trade at these prices",
        "a clear gain only at the very price just printed",
        "",
    ]
    assert comparison_sentence(ranked) == (
        "3 of 4 show memory; 3 survive the correction; 2 show it in recent prices; "
        "1 of those left a gain, if you could trade at these prices"
    )


def test_a_series_that_ended_long_before_the_rest_of_its_table_is_no_find():
    table = pd.DataFrame({"OLD": every(prices_of(directions(2000, 0.7))), "NEW": every(prices_of(jumps(3000)))})
    ranked = rank(screened({"rates": table}))
    assert [row["Lately"] for row in screen_rows(ranked, False)] == [
        "",
        f"ended in {table.OLD.last_valid_index().year}",
    ]
    assert comparison_sentence(ranked).endswith("1 survives the correction; none shows it in recent prices")


def test_the_picture_puts_each_verdict_on_its_side_of_the_band():
    entries = compared(directions(2000, repeat, seed) for seed, repeat in enumerate(np.linspace(0.45, 0.55, 15)))
    ranked = rank(entries)
    drawn = evidence_picture(ranked).figure
    edge = drawn["layout"]["shapes"][0]["x1"]
    places = {int(y): x for trace in drawn["data"] for x, y in zip(trace["x"], trace["y"], strict=True)}
    sides = [{"momentum": 1, "reversal": -1}.get(row.entry.evidence.verdict, 0) for row in ranked]
    assert [np.sign(places[row]) * (abs(places[row]) > edge) for row in range(15)] == sides
    assert ({-1, 0, 1}, edge) == (set(sides), pytest.approx(stats.norm.isf(0.005)))


def test_the_table_keeps_its_columns_and_adds_dates_correlation_and_worth_after_them():
    prices = every(prices_of(directions(3000, 0.7)))
    table = urncore.compare({"runs": prices}, worth=True)
    assert list(table)[-9:-3] == ["error", "first_time", "last_time", "correlation", "recent", "worth"]
    row = table.iloc[0]
    assert (row.first_time, row.last_time, row.recent) == (prices.index[0], prices.index[-1], "still")
    assert (row.correlation > 0.05, row.worth) == (True, urncore.forecast(prices).to_dict()["direction"]["worth"])
    assert "worth" not in urncore.compare({"runs": prices})


def test_an_open_file_is_one_source_and_a_symbol_is_one_row():
    text = csv_of(
        "time,AAA,BBB", zip(moment(np.arange(501)), prices_of(jumps(500)), prices_of(jumps(500, seed=1)), strict=True)
    )
    assert urncore.compare(io.StringIO(text)).n_moves.tolist() == [500, 500]
    assert [name[-3:] for name in urncore.compare(io.StringIO(text), symbol="BBB").series] == ["BBB"]


def test_a_long_picture_says_that_it_shows_only_the_first_rows(monkeypatch):
    monkeypatch.setattr("urncore.charts.comparison.MOST_ROWS", 2)
    chart = evidence_picture(rank(compared(jumps(300, seed=seed) for seed in range(3))))
    assert (len(chart.figure["layout"]["yaxis"]["tickvals"]), chart.caption[:17]) == (2, "The first 2 of 3.")


def test_live_memory_leads_and_pegs_and_ended_series_follow_under_their_own_headings():
    def daily(prices):
        return every(np.asarray(prices), "D")

    peg = 7.45 + 0.002 * correlated_returns(21_000, 0.8)
    faded = prices_of(np.r_[directions(10_000, 0.8), directions(11_000, seed=1)])
    columns = {"OLD": daily(PULLED), "PEG": daily(peg), "COIN": daily(prices_of(jumps(21_000)))}
    table = pd.DataFrame(columns | {"FADED": daily(faded), "LIVE": daily(prices_of(directions(21_000, 0.55, seed=2)))})
    ranked = rank(screened({"rates": table}, worth=True))
    screen, exported = screen_rows(ranked, True), comparison_values(ranked, WITH_WORTH)
    assert [row["Series"] for row in screen] == ["LIVE", "PEG", "FADED", "COIN", "OLD"]
    assert (len({row["Group"] for row in exported}), screen[1]["Likely cause"]) == (5, "a peg")
    assert comparison_sentence(ranked).endswith(
        "2 show it in recent prices (1 is a peg); none of those left a clear gain"
    )
    assert (exported[-1]["recent"], exported[-1]["worth"]) == ("still", "left")
    assert screen[-1]["Lately"] == f"ended in {table.OLD.last_valid_index().year}"
    for shown, row in zip(screen, exported, strict=True):
        assert [row[f"{name} as shown"] or "" for name in AS_SHOWN] == [shown[name] for name in AS_SHOWN]


def test_the_compare_command_has_every_symbol_and_lists_them_once(tmp_path, capsys):
    walks = {name: prices_of(jumps(300, seed=seed)) for seed, name in enumerate(("AAA", "BBB", "CCC"))}
    rows = [(moment(second), name, walks[name][second]) for second in range(301) for name in walks]
    (path := tmp_path / "long.csv").write_text(csv_of("time,symbol,price", rows))

    def printed(*arguments):
        status = run([*arguments, str(path), str(tmp_path / "absent.csv")])
        return status, capsys.readouterr().out

    status, text = printed("compare", "--json")
    *series, absent = json.loads(text)["series"]
    assert (status, absent["file"], json.loads(text)["symbols"]) == (1, "absent.csv", {"long.csv": list(walks)})
    found = [(row["symbol"], row["input"]["last_price"], "symbols" in row["input"]) for row in series]
    assert found == [(name, walk[-1], False) for name, walk in walks.items()]
    assert [row["file"] for row in json.loads(printed("fit", "--json")[1])] == ["long.csv", "absent.csv"]


@cache
def mixed_bag():
    """Three series with memory of which one has faded, and four that have none or cannot be tested."""
    spiked = np.insert(prices_of(directions(4000)), np.arange(150, 4000, 100), 5200)
    sources = {
        "live": prices_of(directions(3000, 0.7)),
        "faded": prices_of(np.r_[directions(2000, 0.8), directions(2000, seed=1)]),
        "spells": prices_of(np.repeat(directions(60), 200) * np.where(marked(1200, 12_000), -1, 1)),
        "spiked": spiked,
        "mixed": prices_of(jumps(1000)) + 900 * (np.arange(1001) % 2),
        "short": prices_of(jumps(30)),
        "unread": b"",
    }
    return {entry.name: entry for entry in screened(sources)}


def test_notes_lead_with_what_was_not_read_and_say_what_is_in_doubt():
    entries = mixed_bag()
    notes = comparison_notes([*entries.values(), replace(entries["short"], name="twin")])
    expected = [
        ("unread", "The file is empty"),
        ("spiked", "Without "),
        ("mixed", "The price keeps leaping"),
        ("“short”, “twin”", "The price changes 30 times"),
    ]
    found = [(name, note) for name, note in notes if "curve" not in note]
    assert ["spells" in name and "mixed" not in name for name, note in notes if "curve misses" in note] == [True]
    assert [(name, note[: len(start)]) for (name, note), (_, start) in zip(found, expected, strict=True)] == expected


def test_an_untestable_series_has_no_kappa_anywhere():
    ranked = rank([mixed_bag()[name] for name in ("live", "mixed")])
    live, mixed = comparison_values(ranked, PLAIN)
    assert (live["Net κ"] is not None, mixed["Net κ"], mixed["Warnings"]) == (True, None, "mixed series")
    assert (list(live)[-1], len(kappa_picture(ranked).figure["layout"]["yaxis"]["tickvals"])) == ("In force", 1)
    axis, *bars = comparison_text([row.entry for row in ranked], PLAIN, with_kappa=True).split("\n\n")[2].split("\n")
    assert (bars[1].split(), bars[1].index("|")) == (["mixed", "|"], axis.index(" 0 ") + 1)
    assert "the curve misses" in comparison_values(rank([mixed_bag()["spells"]]), PLAIN)[0]["Warnings"]


@pytest.mark.parametrize(
    ("names", "finding", "leaders"),
    [
        (["live", "short"], "1 of 1 shows memory", "Most worth a look: “live”."),
        (
            ["faded"],
            "1 of 1 shows memory; none shows it in recent prices",
            "All that survive are pegs, have faded or have ended.",
        ),
        (["short"], "None of these series could be tested", ""),
    ],
)
def test_the_finding_and_the_series_worth_a_look(names, finding, leaders):
    ranked = rank([mixed_bag()[name] for name in names])
    assert (comparison_sentence(ranked), leaders_sentence(ranked)) == (finding, leaders)
    assert [row.name for row in worth_a_look([replace(row, survives=False) for row in ranked])] == []


@pytest.mark.parametrize("count", [5, 20, 21])
def test_a_reports_first_page_has_five_series_in_words_and_twenty_in_its_picture(count):
    entries = [replace(mixed_bag()["live"], name=f"s{number}") for number in range(count)]
    report = comparison_report(entries, Request({}, [ComparedFiles("x", ["x"], {})], True), {})
    assert (report.count("These prices trend."), "The first 20 of" in report) == (5, count > 20)
    assert ("urncore compare x" in report, summary_of(rank([mixed_bag()["unread"]])[0])[:17]) == (
        True,
        "The file is empty",
    )


def test_no_test_is_reported_that_was_not_run():
    def ranked(n_moves):
        return rank(screened({"short": prices_of(directions(n_moves, 0.9))}, worth=True))

    assert [comparison_sentence(ranked(n)) for n in (200, 450)] == ["1 of 1 shows memory"] * 2
    cells = [screen_rows(ranked(n), True)[0] for n in (200, 450)]
    assert [(row["Lately"], row["Worth"]) for row in cells] == [
        ("too few moves",) * 2,
        ("still there", "too few moves"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["long", "wide"])
def test_many_series_on_several_cores_get_the_results_of_one_at_a_time(layout, tmp_path):
    prices = {f"S{n}": every(prices_of(directions(300, 0.5 + n % 3 / 8, seed=n)), "D")[n % 40 :] for n in range(120)}
    table = pd.DataFrame(prices).rename_axis("Date")
    if layout == "long":
        table = table.melt(ignore_index=False, var_name="Ticker", value_name="Close").dropna()
    table.to_csv(path := tmp_path / "universe.csv")
    printed = subprocess.run([sys.executable, "-m", "urncore", "compare", path, "--json"], capture_output=True).stdout
    rows = json.loads(printed)["series"]
    assert {row["symbol"] for row in rows} == prices.keys()
    for row in rows[::17]:
        alone = urncore.analyze(path, symbol=row["symbol"]).to_dict()
        del alone["input"]["symbols"]
        assert {key: row[key] for key in alone} == alone
