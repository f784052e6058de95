"""Forecasts of failures made from earlier data only, scored against what then happened."""

import numpy as np
import polars as pl
from polars import col

from gridrel.estimation.class_grid import ClassGrid
from gridrel.estimation.fitted_rates import shrunk_failure_rates
from gridrel.estimation.prediction import poisson_deviance
from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE
from gridrel.model.arrays import Floats
from gridrel.model.settings.statistics import Prior

DEVIANCES = ("deviance_shrunk", "deviance_class_mean", "deviance_own_history")
# The own-history baseline needs some hours to stand on, and would score infinity on a count of 0.
FEWEST_HOURS = 100
_ADDED_FAILURES = 0.1


def month_ahead_deviances(grid: ClassGrid, prior: Prior | None) -> pl.DataFrame:
    """Each month's failures, and the scores of the rates that were known before it."""
    rates = shrunk_failure_rates(grid, np.arange(len(grid.months) - 1), prior)["failure_rate_per_h"]
    failures, hours, period = (grid.monthly(name)[1:] for name in ("failures", "exposure_h", "period_h"))
    scores = _deviances(rates, grid.so_far("failures")[:-1], grid.so_far("exposure_h")[:-1], failures, hours)
    table = {"asset_class": grid.name, "month": grid.months[1:], "failures": failures.sum(axis=1)}
    return pl.DataFrame(table | scores).filter(period.sum(axis=1) > 0)


def total_scores() -> list[pl.Expr]:
    """Aggregates the rows of months' forecasts and deviances."""
    return [
        pl.len().alias("class_months"),
        col("failures", "expected_failures", *DEVIANCES).sum(),
        col("is_covered").mean().alias("coverage"),
        col("claimed_coverage").mean(),
    ]


def later_half_scores(grid: ClassGrid, prior: Prior | None) -> pl.DataFrame:
    """Rates from a grid of one row, scored on its `later_failures` and `later_h`."""
    rates = shrunk_failure_rates(grid, np.array([0]), prior)["failure_rate_per_h"]
    counts = [grid.monthly(name) for name in ("failures", "exposure_h", "later_failures", "later_h")]
    totals = {"asset_class": grid.name, "assets": grid.assets.height, "failures": counts[2].sum(axis=1)}
    return pl.DataFrame(totals | _deviances(rates, *counts))


def _deviances(
    shrunk: Floats, known_failures: Floats, known_h: Floats, failures: Floats, hours: Floats
) -> dict[str, Floats]:
    """The three rates' scores, summed over assets. All are given the service hours that then came."""
    is_scored = (known_h > FEWEST_HOURS) & (hours > 0)
    with np.errstate(all="ignore"):
        class_failures = np.maximum(known_failures.sum(axis=1, keepdims=True), EVENTS_WHEN_NONE)
        of_class = class_failures / known_h.sum(axis=1, keepdims=True)
        own = (known_failures + _ADDED_FAILURES) / known_h
        return {
            name: np.where(is_scored, poisson_deviance(failures, rate * hours), 0).sum(axis=1)
            for name, rate in zip(DEVIANCES, (shrunk, of_class, own), strict=True)
        }
