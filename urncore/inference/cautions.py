"""Warnings about a result: what is wrong, what to try, and the change of setting that tries it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from urncore.inference.fits import MIN_BLOCKS
from urncore.inference.memory import LEVEL, Directions, Memory
from urncore.inference.posterior import Posterior
from urncore.inference.robustness import beyond_the_model, reachable_ratios
from urncore.prices.quality import bad_prints, hops_between_levels, zero_prices
from urncore.prices.series import NO_TIME, NOT_A_NUMBER, PriceSeries
from urncore.prices.table import TOO_MANY_CELLS, places
from urncore.prices.ticks import Ticks

FIT_CODES = ("nothing_to_test", "kappa_at_bound", "jump_artefact", "poor_fit")


@dataclass(frozen=True)
class Remedy:
    label: str
    option: str
    value: str | int | float | bool


@dataclass(frozen=True)
class Caution:
    code: str
    message: str  # never holds text from the user's file
    remedies: tuple[Remedy, ...] = ()


DIRECTION_ONLY = Remedy("Use direction only", "mode", "sign")


def smaller_n(n_steps: int) -> Remedy:
    return Remedy(f"Use N = {n_steps}", "n_steps", n_steps)


def data_cautions(series: PriceSeries) -> Iterator[Caution]:
    prices, unit = series.prices, series.reading.unit
    for skipped in series.reading.skipped:
        if skipped.reason in (NOT_A_NUMBER, NO_TIME, TOO_MANY_CELLS) and skipped.count > max(2, 0.01 * len(prices)):
            yield Caution(
                "unreadable_rows",
                f"{skipped.count:,} rows were skipped: {skipped.reason} ({skipped.places(unit)}). "
                "Check those rows, and the columns, delimiter and decimal mark that were chosen.",
            )
    if len(zeros := series.lines[zero_prices(prices)]):
        yield Caution(
            "zero_prices",
            f"The price is exactly zero on {places(zeros, unit)}, which usually means that it is missing. "
            "Zeros are still counted; try dropping them.",
            (Remedy("Drop zero prices", "drop_zeros", True),),
        )
    if len(spikes := series.lines[bad_prints(prices)]):
        yield Caution(
            "bad_prints",
            f"The price leaps away and straight back on {places(spikes, unit)}, as a bad print does. "
            "These rows are still counted; try dropping them.",
            (Remedy("Drop bad prints", "drop_bad_prints", True),),
        )
    if hops_between_levels(prices):
        yield Caution(
            "mixed_series",
            "The price keeps leaping between far-apart levels, as when several instruments share one column, and "
            "such a series always seems to reverse. Name the symbol column, or export one instrument.",
        )
    sample = prices[:20_000]
    if len(sample) >= 50 and 0.1 < np.mean(sample < 0) < 0.9 and np.diff(sample).std() > sample.std():
        yield Caution(
            "not_prices",
            "These values scatter around zero like returns or changes, and such a series always seems to reverse. "
            "Choose the column of prices, or add the changes up first.",
        )


def looks_like_bounce(series: PriceSeries, memory: Memory, directions: Directions) -> bool:
    """Trades, seconds apart, that reverse from one move to the next."""
    spaced = series.times is not None and np.median(np.diff(series.times[:10_000])) >= np.timedelta64(30, "s")
    alternating = directions.repeat_rate < directions.chance_repeat_rate - 0.05
    return memory.verdict == "reversal" and alternating and not (series.reading.is_mid or spaced)


def fit_cautions(
    ticks: Ticks, n_steps: int, exact: Posterior, memory: Memory, fit_p_value: float | None, bounce: bool
) -> Iterator[Caution]:
    sized = (DIRECTION_ONLY,) if memory.widened_by_sizes and ticks.mode == "split" else ()
    coarser = _coarser_tick(ticks, n_steps)
    shorter = (smaller_n(n_steps // 2),) if n_steps >= 8 else ()
    if not memory.testable:
        yield Caution(
            "nothing_to_test",
            "Shuffling the directions changes nothing here, so the memory check could not be made and κ means little. "
            + (_advice(sized) if sized else "Check that the column holds prices."),
            sized,
        )
        return
    if beyond_the_model(memory, n_steps):
        low, high = reachable_ratios(n_steps)
        remedies = (coarser if memory.variance_ratio < low else sized) + shorter
        yield Caution(
            "kappa_at_bound",
            f"The variance ratio of {memory.variance_ratio:.2f} is outside the {low:.2f} to {high:.2f} that the urn "
            "can produce, so κ sits at the model's limit and its interval means little. "
            + ("Bid-ask bounce does this; mid prices avoid it. " if bounce else "")
            + _advice(remedies),
            remedies,
        )
    if exact.interval[0] > 0 and memory.widened_by_sizes and memory.verdict != "momentum":
        yield Caution(
            "jump_artefact",
            "κ is above 0, but not from memory: a move of several ticks is split into equal steps in a row. "
            f"Move sizes alone give a variance ratio of {memory.null_variance_ratio:.2f}. {_advice(sized)}",
            sized,
        )
    if fit_p_value is not None and fit_p_value < LEVEL:
        remedies = (sized or coarser) + shorter
        yield Caution(
            "poor_fit",
            f"The urn does not match the shape of the block histogram ({format_p(fit_p_value)}), "
            f"so κ is only a rough summary. {_advice(remedies)}",
            remedies,
        )


def format_p(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}" if p_value < 0.1 else f"p = {p_value:.2f}"


def _coarser_tick(ticks: Ticks, n_steps: int) -> tuple[Remedy, ...]:
    # Doubling the tick leaves a quarter of the steps, or fewer.
    if ticks.tick_size is None or ticks.n_ticks < 8 * MIN_BLOCKS * n_steps:
        return ()
    return (Remedy(f"Use a tick of {2 * ticks.tick_size:.10g}", "tick_size", 2 * ticks.tick_size),)


def _advice(remedies: tuple[Remedy, ...]) -> str:
    tries = [remedy.label.removeprefix("Use ") for remedy in remedies]
    return f"Try {' or '.join(tries)}." if tries else "Rely on the verdict, which does not depend on the model."
