import json
import math
from itertools import product

import numpy as np
import pytest
from scipy.special import logsumexp

from tests.series import analyze_moves, directions, jumps, net_directions
from urncore.inference.kappa import net_fit
from urncore.inference.kappa.net_fit import fit_net
from urncore.inference.kappa.net_likelihood import influence
from urncore.inference.kappa.paper_fit import variance_of_sum
from urncore.pipeline import analysis


def test_laplaces_method_equals_a_full_grid_where_the_width_of_the_others_changes_with_kappa():
    net = fit_net(net_directions(300, 0.3, 0.45, 0.5, n_steps=4, seed=2) > 0, 4)
    others = np.array(list(product(np.linspace(0.001, 0.95, 150), repeat=2)))
    kappas = np.array([-0.5, -0.23, 0, 0.31, 0.5])
    exact = [logsumexp(net.log_posterior(np.c_[np.full(len(others), kappa), others])) for kappa in kappas]
    found = net.estimate.log_likelihood(kappas)
    np.testing.assert_allclose(found - found[2], np.subtract(exact, exact[2]), atol=0.04)


def test_the_cubics_between_the_nodes_are_exact_for_a_cubic():
    kappas, cubic = np.linspace(-0.5, 0.5, 37), np.polynomial.Polynomial([1, -2, 3, 5])
    np.testing.assert_allclose(cubic(net_fit.NODES) @ net_fit._between_nodes(kappas), cubic(kappas))
    weights = net_fit._between_nodes(np.array([0.025]))[:, 0]
    assert weights[9:13] == pytest.approx([-1 / 16, 9 / 16, 9 / 16, -1 / 16])


def test_a_tempered_posterior_has_the_sandwich_width():
    net = fit_net(np.append(directions(16_000), net_directions(4000, 0.5, 0, 0)) > 0, 20)
    start = net.counts.starts.tolist().index(net.estimate.start)
    at = np.array([net.posterior.mean, net.persistence, net.drift])
    pulls, variance = influence(net.counts, start, at, np.array([True, True]))
    assert net.estimate.temper == pytest.approx(variance_of_sum(pulls) / variance, rel=0.06)
    assert net.posterior.sd == pytest.approx(math.sqrt(variance_of_sum(pulls)), rel=0.15)
    kappas = np.array([0.0, 0.1])
    joint = net.log_posterior(np.c_[kappas, *net.estimate.others_at(kappas)])
    assert np.diff(joint) == pytest.approx(np.diff(net.estimate.log_likelihood(kappas)), abs=0.1)


@pytest.mark.parametrize(("kappa", "at_limit"), [(0.5, False), (0.6, True), (-0.5, False), (-0.65, True)])
def test_kappa_is_at_its_limit_only_if_the_data_would_clearly_pass_it(kappa, at_limit):
    assert fit_net(net_directions(20_000, kappa, 0, 0) > 0, 20).estimate.at_limit == at_limit


def test_the_posterior_and_the_bayes_factor_equal_a_sum_over_a_grid_of_all_three():
    net = fit_net(net_directions(1500, 0.3, -0.25, 0.15, n_steps=10) > 0, 10)
    kappas, near = np.linspace(-0.5, 0.5, 101), np.linspace(-0.22, 0.22, 31)
    points = np.array(list(product(kappas, net.persistence + near, net.drift + near)))
    joint = net.log_posterior(points)
    marginal = logsumexp(joint.reshape(101, -1), axis=1)
    height = np.exp(marginal - marginal[50])
    evidence = np.trapezoid(height, kappas)
    assert net.posterior.ln_bayes_factor == pytest.approx(math.log(evidence), abs=0.1)
    assert net.posterior.mean == pytest.approx(np.trapezoid(kappas * height, kappas) / evidence, abs=0.004)
    means = np.average(points, axis=0, weights=np.exp(joint - joint.max()))
    assert (net.persistence, net.drift) == pytest.approx(means[1:], abs=0.003)


@pytest.mark.parametrize(
    ("truth", "n_steps", "finding"),
    [
        ((0.4, -0.3, 0.05), 20, "runs"),
        ((-0.35, 0.2, 0), 20, "pull_back"),
        ((-0.4, -0.3, 0), 10, "bounce"),
        ((0, 0.3, -0.2), 20, "none"),
        ((0.4, 0, 0), 150, "runs"),
    ],
)
def test_the_truth_comes_back_wherever_the_series_is_cut_and_whatever_the_sizes(truth, n_steps, finding):
    steps = net_directions(40_000, *truth, n_steps=n_steps)
    found, cut = (
        analyze_moves(moves, n_steps=n_steps).to_dict()["net_fit"]
        for moves in (steps, (steps * abs(jumps(40_000)))[7:])
    )
    assert (found["finding"], found["histogram_matches"]) == (finding, True)
    assert found["kappa_mean"] == pytest.approx(truth[0], abs=3 * found["kappa_sd"])
    assert (found["persistence"], found["drift"]) == pytest.approx(truth[1:], abs=0.025)
    assert cut["kappa_mean"] == pytest.approx(found["kappa_mean"], abs=0.25 * found["kappa_sd"])


def test_the_interval_covers_kappa():
    def covers(seed, kappa):
        low, high = fit_net(net_directions(3000, kappa, -0.2, 0.1, seed=seed) > 0, 20).posterior.interval
        return low <= kappa <= high

    assert 91 <= sum(covers(*case) for case in enumerate(np.linspace(-0.48, 0.48, 100))) <= 99


def test_feedback_in_one_episode_only_widens_the_posterior():
    steady, episode = net_directions(20_000, 0.1, 0, 0), np.append(directions(16_000), net_directions(4000, 0.5, 0, 0))
    assert fit_net(episode > 0, 20).posterior.sd > 1.4 * fit_net(steady > 0, 20).posterior.sd


def test_emcee_agrees_on_all_three_parameters():
    result = analyze_moves(net_directions(6000, 0.25, -0.2, 0.1), mcmc=True)
    found, chain = result.to_dict(), result.chains["net"]
    net = found["net_fit"]
    assert net["mcmc"].keys() == found["fits"]["exact"]["mcmc"].keys()
    assert chain.draws.mean(axis=0) == pytest.approx([net["kappa_mean"], net["persistence"], net["drift"]], abs=0.004)
    assert (net["mcmc"]["kappa_sd"], chain.long_enough) == (pytest.approx(net["kappa_sd"], rel=0.05), True)


def test_runs_that_no_kappa_can_make_are_a_miss():
    lean = np.repeat(np.where(directions(100) > 0, 0.9, 0.1), 200)
    net = fit_net(np.random.default_rng(1).random(20_000) < lean, 20)
    assert (net.match.close, net.estimate.at_limit) == (False, True)


@pytest.mark.parametrize("n_steps", [2, 20])
@pytest.mark.parametrize("pattern", [[1, -1], [1, 1, -1], [1] * 399 + [-1], [-1] + [1] * 399, [1] * 200 + [-1] * 200])
def test_degenerate_directions_give_finite_figures(pattern, n_steps):
    found = analyze_moves(np.resize(pattern, 400), n_steps=n_steps).to_dict()["net_fit"]
    assert abs(json.loads(json.dumps(found, allow_nan=False))["kappa_mean"]) <= 0.5


def test_it_is_null_with_too_few_moves_and_takes_the_latest_of_very_many(monkeypatch):
    found = [analyze_moves(moves).to_dict()["net_fit"] for moves in (jumps(199), [1] * 500, jumps(200))]
    assert [each is None for each in found] == [True, True, False]
    alone = analyze_moves(jumps(3000)[-1000:]).to_dict()["net_fit"]
    monkeypatch.setattr(analysis, "MOST_MOVES", 1000)
    assert (analyze_moves(jumps(3000)).to_dict()["net_fit"], alone["n_moves"]) == (alone, 1000)
