"""Small series with a known truth, and files made from them."""

import io
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import urncore
from urncore.pipeline.sources import load_series

PRICES = [1201.5, 1203.25, 1202.75, 1199.5, 1200.25, 1204.75, 1203.5, 1205.25, 1201.75, 1198.25, 1199.75, 1202.5]
DAYS = [datetime(2024, 1, 25) + timedelta(days=day) for day in range(len(PRICES))]


def directions(n, repeat=0.5, seed=0):
    return np.cumprod(np.where(np.random.default_rng(seed).random(n) < repeat, 1, -1))


def jumps(n, repeat=0.5, seed=0):
    return directions(n, repeat, seed) * np.random.default_rng(seed + 10_000).geometric(0.55, n)


def prices_of(moves, tick=0.25):
    return 5000 + tick * np.concatenate([[0], np.cumsum(moves)])


def analyze_moves(moves, **options):
    return urncore.analyze(prices_of(moves), **options)


def codes(analysis):
    return {warning.code for warning in analysis.warnings}


def trades_csv(moves, header="time,price"):
    prices = prices_of(moves)
    times = np.datetime64("2024-03-04T09:30:00") + np.arange(len(prices)).astype("m8[s]")
    return "\n".join([header, *(f"{time},{price}" for time, price in zip(times, prices, strict=True)), ""]).encode()


def lines(template, head="", foot=""):
    """PRICES and DAYS as text. The template may use p, d, i, v (a volume), and o, h, l for the rest of a bar."""
    rows = [
        template.format(p=p, d=d, i=i, v=(37 * i * i + 11) % 900 + 1, o=o, h=max(o, p) + 1.5, l=min(o, p) - 1.25)
        for i, (p, d, o) in enumerate(zip(PRICES, DAYS, [1200.5, *PRICES], strict=False))
    ]
    return "\n".join(filter(None, [head, *rows, foot])) + "\n"


def read(content, **options):
    if isinstance(content, str | bytes):
        content = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return load_series(content, options)


def skipped(series):
    return {group.reason: list(group.lines) for group in series.reading.skipped}


def csv_of(header, rows):
    return "\n".join([*filter(None, [header]), *(",".join(map(str, row)) for row in rows), ""])


def moment(second):
    return np.datetime64("2024-03-04T09:30:00") + np.asarray(second).astype("m8[s]")


def net_mean(x, last, n_steps, kappa, persistence, drift):
    return persistence * last + (1 - abs(persistence)) * (drift + (1 - abs(drift)) * 2 * kappa * x / n_steps)


def net_chance(block, last, n_steps, *parameters):
    """The probability of a block's directions, after a move in the direction `last`."""
    chance, x = 1.0, 0
    for step in block:
        chance *= (1 + step * net_mean(x, last, n_steps, *parameters)) / 2
        x, last = x + step, step
    return chance


def net_directions(n, *parameters, n_steps=20, seed=0):
    steps, x = [1], 0
    for index, draw in enumerate(np.random.default_rng(seed).uniform(-1, 1, n).tolist()):
        x = x if index % n_steps else 0
        steps.append(1 if draw < net_mean(x, steps[-1], n_steps, *parameters) else -1)
        x += steps[-1]
    return np.array(steps[1:])


def bouncing(n, ar=1.0, seed=0):
    """Roll's model: trades a cent either side of a mid, whose shocks are of one cent and decay by `ar`."""
    rng = np.random.default_rng(seed)
    return 100 + 0.01 * (lfilter([1], [1, -ar], rng.standard_normal(n)) + rng.choice([-1, 1], n))


def correlated_returns(n, rho, seed=0):
    return lfilter([1], [1, -rho], np.random.default_rng(seed).standard_normal(n))


def compounded(returns):
    """`returns` are in per cent."""
    return 100 * np.exp(0.01 * np.cumsum([0, *returns]))


def clustered(n, seed=0):
    """GARCH(1,1) returns of unit variance."""
    variance, returns = 1.0, []
    for shock in np.random.default_rng(seed).standard_normal(n):
        returns.append(np.sqrt(variance) * shock)
        variance = 0.01 + 0.09 * returns[-1] ** 2 + 0.9 * variance
    return np.array(returns)


def every(prices, step="B"):
    return pd.Series(prices, pd.date_range("1900", periods=len(prices), freq=step))


def after(seconds):
    """Times that are so many seconds apart."""
    return pd.Timestamp("2024-03-04") + pd.to_timedelta(np.cumsum(seconds), "s")
