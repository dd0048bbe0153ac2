"""Can the direction be called, and what is that worth? Can volatility be predicted?"""

from urncore.pipeline.forecasting import DIRECTION
from urncore.ui import controls, router
from urncore.ui.live import preload_plotly
from urncore.ui.parts import forecasts
from urncore.ui.toolbar import analysed

router.guard()
preload_plotly()

with analysed("Forecast", controls.learning_window) as (workspace, analysis, beside_title):
    with beside_title:
        view = forecasts.choose_view(analysis)
    if view == DIRECTION:
        forecasts.show_direction(workspace, analysis)
    else:
        forecasts.show_volatility(workspace, analysis)
