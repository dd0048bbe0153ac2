"""Who predicted volatility best, and what that means for the paper's claim."""

import math
from typing import Literal

import numpy as np

from urncore.evidence import Evidence
from urncore.inference.backtest import BLOCKS_NEEDED, clearly_positive
from urncore.inference.contest import BLOCKWISE, CONSTANT, CONTESTANTS, RIVALS
from urncore.prices.series import PriceSeries
from urncore.prices.table import places
from urncore.volatility import Volatility
from urncore.words.cautions import Remedy
from urncore.words.quantities import DAY, counted, length, signed
from urncore.words.verdict import are_trades, describe, describe_shortage, headline

NAMES = {"urn": "the urn", "ewma": "EWMA", "garch": "GARCH", CONSTANT: "constant volatility"}
# Memory is named as the source of a gain once it alone would give this share of it.
MOSTLY = 0.6
SIZEABLE = 0.05  # nats a block


def volatility_headline(volatility: Volatility | None, evidence: Evidence) -> str:
    if evidence.untestable:
        return headline(evidence)
    if volatility is None:
        return "Too little data for a backtest"
    if not (winners := _winners(volatility)):
        return "No model clearly beats constant volatility"
    if len(winners) == len(CONTESTANTS):
        return "The urn, EWMA and GARCH all beat constant volatility"
    *others, last = (NAMES[model] for model in winners)
    names, ending = capital(f"{', '.join(others)} and {last}" if others else last), "s" * (not others)
    # Another model may have a higher gain that is too uncertain to count.
    if max(record.gain for record in volatility.records.values()) > volatility.records[winners[0]].gain:
        return f"{names} clearly beat{ending} constant volatility"
    return f"{names} predict{ending} volatility best"


def describe_volatility(volatility: Volatility | None, evidence: Evidence, series: PriceSeries, n_steps: int) -> str:
    if evidence.untestable:
        return describe(evidence, series)
    if volatility is None:
        return move_shortage(evidence, series, n_steps)[0]
    return " ".join(filter(None, (_gains(volatility), _cause(volatility, evidence.verdict), _claim(volatility))))


def move_shortage(evidence: Evidence, series: PriceSeries, n_steps: int) -> tuple[str, tuple[Remedy, ...]]:
    if evidence.verdict == "too_little_data":
        return describe_shortage(evidence, series), ()
    largest = evidence.n_moves // BLOCKS_NEEDED
    message = (
        f"The price changes {counted(evidence.n_moves, 'time')}, and {BLOCKS_NEEDED} blocks of N = {n_steps} moves "
        f"need {BLOCKS_NEEDED * n_steps:,}. N = {largest} would do."
    )
    return message, (Remedy(f"Use N = {largest}", "n_steps", largest),)


def block_length(volatility: Volatility, evidence: Evidence) -> str:
    """Such as "20 trading days", or "about 60 trades (4 seconds)"."""
    return length(volatility.span, evidence.bar, are_trades(evidence, volatility.series))


def garch_failures(volatility: Volatility) -> str:
    fits = volatility.contest.garch_fits
    if all(fits):
        return ""
    return (
        f"{fits.count(False)} of {counted(len(fits), 'GARCH fit')} did not converge. "
        "The last good fit stood in or, without one, a constant variance."
    )


def range_in_prices(volatility: Volatility) -> str:
    """With enough decimals for three figures of its width."""
    low, high = volatility.range_90
    digits = min(max(2 - math.floor(math.log10(high - low)), 0), 15) if high > low else 2
    return f"{signed(low, digits)} to {signed(high, digits)}"


def gain_of(volatility: Volatility, model: str) -> str:
    record = volatility.records[model]
    digits = 2 if record.standard_error >= 0.0095 else 3
    return f"{signed(record.gain, digits)} ± {max(record.standard_error, 0.001):.{digits}f}"


def capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _winners(volatility: Volatility) -> list[str]:
    """The best, and those that also beat constant volatility down to the last that is not clearly behind."""
    best, records = volatility.best_model, volatility.records
    ahead = sorted((model for model in CONTESTANTS if records[model].ahead), key=lambda model: -records[model].gain)
    level = [model for model in ahead if best and not clearly_positive(volatility.contest.gains(best, over=model))]
    return ahead[: ahead.index(level[-1]) + 1] if level else []


def _gains(volatility: Volatility) -> str:
    best = volatility.best_model
    strongest = max(RIVALS, key=lambda model: volatility.records[model].gain)
    rival = next((model for model in _winners(volatility) if model in RIVALS), strongest)
    urn_first = best == "urn" or (best is None and volatility.records["urn"].gain > volatility.records[rival].gain)
    first, second = ("urn", rival) if urn_first else (rival, "urn")
    return (
        f"Against constant volatility, {NAMES[first]} scores {gain_of(volatility, first)} nats a block, "
        f"and {NAMES[second]} {gain_of(volatility, second)}."
    )


def _cause(volatility: Volatility, verdict: str) -> str:
    """Memory, if that is what the best model gains from. With no best model, why a large lead is not a clear one."""
    contest, best = volatility.contest, volatility.best_model
    if best is None:
        return _wild_blocks(volatility)
    narrow = np.median(contest.variances[BLOCKWISE] / contest.variances[CONSTANT]) < 1
    mostly = contest.gains(BLOCKWISE).mean() >= MOSTLY * volatility.records[best].gain
    if not mostly or verdict != ("reversal" if narrow else "momentum"):
        return ""
    kind = "undo each other" if narrow else "run the same way"
    return f"The gain is mostly from moves that {kind}, not from changing volatility."


def _wild_blocks(volatility: Volatility) -> str:
    gains, series = volatility.contest.gains(volatility.leader), volatility.series
    if gains.mean() < SIZEABLE:
        return ""
    wildest = np.argsort(-gains)[: 1 + len(gains) // 200]
    enough = np.flatnonzero(np.cumsum(gains[wildest]) > gains.sum() / 2)
    if not len(enough):
        return "That lead is too uneven to rule out chance."
    row = volatility.rows[wildest[:1]]
    if series.dates is None:
        end = f"on {places(series.lines[row], series.reading.unit)}"
    else:
        unit: Literal["D", "m"] = "D" if (volatility.span.seconds or 0) > 2 * DAY else "m"
        end = str(np.datetime_as_string(series.dates[row[0]], unit)).replace("T", " ")
    blocks = f"{enough[0] + 1:,} wild blocks, the wildest" if enough[0] else "one wild block,"
    return f"Most of that lead comes from {blocks} ending {end}."


def _claim(volatility: Volatility) -> str:
    if not volatility.records["urn"].ahead:
        return "This gives no support to the paper's claim that the urn predicts volatility."
    winners = _winners(volatility)
    if "urn" not in winners:
        return "So the urn does predict, as the paper claims, but worse than a usual model."
    if all(clearly_positive(volatility.contest.gains("urn", over=rival)) for rival in RIVALS):
        return "Here the paper's claim holds: the urn predicts, and better than the usual models."
    return "So the urn does predict, as the paper claims, but not clearly better than a usual model."
