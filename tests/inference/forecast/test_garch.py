import numpy as np
import pytest
from arch import arch_model
from scipy import stats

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
    fitted = arch_model(changes, mean="Zero").fit(last_obs=2000, disp="off", backcast=np.mean(changes[:2000] ** 2))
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
        garch, "fit_garch", lambda changes: seen.append((changes[0], changes[-1])) or garch.Garch(0, 1, 1e-9)
    )
    found, _ = garch.garch_variances(np.arange(300.0), np.arange(100, 301, 10), 10)
    assert seen == [(0, 99), (0, 129), (20, 169), (70, 219), (140, 289)]
    np.testing.assert_allclose(found, 10 * np.arange(99, 300, 10) ** 2, rtol=1e-6)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["clustered", "steady", "heavy tails", "growing"])
def test_a_fit_is_as_likely_as_that_of_arch_and_its_variance_does_not_explode(kind, seed):
    rng = np.random.default_rng(seed)
    changes = {
        "clustered": clustered(3000)[400 * seed :][:1000],
        "steady": rng.standard_normal(1000),
        "heavy tails": rng.standard_t(3, 1000),
        "growing": rng.standard_normal(1000) * np.geomspace(1, 30, 1000),
    }[kind]
    changes = changes / np.sqrt(np.mean(changes**2))
    model, ours = arch_model(changes, mean="Zero", rescale=False), garch.fit_garch(changes)
    theirs = model.fit(disp="off", backcast=1, starting_values=np.array(garch.START), show_warning=False)
    variances = np.append(1, ours.filtered(changes[:-1], 1))
    assert stats.norm.logpdf(changes, scale=np.sqrt(variances)).sum() > theirs.loglikelihood - 0.5
    assert ours.alpha + ours.beta <= 1 + 1e-9
