"""The failures to expect: each asset's λ times the hours it would serve if it ran as in the last year."""

import math
from collections.abc import Collection
from datetime import date
from typing import TypeVar

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from gridrel.estimation.class_grid import ClassGrid
from gridrel.estimation.prediction import FEWEST_MONTHS, CountForecast
from gridrel.model.arrays import Floats

PREDICTION_LEVEL = 0.9
# How far a year's failures must pass the expected count to suggest that the rates are rising.
_SURPRISE_DEVIATIONS, _SURPRISE_FAILURES = 1.65, 3

Amount = TypeVar("Amount", Floats, pl.Expr)


def expected_failures(failure_rate_per_h: Amount, service_share: Amount, horizon_h: Amount) -> Amount:
    return failure_rate_per_h * service_share * horizon_h


def recent_use(grid: ClassGrid) -> dict[str, Floats]:
    """At each month's end, of each asset's last twelve months: the shares of all hours in service and in
    reserve, `sound_share` in service of the hours outside forced outages, and the failures.

    An asset with no hours outside forced outages is taken to run like its class.
    """
    service, period = grid.last_year("exposure_h"), grid.last_year("period_h")
    sound = period - grid.last_year("forced_h")

    def share(hours: Floats, whole: Floats, if_unknown: float) -> Floats:
        with np.errstate(all="ignore"):
            of_class = hours.sum(axis=1, keepdims=True) / whole.sum(axis=1, keepdims=True)
            is_class_known = sound.sum(axis=1, keepdims=True) > 1
            return np.where(sound > 1, hours / whole, np.where(is_class_known, of_class, if_unknown))

    return {
        "service_share": share(service, period, 1),
        "sound_share": share(service, sound, 1),
        "reserve_share": share(grid.last_year("reserve_h"), period, 0),
        "recent_failures": grid.last_year("failures"),
    }


def use_at_month_ends(grid: ClassGrid, months: Collection[date]) -> pl.DataFrame:
    """The same as rows, for the assets that were active in each of these months."""
    rows = grid.rows_of(months)
    use = {name: values[rows] for name, values in recent_use(grid).items()}
    return grid.as_frame(rows, **use).filter((grid.monthly("period_h") * grid.is_known)[rows].ravel() > 0)


def count_forecast(
    grid: ClassGrid, months_known: ArrayLike, mean: ArrayLike, ahead: int = 1
) -> CountForecast:
    """Past months are set against calendar hours: service hours to come are as unknown as the weather."""
    counts, hours = grid.monthly("failures").sum(axis=1), grid.monthly("period_h").sum(axis=1)
    months_seen = np.append(0, np.cumsum(hours > 0))[np.asarray(months_known)]
    known_mean = np.where(months_seen >= FEWEST_MONTHS, np.asarray(mean, dtype=float), np.nan)
    return CountForecast.after(counts, hours, months_known, known_mean, ahead)


def is_surprising(failures: float, expected: float) -> bool:
    return failures > expected + max(_SURPRISE_DEVIATIONS * math.sqrt(expected), _SURPRISE_FAILURES)
