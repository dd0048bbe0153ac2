"""What the command line asks for, and the files that it names."""

import glob
import os
import re
import sys
from argparse import Namespace
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from urncore.errors import InputError
from urncore.prices.filters import is_given
from urncore.reading.source import PriceFile, expanded, load_file

STANDARD_INPUT = "-"
LARGEST_LOCK_FILE = 512  # bytes; it holds only a user's name, and Excel's has 165


@dataclass(frozen=True)
class Job:
    """What the command line asks for."""

    verb: str  # fit, compare or forecast
    paths: list[str]
    join: bool
    as_json: bool
    report: str | None
    tables: str | None
    options: dict[str, Any]  # those that were given, under the library's names

    @property
    def files_apart(self) -> bool:
        """Whether there are several files, each a series of its own."""
        return len(self.paths) > 1 and not self.join


def job_of(arguments: Namespace) -> Job:
    """Sorts the arguments into the command's own and the options that go to the library."""
    # Flags that were not given are left out, so that the library's defaults apply.
    given = {name: value for name, value in vars(arguments).items() if is_given(name, value)}
    if "methods" in given:  # --method mse,mle is --method mse --method mle
        given["methods"] = tuple(name for word in given["methods"] for name in word.split(","))
    if "where" in given:
        values_by_column: dict[str, list[str]] = {}
        for column, value in given["where"]:
            values_by_column.setdefault(column, []).append(value)
        given["where"] = values_by_column
    paths = [path for pattern in given.pop("files") for path in _matching(pattern)]
    return Job(
        verb=given.pop("command"),
        paths=_without_lock_files(paths),
        join=given.pop("join", False),
        as_json=given.pop("json", False),
        report=given.pop("report", None),
        tables=given.pop("tables", None),
        options=given,
    )


def _matching(pattern: str) -> list[str]:
    """The files that a wildcard matches, in order.

    Windows' shells leave wildcards as they are. A file that really has such a name is only itself.
    """
    if not re.search(r"[*?]", pattern) or os.path.lexists(pattern):
        return [pattern]
    literal = str(expanded(pattern)).replace("[", "[[]")
    return sorted(filter(os.path.isfile, glob.glob(literal))) or [pattern]  # noqa: PTH207


def _without_lock_files(paths: list[str]) -> list[str]:
    """While prices.xlsx is open, Excel keeps ~$prices.xlsx beside it, and *.xlsx matches both in any shell."""
    return [path for path in paths if not _is_lock_file(Path(path))] or paths


def _is_lock_file(path: Path) -> bool:
    """The name alone will not do, since a file of prices may have it too."""
    try:
        return path.name.startswith("~$") and path.stat().st_size <= LARGEST_LOCK_FILE
    except OSError:  # reading it will say what is wrong
        return False


def load(paths: list[str]) -> PriceFile:
    """The file at one path, or those at several as one. "-" is standard input."""
    stdin = getattr(sys.stdin, "buffer", None)
    if STANDARD_INPUT in paths and (stdin is None or stdin.isatty()):
        raise InputError("Nothing is piped to standard input. Pipe a price file in, or give its path.")
    return PriceFile.joining(
        [replace(load_file(stdin), name=path) if path == STANDARD_INPUT else load_file(path) for path in paths]
    )
