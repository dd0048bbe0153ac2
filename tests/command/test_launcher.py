import pytest
from streamlit import config
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

from urncore.command.launcher import host_options


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / ".streamlit").mkdir()
    return tmp_path / ".streamlit"


@pytest.mark.parametrize(("address", "restricted"), [("127.0.0.1", True), ("192.0.2.7", False)])
def test_an_address_in_a_configuration_file_counts_too(address, restricted, folder):
    (folder / "config.toml").write_text(f'[server]\naddress = "{address}"')
    assert bool(host_options([])) == restricted


@pytest.mark.parametrize(
    ("flags", "open_to_others"),
    [
        ("", False),
        ("--server.port 8600", False),
        ("--server.headless true --server.port 8501 --server.baseUrlPath urncore", True),
        ("--server.address=192.0.2.7", True),
    ],
)
def test_other_host_names_are_accepted_only_when_serving(flags, open_to_others, monkeypatch, folder):
    allowed = [option.partition("=")[2] for option in host_options(flags.split())]
    monkeypatch.setattr(config, "get_option", {"server.allowedHosts": allowed}.get)
    hosts = ("localhost:8501", "127.0.0.1:8501", "[::1]:8501", "prices.example.com")
    assert [is_host_allowed(host) for host in hosts] == [True, True, True, open_to_others]
