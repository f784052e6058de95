"""The fitted rates and derating bands of the generating units."""

import polars as pl
from polars import col

from gridrel.calculators.reserve.unit_states import KEYS, multi_states
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.reserve.wording import listed
from gridrel.workspace.statistics.counts import whole_fleet
from gridrel.workspace.statistics.deratings import bands_at_month_ends
from gridrel.workspace.statistics.fitted import rates_at_month_ends

_RATES = ("failure_rate_per_h", "repair_rate_per_h")


def with_fitted_states(workspace: Context, selection: Selection, units: pl.DataFrame) -> pl.DataFrame:
    """The outage states of `units`, which has a row of hours to date for each month and unit."""
    months = units["month"].unique().sort().to_list()
    fleet = whole_fleet(workspace, since=f"{selection.months[0]:%Y-%m}")
    rates = rates_at_month_ends(workspace, fleet, months).select(*KEYS, *_RATES)
    bands = bands_at_month_ends(workspace, fleet, months)
    is_unit = col("asset_id").is_in(units["asset_id"].unique().implode())
    units = units.join(rates.filter(is_unit), on=KEYS, how="left")
    return multi_states(_with_gaps_filled(workspace, units), bands.filter(is_unit))


def _with_gaps_filled(workspace: Context, units: pl.DataFrame) -> pl.DataFrame:
    """To leave out a unit with no rate would count it as one that never fails, so it borrows the fleet's."""
    is_unknown = col("failure_rate_per_h").is_null() | col("repair_rate_per_h").is_null()
    classes = units.filter(is_unknown, col("month") == col("month").max())["asset_class"]
    if len(classes):
        workspace.notify(
            _(
                "The log gives no failure rate or no repair time for these classes, so their units take "
                "those of the other units together: {classes}. Set their own under [statistics]."
            ).format(classes=listed(classes.fill_null("?").unique().sort().to_list()))
        )

    def pooled(hours: str) -> pl.Expr:
        return (col("failures").sum().clip(1) / col(hours).sum().clip(1)).over("month")

    has_failed = col("forced_h").sum().over("month") > 0
    return units.with_columns(
        pl.when(is_unknown & ~has_failed)
        .then(0.0)
        .otherwise(col("failure_rate_per_h").fill_null(pooled("service_h")))
        .alias("failure_rate_per_h"),
        col("repair_rate_per_h").fill_null(pooled("forced_h")),
    )
