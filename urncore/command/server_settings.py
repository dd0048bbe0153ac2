"""The options that make the user's Streamlit settings outrank the dashboard's own, and that guard the host name.

Streamlit ranks flags first, then the environment, then the config.toml beside the script, and only then the user's.
The files are read here, because Streamlit complains when its server options are loaded twice.
"""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

CONFIG = Path(".streamlit/config.toml")
LOCAL_NAMES = ("localhost", "*.localhost", "127.0.0.1", "::1")
TRUE = ("true", "1", "t", "yes", "y", "on")
Settings = dict[str, Any]


def options_for(script: Path, given: Sequence[str]) -> list[str]:
    """The options to add to those that the user has `given` on the command line."""
    bundled, own = _read(script.parent / CONFIG), _users_files(script.parent / CONFIG)
    explicit = _from_environment({*bundled, "server.allowedHosts", "server.baseUrlPath", "server.headless"})
    explicit |= _from_flags(given)
    # A colour that the user has set for every theme must also beat the one bundled for the light or the dark theme.
    for name in bundled:
        general = re.sub(r"^theme\.(light|dark)\.", "theme.", name)
        if general in own:
            own.setdefault(name, own[general])
    restored = {name: value for name, value in own.items() if name in bundled and name not in explicit}
    if not _serves_others(bundled | own | explicit):
        # For one person's own use only local host names are accepted, so that no web page can rebind its name to it.
        restored["server.allowedHosts"] = list(LOCAL_NAMES)
    return [f"--{name}={each}" for name, value in restored.items() for each in _as_list(value)]


def _serves_others(settings: Settings) -> bool:
    """Whether others are to reach the server, by names that the user has listed or that cannot be known here."""
    return bool(
        settings.get("server.address") not in LOCAL_NAMES
        or settings.get("server.allowedHosts")
        or settings.get("server.baseUrlPath")
        or str(settings.get("server.headless")).lower() in TRUE
    )


def _users_files(bundled: Path) -> Settings:
    settings: Settings = {}
    for folder in (Path(os.path.expanduser("~")), Path.cwd()):  # noqa: PTH111 (Path.home raises without a home)
        if (folder / CONFIG).resolve() != bundled.resolve():
            settings |= _read(folder / CONFIG)
    return settings


def _read(path: Path) -> Settings:
    """A file's settings, or none if it is missing or damaged. Streamlit reports a damaged one itself."""
    try:
        return _flattened(tomllib.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError):
        return {}


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Settings:
    settings: Settings = {}
    for name, value in table.items():
        if isinstance(value, dict):
            settings |= _flattened(value, f"{prefix}{name}.")
        elif isinstance(value, str) and value.startswith("env:"):  # Streamlit's way to name a variable
            settings[prefix + name] = os.environ.get(value.removeprefix("env:"), value)
        else:
            settings[prefix + name] = value
    return settings


def _from_environment(names: set[str]) -> Settings:
    variables = {name: "STREAMLIT_" + re.sub(r"\.|(?=[A-Z])", "_", name).upper() for name in names}
    return {name: os.environ[variable] for name, variable in variables.items() if os.environ.get(variable)}


def _from_flags(words: Sequence[str]) -> Settings:
    settings = {}
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word.startswith("--"):
            name, equals, value = word.removeprefix("--").partition("=")
            settings[name] = value if equals else following
    return settings


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
