import math

import pytest
from scipy import integrate as quadrature

from tests.series import analyze_moves
from urncore.inference.kappa.posterior import integrate


def test_two_step_blocks_give_a_truncated_beta_posterior():
    # At N = 2 the second step repeats the first with probability (1 + κ)/2.
    fit = analyze_moves([1, 1] * 18 + [-1, -1] * 18 + [1, -1] * 24, n_steps=2).fit.posterior

    def area(weight, upto=0.5):
        return quadrature.quad(lambda k: weight(k) * (1 + k) ** 36 * (1 - k) ** 24, -0.5, upto)[0]

    evidence = area(lambda k: 1)
    assert fit.ln_bayes_factor == pytest.approx(math.log(evidence), abs=1e-6)
    assert fit.mean == pytest.approx(area(lambda k: k) / evidence, abs=1e-6)
    assert fit.sd**2 == pytest.approx(area(lambda k: (k - fit.mean) ** 2) / evidence, rel=1e-5)
    assert [area(lambda k: 1, end) / evidence for end in fit.interval] == pytest.approx([0.025, 0.975], abs=1e-4)


def test_a_very_narrow_posterior_at_the_bound():
    posterior = integrate(lambda kappa: 1e6 * kappa)
    assert (0.5 - posterior.mean, posterior.sd) == pytest.approx((1e-6, 1e-6), rel=1e-4)
    assert posterior.ln_bayes_factor == pytest.approx(5e5 - math.log(1e6), abs=1e-4)


def test_the_density_and_a_narrower_prior():
    posterior = integrate(lambda kappa: -0.5 * ((kappa - 0.05) / 0.01) ** 2, half_width=0.2)
    assert (posterior.mode, posterior.density.max()) == pytest.approx((0.05, 100 / math.sqrt(2 * math.pi)), rel=0.005)
    assert posterior.ln_bayes_factor == pytest.approx(12.5 + math.log(0.01 * math.sqrt(2 * math.pi) / 0.4))
