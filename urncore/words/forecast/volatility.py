"""Which model predicted volatility best, and why."""

import math

import numpy as np

from urncore.evidence.verdict import Evidence
from urncore.evidence.volatility import Volatility
from urncore.inference.forecast.rolling_kappa import BLOCKS_NEEDED
from urncore.inference.forecast.scores import clearly_positive
from urncore.inference.forecast.volatility import BLOCKWISE, CONSTANT, CONTESTANTS, RIVALS
from urncore.inference.significance import Verdict
from urncore.prices.notes import Remedy
from urncore.prices.series import PriceSeries
from urncore.words.cautions import Shortage
from urncore.words.horizons import day, length, moment
from urncore.words.quantities import capital, counted, in_a_list, sentences, signed
from urncore.words.verdict import describe_shortage

NAMES = {"urn": "the urn", "ewma": "EWMA", "garch": "GARCH", CONSTANT: "constant volatility"}
NAMES[BLOCKWISE] = "a constant on whole blocks"
SIZEABLE = 0.05  # nats a block


def volatility_headline(volatility: Volatility | None) -> str:
    """Who clearly beat constant volatility, or why nobody did. A winner stands alone only if it beats the runner-up."""
    if volatility is None:
        return "Too little data for a backtest"
    if shorter := volatility.shorter:
        return f"Over {shorter.n_steps} moves, {NAMES[shorter.best_model]} clearly beats constant volatility"
    if not volatility.winners:
        if volatility.clusters:
            return "Volatility clusters, yet no model clearly beats a constant"
        return "Volatility looks steady: no model clearly beats a constant"
    ahead = [NAMES[model] for model in volatility.winners if volatility.records[model].ahead]
    level = [NAMES[model] for model in volatility.winners if not volatility.records[model].ahead]
    names, ending = capital(in_a_list(ahead)), "s" if len(ahead) == 1 else ""
    if level:
        return f"{names} beat{ending} constant volatility, with no clear lead over {' or '.join(level)}"
    if len(ahead) == len(CONTESTANTS):
        return f"{names} all beat constant volatility"
    return f"{names} predict{ending} volatility best"


def describe_volatility(volatility: Volatility | None, evidence: Evidence, series: PriceSeries, n_steps: int) -> str:
    if volatility is None:
        return move_shortage(evidence, series, n_steps).text
    return sentences(
        _cause_sentence(volatility, evidence), _urn_rank_sentence(volatility), _left_out_sentence(volatility)
    )


def move_shortage(evidence: Evidence, series: PriceSeries, n_steps: int) -> Shortage:
    """Why there are too few moves for the contest, and the largest N that would do, if any."""
    largest = evidence.n_moves // BLOCKS_NEEDED
    if largest < 2:
        return Shortage(describe_shortage(evidence, series))
    message = (
        f"The price changes {counted(evidence.n_moves, 'time')}, and {BLOCKS_NEEDED} blocks of N = {n_steps} moves "
        f"need {BLOCKS_NEEDED * n_steps:,}. N = {largest} would do."
    )
    return Shortage(message, (Remedy(f"Use N = {largest}", "n_steps", largest),))


def block_length(volatility: Volatility, evidence: Evidence) -> str:
    return length(volatility.span, evidence.timing)


def garch_failures(volatility: Volatility) -> str:
    fits = volatility.contest.garch_fits
    if all(fits):
        return ""
    return (
        f"{fits.count(False)} of {counted(len(fits), 'GARCH fit')} did not converge. "
        "The last good fit stood in or, without one, constant volatility."
    )


def range_in_prices(low: float, high: float) -> str:
    """Such as "2,202 to 2,854", with enough decimals for three figures of the range's width."""
    digits = min(max(2 - math.floor(math.log10(high - low)), 0), 15) if high > low else 2
    return f"{signed(low, digits)} to {signed(high, digits)}"


def gain_of(volatility: Volatility, model: str) -> str:
    record = volatility.records[model]
    digits = 2 if record.standard_error >= 0.0095 else 3
    return f"{signed(record.gain, digits)} ± {max(record.standard_error, 0.001):.{digits}f}"


def _cause_sentence(volatility: Volatility, evidence: Evidence) -> str:
    """What the best model gains from. With no best model, why there is none."""
    best, blocks = volatility.best_model, counted(len(volatility.rows), "block")
    if volatility.shorter:
        return (
            f"Over the {volatility.span.moves} moves shown here no model has a clear lead, with {blocks} to judge by."
        )
    if best is None:
        if wild := _wild_blocks_sentence(volatility):
            return wild
        if volatility.too_short:
            return f"With only {blocks}, a lead is hard to prove: use a longer period."
        return "" if volatility.clusters else "No calm and wild spells show, so there is little to predict."
    if volatility.gains_mostly_by_scale:
        source = _source_of_scale(volatility, evidence)
        if not volatility.winners:
            return f"What the models gain comes from allowing for {source}: a constant on whole blocks does as well."
        return f"The models gain mostly by allowing for {source}, as a constant measured on whole blocks does."
    if volatility.clusters and best in RIVALS:
        followers = [NAMES[model] for model in volatility.winners if model in RIVALS]
        verb = "follows" if len(followers) == 1 else "follow"
        return f"Volatility comes in calm and wild spells, and {in_a_list(followers)} {verb} them."
    return ""


def _source_of_scale(volatility: Volatility, evidence: Evidence) -> str:
    """Why blocks are narrower or wider than their single moves suggest."""
    contest = volatility.contest
    excess = float(np.mean(contest.outcomes**2) - contest.variances[CONSTANT].mean())
    if np.median(contest.variances[BLOCKWISE] / contest.variances[CONSTANT]) < 1:
        return "bid-ask bounce" if "bounce" in evidence.causes else "moves that undo each other"
    if contest.outcomes.mean() ** 2 > excess / 2 > 0:
        return "drift"
    return (
        "moves that run the same way"
        if evidence.verdict == Verdict.MOMENTUM
        else "drift, or moves that run the same way"
    )


def _wild_blocks_sentence(volatility: Volatility) -> str:
    """Why a sizeable lead is not a clear one: a few wild blocks make most of it. Empty if the lead is small."""
    gains, leader = volatility.contest.gains(volatility.leader), NAMES[volatility.leader]
    if gains.mean() < SIZEABLE:
        return ""
    wildest = np.argsort(-gains)[: 1 + len(gains) // 200]
    make_half = np.cumsum(gains[wildest]) > gains.sum() / 2
    if not make_half.any():
        return f"The lead of {leader} is too uneven to rule out chance."
    count = int(make_half.argmax()) + 1
    blocks = "one wild block," if count == 1 else f"{count:,} wild blocks, the wildest"
    end = moment(volatility.series, int(volatility.rows[wildest[0]]), volatility.span.seconds)
    return f"Most of the lead of {leader} comes from {blocks} ending at {end}."


def _urn_rank_sentence(volatility: Volatility) -> str:
    """A sentence on how the urn did.

    There is none where volatility is steady, as in its own walks: nothing could do better.
    """
    if volatility.paper_claim != "supported":
        return "The urn does not clearly follow the changes in volatility." if volatility.clusters else ""
    if all(clearly_positive(volatility.contest.gains("urn", over=rival)) for rival in RIVALS):
        return "The urn beats both constants and both usual models."
    return "The urn beats both constants, but is not clearly better than a usual model."


def _left_out_sentence(volatility: Volatility) -> str:
    """Names the prices at or below zero, which have no return. Empty if there were none."""
    unpriced = volatility.unpriced
    if not len(unpriced):
        return ""
    first = day(volatility.series, unpriced[0])
    return (
        f"Left out: {counted(len(unpriced), 'price')} at or below zero ({'from ' if len(unpriced) > 1 else ''}{first})."
    )
