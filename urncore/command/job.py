"""What the command line asks for, and the files that it names."""

import glob
import os
import re
import sys
from argparse import Namespace
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from urncore.errors import InputError
from urncore.examples import EXAMPLE_PREFIX, EXAMPLES
from urncore.pipeline.earlier import Earlier, read_earlier
from urncore.pipeline.legs import Options, OtherSource, with_files_loaded
from urncore.prices.filters import ON_BY_DEFAULT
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
    kappa: bool = False
    earlier: Earlier | None = None
    applied: Options = field(default_factory=dict)  # of the earlier result's options
    unused: Options = field(default_factory=dict)  # those of them that this command does not have
    versus_file: str | None = None

    @property
    def files_apart(self) -> bool:
        """Whether there are several files, each a series of its own."""
        return len(self.paths) > 1 and not self.join


def job_of(arguments: Namespace) -> Job:
    """Sorts the arguments into the command's own and the options that go to the library."""
    # Flags that were not given are left out, so that an earlier result's options or else the library's defaults apply.
    flags = vars(arguments).items()
    given = {
        name: value for name, value in flags if value is not None and (value is not False or name in ON_BY_DEFAULT)
    }
    if "methods" in given:  # --method mse,mle is --method mse --method mle
        given["methods"] = tuple(name for word in given["methods"] for name in word.split(","))
    if "where" in given:
        values_by_column: dict[str, list[str]] = {}
        for column, value in given["where"]:
            values_by_column.setdefault(column, []).append(value)
        given["where"] = values_by_column
    paths = [path for pattern in given.pop("files") for path in _matching(pattern)]
    job = Job(
        verb=given.pop("command"),
        paths=_without_lock_files(paths),
        join=given.pop("join", False),
        as_json=given.pop("json", False),
        report=given.pop("report", None),
        tables=given.pop("tables", None),
        kappa=given.pop("kappa", False),
        earlier=read_earlier(load([given.pop("like")])) if "like" in given else None,
        versus_file=given.pop("versus_file", None),
        options=given,
    )
    return _with_second_file(_with_earlier_options(job, known=vars(arguments)))


def _with_earlier_options(job: Job, known: Collection[str]) -> Job:
    """The job with those of an earlier result's options that this command has, and that no flag outranks."""
    if job.earlier is None:
        return job
    stored = job.earlier.options
    is_table = job.verb == "compare" or job.files_apart
    lacking = {
        name
        for name in stored
        if name not in known or (name in ("worth", "cost") and job.verb == "fit" and not is_table)
    }
    applied = {name: value for name, value in stored.items() if name not in lacking and name not in job.options}
    return replace(job, options=applied | job.options, applied=applied, unused={name: stored[name] for name in lacking})


def _with_second_file(job: Job) -> Job:
    """The job in which `versus` holds the second file, if the command line names one. An earlier result never does."""
    versus = job.options.get("versus")
    if job.versus_file is None:
        return replace(job, options=with_files_loaded(job.options))
    stored = job.earlier.options.get("versus") if job.earlier else None
    corrections = {name: value for name, value in stored.items() if name != "file"} if isinstance(stored, dict) else {}
    if isinstance(versus, str) and "versus" not in job.applied:
        corrections["symbol"] = versus
    return replace(job, options=job.options | {"versus": OtherSource(load([job.versus_file]), corrections)})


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
    """The file at one path, or those at several as one. "-" is standard input, and "example:wti" an example."""
    stdin = getattr(sys.stdin, "buffer", None)
    if STANDARD_INPUT in paths and (stdin is None or stdin.isatty()):
        raise InputError("Nothing is piped to standard input. Pipe a price file in, or give its path.")

    def one(path: str) -> PriceFile:
        if path.startswith(EXAMPLE_PREFIX) and (example := EXAMPLES.get(path.removeprefix(EXAMPLE_PREFIX))):
            return example.file
        return replace(load_file(stdin), name=path) if path == STANDARD_INPUT else load_file(path)

    return PriceFile.joining([one(path) for path in paths])
