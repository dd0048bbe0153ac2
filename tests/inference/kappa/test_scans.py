import pytest

from tests.series import analyze_moves, directions
from urncore.inference.kappa.scans import evidence_by_prior_width, paper_table, scan_net, scan_paper


def test_only_block_lengths_that_give_ten_blocks_are_fitted():
    ticks = analyze_moves(directions(250)).ticks
    assert [point.n_steps for point in scan_paper(ticks, 25)] == [5, 10, 15, 20, 25]
    assert [row.fit.n_steps for row in paper_table(ticks, "exact", "random", 0)] == [10, 20, 20, 20, 20]


def test_robustness_scans_pass_through_the_main_result():
    analysis = analyze_moves(directions(8000, 0.55))
    for view in ("paper", "net"):
        evidence = evidence_by_prior_width(analysis.kappas.log_likelihood(view))[1][-1]
        assert evidence == pytest.approx(analysis.kappas.posterior(view).ln_bayes_factor)
    for paper, net in zip(scan_paper(analysis.ticks, 20), scan_net(analysis.net, 20), strict=True):
        alone = analyze_moves(directions(8000, 0.55), n_steps=paper.n_steps)
        assert (paper.posterior.mean, net.posterior.mean) == (alone.fit.robust_posterior.mean, alone.net.posterior.mean)
