"""`urncore fit` and `urncore forecast`. Each job imports its own parts, because start-up is much of a run."""

import glob
import os
import re
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from urncore.command.flags import build_parser
from urncore.command.saving import check_report_path, write_new_files, write_report
from urncore.command.terminal import complain, say, showing_progress, spelled_for_stdout
from urncore.errors import InputError, printable
from urncore.pipeline.analysis import Settings
from urncore.pipeline.sources import analyze, origin_of
from urncore.reading.options import pick
from urncore.reading.source import PriceFile, expanded, load_file
from urncore.report.command_line import command_for
from urncore.report.exports import arrow_csv, table_csv, to_json

if TYPE_CHECKING:
    from urncore.pipeline.comparison import Entry

STANDARD_INPUT = "-"
LARGEST_LOCK_FILE = 512  # bytes; it holds only a user's name, and Excel's has 165


@dataclass(frozen=True)
class Job:
    """What the command line asks for."""

    verb: str  # fit or forecast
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


def run(argv: Sequence[str]) -> int:
    """Does what the arguments ask, and returns the exit status."""
    parser = build_parser()
    job = _job(parser.parse_args(argv))
    if job.verb == "forecast" and job.files_apart:
        parser.error("forecast takes one series. Add --join to make one of several files.")
    try:
        if job.report:
            check_report_path(job.report, job.paths)
        if job.verb == "forecast":
            return _forecast(job)
        if job.files_apart or "all_symbols" in job.options or "worth" in job.options:
            return _compare(job)
        return _fit(job)
    except InputError as error:
        complain(str(error))
    except MemoryError:
        complain("There is not enough memory for this file. Close other programs, or use a shorter period.")
    return 1


def _job(arguments: Namespace) -> Job:
    """Sorts the arguments into the command's own and the options that go to the library."""
    # Flags that were not given are left out, so that the library's defaults apply.
    given = {name: value for name, value in vars(arguments).items() if value is not None and value is not False}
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


def _load(paths: list[str]) -> PriceFile:
    """The file at one path, or those at several as one. "-" is standard input."""
    stdin = getattr(sys.stdin, "buffer", None)
    if STANDARD_INPUT in paths and (stdin is None or stdin.isatty()):
        raise InputError("Nothing is piped to standard input. Pipe a price file in, or give its path.")
    return PriceFile.joining(
        [replace(load_file(stdin), name=path) if path == STANDARD_INPUT else load_file(path) for path in paths]
    )


def _fit(job: Job) -> int:
    """Prints the analysis of one series, and writes the report and the tables if they were asked for."""
    with showing_progress():
        file = _load(job.paths)
        analysis = analyze(file, **job.options)
    if job.as_json:
        say(to_json(analysis.to_dict()))
    else:
        from urncore.report.text import analysis_text

        say(analysis_text(analysis, "cross_check" in job.options, spelled_for_stdout))
    if job.report:
        from urncore.report.document import analysis_report

        with showing_progress():
            write_report(job.report, analysis_report(analysis, origin_of(file, job.options), file.digests))
    if job.tables:
        from urncore.report.tables import fit_tables

        _write_tables(job.tables, fit_tables(analysis))
    return 0


def _forecast(job: Job) -> int:
    """Prints the forecasts of one series, and writes the report and the tables if they were asked for."""
    from urncore.pipeline.sources import forecast
    from urncore.report.text import forecast_text

    with showing_progress():
        file = _load(job.paths)
        result = forecast(file, **job.options)
    say(to_json(result.to_dict()) if job.as_json else forecast_text(result, spelled_for_stdout))
    if job.report:
        from urncore.report.document import forecast_report

        write_report(job.report, forecast_report(result, origin_of(file, job.options), file.digests))
    if job.tables:
        from urncore.report.tables import forecast_tables

        _write_tables(job.tables, forecast_tables(result))
    return 0


def _write_tables(folder: str, builders: Mapping[str, Callable[[], Any]]) -> None:
    with showing_progress():
        write_new_files(folder, {f"{name}.csv": arrow_csv(build()) for name, build in builders.items()})


def _compare(job: Job) -> int:
    """Prints a row for each series. The status is 1 if any of them could not be read."""
    from urncore.report.comparison import comparison_values
    from urncore.report.text import comparison_text

    worth = "worth" in job.options
    with showing_progress():
        entries, digests = _evaluate_all(job)
    if job.as_json:
        say(to_json([entry.to_dict() for entry in entries]))
    else:
        say(comparison_text(entries, worth, spelled_for_stdout))
    if job.report:
        from urncore.report.document import comparison_report

        command = command_for(list(digests), job.options | {"join": job.join})
        write_report(job.report, comparison_report(entries, digests, pick(Settings, job.options), command, worth))
    if job.tables:
        write_new_files(job.tables, {"comparison.csv": table_csv(comparison_values(entries, worth))})
    return int(any(entry.error for entry in entries))


def _evaluate_all(job: Job) -> tuple[list["Entry"], dict[str, str]]:
    """An entry for each series and, if a report needs them, the SHA-256 of each file by its name.

    The files are read one at a time, and one that cannot be read becomes an entry with its error.
    """
    from urncore.pipeline.comparison import Entry, entries_of

    options = job.options
    settings = pick(Settings, options)
    names = _short_names(job.paths)
    groups = [job.paths] if job.join else [[path] for path in job.paths]
    entries: list[Entry] = []
    digests: dict[str, str] = {}
    for paths in groups:
        try:
            file = _load(paths)
        except InputError as error:
            entries.append(Entry(names[paths[0]], error=str(error)))
            continue
        if job.report:
            for path, part in zip(paths, file.parts or [file], strict=True):
                digests[names[path]] = part.sha256
        name = file.name if job.join else names[paths[0]]
        for entry in entries_of(name, file, options, "all_symbols" in options, "worth" in options):
            entries.append(entry.evaluated(settings, "mcmc" in options, "cross_check" in options))
    return entries, digests


def _short_names(paths: list[str]) -> dict[str, str]:
    """What to call each path: by its file's name, unless two files share one."""
    distinct = len({Path(path).name for path in paths}) == len(paths)
    return {path: printable(Path(path).name if distinct else path) for path in paths}
