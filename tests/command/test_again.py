"""The same analysis again: stored options, `--like`, and the command that a report names."""

import html
import json
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

import urncore
from tests.series import directions, every, jumps, prices_of
from urncore.command.run import run
from urncore.pipeline.options import DEFAULTS

SAVED = Path(__file__).with_name("saved_v1.json")
MOVES = {"AAA": directions(3000, 0.7), "BBB": jumps(3000, seed=1), "CCC": jumps(3000, seed=2)}
TABLE = pd.DataFrame({name: every(prices_of(moves), "h") for name, moves in MOVES.items()}).rename_axis("Time")
CHOICES = "--symbol AAA --versus BBB --combine difference --hours 08:00-20:00 --start 1900-01-10 --n-steps 10"


@pytest.fixture(autouse=True)
def in_a_folder_with_prices(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TABLE[:2000].to_csv("old.csv")
    TABLE.to_csv("new.csv")


@pytest.fixture
def command(capsys):
    def output(line):
        status = run(shlex.split(line))
        out, err = capsys.readouterr()
        return (out if status == 0 else err) if "--json" in line or status else " ".join(out.split())

    return output


@pytest.mark.parametrize("call", [urncore.analyze, urncore.forecast])
def test_a_results_options_give_it_again(call):
    result = call("new.csv", symbol="AAA", versus="BBB", sample="2h", end=pd.Timestamp("1900-04-01"), n_steps=10)
    options = json.loads(json.dumps(result.to_dict()["options"]))
    assert options.keys() == {"symbol", "versus", "sample", "end", "n_steps"}
    assert call("new.csv", **options).to_dict() == result.to_dict()


@pytest.mark.parametrize("earlier", ["result.json", "report.html"])
def test_like_applies_an_earlier_results_options_and_says_what_changed(command, earlier):
    Path("result.json").write_text(command(f"fit old.csv {CHOICES} --json --report report.html"), encoding="utf-8")
    assert command(f"fit new.csv --like {earlier} --json") == command(f"fit new.csv {CHOICES} --json")
    then, now = (json.loads(command(f"fit {name} {CHOICES} --json")) for name in ("old.csv", "new.csv"))
    line = command(f"fit new.csv --like {earlier}")
    assert line.startswith(f"As in “{earlier}”: symbol=AAA, versus=BBB")
    assert f"{now['input']['n_prices']:,} prices, from {then['input']['n_prices']:,}" in line


def test_a_flag_outranks_the_earlier_result(command):
    Path("result.json").write_text(command(f"fit old.csv {CHOICES} --json"), encoding="utf-8")
    options = json.loads(command("fit new.csv --like result.json --versus CCC --n-steps 20 --json"))["options"]
    assert (options["versus"], options["hours"], "n_steps" in options) == ("CCC", "08:00-20:00", False)


def test_options_that_were_stored_in_version_1_still_open(command):
    result = json.loads(command(f"fit new.csv --like {shlex.quote(str(SAVED))} --json"))
    assert result["options"] == json.loads(SAVED.read_text(encoding="utf-8"))["options"]
    assert result == json.loads(command(f"fit new.csv {CHOICES} --json"))


def saved_with(**changes):
    Path("result.json").write_text(json.dumps(json.loads(SAVED.read_text(encoding="utf-8")) | changes, indent=2))
    return "fit new.csv --like result.json"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"report": "written.html"}, "does not exist, “report”"),
        ({"n_steps": 10**9}, "option n_steps"),
        ({"n_steps": True}, "option n_steps"),
        ({"hours": "noon"}, "option hours"),
        ({"time_zone": "../../etc/passwd"}, "option time_zone"),
        ({"where": {"a": [{}]}}, "option where"),
        ({"symbol": "x" * 5000}, "option symbol"),
        ([], "damaged"),
        ({"symbol": "GONE"}, "From “result.json” came symbol=GONE"),
        ({"symbol": "AAA", "versus": "old.csv"}, "Cannot read “old.csv”"),
        ({"symbol": "AAA", "versus": {"file": "old.csv", "symbol": "BBB"}}, "Give that as versus (--versus-file)"),
    ],
)
def test_stored_options_are_checked_and_no_path_in_them_is_opened(command, options, words):
    assert words in command(saved_with(options=options))
    assert not Path("written.html").exists()


@pytest.mark.parametrize("name", DEFAULTS)
def test_a_stored_option_of_any_wrong_kind_is_refused(command, name):
    for value in (None, [[]], {"": None}):
        assert f"Its option {name} cannot be used" in command(saved_with(options={name: value}))


def test_results_of_other_releases_and_other_files_get_their_own_messages(command):
    assert "later release" in command(saved_with(options_version=2))
    older = json.loads(command("fit old.csv --symbol AAA --json"))
    Path("older.json").write_text(json.dumps({key: older[key] for key in older if "options" not in key}, indent=2))
    assert "did not store its options" in command("fit new.csv --like older.json")
    assert "is no result of urncore" in command("fit new.csv --like old.csv")
    assert "--like" in command("fit older.json")


@pytest.mark.parametrize("flags", ["", "--versus BBB --sample 2h --start 1900-01-10 --worth --cost 3"])
def test_a_comparisons_report_names_the_command_that_gives_its_table_again(command, flags):
    for folder, name in (("a", "old.csv"), ("b", "new.csv")):
        Path(folder).mkdir()
        shutil.copy(name, f"{folder}/prices.csv")
    table = command(f"compare a/prices.csv b/prices.csv {flags} --report comparison.html")
    named = re.search(r">urncore (compare [^<]*)<", Path("comparison.html").read_text(encoding="utf-8"))[1]
    assert command(html.unescape(named)) == table
    assert command("compare a/prices.csv b/prices.csv --like comparison.html").endswith(table)
