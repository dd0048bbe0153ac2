"""Kim & Jo's correlated random walk, and whether the ticks of a price series have memory.

The names below are the public interface. The submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from urncore.version import __version__

if TYPE_CHECKING:
    from urncore.errors import InputError
    from urncore.model.distribution import normal_limit, pmf, variance_limit
    from urncore.model.market import simulate_prices
    from urncore.model.moments import fourth_moment, kurtosis, position_autocorrelation, step_autocorrelation, variance
    from urncore.model.paper import fourth_moment_series, generating_function, variance_series
    from urncore.model.simulation import simulate
    from urncore.pipeline.sources import analyze, forecast
    from urncore.report.library import compare, figures, html_report, tables

__all__ = [
    "InputError",
    "__version__",
    "analyze",
    "compare",
    "figures",
    "forecast",
    "fourth_moment",
    "fourth_moment_series",
    "generating_function",
    "html_report",
    "kurtosis",
    "normal_limit",
    "pmf",
    "position_autocorrelation",
    "simulate",
    "simulate_prices",
    "step_autocorrelation",
    "tables",
    "variance",
    "variance_limit",
    "variance_series",
]
_HOMES = (
    "errors",
    "model.distribution",
    "model.market",
    "model.moments",
    "model.paper",
    "model.simulation",
    "pipeline.sources",
    "report.library",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Each name is imported on first use, so that the command can start before NumPy has loaded."""
        if name in __all__:
            for home in _HOMES:
                module = import_module(f"urncore.{home}")
                if hasattr(module, name):
                    return globals().setdefault(name, getattr(module, name))
        raise AttributeError(f"module 'urncore' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
