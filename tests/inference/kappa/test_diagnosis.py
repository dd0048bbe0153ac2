import numpy as np
import pytest

from tests.series import analyze_moves
from urncore.inference.kappa.paper_fit import reachable_ratios


def test_the_reachable_ratios_are_those_of_the_closed_form():
    assert reachable_ratios(20) == pytest.approx(
        [((1 + 4 * eps) ** 20 - 1) / (4 * eps) / 20 for eps in (-0.025, 0.025)]
    )


@pytest.mark.parametrize("size", [1, 3])
@pytest.mark.parametrize(("rises", "lopsided"), [(229, False), (231, True)])
def test_drift_is_lopsided_beyond_three_standard_errors(rises, lopsided, size):
    moves = size * np.random.default_rng(0).permutation(np.repeat([1, -1], [rises, 400 - rises]))
    found = analyze_moves(moves, tick_size=0.25).diagnosis
    assert (found.drift, found.lopsided) == (pytest.approx(rises / 200 - 1), lopsided)


def test_a_long_move_counts_for_one_tick_less_than_a_block():
    for rises in range(232, 243):
        moves = np.r_[np.repeat([1, -1], [rises, 400 - rises]), np.resize([9, -9], 20)]
        capped = np.clip(moves, -3, 3)
        found = analyze_moves(moves, n_steps=4, mode="split").diagnosis
        assert found.lopsided == (capped.sum() > 3 * np.linalg.norm(capped))
