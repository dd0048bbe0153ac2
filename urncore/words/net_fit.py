"""What the net fit finds, in one sentence that squares it with the verdict."""

import math

from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.net_fit import SMALLEST_KAPPA, NetFit, direction_shown
from urncore.inference.kappa.views import PAPER, Kappas
from urncore.inference.verdict.checks import SHORT_RANGE
from urncore.words.quantities import signed

LABELS = {"none": "none shown", "runs": "runs", "bounce": "bounce", "pull_back": "pull-back"}
SOURCES = {"jumps": "split jumps", "drift": "drift", "last move": "the last move"}
NOTABLY_LARGER = 1.1
WIDE = 0.5  # an interval that covers half of the prior


def describe_feedback(kappas: Kappas, net: NetFit, evidence: Evidence) -> str:
    if evidence.void:
        return "κ means nothing for such a series."
    if net.finding == "none":
        return _nothing_shown(kappas, net, evidence)
    if net.finding == "bounce":
        like = "bid-ask bounce" if "bounce" in evidence.causes else "bounce and rounding"
        yet = "; the prices trend all the same" * (evidence.verdict == "momentum")
        return f"Reversal outlasts one move, as with {like}, so this κ is no evidence of feedback{yet}."
    runs = net.finding == "runs"
    found = "Directions come in runs" if runs else "Directions are pulled back"
    if evidence.overturned_by:
        return f"{found}, but the suspect rows may be behind this too."
    if evidence.verdict == ("momentum" if runs else "reversal"):
        return f"{found}{', as the paper says' * runs}, and the prices {'trend' if runs else 'reverse'}."
    if runs and evidence.verdict == "reversal" and (why := _what_undoes_runs(net, evidence)):
        return f"{found}, yet the prices reverse: {why}."
    verdict = {"momentum": "a trend", "reversal": "reversal"}.get(evidence.verdict, "nothing")
    return f"{found}, yet the verdict, which weighs sizes and other horizons too, finds {verdict}."


def _nothing_shown(kappas: Kappas, net: NetFit, evidence: Evidence) -> str:
    low, high = net.posterior.interval
    if high - low > WIDE:
        start = "No urn feedback shows, though much could hide here"
    elif low > 0 or high < 0:
        lean = "runs" if low > 0 else "pull-back"
        slight = abs(net.posterior.mean) < SMALLEST_KAPPA
        start = (
            "Any feedback is too slight to matter" if slight else f"There is a hint of {lean}, but no clear feedback"
        )
    else:
        start = "No urn feedback shows"
    source, raised = ((way := direction_shown(kappas.paper)) and kappas.distortion) or ("", False)
    if source in SOURCES and raised == (way > 0):
        paper = "κ" if kappas.at_limit(PAPER) else signed(kappas.paper.mean, 2)
        gone = net.posterior.mean / kappas.paper.mean < 1 / 3
        how = "owes something to" if not gone else "can come from" if high - low > WIDE else "comes from"
        return f"{start}: the paper's {paper} {how} {SOURCES[source]}."
    check = evidence.checks.prices
    if not check.found or evidence.overturned_by:
        return f"{start}."
    if check.strongest.moves <= SHORT_RANGE and _last_move(net) == math.copysign(1, check.z):
        return f"{start}; each move tends to {'repeat' if check.z > 0 else 'undo'} the last."
    return f"{start}; the verdict weighs sizes and other horizons too."


def _last_move(net: NetFit) -> int:
    """The sign of ρ, if it is clear."""
    return int(math.copysign(abs(net.persistence) > 3 * math.sqrt(net.estimate.temper / net.n_moves), net.persistence))


def _what_undoes_runs(net: NetFit, evidence: Evidence) -> str:
    checks, reasons = evidence.checks, []
    if _last_move(net) < 0 and checks.repeat_rate < min(checks.chance_repeat_rate, 0.495):
        reasons.append(f"{1 - checks.repeat_rate:.0%} of moves go against the last")
    if checks.turn_size >= NOTABLY_LARGER:
        times = f"{checks.turn_size:.1f} times as large"
        reasons.append(f"those are {times}" if reasons else f"moves that turn are {times} as those that go on")
    return ", and ".join(reasons)
