"""What the blocks say about κ: where it comes from, and whether the urn describes them."""

from dataclasses import dataclass

import numpy as np

from urncore.inference.fits import Fit, goodness_of_fit
from urncore.inference.measures import counts_of
from urncore.inference.memory import NOTABLE_RATIO, Memory, mean_step
from urncore.inference.robustness import beyond_the_model, kappa_for_ratio
from urncore.prices.ticks import Ticks

CLEARLY_WIDER = 1.5


@dataclass(frozen=True)
class Findings:
    exact: Fit
    memory: Memory
    fit_p_value: float | None
    drift: float  # the mean step
    lopsided: bool  # the drift is more than chance allows
    split: bool  # moves are split into ticks, so their sizes bear on κ

    @property
    def n_steps(self) -> int:
        return self.exact.n_steps

    @property
    def at_limit(self) -> bool:
        return beyond_the_model(self.memory, self.n_steps)

    @property
    def drifts(self) -> bool:
        """Whether an excess of one direction widens the blocks noticeably."""
        return self.lopsided and self.drift**2 * (self.n_steps - 1) > NOTABLE_RATIO - 1

    @property
    def overconfident(self) -> bool:
        """Whether the posterior is clearly narrower than the blocks justify."""
        return self.exact.stretch >= CLEARLY_WIDER

    def stretch(self, fit: Fit) -> float:
        """What the width of a fit is multiplied by when it is shown."""
        return fit.stretch if self.overconfident else 1.0

    def interval(self, fit: Fit) -> tuple[float, float]:
        return fit.robust_interval if self.overconfident else fit.posterior.interval

    @property
    def sizes_kappa(self) -> float:
        """The κ that these move sizes would give with coin flips for directions."""
        return kappa_for_ratio(self.memory.null_variance_ratio, self.n_steps)


def explain(ticks: Ticks, exact: Fit, memory: Memory) -> Findings:
    n_steps, sizes = exact.n_steps, np.abs(ticks.moves)
    drift, counts = (
        mean_step(sizes, np.sign(ticks.moves), n_steps),
        np.bincount(np.minimum(sizes, n_steps - 1, dtype=np.int32)),
    )
    capped = np.arange(len(counts), dtype=float)
    fit_p_value = goodness_of_fit(counts_of(ticks.block_sums(n_steps), n_steps), exact.posterior.mode)
    return Findings(
        exact,
        memory,
        fit_p_value,
        drift,
        bool((drift * (counts @ capped)) ** 2 > 9 * (counts @ capped**2)),
        ticks.mode == "split",
    )
