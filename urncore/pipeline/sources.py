"""The pipeline from a source on: `analyze` and `forecast`, and the entries of a comparison."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Unpack

from urncore.errors import InputError
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW
from urncore.pipeline.analysis import Analysis, Settings, evaluate, prepare
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import Forecast, predict
from urncore.prices.filters import Filters, apply_filters
from urncore.prices.series import PriceSeries
from urncore.reading.options import InputOptions, SeriesOptions, TableOptions, pick
from urncore.reading.rows.all_symbols import symbol_readers
from urncore.reading.rows.stages import read_series
from urncore.reading.source import Source, open_table

MOST_SYMBOLS = 50


def analyze(
    source: Source,
    *,
    n_steps: int = 20,
    mode: str = "auto",
    tick_size: float | None = None,
    price_column: str | None = None,
    symbol: str | None = None,
    methods: Sequence[str] = ("exact",),
    windows: str = "random",
    mcmc: bool = False,
    seed: int = 0,
    autocorrelation_n: int | None = None,
    cross_check: bool = False,
    **input_options: Unpack[InputOptions],
) -> Analysis:
    """Tests whether a price series has memory, and fits κ: as the paper does, and net of jumps, bounce and drift.

    The null hypothesis of the verdict is that price changes are a martingale, apart from a constant drift.
    `n_steps` bears on κ alone, and `mode` and `tick_size` on the paper's κ alone.

    Parameters
    ----------
    source
        A path, a binary file object, a DataFrame, a Series or an array of prices; or a list of paths to join.
    n_steps
        N, the ticks in each block: 2 to 1,000.
    mode, tick_size
        "split" makes k steps of a k-tick move, "sign" one step of each change, and "auto" chooses.
    price_column, symbol, **input_options
        Corrections to what is detected, filters such as `where`, and `sample`; see docs/files.md.
    methods
        Any of "exact", "histogram" and "autocorrelation".
    windows, autocorrelation_n
        For the last two methods: "random" or "aligned" window starts, and the earlier time n (default N/2).
    mcmc, cross_check
        Also sample each posterior with emcee; also run the Lo–MacKinlay test.

    Raises
    ------
    InputError
        With the cause and the remedy, for any input that cannot be used.
    """
    names = (methods,) if isinstance(methods, str) else tuple(dict.fromkeys(methods))
    settings = Settings(n_steps, names, windows, autocorrelation_n, seed)
    series = load_series(source, {"price_column": price_column, "symbol": symbol, **input_options})
    return evaluate(prepare(series, mode, tick_size), settings, mcmc, cross_check)


def forecast(
    source: Source,
    *,
    n_steps: int = 20,
    mode: str = "auto",
    tick_size: float | None = None,
    price_column: str | None = None,
    symbol: str | None = None,
    window: int = DEFAULT_WINDOW,
    seed: int = 0,
    **input_options: Unpack[InputOptions],
) -> Forecast:
    """Holds two walk-forward contests, in which the urn learns from the `window` blocks before each forecast.

    One is for the variance across the next N moves, against EWMA and GARCH. The other is for the sum of the next
    N ticks, against simpler walks. The other arguments are those of `analyze`. The mode, the tick size, and whether
    changes are taken as returns, are chosen from the whole series; no forecast uses a later price.
    """
    settings = Settings(n_steps, seed=seed)
    series = load_series(source, {"price_column": price_column, "symbol": symbol, **input_options})
    return predict(evaluate(prepare(series, mode, tick_size), settings), window)


def load_series(source: Source, options: Mapping[str, Any]) -> PriceSeries:
    for name in options.keys() - InputOptions.__optional_keys__ - {"price_column", "symbol"}:
        raise TypeError(f"unexpected keyword argument {name!r}")
    series = read_series(open_table(source, pick(TableOptions, options)), pick(SeriesOptions, options))
    return apply_filters(series, pick(Filters, options))


def entries_of(name: str, source: Source, options: Mapping[str, Any], all_symbols: bool) -> Iterator[Entry]:
    """One entry for the file or, with `all_symbols`, one for each of its most frequent symbols."""
    filters, reading = pick(Filters, options), pick(SeriesOptions, options)
    try:
        table = open_table(source, pick(TableOptions, options))
        readers, count = (
            symbol_readers(table, reading, MOST_SYMBOLS)
            if all_symbols
            else ({None: partial(read_series, table, reading)}, 1)
        )
    except InputError as error:
        yield Entry(name, error=str(error))
        return
    for symbol, read in readers.items():
        try:
            series = apply_filters(read(), filters)
            shown = series.reading.symbol if len(series.reading.symbols) > 1 else None
            yield Entry(name, shown, prepared=prepare(series, options.get("mode", "auto"), options.get("tick_size")))
        except InputError as error:
            yield Entry(name, symbol, error=str(error))
    if count > MOST_SYMBOLS:
        yield Entry(name, f"{count - MOST_SYMBOLS:,} more symbols", error=f"At most {MOST_SYMBOLS} are compared.")
