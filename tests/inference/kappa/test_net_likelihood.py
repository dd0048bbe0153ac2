import math
from itertools import product

import numpy as np
import pytest
from scipy.optimize import minimize

from tests.series import net_chance, net_directions, net_mean
from urncore.inference.kappa import net_likelihood
from urncore.inference.kappa.net_likelihood import count_transitions, influence, profile
from urncore.model.net import coefficients

BOTH, DRIFT_ONLY = np.array([True, True]), np.array([False, True])
STEPS = net_directions(603, 0.3, -0.35, 0.3, n_steps=6)


def by_differences(function, at):
    return np.array([(function(at + step) - function(at - step)) / 2e-6 for step in 1e-6 * np.eye(len(at))])


def means_by_loop(start, parameters):
    """E[s] of each scored move."""
    opened = [t - (t - start) % 6 for t in range(len(STEPS))]
    return np.array([net_mean(STEPS[opened[t] : t].sum(), STEPS[t - 1], 6, *parameters) for t in range(6, len(STEPS))])


def information_by_loop(start, at):
    """Fisher's, with that of the prior; and each move's score."""
    means, gradients = means_by_loop(start, at), by_differences(lambda point: means_by_loop(start, point), at)
    scores = gradients * STEPS[6:] / (1 + STEPS[6:] * means)
    return gradients / (1 - means**2) @ gradients.T + 3 * np.eye(3), scores


def test_the_likelihood_of_every_path_at_every_start_equals_the_product_of_its_chances():
    opening, parameters, total = [1, -1, 1, 1], (0.45, -0.3, 0.2), np.zeros(4)
    for rest in product((-1, 1), repeat=7):
        steps = np.array([*opening, *rest])
        counts = count_transitions(steps > 0, 4)
        found = np.exp(counts.log_likelihood(*parameters)) / 2**7
        for start, chance in zip(counts.starts, found, strict=True):
            last = np.roll(steps, 1)
            blocks = [net_chance(steps[at : at + 4], last[at], 4, *parameters) for at in range(start, 11, 4)]
            unscored = net_chance(steps[start:4], last[start], 4, *parameters)
            assert chance == pytest.approx(math.prod(blocks) / unscored)
        total += found
    np.testing.assert_allclose(total, 1)


@pytest.mark.parametrize("at", [(0.3, -0.4, 0.2), (-0.2, 0.3, -0.5)])
def test_the_slopes_equal_differences(at):
    expected = by_differences(lambda point: coefficients(*point), np.array(at))
    np.testing.assert_allclose(net_likelihood._slopes(*np.array(at)), expected, atol=1e-8)


def test_the_profile_equals_a_general_optimisers():
    counts, kappas = count_transitions(STEPS > 0, 6), np.array([-0.5, 0.4])
    found = profile(counts, kappas, BOTH)
    for column, kappa in enumerate(kappas):
        best = minimize(lambda x, k=kappa: -counts.log_likelihood(k, *x)[2], [-0.3, 0.3], method="Nelder-Mead")
        assert found.best[2, column] == pytest.approx(best.x, abs=0.006)
        assert found.peak[2, column] == pytest.approx(-best.fun, abs=0.006)
        information, _ = information_by_loop(counts.starts[2], np.r_[kappa, found.best[2, column]])
        assert found.log_volume[2, column] == pytest.approx(-math.log(np.linalg.det(information[1:, 1:])) / 2)
    assert not profile(counts, kappas, DRIFT_ONLY).best[..., 0].any()


def test_the_search_starts_from_the_markov_chains_estimates():
    counts, now, before = count_transitions(STEPS > 0, 6), STEPS[6:], STEPS[5:-1]
    after_rise, after_fall = (now[before == last].sum() / (np.sum(before == last) + 1) for last in (1, -1))
    persistence, drift = net_likelihood._first_guess(counts, BOTH)
    assert [net_mean(0, last, 6, 0, persistence, drift) for last in (1, -1)] == pytest.approx([after_rise, after_fall])
    assert net_likelihood._first_guess(counts, DRIFT_ONLY) == pytest.approx([0, now.sum() / (len(now) + 1)])


def test_each_blocks_influence_equals_its_score_over_the_information():
    counts, at = count_transitions(STEPS > 0, 6), np.array([0.25, -0.3, 0.35])
    information, scores = information_by_loop(counts.starts[1], at)
    pulls, variance = influence(counts, 1, at, BOTH)
    assert variance == pytest.approx(np.linalg.inv(information)[0, 0])
    np.testing.assert_allclose(pulls, np.linalg.solve(information, scores)[0, 3:].reshape(-1, 6).sum(axis=1), atol=1e-8)


def test_a_parameter_that_is_not_fitted_adds_nothing_to_kappas_variance():
    counts, at = count_transitions(STEPS > 0, 6), np.array([0.25, 0.0, 0.35])
    information = information_by_loop(counts.starts[1], at)[0][::2, ::2]
    assert influence(counts, 1, at, DRIFT_ONLY)[1] == pytest.approx(np.linalg.inv(information)[0, 0])


def test_long_blocks_are_tried_at_evenly_spaced_starts_counted_from_the_end():
    starts = count_transitions(net_directions(1285, 0, 0, 0) > 0, 128).starts
    assert starts.tolist() == [(5 + 2 * place) % 128 for place in range(64)]


def test_the_search_stays_inside_the_prior_when_every_move_undoes_the_last():
    found = profile(count_transitions(np.arange(300) % 2 == 0, 6), np.array([0.0]), BOTH)
    assert (np.isfinite(found.peak).all(), found.best[0, 0, 0]) == (True, pytest.approx(-1, abs=0.01))
