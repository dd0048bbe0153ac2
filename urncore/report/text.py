"""Results for a person at a terminal."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from urncore.pipeline.analysis import Analysis
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import Forecast
from urncore.pipeline.ranking import rank
from urncore.report.command_line import flags_for, shell_line
from urncore.report.comparison import GROUP_NAMES, comparison_notes, comparison_sentence, screen_rows
from urncore.report.layout import Layout, Spelling, paragraphs
from urncore.report.outline.fit import FIT, fit_outline
from urncore.report.outline.forecast import forecast_outline
from urncore.report.outline.items import Section
from urncore.report.provenance import filter_notes, reading_facts
from urncore.words.cautions import Caution
from urncore.words.quantities import sentences
from urncore.words.set_aside import set_aside_notes

INDENT = "    "
PLOT_WIDTH = 41


def analysis_text(analysis: Analysis, spell: Spelling = str) -> str:
    """The verdict and both κs. The rest is indented under a heading."""
    layout, outline = Layout(spell), fit_outline(analysis)
    sample = analysis.curing_sample
    answer = [
        layout.paragraph(
            sentences(f"{analysis.headline}.", analysis.summary, f"Try --sample={sample}." if sample else "")
        ),
        layout.listed([*_filters(analysis), *_cautions(analysis.warnings)]),
    ]
    if fit := outline.get(FIT):
        answer.append(f"{layout.figures(fit.figures)}\n{layout.paragraph(fit.summary)}")
    details = [listing for section in reversed(outline.values()) for listing in _listings(section, layout)]
    details.append(layout.listed(reading_facts(analysis)))
    return paragraphs(*answer, f"Details\n{textwrap.indent(paragraphs(*details), INDENT)}")


def forecast_text(forecast: Forecast, spell: Spelling = str) -> str:
    """What `urncore forecast` prints: each view's answer and figures, then how the file was read."""
    layout, parts = Layout(spell), []
    for view, section in forecast_outline(forecast).items():
        answer = layout.paragraph(f"{view.capitalize()}: {section.title}. {section.summary}")
        parts += [answer, layout.figures(section.figures), *_listings(section, layout)]
    first_answer, *rest = parts
    cautions = layout.listed([*_filters(forecast.analysis), *_cautions(forecast.cautions)])
    return paragraphs(first_answer, cautions, *rest, layout.listed(reading_facts(forecast.analysis)))


def _listings(section: Section, layout: Layout) -> list[str]:
    return [layout.listing(item.listing()) for item in section.items if item.listing]


def comparison_text(entries: Sequence[Entry], with_worth: bool = False, spell: Spelling = str) -> str:
    """What the terminal shows for several series: the count, the table, the net κs as bars of text, and notes."""
    layout = Layout(spell)
    ranked = rank(entries)
    header, *lines = layout.table(screen_rows(ranked, with_worth)).split("\n")
    table = [header]
    for name, group in groupby(zip(ranked, lines, strict=True), lambda pair: GROUP_NAMES[pair[0].group]):
        table += [f"[{name}]", *(line for _, line in group)]
    scale = "−0.5" + "0".center(PLOT_WIDTH - 8) + " 0.5"  # the heading of the bars' column is their axis
    fitted = [row.entry for row in ranked if row.entry.analysis]
    plot = [{"Net κ, with its 95% interval": entry.label, scale: _interval_bar(entry)} for entry in fitted]
    notes = [layout.paragraph(f"{label}: {note}") for label, note in comparison_notes(entries)]
    finding = f"{comparison_sentence(ranked)}."
    return paragraphs(finding, "\n".join(table), layout.table(plot), "\n".join(notes))


def _interval_bar(entry: Entry) -> str:
    """Such as "   |  --o--  ", over the whole range of κ. An arrowhead is a κ at its limit."""
    cells, analysis = list("|".center(PLOT_WIDTH)), entry.analysis
    if analysis is None or analysis.net is None:
        return "".join(cells)
    posterior = analysis.net.posterior
    low, high, mean = (round((at + 0.5) * (PLOT_WIDTH - 1)) for at in (*posterior.interval, posterior.mean))
    if not analysis.net.estimate.at_limit:
        cells[low : high + 1] = "-" * (high + 1 - low)
        cells[mean] = "o"
    elif posterior.mean < 0:
        cells[0] = "<"
    else:
        cells[-1] = ">"
    return "".join(cells)


def _filters(analysis: Analysis) -> list[tuple[str, str]]:
    """The filters in force, and what was set aside."""
    filters = [("Filter", note) for note in filter_notes(analysis.origin)]
    return filters + [("Cleaned", note) for note in set_aside_notes(analysis.series)]


def _cautions(cautions: Sequence[Caution]) -> list[tuple[str, str]]:
    """The warnings about the data, each with the flags that try its remedies."""
    items = []
    for caution in cautions:
        if caution.kind == "kappa":
            continue
        text = caution.text
        for remedy in caution.remedies:
            text += f" Try {shell_line(flags_for({remedy.option: remedy.value}))}."
        items.append(("Warning" if caution.kind == "alarm" else "Note", text))
    return items
