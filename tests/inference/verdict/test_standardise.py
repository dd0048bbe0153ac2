import numpy as np
import pytest

from tests.series import jumps
from urncore.inference.verdict.standardise import standardise


@pytest.mark.parametrize("leaps", [1, 9])
def test_standardising_equals_a_direct_loop(leaps):
    changes = jumps(3000) * 0.25
    changes[200 : 300 * leaps : 300] *= 80
    scales = [np.abs(changes[:50]).mean()]
    for change in changes[:-1]:
        scales.append(0.97 * scales[-1] + 0.03 * abs(change))
    e, v = changes / scales, 1 / np.array(scales)
    limit = max(10, np.percentile(np.abs(e), 99.9))
    assert (limit > 10) == (leaps > 1)
    e = np.clip(e, -limit, limit)
    np.testing.assert_allclose(standardise(changes), e - v * (v @ e) / (v @ v))
