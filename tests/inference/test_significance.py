import pytest
from scipy import stats

from urncore.inference.significance import chi_square_tail, two_sided


@pytest.mark.parametrize("degrees", [1, 2, 7, 18, 301])
def test_the_chi_square_tail(degrees):
    for statistic in (0, 0.5, degrees, 3 * degrees + 40):
        assert chi_square_tail(statistic, degrees) == pytest.approx(stats.chi2.sf(statistic, degrees), rel=1e-9)


def test_the_normal_tail():
    assert two_sided(-1.7) == pytest.approx(2 * stats.norm.sf(1.7))
