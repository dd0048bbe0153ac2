"""A walk-forward contest for the variance of the change across the next block of N moves."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from urncore.arrays import Floats
from urncore.inference.forecast.garch import ewma_variances, garch_variances
from urncore.inference.forecast.rolling_kappa import predictive_variances
from urncore.inference.forecast.scores import PAIRWISE_LEAD, ModelScore, standard_error
from urncore.inference.kappa.paper_fit import MIN_BLOCKS

RIVALS = ("ewma", "garch")
CONTESTANTS = ("urn", *RIVALS)
CONSTANT = "constant"
# Constant volatility measured on whole blocks. It gains all that memory or drift can give, and predicts nothing.
BLOCKWISE = "constant_blocks"
Z_90 = NormalDist().inv_cdf(0.95)  # half the width of a 90% range, in standard deviations
# Bounce can leave block after block unchanged. No block is expected to vary by less than this share of one move.
SMALLEST_SHARE = 0.1
SMALLEST_CHANGE = 1e-40  # keeps squares, and their ratios, within a float


@dataclass(frozen=True)
class VolatilityContest:
    outcomes: Floats  # the change across each predicted block
    variances: dict[str, Floats]  # by model: one for each outcome, and a last for the block to come
    next_move: dict[str, float]  # by model: the variance of that block's first move
    on_blocks: dict[str, bool]  # by rival: whether its last forecast was made from whole blocks
    garch_fits: list[bool]  # whether each succeeded
    without_garch: int  # the first forecasts, before any fit, in which constant volatility stands in

    def gains(self, model: str, over: str = CONSTANT) -> Floats:
        return log_scores(self.outcomes, self.variances[model]) - log_scores(self.outcomes, self.variances[over])

    def record(self, model: str) -> ModelScore:
        gains, held = self.gains(model), self.outcomes**2 <= Z_90**2 * self.variances[model][:-1]
        return ModelScore(float(gains.mean()), standard_error(gains), float(held.mean()))

    def spread_ahead(self, model: str, ahead: Floats) -> Floats:
        """The standard deviation up to `ahead[-1]` = N moves: a power law from one move's to the block's."""
        block = self.variances[model][-1]
        # The variance grows as (moves ahead)^power, where N^power is the block's variance over the next move's.
        block_over_move = max(block / self.next_move[model], 2)
        power = math.log(block_over_move, ahead[-1])
        growth = ahead * np.hypot(1, ahead) ** (power - 1)  # rounded off below one move
        return np.sqrt(block * growth / growth[-1])


def log_scores(outcomes: Floats, variances: Floats) -> Floats:
    """The Gaussian log density, less a constant: −(ln v + r²/v)/2, which is −½ QLIKE (Patton, 2011)."""
    predicted = variances[: len(outcomes)]
    return -0.5 * (np.log(predicted) + outcomes**2 / predicted)


def run_contest(changes: Floats, n_steps: int, window: int) -> VolatilityContest:
    """Each model's variance for every block after the first ten.

    The urn and the two constants learn from the last `window` blocks.
    """
    changes = np.copysign(np.maximum(np.abs(changes), SMALLEST_CHANGE), changes)
    blocks = changes[: len(changes) // n_steps * n_steps].reshape(-1, n_steps)
    sums, seen = blocks.sum(axis=1), np.arange(MIN_BLOCKS, len(blocks) + 1)
    # The forecast of the block to come also uses the moves since the last whole block.
    origins = np.append(seen[:-1] * n_steps, len(changes))
    outcomes = sums[MIN_BLOCKS:]
    per_move = _trailing_mean(np.einsum("ij,ij->i", blocks, blocks), window) / n_steps  # the mean square move
    ups_less_downs = 2 * np.count_nonzero(blocks > 0, axis=1) - n_steps

    ewma = ewma_variances(changes, origins, n_steps)
    garch, fits = garch_variances(changes, origins, n_steps)
    block_garch, block_fits = garch_variances(sums, seen, 1)
    floor = SMALLEST_SHARE * ewma / n_steps
    variances = {
        CONSTANT: n_steps * per_move,
        BLOCKWISE: np.maximum(_trailing_mean(sums**2, window), floor),
        "urn": per_move * predictive_variances(ups_less_downs, n_steps, window),
    }
    next_move, on_blocks = dict.fromkeys(variances, float(per_move[-1])), {}
    for rival, by_move, by_block in (("ewma", ewma, ewma_variances(sums, seen, 1)), ("garch", garch, block_garch)):
        # Where a model has made no forecast it gains nothing, and no other rule takes its name.
        by_move = np.where(np.isnan(by_move), variances[CONSTANT], by_move)
        by_block = np.where(np.isnan(by_block), by_move, np.maximum(by_block, floor))
        variances[rival], on_blocks[rival] = _better_so_far(outcomes, by_move, by_block)
        next_move[rival] = float(by_move[-1]) / n_steps
    return VolatilityContest(outcomes, variances, next_move, on_blocks, fits + block_fits, int(np.isnan(garch).sum()))


def _trailing_mean(values: Floats, window: int) -> Floats:
    """The mean of the last `window` values or fewer, once MIN_BLOCKS, MIN_BLOCKS + 1, ... are known."""
    # Differences of a running sum would lose everything after one huge value.
    totals = np.convolve(values, np.ones(window))[: len(values)]
    return (totals / np.minimum(np.arange(1, len(values) + 1), window))[MIN_BLOCKS - 1 :]


def _better_so_far(outcomes: Floats, by_move: Floats, by_block: Floats) -> tuple[Floats, bool]:
    """For each block, the variance from single moves, or from blocks if those clearly lead so far; and which now.

    An analyst would give these models every daily return, but bars of trades, whose single moves bounce. Without
    the run on blocks, the urn would beat rivals that nobody would use.
    """
    gains = log_scores(outcomes, by_block) - log_scores(outcomes, by_move)
    on_blocks = np.append(False, np.cumsum(gains) > PAIRWISE_LEAD * np.sqrt(np.cumsum(gains**2)))
    return np.where(on_blocks, by_block, by_move), bool(on_blocks[-1])
