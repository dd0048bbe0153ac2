"""`urncore compare`, and `urncore fit` on several series."""

import json
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from urncore.command.job import Job, load
from urncore.command.saving import write_new_files, write_report
from urncore.command.terminal import say, showing_progress, spelled_for_stdout
from urncore.errors import printable
from urncore.pipeline.analysis import Settings
from urncore.pipeline.comparison import Detail, Entry, Member, entries_of
from urncore.pipeline.earlier import ComparedFiles
from urncore.pipeline.legs import OtherSource
from urncore.pipeline.options import stored_form
from urncore.pipeline.ranking import rank
from urncore.reading.options import pick
from urncore.reading.source import PriceFile
from urncore.report.comparison.request import Request, comparison_json
from urncore.report.comparison.rows import comparison_values
from urncore.report.comparison.text import comparison_text
from urncore.report.exports import table_csv


def compare(job: Job) -> int:
    """Prints a row for each series. The status is 1 if any of them could not be read."""
    pick(Settings, job.options)  # so that a wrong one is refused once, and not for each series
    all_symbols, sources = job.verb == "compare" and "symbol" not in job.options, _sources(job)
    request = Request(stored_form(job.options), [source for source, _ in sources], all_symbols)
    digests: dict[str, str] = {}

    def member(source: ComparedFiles, paths: list[str]) -> Member:
        def opened() -> PriceFile:
            file = load(paths)
            if job.report:
                digests.update(zip(source.files, (part.sha256 for part in file.each_file), strict=True))
            return file

        return Member(source.name, opened, {**source.options, **job.options}, all_symbols)

    detail = Detail.NET_KAPPA if job.kappa or job.report or job.tables else Detail.VERDICT
    found = entries_of([member(*each) for each in sources], job.options, Detail.JSON if job.as_json else detail)
    # Rows that scroll up a terminal are their own sign of progress.
    with nullcontext() if job.as_json and sys.stdout and sys.stdout.isatty() else showing_progress():
        entries = _print_json(found, request, as_list=job.verb == "fit") if job.as_json else list(found)
    if not job.as_json:
        say(comparison_text(entries, request, job.kappa, spelled_for_stdout))

    if job.report:
        from urncore.report.document import comparison_report

        if isinstance(versus := job.options.get("versus"), OtherSource):
            digests |= versus.source.digests
        write_report(job.report, comparison_report(entries, request, digests))
    if job.tables:
        as_given = sorted(rank(entries), key=lambda row: row.place)
        write_new_files(job.tables, [("comparison.csv", table_csv(comparison_values(as_given, request)))])
    return int(any(entry.error is not None for entry in entries))


def _print_json(found: Iterator[Entry], request: Request, as_list: bool) -> list[Entry]:
    """Prints each series as it comes, and gives the entries without their JSON."""
    entries: list[Entry] = []

    def noted() -> Iterator[Entry]:
        for entry in found:
            entries.append(replace(entry, result=""))
            yield entry

    if as_list:
        say(json.dumps([json.loads(entry.result) for entry in noted()], indent=2))
    else:
        for piece in comparison_json(request, noted()):
            say(piece, end="")
    return entries


def _sources(job: Job) -> list[tuple[ComparedFiles, list[str]]]:
    """Each source with its paths. Those that an earlier comparison had are joined, named and corrected as there."""
    distinct = len({Path(path).name for path in job.paths}) == len(job.paths)
    names = {path: printable(Path(path).name if distinct else path) for path in job.paths}
    if job.join:
        return [(ComparedFiles(PriceFile.joined_name(list(names.values())), list(names.values()), {}), job.paths)]
    sources, left = [], list(job.paths)
    for source in job.earlier.sources if job.earlier else ():
        paths = []
        for file in source.files:
            if path := next((path for path in left if printable(Path(path).name) == Path(file).name), None):
                paths.append(left.pop(left.index(path)))
        if paths:
            sources.append((replace(source, files=[names[path] for path in paths]), paths))
    return sources + [(ComparedFiles(names[path], [names[path]], {}), [path]) for path in left]
