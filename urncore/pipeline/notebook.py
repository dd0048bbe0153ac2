"""A result as a notebook shows it. Every piece of text is escaped, since some of it comes from the user's file."""

from collections.abc import Iterable, Sequence
from html import escape

from urncore.errors import quote
from urncore.evidence.direction import Direction
from urncore.evidence.verdict import Evidence
from urncore.evidence.volatility import Volatility
from urncore.inference.kappa.net_fit import NetFit
from urncore.prices.series import PriceSeries
from urncore.words.forecast.direction import amount, hit_rates, horizon_name, with_error
from urncore.words.forecast.volatility import block_length, range_in_prices
from urncore.words.quantities import format_p, signed

Row = tuple[str, str]


def result_html(answers: Iterable[tuple[str, str]], rows: Sequence[Row], notes: Iterable[str]) -> str:
    """The answers, a table and some notes, as HTML. `answers` are headlines with their summaries."""
    left = 'style="text-align: left"'
    parts = [f"<h3>{escape(title)}</h3><p>{escape(summary)}</p>" for title, summary in answers]
    cells = (f"<tr><th {left}>{escape(name)}</th><td {left}>{escape(value)}</td></tr>" for name, value in rows)
    parts.append(f'<table style="margin-left: 0">{"".join(cells)}</table>')
    parts += [f"<p><small>{escape(note)}</small></p>" for note in notes]
    # The classes stop MathJax from reading a pair of dollar signs in a column's name as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore" style="max-width: 48em">{"".join(parts)}</div>'


def series_row(series: PriceSeries) -> Row:
    reading = series.reading
    of_symbol = f" of {reading.symbol}" if reading.symbol else ""
    return "Data", f"{len(series.prices):,} {reading.values}{of_symbol}, from the column {quote(reading.price_column)}"


def verdict_rows(evidence: Evidence, net: NetFit | None) -> list[Row]:
    p_value = evidence.checks.prices.p_value
    if p_value is None:
        return []
    rows = [("Verdict", f"{evidence.verdict} ({format_p(p_value)})"), ("Moves", f"{evidence.n_moves:,}")]
    if evidence.causes:
        rows.append(("Likely cause", evidence.causes[0]))
    if net:
        estimate = f"{signed(net.posterior.mean)} ± {net.posterior.sd:.3f}"
        rows.append((f"Net κ (N = {net.n_steps})", "at its limit" if net.estimate.at_limit else estimate))
    return rows


def direction_rows(direction: Direction, evidence: Evidence) -> list[Row]:
    gains, (leader, guess) = direction.gains, hit_rates(direction)
    return [
        (f"Gain over {horizon_name(gains, evidence)}", with_error(gains.reported.at_once, gains)),
        ("One move late", with_error(gains.reported.late, gains)),
        ("Cost of a round trip", amount(gains.cost.amount, gains) if gains.cost else "not known"),
        ("Next move called right", f"{leader} (a guess: {guess})"),
    ]


def range_row(volatility: Volatility, evidence: Evidence) -> Row:
    return f"90% range, next {block_length(volatility, evidence)}", range_in_prices(volatility)
