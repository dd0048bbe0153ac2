"""A comparison for a person at a terminal."""

from collections.abc import Sequence
from itertools import groupby

from urncore.pipeline.comparison import Entry
from urncore.pipeline.ranking import rank
from urncore.report.comparison.request import Request
from urncore.report.comparison.rows import (
    GROUP_NAMES,
    comparison_notes,
    comparison_sentence,
    leaders_sentence,
    screen_rows,
)
from urncore.report.layout import Layout, Spelling, paragraphs
from urncore.words.quantities import sentences

PLOT_WIDTH = 41


def comparison_text(entries: Sequence[Entry], request: Request, with_kappa: bool = False, spell: Spelling = str) -> str:
    """The count, the table, the net κs as bars of text if they were asked for, and the notes."""
    layout, ranked = Layout(spell), rank(entries)
    header, *lines = layout.table(screen_rows(ranked, request.with_worth)).split("\n")
    table = [header]
    for group, rows in groupby(zip(ranked, lines, strict=True), lambda pair: pair[0].group):
        table += [f"[{GROUP_NAMES[group]}]", *(line for _, line in rows)]
    scale = "−0.5" + "0".center(PLOT_WIDTH - 8) + " 0.5"  # the heading of the bars' column is their axis
    fitted = [row.entry for row in ranked if with_kappa and row.entry.evidence]
    plot = [{"Net κ, with its 95% interval": entry.label, scale: _interval_bar(entry)} for entry in fitted]
    notes = [layout.paragraph(f"{label}: {note}") for label, note in comparison_notes(entries)]
    finding = sentences(f"{comparison_sentence(ranked)}.", leaders_sentence(ranked), *request.in_force(entries))
    return paragraphs(layout.paragraph(finding), "\n".join(table), layout.table(plot), "\n".join(notes))


def _interval_bar(entry: Entry) -> str:
    """Such as "   |  --o--  ", over the whole range of κ. An arrowhead is a κ at its limit."""
    cells = list("|".center(PLOT_WIDTH))
    if entry.net is None:
        return "".join(cells)
    kappa = entry.net.kappa
    low, high, mean = (round((at + 0.5) * (PLOT_WIDTH - 1)) for at in (*kappa.interval, kappa.mean))
    if not kappa.at_limit:
        cells[low : high + 1] = "-" * (high + 1 - low)
        cells[mean] = "o"
    elif kappa.mean < 0:
        cells[0] = "<"
    else:
        cells[-1] = ">"
    return "".join(cells)
