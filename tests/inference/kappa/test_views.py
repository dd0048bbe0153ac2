from dataclasses import replace

import numpy as np
import pytest

from tests.series import analyze_moves, directions, net_directions


@pytest.mark.parametrize(("apart", "agree"), [(1.8, True), (2.2, False)])
def test_the_two_fits_agree_within_two_standard_deviations(apart, agree):
    kappas = analyze_moves(net_directions(2000, 0.4, 0, 0)).kappas
    moved = replace(kappas.paper, mean=kappas.net.posterior.mean - apart * kappas.paper.sd)
    assert replace(kappas, fit=replace(kappas.fit, posterior=moved), diagnosis=None).agree == agree


def test_a_widened_view_has_the_likelihood_of_its_own_posterior():
    kappas = analyze_moves(np.r_[directions(19_000), directions(1000, 0.95)]).kappas
    assert kappas.paper.sd > 1.4 * kappas.fit.posterior.sd
    np.testing.assert_allclose(kappas.log_likelihood("paper")(kappas.paper.grid), kappas.paper.log_likelihood)
