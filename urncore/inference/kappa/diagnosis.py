"""What the blocks say about κ: where it comes from, and whether the urn describes them."""

from dataclasses import dataclass

import numpy as np

from urncore.inference.kappa.block_check import BlockCheck, mean_step
from urncore.inference.kappa.measures import HistogramDistance, counts_of, match
from urncore.inference.kappa.paper_fit import Fit, goodness_of_fit
from urncore.inference.significance import LEVEL, Verdict
from urncore.prices.ticks import Ticks


@dataclass(frozen=True)
class Diagnosis:
    exact: Fit
    block_check: BlockCheck
    fit_p_value: float | None
    drift: float  # the mean step
    lopsided: bool  # the drift is more than chance allows
    match: HistogramDistance

    @property
    def at_limit(self) -> bool:
        return self.exact.at_limit

    @property
    def jump_artefact(self) -> bool:
        """Whether κ is clearly positive only because moves of several ticks were split into runs."""
        block_check = self.block_check
        raised = self.exact.posterior.interval[0] > 0 and block_check.widened_by_sizes
        return block_check.testable and raised and block_check.verdict != Verdict.MOMENTUM

    @property
    def poor_fit(self) -> bool:
        return self.fit_p_value is not None and self.fit_p_value < LEVEL

    @property
    def sound(self) -> bool:
        """Whether nothing in the blocks speaks against the paper's κ."""
        return (
            self.block_check.testable
            and self.match.close
            and not (self.at_limit or self.jump_artefact or self.poor_fit)
        )


def diagnose(ticks: Ticks, exact: Fit, block_check: BlockCheck) -> Diagnosis:
    """The fit's match to the blocks, and the drift m in them.

    The drift is lopsided if it is over three standard errors: (m·ΣL)² > 9·ΣL², for move sizes L capped at N − 1.
    """
    n_steps, sizes = exact.n_steps, np.abs(ticks.moves)
    drift = mean_step(sizes, np.sign(ticks.moves), n_steps)
    moves_by_size = np.bincount(np.minimum(sizes, n_steps - 1, dtype=np.int32))
    capped = np.arange(len(moves_by_size), dtype=float)
    lopsided = (drift * (moves_by_size @ capped)) ** 2 > 9 * (moves_by_size @ capped**2)
    blocks = counts_of(ticks.block_sums(n_steps), n_steps)
    at_mode, at_mean = exact.pmfs
    return Diagnosis(
        exact,
        block_check,
        goodness_of_fit(blocks, at_mode),
        drift,
        bool(lopsided),
        match(blocks, at_mean),
    )
