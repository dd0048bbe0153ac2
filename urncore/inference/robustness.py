"""How the result changes with N, the tick size, the prior and the amount of data."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.inference.fits import MIN_BLOCKS, Fit, exact_fit, fit_kappa, multinomial
from urncore.inference.measures import counts_of
from urncore.inference.memory import Memory, check_memory
from urncore.inference.posterior import integrate
from urncore.model.moments import variance
from urncore.prices.ticks import Ticks, to_ticks

BLOCK_LENGTHS = (5, 10, 15, 20, 30, 50, 75, 100)
TICK_MULTIPLES = (1, 2, 3, 5, 8)
# Each coarser tick needs sixty shuffled copies, so that scan stops after this many moves.
MOST_SCANNED_MOVES = 100_000


@dataclass(frozen=True)
class ScanPoint:
    setting: float  # N, or the tick size
    fit: Fit
    memory: Memory
    at_limit: bool


@dataclass(frozen=True)
class PaperRow:
    fit: Fit
    n: int | None  # the autocorrelation's earlier time
    reported: float  # the paper's κ for its own data


def reachable_ratios(n_steps: int) -> tuple[float, float]:
    """The variance ratios that the urn produces at κ = -1/2 and 1/2."""
    return float(variance(-0.5, n_steps)) / n_steps, float(variance(0.5, n_steps)) / n_steps


def beyond_the_model(memory: Memory, n_steps: int) -> bool:
    low, high = reachable_ratios(n_steps)
    return not low <= memory.variance_ratio <= high


def scan_block_length(ticks: Ticks, n_steps: int, seed: int) -> list[ScanPoint]:
    lengths = [n for n in sorted({*BLOCK_LENGTHS, n_steps}) if ticks.n_ticks >= MIN_BLOCKS * n]
    return [_point(n, ticks, n, memory) for n, memory in zip(lengths, check_memory(ticks, lengths, seed), strict=True)]


def scan_tick_size(prices: Floats, gaps: Mask | None, ticks: Ticks, n_steps: int, seed: int) -> list[ScanPoint]:
    """Split mode at multiples of the tick in use; after sign mode, at ticks around the typical move."""
    stop = int(ticks.rows[:MOST_SCANNED_MOVES][-1]) + 1
    prices, gaps = prices[:stop], None if gaps is None else gaps[: stop - 1]
    base = ticks.tick_size or _typical_tick(prices, ticks.detected_tick_size)
    if np.abs(np.diff(prices)).sum() > 100 * MOST_SCANNED_MOVES * base:
        return []
    points = []
    for multiple in TICK_MULTIPLES:
        coarser = to_ticks(prices, "split", tick := float(f"{base * multiple:.10g}"), gaps)
        if coarser.n_ticks >= MIN_BLOCKS * n_steps:
            points.append(_point(tick, coarser, n_steps, check_memory(coarser, [n_steps], seed)[0]))
    return points


def _typical_tick(prices: Floats, detected: float | None) -> float:
    sizes = np.abs(np.diff(prices))
    half_move = float(f"{sizes[sizes > 0].mean() / 2:.1g}")
    return detected * max(1, round(half_move / detected)) if detected else half_move


def _point(setting: float, ticks: Ticks, n_steps: int, memory: Memory) -> ScanPoint:
    return ScanPoint(setting, exact_fit(ticks.block_sums(n_steps), n_steps), memory, beyond_the_model(memory, n_steps))


def evidence_by_prior_width(fit: Fit) -> tuple[Sequence[float], list[float]]:
    """ln BF for priors uniform on ±w."""
    widths = (0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5)
    return widths, [integrate(fit.log_likelihood, width).ln_bayes_factor for width in widths]


def evidence_by_sample_size(ticks: Ticks, n_steps: int) -> tuple[list[int], list[float]]:
    """ln BF of the exact fit on the first so many blocks."""
    sums = ticks.block_sums(n_steps)
    sizes = np.unique(np.linspace(MIN_BLOCKS, len(sums), 30).astype(int)).tolist()
    return sizes, [integrate(multinomial(counts_of(sums[:size], n_steps))).ln_bayes_factor for size in sizes]


def paper_table(ticks: Ticks, method: str, windows: str, seed: int) -> list[PaperRow]:
    """κ at N = 10, 20, 30 from block sums, and κ′ at n = 5, 10, 15 from the autocorrelation at N = 20."""
    by_sums = "exact" if method == "exact" else "histogram"
    rows: list[tuple[str, int, int | None, float]] = [
        *((by_sums, n_steps, None, kappa) for n_steps, kappa in ((10, 0.48), (20, 0.46), (30, 0.46))),
        *(("autocorrelation", 20, n, kappa) for n, kappa in ((5, 0.43), (10, 0.41), (15, 0.38))),
    ]
    return [
        PaperRow(fit_kappa(ticks, name, n_steps, n or 1, windows, seed), n, reported)
        for name, n_steps, n, reported in rows
        if ticks.n_ticks >= MIN_BLOCKS * n_steps
    ]
