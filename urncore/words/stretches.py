"""When and how the memory changes, and the settings that test one stretch alone."""

from urncore.evidence.verdict import Evidence
from urncore.inference.verdict.stability import pooled
from urncore.prices.series import PriceSeries
from urncore.words.horizons import moment

WAYS = {1: "trend", -1: "reverse", 0: "show little memory"}


def describe_change(evidence: Evidence, series: PriceSeries) -> str:
    stability = evidence.checks.stability
    runs = stability.stretches
    cuts = [moment(series, evidence.edges[run[0].first]) for run in runs[1:]]
    if len(runs) == 2:
        one, other, when, then = pooled(runs[0]), pooled(runs[1]), f"until {cuts[0]}", "after"
    else:
        one, other, when, then = pooled(runs[1]), pooled(runs[0] + runs[2]), f"from {cuts[0]} to {cuts[1]}", "otherwise"
    degree = "more so" if abs(other.variance_ratio - 1) > abs(one.variance_ratio - 1) else "less so"
    second = degree if one.way == other.way != 0 else WAYS[other.way]
    return (
        f"Memory changes over time: prices {WAYS[one.way]} {when} (a ratio of {one.variance_ratio:.2f} over "
        f"{stability.horizon} moves), and {second} {then} ({other.variance_ratio:.2f})."
    )


def stretch_choices(evidence: Evidence, series: PriceSeries) -> dict[str, dict[str, str]]:
    """By label, the filter for each stretch that `describe_change` names."""
    runs = evidence.checks.stability.stretches
    rows = [(evidence.edges[run[0].first], evidence.edges[run[-1].stop]) for run in runs]
    cut = moment(series, rows[1][0])
    named = {f"Test until {cut}": rows[0], "Test after": rows[1]} if len(runs) == 2 else {"Test that stretch": rows[1]}
    return {label: options for label, ends in named.items() if (options := series.filter_for(*ends))}
