import numpy as np
import pytest

import urncore
from tests.series import compounded, correlated_returns, directions, prices_of


def test_the_plain_spread_is_of_returns_and_leaves_a_split_out():
    returns = correlated_returns(3000, 0.3)
    evidence = urncore.analyze(compounded(np.insert(returns, 1000, -100 * np.log(3)))).evidence
    q, plain = evidence.checks.prices.strongest.moves, 2 * np.tanh(returns / 200)
    sums = np.convolve(plain, np.ones(q), "valid")
    assert evidence.spread_factor == pytest.approx(sums.std() / plain.std() / q**0.5, rel=0.002)
    assert [(split.row, split.ratio) for split in evidence.splits] == [(1001, 3)]


def test_the_parts_of_the_series_end_at_their_last_moves_rows():
    evidence = urncore.analyze(np.repeat(prices_of(directions(400)), 2)).evidence
    assert evidence.edges == {0: 0, 100: 200, 200: 400, 300: 600, 400: 800}
