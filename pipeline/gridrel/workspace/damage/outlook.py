"""Each asset's exposure in the year after a month's end, from only what was known by then."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

import polars as pl

from gridrel.calculators.damage.loss_sources import ClassLengths, class_lengths
from gridrel.calculators.damage.year_ahead import SERVICE_H, expected_year, exposure
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.damage.ledger import FORCED, fleet_price_book
from gridrel.workspace.damage.slices import everything, slices
from gridrel.workspace.hours import asset_hours
from gridrel.workspace.kept_parts import kept_by_year
from gridrel.workspace.statistics.counts import narrowed
from gridrel.workspace.statistics.deratings import bands_at_month_ends
from gridrel.workspace.statistics.fitted import rates_at_month_ends

# An asset's use is its own history plus this many hours of its class's, which steadies a new asset.
_CLASS_WEIGHT_H = 720
# Months are priced together, as many as keep to this many rows.
_ASSET_MONTHS_AT_ONCE = 60_000


@dataclass(frozen=True)
class Outlook:
    month: date
    assets: pl.DataFrame  # those active at the month's end, with has_rates and their service_h a year
    exposure: pl.DataFrame
    lengths: ClassLengths


def outlooks(workspace: Context, months: list[date], selection: Selection | None = None) -> Iterator[Outlook]:
    """Of the selected assets, as they stand in the whole fleet: classes share their statistics, and plants
    their emission limits."""
    workspace.progress(_("Forecasting damage"))
    tables = [
        kept_by_year(workspace, name, None, months, partial(compute, workspace))
        for name, compute in (("damage-assets", _active), ("damage-exposure", _exposure))
    ]
    active, priced = (narrowed(table, selection) if selection else table for table in tables)
    bins = kept_by_year(workspace, "damage-lengths", None, months, partial(_length_bins, workspace))
    for month in months:
        lengths = class_lengths(bins.filter(month=month))
        yield Outlook(month, active.filter(month=month), priced.filter(month=month), lengths)


def _years(workspace: Context, months: list[date]) -> pl.DataFrame:
    """`year` is the first day of the year that follows the month `as_of`."""
    log_end = workspace.observed.last_day + timedelta(days=1)
    return pl.DataFrame({"as_of": months}).with_columns(
        year=pl.col("as_of").dt.offset_by("1mo").clip(upper_bound=log_end)
    )


def _active(workspace: Context, months: list[date]) -> pl.DataFrame:
    rates = _rates(workspace, months, fleet_price_book(workspace)[0])
    return rates.join(
        _years(workspace, months), left_on="month", right_on="as_of", maintain_order="left"
    ).filter(pl.col("retired").is_null() | (pl.col("retired") > pl.col("year")))


def _exposure(workspace: Context, months: list[date]) -> pl.DataFrame:
    assets, book = fleet_price_book(workspace)
    rated = kept_by_year(workspace, "damage-assets", None, months, partial(_active, workspace)).filter(
        "has_rates"
    )
    experience = _experience(workspace)
    energy = workspace.kept("damage-energy", (), lambda: _class_energy(workspace, assets))
    batch, parts = max(_ASSET_MONTHS_AT_ONCE // assets.height, 1), []
    for first in range(0, len(months), batch):
        years = _years(workspace, months[first : first + batch])
        own = rated.filter(pl.col("month").is_in(years["as_of"].implode()))
        expected = _with_dispatch(expected_year(own, _known_by(years, experience)), _known_by(years, energy))
        priced = exposure(expected, book, workspace.settings.costs)
        parts.append(priced.join(years.rename({"as_of": "month"}), on="year", maintain_order="left"))
    return pl.concat(parts)


def _length_bins(workspace: Context, months: list[date]) -> pl.DataFrame:
    finished = _experience(workspace).filter(pl.col("count") > 0)
    return (
        _known_by(_years(workspace, months), finished)
        .group_by("as_of", "asset_class", "kind", "bin", maintain_order=True)
        .agg(pl.col("count", "hours").sum())
        .rename({"as_of": "month"})
    )


def _experience(workspace: Context) -> pl.DataFrame:
    return workspace.kept("damage-experience", (), lambda: workspace.query("damage/experience"))


def _known_by(years: pl.DataFrame, monthly: pl.DataFrame) -> pl.DataFrame:
    """The monthly rows once for each year ahead, without those that were still to come."""
    return years.join(monthly, how="cross", maintain_order="left_right").filter(
        pl.col("month") <= pl.col("as_of")
    )


def _class_energy(workspace: Context, assets: pl.DataFrame) -> pl.DataFrame:
    return (
        slices(workspace, everything(workspace), FORCED)
        .join(assets.select("asset_id", "asset_class"), on="asset_id")
        .group_by("asset_class", "month")
        .agg(pl.col("lost_mwh", "scheduled_lost_mwh", "undelivered_mwh", "market_mwh", "market_value").sum())
    )


def _rates(workspace: Context, months: list[date], assets: pl.DataFrame) -> pl.DataFrame:
    col = pl.col
    fleet = everything(workspace)
    fitted = rates_at_month_ends(workspace, fleet, months).select(
        "month",
        "asset_id",
        "failure_rate_per_h",
        "failure_gamma_shape",
        "repair_rate_per_h",
        "repair_gamma_shape",
    )
    bands = (
        bands_at_month_ends(workspace, fleet, months)
        .group_by("month", "asset_id")
        .agg(
            derated_share=(col("probability") * col("depth")).sum(),
            derated_output_share=(col("probability") * (1 - col("depth"))).sum(),
        )
    )
    described = assets.select("asset_id", "asset_class", "plant", "capacity_mw", "retired")
    return (
        _use(workspace, months, described)
        .join(fitted, on=["month", "asset_id"], how="left")
        .join(bands, on=["month", "asset_id"], how="left")
        .with_columns(
            col("derated_share", "derated_output_share").fill_null(0),
            service_h=SERVICE_H,
            has_rates=col("failure_rate_per_h").is_not_null()
            & (col("repair_rate_per_h") > 0).fill_null(False),
        )
        .sort("month", "asset_id")
    )


def _use(workspace: Context, months: list[date], assets: pl.DataFrame) -> pl.DataFrame:
    """The shares of its time so far in which each active asset was wanted and was in reserve, and its
    failures in the last twelve months."""
    col = pl.col

    def share(hours: str) -> pl.Expr:
        of_class = (col(hours).sum() / col("period_h").sum()).over("asset_class", "month")
        return (col(hours) + _CLASS_WEIGHT_H * of_class) / (col("period_h") + _CLASS_WEIGHT_H)

    return (
        asset_hours(workspace, everything(workspace), monthly=True)
        .select(
            "asset_id",
            "month",
            "period_h",
            "reserve_h",
            "failures",
            wanted_h=col("service_h") + col("forced_h"),
        )
        .filter(col("period_h") > 0)
        .with_columns(
            col("period_h", "reserve_h", "wanted_h").cum_sum().over("asset_id"),
            recent_failures=col("failures").rolling_sum(12, min_samples=1).over("asset_id"),
        )
        .filter(col("month").is_in(months))
        .join(assets, on="asset_id")
        .select(
            *assets.columns,
            "recent_failures",
            "month",
            wanted_share=share("wanted_h"),
            reserve_share=share("reserve_h"),
        )
    )


def _with_dispatch(expected: pl.DataFrame, energy: pl.DataFrame) -> pl.DataFrame:
    """How much of a class's lost energy the schedule has wanted, and the last twelve months' market."""
    col = pl.col
    unneeded = (col("lost_mwh") - col("undelivered_mwh")).sum() / col("scheduled_lost_mwh").sum()
    needed = (
        energy.filter(col("scheduled_lost_mwh") > 0)
        .group_by("year", "asset_class")
        .agg(needed_share=1 - unneeded)
    )
    market = (
        energy.filter(col("month") > col("as_of").dt.offset_by("-1y"))
        .group_by("year")
        .agg(
            market_share=col("market_mwh").sum() / col("undelivered_mwh").sum(),
            market_price=col("market_value").sum() / col("market_mwh").sum(),
        )
    )
    return (
        expected.join(needed, on=["year", "asset_class"], how="left", maintain_order="left")
        .join(market, on="year", how="left", maintain_order="left")
        .with_columns(
            col("needed_share").fill_null(1).clip(0, 1),
            col("market_share", "market_price").fill_nan(0).fill_null(0),
        )
    )
