"""One true history, written down with the events and faults that vendors' files have."""

import io
from dataclasses import dataclass

import numpy as np
import pandas as pd

import urncore
from tests.series import correlated_returns

N = 1500
MONTH = np.arange(N) // 21


def history(rho=0.0, seed=3, n=N):
    """Daily closes that move by about half a per cent."""
    return 60 * np.exp(0.005 * correlated_returns(n, rho, seed).cumsum())


def table(**columns):
    return pd.DataFrame({"Date": pd.bdate_range("2015-01-05", periods=len(next(iter(columns.values())))), **columns})


def as_file(frame):
    return io.BytesIO(frame.to_csv(index=False).encode())


def set_aside(source, **options):
    """By code: the rows that were dropped, and the moves that were corrected."""
    source = as_file(source) if isinstance(source, pd.DataFrame) else source
    found = urncore.analyze(source, **options).to_dict()["input"]["set_aside"]
    return {each["code"]: (each["rows"], each["moves"]) for each in found}


@dataclass
class Share:
    """A holding that is worth `true`, and whose price falls at each payout and split. Its last price is true."""

    true: np.ndarray
    yields: np.ndarray  # each day's payout, over that day's close
    splits: np.ndarray  # new shares for each old one

    @property
    def factor(self):
        factor = np.cumprod((1 + self.yields) * self.splits)
        return factor / factor[-1]

    @property
    def close(self):
        return self.true / self.factor

    @property
    def paid(self):
        return self.close * self.yields


def share(true, every=21, size=0.02, splits=()):
    """It pays out every so many days, if any; `splits` has the ratio for some rows."""
    rows, ratios = np.arange(len(true)), np.ones(len(true))
    ratios[list(dict(splits))] = list(dict(splits).values())
    return Share(true, size * (rows % every == every - 1) if every else np.zeros(len(true)), ratios)


def contract_code(number):
    """It comes back after ten years."""
    return f"NG{'FGHJKMNQUVXZ'[number % 12]}{(5 + number // 12) % 10}"


def future(name="Contract", code=contract_code, contracts=MONTH):
    """Every other contract stands 5% higher."""
    close = history(n=len(contracts)) * 1.05 ** (contracts % 2)
    return table(Close=close.round(4), **{name: [code(number) for number in contracts]})
