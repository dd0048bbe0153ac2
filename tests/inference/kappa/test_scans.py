import pytest

from tests.series import analyze_moves, directions
from urncore.inference.kappa.scans import evidence_by_prior_width, paper_table, scan_net, scan_paper


def test_only_block_lengths_that_give_ten_blocks_are_fitted():
    ticks = analyze_moves(directions(250)).ticks
    assert [point.n_steps for point in scan_paper(ticks, 25)] == [5, 10, 15, 20, 25]
    assert [row.kappa.n_steps for row in paper_table(ticks, "exact", "random", 0)] == [10, 20, 20, 20, 20]


def test_robustness_scans_pass_through_the_main_result():
    analysis = analyze_moves(directions(8000, 0.55))
    for kappa in analysis.kappas.both:
        assert evidence_by_prior_width(kappa.log_likelihood)[1][-1] == pytest.approx(kappa.posterior.ln_bayes_factor)
    for paper, net in zip(scan_paper(analysis.ticks, 20), scan_net(analysis.net), strict=True):
        alone = analyze_moves(directions(8000, 0.55), n_steps=paper.n_steps)
        assert (paper.posterior.mean, net.posterior.mean) == (alone.fit.shown_posterior.mean, alone.net.posterior.mean)
