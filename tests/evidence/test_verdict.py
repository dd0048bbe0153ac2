import numpy as np
import pytest

import urncore
from tests.series import compounded, correlated_returns, directions, prices_of
from urncore.inference.verdict.plain_variance import spread_factor


def test_the_plain_spread_is_of_returns_and_leaves_a_split_out():
    returns = correlated_returns(3000, 0.3)
    evidence = urncore.analyze(compounded(np.insert(returns, 1000, -100 * np.log(3)))).evidence
    q, plain = evidence.checks.prices.strongest.moves, returns / 100
    sums = np.convolve(plain, np.ones(q), "valid")
    assert evidence.spread_factor == pytest.approx(sums.std() / plain.std() / q**0.5, rel=0.002)
    assert [(split.row, split.ratio) for split in evidence.splits] == [(1001, 3)]


def test_the_parts_of_the_series_end_at_their_last_moves_rows():
    evidence = urncore.analyze(np.repeat(prices_of(directions(400)), 2)).evidence
    assert evidence.edges == {0: 0, 100: 200, 200: 400, 300: 600, 400: 800}


def test_large_moves_are_measured_as_log_returns():
    prices = compounded(15 * correlated_returns(2000, -0.4))
    evidence, plain = urncore.analyze(prices).evidence, np.diff(np.log(prices))
    assert evidence.spread_factor == pytest.approx(spread_factor(plain, evidence.checks.prices.strongest.moves))


def test_a_split_is_found_in_a_penny_stock_too():
    prices = compounded(np.insert(correlated_returns(500, 0), 250, -100 * np.log(2))) / 1000
    assert [split.row for split in urncore.analyze(prices).evidence.splits] == [251]


def test_many_bad_prints_are_not_taken_for_a_second_instrument():
    prices = prices_of(directions(3000))
    prices[7::15] += 500
    evidence = urncore.analyze(prices).evidence
    assert (len(evidence.spikes), evidence.mixed) == (200, False)
