"""Who predicted volatility best, and what that means for the paper's claim."""

import math

import numpy as np

from urncore.evidence.verdict import Evidence
from urncore.evidence.volatility import Volatility
from urncore.inference.forecast.scores import clearly_positive
from urncore.inference.forecast.tick_contest import BLOCKS_NEEDED
from urncore.inference.forecast.volatility import BLOCKWISE, CONSTANT, CONTESTANTS, RIVALS
from urncore.prices.series import PriceSeries
from urncore.words.cautions import Remedy
from urncore.words.horizons import DAY, length, moment
from urncore.words.quantities import counted, signed
from urncore.words.verdict import describe, describe_shortage, headline

NAMES = {"urn": "the urn", "ewma": "EWMA", "garch": "GARCH", CONSTANT: "constant volatility"}
NAMES[BLOCKWISE] = "constant, on whole blocks"
# Memory is named as the source of a gain once it alone would give this share of it.
MOSTLY = 0.6
MOST_NAMED = 3
SIZEABLE = 0.05  # nats a block


def volatility_headline(volatility: Volatility | None, evidence: Evidence) -> str:
    if evidence.untestable:
        return headline(evidence)
    if volatility is None:
        return "Too little data for a backtest"
    if not (winners := _winners(volatility)):
        if volatility.too_short:
            return "Volatility clusters, but the contest is too short to rank the models"
        return (
            f"{'Volatility clusters, yet no' if volatility.clusters else 'No'} model clearly beats constant volatility"
        )
    if _only_scale(volatility):
        return "No model clearly beats constant volatility measured on whole blocks"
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
    return " ".join(filter(None, (_cause(volatility, evidence), _claim(volatility), _left_out(volatility))))


def shorter_blocks(volatility: Volatility) -> tuple[Remedy, ...]:
    return (Remedy(f"Use N = {volatility.shorter}", "n_steps", volatility.shorter),) if volatility.shorter else ()


def move_shortage(evidence: Evidence, series: PriceSeries, n_steps: int) -> tuple[str, tuple[Remedy, ...]]:
    if (largest := evidence.n_moves // BLOCKS_NEEDED) < 2:
        return describe_shortage(evidence, series), ()
    message = (
        f"The price changes {counted(evidence.n_moves, 'time')}, and {BLOCKS_NEEDED} blocks of N = {n_steps} moves "
        f"need {BLOCKS_NEEDED * n_steps:,}. N = {largest} would do."
    )
    return message, (Remedy(f"Use N = {largest}", "n_steps", largest),)


def block_length(volatility: Volatility, evidence: Evidence) -> str:
    return length(volatility.span, evidence.pace)


def garch_failures(volatility: Volatility) -> str:
    fits = volatility.contest.garch_fits
    if all(fits):
        return ""
    return (
        f"{fits.count(False)} of {counted(len(fits), 'GARCH fit')} did not converge. "
        "The last good fit stood in or, without one, constant volatility."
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


def clear_winner(volatility: Volatility) -> str | None:
    """The best model, unless a constant does as well."""
    return None if _only_scale(volatility) else volatility.best_model


def _winners(volatility: Volatility) -> list[str]:
    """The best, and those that also beat constant volatility down to the last that is not clearly behind."""
    best, records = volatility.best_model, volatility.records
    ahead = sorted((model for model in CONTESTANTS if records[model].ahead), key=lambda model: -records[model].gain)
    level = [model for model in ahead if best and not clearly_positive(volatility.contest.gains(best, over=model))]
    return ahead[: ahead.index(level[-1]) + 1] if level else []


def _only_scale(volatility: Volatility) -> bool:
    """Whether a constant does all that the winner does, once it is measured on whole blocks."""
    best, records = volatility.best_model, volatility.records
    if best is None or any(map(volatility.beats_whole_blocks, CONTESTANTS)):
        return False
    return records[BLOCKWISE].gain >= MOSTLY * records[best].gain


def _cause(volatility: Volatility, evidence: Evidence) -> str:
    """What the best model gains from. With no best model, why there is none."""
    best, records = volatility.best_model, volatility.records
    if volatility.shorter:
        return f"It has only {len(volatility.rows):,} blocks; at N = {volatility.shorter} a model wins."
    if best is None:
        more = f"It has {len(volatility.rows):,} blocks, and N = 2 gives no clear winner either: use a longer period."
        return _wild_blocks(volatility) or more * volatility.too_short
    if records[BLOCKWISE].gain >= MOSTLY * records[best].gain:
        source = _source_of_scale(volatility, evidence)
        return f"The gain over a constant measured move by move is mostly from {source}, not from changing volatility."
    spells = volatility.clusters and best in RIVALS
    return f"Volatility comes in calm and wild spells, and {NAMES[best]} follows them." * spells


def _source_of_scale(volatility: Volatility, evidence: Evidence) -> str:
    """Why blocks are narrower or wider than their single moves suggest."""
    contest = volatility.contest
    excess = float(np.mean(contest.outcomes**2) - contest.variances[CONSTANT].mean())
    if np.median(contest.variances[BLOCKWISE] / contest.variances[CONSTANT]) < 1:
        return "bid-ask bounce" if "bounce" in evidence.causes else "moves that undo each other"
    if contest.outcomes.mean() ** 2 > excess / 2 > 0:
        return "drift"
    return "moves that run the same way" + ", or drift" * (evidence.verdict != "momentum")


def _wild_blocks(volatility: Volatility) -> str:
    gains, series = volatility.contest.gains(volatility.leader), volatility.series
    if gains.mean() < SIZEABLE:
        return ""
    wildest = np.argsort(-gains)[: 1 + len(gains) // 200]
    enough = np.flatnonzero(np.cumsum(gains[wildest]) > gains.sum() / 2)
    if not len(enough):
        return f"The lead of {NAMES[volatility.leader]} is too uneven to rule out chance."
    end = moment(series, int(volatility.rows[wildest[0]]), volatility.span.seconds)
    blocks = f"{enough[0] + 1:,} wild blocks, the wildest" if enough[0] else "one wild block,"
    return f"Most of {NAMES[volatility.leader]}'s lead comes from {blocks} ending at {end}."


def _claim(volatility: Volatility) -> str:
    if volatility.paper_claim == "not_supported":
        return "This gives no support to the paper's claim that the urn predicts volatility."
    if volatility.paper_claim == "scale_only":
        return "The urn only learns how wide blocks are, as a constant can: that falls short of the paper's claim."
    if all(clearly_positive(volatility.contest.gains("urn", over=rival)) for rival in RIVALS):
        return "Here the paper's claim holds: the urn predicts, and better than the usual models."
    return "The urn beats both constants, as the paper claims, but is not clearly better than a usual model."


def _left_out(volatility: Volatility) -> str:
    series, splits, unpriced = volatility.series, volatility.splits, volatility.unpriced

    def when(row: int) -> str:
        return moment(series, row, seconds=None if series.dates is None else 30 * DAY)

    named = [f"a {s.ratio.numerator}-for-{s.ratio.denominator} split ({when(s.row)})" for s in splits[:MOST_NAMED]]
    named += [f"{len(splits) - MOST_NAMED} more"] * (len(splits) > MOST_NAMED)
    parts = [f"what looks like {', '.join(named)}"] * bool(splits)
    if len(unpriced):
        parts.append(
            f"{counted(len(unpriced), 'price')} at or below zero ({'from ' * (len(unpriced) > 1)}{when(unpriced[0])})"
        )
    return f"Left out: {'; '.join(parts)}." * bool(parts)
