"""Who predicted the ticks best, in a sentence."""

from collections.abc import Mapping

from urncore.inference.backtest import Backtest, Record, best_of, clearly_positive
from urncore.inference.findings import Findings

MODEL_NAMES = {
    "urn": "urn model",
    "persistent": "persistent walk",
    "histogram": "trailing histogram",
    "bernoulli": "Bernoulli walk",
}


def describe_ticks(records: Mapping[str, Record], backtest: Backtest, findings: Findings) -> str:
    best = best_of(records)
    if best is None:
        return "No model predicted the ticks clearly better than coin flips, and that includes the urn."
    rival = "urn" if best != "urn" else max(("persistent", "histogram"), key=lambda model: records[model].gain)
    if not clearly_positive(backtest.gains(best, over=rival)):
        standing = f"though not clearly ahead of the {MODEL_NAMES[rival]}"
    elif best == "urn":
        standing = "and ahead of both rivals"
    else:
        standing = "while the urn " + ("gained less" if records["urn"].ahead else "did not clearly beat coin flips")
    return (
        f"The {MODEL_NAMES[best]} predicted the ticks best, {records[best].gain:.3f} nats per block above Bernoulli, "
        f"{standing}{_source_of_gain(findings)}."
    )


def _source_of_gain(findings: Findings) -> str:
    memory = findings.memory
    sized = memory.widened_by_sizes
    if memory.variance_ratio <= 1 or not (sized or findings.drifts):
        return ""
    cause = "move sizes" if sized else "drift"
    if memory.verdict == "momentum":
        return f"; part of the gain comes from {cause}"
    return f"; the gain comes only from {cause}, not from any trend in the directions"
