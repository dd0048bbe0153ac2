import numpy as np
import pytest
from scipy.signal import lfilter

from tests.series import bouncing, correlated_returns
from urncore.inference.verdict import plain_variance
from urncore.inference.verdict.plain_variance import mean_reverting_horizon, variance_per_move, volatility_factor


def by_loop(changes, q):
    """Lo and MacKinlay's unbiased estimator, from sums whose squares are taken about zero."""
    sums = np.array([changes[t : t + q].sum() for t in range(len(changes) - q + 1)])
    return (np.mean(sums**2) - (q * changes.mean()) ** 2) / q / (1 - q / len(changes))


def test_the_variance_equals_a_plain_loop_and_ignores_drift():
    changes = correlated_returns(2000, 0.2)
    assert variance_per_move(changes + 0.3, 16) == pytest.approx(by_loop(changes + 0.3, 16))
    assert variance_per_move(changes + 0.3, 1) == pytest.approx(changes.var(ddof=1))


def test_the_volatility_factor_equals_a_plain_loop_over_both_halves():
    changes = np.diff(bouncing(5121))
    single, far = (np.mean([by_loop(half, q) for half in np.split(changes, 2)]) for q in (1, 64))
    assert volatility_factor(changes) == pytest.approx(np.sqrt(single / far))


def test_there_is_no_factor_unless_it_levels_off_in_both_halves():
    changes = np.diff(bouncing(8001))
    unlike_halves = np.r_[np.diff(bouncing(4001)), 0.001 * correlated_returns(4000, 0.5)]
    still_falling = np.diff(bouncing(8001, 0.97))
    assert [volatility_factor(each) for each in (changes[:1279], unlike_halves, still_falling)] == [None] * 3
    assert volatility_factor(np.r_[changes[:4000], 10 * changes[4000:]]) is not None


@pytest.mark.parametrize(
    ("n", "decay", "held"),
    [(9000, 0, 1024), (300, 0, 32), (127, 0, 0), (9000, 0.9, 1024), (9000, 0.997, 0), (9000, 1, 0)],
)
def test_a_level_is_held_if_the_pull_is_quick_beside_the_longest_horizon(n, decay, held):
    assert mean_reverting_horizon(np.diff(lfilter([1], [1, -decay], correlated_returns(n + 1, 0)))) == held


@pytest.mark.parametrize(("slope", "stays"), [(0.15, True), (0.4, False)])
def test_medians_stay_if_eight_windows_take_them_at_most_twice_as_far_as_one(slope, stays):
    # Neighbouring medians differ by about 1, and those eight apart by 8 × the slope.
    medians = 100 + np.arange(40) % 2 + slope * np.arange(40)
    assert plain_variance._median_stays(np.repeat(10 * medians, 20), 20) == stays
