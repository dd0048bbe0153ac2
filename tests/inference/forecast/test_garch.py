from types import SimpleNamespace

import numpy as np
import pytest
from arch import arch_model

from tests.series import clustered
from urncore.inference.forecast import garch


def test_ewma_equals_its_recursion():
    changes = clustered(300)
    variance, expected = np.mean(changes[:100] ** 2), []
    for change in changes:
        variance = 0.94 * variance + 0.06 * change**2
        expected.append(10 * variance)
    found = garch.ewma_variances(changes, np.array([100, 110, 300]), 10)
    np.testing.assert_allclose(found, np.array(expected)[[99, 109, 299]])


def test_garch_equals_the_forecast_of_arch_itself():
    changes = clustered(2100)
    fitted = arch_model(changes, mean="Zero").fit(last_obs=2000, disp="off")
    expected = fitted.forecast(horizon=20, start=1999).variance.sum(axis=1).to_numpy()[::20]
    found, fits = garch.garch_variances(1e-6 * changes, np.arange(2000, 2101, 20), 20)
    np.testing.assert_allclose(found, 1e-12 * expected, rtol=2e-3)
    assert fits == [True]


def test_garch_filters_as_its_recursion_does():
    variance, expected = 2.0, []
    for change in (1.0, -3.0, 0.5):
        variance = 0.1 + 0.2 * change**2 + 0.7 * variance
        expected.append(variance)
    assert garch.Garch(0.1, 0.2, 0.7).filtered(np.array([1.0, -3.0, 0.5]), 2.0) == pytest.approx(expected)


def test_each_fit_sees_the_latest_changes_before_its_first_forecast(monkeypatch):
    seen = []
    monkeypatch.setattr(garch, "MOST_FITTED", 150)
    monkeypatch.setattr(
        garch, "fit_garch", lambda changes: seen.append((changes[0], changes[-1])) or garch.Garch(0, 1, 0)
    )
    found, _ = garch.garch_variances(np.arange(300.0), np.arange(100, 301, 10), 10)
    assert seen == [(0, 99), (0, 129), (20, 169), (70, 219), (140, 289)]
    np.testing.assert_allclose(found, 10 * np.arange(99, 300, 10) ** 2)


@pytest.mark.parametrize(("alpha", "beta", "kept"), [(0.2, 0.7, True), (0.4, 0.7, False)])
def test_a_fit_whose_variance_would_explode_is_no_fit(alpha, beta, kept, monkeypatch):
    result = SimpleNamespace(params=np.array([0.1, alpha, beta]), convergence_flag=0)
    monkeypatch.setattr("arch.univariate.ZeroMean.fit", lambda *_, **__: result)
    assert (garch.fit_garch(clustered(200)) is not None) == kept
