"""`urncore fit` and `urncore forecast`. Each job imports its own parts, because start-up is much of a run."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from urncore.command.flags import build_parser
from urncore.command.job import Job, job_of, load
from urncore.command.saving import check_folder, check_report_path, write_new_files, write_report
from urncore.command.terminal import complain, say, showing_progress, spelled_for_stdout
from urncore.errors import InputError
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.sources import analyze, digests_of, forecast
from urncore.reading.source import PriceFile
from urncore.report.exports import arrow_csv, to_json

if TYPE_CHECKING:
    from urncore.pipeline.forecasting import Forecast


def run(argv: Sequence[str]) -> int:
    """Does what the arguments ask, and returns the exit status."""
    parser = build_parser()
    arguments = parser.parse_args(argv)
    try:
        job = job_of(arguments)
        if job.verb == "forecast" and job.files_apart:
            parser.error("forecast takes one series. Add --join to make one of several files.")
        if job.report:
            check_report_path(job.report, [*job.paths, *filter(None, [job.versus_file])])
        is_comparison = job.verb == "compare" or job.files_apart or "worth" in job.options
        if job.tables:
            check_folder(job.tables, "comparison.csv" if is_comparison else "prices.csv")
        if is_comparison:
            from urncore.command.comparing import compare

            _say_what_was_reused(job, None)
            return compare(job)
        if job.verb == "fit" and ("cost" in job.options or job.kappa):
            parser.error("--cost and --kappa are for a comparison. For one series' gains, use forecast.")
        return _one_series(job)
    except InputError as error:
        complain(str(error))
    except MemoryError:
        complain("There is not enough memory for this file. Close other programs, or use a shorter period.")
    return 1


def _one_series(job: Job) -> int:
    """Prints the fit or the forecast, and writes the report and the tables if they were asked for."""
    with showing_progress():
        file = load(job.paths)
        result = _result(job, file)
    _say_what_was_reused(job, result if isinstance(result, Analysis) else result.analysis)
    if job.as_json:
        say(to_json(result.to_dict()))
    else:
        from urncore.report.text import analysis_text, forecast_text

        say(
            analysis_text(result, spelled_for_stdout)
            if isinstance(result, Analysis)
            else forecast_text(result, spelled_for_stdout)
        )
    if job.report:
        from urncore.report.document import analysis_report, forecast_report

        with showing_progress():
            digests = digests_of(file, job.options)
            write_report(
                job.report,
                analysis_report(result, digests) if isinstance(result, Analysis) else forecast_report(result, digests),
            )
    if job.tables:
        from urncore.report.outline.forecast import every_item
        from urncore.report.outline.items import tables_of

        with showing_progress():
            write_new_files(
                job.tables, ((f"{name}.csv", arrow_csv(table)) for name, table in tables_of(every_item(result)))
            )
    return 0


def _result(job: Job, file: PriceFile) -> "Analysis | Forecast":
    try:
        return forecast(file, **job.options) if job.verb == "forecast" else analyze(file, **job.options)
    except InputError as error:
        if not (job.earlier and job.applied):
            raise
        from urncore.report.since import describe_failure

        raise InputError(f"{error} {describe_failure(job.earlier, job.applied, error)} A flag outranks it.") from None


def _say_what_was_reused(job: Job, analysis: Analysis | None) -> None:
    """Beside the JSON it goes to standard error."""
    if job.earlier:
        from urncore.report.since import describe_reuse

        line = describe_reuse(job.earlier, job.applied, job.unused, analysis)
        if job.as_json:
            complain(line)
        else:
            say(f"{line}\n")
