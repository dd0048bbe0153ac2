"""`urncore fit` and the library, against what an analyst would write instead."""

import os
import subprocess
import sys
import time
import timeit
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.trades import trades_file

RUNS = 5
OURS = ["-m", "urncore", "fit", "--json"]
PANDAS = [
    "-c",
    "import sys, numpy, pandas, arch.unitroot;"
    "trades = pandas.read_csv(sys.argv[1], parse_dates=['time']);"
    "arch.unitroot.VarianceRatio(numpy.log(trades['price']), 20).pvalue",
]
ARROW = ["-c", "import sys, pyarrow.csv; pyarrow.csv.read_csv(sys.argv[1])"]


def _run(arguments: list[str], file: Path) -> tuple[float, float]:
    """Seconds and peak MiB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments, str(file)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def command(folder: Path) -> Iterator[str]:
    cases = [("urncore fit", OURS, rows) for rows in (500_000, 2_000_000, 5_000_000)]
    cases += [("pandas and arch", PANDAS, 5_000_000), ("PyArrow's parser alone", ARROW, 5_000_000)]
    # Taking turns spreads any disturbance of the machine over all cases.
    rounds = [[_run(arguments, trades_file(folder, rows)) for _, arguments, rows in cases] for _ in range(RUNS)]
    for (name, _, rows), runs in zip(cases, zip(*rounds, strict=True), strict=True):
        seconds, memory = map(median, zip(*runs, strict=True))
        yield f"{name}, {rows:,} trades: {seconds:.2f} s, {memory:.0f} MiB"


def library(_: Path) -> Iterator[str]:
    import urncore
    from urncore.analysis import with_mcmc
    from urncore.examples import EXAMPLES

    analysis = urncore.analyze(EXAMPLES["urn"].load())
    jobs = {
        "100,000 emcee draws, N = 20": lambda: with_mcmc(analysis),
        "PMF, N = 10,000": lambda: urncore.pmf(0.4, 10_000),
    }
    for name, job in jobs.items():
        yield f"{name}: {median(timeit.repeat(job, number=1, repeat=RUNS)):.2f} s"
