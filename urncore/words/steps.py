"""The result of each step from prices to memory, in a few words."""

import re

from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import Kappa, Kappas
from urncore.inference.kappa.net_fit import Model, NetFit
from urncore.prices.clock.sampling import DAILY, TIMESTAMP
from urncore.prices.series import PriceSeries
from urncore.prices.ticks import Ticks
from urncore.words.kappa.kappas import MODEL_LABELS, estimate
from urncore.words.profile import NOUNS, in_the_past
from urncore.words.quantities import capital, counted, format_p


def prices_result(series: PriceSeries) -> str:
    """Such as "5,031 prices from Close". It holds text from the user's file."""
    if series.pair:
        return f"{counted(len(series.prices), 'price')} of {series.pair.name}"
    return f"{counted(len(series.prices), series.reading.values[:-1])} from {series.reading.price_column}"


def ticks_result(ticks: Ticks) -> str:
    steps = counted(ticks.n_ticks, "step")
    return f"Tickified: {steps} of {ticks.tick_size:.10g}" if ticks.tick_size else f"{steps}, one for each move"


def ticks_reason(ticks: Ticks, evidence: Evidence) -> str:
    """Why the moves became steps in this way, and how many of them became none."""
    stepless = evidence.n_moves - len(ticks.moves)
    if not stepless:
        return ticks.reason
    return (
        f"{stepless:,} of the {evidence.n_moves:,} moves do not reach the next tick, and make no step. {ticks.reason}"
    )


def fit_result(kappas: Kappas, chosen: Kappa, net: NetFit | None) -> str:
    """A κ only where the urn describes the ups and downs: the chosen one if it has odds, and else the net κ."""
    if net is None or kappas.net is None:
        return "No κ to rely on"
    if net.described_by != Model.URN or not kappas.net.sign:
        return MODEL_LABELS[net.described_by]
    if net.finding == "bounce":
        return "Like bounce"
    kappa = chosen if chosen.has_odds and chosen.sign else kappas.net
    name = "Net κ" if kappa.is_net else "The paper's κ" if kappa.split else "Unsplit κ"
    return f"{name} = {estimate(kappa, 2)}"


def memory_result(evidence: Evidence) -> str:
    check = evidence.checks.prices
    if check.p_value is None:
        return "Too few moves"
    return f"{_kind_of_memory(evidence)}, {format_p(check.p_value)}"


def _kind_of_memory(evidence: Evidence) -> str:
    if not evidence.checks.prices.found:
        return "Within chance"
    if in_the_past(evidence):
        return f"Past {NOUNS[evidence.verdict]}"
    if any(link.shows != evidence.verdict for link in evidence.profile.named):
        return "Both kinds"
    return capital(NOUNS[evidence.verdict])


def sampling_label(sample: str) -> str:
    """Such as "Sample every 10 s"."""
    special = {TIMESTAMP: "Sample per timestamp", DAILY: "Sample once a day"}
    return special.get(sample, "Sample every " + re.sub(r"(?<=[0-9])(?=[a-z])", " ", sample))
