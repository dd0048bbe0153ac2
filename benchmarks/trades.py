"""Simulated trades to measure with: `python -m benchmarks.trades ROWS SEED PATH`."""

import subprocess
import sys
from pathlib import Path


def trades_file(folder: Path, rows: int, seed: int = 0) -> Path:
    """Written by another process, because a child's peak memory starts from its parent's."""
    path = folder / f"trades_{rows}_{seed}.csv"
    if not path.exists():
        subprocess.run([sys.executable, "-m", __name__, str(rows), str(seed), str(path)], check=True)
    return path


def _write(rows: int, seed: int, path: str) -> None:
    import numpy as np
    import pyarrow as pa
    import pyarrow.csv

    rng = np.random.default_rng(seed)
    moves = (rng.random(rows) < 0.3) * rng.geometric(0.85, rows) * rng.choice([-1, 1], rows)
    times = np.datetime64("2025-03-03T08:00") + rng.integers(200, size=rows).cumsum().astype("m8[ms]")
    columns = {"time": times, "price": 30_000 + moves.cumsum() / 4, "size": rng.integers(1, 60, rows)}
    pyarrow.csv.write_csv(pa.table(columns), path)


if __name__ == "__main__":
    _write(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
