"""Simulated trades to measure with: `python -m benchmarks.trades ROWS SEED LAYOUT PATH`."""

import random
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

# How dates are written, the delimiter and the decimal mark.
LAYOUTS = {"ISO": ("", ",", "."), "German": ("%d.%m.%Y %H:%M:%S", ";", ","), "US": ("%m/%d/%Y %H:%M:%S", ",", ".")}
BATCH = 5_000_000


def trades_file(folder: Path, rows: int, seed: int = 0, layout: str = "ISO") -> Path:
    """Written by another process, because a child's peak memory starts from its parent's."""
    path = folder / f"trades_{rows}_{seed}_{layout}.csv"
    if not path.exists():
        subprocess.run([sys.executable, "-m", __name__, str(rows), str(seed), layout, str(path)], check=True)
    return path


def symbols_file(folder: Path, count: int) -> Path:
    """A long table with 250 daily closes for each of so many symbols. It is written a day at a time."""
    path, prices, rng = folder / f"symbols_{count}.csv", [100.0] * count, random.Random(0)
    with path.open("w") as file:
        file.write("date,symbol,close\n")
        for day in range(250):
            prices = [price * (1 + rng.gauss(0, 0.01)) for price in prices]
            today = date(2024, 1, 1) + timedelta(day)
            file.writelines(f"{today},S{number},{price:.2f}\n" for number, price in enumerate(prices))
    return path


def _write(rows: int, seed: int, layout: str, path: Path) -> None:
    import numpy as np
    import pyarrow as pa
    import pyarrow.compute as pc
    import pyarrow.csv

    rng, (dates, delimiter, mark) = np.random.default_rng(seed), LAYOUTS[layout]
    moves = (rng.random(rows) < 0.3) * rng.geometric(0.85, rows) * rng.choice([-1, 1], rows)
    times = np.datetime64("2025-03-13T08:00") + rng.integers(200, size=rows).cumsum().astype("m8[ms]")
    prices = 30_000 + moves.cumsum() / 4
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=delimiter, quoting_style="none")
    with path.open("wb") as file:
        file.write(delimiter.join(["time", "price", "size\n"]).encode())
        for first in range(0, rows, BATCH):
            time, price = (pa.array(column[first : first + BATCH]) for column in (times, prices))
            written = [
                pc.strftime(time, dates) if dates else time,
                pc.replace_substring(price.cast("string"), ".", mark),
            ]
            pyarrow.csv.write_csv(pa.table([*written, rng.integers(1, 60, len(price))], list("tps")), file, options)


if __name__ == "__main__":
    _write(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3], Path(sys.argv[4]))
