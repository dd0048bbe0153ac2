"""The result of each step from prices to memory, in a few words."""

import re

from urncore.evidence.ladder import DAILY
from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import Kappa
from urncore.prices.sampling import TIMESTAMP
from urncore.prices.series import PriceSeries
from urncore.prices.ticks import Ticks
from urncore.words.kappas import estimate
from urncore.words.quantities import counted, format_p

FOUND = {"momentum": "Trend", "reversal": "Reversal"}


def prices_result(series: PriceSeries) -> str:
    """Such as "5,031 prices from Close". It holds text from the user's file."""
    return f"{counted(len(series.prices), series.reading.values[:-1])} from {series.reading.price_column}"


def ticks_result(ticks: Ticks) -> str:
    size = f" of {ticks.tick_size:.10g}" if ticks.tick_size else ""
    return f"Tickified: {counted(ticks.n_ticks, 'step')}{size}"


def fit_result(kappa: Kappa) -> str:
    name = "Net κ" if kappa.is_net else "The paper's κ"
    return f"{name} = {estimate(kappa, 2)}"


def memory_result(evidence: Evidence) -> str:
    check = evidence.checks.prices
    if check.p_value is None:
        return "Too few moves"
    if evidence.untestable:
        return "Not tested"
    return f"{FOUND.get(check.verdict, 'Within chance')}, {format_p(check.p_value)}"


def sampling_label(sample: str) -> str:
    """Such as "Sample every 10 s"."""
    special = {TIMESTAMP: "Sample once per timestamp", DAILY: "Sample once a day"}
    return special.get(sample, "Sample every " + re.sub(r"(?<=[0-9])(?=[a-z])", " ", sample))
