"""The options that make the user's Streamlit settings outrank the dashboard's own, and that guard the host name.

Streamlit ranks flags first, then the environment, then the config.toml beside the script, and only then the user's.
The files are read here, because Streamlit complains when its server options are loaded twice.
"""

import json
import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

CONFIG = Path(".streamlit/config.toml")
LOCAL_NAMES = ("localhost", "*.localhost", "127.0.0.1", "::1")
TRUE = ("true", "1", "t", "yes", "y", "on")
MODES = ("light", "dark")
# Any of these, set for no mode in particular, asks for one theme in place of the light and the dark one.
WHOLE_THEME = ("theme.base", "theme.backgroundColor", "theme.secondaryBackgroundColor", "theme.textColor")
Settings = dict[str, Any]


def options_for(script: Path, given: Sequence[str]) -> list[str]:
    """The options to add to those that the user has `given` on the command line."""
    # Three sources, weakest first: the dashboard's own file, the user's files, and their variables and flags.
    bundled = _read(script.parent / CONFIG)
    from_files = _users_files(script.parent / CONFIG)
    explicit = _from_environment(_names_that_matter(bundled)) | _from_flags(given)
    base_theme = (from_files | explicit).get("theme.base")
    from_files = _theme_file(base_theme) | from_files

    # A setting in the user's files would lose to ours, so it is passed again as a flag.
    added = {name: value for name, value in from_files.items() if name in bundled}
    added |= _colours_around(from_files | explicit, bundled)
    # This also keeps Streamlit's advertisements off the page. The launcher prints the address itself.
    added["logger.hideWelcomeMessage"] = True
    options = [f"--{name}={_as_text(value)}" for name, value in added.items() if name not in explicit]
    if not _serves_others(bundled | from_files | explicit):
        # For one person's own use only local host names are accepted, so that no web page can rebind its name to it.
        options += [f"--server.allowedHosts={name}" for name in LOCAL_NAMES]
    return options


def _names_that_matter(bundled: Settings) -> set[str]:
    """The settings that clash with ours, or that say whom the server is for."""
    theme = {*map(_without_mode, bundled), *WHOLE_THEME}
    return {*bundled, *theme, "server.allowedHosts", "server.baseUrlPath", "server.headless"}


def _colours_around(users: Settings, bundled: Settings) -> Settings:
    """The settings that stop the dashboard's light and dark colours from hiding the user's own."""
    by_mode = [name for name in bundled if name != _without_mode(name)]
    has_modes = any(name != _without_mode(name) for name in users)
    if has_modes or not users.keys() & set(WHOLE_THEME):
        # Both modes stay, and a colour that the user has set for neither applies to both.
        not_set = [name for name in by_mode if name not in users]
        return {name: users[_without_mode(name)] for name in not_set if _without_mode(name) in users}

    colours = dict.fromkeys(by_mode, "")  # with these blank, Streamlit has one theme
    if users.get("theme.base") in MODES:  # that theme keeps our colours for its mode, where the user gives none
        palette = [name for name in by_mode if name.startswith(f"theme.{users['theme.base']}.")]
        colours |= {_without_mode(name): bundled[name] for name in palette if _without_mode(name) not in users}
    return colours


def _without_mode(name: str) -> str:
    """theme.dark.textColor → theme.textColor"""
    return re.sub(r"^theme\.(light|dark)\.", "theme.", name)


def _theme_file(base: object) -> Settings:
    """The theme in the file that `theme.base` names, if it names one."""
    if not isinstance(base, str) or base in MODES:
        return {}
    return {name: value for name, value in _read(Path(base)).items() if name.startswith("theme.")}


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
    """TOML's nested tables under dotted names: {"server": {"port": 1}} gives {"server.port": 1}."""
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
    """The settings among the words of a command, written `--server.port 1` or `--server.port=1`."""
    settings = {}
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word.startswith("--"):
            name, equals, value = word.removeprefix("--").partition("=")
            settings[name] = value if equals else following
    return settings


def _as_text(value: Any) -> str:
    """A flag takes a list, such as the sizes of the headings, as JSON."""
    return json.dumps(value) if isinstance(value, list) else str(value)
