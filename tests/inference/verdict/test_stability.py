import numpy as np
import pytest
from scipy import stats

from tests.series import correlated_returns
from urncore.inference.verdict import stability
from urncore.inference.verdict.stability import Part, Stability, check_stability, pooled


def by_loop(e, q):
    """For each quarter: the ratio, its variance, and its variance without memory."""
    found = []
    for own in np.split(e, 4):
        u = np.array(
            [2 / q * own[t] * sum((q - j) * own[t - j] for j in range(1, min(q, t + 1))) for t in range(len(own))]
        )
        r, total = u.sum() / (own @ own), own @ own
        found.append((1 + r, np.sum((u - r * own**2) ** 2) / total**2, u @ u / total**2))
    return np.array(found).T


def near_p(e):
    ratios, variances, _ = by_loop(e, 2)
    mean = np.average(ratios, weights=1 / variances)
    return stats.chi2.sf(np.sum((ratios - mean) ** 2 / variances), 3)


def far_p(e):
    ratios, _, null = by_loop(e, 32)
    scores = []
    for join in (1, 2, 3):
        sides = [
            (ratios[part].mean(), null[part].sum() / len(null[part]) ** 2) for part in (slice(join), slice(join, 4))
        ]
        scores.append(abs(np.log(sides[0][0] / sides[1][0])) / np.sqrt(sum(var / ratio for ratio, var in sides)))
    return 3 * 2 * stats.norm.sf(max(scores))


def test_neighbours_alone_are_tested_in_a_short_series():
    e = np.r_[correlated_returns(500, 0.5), correlated_returns(500, 0.3, seed=1)]
    found, (ratios, variances, null) = check_stability(e), by_loop(e, 2)
    np.testing.assert_allclose(
        [(p.variance_ratio, p.variance, p.null_variance) for p in found.parts], np.c_[ratios, variances, null]
    )
    assert [(part.first, part.stop) for part in found.parts] == [(0, 250), (250, 500), (500, 750), (750, 1000)]
    assert found.p_value == pytest.approx(near_p(e))
    assert [check_stability(e[:n]).verdict == "too_little_data" for n in (399, 400)] == [True, False]


def test_both_tests_pay_for_the_other_and_the_far_one_for_its_three_joins():
    near = np.r_[correlated_returns(1280, 0.1), correlated_returns(1280, -0.1, seed=1)]
    found = check_stability(near)
    assert (found.verdict, found.horizon, found.p_value) == (
        "changing",
        2,
        pytest.approx(2 * near_p(near), rel=1e-6, abs=0),
    )
    far = correlated_returns(2560, 0) + np.r_[0.3 * np.repeat([1, -1] * 5, 128), np.zeros(1280)]
    found = check_stability(far)
    assert (found.verdict, found.horizon, found.p_value) == (
        "changing",
        32,
        pytest.approx(2 * far_p(far), rel=1e-6, abs=0),
    )
    np.testing.assert_allclose([part.variance_ratio for part in found.parts], by_loop(far, 32)[0])


@pytest.mark.parametrize(
    ("before", "after", "verdict"),
    [(0, 0.06, "steady"), (0, 0.14, "changing")],
)
def test_a_change_must_be_large_as_well_as_clear(before, after, verdict):
    found = check_stability(np.r_[correlated_returns(50_000, before), correlated_returns(50_000, after, seed=1)])
    assert (found.verdict, found.slight) == (verdict, verdict == "steady")


def parts_with(ratios):
    return tuple(Part(10 * k, 10 * k + 10, ratio, 0.04, 0.01) for k, ratio in enumerate(ratios))


@pytest.mark.parametrize(("last", "sizeable"), [(0.45, False), (0.55, True)])
def test_beside_strong_memory_a_change_must_be_a_third_of_it(last, sizeable):
    assert stability._test_near(parts_with([0.3, 0.3, 0.3, last]))[1] == sizeable


def test_pooled_parts_have_the_variance_of_a_mean():
    assert pooled(parts_with([1, 2])) == Part(0, 20, 1.5, 0.02, 0.005)


def test_the_turning_points_leave_the_least_variance_within_the_two_groups():
    for ratios in np.random.default_rng(0).random((50, 4)):

        def within(run, ratios=ratios):
            return sum(len(group) * group.var() for group in (ratios[slice(*run)], np.delete(ratios, slice(*run))))

        first, stop = min(((a, b) for a in range(1, 4) for b in range(a + 1, 5)), key=within)
        assert Stability(parts=parts_with(ratios)).turning_points == sorted({0, 10 * first, 10 * stop, 40})


def test_strict_alternation_has_a_small_variance_but_not_none():
    assert 0 < check_stability(np.resize([1.0, -1.0], 400)).parts[0].variance < 1e-3
