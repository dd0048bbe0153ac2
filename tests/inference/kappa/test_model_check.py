import numpy as np
import pytest
from scipy.stats import f

import urncore
from tests.series import analyze_moves, directions, net_directions
from urncore.inference.kappa.model_check import Products, check_model, measure_products
from urncore.inference.kappa.net_fit import fit_net
from urncore.inference.kappa.scans import best_length, better_length, scan_net
from urncore.inference.significance import f_tail


def second_order(n, seed=0):
    return np.column_stack([directions(n // 2, 0.58, 2 * seed + side) for side in (0, 1)]).ravel()


@pytest.mark.parametrize(("statistic", "degrees"), [(0, 15), (0.7, 15), (2.5, 191), (9, 40)])
def test_the_tail_of_f_is_scipys(statistic, degrees):
    assert f_tail(statistic, 10, degrees) == pytest.approx(f.sf(statistic, 10, degrees))


def test_the_check_is_hotellings_on_the_batches_of_products():
    steps = directions(30 * 40 + 10, 0.55)
    products = np.array([steps[10:] * steps[10 - lag : -lag] for lag in range(1, 11)])
    batches, model = products.reshape(10, 30, 40).mean(axis=2), np.full(10, 0.02)
    gap = batches.mean(axis=1) - model
    statistic = 30 * gap @ np.linalg.inv(np.cov(batches)) @ gap * 20 / (10 * 29)
    check = check_model(measure_products(steps > 0, 20), model)
    assert check.p_value == pytest.approx(f.sf(statistic, 10, 20))
    assert check.data.sd == pytest.approx(batches.std(axis=1, ddof=1) / 30**0.5)


@pytest.mark.parametrize(
    ("gap", "batches", "outcome"), [(0.009, 200, "fits"), (0.011, 25, "misses"), (0.5, 24, "too_little_data")]
)
def test_a_miss_needs_a_gap_that_matters_and_enough_batches(gap, batches, outcome):
    products = Products(gap * (np.arange(10) == 3), 1e-6 * np.eye(10), batches)
    check = check_model(products, np.zeros(10))
    assert (check.outcome, check.missed_lag) == (outcome, 4 if outcome == "misses" else None)


def test_the_models_own_walks_fit_and_a_chain_without_an_urn_does_not():
    own = [fit_net(net_directions(10_000, 0.4, -0.3, 0.1, seed=seed) > 0, 20).misses for seed in range(20)]
    assert sum(own) <= 1
    for seed in range(5):
        result = analyze_moves(second_order(20_000, seed)).to_dict()
        assert [result["kappas"][key]["odds_withheld"] is None for key in ("paper", "net")] == [False, False]
        assert "is not one that any κ describes" in result["kappas"]["summary"]


def test_the_drawn_positions_do_not_hang_on_where_the_blocks_start():
    steps = net_directions(60_000, 0.4, -0.4, 0)
    for cut in (0, 7, 13):
        analysis = analyze_moves(steps[cut:])
        _, data, curve = urncore.figures(analysis)["autocorrelation"].data
        walk = steps[cut:].cumsum()
        early, late = walk[10:-10] - walk[:-20], walk[20:] - walk[:-20]
        exact = early @ late / np.sqrt(float(early @ early) * float(late @ late))
        assert (data.y[-1], curve.y[-1]) == pytest.approx((exact, exact), abs=0.01)


def test_the_chart_of_the_check_has_the_share_of_moves_that_go_the_same_way():
    steps = net_directions(5000, 0.4, 0.3, 0)
    analysis = analyze_moves(steps)
    curves = urncore.tables(analysis)["step_autocorrelation_net"].set_index("series")
    assert curves.y["Data"].tolist() == pytest.approx(
        [np.mean(steps[lag:] == steps[:-lag]) for lag in range(1, 11)], abs=0.002
    )
    lags = analysis.to_dict()["net_fit"]["model_check"]["lags"]
    assert curves.y["Urn"].tolist() == pytest.approx([(1 + lag["model"]) / 2 for lag in lags], abs=0.002)
    assert (set(curves.kappa["Bernoulli"]), set(curves.kappa["Urn"])) == ({0}, {analysis.net.posterior.mean})


@pytest.mark.parametrize(("true", "present", "offered"), [(50, 20, 50), (50, 50, None), (None, 20, None)])
def test_the_true_block_length_has_the_most_evidence_and_is_offered(true, present, offered):
    steps = net_directions(40_000, 0.45, 0, 0, n_steps=true) if true else second_order(20_000)
    scan = scan_net(fit_net(steps > 0, present))
    assert better_length(scan, next(kappa for kappa in scan if kappa.n_steps == present)) == offered
    assert true is None or best_length(scan).n_steps == true
