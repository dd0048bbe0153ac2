"""`urncore fit` and `urncore forecast`. Each job imports its own parts, because start-up is much of a run."""

import glob
import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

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

STANDARD_INPUT = "-"


@dataclass(frozen=True)
class Job:
    paths: list[str]
    join: bool
    as_json: bool
    report: str | None
    tables: str | None
    options: dict[str, Any]  # under the library's names


def run(argv: Sequence[str]) -> int:
    parser = build_parser()
    given = {
        name: value for name, value in vars(parser.parse_args(argv)).items() if value is not None and value is not False
    }
    verb, job = given.pop("command"), _job(given)
    several = len(job.paths) > 1 and not job.join
    if several and verb == "forecast":
        parser.error("forecast takes one series. Add --join to make one of several files.")
    try:
        if job.report:
            check_report_path(job.report, job.paths)
        if verb == "forecast":
            return _forecast(job)
        return _compare(job) if several or given.keys() & {"all_symbols", "worth"} else _fit(job)
    except InputError as error:
        complain(str(error))
    except MemoryError:
        complain("There is not enough memory for this file. Close other programs, or use a shorter period.")
    return 1


def _job(given: dict[str, Any]) -> Job:
    if "methods" in given:
        given["methods"] = tuple(name for word in given["methods"] for name in word.split(","))
    if pairs := given.get("where"):
        given["where"] = {column: [value for name, value in pairs if name == column] for column, _ in pairs}
    paths = _without_lock_files([path for pattern in given.pop("files") for path in _matching(pattern)])
    join, as_json = given.pop("join", False), given.pop("json", False)
    return Job(paths, join, as_json, given.pop("report", None), given.pop("tables", None), given)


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
    return [path for path in paths if not Path(path).name.startswith("~$")] or paths


def _load(paths: list[str]) -> PriceFile:
    stdin = getattr(sys.stdin, "buffer", None)
    if STANDARD_INPUT in paths and (stdin is None or stdin.isatty()):
        raise InputError("Nothing is piped to standard input. Pipe a price file in, or give its path.")
    return PriceFile.joining(
        [replace(load_file(stdin), name=path) if path == STANDARD_INPUT else load_file(path) for path in paths]
    )


def _fit(job: Job) -> int:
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
    from urncore.pipeline.comparison import Entry, entries_of
    from urncore.report.comparison import comparison_values
    from urncore.report.text import comparison_text

    options, settings = job.options, pick(Settings, job.options)
    all_symbols, worth = "all_symbols" in options, "worth" in options
    distinct = len({Path(path).name for path in job.paths}) == len(job.paths)
    names = {path: printable(Path(path).name if distinct else path) for path in job.paths}
    entries, digests = [], dict[str, str]()
    with showing_progress():
        for paths in [job.paths] if job.join else [[path] for path in job.paths]:
            try:
                file = _load(paths)
            except InputError as error:
                entries.append(Entry(names[paths[0]], error=str(error)))
                continue
            if job.report:
                digests |= {names[path]: part.sha256 for path, part in zip(paths, file.parts or [file], strict=True)}
            for entry in entries_of(file.name if job.join else names[paths[0]], file, options, all_symbols, worth):
                entries.append(entry.evaluated(settings, "mcmc" in options, "cross_check" in options))
    say(
        to_json([entry.to_dict() for entry in entries])
        if job.as_json
        else comparison_text(entries, worth, spelled_for_stdout)
    )
    if job.report:
        from urncore.report.document import comparison_report

        command = command_for(list(digests), options | {"join": job.join})
        write_report(job.report, comparison_report(entries, digests, settings, command, worth))
    if job.tables:
        write_new_files(job.tables, {"comparison.csv": table_csv(comparison_values(entries, worth))})
    return int(any(entry.error for entry in entries))
