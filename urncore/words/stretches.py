"""The stretches whose verdicts differ, and the settings that test one alone."""

from urncore.evidence.verdict import Evidence
from urncore.prices.series import PriceSeries
from urncore.words.horizons import moment

VERBS = {"momentum": "trend", "reversal": "reverse", "no_memory": "show no clear memory"}


def describe_stretches(evidence: Evidence, series: PriceSeries) -> str:
    *earlier, last = evidence.stretches
    clauses = [f"{VERBS[stretch.check.verdict]} until {moment(series, stretch.last)}" for stretch in earlier]
    return f"Tested in parts, they {', '.join(clauses)}, and {VERBS[last.check.verdict]} after."


def stretch_choices(evidence: Evidence, series: PriceSeries) -> dict[str, dict[str, str]]:
    """The filter for each stretch, by the label of its button."""
    *earlier, _ = evidence.stretches
    labels = [f"Test until {moment(series, earlier[0].last)}", *("Test between" for _ in earlier[1:]), "Test after"]
    filters = [series.filter_for(stretch.first, stretch.last) for stretch in evidence.stretches]
    return {label: options for label, options in zip(labels, filters, strict=True) if options}
