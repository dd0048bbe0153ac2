import numpy as np
import pytest

from urncore.inference.verdict import lagged


@pytest.mark.parametrize("q", [2, 5, 16])
@pytest.mark.parametrize("slab", [7, 50, 1000])
def test_the_weighted_past_equals_a_plain_loop_across_slabs(q, slab, monkeypatch):
    monkeypatch.setattr(lagged, "SLAB", slab)
    e = np.random.default_rng(0).standard_normal(120)
    found = np.concatenate([past(q) for _, past in lagged.weighted_past_sums(e, 16)])
    expected = [sum((q - j) * e[t - j] for j in range(1, min(q, t + 1))) for t in range(120)]
    np.testing.assert_allclose(found, expected, atol=1e-10)
