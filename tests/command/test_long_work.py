"""A file that changes meanwhile, a full disk, Ctrl-C, and text that would steer a terminal."""

import errno
import hashlib
import json
import os
from pathlib import Path

import pytest

import urncore
from tests.series import directions, lines, trades_csv
from urncore.command import run as running
from urncore.command.run import run
from urncore.reading import content, source
from urncore.reading.source import load_file

TREND, REVERSAL = trades_csv(directions(3000, 0.7)), trades_csv(directions(3100, 0.3))


@pytest.fixture(autouse=True)
def on_disk(tmp_path, monkeypatch):
    """Even this small file is read as it is sliced."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(source, "PIECE_BYTES", 1000)
    Path("prices.csv").write_bytes(TREND)


def replace_the_file():
    Path("new.csv").write_bytes(REVERSAL)
    Path("new.csv").replace("prices.csv")


@pytest.mark.skipif(os.name == "nt", reason="Windows does not let an open file be replaced")
def test_a_file_that_is_replaced_gives_the_results_and_the_digest_of_the_one_that_was_opened(monkeypatch, capsys):
    analyze = running.analyze
    monkeypatch.setattr(running, "analyze", lambda file: replace_the_file() or analyze(file))
    assert run(["fit", "prices.csv", "--report", "report.html"]) == 0
    assert capsys.readouterr().out.startswith("These prices trend")
    assert hashlib.sha256(TREND).hexdigest() in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("written", [REVERSAL, TREND[:5000], TREND.replace(b"50", b"60")], ids=len)
def test_a_file_that_is_written_over_is_refused(written):
    os.utime("prices.csv", (0, 0))
    file = load_file("prices.csv")
    Path("prices.csv").write_bytes(written)
    with pytest.raises(urncore.InputError, match="changed while it was being read"):
        urncore.analyze(file)


def test_a_log_that_grows_is_read_to_its_first_length():
    file = load_file("prices.csv")
    with Path("prices.csv").open("ab") as log:
        log.write(b"2030-01-01T00:00:00,1")
    assert (urncore.analyze(file), file.sha256) == (urncore.analyze(TREND), hashlib.sha256(TREND).hexdigest())


def test_past_the_limit_on_open_files_a_replaced_file_is_refused(monkeypatch):
    monkeypatch.setattr(content, "MOST_HELD_OPEN", 0)
    file = load_file("prices.csv")
    assert file.data[:] == TREND
    replace_the_file()
    with pytest.raises(urncore.InputError, match="changed while it was being read"):
        urncore.analyze(file)


@pytest.mark.parametrize("step", ["write_bytes", "rename"])
@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()], ids=repr)
def test_tables_are_written_all_or_none_and_the_retry_works(step, fault, monkeypatch, capsys):
    real, calls = getattr(Path, step), []

    def third_fails(*given):
        calls.append(given)
        if len(calls) == 3:
            raise fault
        return real(*given)

    arguments = ["fit", "prices.csv", "--tables", "out"]
    with monkeypatch.context() as patched:
        patched.setattr(Path, step, third_fails)
        if isinstance(fault, OSError):
            assert (run(arguments), "No space left" in capsys.readouterr().err) == (1, True)
        else:
            with pytest.raises(KeyboardInterrupt):
                run(arguments)
    assert list(Path("out").iterdir()) == []
    assert (run(arguments), Path("out/prices.csv").exists()) == (0, True)


@pytest.mark.parametrize("target", ["--report=absent/report.html", "--tables=.", "--tables=prices.csv/out"])
def test_a_target_that_cannot_be_written_is_refused_before_the_work(target, monkeypatch):
    monkeypatch.setattr(running, "analyze", lambda *_: pytest.fail("the work began"))
    assert run(["fit", "prices.csv", target]) == 1


@pytest.mark.parametrize("verb", ["fit --symbol=BBB", "compare"])
def test_escapes_in_a_columns_name_reach_no_output(verb, capsys):
    Path("wide.csv").write_text(lines("{d:%Y-%m-%d},{p},2{o}", "Date\x1b[2J,AAA\x1b]0;x\x07,BBB \x9b31m"), "utf-8")
    for flags in ([], ["--json", "--tables=out", "--report=out.html"]):
        assert run([*verb.split(), "wide.csv", *flags]) == 0
    written = [path.read_text(encoding="utf-8") for path in (*Path("out").iterdir(), Path("out.html"))]
    report = written.pop().partition("plotly.js v")[0]
    for text in (capsys.readouterr().out, report, *written):
        assert [mark for mark in ("\x1b", "\x9b", "\x07", "\\u001b") if mark in text] == []


@pytest.mark.parametrize("shape", ["records", "lines", "by time", "rows"])
def test_json_keeps_every_column_up_to_the_limit_and_is_refused_beyond(shape, monkeypatch):
    records = [{"date": f"2024-01-{day}"} | {f"S{n}": n + day % 7 + 0.5 for n in range(600)} for day in range(10, 30)]
    text = {
        "records": json.dumps(records),
        "lines": "\n".join(map(json.dumps, records)),
        "by time": json.dumps({record["date"]: dict(list(record.items())[1:]) for record in records}),
        "rows": json.dumps([list(records[0]), *(list(record.values()) for record in records)]),
    }[shape]
    assert urncore.analyze(text.encode(), price_column="S599").series.prices[0] == 602.5
    monkeypatch.setattr("urncore.reading.limits.MAX_COLUMNS", 550)
    with pytest.raises(urncore.InputError, match="more columns than the limit"):
        urncore.analyze(text.encode(), price_column="S5")
