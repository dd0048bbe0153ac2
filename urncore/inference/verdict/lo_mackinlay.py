"""The variance ratio test of Lo and MacKinlay (1988) on the prices themselves, as `arch` computes it."""

from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Mask

FEWEST_PERIODS = 5  # separate spans of the horizon. With fewer there is no variance to speak of


@dataclass(frozen=True)
class LoMacKinlay:
    horizon: int  # in rows, unchanged prices included
    variance_ratio: float
    z: float
    p_value: float
    on: str  # "log prices" or "prices"


def lo_mackinlay(prices: Floats, gaps: Mask | None, horizon: int, positive: bool) -> LoMacKinlay | None:
    """The overlapping test that is robust to changing volatility, or None where it is undefined.

    It is on log prices if they are all `positive`.
    """
    from arch.unitroot import VarianceRatio

    changes = np.diff(np.log(prices) if positive else prices)
    changes = changes if gaps is None else changes[~gaps]
    if len(changes) < FEWEST_PERIODS * horizon or changes.std() <= 1e-9 * np.abs(changes).max():
        return None
    test = VarianceRatio(np.concatenate([[0], np.cumsum(changes / changes.std())]), horizon)
    with np.errstate(all="ignore"):
        figures = float(test.vr), float(test.stat), float(test.pvalue)
    if not np.isfinite(figures).all():
        return None
    return LoMacKinlay(horizon, *figures, "log prices" if positive else "prices")
