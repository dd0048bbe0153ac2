"""The library's functions for a notebook: a result's charts, tables and report, and a table of several series."""

import os
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from urncore.errors import InputError, printable
from urncore.evidence.cost import require_cost
from urncore.pipeline.analysis import Analysis, Settings
from urncore.pipeline.comparison import Detail, Entry, Member, entries_of, holm_survivors
from urncore.pipeline.forecasting import Forecast
from urncore.pipeline.legs import source_name, with_files_loaded
from urncore.pipeline.sources import refuse_unknown
from urncore.prices.ticks import require_tick_options
from urncore.reading.options import pick
from urncore.reading.source import Source
from urncore.report.comparison.rows import FIGURE_COLUMNS, FURTHER_COLUMNS, further_values
from urncore.report.outline.forecast import every_item
from urncore.report.outline.items import tables_of
from urncore.words.verdict import headline

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

NUMBERS = {"p_value": float, "net_kappa": float, "net_kappa_sd": float, "n_moves": "Int64", "holds": "boolean"}
COLUMNS = (
    "series",
    "verdict",
    "headline",
    "cause",
    "p_value",
    "holds",
    "net_kappa",
    "net_kappa_sd",
    "finding",
    "n_moves",
    "error",
    *FURTHER_COLUMNS,
)
TYPES = NUMBERS | {
    "correlation": float,
    "correlation_low": float,
    "correlation_high": float,
    "correlation_moves": "Int64",
    "first_time": "datetime64[s]",
    "last_time": "datetime64[s]",
}


def figures(result: Analysis | Forecast) -> dict[str, "go.Figure"]:
    """The charts of a result, by name.

    Parameters
    ----------
    result : Analysis or Forecast
        From `analyze` or `forecast`.

    Returns
    -------
    dict of plotly.graph_objects.Figure
        Which there are depends on the data.

    Examples
    --------
    >>> import urncore
    >>> prices = 5000 + 0.25 * urncore.simulate(0.4, 20, 500).cumsum()  # simulated
    >>> chart = urncore.figures(urncore.analyze(prices))["by_scale"]
    >>> chart.layout.title.text
    'By scale'
    """
    import plotly.graph_objects as go

    _require_result(result)
    analysis = result.analysis if isinstance(result, Forecast) else result
    label = " (simulated data)" if analysis.origin.simulated else ""
    drawn = {}
    for chart in filter(None, (item.chart() for item in every_item(result) if item.chart)):
        heading = {"title": {"text": chart.title + label, "x": 0.01, "y": 0.97}, "margin": {"t": 80}}
        layout = chart.figure["layout"] | heading | {"height": chart.figure["layout"]["height"] + 70}
        drawn[chart.key] = go.Figure(chart.figure["data"], layout)
    return drawn


def tables(result: Analysis | Forecast) -> dict[str, "pd.DataFrame"]:
    """The numbers behind a result, by name.

    Parameters
    ----------
    result : Analysis or Forecast
        From `analyze` or `forecast`.

    Returns
    -------
    dict of pandas.DataFrame
        As far as the data allows: `prices`, `ticks`, `scales`, `dates`, `hours`, `paper_table`, `n_scan`,
        `sampling_scan`, `draws` if emcee ran, and the points of each other chart.
        A forecast has `calls`, whose `gain` and `late_gain` have the reported gains as their means.

    Examples
    --------
    >>> import urncore
    >>> prices = 5000 + 0.25 * urncore.simulate(0.4, 20, 500).cumsum()  # simulated
    >>> ticks = urncore.tables(urncore.analyze(prices))["ticks"]
    >>> len(ticks), sorted(ticks["step"].unique().tolist())
    (9999, [-1, 1])
    """
    _require_result(result)
    return {name: table.to_pandas() for name, table in tables_of(every_item(result))}


def html_report(result: Analysis | Forecast) -> str:
    """The report on a result, as one web page that opens offline.

    Parameters
    ----------
    result : Analysis or Forecast
        From `analyze` or `forecast`.

    Returns
    -------
    str
        The page. Save it as UTF-8.

    Examples
    --------
    >>> import urncore
    >>> prices = 5000 + 0.25 * urncore.simulate(0.4, 20, 500).cumsum()  # simulated
    >>> "These prices trend" in urncore.html_report(urncore.analyze(prices))
    True
    """
    from urncore.report.document import analysis_report, forecast_report

    _require_result(result)
    if isinstance(result, Forecast):
        return forecast_report(result, {})
    return analysis_report(result, {})


def compare(sources: Sequence[Source] | Mapping[str, Source] | Source, **options: Any) -> "pd.DataFrame":
    """A row for each series, as on the Compare page.

    Parameters
    ----------
    sources : list, dict or one source
        Anything that `analyze` takes, in a list or in a dict by name; or one table, for each of its symbols.
    **options
        `n_steps`, `mode`, `tick_size`, `seed`, `price_column`, `symbol` and the Other Parameters of `analyze`, for
        every source alike; and those below. `versus` puts every series against one base: an instrument or a source
        among them, by its name, or another source.

    Returns
    -------
    pandas.DataFrame
        With each `series`, its `verdict`, `p_value` and `net_kappa`, whether it `holds` after Holm's correction, and
        more. A source that cannot be read has its message under `error`.

    Other Parameters
    ----------------
    all_symbols : bool
        Gives a row to each symbol of each source. By default true for one table, unless `symbol` names one.
    worth : bool, default False
        Adds what calls of direction were worth, for each series that has memory.
    cost : float, optional
        Of a round trip, as for `forecast`.

    Examples
    --------
    >>> import urncore
    >>> walks = {"simulated urn": urncore.simulate(0.4, 20, 500), "simulated coin": urncore.simulate(0, 20, 500)}
    >>> table = urncore.compare({name: 5000 + steps.cumsum() for name, steps in walks.items()})
    >>> table["verdict"].tolist()
    ['momentum', 'no_memory']
    """
    import pandas as pd

    refuse_unknown(options, "n_steps", "mode", "tick_size", "seed", "all_symbols", "worth", "cost")
    pick(Settings, options)  # so that a wrong one is refused once, and not for each series
    require_tick_options(options.get("mode", "auto"), options.get("tick_size"))
    require_cost(options.get("cost"))
    all_symbols = options.get("all_symbols", not _is_several(sources) and options.get("symbol") is None)
    options = with_files_loaded(options)
    members = [Member.of(name, source, options, all_symbols) for name, source in _named_sources(sources)]
    rows = [_row(entry) for entry in entries_of(members, options, Detail.NET_KAPPA)]
    table = pd.DataFrame(rows, columns=[*COLUMNS, *(["worth"] if options.get("worth") else []), *FIGURE_COLUMNS])
    return table.assign(holds=holm_survivors([row.get("p_value") for row in rows])).astype(TYPES)


def _require_result(result: object) -> None:
    if not isinstance(result, Analysis | Forecast):
        raise InputError(f"Give a result of analyze or forecast, and not a {type(result).__name__}.")


def _is_several(sources: object) -> bool:
    """Whether this is a collection of sources. A list of numbers is one series of prices."""
    if isinstance(sources, list | tuple):
        return not sources or not isinstance(sources[0], Real)
    return isinstance(sources, Mapping | Iterator) and not hasattr(sources, "read")  # an open file iterates too


def _named_sources(sources: Any) -> Iterator[tuple[str, Source]]:
    """Each source with a name: its key, its file's name, its whole path if two share a name, or its place."""
    if isinstance(sources, Mapping):
        yield from ((printable(str(name)), source) for name, source in sources.items())
    elif _is_several(sources):
        listed = list(sources)
        names = [source_name(source) for source in listed]
        for place, (name, source) in enumerate(zip(names, listed, strict=True), 1):
            if isinstance(source, str | os.PathLike) and names.count(name) > 1:
                name = printable(str(source))
            yield name or f"series {place}", source
    else:
        yield source_name(sources), sources


def _row(entry: Entry) -> dict[str, Any]:
    """One row of the frame that `urncore.compare` returns."""
    row: dict[str, Any] = {"series": entry.label, "error": entry.error, "worth": entry.worth, **further_values(entry)}
    evidence, net = entry.evidence, entry.net
    if evidence is None:
        return row
    row |= {"verdict": evidence.verdict.value, "headline": headline(evidence), "p_value": entry.p_value}
    row |= {"cause": next(iter(evidence.causes), None), "n_moves": evidence.n_moves}
    if net:
        row |= {"net_kappa": net.kappa.mean, "net_kappa_sd": net.kappa.sd, "finding": net.finding}
    return row
