"""How each asset has been used of late, and how far its failures may fall from those expected."""

import math
from collections.abc import Collection, Sequence
from datetime import date

import numpy as np
import polars as pl
from polars import col

from gridrel.estimation.class_grid import ClassGrid
from gridrel.estimation.prediction import CountForecast
from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE
from gridrel.model.arrays import Floats
from gridrel.model.years import HOURS_PER_YEAR

_LONGEST_DRIFT_MONTHS = 36
PREDICTION_LEVEL = 0.9
# How far a year's failures must pass the expected count to suggest that the rates are rising.
_SURPRISE_DEVIATIONS, _SURPRISE_FAILURES = 1.65, 3


def recent_use(grid: ClassGrid) -> dict[str, Floats]:
    """At each month's end, of each asset's last twelve months: the failures, and of the hours outside forced
    outages, `sound_share` in service and `reserve_share` in reserve.

    An asset with no such hours is taken to run like its class. `use_variance` is how far the class's
    service has changed from one year to the next, as a relative variance.
    """
    sound = grid.last_year("period_h") - grid.last_year("forced_h")
    class_sound = sound.sum(axis=1, keepdims=True)

    def share(hours: Floats, if_unknown: float) -> Floats:
        with np.errstate(all="ignore"):
            of_class = np.where(class_sound > 1, hours.sum(axis=1, keepdims=True) / class_sound, if_unknown)
            return np.where(sound > 1, hours / sound, of_class)

    return {
        "sound_share": share(grid.last_year("exposure_h"), 1),
        "reserve_share": share(grid.last_year("reserve_h"), 0),
        "recent_failures": grid.last_year("failures"),
        "use_variance": _yearly_change(grid.last_year("exposure_h").sum(axis=1), class_sound[:, 0])[:, None],
    }


def _yearly_change(service_h: Floats, sound_h: Floats) -> Floats:
    """The mean square so far, from each pair of whole years that follow each other."""
    share, squares = service_h / np.maximum(sound_h, 1), np.zeros(service_h.size)
    is_pair = np.arange(share.size) >= 23
    is_pair[12:] &= (sound_h[12:] > 1) & (sound_h[:-12] > 1)
    squares[12:] = (2 * (share[12:] - share[:-12]) / np.maximum(share[12:] + share[:-12], 1e-9)) ** 2
    return np.asarray((squares * is_pair).cumsum() / np.maximum(is_pair.cumsum(), 1))


def use_at_month_ends(grid: ClassGrid, months: Collection[date]) -> pl.DataFrame:
    """The same as rows, for the assets that had been active by the end of each of these months."""
    rows = grid.rows_of(months)
    use = {name: values[rows] for name, values in recent_use(grid).items()}
    return grid.as_frame(rows, **use).filter(grid.so_far("period_h")[rows].ravel() > 0)


def with_class_variance(assets: pl.DataFrame) -> pl.DataFrame:
    """The relative variance that a class's assets share over `horizon_h`, beyond that of its long-run rate.

    `level_error` is of the level. `class_variance` also has the scatter of single months, and a change that
    the log can neither show nor rule out.
    """
    months = col("horizon_h") / HOURS_PER_YEAR * 12
    # The mean of a random walk over a time has a third of the variance of its end. Far off, it levels out.
    drifting = months.clip(upper_bound=_LONGEST_DRIFT_MONTHS) / 3
    error = (col("level_variance") + col("level_drift") * drifting).fill_null(0)
    others = col("level_doubt") + col("level_scatter") / months
    return assets.with_columns(level_error=error, class_variance=error + others.fill_null(0))


def group_failures(assets: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
    """Each group's `expected_failures`, of the assets that have a rate, and their relative variance `error`.

    Within a class it is the larger of what its count allows and what its assets' posteriors add up to.
    """
    expected, shape = col("expected_failures"), col("failure_gamma_shape")
    estimated = (expected * shape.is_not_null()).sum() ** 2
    long_run = pl.max_horizontal(
        estimated / col("class_failures").clip(EVENTS_WHEN_NONE).min(), (expected**2 / shape).sum()
    )
    classes = assets.group_by(*dict.fromkeys([*keys, "asset_class"]), maintain_order=True).agg(
        expected.sum(),
        variance=long_run + estimated * col("level_error").max(),
        assets=pl.len(),
        unrated=expected.null_count(),
    )
    return classes.group_by(keys, maintain_order=True).agg(
        col("assets").sum(),
        pl.when(col("unrated").sum() < col("assets").sum()).then(expected.sum()),
        col("unrated").sum(),
        error=(col("variance").sum() / expected.sum() ** 2).fill_nan(0),
    )


def count_forecast(
    groups: pl.DataFrame, monthly: pl.DataFrame, keys: Sequence[str], ahead: int
) -> CountForecast:
    """For the rows of `group_failures`, given the past months of their assets.

    Past months are set against calendar hours: service hours to come are as unknown as the weather.
    """
    past = (
        monthly.group_by(*keys, "month")
        .agg(pl.sum("failures", "period_h"))
        .join(groups.select(keys).with_row_index("row"), on=keys, nulls_equal=True)
    )
    places = past["row"].to_numpy(), past["month"].rank("dense").to_numpy() - 1
    counts, hours = np.zeros((2, groups.height, max(past["month"].n_unique(), 1)))
    counts[places], hours[places] = past["failures"].to_numpy(), past["period_h"].to_numpy()
    return CountForecast.after(
        counts, hours, groups["expected_failures"].to_numpy(), groups["error"].to_numpy(), ahead
    )


def is_surprising(failures: float, expected: float) -> bool:
    return failures > expected + max(_SURPRISE_DEVIATIONS * math.sqrt(expected), _SURPRISE_FAILURES)
