"""What a log shows as forced out, hour by hour."""

import numpy as np
import polars as pl

from gridrel.model.selection import Period
from gridrel.model.zones import wall_clock


def hours_out(period: Period, changes: pl.DataFrame) -> pl.DataFrame:
    """Each hour's `time_utc`, `day` and `month`, and the level of each column of steps by `hour`."""
    utc = pl.datetime_range(period.start_utc, period.end_utc, "1h", closed="left", eager=True)
    day = wall_clock(utc, period.timezone).dt.date()

    def running(steps: pl.Series) -> pl.Series:
        levels = np.bincount(changes["hour"].to_numpy(), steps.to_numpy(), len(utc) + 1)[: len(utc)].cumsum()
        return pl.Series(steps.name, np.maximum(levels.round(6), 0)).cast(steps.dtype)

    table = pl.DataFrame({"time_utc": utc, "day": day, "month": day.dt.month_start()})
    return table.with_columns(map(running, changes.drop("hour")))
