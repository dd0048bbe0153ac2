"""The clock that a series' times are on."""

from dataclasses import replace

import numpy as np

from urncore.prices.notes import Note
from urncore.reading.rows.state import Rows


def set_clock(rows: Rows) -> None:
    """Names the clock of times that are instants, and moves them to the time zone that was asked for, if any."""
    stamps, asked = rows.stamps, rows.options.time_zone
    if stamps is None or stamps.kind != "dated" or not stamps.absolute:
        if asked and stamps:
            rows.notes.append(Note("no_zone", f"The file's times state no zone, so they were not moved to {asked}."))
        return
    if asked is None:
        rows.time_zone = None if np.any(stamps.offsets) else "UTC"
        return
    import pandas as pd

    instants = pd.DatetimeIndex(stamps.instants.astype(np.int64).view("M8[us]"), tz="UTC")
    local = instants.tz_convert(asked).tz_localize(None).to_numpy().view(np.int64).astype(float)
    rows.stamps, rows.time_zone = replace(stamps, values=local, offsets=local - stamps.instants), asked
