"""Kim & Jo's correlated random walk, and whether the ticks of a price series have memory.

The names below are the public interface. The submodules are internal and may change.
"""

from urncore.analysis import analyze
from urncore.errors import InputError
from urncore.forecasting import forecast
from urncore.model.distribution import normal_limit, pmf, variance_limit
from urncore.model.moments import fourth_moment, kurtosis, position_autocorrelation, step_autocorrelation, variance
from urncore.model.paper import fourth_moment_series, generating_function, variance_series
from urncore.model.simulation import simulate
from urncore.version import __version__

__all__ = [
    "InputError",
    "__version__",
    "analyze",
    "forecast",
    "fourth_moment",
    "fourth_moment_series",
    "generating_function",
    "kurtosis",
    "normal_limit",
    "pmf",
    "position_autocorrelation",
    "simulate",
    "step_autocorrelation",
    "variance",
    "variance_limit",
    "variance_series",
]
