from dataclasses import replace

import numpy as np
import pytest

from tests.series import analyze_moves, directions, net_directions
from urncore.inference.kappa.kappas import agree
from urncore.inference.kappa.scans import paper_table, scan_paper

EPISODE = np.r_[directions(19_000), directions(1000, 0.95)]


@pytest.mark.parametrize(("apart", "agreeing"), [(1.8, True), (2.2, False)])
def test_the_two_fits_agree_within_two_standard_deviations(apart, agreeing):
    analysis = analyze_moves(net_directions(2000, 0.4, 0, 0))
    paper = analysis.kappas.paper.posterior
    assert agree(replace(paper, mean=analysis.net.posterior.mean - apart * paper.sd), analysis.net) == agreeing


def test_a_widened_kappa_has_the_likelihood_of_its_own_posterior():
    analysis = analyze_moves(EPISODE)
    paper = analysis.kappas.paper
    assert paper.posterior.sd > 1.4 * analysis.fit.posterior.sd
    np.testing.assert_allclose(paper.log_likelihood(paper.posterior.grid), paper.posterior.log_likelihood)


def test_one_kappa_has_one_spread_in_the_tables_the_sampler_and_the_json():
    analysis = analyze_moves(EPISODE, mcmc=True)
    result, spread = analysis.to_dict(), analysis.kappas.paper.posterior.sd
    shown, raw = result["kappas"]["paper"], result["fits"]["exact"]
    in_table = paper_table(analysis.ticks, "exact", "random", 0)[1].kappa
    in_scan = next(kappa for kappa in scan_paper(analysis.ticks, 20) if kappa.n_steps == 20)
    assert [shown["kappa_sd"], in_table.posterior.sd, in_scan.posterior.sd] == [spread] * 3
    assert shown["mcmc"]["kappa_sd"] == pytest.approx(spread, rel=0.03)
    assert [raw["kappa_sd"], raw["mcmc"]["kappa_sd"]] == pytest.approx([spread / shown["widened_by"]] * 2, rel=0.05)


def test_only_a_kappa_at_a_bound_is_at_its_limit():
    moves = directions(20_000, 0.15)
    exact, by_correlation = (analyze_moves(moves, methods=m).kappas.paper for m in ("exact", "autocorrelation"))
    assert (exact.at_limit, exact.posterior.mode) == (True, -0.5)
    assert (by_correlation.at_limit, by_correlation.posterior.mean > -0.45) == (False, True)
