"""Each asset's exposure in the year after a month's end, from only what was known by then."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

import polars as pl

from gridrel.calculators.damage.loss_sources import ClassLengths, class_lengths
from gridrel.calculators.damage.year_ahead import SERVICE_H, expected_year, exposure
from gridrel.model.zones import add_months
from gridrel.workspace.context import Context
from gridrel.workspace.damage.ledger import FORCED, fleet_price_book
from gridrel.workspace.damage.slices import everything, slices
from gridrel.workspace.hours import asset_hours
from gridrel.workspace.statistics.deratings import monthly_derating_bands
from gridrel.workspace.statistics.fitted import monthly_fitted_rates

# An asset's use is its own history plus this many hours of its class's, which steadies a new asset.
_CLASS_WEIGHT_H = 720


@dataclass(frozen=True)
class Outlook:
    month: date
    first_day: date  # of the year ahead, whose prices hold throughout it
    assets: pl.DataFrame  # those active at the month's end, with has_rates and their service_h a year
    exposure: pl.DataFrame
    lengths: ClassLengths


def outlooks(workspace: Context, months: list[date]) -> Iterator[Outlook]:
    """For the whole fleet, since classes share their statistics and plants their emission limits."""
    assets, book = fleet_price_book(workspace)
    rates = _rates(workspace, months, assets)
    experience = workspace.query("damage/experience")
    energy = (
        slices(workspace, everything(workspace), FORCED)
        .join(assets.select("asset_id", "asset_class"), on="asset_id")
        .group_by("asset_class", "month")
        .agg(pl.col("lost_mwh", "scheduled_lost_mwh", "undelivered_mwh", "market_mwh", "market_value").sum())
    )
    for month in months:
        workspace.progress(f"Expected damage after {month:%Y-%m}")
        first_day = min(add_months(month, 1), workspace.observed.last_day + timedelta(days=1))
        active = rates.filter(
            pl.col("month") == f"{month:%Y-%m}", pl.col("retired").is_null() | (pl.col("retired") > first_day)
        )
        known = experience.filter(pl.col("month") <= month)
        year = _with_dispatch(expected_year(active.filter("has_rates"), known), energy, month)
        yield Outlook(
            month,
            first_day,
            active,
            exposure(year, book, workspace.settings.costs, first_day),
            class_lengths(known),
        )


def _rates(workspace: Context, months: list[date], assets: pl.DataFrame) -> pl.DataFrame:
    col = pl.col
    names = [f"{month:%Y-%m}" for month in months]
    fitted = monthly_fitted_rates(workspace, months=names).select(
        "month",
        "asset_id",
        "failure_rate_per_h",
        "failure_gamma_shape",
        "repair_rate_per_h",
        "repair_gamma_shape",
    )
    bands = (
        monthly_derating_bands(workspace, months=names)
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
    """The shares of its time so far in which each active asset was wanted, and was in reserve."""
    col = pl.col

    def share(hours: str) -> pl.Expr:
        of_class = (col(hours).sum() / col("period_h").sum()).over("asset_class", "month")
        return (col(hours) + _CLASS_WEIGHT_H * of_class) / (col("period_h") + _CLASS_WEIGHT_H)

    return (
        asset_hours(workspace, everything(workspace), monthly=True)
        .select("asset_id", "month", "period_h", "reserve_h", wanted_h=col("service_h") + col("forced_h"))
        .filter(col("period_h") > 0)
        .sort("month")
        .with_columns(col("period_h", "reserve_h", "wanted_h").cum_sum().over("asset_id"))
        .filter(col("month").is_in(months))
        .join(assets, on="asset_id")
        .select(
            *assets.columns,
            col("month").dt.strftime("%Y-%m"),
            wanted_share=share("wanted_h"),
            reserve_share=share("reserve_h"),
        )
    )


def _with_dispatch(year: pl.DataFrame, energy: pl.DataFrame, month: date) -> pl.DataFrame:
    """How much of a class's lost energy the schedule has wanted, and the last twelve months' market."""
    col = pl.col
    known = energy.filter(col("month") <= month)
    unneeded = (col("lost_mwh") - col("undelivered_mwh")).sum() / col("scheduled_lost_mwh").sum()
    needed = (
        known.filter(col("scheduled_lost_mwh") > 0).group_by("asset_class").agg(needed_share=1 - unneeded)
    )
    recent = known.filter(col("month") > add_months(month, -12))
    undelivered, market_mwh, value = recent.select(
        col("undelivered_mwh", "market_mwh", "market_value").sum()
    ).row(0)
    return year.join(needed, on="asset_class", how="left", maintain_order="left").with_columns(
        col("needed_share").fill_null(1).clip(0, 1),
        market_share=pl.lit(market_mwh / undelivered if market_mwh else 0.0),
        market_price=pl.lit(value / market_mwh if market_mwh else 0.0),
    )
