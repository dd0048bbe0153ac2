import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from urncore.arrays import lower_quantile, median, quantile


@given(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=30), st.floats(0, 1))
def test_a_quantile_is_numpys(values, share):
    found = quantile(np.array(values), share), median(np.array(values))
    assert found == pytest.approx((np.quantile(values, share), np.median(values)), abs=1e-6)
    assert lower_quantile(np.array(values), share) == np.quantile(values, share, method="lower")
