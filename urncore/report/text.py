"""Results for a person at a terminal."""

import shlex
import textwrap
from collections.abc import Sequence

from urncore.analysis import Analysis
from urncore.comparison import Entry
from urncore.errors import printable
from urncore.forecasting import Forecast
from urncore.report import facts
from urncore.report.commands import flags_for
from urncore.report.comparing import comparison_notes, comparison_rows, comparison_sentence
from urncore.report.reading import reading_facts
from urncore.words.cautions import Caution
from urncore.words.kappa import AUTOCORRELATION_CAVEAT, kappa_note
from urncore.words.quantities import signed
from urncore.words.verdict import headline
from urncore.words.volatility import NAMES, block_length, range_in_prices

WIDTH = 100
PLOT_WIDTH = 41


def analysis_text(analysis: Analysis, cross_checked: bool = False) -> str:
    figures = facts.check_figures(analysis.evidence.checks) if analysis.fits and not analysis.evidence.void else []
    if findings := analysis.findings:
        for fit in analysis.fits.values():
            figures += facts.key_figures(fit, findings)
            if fit.mcmc:
                estimate = f"{signed(fit.mcmc.draws.mean())} ± {fit.mcmc.draws.std():.3f}"
                figures.append(facts.Figure("emcee", estimate, facts.sampler_sentence(fit.mcmc)))
    if cross_checked:
        figures.append(facts.cross_check_figure(analysis.cross_check, analysis.verdict))
    on_kappa = [kappa_note(findings, analysis.cautions("kappa"), analysis.verdict)]
    on_kappa += [AUTOCORRELATION_CAVEAT] * ("autocorrelation" in analysis.fits)
    return _paragraphs(
        textwrap.fill(f"{headline(analysis.evidence)}. {analysis.summary}", WIDTH),
        _listed(_cautions(analysis.warnings)),
        _listed(
            [(f.label, f"{f.value}  ({f.detail})" if f.detail else f.value) for f in figures]
            + [("About κ", note) for note in on_kappa if note]
        ),
        _listed(reading_facts(analysis)),
    )


def forecast_text(forecast: Forecast) -> str:
    contests = []
    if (volatility := forecast.volatility) and not forecast.void:
        ahead = f"{range_in_prices(volatility)} (90%, by {NAMES[volatility.leader]})"
        contests += [
            _table(facts.volatility_rows(volatility, forecast.window)),
            textwrap.fill(facts.scoring_note(len(volatility.rows)), WIDTH),
            f"Next, {block_length(volatility, forecast.analysis.evidence)}: {ahead}",
        ]
    if forecast.backtest and not forecast.void:
        contests += [textwrap.fill(forecast.summary, WIDTH), _table(facts.tick_rows(forecast))]
    return _paragraphs(
        textwrap.fill(f"{forecast.headline}. {forecast.volatility_summary}", WIDTH),
        _listed(_cautions(forecast.cautions)),
        *contests,
        _listed(reading_facts(forecast.analysis)),
    )


def comparison_text(entries: Sequence[Entry]) -> str:
    scale = "−0.5" + "0".center(PLOT_WIDTH - 8) + " 0.5"
    plot = [
        {"κ (o), and sizes alone (s)": entry.label, scale: _interval_bar(entry)} for entry in entries if entry.analysis
    ]
    notes = [textwrap.fill(printable(f"{label}: {note}"), WIDTH) for label, note in comparison_notes(entries)]
    return _paragraphs(comparison_sentence(entries), _table(comparison_rows(entries)), _table(plot), "\n".join(notes))


def _interval_bar(entry: Entry) -> str:
    cells = list("|".center(PLOT_WIDTH))
    if entry.analysis and (findings := entry.analysis.findings):
        posterior = entry.analysis.fit.posterior
        low, high, mean = (
            round((kappa + 0.5) * (PLOT_WIDTH - 1))
            for kappa in (*findings.interval(entry.analysis.fit), posterior.mean)
        )
        if findings.split:
            cells[round((findings.sizes_kappa + 0.5) * (PLOT_WIDTH - 1))] = "s"
        if findings.at_limit:
            cells[0 if mean < PLOT_WIDTH / 2 else -1] = "<" if mean < PLOT_WIDTH / 2 else ">"
        else:
            cells[low : high + 1] = ["s" if cell == "s" else "-" for cell in cells[low : high + 1]]
            cells[mean] = "o"
    return "".join(cells)


def _cautions(cautions: Sequence[Caution]) -> list[tuple[str, str]]:
    """Those about the data, each with the flags that try its remedies."""
    return [
        (
            "Warning" if caution.kind == "alarm" else "Note",
            caution.text + "".join(f" Try {shlex.join(flags_for({r.option: r.value}))}." for r in caution.remedies),
        )
        for caution in cautions
        if caution.kind != "kappa"
    ]


def _paragraphs(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))


def _listed(items: Sequence[tuple[str, str]]) -> str:
    indent = max((len(label) for label, _ in items), default=0) + 2
    return "\n".join(
        textwrap.fill(printable(text), WIDTH, initial_indent=label.ljust(indent), subsequent_indent=" " * indent)
        for label, text in items
    )


def _table(rows: facts.Rows) -> str:
    lines = [[printable(cell) for cell in line] for line in [*map(list, rows[:1]), *(row.values() for row in rows)]]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
