"""The two κs in words: their names and odds, and what they say of the ups and downs."""

import math

import numpy as np

from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import Doubt, Kappa, Kappas
from urncore.inference.kappa.net_fit import NEEDED_ODDS, Model, NetFit, direction_shown
from urncore.words.kappa.paper_fit import net_shortage
from urncore.words.profile import NOUNS
from urncore.words.quantities import format_odds, sentences, signed

FINDING_LABELS = {"none": "nothing shows", "runs": "leans onward", "bounce": "bounce", "pull_back": "leans back"}
DOUBTS = {
    Doubt.MISSES: "the curve misses the data",
    Doubt.BOUNCE: "bounce gives such a κ too",
    Doubt.JUMPS: "split jumps raise it",
    Doubt.DRIFT: "drift distorts it",
    Doubt.LAST_MOVE: "the last move distorts it",
    Doubt.NET_DISAGREES: "the net fit disagrees",
    Doubt.AT_LIMIT: "no κ fits these blocks",
    Doubt.SINGLE_MOVES: "no block holds two moves",
    Doubt.FEW_MOVES: "too few moves to trust them",
    Doubt.METHOD: "this method overstates them",
}
SOURCES = {
    Doubt.JUMPS: "it splits jumps into runs",
    Doubt.DRIFT: "it takes drift for memory",
    Doubt.LAST_MOVE: "it does not allow for the last move",
    Doubt.NET_DISAGREES: "it depends on where the blocks start",
}
MODEL_LABELS = {
    Model.COIN_FLIPS: "Ups and downs like coin flips",
    Model.LAST_MOVE: "Only the last move counts",
    Model.URN: "No clear κ",
    Model.NONE: "No κ fits",
}
URN_FINDINGS = {
    "runs": "a run tends to go on",
    "pull_back": "a run tends to be pulled back",
    "bounce": "moves keep turning back, as they do in bounce",
}
NOT_IN_PRICES = "That does not show in the prices, where the sizes of moves count too."
NOTABLE_GAP = 0.1  # between the two κs
SLIGHT = 0.05  # by which a share of moves differs from a half
EVEN_ODDS = 1.25


def short_name(kappa: Kappa) -> str:
    if kappa.is_net:
        return "Net"
    return "As in the paper" if kappa.split else "Jumps not split"


def long_name(kappa: Kappa) -> str:
    if kappa.is_net:
        return "κ net of jumps, bounce and drift"
    name = "κ as in the paper" if kappa.split else "The paper's κ, but jumps not split"
    return name if kappa.method == "exact" else f"{name}, by {kappa.method}"


def estimate(kappa: Kappa, digits: int = 3) -> str:
    """Such as "0.169 ± 0.034", with more digits where the spread would otherwise read as zero."""
    posterior = kappa.posterior
    if kappa.at_limit:
        return f"{signed(math.copysign(0.5, posterior.mean), 1)}, its limit"
    while posterior.sd < 0.5 * 10**-digits and digits < 6:
        digits += 1
    return f"{signed(posterior.mean, digits)} ± {posterior.sd:.{digits}f}"


def widening(kappa: Kappa) -> str:
    """What to say beside an estimate whose spread was widened."""
    return f"widened {kappa.sandwich_factor:.1f}×" if kappa.clearly_widened and not kappa.at_limit else ""


def odds(kappa: Kappa) -> str:
    """The Bayes factor in words, or why there is none."""
    if kappa.doubt:
        return f"No odds: {DOUBTS[kappa.doubt]}"
    ln_odds = kappa.posterior.ln_bayes_factor
    if abs(ln_odds) < math.log(EVEN_ODDS):
        return "About even odds that it is zero"
    if 0 < ln_odds < math.log(NEEDED_ODDS):
        return f"Only {format_odds(ln_odds)} that it is not zero"
    return f"{format_odds(ln_odds)} that it is {'not zero' if ln_odds > 0 else 'zero'}"


def describe_fit(kappas: Kappas, fit: NetFit | None, evidence: Evidence) -> str:
    """What the ups and downs do, in words that can follow the verdict; then why the paper's κ says otherwise."""
    if fit is None or kappas.net is None:
        return net_shortage(evidence.n_moves, kappas.paper.n_steps).text
    return sentences(_ups_and_downs(fit, kappas.net, evidence), _why_the_papers_differs(kappas, kappas.net))


def _ups_and_downs(fit: NetFit, kappa: Kappa, evidence: Evidence) -> str:
    has_memory, model = evidence.checks.prices.found, fit.described_by
    if model == Model.COIN_FLIPS:
        figure = f"{fit.share_up:.0%} go up" if fit.drifts else f"{fit.share_turning:.0%} turn back on the last"
        coin = "flips of a biased coin" if fit.drifts else "coin flips"
        if has_memory:
            return (
                f"The {NOUNS[evidence.verdict]} does not show in ups and downs alone, which could be {coin} ({figure})."
            )
        return f"The ups and downs could be {coin} ({figure}). The urn adds nothing clear."
    if model == Model.LAST_MOVE and fit.last_move_sign and not has_memory:
        return f"{_hidden_pattern(fit)} The urn adds nothing clear."
    return sentences(_pattern(fit, kappa), _against_the_verdict(fit, evidence))


def _last_move(fit: NetFit) -> tuple[str, str]:
    """The share of moves that do as most do, and what that is. A decimal keeps a clear lean from reading as 50%."""
    turning = fit.share_turning
    digits = 1 if fit.last_move_sign and abs(turning - 0.5) < 0.01 else 0
    if turning >= 0.5:
        return f"{turning:.{digits}%}", "turn back on the last"
    return f"{1 - turning:.{digits}%}", "go the same way as the last"


def _hidden_pattern(fit: NetFit) -> str:
    """What the last move does, in prices without memory."""
    if (fit.share_turning > 0.5) != (fit.last_move_sign < 0):  # the drift outweighs it
        return f"{fit.share_up:.0%} of moves go up, and the last move matters too little to show in the prices."
    share, verb = _last_move(fit)
    pattern = "alternate" if fit.last_move_sign < 0 else "repeat"
    if abs(fit.share_turning - 0.5) < SLIGHT:
        return f"Taken alone, ups and downs {pattern} slightly ({share} {verb}), too little to show in the prices."
    return f"Taken alone, ups and downs {pattern} ({share} {verb}). {NOT_IN_PRICES}"


def _pattern(fit: NetFit, kappa: Kappa) -> str:
    """What the last move does, and what the urn finds beyond it."""
    last_move = "{} of moves {}".format(*_last_move(fit))
    if fit.misses:
        return f"{last_move}, and the pattern of ups and downs is not one that any κ describes."
    if fit.finding == "none":
        return f"{last_move}. Allowing for that, the urn adds nothing clear."
    value = "the net κ is at its limit" if kappa.at_limit else f"net κ = {signed(kappa.posterior.mean, 2)}"
    unchecked = "" if kappa.passes_check else "There are too few moves to check that fit."
    return sentences(f"{last_move}. Allowing for that, {URN_FINDINGS[fit.finding]}: {value}.", unchecked)


def _against_the_verdict(fit: NetFit, evidence: Evidence) -> str:
    """Why the headline differs, where the ups and downs lean another way than it says."""
    leans = {fit.last_move_sign, 0 if fit.misses else direction_shown(fit.posterior)} - {0}
    if not evidence.checks.prices.found:
        return NOT_IN_PRICES if leans or fit.misses else ""
    named = evidence.profile.named
    if leans & {int(np.sign(link.correlation)) for link in named} or int(np.sign(evidence.checks.prices.z)) in leans:
        return ""
    if named and named[0].moves > 1:
        return f"The {NOUNS[evidence.verdict]} in the prices is clearest over longer spans."
    return f"The {NOUNS[evidence.verdict]} shows once the sizes of moves count."


def _why_the_papers_differs(kappas: Kappas, net: Kappa) -> str:
    """Only a κ that is clear of zero, and far from the net κ, needs explaining."""
    distortion, paper = kappas.distortion, kappas.paper.posterior
    low, high = paper.interval
    if distortion is None or low <= 0 <= high or abs(paper.mean - net.posterior.mean) < NOTABLE_GAP:
        return ""
    return f"The paper's κ is {'higher' if distortion.raises else 'lower'} because {SOURCES[distortion.source]}."
