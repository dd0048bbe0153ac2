import numpy as np
import pytest

from tests.series import jumps, prices_of, read
from urncore.prices.tickified import move_sizes, share_from_jumps, window_at, windows_through
from urncore.prices.ticks import to_ticks

PRICES = prices_of([1, 0, 3, -1, -2, 1])


def test_a_window_that_starts_inside_a_jump_keeps_the_whole_move_in_its_price_line():
    window = window_at(read(PRICES), to_ticks(PRICES, "split", 0.25), 2, 2)
    assert window.steps.tolist() == [1, 1, -1, -1, -1, 1]
    assert window.from_jump.tolist() == [True, True, False, True, True, False]
    assert (window.corners.tolist(), window.sums.tolist()) == ([1, 4, 5, 7, 8], [2, -2, 0])
    assert window.prices.tolist() == (5000 + 0.25 * np.array([1, 4, 3, 1, 2])).tolist()


@pytest.mark.parametrize("n_steps", [2, 20, 45, 1000])
def test_windows_reach_both_ends_and_hold_the_blocks_that_are_fitted(n_steps):
    prices = prices_of(jumps(3000))
    ticks = to_ticks(prices)
    windows = windows_through(read(prices), ticks, n_steps)
    assert (windows[0].first, windows[-1].first + len(windows[-1].steps)) == (0, ticks.n_ticks)
    for window in windows:
        assert window.sums.tolist() == ticks.block_sums(n_steps)[window.first // n_steps :][: len(window.sums)].tolist()


def test_sizes_are_in_ticks_unless_moves_are_many_ticks():
    ticks = to_ticks(PRICES, "split", 0.25)
    assert (move_sizes(read(PRICES), ticks).shares[:4].tolist(), share_from_jumps(ticks)) == ([0.6, 0.2, 0.2, 0], 5 / 8)
    prices = 100 + np.cumsum(np.resize([0.17, -0.5, 0.93, -0.61], 401))
    sizes = move_sizes(read(prices), to_ticks(prices))
    assert (sizes.in_ticks, sizes.width, sizes.shares.tolist()) == (False, 0.2, [0.25, 0, 0.25, 0.25, 0.25, 0, 0])
