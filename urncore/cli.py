"""The `urncore` command."""

import io
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from urncore.analysis import Settings, analyze
from urncore.comparison import Entry, entries_of
from urncore.errors import InputError, quote
from urncore.flags import build_parser
from urncore.forecasting import forecast
from urncore.launcher import launch
from urncore.prices.options import pick
from urncore.prices.source import load_file
from urncore.report.commands import command_for
from urncore.report.exports import to_json
from urncore.report.text import analysis_text, comparison_text, forecast_text

Options = dict[str, Any]


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if any input could not be used."""
    argv = sys.argv[1:] if argv is None else argv
    if not argv or re.match(r"--\w+\.", argv[0]):
        launch(argv)
        return 0
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # not every console can show κ
    parsed = vars(build_parser().parse_args(argv))
    options = {name: value for name, value in parsed.items() if value is not None and value is not False}
    command, as_json = options.pop("command"), options.pop("json", False)
    try:
        return _fit(options, as_json) if command == "fit" else _forecast(options, as_json)
    except InputError as error:
        print(f"urncore: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _forecast(options: Options, as_json: bool) -> int:
    result = forecast(options.pop("file"), **options)
    print(to_json(result.to_dict()) if as_json else forecast_text(result), flush=True)
    return 0


def _fit(options: Options, as_json: bool) -> int:
    paths, report = options.pop("files"), options.pop("report", None)
    if report and Path(report).resolve() in [Path(path).resolve() for path in paths]:
        raise InputError("The report would overwrite the price file. Give it another name, such as report.html.")
    if "methods" in options:
        options["methods"] = tuple(name for word in options["methods"] for name in word.split(","))
    if len(paths) > 1 or "all_symbols" in options:
        return _compare(paths, options, as_json, report)
    file = load_file(paths[0])
    analysis = analyze(file, **options)
    print(to_json(analysis.to_dict()) if as_json else analysis_text(analysis, "cross_check" in options), flush=True)
    if report:
        from urncore.report.document import analysis_report

        _write(report, analysis_report(analysis, file, options))
    return 0


def _compare(paths: list[str], options: Options, as_json: bool, report: str | None) -> int:
    settings, digests = pick(Settings, options), {}
    entries = []
    for path in paths:
        name = Path(path).name if len({Path(other).name for other in paths}) == len(paths) else path
        try:
            file = load_file(path)
        except InputError as error:
            entries.append(Entry(name, error=str(error)))
            continue
        digests[name] = file.sha256 if report else ""
        for entry in entries_of(name, file, options, "all_symbols" in options):
            entries.append(entry.evaluated(settings, "mcmc" in options, "cross_check" in options))
    print(to_json([entry.to_dict() for entry in entries]) if as_json else comparison_text(entries), flush=True)
    if report:
        from urncore.report.document import comparison_report

        _write(report, comparison_report(entries, digests, settings, command_for(list(digests), options)))
    return int(any(entry.error for entry in entries))


def _write(path: str, html: str) -> None:
    try:
        Path(path).write_text(html, encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"Cannot write {quote(path, 200)}: {error.strerror}. Choose another place.") from None
