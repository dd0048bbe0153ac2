import io

import numpy as np
import pytest

import urncore
from tests.series import PRICES, codes, jumps, lines, prices_of, read


def test_the_date_range_includes_both_days():
    text = lines("{d:%Y-%m-%d} 16:00,{p}")
    assert read(text, start="2024-01-26", end="2024-01-28").prices.tolist() == PRICES[1:4]
    for options, cause in (({"start": "2030-01-01"}, "runs from 2024-01-25"), ({"end": "1/2/24"}, "not a date")):
        with pytest.raises(urncore.InputError, match=cause):
            read(text, **options)


def test_moves_across_session_gaps_can_be_left_out():
    text = b"time,price\n2024-01-02 15:58,10\n2024-01-02 15:59,11\n2024-01-03 09:30,20\n2024-01-03 09:31,19\n"
    assert urncore.analyze(io.BytesIO(text), tick_size=1).ticks.moves.tolist() == [1, 9, -1]
    assert urncore.analyze(io.BytesIO(text), tick_size=1, skip_gaps=True).ticks.moves.tolist() == [1, -1]
    with pytest.raises(urncore.InputError, match="needs dates"):
        urncore.analyze(PRICES, skip_gaps=True)


def test_returns_given_as_prices_are_called_out():
    returns = np.random.default_rng(0).normal(size=500)
    assert "not_prices" in codes(urncore.analyze(returns, values="prices"))
    assert "not_prices" not in codes(urncore.analyze(returns.cumsum()))


def test_two_instruments_in_one_column_are_called_out():
    one, other = prices_of(jumps(1000)), prices_of(jumps(1000, seed=1)) + 900
    assert "mixed_series" in codes(urncore.analyze(np.where(np.random.default_rng(0).random(1001) < 0.3, one, other)))
    assert "mixed_series" not in codes(urncore.analyze(one))


@pytest.mark.parametrize("spread", [1, 60])
def test_one_instrument_with_a_wide_spread_is_not_mixed(spread):
    rng = np.random.default_rng(0)
    sides = np.repeat(rng.integers(2, size=1000), 4)
    prices = 2000 + np.cumsum(jumps(4000) * rng.choice([1, 12], 4000, p=[0.9, 0.1])) + spread * sides
    assert "mixed_series" not in codes(urncore.analyze(prices))
