import csv
import io

import numpy as np
import pytest

import urncore
from tests.series import analyze_moves, jumps, prices_of, trades_csv
from urncore.charts.prices import thinned
from urncore.pipeline.analysis import with_mcmc
from urncore.report.exports import arrow_csv, to_csv
from urncore.report.outline.fit import fit_outline
from urncore.report.outline.items import items_of, tables_of
from urncore.report.tables import draws_table, prices_table, ticks_table


def ticks_csv(analysis):
    return arrow_csv(ticks_table(analysis))


def rows_of(data, delimiter=","):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter))


@pytest.mark.parametrize("cell", ["=1+1", "+A1", "-2+3", "-1 ± 2", "@SUM(A1)", " =1", "\t=1", "a;=1+1", "＝1"])
@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_can_run_as_a_formula(cell, delimiter):
    cells = [cell for row in rows_of(to_csv([[cell]]), delimiter) for cell in row]
    assert not any(cell.strip().startswith(tuple("=+-@＝")) for cell in cells)


def test_negative_numbers_stay_numbers():
    assert rows_of(to_csv([[-1.5, "−2.5"]])) == [["-1.5", "-2.5"]]


def test_downloads_hold_the_numbers(fewer_draws):
    moves = jumps(500)
    analysis, steps = analyze_moves(moves), np.repeat(np.sign(moves), np.abs(moves))
    assert [int(row[0]) for row in rows_of(ticks_csv(analysis))[1:]] == steps.tolist()
    sums = steps[: len(steps) // 20 * 20].reshape(-1, 20).sum(axis=1)
    histogram = dict(tables_of(items_of(fit_outline(analysis, "paper"))))["block_histogram_paper"]
    shares = {int(x): float(y) for name, x, y, *_ in rows_of(arrow_csv(histogram)) if name == "Data"}
    assert shares == {x: np.mean(sums == x) for x in {*shares, *sums.tolist()}}
    draws = np.array(rows_of(arrow_csv(draws_table(with_mcmc(analysis))))[1:], dtype=float)
    means = [analysis.fit.posterior.mean, analysis.net.posterior.mean, analysis.net.persistence, analysis.net.drift]
    assert (len(draws), draws.mean(axis=0)) == (10_000, pytest.approx(means, abs=0.01))


@pytest.mark.parametrize("length", [3001, 100_003])
def test_thinning_keeps_ends_and_spikes(length):
    values = np.random.default_rng(0).random(length)
    values[[1234, -2]] = 9, -9
    rows = thinned(values)
    assert len(rows) <= 3000
    assert {0, 1234, length - 2, length - 1} <= set(rows)


def test_millions_of_ticks_from_few_moves_are_exported_as_moves():
    moves = 5000 * jumps(500)
    head, *rows = rows_of(ticks_csv(analyze_moves(moves, tick_size=0.25)))
    assert (head[-1], [int(row[0]) * int(row[-1]) for row in rows]) == ("count", moves.tolist())


def test_every_price_is_exported_and_joined_files_are_named_as_text(tmp_path):
    head, *rows = trades_csv(jumps(5000)).splitlines()
    files = {tmp_path / "=late.csv": rows[3000:], tmp_path / "early.csv": rows[:3000]}
    for path, part in files.items():
        path.write_bytes(b"\n".join([head, *part]))
    analysis = urncore.analyze(list(files))
    names, *prices = rows_of(arrow_csv(prices_table(analysis.series)))
    assert names == ["time", "price", "line", "file"]
    assert [float(row[1]) for row in prices] == prices_of(jumps(5000)).tolist()
    assert [row[2:] for row in prices[2999:3001]] == [["3001", "early.csv"], ["2", "'=late.csv"]]
    names, first, *_, last = rows_of(ticks_csv(analysis))
    assert (names, first[2:4], last[2:4]) == (
        ["step", "block", "line", "file", "time"],
        ["3", "early.csv"],
        ["2002", "'=late.csv"],
    )
