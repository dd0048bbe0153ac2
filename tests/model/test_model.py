from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy import stats

import urncore
from urncore.model.distribution import support
from urncore.model.paper import variance_limit_series

KAPPAS = [Fraction(text) for text in ("-1/2", "-3/10", "0", "1/1000000000000", "9/20", "1/2")]


def every_path(kappa, n_steps):
    """Each possible walk with its exact probability."""
    for steps in product((-1, 1), repeat=n_steps):
        chance, x = Fraction(1), 0
        for step in steps:
            chance *= Fraction(1, 2) + kappa / n_steps * x * step
            x += step
        yield steps, chance


def enumerated_pmf(kappa, n_steps, n):
    mass = Counter()
    for steps, chance in every_path(kappa, n_steps):
        mass[sum(steps[:n])] += chance
    return dict(sorted(mass.items()))


@pytest.mark.parametrize("kappa", KAPPAS)
@pytest.mark.parametrize(("n_steps", "n"), [(1, 1), (2, 2), (7, 3), (8, 8)])
def test_distribution_moments_and_closed_form_equal_enumeration(kappa, n_steps, n):
    mass = enumerated_pmf(kappa, n_steps, n)
    second, fourth = (float(sum(p * x**power for x, p in mass.items())) for power in (2, 4))
    arguments = float(kappa), n_steps, n
    np.testing.assert_allclose(urncore.pmf(*arguments), [float(p) for p in mass.values()], rtol=1e-13)
    assert urncore.variance(*arguments) == pytest.approx(second, rel=1e-13)
    assert urncore.fourth_moment(*arguments) == pytest.approx(fourth, rel=1e-13)
    assert urncore.kurtosis(*arguments) == pytest.approx(fourth / second**2, rel=1e-13)
    for q in (Fraction(3, 2), Fraction(-1), Fraction(1)):
        assert urncore.generating_function(kappa, n_steps, q, n) == sum(p * q**x for x, p in mass.items())


def test_closed_form_equals_the_recursion_where_floats_would_cancel():
    recursion = urncore.pmf(0.4, 50) @ 1.1 ** np.arange(-50, 51, 2)
    assert float(urncore.generating_function(Fraction(2, 5), 50, Fraction(11, 10))) == pytest.approx(recursion, 1e-12)


@pytest.mark.parametrize("kappa", KAPPAS)
@pytest.mark.parametrize(("n", "lag"), [(1, 1), (3, 0), (3, 5), (6, 2)])
def test_autocorrelations_equal_enumeration(kappa, n, lag):
    paths = list(every_path(kappa, 8))
    steps, weight = np.array([p for p, _ in paths]), np.array([float(c) for _, c in paths])
    early, late = steps[:, :n].sum(axis=1), steps[:, : n + lag].sum(axis=1)
    positions = weight @ (early * late) / np.sqrt((weight @ early**2) * (weight @ late**2))
    assert urncore.position_autocorrelation(float(kappa), 8, n, lag) == pytest.approx(positions, rel=1e-12)
    expected = weight @ (steps[:, n - 1] * steps[:, n + lag - 1])
    assert urncore.step_autocorrelation(float(kappa), 8, n, lag) == pytest.approx(expected, abs=1e-14)


def test_arrays_of_kappa_and_lag_match_one_at_a_time():
    kappas, lags = [-0.4, 0.1, 0.5], [1, 4]
    np.testing.assert_array_equal(urncore.pmf(kappas, 9), [urncore.pmf(k, 9) for k in kappas])
    for function in (urncore.position_autocorrelation, urncore.step_autocorrelation):
        expected = [[function(k, 9, 3, lag) for lag in lags] for k in kappas]
        np.testing.assert_allclose(function(kappas, 9, 3, lags), expected)


def test_zero_kappa_is_binomial_far_into_the_tails():
    np.testing.assert_allclose(urncore.pmf(0, 1000), stats.binom.pmf(np.arange(1001), 1000, 0.5), rtol=1e-9)


@pytest.mark.parametrize(("kappa", "limit"), [(0.4, 2.4706), (0, 1), (-0.4, 0.4988)])
def test_long_walks_approach_the_normal_limit(kappa, limit):
    assert urncore.variance_limit(kappa) == pytest.approx(limit, abs=1e-4)
    z = np.arange(-10_000, 10_001, 2) / 100
    np.testing.assert_allclose(urncore.pmf(kappa, 10_000) * 50, urncore.normal_limit(kappa, z), atol=1e-4)


@pytest.mark.parametrize(
    ("series", "exact"),
    [
        (lambda k: urncore.variance_series(k, 20), lambda k: urncore.variance(k, 20)),
        (lambda k: urncore.fourth_moment_series(k, 20), lambda k: urncore.fourth_moment(k, 20)),
        (variance_limit_series, urncore.variance_limit),
    ],
)
def test_series_err_only_at_third_order(series, exact):
    assert (series(0.002) - exact(0.002)) / (series(0.001) - exact(0.001)) == pytest.approx(8, rel=0.01)


def test_simulation_is_seeded_and_follows_the_pmf():
    steps = urncore.simulate(0.45, 8, 40_000, seed=3)
    np.testing.assert_array_equal(steps, urncore.simulate(0.45, 8, 40_000, seed=3))
    assert set(np.unique(steps)) == {-1, 1}
    expected = [40_000 * float(p) for p in enumerated_pmf(Fraction(9, 20), 8, 8).values()]
    assert stats.chisquare(np.bincount((steps.sum(axis=1) + 8) // 2), expected).pvalue > 0.01


@pytest.mark.parametrize(
    ("function", "arguments", "named"),
    [
        (urncore.pmf, (0.6, 10), "kappa"),
        (urncore.pmf, (float("nan"), 10), "kappa"),
        (urncore.pmf, ("high", 10), "kappa"),
        (urncore.pmf, (0.1, 10_001), "n_steps"),
        (urncore.variance, (0.1, 2.5), "n_steps"),
        (urncore.pmf, (0.1, 10, 11), "n must"),
        (urncore.position_autocorrelation, (0.1, 10, 5, 6), "lag"),
        (urncore.simulate, (0.1, 10, 0), "n_paths"),
        (urncore.generating_function, (0.1, 10, 0), "q must"),
    ],
)
def test_bad_arguments_are_named(function, arguments, named):
    with pytest.raises(urncore.InputError, match=named):
        function(*arguments)


def test_the_positions_and_the_lags_that_a_walk_can_reach():
    assert support(3).tolist() == [-3, -1, 1, 3]
    with pytest.raises(urncore.InputError, match="n_steps - n = 7,"):
        urncore.position_autocorrelation(0.1, 10, 3, 8)
