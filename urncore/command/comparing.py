"""`urncore compare`, and `urncore fit` on several series."""

import sys
import textwrap
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from urncore.command.job import Job, load
from urncore.command.saving import write_new_files, write_report
from urncore.command.terminal import say, showing_progress, spelled_for_stdout
from urncore.errors import InputError, printable
from urncore.pipeline.analysis import Settings
from urncore.pipeline.comparison import Entry, entries_of
from urncore.pipeline.ranking import rank
from urncore.reading.options import pick
from urncore.report.command_line import command_for
from urncore.report.comparison import comparison_values
from urncore.report.exports import table_csv, to_json
from urncore.report.text import comparison_text


@dataclass
class JsonPrinter:
    """Prints each series as it comes, so that none need be held.

    For `fit` that is a list. For `compare` it is an object, which gives the symbols of each file once, at its end.
    """

    symbols_once: bool
    symbols: dict[str, tuple[str, ...]] = field(default_factory=dict)
    started: bool = False

    def add(self, entry: Entry) -> None:
        opening = '{"series": [' if self.symbols_once else "["
        row: dict[str, Any] = entry.to_dict()
        if self.symbols_once:
            row["symbol"] = entry.symbol
            if entry.prepared:
                del row["input"]["symbols"]
                self.symbols[entry.name] = entry.prepared.series.reading.symbols
        say("," if self.started else opening)
        say(textwrap.indent(to_json(row), "  "), end="")
        self.started = True

    def close(self) -> None:
        say(f'\n], "symbols": {to_json(self.symbols)}}}' if self.symbols_once else "\n]")


def compare(job: Job) -> int:
    """Prints a row for each series. The status is 1 if any of them could not be read."""
    settings, worth = pick(Settings, job.options), "worth" in job.options
    printer = JsonPrinter(job.verb == "compare") if job.as_json else None
    entries: list[Entry] = []
    digests: dict[str, str] = {}
    failed = False
    # Rows that scroll up a terminal are their own sign of progress.
    with nullcontext() if printer and sys.stdout and sys.stdout.isatty() else showing_progress():
        for found in _entries(job, digests):
            entry = found.evaluated(settings, "mcmc" in job.options, "cross_check" in job.options)
            failed |= entry.error is not None
            if printer:
                printer.add(entry)
            if job.report or job.tables or not printer:
                entries.append(entry)
    if printer:
        printer.close()
    else:
        say(comparison_text(entries, worth, spelled_for_stdout))
    if job.report:
        from urncore.report.document import comparison_report

        command = command_for(list(digests), job.options | {"join": job.join}, job.verb)
        write_report(job.report, comparison_report(entries, digests, settings, command, worth))
    if job.tables:
        as_given = sorted(rank(entries), key=lambda row: row.place)
        write_new_files(job.tables, {"comparison.csv": table_csv(comparison_values(as_given, worth))})
    return int(failed)


def _entries(job: Job, digests: dict[str, str]) -> Iterator[Entry]:
    """An entry for each series. If a report needs them, each file's SHA-256 is put in `digests` under its name.

    The files are read one at a time, and one that cannot be read becomes an entry with its error.
    """
    names, all_symbols = _short_names(job.paths), job.verb == "compare" and "symbol" not in job.options
    for paths in [job.paths] if job.join else [[path] for path in job.paths]:
        try:
            file = load(paths)
        except InputError as error:
            yield Entry(names[paths[0]], error=str(error))
            continue
        if job.report:
            for path, part in zip(paths, file.parts or [file], strict=True):
                digests[names[path]] = part.sha256
        name = file.name if job.join else names[paths[0]]
        yield from entries_of(name, file, job.options, all_symbols, "worth" in job.options)


def _short_names(paths: list[str]) -> dict[str, str]:
    """What to call each path: by its file's name, unless two files share one."""
    distinct = len({Path(path).name for path in paths}) == len(paths)
    return {path: printable(Path(path).name if distinct else path) for path in paths}
