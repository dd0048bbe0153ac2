"""What differs on macOS and Windows, as far as any system can act it."""

import errno
import io
import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pyarrow as pa
import pytest

from tests.harmful import harmful
from tests.reading.test_containers import SOURCES
from tests.series import PRICES, jumps, read, trades_csv
from urncore.command import terminal
from urncore.command.main import main
from urncore.command.saving import check_report_path
from urncore.errors import InputError
from urncore.reading.cells.arrow import as_text
from urncore.reading.formats import child
from urncore.report.command_line import command_for

REFUSED_LIMITS = "import sys; sys.modules['resource'] = None\n"


@pytest.fixture
def at_start(tmp_path, monkeypatch):
    """Code that each child's Python runs as it starts."""
    monkeypatch.syspath_prepend(tmp_path)
    return (tmp_path / "sitecustomize.py").write_text


@pytest.mark.parametrize("code", ["print('hello')", "import os; os.write(1, b'\\xff' * 9)"])
@pytest.mark.slow
def test_what_python_prints_as_it_starts_does_no_harm(at_start, code):
    at_start(code)
    assert read(SOURCES["parquet"]).prices.tolist() == PRICES


@pytest.mark.slow
def test_the_parent_caps_memory_where_the_system_will_not(at_start, monkeypatch):
    monkeypatch.setattr(child, "BASE_MEMORY", 2**27)
    hog = "import zipfile, time\ndef hog(*_): held = b'x' * 2**29; time.sleep(20)\nzipfile.ZipFile = hog"
    at_start(REFUSED_LIMITS + hog)
    with pytest.raises(InputError, match="more than the limit"):
        read(SOURCES["xlsx"])


@pytest.mark.slow
def test_the_parent_caps_time(at_start, monkeypatch):
    monkeypatch.setattr(child, "PATIENCE", 0.005)
    at_start("import time; time.sleep(60)")
    with pytest.raises(InputError, match="limit of 68 seconds"):
        read(SOURCES["xlsx"])


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import sys; sys.modules['xlrd'] = None", "cannot be loaded.*xlrd"),
        ("import os; os._exit(7)", "could not start"),
    ],
)
@pytest.mark.slow
def test_a_workers_failure_names_its_cause(at_start, code, cause):
    at_start(code)
    with pytest.raises(InputError, match=cause):
        read(SOURCES["xls"])


@pytest.mark.slow
def test_too_many_cells_are_no_damage(at_start):
    at_start(REFUSED_LIMITS)
    with pytest.raises(InputError, match="more than the limit"):
        read(harmful("repeated cells in ods", 2**20))


@pytest.fixture
def days(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    head, *rows = trades_csv(jumps(399)).splitlines()
    for name, part in {"day[1].csv": rows[:200], "day[2].csv": rows[200:]}.items():
        Path(name).write_bytes(b"\n".join([head, *part]))


@pytest.mark.parametrize("pattern", ["day*.csv", "day[?].csv"])
def test_wildcards_that_no_shell_has_expanded(days, capsys, pattern):
    assert main(["fit", pattern, "--join", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["input"]["n_prices"] == 400
    assert (main(["fit", "none*.csv"]), "Cannot open “none*.csv”" in capsys.readouterr().err) == (1, True)


def test_windows_word_for_a_closed_pipe_loses_no_report(days, monkeypatch):
    class Closed(io.StringIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Closed())
    assert (main(["fit", "day[1].csv", "--report", "out.html"]), Path("out.html").exists()) == (0, True)


@pytest.mark.parametrize(
    ("platform", "line"),
    [
        ("win32", 'urncore fit "my prices.csv" C:\\a.csv "--symbol=S&P"'),
        ("darwin", "urncore fit 'my prices.csv' 'C:\\a.csv' '--symbol=S&P'"),
    ],
)
def test_the_shown_command_is_quoted_for_the_platform(monkeypatch, platform, line):
    monkeypatch.setattr(sys, "platform", platform)
    assert command_for(["my prices.csv", "C:\\a.csv"], {"symbol": "S&P"}) == line


@pytest.mark.parametrize("given", [["*.csv"], ["~$day[1].csv", "day[1].csv", "day[2].csv"]])
def test_excels_lock_file_is_passed_over(days, capsys, given):
    Path("~$day[1].csv").write_bytes(b"\x05owner" + b" " * 159)
    assert main(["fit", *given, "--join", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["input"]["n_prices"] == 400


def test_prices_under_the_name_of_a_lock_file_are_read(tmp_path, capsys):
    paths = [tmp_path / "~$a.csv", tmp_path / "b.csv"]
    for path in paths:
        path.write_text("price\n" + "100.25\n100.5\n" * 100)
    main(["fit", *map(str, paths), "--json"])
    assert [row["input"]["n_prices"] for row in json.loads(capsys.readouterr().out)] == [200, 200]


def test_a_folder_is_called_a_folder(tmp_path, capsys):
    assert (main(["fit", str(tmp_path)]), "it is a folder" in capsys.readouterr().err) == (1, True)


def test_a_pipe_on_windows_reads_the_same_in_every_code_page(days, monkeypatch):
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    monkeypatch.setattr(terminal, "sys", SimpleNamespace(platform="win32", stdout=pipe, stderr=None))
    assert main(["fit", "day*.csv", "--join"]) == 0
    assert (pipe.buffer.getvalue().isascii(), b"+/-" in pipe.buffer.getvalue()) == (True, True)


def test_a_drive_that_numbers_no_file_still_tells_a_report_from_the_prices(days, monkeypatch):
    real = Path.stat
    monkeypatch.setattr(Path, "stat", lambda *given, **more: os.stat_result((real(*given, **more)[0], 0, *[1] * 8)))
    Path("old.html").touch()
    check_report_path("old.html", ["day[1].csv"])
    with pytest.raises(InputError, match="overwrite the price file"):
        check_report_path("./day[1].csv", ["day[1].csv"])


def test_times_in_utc_are_written_out_without_looking_the_zone_up():
    instants = pa.array([1_709_544_600, None], pa.timestamp("s", "UTC"))
    assert as_text(instants).to_pylist() == ["2024-03-04 09:30:00Z", ""]
