import numpy as np
import pytest

import urncore
from tests.series import analyze_moves, directions
from urncore.inference.forecast import rolling_kappa as rolling


def sums_of(*parts):
    return np.concatenate(parts).reshape(-1, 20).sum(axis=1)


def test_changing_later_prices_changes_no_earlier_estimate():
    earlier, known = directions(6000, 0.55), 6000 // 20 - 9
    one, other = (rolling.rolling_kappa(sums_of(earlier, directions(4000, p, 1)), 20, 100) for p in (0.9, 0.3))
    np.testing.assert_allclose(one[:, :known], other[:, :known], atol=1e-12)
    assert abs(one[0, known + 50] - other[0, known + 50]) > 0.05


def test_each_estimate_is_a_fit_of_the_window_before_it(monkeypatch):
    monkeypatch.setattr(rolling, "BATCH", 38)  # the last batch then holds only the estimate after the last block
    moves = directions(4000, 0.6)
    estimates, variances = (
        rolling.rolling_kappa(sums_of(moves), 20, 50),
        rolling.predictive_variances(sums_of(moves), 20, 50),
    )
    assert estimates.shape == (3, 191)
    for block in (10, 49, 84, 200):
        posterior = analyze_moves(moves[20 * max(block - 50, 0) : 20 * block]).fit.posterior
        assert estimates[:, block - 10] == pytest.approx([posterior.mean, *posterior.interval], abs=1e-3)
        variance = np.trapezoid(posterior.density * urncore.variance(posterior.grid, 20), posterior.grid)
        assert variances[block - 10] == pytest.approx(variance, rel=1e-3)


def test_a_very_long_series_is_cut_to_its_latest_blocks():
    cases = (1000, 20), (12_000_000, 20), (30_000_000, 100)
    assert [rolling.first_block(*case) for case in cases] == [0, 100_000, 100_000]
