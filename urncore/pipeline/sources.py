"""The pipeline from a source on: `analyze` and `forecast`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any, Unpack

from urncore.evidence.cost import require_cost
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW
from urncore.pipeline.analysis import Analysis, Settings, evaluate, prepare, prepare_ahead
from urncore.pipeline.legs import (
    Options,
    OtherSource,
    has_simulated_leg,
    quotes_of,
    read_legs,
    series_of,
    with_files_loaded,
)
from urncore.pipeline.options import stored_form
from urncore.pipeline.origin import Origin
from urncore.prices.filters import Filters
from urncore.prices.series import PriceSeries
from urncore.reading.options import InputOptions, pick
from urncore.reading.source import PriceFile, Source, as_file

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
    source : path, list of paths, file, DataFrame, Series or array
        The prices: as text, Excel, Parquet, Feather or JSON, also in an archive. A list of paths makes one series.
    n_steps : int, default 20
        N, the ticks in each block: 2 to 1,000.
    mode : {"auto", "split", "sign"}
        "split" makes k steps of a move of k ticks, and "sign" one step of each move. "auto" splits small moves.
    tick_size : float, optional
        The size of a tick. By default it is detected.
    price_column : str, optional
        A name, a number from 1, "mid", or two names as in "Bid+Ask". By default it is detected.
    symbol : str, optional
        The instrument to use, in a table of several.
    methods : sequence of {"exact", "histogram", "autocorrelation"}, default ("exact",)
        How the paper's κ is fitted. The last two are the paper's own.
    windows : {"random", "aligned"}
        Where those two start their windows: anywhere, or at the edges of blocks.
    mcmc : bool, default False
        Also sample each posterior with emcee.
    seed : int, default 0
        For everything random.
    autocorrelation_n : int, optional
        The earlier of the two times that are correlated. By default N/2.
    cross_check : bool, default False
        Also run the variance ratio test of Lo and MacKinlay.
    **input_options
        Corrections to what is detected, and filters: those under Other Parameters.

    Returns
    -------
    Analysis
        Its `verdict` is "momentum", "reversal", "no_memory", "too_little_data" or "untestable". `headline` and
        `summary` put that in words, and `to_dict()` has every figure. `figures`, `tables` and `html_report` take it.

    Other Parameters
    ----------------
    table : str
        The sheet, the member of an archive or the place in JSON; or "all" to join them. By default the largest.
    encoding : str
        Any name that Python knows, such as "cp1252".
    delimiter : {"auto", "comma", "semicolon", "tab", "pipe", "space", "none"}
        What separates the cells of a text file.
    header_line : int
        The header's line number, or 0 if there is none.
    time_column : str
        A name, a number from 1, two names as in "Date+Time", or "none".
    symbol_column : str
        The column that names each row's instrument, given in the same ways.
    order : {"auto", "oldest_first", "newest_first"}
        How the file is arranged.
    date_order : {"auto", "dmy", "mdy", "ymd"}
        How to read a date such as 03/04/24.
    decimal : {"auto", "point", "comma"}
        The decimal mark.
    values : {"auto", "prices", "returns"}
        What the column holds. Returns are added up.
    where : dict
        Keeps only the rows with these values, as in {"Type": ["TRADE"]}.
    start, end : str or date
        The first and the last date to use, as "2024-01-31" or "2024-01-31T09:30".
    lines : str
        The lines to use, as "100-2500", for a file without dates.
    hours : str
        The hours of every day to use, as "09:30-16:00" or "9-11,13-16". An end is not included.
    time_zone : str
        Such as "America/New_York": the clock to show and to filter by, for times in UTC or with a zone.
    versus : str or source
        What to hold the series against: another instrument of the table, by its name; or a second source, such as a
        Path or a Series. Text is never taken for a path.
    combine : {"ratio", "difference"}
        How those two become one series.
    drop_zeros : bool, default True
        Sets aside zeros that mean "missing".
    drop_bad_prints : bool, default True
        Sets aside prices that leap far and come straight back, and slips of unit.
    leave_out : str, default "splits,dividends,rolls,no_volume,mixed_rows"
        What else to set aside: any of those and "limits", with commas between; or "none".
    skip_gaps : bool
        Leaves out the moves across long pauses, such as nights.
    sample : str
        Keeps the last price in each interval, such as "10s", "5min" or "1d"; or with "timestamp", at each time.

    Raises
    ------
    InputError
        With the cause and the remedy, for any input that cannot be used.

    Examples
    --------
    >>> import urncore
    >>> prices = 5000 + 0.25 * urncore.simulate(0.4, 20, 500).cumsum()  # simulated
    >>> result = urncore.analyze(prices)
    >>> result.verdict, result.headline
    ('momentum', 'These prices trend')
    >>> net = result.to_dict()["net_fit"]
    >>> net["finding"], round(net["kappa_mean"], 1)
    ('runs', 0.4)
    """
    names = (methods,) if isinstance(methods, str) else tuple(dict.fromkeys(methods))
    settings = Settings(n_steps, names, windows, autocorrelation_n, seed)
    source, options = _loaded(source, price_column=price_column, symbol=symbol, **input_options)
    series = load_series(source, options)
    prepared = prepare_ahead(series, mode, tick_size, settings)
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

    The mode, the tick size, what is set aside, and whether changes are taken as returns, are chosen from the whole
    series. No call or forecast uses a later price.

    Parameters
    ----------
    source : path, list of paths, file, DataFrame, Series or array
        The prices: as text, Excel, Parquet, Feather or JSON, also in an archive. A list of paths makes one series.
    n_steps : int, default 20
        N, the moves in each block: 2 to 1,000.
    mode : {"auto", "split", "sign"}
        How moves become steps, as for `analyze`. Only the chart of κ through time depends on it.
    tick_size : float, optional
        The size of a tick. By default it is detected.
    price_column : str, optional
        A name, a number from 1, "mid", or two names as in "Bid+Ask". By default it is detected.
    symbol : str, optional
        The instrument to use, in a table of several.
    window : int, default 250
        The blocks before each forecast of volatility that the urn learns from: 10 to 2,000.
    seed : int, default 0
        For everything random.
    cost : float, optional
        Of a round trip, in basis points, or in the price's own unit where the prices have no returns. By default the
        file's quoted spread, or else one tick.
    **input_options
        Corrections to what is detected, and filters. `help(urncore.analyze)` lists them under Other Parameters.

    Returns
    -------
    Forecast
        `headline`, `summary` and `best_model` are those of the view that the page opens on. `to_dict()` has every
        figure, under "direction" and "volatility".

    Raises
    ------
    InputError
        With the cause and the remedy, for any input that cannot be used.

    Examples
    --------
    >>> import urncore
    >>> prices = 5000 + 0.25 * urncore.simulate(0.4, 20, 500).cumsum()  # simulated
    >>> direction = urncore.forecast(prices, cost=100).to_dict()["direction"]
    >>> direction["hit_rate"]["urn"] > 0.5, direction["worth"]
    (True, 'below_cost')
    """
    from urncore.pipeline.forecasting import predict, predict_direction  # a fit starts sooner without it

    settings = Settings(n_steps, seed=seed)
    require_cost(cost)
    source, options = _loaded(source, price_column=price_column, symbol=symbol, **input_options)
    legs = read_legs(source, options)
    series, quotes = series_of(legs, pick(Filters, options)), quotes_of(legs)
    del legs  # they hold the series as it was read
    chosen = {"mode": mode, "tick_size": tick_size, "n_steps": n_steps, "seed": seed, "window": window, "cost": cost}
    prepared = prepare(series, mode, tick_size)
    analysis = replace(evaluate(prepared, settings), origin=origin_of(source, options | chosen))
    direction = predict_direction(analysis, quotes)
    return predict(analysis, window, direction.at_cost(cost) if direction else None)


def origin_of(source: Source, options: Options) -> Origin:
    """What a report says the result came from: the files' names, if there were files, and the options."""
    simulated = has_simulated_leg(source, options.get("versus"))
    if not isinstance(source, PriceFile):
        return Origin(simulated=simulated, options=stored_form(options))
    names = tuple(part.path or part.name for part in source.each_file if part.name)
    return Origin(source.name or Origin.title, names, simulated, stored_form(options))


def digests_of(file: PriceFile, options: Options) -> dict[str, str]:
    """The SHA-256 of each file that a result was read from, by name."""
    versus = options.get("versus")
    second = versus.source.digests if isinstance(versus, OtherSource) else {}
    return file.digests | {f"{name} (versus)": digest for name, digest in second.items()}


def load_series(source: Source, options: Options) -> PriceSeries:
    """The source's prices, read, cleaned and filtered under these options."""
    return series_of(read_legs(source, options), pick(Filters, options))


def refuse_unknown(options: Mapping[str, Any], *also_known: str) -> None:
    """Raises TypeError for an option that does not exist, as Python does for an unknown keyword."""
    unknown = sorted(options.keys() - InputOptions.__optional_keys__ - {"price_column", "symbol", *also_known})
    if unknown:
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")


def _loaded(source: Source, **options: Any) -> tuple[Source, dict[str, Any]]:
    refuse_unknown(options)
    return as_file(source), with_files_loaded(options)
