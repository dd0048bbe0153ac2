"""Warnings about the paper's fit. They say nothing against the verdict."""

from collections.abc import Iterator

from urncore.inference.kappa.diagnosis import Diagnosis
from urncore.inference.kappa.net_fit import moves_needed
from urncore.inference.kappa.paper_fit import MIN_BLOCKS, reachable_ratios
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT
from urncore.prices.notes import Remedy
from urncore.prices.ticks import Ticks
from urncore.words.cautions import Caution, Shortage
from urncore.words.quantities import counted, format_p

AUTOCORRELATION_CAVEAT = (
    "The autocorrelation fit treats its lags as independent, which they are not: "
    "its interval is too narrow and its Bayes factor too strong."
)


def fit_cautions(ticks: Ticks, n_steps: int, diagnosis: Diagnosis | None) -> Iterator[Caution]:
    """Every warning about the paper's κ. `diagnosis` is None with too few blocks."""
    if diagnosis is None:
        message, remedies = block_shortage(ticks, n_steps, MIN_BLOCKS)
        yield Caution("few_blocks", f"{message} Until then κ says little more than its prior.", remedies, "kappa")
        return
    block_check = diagnosis.block_check
    if not block_check.testable:
        if abs(diagnosis.drift) < 1:  # a price that moves one way only has its own warning
            yield Caution("nothing_to_test", "No block holds more than one move, so κ means nothing.", kind="kappa")
        return
    if diagnosis.at_limit:
        lowest_ratio, _ = reachable_ratios(n_steps)
        narrow = block_check.variance_ratio < lowest_ratio
        message = f"The blocks are {'narrower' if narrow else 'wider'} than any κ can make them."
        yield Caution("kappa_at_bound", message, kind="kappa")
    if diagnosis.jump_artefact:
        yield Caution("jump_artefact", "Splitting large moves into runs raises κ without any memory.", kind="kappa")
    if diagnosis.poor_fit:
        message = f"The urn misses the histogram's shape ({format_p(diagnosis.fit_p_value or 0)})"
        if diagnosis.lopsided and not block_check.widened_by_sizes:
            message += f": it has no drift, and {(1 + diagnosis.drift) / 2:.1%} of the steps are up."
        else:
            message += ", so κ is only a rough summary."
        yield Caution("poor_fit", message, kind="kappa")


def net_shortage(n_moves: int, n_steps: int) -> Shortage:
    """Why there is no net fit, and the largest N that gives one, if any does."""
    message = f"To allow for jumps, bounce and drift takes {moves_needed(n_steps):,} moves, and there are {n_moves:,}."
    if n_moves < MOVES_FOR_VERDICT:
        return Shortage(message)
    largest = n_moves // MIN_BLOCKS
    return Shortage(message, (Remedy(f"Use N = {largest}", "n_steps", largest),))


def block_shortage(ticks: Ticks, n_steps: int, blocks: int) -> Shortage:
    """Why there are too few blocks, and the largest N that gives enough."""
    largest = ticks.n_ticks // blocks
    problem = (
        f"The prices give {counted(ticks.n_ticks, 'step')}, and {blocks} blocks of N = {n_steps} "
        f"need {blocks * n_steps:,}."
    )
    if largest >= 2:
        return Shortage(f"{problem} N = {largest} would do.", (Remedy(f"Use N = {largest}", "n_steps", largest),))
    if ticks.tick_size is not None and ticks.tick_size != ticks.detected_tick_size:
        return Shortage(f"{problem} Use a smaller tick.")
    return Shortage(f"{problem} Use more data.")
