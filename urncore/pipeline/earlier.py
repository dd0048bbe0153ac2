"""An earlier result, given back so that its options can be used again."""

import json
import re
from dataclasses import dataclass
from typing import Any

from urncore.errors import InputError, printable, quote
from urncore.pipeline.legs import Options
from urncore.pipeline.options import READING, checked
from urncore.pipeline.origin import OPTIONS_VERSION
from urncore.reading.formats.own_results import REPORT_START, is_own_result
from urncore.reading.limits import MB
from urncore.reading.source import PriceFile

# What a report keeps of its result's JSON, in the element with this id.
KEPT_KEYS = ("options_version", "options", "sources", "verdict", "figure")
ELEMENT = "urncore-result"
LARGEST = 500 * MB


@dataclass(frozen=True)
class ComparedFiles:
    """One source of a comparison: its file or its joined files, and the corrections to its reading."""

    name: str
    files: list[str]
    options: Options


@dataclass(frozen=True)
class Earlier:
    name: str  # of the file that held it
    options: Options
    sources: tuple[ComparedFiles, ...] = ()
    # What was found then. A comparison has none of these.
    n_prices: int | None = None
    verdict: str | None = None
    figure: tuple[int, float] | None = None  # so many moves, and the correlation over them


def kept_in_report(result: dict[str, Any]) -> dict[str, Any]:
    kept = {key: result[key] for key in KEPT_KEYS if key in result}
    return kept | {"input": {"n_prices": result["input"]["n_prices"]}} if "input" in result else kept


def read_earlier(file: PriceFile) -> Earlier:
    """The result in a file of our JSON, or in one of our reports."""
    if not is_own_result(file.data) or file.size > LARGEST:
        raise InputError(f"{quote(file.name)} is no result of urncore. Give its JSON or its HTML report.")
    try:
        return _earlier(file.name, _json_in(file.data[:]))
    except InputError as error:
        raise InputError(f"The earlier result {quote(file.name)} cannot be used. {error}") from None
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError):
        raise InputError(f"The earlier result {quote(file.name)} is damaged. Save it again.") from None


def _json_in(data: bytes) -> dict[str, Any]:
    if data.startswith(REPORT_START):
        element = re.search(
            rb'<script type="application/json" id="%s">(.*?)</script>' % ELEMENT.encode(), data, re.DOTALL
        )
        data = element[1] if element else b"{}"
    result = json.loads(data)
    if isinstance(result, list):  # of `fit` on several files, which share their options
        return {
            key: value
            for key, value in next((each for each in result if "options" in each), {}).items()
            if "options" in key
        }
    return result


def _earlier(name: str, result: dict[str, Any]) -> Earlier:
    if "options" not in result:
        raise InputError("It is from a release that did not store its options. Make the choices once more by hand.")
    if result["options_version"] != OPTIONS_VERSION:
        raise InputError("It is from a later release. Upgrade urncore to use it.")
    sources = tuple(
        ComparedFiles(
            printable(source["name"]),
            [printable(each) for each in source["files"]],
            checked(source["options"], READING),
        )
        for source in result.get("sources", ())
    )
    if "verdict" not in result:
        return Earlier(name, checked(result["options"]), sources)
    figure = result["figure"] and (int(result["figure"]["moves"]), float(result["figure"]["correlation"]))
    return Earlier(
        name, checked(result["options"]), (), int(result["input"]["n_prices"]), str(result["verdict"]), figure
    )
