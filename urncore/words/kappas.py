"""The two κs in words: their names and odds, and what ties them to each other and to the verdict."""

import math

from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import Distortion, Doubt, Kappa, Kappas
from urncore.inference.kappa.net_fit import SMALLEST_KAPPA, NetFit
from urncore.words.paper_fit import net_shortage
from urncore.words.quantities import format_odds, sentences, signed

FINDING_LABELS = {"none": "nothing shows", "runs": "leans onward", "bounce": "bounce", "pull_back": "leans back"}
DOUBTS = {
    Doubt.CHECK_THE_DATA: "check the data first",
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
}
VERDICTS = {1: "The prices trend", -1: "The prices reverse", 0: "No memory shows in the prices"}
LEANS = {1: "moves lean the way the last few went", -1: "moves lean against the last few"}
EVEN_ODDS = 1.25
WIDE = 0.5  # an interval that covers half of the prior


def short_name(kappa: Kappa) -> str:
    return "Net" if kappa.is_net else "As in the paper"


def long_name(kappa: Kappa) -> str:
    if kappa.is_net:
        return "κ net of jumps, bounce and drift"
    return "κ as in the paper" if kappa.method == "exact" else f"κ as in the paper, by {kappa.method}"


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
    return f"widened {kappa.stretch:.1f}×" if kappa.clearly_widened and not kappa.at_limit else ""


def odds(kappa: Kappa) -> str:
    """The Bayes factor in words, or why there is none."""
    if kappa.doubt:
        return f"No odds: {DOUBTS[kappa.doubt]}"
    ln_odds = kappa.posterior.ln_bayes_factor
    if abs(ln_odds) < math.log(EVEN_ODDS):
        return "About even odds that it is zero"
    if kappa.is_net:
        return f"{format_odds(ln_odds)} that it is {'not zero' if ln_odds > 0 else 'zero'}"
    return f"{format_odds(ln_odds)} {'against' if ln_odds > 0 else 'for'} coin flips"


def tie_kappas(kappas: Kappas, fit: NetFit | None, evidence: Evidence) -> str:
    """How the net κ stands to the verdict and why; then the paper's κ, if that differs."""
    if evidence.void:
        return "Until the data is right, κ means nothing."
    if evidence.checks.one_way:
        return "With moves in one direction only, κ means nothing."
    if fit is None or kappas.net is None:
        shortage, _ = net_shortage(evidence.n_moves, kappas.paper.n_steps)
        return shortage

    # A κ's `sign` is the side of zero on which it clearly lies, and `_side` that on which its interval lies.
    verdict, paper, net = evidence.verdict.sign, kappas.paper, kappas.net
    reason = _reason(net, fit, evidence)
    link = "and" if verdict in (net.sign, _side(net)) else "yet"
    distorted = kappas.distortion is not None and kappas.distortion.source in SOURCES
    if distorted or (paper.sign, _side(paper)) != (net.sign, _side(net)):
        about_net = f"{VERDICTS[verdict]}, {link} the net κ {_stance(net)}{reason}."
        return sentences(about_net, _paper_sentence(paper, kappas.distortion))

    # The two say the same, so the sharper one speaks for both.
    stance = _stance(min(paper, net, key=lambda kappa: kappa.posterior.sd))
    if verdict == _side(net):
        return f"Both κs agree with the verdict: each {stance}{reason}."
    return f"{VERDICTS[verdict]}, {link} each κ {stance}{reason}."


def _side(kappa: Kappa) -> int:
    """The side of zero that its 95% interval lies on, or 0 if that holds zero."""
    low, high = kappa.posterior.interval
    if kappa.sign:
        return kappa.sign
    if low > 0:
        return 1
    return -1 if high < 0 else 0


def _stance(kappa: Kappa) -> str:
    """Where a κ stands, in words that its interval in the chart bears out."""
    posterior = kappa.posterior
    side = "above" if posterior.mean > 0 else "below"
    low, high = posterior.interval
    if kappa.sign:  # the odds are clear
        return f"is {side} zero"
    if not _side(kappa):  # the interval holds zero
        return "is too uncertain to tell" if high - low > WIDE else "could be zero"
    return "is too small to count" if abs(posterior.mean) < SMALLEST_KAPPA else f"leans {side} zero, on weak odds"


def _reason(net: Kappa, fit: NetFit, evidence: Evidence) -> str:
    """A clause on what the net κ means beside this verdict."""
    verdict, sign = evidence.verdict.sign, net.sign  # each is +1 for a trend, −1 for reversal, or 0
    if fit.finding == "bounce":
        return ", as bounce alone can make it"
    if verdict in (sign, _side(net)):  # they agree
        return f", so {LEANS[sign]}" if sign else ""
    checks = evidence.checks
    last_move_explains_it = verdict and checks.directions.horizons[0].side == verdict and fit.persistence * verdict > 0
    if last_move_explains_it:
        share, verb = checks.repeat_rate, "repeat"
        if verdict < 0:
            share, verb = 1 - checks.repeat_rate, "undo"
        beyond = LEANS[sign] if sign else "no more is clear"
        return f": {share:.0%} of moves {verb} the one before; allow for that, and {beyond}"
    return f": κ sees only ups and downs, {fit.n_steps} at a time, while the verdict weighs sizes and every horizon"


def _paper_sentence(paper: Kappa, distortion: Distortion | None) -> str:
    if distortion is None or distortion.source not in SOURCES:
        return f"The paper's κ {_stance(paper)}."
    return f"The paper's κ is {'higher' if distortion.raises else 'lower'} because {SOURCES[distortion.source]}."
