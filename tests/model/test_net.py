from itertools import product

import numpy as np
import pytest

import urncore
from tests.series import net_chance
from urncore.model.net import net_autocorrelation, net_pmf

N = 8
PATHS = np.array(list(product((-1, 1), repeat=N)))


def path_weights(*parameters):
    """Each block's probability, with the move before it drawn from the long-run law of a block's last move."""
    given = {last: np.array([net_chance(path, last, N, *parameters) for path in PATHS]) for last in (-1, 1)}
    to_up, to_down = given[-1][PATHS[:, -1] > 0].sum(), given[1][PATHS[:, -1] < 0].sum()
    return (to_up * given[1] + to_down * given[-1]) / (to_up + to_down)


@pytest.mark.parametrize("parameters", [(0.4, -0.3, 0.2), (-0.5, 0.7, -0.4), (0.0, 0.0, 0.9), (0.5, -0.99, 0.0)])
def test_the_pmf_and_the_autocorrelation_equal_an_enumeration_of_all_paths(parameters):
    weights, x = path_weights(*parameters), PATHS.cumsum(axis=1)
    np.testing.assert_allclose(net_pmf(*parameters, N), np.bincount((x[:, -1] + N) // 2, weights), atol=1e-14)
    expected = weights @ (x[:, 2:3] * x[:, 3:]) / np.sqrt((weights @ x[:, 2] ** 2) * (weights @ x[:, 3:] ** 2))
    np.testing.assert_allclose(net_autocorrelation(*parameters, N, 3, np.arange(1, 6)), expected, rtol=1e-10)


def test_without_persistence_and_drift_it_is_the_papers_walk():
    kappas, lags = np.array([-0.5, 0.1, 0.5]), np.arange(1, 41)
    np.testing.assert_allclose(net_pmf(kappas, 0, 0, 100), urncore.pmf(kappas, 100), atol=1e-15)
    expected = urncore.position_autocorrelation(kappas, 100, 60, lags)
    np.testing.assert_allclose(net_autocorrelation(kappas, 0, 0, 100, 60, lags), expected)
