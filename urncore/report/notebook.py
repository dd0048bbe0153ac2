"""A result as a notebook shows it. Every piece of text is escaped, since some of it comes from the user's file."""

from html import escape

from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import Forecast
from urncore.report.outline.fit import fit_outline
from urncore.report.outline.forecast import forecast_outline
from urncore.report.provenance import provenance
from urncore.words.forecast.direction import CAVEAT

LEFT = 'style="text-align: left"'


def result_html(result: Analysis | Forecast) -> str:
    """The answers, a table of each step's result or each view's figures, and the notes."""
    analysis = result if isinstance(result, Analysis) else result.analysis
    rows, notes = [("Data", provenance(analysis))], analysis.remarks
    if isinstance(result, Analysis):
        _, *sections = fit_outline(result).values()  # the first is the prices
        answers = [(result.headline, result.summary)]
        rows += [(section.title, section.summary) for section in sections]
    else:
        sections = list(forecast_outline(result).values())
        answers = [(section.title, section.summary) for section in sections]
        notes = [CAVEAT, *notes] if result.direction else notes
    rows += [(figure.label, figure.text) for section in sections for figure in section.figures]

    parts = [f"<h3>{escape(title)}</h3><p>{escape(summary)}</p>" for title, summary in answers]
    cells = (f"<tr><th {LEFT}>{escape(name)}</th><td {LEFT}>{escape(value)}</td></tr>" for name, value in rows)
    parts.append(f'<table style="margin-left: 0">{"".join(cells)}</table>')
    parts += [f"<p><small>{escape(note)}</small></p>" for note in notes]
    # The classes stop MathJax from reading a pair of dollar signs in a column's name as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore" style="max-width: 48em">{"".join(parts)}</div>'
