"""Who predicted the ticks best, in a sentence."""

from collections.abc import Mapping

from urncore.inference.forecast.scores import Record, best_of, clearly_positive
from urncore.inference.forecast.tick_contest import TickContest
from urncore.inference.kappa.diagnosis import Diagnosis
from urncore.inference.significance import Verdict

MODEL_NAMES = {
    "urn": "urn model",
    "persistent": "persistent walk",
    "histogram": "trailing histogram",
    "bernoulli": "Bernoulli walk",
}


def describe_ticks(records: Mapping[str, Record], backtest: TickContest, diagnosis: Diagnosis) -> str:
    """Which model predicted the ticks best, and how it stands against the urn or, if it is the urn, its best rival."""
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
        f"{standing}{_source_of_gain(diagnosis)}."
    )


def _source_of_gain(diagnosis: Diagnosis) -> str:
    """A clause on how much of the gain comes from jumps or drift, or nothing if those do not widen the blocks."""
    block_check = diagnosis.block_check
    sized = block_check.widened_by_sizes
    if block_check.variance_ratio <= 1 or not (sized or diagnosis.drifts):
        return ""
    cause = "move sizes" if sized else "drift"
    if block_check.verdict == Verdict.MOMENTUM:
        return f"; part of the gain comes from {cause}"
    return f"; the gain comes only from {cause}, not from any trend in the directions"
