"""The two κs in words: their names and odds, and which model describes the ticks."""

import math

from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import Distortion, Doubt, Kappa, Kappas
from urncore.inference.kappa.model_check import Outcome, moves_to_check
from urncore.inference.kappa.net_fit import Model, NetFit
from urncore.words.paper_fit import net_shortage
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
}
MODEL_LABELS = {
    Model.COIN_FLIPS: "Like coin flips",
    Model.LAST_MOVE: "Only the last move counts",
    Model.URN: "The urn, with no clear κ",
    Model.NONE: "No κ fits",
}
URN_FINDINGS = {
    "runs": ": apart from the last move, they lean the way that they have been going",
    "pull_back": ": apart from the last move, they lean against the way that they have been going",
    "bounce": ", but bounce alone can give such a κ",
    "none": ", though its κ is not clear",
}
EVEN_ODDS = 1.25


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


def describe_fit(kappas: Kappas, fit: NetFit | None, evidence: Evidence) -> str:
    """Which model describes the ups and downs; then why the paper's κ differs, if it does."""
    if fit is None:
        return net_shortage(evidence.n_moves, kappas.paper.n_steps).text
    return sentences(_best_model(fit), _why_the_papers_differs(kappas.distortion))


def _best_model(fit: NetFit) -> str:
    model = fit.described_by
    if model == Model.NONE:
        return f"No κ describes these ticks: {_miss(fit)}."
    if fit.model_check.outcome == Outcome.TOO_LITTLE_DATA:
        leader = {Model.COIN_FLIPS: "Nothing beats coin flips", Model.LAST_MOVE: "Nothing beats the last move"}
        needed = f"checking a fit takes {moves_to_check(fit.n_steps):,} moves at this N"
        return f"{leader.get(model, 'The urn does best')} at describing these ticks, but {needed}."
    if model == Model.COIN_FLIPS:
        return f"Coin flips{', with a drift,' if fit.drifts else ''} describe the ups and downs of these ticks."
    if model == Model.LAST_MOVE:
        verb = "repeat" if fit.persistence > 0 else "undo"
        return f"The last move describes these ticks: the next tends to {verb} it, and the urn adds nothing clear."
    return f"The urn describes these ticks{URN_FINDINGS[fit.finding]}."


def _miss(fit: NetFit) -> str:
    """Where the best fit misses, in terms of the chart that shows it."""
    check, lag = fit.model_check, fit.model_check.missed_lag
    if lag is None:
        return f"the best fit misses the shape of the sums of {fit.n_steps} moves"
    moves = "neighbouring moves" if lag == 1 else f"moves {lag} apart"
    often = "more" if check.data.mean[check.worst] > check.model[check.worst] else "less"
    return f"{moves} go the same way {often} often than in the best fit"


def _why_the_papers_differs(distortion: Distortion | None) -> str:
    if distortion is None or distortion.source not in SOURCES:
        return ""
    return f"The paper's κ is {'higher' if distortion.raises else 'lower'} because {SOURCES[distortion.source]}."
