"""The options that a result stores, so that it can be had again. When they come back, they are untrusted."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from numbers import Integral, Real
from typing import Any

from urncore.errors import InputError, quote, require_whole
from urncore.evidence.cost import require_cost
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW, MAX_WINDOW, MIN_BLOCKS
from urncore.pipeline.analysis import Settings
from urncore.pipeline.legs import Options, OtherSource, source_name
from urncore.prices.filters import Filters
from urncore.prices.ticks import require_tick_options
from urncore.reading.options import SeriesOptions, TableOptions, as_list, pick

READING = asdict(TableOptions()) | asdict(SeriesOptions())
DEFAULTS = {
    **READING,
    "versus": None,
    **asdict(Filters()),
    "mode": "auto",
    "tick_size": None,
    **asdict(Settings()),
    "mcmc": False,
    "cross_check": False,
    "window": DEFAULT_WINDOW,
    "cost": None,
    "worth": False,
}
# Every other option is text, or a switch.
NOT_TEXT: dict[str, type | tuple[type, ...]] = {
    **dict.fromkeys(("header_line", "n_steps", "autocorrelation_n", "seed", "window"), int),
    **dict.fromkeys(("tick_size", "cost"), (int, float)),
    "methods": list,
    "where": dict,
    "versus": (str, dict),
}
LONGEST_TEXT = 1000


def stored_form(options: Options) -> dict[str, Any]:
    """Those that differ from their defaults, in plain types and in a fixed order."""
    plain = {name: _plain(name, options[name]) for name in DEFAULTS if options.get(name) is not None}
    return {name: value for name, value in plain.items() if value != _plain(name, DEFAULTS[name])}


def _plain(name: str, value: Any) -> Any:
    if value is None:
        return None
    if isinstance(value, OtherSource):  # only its name, which is never opened
        return {"file": source_name(value.source), **stored_form(value.options)}
    if name == "versus":
        return value
    if name == "where":
        return {str(column): [str(each) for each in as_list(kept)] for column, kept in value.items()} or None
    if name == "methods":
        return list(value)
    if name == "leave_out":
        return ",".join(map(str, as_list(value))) or "none"
    if isinstance(DEFAULTS[name], bool):
        return bool(value)
    if name in NOT_TEXT:
        return int(value) if isinstance(value, Integral) else float(value)
    return value.isoformat() if isinstance(value, date) else str(value)


def checked(options: object, known: Mapping[str, Any] = DEFAULTS) -> dict[str, Any]:
    """Stored options, if each is what its flag would allow. Otherwise the error names the first that is not."""
    if not isinstance(options, dict):
        raise InputError("Its options are damaged.")
    for name, value in options.items():
        if name not in known:
            raise InputError(f"It has an option that does not exist, {quote(name)}.")
        try:
            _require_type(name, value)
            _require_range(name, value, options)
        except InputError as error:
            raise InputError(f"Its option {name} cannot be used: {error}") from None
    return {name: options[name] for name in known if name in options}


def _require_type(name: str, value: Any) -> None:
    is_switch = isinstance(DEFAULTS[name], bool)
    right = (
        isinstance(value, bool)
        if is_switch
        else isinstance(value, NOT_TEXT.get(name, str)) and not isinstance(value, bool)
    )
    if right and name == "where":
        right = all(isinstance(kept, list) and all(map(_is_text, kept)) for kept in value.values())
    if not right or not (isinstance(value, Real | list | dict) or _is_text(value)):
        raise InputError(f"{quote(value, 40)} is not of the right kind.")


def _is_text(value: object) -> bool:
    return isinstance(value, str) and len(value) <= LONGEST_TEXT


def _require_range(name: str, value: Any, options: Options) -> None:
    """Runs the library's own check of this option."""
    alone = {name: tuple(value) if name == "methods" else value}
    if name == "autocorrelation_n":
        alone["n_steps"] = options.get("n_steps", Settings.n_steps)
    for kind in (TableOptions, SeriesOptions, Settings):
        pick(kind, alone)
    pick(Filters, alone).check()
    require_tick_options(alone.get("mode", "auto"), alone.get("tick_size"))
    require_cost(alone.get("cost"))
    require_whole("window", alone.get("window", DEFAULT_WINDOW), MIN_BLOCKS, MAX_WINDOW)
    if name == "versus" and isinstance(value, dict):
        if not _is_text(value.get("file")):
            raise InputError("It names no file.")
        checked({key: each for key, each in value.items() if key != "file"}, READING)
