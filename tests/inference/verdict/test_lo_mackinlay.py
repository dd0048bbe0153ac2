import numpy as np

from tests.series import jumps, prices_of
from urncore.inference.verdict.lo_mackinlay import lo_mackinlay


def test_it_needs_five_periods_and_changes_that_differ_at_any_scale():
    prices = prices_of(jumps(100))
    assert [lo_mackinlay(prices[:n], None, 20, False) is None for n in (100, 101)] == [True, False]
    assert lo_mackinlay(np.arange(200.0), None, 20, False) is None
    ratios = [lo_mackinlay(scale * prices, None, 5, False).variance_ratio for scale in (1e-100, 1, 1e100)]
    np.testing.assert_allclose(ratios, ratios[1])
