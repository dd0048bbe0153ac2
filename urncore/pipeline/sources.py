"""The pipeline from a source on: `analyze` and `forecast`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any, Unpack

from urncore.evidence.cost import require_cost
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW
from urncore.pipeline.analysis import Analysis, Settings, evaluate, prepare, prepare_ahead
from urncore.pipeline.origin import Origin
from urncore.prices.filters import Filters, apply_filters
from urncore.prices.series import PriceSeries
from urncore.reading.instruments.catalogue import Catalogue, read_series
from urncore.reading.options import InputOptions, SeriesOptions, TableOptions, pick
from urncore.reading.source import PriceFile, Source, as_file, open_table
from urncore.reading.table import Table

if TYPE_CHECKING:
    from urncore.pipeline.forecasting import Forecast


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
    source, options = as_file(source), {"price_column": price_column, "symbol": symbol, **input_options}
    prepared = prepare_ahead(load_series(source, options), mode, tick_size, settings)
    analysis = evaluate(prepared, settings, mcmc, cross_check)
    chosen = {"mode": mode, "tick_size": tick_size, **asdict(settings), "mcmc": mcmc, "cross_check": cross_check}
    return replace(analysis, origin=origin_of(source, options | chosen))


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
    cost: float | None = None,
    **input_options: Unpack[InputOptions],
) -> "Forecast":
    """Tests prediction out of sample: of the next move's direction, and of the volatility across the next N moves.

    `cost` is that of a round trip, in basis points, or in the price's own unit where the prices have no returns. By
    default it is the file's quoted spread, or else one tick. For volatility, the urn learns from the `window` blocks
    before each forecast. The other arguments are those of `analyze`.

    The mode, the tick size, and whether changes are taken as returns, are chosen from the whole series. No call or
    forecast uses a later price.
    """
    from urncore.pipeline.forecasting import predict, predict_direction  # a fit starts sooner without it

    settings = Settings(n_steps, seed=seed)
    require_cost(cost)
    source, options = as_file(source), {"price_column": price_column, "symbol": symbol, **input_options}
    table = _open(source, options)
    catalogue = Catalogue(table, pick(SeriesOptions, options))
    series = apply_filters(catalogue.read(), pick(Filters, options))
    quotes = catalogue.quotes(series)
    chosen = {"mode": mode, "tick_size": tick_size, "n_steps": n_steps, "seed": seed, "window": window, "cost": cost}
    analysis = replace(evaluate(prepare(series, mode, tick_size), settings), origin=origin_of(source, options | chosen))
    direction = predict_direction(analysis, quotes)
    return predict(analysis, window, direction.at_cost(cost) if direction else None)


def origin_of(source: Source, options: Mapping[str, Any]) -> Origin:
    if not isinstance(source, PriceFile):
        return Origin(options=options)
    names = tuple(part.name for part in source.parts or [source] if part.name)
    return Origin(source.name or Origin.title, names, source.simulated, options)


def load_series(source: Source, options: Mapping[str, Any]) -> PriceSeries:
    series = read_series(_open(source, options), pick(SeriesOptions, options))
    return apply_filters(series, pick(Filters, options))


def refuse_unknown(options: Mapping[str, Any], *also_known: str) -> None:
    """Raises TypeError for an option that does not exist, as Python does for an unknown keyword."""
    unknown = sorted(options.keys() - InputOptions.__optional_keys__ - {"price_column", "symbol", *also_known})
    if unknown:
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")


def _open(source: Source, options: Mapping[str, Any]) -> Table:
    refuse_unknown(options)
    return open_table(source, pick(TableOptions, options))
