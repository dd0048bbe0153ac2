import hashlib
import html
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import urncore
from tests.reading.test_containers import SOURCES
from tests.series import directions, jumps, lines, trades_csv
from urncore.command.main import main

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("trend.csv").write_bytes(trades_csv(directions(4000, 0.65)))
    Path("jumps.csv").write_bytes(trades_csv(jumps(4000), f"time,price {MARKUP}\x1b[2J"))
    Path("empty.csv").touch()


def run(capsys, command):
    return main(shlex.split(command)), *capsys.readouterr()


def test_json_is_the_librarys_result(capsys):
    status, out, _ = run(capsys, "fit trend.csv --json --n-steps 10 --methods exact,histogram --seed 4 --skip-gaps")
    expected = urncore.analyze("trend.csv", n_steps=10, methods=("exact", "histogram"), seed=4, skip_gaps=True)
    assert (status, json.loads(out)) == (0, expected.to_dict())
    assert (
        json.loads(run(capsys, "forecast trend.csv --json --window 50")[1])
        == urncore.forecast("trend.csv", window=50).to_dict()
    )


def test_text_gives_the_answer_first_and_no_control_codes(capsys, fewer_draws):
    assert run(capsys, "fit trend.csv --mcmc")[1].startswith("These prices trend.")
    assert run(capsys, "forecast trend.csv")[1].startswith("Direction: A gain, but below the cost")
    assert "\x1b" not in run(capsys, "fit jumps.csv")[1]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("fit empty.csv", "empty"),
        ("fit absent.csv", "Cannot open"),
        ("forecast .", "Cannot open"),
        ("fit trend.csv --n-steps 0", "n_steps"),
        ("fit trend.csv --report trend.csv", "overwrite"),
        ("fit trend.csv --report absent/out.html", "Cannot write"),
    ],
)
def test_bad_input_exits_with_a_message(capsys, command, cause):
    status, _, err = run(capsys, command)
    assert (status, cause in err) == (1, True)


def test_one_bad_file_does_not_stop_a_comparison(capsys):
    status, out, _ = run(capsys, "fit trend.csv empty.csv jumps.csv --json --report all.html")
    assert (status, [entry.get("verdict") for entry in json.loads(out)]) == (1, ["momentum", None, "no_memory"])
    assert "The file is empty" in Path("all.html").read_text(encoding="utf-8")
    assert re.search(r"jumps\.csv +[-| ]+o", run(capsys, "fit trend.csv empty.csv jumps.csv --kappa")[1])


def test_the_report_is_escaped_and_its_command_reproduces_it(capsys):
    first = run(capsys, "fit jumps.csv --json --n-steps 10 --mode sign --start 2024-03-04T09:40 --report out.html")[1]
    report = Path("out.html").read_text(encoding="utf-8")
    assert MARKUP not in report
    assert html.escape(MARKUP) in report
    assert hashlib.sha256(Path("jumps.csv").read_bytes()).hexdigest() in report
    command = html.unescape(re.search(r"<td>urncore (fit .*?)</td>", report)[1])
    assert run(capsys, f"{command} --json")[1] == first


def test_a_question_shows_each_candidates_values(capsys):
    Path("two.csv").write_text(lines("{p},2{o}", "Close A,Close B"))
    assert "“Close B”: 21200.5  21201.5  21203.25" in run(capsys, "fit two.csv")[2]


@pytest.mark.slow
def test_the_library_loads_nothing_heavy_and_a_csv_needs_no_pandas():
    heavy = "streamlit", "plotly", "emcee", "arch", "pandas", "scipy", "urncore.inference.direction"
    code = f"import sys, urncore; urncore.analyze('trend.csv'); print([m for m in {heavy} if m in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_the_forecasts_report_leads_with_the_winner_and_its_command_reproduces_it(capsys):
    first = run(capsys, "forecast jumps.csv --json --sample 2s --window 40 --report out.html")[1]
    report = Path("out.html").read_text(encoding="utf-8")
    assert (MARKUP in report, "<h1>Volatility looks steady" in report) == (False, True)
    command = html.unescape(re.search(r"<td>urncore (forecast .*?)</td>", report)[1])
    assert run(capsys, f"{command} --json")[1] == first


def test_join_where_and_all_symbols(capsys):
    head, *rows = lines("{d:%Y-%m-%d},{i:.0e},{p}", "date,lot,price").splitlines()
    Path("a.csv").write_text("\n".join([head, *rows[6:]]))
    Path("b.csv").write_text("\n".join([head, *rows[:8]]))
    assert json.loads(run(capsys, "fit a.csv b.csv --join --json")[1])["input"]["n_prices"] == 12
    assert json.loads(run(capsys, "fit b.csv --where lot=2 --where lot=3 --json")[1])["input"]["n_prices"] == 2
    Path("wide.csv").write_text(lines("{d:%Y-%m-%d},{p},2{o}", "date,AAA.Close,BBB.Close"))
    entries = json.loads(run(capsys, "compare wide.csv --json")[1])["series"]
    assert [entry["input"]["symbol"] for entry in entries] == ["AAA", "BBB"]


POSIX = pytest.mark.skipif(sys.platform == "win32", reason="needs symbolic links, or control characters in names")


@pytest.mark.parametrize(
    "target", ["jumps.csv", pytest.param("link.html", marks=POSIX), "hard.html", "./page.html", "table.html"]
)
def test_a_report_never_replaces_prices(capsys, target):
    if target == "link.html":
        Path(target).symlink_to("jumps.csv")
    Path("hard.html").hardlink_to("trend.csv")
    for name in ("page.html", "table.html"):
        Path(name).write_text(SOURCES["html"])
    before = Path(target).read_bytes()
    status, _, err = run(capsys, f"fit --report {target} trend.csv page.html")
    assert (status, "overwrite" in err, Path(target).read_bytes()) == (1, True, before)


@pytest.mark.parametrize(
    ("page", "kept"),
    [
        ("<!doctype html><html><title>urncore report: mine</title></html>", True),
        ("<!doctype html><html><h1>My notes</h1></html>", True),
        ("<!doctype html>", True),
        ("", False),
    ],
    ids=["our title", "a small page", "our first line", "empty"],
)
def test_a_users_own_page_is_kept_however_small(capsys, page, kept):
    Path("page.html").write_text(page)
    assert run(capsys, "fit trend.csv --report page.html")[0] == kept
    assert (Path("page.html").read_bytes() == page.encode()) == kept


def test_a_report_replaces_an_earlier_one(capsys):
    assert [run(capsys, f"fit {name} --report out.html")[0] for name in ("trend.csv", "jumps.csv")] == [0, 0]
    assert "<h1>No memory" in Path("out.html").read_text(encoding="utf-8")


@POSIX
def test_odd_names_are_only_names(capsys):
    for name in ("~$book.xlsx", "a\x1b[2J.csv"):
        Path(name).write_bytes(Path("trend.csv").read_bytes())
    status, out, _ = run(capsys, "fit '~$book.xlsx' 'a\x1b[2J.csv' --report out.html")
    assert (status, "\x1b" in out, "a\x1b" in Path("out.html").read_text(encoding="utf-8")) == (0, False, False)


def test_the_cleaning_is_on_by_default_and_its_flags_come_back_in_the_reports_command(capsys):
    Path("zero.csv").write_text(Path("trend.csv").read_text() + "2030-01-01T00:00:00,0\n")
    for flags, found in (("", 1), ("--drop-zeros", 1), ("--no-drop-zeros", 0)):
        assert len(json.loads(run(capsys, f"fit zero.csv --json {flags}")[1])["input"]["set_aside"]) == found
    run(capsys, "fit zero.csv --no-drop-zeros --drop-bad-prints --leave-out none --report out.html")
    assert "urncore fit zero.csv --no-drop-zeros --leave-out=none" in Path("out.html").read_text(encoding="utf-8")
