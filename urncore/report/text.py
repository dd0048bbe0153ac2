"""Results for a person at a terminal."""

import textwrap
from collections.abc import Sequence

from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import Forecast
from urncore.report.command_line import flags_for, shell_line
from urncore.report.layout import Layout, Spelling, paragraphs
from urncore.report.outline.fit import FIT, fit_outline
from urncore.report.outline.forecast import forecast_outline
from urncore.report.outline.items import Section
from urncore.report.provenance import filter_notes, reading_facts
from urncore.words.cautions import Caution
from urncore.words.quantities import sentences
from urncore.words.set_aside import set_aside_notes

INDENT = "    "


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


def _filters(analysis: Analysis) -> list[tuple[str, str]]:
    """The filters in force, and what was set aside."""
    filters = [("Filter", note) for note in filter_notes(analysis)]
    if analysis.series.pair:
        filters.insert(0, ("Pair", analysis.series.pair.name))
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
