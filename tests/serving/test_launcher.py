import json
import os
import subprocess
import sys

import pytest
from streamlit import config
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

from urncore.serving.launcher import app_script
from urncore.serving.server_settings import options_for

# Goes through the real launcher and Streamlit's own loading of options, and stops short of opening a port.
PRINT_SETTINGS = """
import json, sys
from streamlit import config
from streamlit.web import bootstrap
from urncore.command.main import main
names = "server.address server.maxUploadSize server.allowedHosts browser.gatherUsageStats theme.light.primaryColor"
bootstrap.run = lambda *_, **__: print(json.dumps([config.get_option(name) for name in names.split()]))
main(sys.argv[1:])
"""
# The frames are still being drawn when the launcher ends, however fast the machine is.
SLOW_FRAMES = """
import sys, threading, time
from urncore.charts import sweeps
from urncore.command.main import main

def draw_slowly(view):
    threading.main_thread().join()
    time.sleep(0.5)
    print("drawn")

sweeps.sweeps = draw_slowly
main(sys.argv[1:])
"""
LOCAL = ["localhost", "*.localhost", "127.0.0.1", "::1"]
OWN = '[server]\naddress = "192.0.2.7"\nmaxUploadSize = 50\n[theme]\nprimaryColor = "#123456"'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / ".streamlit").mkdir()
    return tmp_path / ".streamlit"


@pytest.mark.parametrize(
    ("own", "flags", "variables", "expected"),
    [
        ("", [], {}, ["127.0.0.1", 500, LOCAL, False, "#B04808"]),
        (OWN, [], {}, ["192.0.2.7", 50, [], False, "#123456"]),
        (
            OWN,
            ["--server.address", "127.0.0.1"],
            {"STREAMLIT_SERVER_MAX_UPLOAD_SIZE": "7"},
            ["127.0.0.1", 7, LOCAL, False, "#123456"],
        ),
    ],
    ids=["the dashboard's", "the user's file", "flags and variables"],
)
@pytest.mark.slow
def test_the_users_settings_win_and_the_guard_follows_them(own, flags, variables, expected, folder):
    (folder / "config.toml").write_text(own)
    command = [os.environ.get("URNCORE_PYTHON", sys.executable), "-c", PRINT_SETTINGS, *flags]
    output = subprocess.check_output(command, env=os.environ | variables, text=True)
    assert json.loads(output.splitlines()[-1]) == expected


@pytest.mark.slow
def test_a_launch_that_fails_at_once_does_not_cut_off_the_thread_that_draws(folder):
    command = [sys.executable, "-c", SLOW_FRAMES, "--server.port", "eighty"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stdout) == (2, "drawn\n")
    assert "'eighty' is not a valid integer" in done.stderr


@pytest.mark.parametrize(
    ("flags", "open_to_others"),
    [
        ("", False),
        ("--server.port 8600", False),
        ("--server.address localhost --server.headless=false", False),
        ("--server.headless true --server.port 8501 --server.baseUrlPath urncore", True),
        ("--server.address=192.0.2.7", True),
    ],
)
def test_other_host_names_are_accepted_only_when_serving(flags, open_to_others, monkeypatch, folder):
    allowed = [option.partition("=")[2] for option in options_for(app_script(), flags.split()) if "Hosts" in option]
    monkeypatch.setattr(config, "get_option", {"server.allowedHosts": allowed}.get)
    hosts = ("localhost:8501", "127.0.0.1:8501", "[::1]:8501", "prices.example.com")
    assert [is_host_allowed(host) for host in hosts] == [True, True, True, open_to_others]


def test_a_background_of_the_users_own_gives_one_theme_with_our_other_colours(folder):
    (folder / "config.toml").write_text('[theme]\nbase = "dark"')
    options = options_for(app_script(), ["--theme.backgroundColor", "#102030"])
    added = dict(option.removeprefix("--").split("=", 1) for option in options)
    assert added["theme.light.backgroundColor"] == added["theme.dark.backgroundColor"] == ""
    assert ("theme.backgroundColor" in added, added["theme.textColor"]) == (False, "#ECEFF3")
