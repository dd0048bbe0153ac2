"""The command as a process of its own: pipes, terminals and signals."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import urncore
from tests.series import directions, trades_csv
from urncore import progress
from urncore.command import terminal

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices")
FIT = [sys.executable, "-m", "urncore", "fit"]
DATA = trades_csv(directions(20_000, 0.4))


@pytest.mark.slow
def test_standard_input():
    run = subprocess.run([*FIT, "-", "--json"], input=DATA, capture_output=True, check=True)
    assert json.loads(run.stdout)["input"]["n_prices"] == 20_001


@pytest.mark.slow
def test_an_unbuffered_stream_is_read_to_its_end(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(DATA)
    with subprocess.Popen(["cat", path], stdout=subprocess.PIPE, bufsize=0) as pipe:
        assert len(urncore.analyze(pipe.stdout).series.prices) == 20_001


@pytest.mark.slow
def test_a_closed_pipe_loses_neither_the_report_nor_the_status(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run(
        [*FIT, "-", "--report", tmp_path / "a.html"], input=DATA, stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (run.returncode, run.stderr, (tmp_path / "a.html").exists()) == (0, b"", True)


@pytest.mark.slow
def test_a_full_disk_gets_a_message():
    with Path("/dev/full").open("w") as full:
        run = subprocess.run([*FIT, "-"], input=DATA, stdout=full, stderr=subprocess.PIPE)
    assert (run.returncode, run.stderr.count(b"\n"), b"No space left" in run.stderr) == (1, 1, True)


@pytest.mark.slow
def test_ctrl_c_is_quiet():
    with subprocess.Popen([*FIT, "-"], stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(DATA)  # more than a pipe holds, so the command is reading by the time this returns
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)


def test_a_narrow_encoding_keeps_signs():
    assert terminal.spelled_for("cp1252", "κ = −0.238 ± 0.01") == "kappa = -0.238 ± 0.01"


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(is_terminal, capsys, monkeypatch):
    monkeypatch.setattr(terminal, "QUIET_SECONDS", -1)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    with terminal.showing_progress():
        progress.report("Reading", 0.5)
    assert ("Reading ... 50%" in capsys.readouterr().err) == is_terminal
