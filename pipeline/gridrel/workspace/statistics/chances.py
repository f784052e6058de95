"""Each asset's chance of failing within a horizon, given its age."""

from dataclasses import replace

import numpy as np
import polars as pl

from gridrel.estimation.curve import Curve
from gridrel.model.errors import check_choice
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.hours import asset_hours
from gridrel.workspace.statistics.counts import Bound, whole_fleet
from gridrel.workspace.statistics.curves import chosen_curves
from gridrel.workspace.statistics.fitted import fitted_rates, with_intervals
from gridrel.workspace.statistics.samples import uptime_ages

RECENT_MONTHS = 12
_HOURS_PER_YEAR = 8766
_ENDS = ("", "_low", "_high")


def failure_chances(
    workspace: Context,
    horizon_h: float,
    clock: str = "uptime",
    before: Bound = None,
    classes: tuple[str, ...] = (),
) -> pl.DataFrame:
    """For the assets in use when observation ends, over the next `horizon_h` calendar hours.

    `source` is the class's model; or "rate" (1 − e^−λΔt) where there is no curve or no known age;
    or "override" where the settings give λ; or "no_data". A class's curve knows nothing of a bad
    actor, so `own_rate_chance` gives 1 − e^−λΔt at the asset's own shrunk λ beside it.
    """
    check_choice("clock", clock, ("uptime", "life"))
    with workspace.session():
        selection = replace(whole_fleet(workspace, before=before), classes=classes)
        return workspace.kept(
            "chances", (selection, horizon_h, clock), lambda: _chances(workspace, selection, horizon_h, clock)
        )


def recent_use(workspace: Context, selection: Selection) -> pl.DataFrame:
    """The assets in use at the period's end, and the share of the last twelve months that each served:
    `service_share` of all hours, and `sound_share` of those outside forced outages."""
    first = midnight_utc(add_months(selection.last_day, 1 - RECENT_MONTHS), selection.timezone)
    recent = replace(selection, start_utc=max(first, selection.start_utc))
    in_use = workspace.query("statistics/watched", recent).filter("is_in_use")
    service, period = pl.col("service_h"), pl.col("period_h")
    sound = period - pl.col("forced_h")
    # A unit that was out all year will run like its class once it is back.
    of_class = (service.sum() / sound.sum()).over("asset_class").fill_nan(1.0)
    return (
        asset_hours(workspace, recent)
        .filter(period > 0)
        .with_columns(
            service_share=service / period,
            sound_share=pl.when(sound > 1).then(service / sound).otherwise(of_class),
        )
        .join(in_use, on="asset_id", how="semi", maintain_order="left")
        .select("asset_id", "asset_class", "plant", "service_share", "sound_share")
    )


def _chances(workspace: Context, selection: Selection, horizon_h: float, clock: str) -> pl.DataFrame:
    rates = with_intervals(fitted_rates(workspace, before=selection.end_utc))
    if clock == "uptime":
        ages = uptime_ages(workspace, selection)
    else:
        ages = workspace.query("statistics/lives", selection).select("asset_id", age="time")
    service_h = pl.col("sound_share") * horizon_h
    by_rate = {end: 1 - (-pl.col(f"failure_rate_per_h{end}") * service_h).exp() for end in _ENDS}
    table = (
        recent_use(workspace, selection)
        .join(ages, on="asset_id", how="left")
        .join(rates.select("asset_id", "source", "^failure_rate_per_h.*$"), on="asset_id", how="left")
        .select(
            *("asset_id", "asset_class", "plant", pl.lit(clock).alias("clock"), "age"),
            pl.lit(None, pl.Float64).alias("f_t1"),
            pl.lit(None, pl.Float64).alias("f_t2"),
            *(by_rate[end].alias(f"probability{end}") for end in _ENDS),
            *(by_rate[end].alias(f"own_rate_chance{end}") for end in _ENDS),
            pl.when(pl.col("source").is_in(["override", "no_data"]))
            .then("source")
            .otherwise(pl.lit("rate"))
            .alias("source"),
            (service_h if clock == "uptime" else pl.lit(horizon_h / _HOURS_PER_YEAR)).alias("horizon"),
        )
    )
    curves = chosen_curves(workspace, clock, before=selection.end_utc, classes=selection.classes)
    # An override of λ says nothing of the end of life.
    is_overridden = (pl.col("source") == "override") & (clock == "uptime")
    has_curve = pl.col("asset_class").is_in(list(curves)) & pl.col("age").is_not_null() & ~is_overridden
    by_class = table.filter(has_curve).partition_by("asset_class", as_dict=True)
    parts = [_on_curve(assets, curves[name]) for (name,), assets in by_class.items()]
    return pl.concat([table.filter(~has_curve), *parts]).drop("horizon").sort("asset_id")


def _on_curve(assets: pl.DataFrame, curve: Curve) -> pl.DataFrame:
    now = assets["age"].to_numpy()
    then = now + assets["horizon"].to_numpy()
    chances = (curve.chance_between(now, then), *curve.chance_interval(now, then))
    return assets.with_columns(
        *(
            pl.Series(f"probability{end}", np.abs(values), nan_to_null=True)
            for end, values in zip(_ENDS, chances, strict=True)
        ),
        f_t1=pl.Series(curve.cdf(now)),
        f_t2=pl.Series(curve.cdf(then)),
        source=pl.lit(curve.model),
    )
