"""What the net fit finds: whether directions depend on more than the last move. It says nothing of why."""

from urncore.inference.kappa.net_fit import NetFit, direction_shown
from urncore.inference.kappa.views import Kappas

LABELS = {"none": "nothing shows", "runs": "leans onward", "bounce": "bounce", "pull_back": "leans back"}
FINDINGS = {
    "runs": "Beyond the last move, directions lean the way they have been going. That need not be an urn.",
    "pull_back": "Beyond the last move, directions lean against the way they have been going. That need not be an urn.",
    "bounce": "Reversal outlasts one move. Bounce and rounding do that too, so it is no evidence of a pull.",
}
SOURCES = {"jumps": "split jumps", "drift": "drift", "last move": "the last move"}
WIDE = 0.5  # an interval that covers half of the prior


def describe_net_fit(kappas: Kappas, net: NetFit) -> str:
    if net.finding != "none":
        return FINDINGS[net.finding]
    low, high = net.posterior.interval
    caveat = ", though much could hide" if high - low > WIDE else ""
    nothing = f"Nothing clear shows beyond the last move{caveat}."
    source, raised = kappas.distortion or ("", False)
    explained = source in SOURCES and direction_shown(kappas.paper) == (1 if raised else -1)
    if explained and net.posterior.mean / kappas.paper.mean < 1 / 3:
        return f"{nothing} The paper's κ can come from {SOURCES[source]}."
    return nothing
