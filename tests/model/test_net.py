from itertools import product

import numpy as np
import pytest

import urncore
from tests.series import net_chance
from urncore.model.net import net_autocorrelation, net_pmf, step_products

N = 8
PATHS = np.array(list(product((-1, 1), repeat=N)))


def path_weights(*parameters):
    """Each block's probability, with the move before it drawn from the long-run law of a block's last move."""
    given = {last: np.array([net_chance(path, last, N, *parameters) for path in PATHS]) for last in (-1, 1)}
    to_up, to_down = given[-1][PATHS[:, -1] > 0].sum(), given[1][PATHS[:, -1] < 0].sum()
    return (to_up * given[1] + to_down * given[-1]) / (to_up + to_down)


@pytest.mark.parametrize("parameters", [(0.4, -0.3, 0.2), (-0.5, 0.7, -0.4), (0.0, 0.0, 0.9), (0.5, -0.99, 0.0)])
def test_the_pmf_equals_an_enumeration_of_all_paths(parameters):
    weights, x = path_weights(*parameters), PATHS.cumsum(axis=1)
    np.testing.assert_allclose(net_pmf(*parameters, N), np.bincount((x[:, -1] + N) // 2, weights), atol=1e-14)


@pytest.mark.parametrize("parameters", [(0.4, -0.3, 0.2), (-0.5, 0.7, -0.4), (0.5, 0.0, 0.0)])
def test_products_and_positions_equal_an_enumeration_of_four_blocks(parameters):
    paths = np.array(list(product((-1, 1), repeat=12)))

    def chances(last):
        blocks = (
            (path[start : start + 3], path[start - 1] if start else last) for path in paths for start in range(0, 12, 3)
        )
        return np.reshape([net_chance(block, before, 3, *parameters) for block, before in blocks], (-1, 4)).prod(axis=1)

    given = {last: chances(last) for last in (-1, 1)}
    to_up, to_down = given[-1][paths[:, 2] > 0].sum(), given[1][paths[:, 2] < 0].sum()
    weights = (to_up * given[1] + to_down * given[-1]) / (to_up + to_down)
    expected = [weights @ (paths[:, :3] * paths[:, lag : lag + 3]).mean(axis=1) for lag in range(1, 10)]
    np.testing.assert_allclose(step_products(*parameters, 3, 9), expected, atol=1e-13)

    windows = np.stack([paths[:, start : start + 3].cumsum(axis=1) for start in range(3)])
    moments = np.einsum("p,spi,spj->ij", weights, windows, windows)
    expected = moments[0, 1:] / np.sqrt(moments[0, 0] * np.diag(moments)[1:])
    np.testing.assert_allclose(net_autocorrelation(*parameters, 3, 1, np.arange(1, 3)), expected, rtol=1e-10)


def test_without_persistence_and_drift_it_is_the_papers_walk():
    kappas, lags = np.array([-0.5, 0.1, 0.5]), np.arange(1, 41)
    np.testing.assert_allclose(net_pmf(kappas, 0, 0, 100), urncore.pmf(kappas, 100), atol=1e-15)
    within_a_block = sum(urncore.step_autocorrelation(kappas, 100, n, 3) for n in range(1, 98)) / 100
    np.testing.assert_allclose(step_products(kappas, 0, 0, 100, 3)[:, -1], within_a_block)
    np.testing.assert_allclose(net_autocorrelation(0, 0, 0, 100, 60, lags), np.sqrt(60 / (60 + lags)))
