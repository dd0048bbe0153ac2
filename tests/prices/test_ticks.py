import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.series import directions, jumps, prices_of
from urncore.errors import InputError
from urncore.prices.ticks import to_ticks


def test_the_papers_example():
    prices = np.array([1463.7, 1463.9, 1463.9, 1464.0, 1463.8])
    assert to_ticks(prices, "split", 0.1).steps.tolist() == [1, 1, 1, -1, -1]
    assert to_ticks(prices, "sign").steps.tolist() == [1, 1, -1]


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=60), st.integers(1, 5))
def test_the_level_moves_only_on_reaching_a_line(moves, coarseness):
    positions = np.cumsum([0, *moves])
    level, expected = 0, []
    for position in positions:
        while abs(position - level) >= coarseness:
            expected.append(1 if position > level else -1)
            level += coarseness * expected[-1]
    assert to_ticks((6000 + positions) / 100, "split", coarseness / 100).steps.tolist() == expected


@pytest.mark.parametrize(
    ("tick", "start"), [(0.25, 4000), (0.1, 1300), (1 / 64, 110), (5e-5, 1.1), (0.01, -2), (5, 30_000), (0.01, 9000)]
)
@pytest.mark.parametrize("stored_as", ["f8", "f4"])
def test_the_tick_is_detected(tick, start, stored_as):
    moves = jumps(3000)
    ticks = to_ticks((start + tick * np.cumsum([0, *moves])).astype(stored_as).astype(float), "split")
    assert ticks.detected_tick_size == tick
    assert ticks.moves.tolist() == moves.tolist()


@pytest.mark.parametrize("offsets", [[0.005], [0.0001, 0.0037, 0.005, 0.0099]])
def test_a_large_minority_of_odd_prints_does_not_hide_the_tick(offsets):
    rng = np.random.default_rng(0)
    prices = prices_of(jumps(5000), 0.01) + rng.choice(offsets, 5001) * (rng.random(5001) < 0.35)
    assert to_ticks(prices).detected_tick_size == 0.01


def test_a_tick_that_changes_part_way_gives_the_finer_one():
    assert to_ticks(prices_of([*(10 * directions(8000)), *jumps(3000)], 0.001)).detected_tick_size == 0.001


def test_mid_prices_between_the_lines_move_by_single_ticks():
    ticks = to_ticks(prices_of(directions(500)) + 0.125)
    assert (ticks.tick_size, ticks.steps.tolist()) == (0.25, directions(500).tolist())


def test_auto_splits_only_small_moves_on_a_grid():
    smooth = 100 + np.random.default_rng(0).normal(size=500).cumsum()
    assert (to_ticks(smooth).detected_tick_size, to_ticks(smooth).mode) == (None, "sign")
    assert to_ticks(smooth.round(2)).mode == "sign"
    assert to_ticks(smooth, tick_size=0.5).mode == "split"
    assert to_ticks(prices_of(jumps(500))).mode == "split"
    with pytest.raises(InputError, match="no grid"):
        to_ticks(smooth, "split")


def test_block_sums_survive_a_walk_beyond_sixteen_bits():
    moves = np.where(np.random.default_rng(0).random(200_010) < 0.8, 1, -1)
    assert to_ticks(prices_of(moves)).block_sums(20).tolist() == moves[:200_000].reshape(-1, 20).sum(axis=1).tolist()


@pytest.mark.parametrize(("prices", "tick"), [([1, 2, 9e12, 2], 1), ([1, 2, 3], 1e-9), ([1, 2, 3], 1e-320)])
def test_too_many_ticks_are_refused(prices, tick):
    with pytest.raises(InputError, match="200 million"):
        to_ticks(np.array(prices, dtype=float), "split", tick)


@pytest.mark.parametrize("tick", [0, -1, np.nan, np.inf, "0.1"])
def test_a_tick_must_be_a_positive_number(tick):
    with pytest.raises(InputError, match="tick_size"):
        to_ticks(np.array([1.0, 2.0]), tick_size=tick)
