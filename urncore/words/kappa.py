"""Notes on the urn's fit. They stand beside κ, and say nothing against the verdict."""

from collections.abc import Iterator

from urncore.inference.checks import LEVEL
from urncore.inference.findings import Findings
from urncore.inference.fits import MIN_BLOCKS
from urncore.inference.robustness import reachable_ratios
from urncore.prices.ticks import Ticks
from urncore.words.cautions import Caution, Remedy
from urncore.words.quantities import counted, format_p, signed

AUTOCORRELATION_CAVEAT = (
    "The autocorrelation fit treats its lags as independent, which they are not: "
    "its interval is too narrow and its Bayes factor too strong."
)
DIRECTION_ONLY = Remedy("Use direction only", "mode", "sign")


def fit_cautions(ticks: Ticks, n_steps: int, findings: Findings | None) -> Iterator[Caution]:
    if findings is None:
        message, remedies = block_shortage(ticks, n_steps, MIN_BLOCKS)
        yield Caution("few_blocks", f"{message} Until then κ says little more than its prior.", remedies, "kappa")
        return
    memory = findings.memory
    sized = (DIRECTION_ONLY,) if memory.widened_by_sizes and ticks.mode == "split" else ()
    if not memory.testable:
        if abs(findings.drift) < 1:  # a price that moves one way only has its own warning
            yield Caution("nothing_to_test", "No block holds more than one move, so κ means nothing.", sized, "kappa")
        return
    if findings.at_limit:
        narrow = memory.variance_ratio < reachable_ratios(n_steps)[0]
        message = f"The blocks are {'narrower' if narrow else 'wider'} than any κ can make them."
        yield Caution("kappa_at_bound", message, _coarser_tick(ticks, n_steps) if narrow else sized, "kappa")
    if findings.exact.posterior.interval[0] > 0 and memory.widened_by_sizes and memory.verdict != "momentum":
        yield Caution("jump_artefact", _raised_by_sizes(findings), sized, "kappa")
    if findings.fit_p_value is not None and findings.fit_p_value < LEVEL:
        message = f"The urn misses the histogram's shape ({format_p(findings.fit_p_value)})"
        if findings.lopsided and not memory.widened_by_sizes:
            yield Caution("poor_fit", f"{message}: it has no drift, and {_up_ticks(findings)}.", kind="kappa")
        else:
            yield Caution("poor_fit", f"{message}, so κ is only a rough summary.", sized, "kappa")


def kappa_note(findings: Findings | None, cautions: list[Caution], verdict: str) -> str:
    """The one thing most worth knowing about κ, if there is any. `cautions` are those of `fit_cautions`."""
    messages = {caution.code: caution.message for caution in cautions}
    poor_fit = messages.pop("poor_fit", "")
    if messages or findings is None:
        return next(iter(messages.values()), "")
    if not findings.memory.testable:
        return ""
    low, high = findings.interval(findings.exact)
    sized = findings.memory.widened_by_sizes
    if low > 0 and sized:
        return _raised_by_sizes(findings)
    if low > 0 and findings.drifts and verdict != "momentum":
        return f"Drift raises κ: {_up_ticks(findings)}."
    if verdict == "reversal" and high >= 0 and sized:
        return f"Splitting large moves into runs hides the reversal from κ: {_sizes_alone(findings)}."
    if verdict != ("momentum" if low > 0 else "reversal" if high < 0 else "no_memory"):
        return (
            poor_fit or f"κ sees only ups and downs in blocks of {findings.n_steps}, so it can differ from the verdict."
        )
    return poor_fit


def block_shortage(ticks: Ticks, n_steps: int, blocks: int) -> tuple[str, tuple[Remedy, ...]]:
    """Why there are too few blocks, and the largest N that gives enough."""
    largest = ticks.n_ticks // blocks
    coarse = ticks.tick_size is not None and ticks.tick_size != ticks.detected_tick_size
    remedy = f"N = {largest} would do" if largest >= 2 else "Use a smaller tick" if coarse else "Use more data"
    message = (
        f"The prices give {counted(ticks.n_ticks, 'tick')}, and {blocks} blocks of N = {n_steps} "
        f"need {blocks * n_steps:,}. {remedy}."
    )
    return message, (Remedy(f"Use N = {largest}", "n_steps", largest),) if largest >= 2 else ()


def _raised_by_sizes(findings: Findings) -> str:
    return f"Splitting large moves into runs raises κ without any memory: {_sizes_alone(findings)}."


def _sizes_alone(findings: Findings) -> str:
    kappa = findings.sizes_kappa
    return f"their sizes alone give {signed(kappa, 2)}{' or more' * (kappa == 0.5)}"


def _up_ticks(findings: Findings) -> str:
    return f"{(1 + findings.drift) / 2:.1%} of the ticks are up"


def _coarser_tick(ticks: Ticks, n_steps: int) -> tuple[Remedy, ...]:
    # Doubling the tick leaves a quarter of the steps, or fewer.
    if ticks.tick_size is None or ticks.n_ticks < 8 * MIN_BLOCKS * n_steps:
        return ()
    return (Remedy(f"Use a tick of {2 * ticks.tick_size:.10g}", "tick_size", 2 * ticks.tick_size),)
