"""Failures, repairs and hours per asset, and the same laid out as months × assets for each class."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
import polars as pl

from gridrel.estimation.sample import Floats
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.selection import Selection, day_span
from gridrel.model.zones import midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.hours import asset_hours
from gridrel.workspace.kept_parts import kept_by_year

REPAIR_SUMS = ("timed_repairs", "sum_h", "sum_h2", "sum_log_h", "sum_log_h2")
Bound = str | datetime | None  # the start of a year, month or day, or a naive UTC time


def whole_fleet(workspace: Context, since: Bound = None, before: Bound = None) -> Selection:
    """Every asset, over the observed period or the part of it between two bounds."""
    observed = workspace.observed

    def utc(bound: Bound, default: datetime) -> datetime:
        if isinstance(bound, str):
            return midnight_utc(day_span(bound)[0], observed.timezone)
        return bound or default

    start = max(utc(since, observed.start_utc), observed.start_utc)
    end = min(utc(before, observed.end_utc), observed.end_utc)
    if start >= end:
        raise MissingDataError(_("The log has no history in that period to estimate rates from."))
    return Selection(start, end, observed.timezone)


def asset_counts(workspace: Context, selection: Selection, *, monthly: bool = False) -> pl.DataFrame:
    """`exposure_h` is service hours. `size` is a line's length over its class's mean, else 1."""
    keys = ["asset_id", "month"] if monthly else ["asset_id"]
    repair_times = workspace.query("statistics/repair_times", selection, monthly=monthly)
    length = pl.col("length_km")
    has_lengths = (length > 0).fill_null(False).all()
    counts = asset_hours(workspace, selection, monthly=monthly).select(
        *keys,
        *("asset_class", "plant", "capacity_mw", "length_km", "period_h", "reserve_h", "forced_h"),
        *("failures", "repairs", "momentary"),
        exposure_h="service_h",
        size=pl.when(has_lengths).then(length / length.mean()).otherwise(1.0).over("asset_class"),
    )
    counts = counts.join(repair_times.select(*keys, *REPAIR_SUMS), on=keys, how="left", maintain_order="left")
    return counts.with_columns(pl.col(REPAIR_SUMS).fill_null(0))


@dataclass(frozen=True)
class ClassGrid:
    """One class's rows, as arrays with a row for each month and a column for each asset."""

    name: str
    assets: pl.DataFrame
    rows: pl.DataFrame
    month_count: int

    def monthly(self, column: str) -> Floats:
        values = np.zeros((self.month_count, self.assets.height))
        values[self.rows["row"].to_numpy(), self.rows["column"].to_numpy()] = self.rows[column].to_numpy()
        return values

    def so_far(self, column: str) -> Floats:
        """Totals up to the end of each month."""
        return self.monthly(column).cumsum(axis=0)


def class_grids(counts: pl.DataFrame, months: Sequence[date]) -> Iterator[ClassGrid]:
    """Counts with no month column make grids of one row."""
    is_monthly = "month" in counts
    month = pl.col("month").dt.year() * 12 + pl.col("month").dt.month()
    row = month - (months[0].year * 12 + months[0].month) if is_monthly else pl.lit(0)
    for (name,), rows in sorted(counts.partition_by("asset_class", as_dict=True).items()):
        assets = rows.select("asset_id", "asset_class", "plant", "capacity_mw", "size")
        assets = assets.unique("asset_id", maintain_order=True)
        column = pl.col("asset_id").replace_strict(
            assets["asset_id"], pl.int_range(assets.height, eager=True)
        )
        yield ClassGrid(
            name, assets, rows.with_columns(row=row, column=column), len(months) if is_monthly else 1
        )


def month_text(months: Sequence[date]) -> pl.Series:
    return pl.Series("month", [f"{month:%Y-%m}" for month in months], dtype=pl.String)


def kept_month_ends(
    workspace: Context,
    name: str,
    fleet: Selection,
    months: Sequence[date],
    compute: Callable[[list[date]], pl.DataFrame],
) -> pl.DataFrame:
    """Trends ask for month after month of the whole history; a later start is asked about one month."""
    if fleet.start_utc == workspace.observed.start_utc:
        return kept_by_year(workspace, name, fleet, months, compute)
    return workspace.kept(name, (fleet, list(months)), lambda: compute(list(months)))


def grid_rows(selection: Selection, months: Sequence[date]) -> np.ndarray:
    """Where these months stand in a grid of the period."""
    return np.flatnonzero([month in months for month in selection.months])


def with_months_of_rows(table: pl.DataFrame, selection: Selection) -> pl.DataFrame:
    """Put `month` first, in place of the grid's `row`."""
    months = pl.Series("month", selection.months, dtype=pl.Date)
    return table.select(months.gather(table["row"]), pl.exclude("row"))


def narrowed(table: pl.DataFrame, selection: Selection) -> pl.DataFrame:
    """The rows of a table of the whole fleet that the selection's filters let through."""
    filters = {"asset_class": selection.classes, "plant": selection.plants, "asset_id": selection.assets}
    return table.filter(
        True, *(pl.col(key).is_in(names) for key, names in filters.items() if names and key in table)
    )
