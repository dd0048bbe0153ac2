"""`urncore fit` and `urncore forecast`. Each job imports its own parts, because start-up is much of a run."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from urncore.command.flags import build_parser
from urncore.command.job import Job, job_of, load
from urncore.command.saving import check_report_path, write_new_files, write_report
from urncore.command.terminal import complain, say, showing_progress, spelled_for_stdout
from urncore.errors import InputError
from urncore.pipeline.sources import analyze, origin_of
from urncore.report.exports import arrow_csv, to_json

if TYPE_CHECKING:
    from urncore.pipeline.analysis import Analysis
    from urncore.pipeline.forecasting import Forecast


def run(argv: Sequence[str]) -> int:
    """Does what the arguments ask, and returns the exit status."""
    parser = build_parser()
    job = job_of(parser.parse_args(argv))
    if job.verb == "forecast" and job.files_apart:
        parser.error("forecast takes one series. Add --join to make one of several files.")
    try:
        if job.report:
            check_report_path(job.report, job.paths)
        if job.verb == "forecast":
            return _forecast(job)
        if job.verb == "compare" or job.files_apart or "worth" in job.options:
            from urncore.command.comparing import compare

            return compare(job)
        return _fit(job)
    except InputError as error:
        complain(str(error))
    except MemoryError:
        complain("There is not enough memory for this file. Close other programs, or use a shorter period.")
    return 1


def _fit(job: Job) -> int:
    """Prints the analysis of one series, and writes the report and the tables if they were asked for."""
    with showing_progress():
        file = load(job.paths)
        analysis = analyze(file, **job.options)
    if job.as_json:
        say(to_json(analysis.to_dict()))
    else:
        from urncore.report.text import analysis_text

        say(analysis_text(analysis, spelled_for_stdout))
    if job.report:
        from urncore.report.document import analysis_report

        with showing_progress():
            write_report(job.report, analysis_report(analysis, origin_of(file, job.options), file.digests))
    if job.tables:
        _write_tables(job.tables, analysis)
    return 0


def _forecast(job: Job) -> int:
    """Prints the forecasts of one series, and writes the report and the tables if they were asked for."""
    from urncore.pipeline.sources import forecast
    from urncore.report.text import forecast_text

    with showing_progress():
        file = load(job.paths)
        result = forecast(file, **job.options)
    say(to_json(result.to_dict()) if job.as_json else forecast_text(result, spelled_for_stdout))
    if job.report:
        from urncore.report.document import forecast_report

        write_report(job.report, forecast_report(result, origin_of(file, job.options), file.digests))
    if job.tables:
        _write_tables(job.tables, result)
    return 0


def _write_tables(folder: str, result: "Analysis | Forecast") -> None:
    from urncore.report.outline.forecast import every_item
    from urncore.report.outline.items import tables_of

    with showing_progress():
        write_new_files(folder, {f"{name}.csv": arrow_csv(table) for name, table in tables_of(every_item(result))})
