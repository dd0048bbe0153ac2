"""The command and the library, against what an analyst would write instead."""

import os
import subprocess
import sys
import time
import timeit
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from statistics import median

from benchmarks.trades import LAYOUTS, symbols_file, trades_file

RUNS, ROWS = 5, 5_000_000
FIT, FORECAST = (["-m", "urncore", verb, "--json"] for verb in ("fit", "forecast"))
# What an analyst would write instead.
SCREEN = """
import sys, numpy, pandas, arch.unitroot
table = pandas.read_csv(sys.argv[1], index_col=0, parse_dates=True)
for _, prices in table.groupby("symbol")["close"] if "symbol" in table else table.items():
    arch.unitroot.VarianceRatio(numpy.log(prices.dropna()), 4).pvalue
"""
GARCH = """
import sys, numpy, pandas, arch
returns = numpy.log(pandas.read_csv(sys.argv[1], parse_dates=["time"])["price"]).diff().dropna()
arch.arch_model(returns[returns != 0], rescale=True).fit(disp="off").forecast(horizon=20)
"""
PAIR = """
import sys, numpy, pandas, arch.unitroot
legs = (pandas.read_csv(path, index_col="time", parse_dates=True)["price"] for path in sys.argv[1:])
first, second = (leg.resample("1s").last() for leg in legs)
arch.unitroot.VarianceRatio(numpy.log(first / second).dropna(), 20).pvalue
"""
JOIN = """
import glob, sys, numpy, pandas, arch.unitroot
trades = pandas.concat(pandas.read_csv(path, parse_dates=["time"]) for path in sorted(glob.glob(sys.argv[1])))
arch.unitroot.VarianceRatio(numpy.log(trades["price"]), 20).pvalue
"""


def _script(layout: str = "ISO") -> list[str]:
    """What an analyst who knows the file's layout would write."""
    dates, delimiter, mark = LAYOUTS[layout]
    spelling = f"sep={delimiter!r}, decimal={mark!r}, date_format={dates + '.%f' if dates else 'ISO8601'!r}"
    return [
        "-c",
        "import sys, numpy, pandas, arch.unitroot;"
        f"trades = pandas.read_csv(sys.argv[1], parse_dates=['time'], {spelling});"
        "arch.unitroot.VarianceRatio(numpy.log(trades['price']), 20).pvalue",
    ]


def _run(arguments: list[str], file: Path) -> tuple[float, float]:
    """Seconds and peak MiB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments, str(file)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def _measure(cases: dict[str, tuple[list[str], Path]], runs: int = RUNS) -> Iterator[str]:
    # Taking turns spreads any disturbance of the machine over all cases.
    rounds = [[_run(*case) for case in cases.values()] for _ in range(runs)]
    for name, results in zip(cases, zip(*rounds, strict=True), strict=True):
        seconds, memory = map(median, zip(*results, strict=True))
        yield f"{name}: {seconds:.2f} s, {memory:.0f} MiB"


def command(folder: Path) -> Iterator[str]:
    trades = trades_file(folder, ROWS)
    daily = Path(str(distribution("arch").locate_file("arch/data/sp500/sp500.csv.gz")))
    yield from _measure(
        {
            "fit, 0.5 million trades": (FIT, trades_file(folder, ROWS // 10)),
            "fit, 5 million": (FIT, trades),
            "fit --tick-size 1, 5 million": ([*FIT, "--tick-size", "1"], trades),
            "pandas and arch, 5 million": (_script(), trades),
            "forecast, 5 million": (FORECAST, trades),
            "forecast, 20 years of daily closes": (FORECAST, daily),
        }
    )


def layouts(folder: Path) -> Iterator[str]:
    for layout in ("German", "US"):
        trades = trades_file(folder, ROWS, layout=layout)
        yield from _measure({f"fit, {layout}": (FIT, trades), f"pandas and arch, {layout}": (_script(layout), trades)})


def scale(folder: Path) -> Iterator[str]:
    """It needs 2 GB of disk."""
    yield from _measure({"fit, 50 million trades": (FIT, trades_file(folder, 10 * ROWS))})


def library(folder: Path) -> Iterator[str]:
    import urncore
    from urncore.examples import EXAMPLES
    from urncore.pipeline.analysis import Prepared, with_mcmc
    from urncore.pipeline.forecasting import predict_direction

    analysis = urncore.analyze(EXAMPLES["urn"].file)
    trades = urncore.analyze(trades_file(folder, 100_000))

    def net_fit(n_steps: int) -> object:
        net = Prepared(trades.series, trades.ticks).net(n_steps)
        return net.match if net else None

    many = urncore.analyze(trades_file(folder, ROWS))
    jobs = {
        "Calls of direction for 100,000 trades": lambda: predict_direction(trades),
        "The same for 5 million": lambda: predict_direction(many),
        "The net fit of 100,000 trades, N = 20": lambda: net_fit(20),
        "The same, N = 1,000": lambda: net_fit(1000),
        "100,000 emcee draws of each fit, N = 20": lambda: with_mcmc(analysis),
        "PMF, N = 10,000": lambda: urncore.pmf(0.4, 10_000),
    }
    for name, job in jobs.items():
        yield f"{name}: {median(timeit.repeat(job, number=1, repeat=RUNS)):.3f} s"


def symbols(folder: Path) -> Iterator[str]:
    """Many series, against pandas with one variance ratio test for each."""
    from benchmarks.universe import table_file

    compare, script = ["-m", "urncore", "compare"], ["-c", SCREEN]
    files = {
        "2,000 series of 250 rows, long": symbols_file(folder, 2000),
        "20,000 such series": symbols_file(folder, 20_000),
        "500 series of 2,500 rows, wide": table_file(folder, 500, seed=0),
    }
    for name, file in files.items():
        cases = {"compare": compare, "compare --json": [*compare, "--json"], "pandas and arch": script}
        yield from _measure({f"{name}, {job}": (arguments, file) for job, arguments in cases.items()}, runs=3)


def others(folder: Path) -> Iterator[str]:
    """A forecast, a pair and many files, each against its own script."""
    trades, first, second = (trades_file(folder, rows, seed) for rows, seed in ((100_000, 0), (10**6, 1), (10**6, 2)))
    header, *rows = trades_file(folder, 300_000).read_text().splitlines(keepends=True)
    for day in range(300):
        (folder / f"day{day:03}.csv").write_text(header + "".join(rows[1000 * day : 1000 * (day + 1)]))
    days = folder / "day*.csv"
    yield from _measure(
        {
            "forecast, 100,000 trades": (FORECAST, trades),
            "pandas and one GARCH fit of arch": (["-c", GARCH], trades),
            "fit of a pair, a million trades each": ([*FIT, "--versus-file", str(second)], first),
            "pandas and arch, that pair": (["-c", PAIR, str(second)], first),
            "fit --join, 300 files of 1,000 trades": ([*FIT, "--join"], days),
            "pandas and arch, those files": (["-c", JOIN], days),
        }
    )
