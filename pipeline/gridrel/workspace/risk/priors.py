"""Each asset's chance of failing within a horizon, from its class's F(t) as fitted at a month's end."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.curve import Curve
from gridrel.estimation.sample import Sample
from gridrel.workspace.context import Context
from gridrel.workspace.kept_parts import kept_parts
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.statistics.chances import recent_use
from gridrel.workspace.statistics.counts import whole_fleet
from gridrel.workspace.statistics.curves import chosen_curves, curve_of
from gridrel.workspace.statistics.fitted import fitted_rates, rates_at_month_ends, with_intervals
from gridrel.workspace.statistics.samples import class_spells_until

YEAR_H = 8766
_ENDS = ("", "_low", "_high")
_CURVE: dict[str, Any] = {
    "asset_class": pl.String,
    "model": pl.String,
    "shape": pl.Float64,
    "scale": pl.Float64,
    "covariance": pl.List(pl.Float64),
    "independent_events": pl.Int64,
}


def priors(workspace: Context, when: MonthEnd, clock: str, horizon_years: float) -> pl.DataFrame:
    """For the assets in use: `prior` with its bounds, and `new_prior` of a new asset in its place.

    `basis` is the class's model; or "rate" or "override" for 1 − e^−λΔt; or "no_data".
    """
    return monthly_priors(workspace, [when], clock, horizon_years)[0]


def monthly_priors(
    workspace: Context, months: Sequence[MonthEnd], clock: str, horizon_years: float
) -> list[pl.DataFrame]:
    """The same for each of several months, which are fitted from one reading of the log."""
    by_end = {when.end_utc: when for when in months}

    def compute(ends: list[datetime]) -> dict[datetime, pl.DataFrame]:
        history = whole_fleet(workspace, before=max(ends))
        found = zip(ends, class_spells_until(workspace, history, clock, ends), strict=True)
        return {end: _ages_and_curves(workspace, by_end[end], clock, rows) for end, rows in found}

    def chances(ends: list[datetime]) -> dict[datetime, pl.DataFrame]:
        found = zip(ends, kept_parts(workspace, "risk-ages", clock, ends, compute), strict=True)
        return {end: _chances(assets, clock, horizon_years) for end, assets in found}

    return kept_parts(workspace, "risk-priors", (clock, horizon_years), list(by_end), chances)


def _chances(assets: pl.DataFrame, clock: str, horizon_years: float) -> pl.DataFrame:
    service_h = pl.col("sound_share") * horizon_years * YEAR_H

    def by_rate(rate: pl.Expr) -> pl.Expr:
        return 1 - (-rate * service_h).exp()

    # An override of λ says nothing of the end of life.
    is_overridden = (pl.col("source") == "override") & (clock == "uptime")
    assets = assets.with_columns(
        *(by_rate(pl.col(f"failure_rate_per_h{end}")).alias(f"prior{end}") for end in _ENDS),
        own_rate_chance=by_rate(pl.col("failure_rate_per_h")),
        own_rate_chance_low=by_rate(pl.col("failure_rate_per_h_low")),
        new_prior=by_rate(pl.col("failure_rate_per_h").mean().over("asset_class")),
        f_t1=pl.lit(None, pl.Float64),
        f_t2=pl.lit(None, pl.Float64),
        basis=pl.when(pl.col("source").is_in(["override", "no_data"]))
        .then("source")
        .otherwise(pl.lit("rate")),
        horizon=service_h if clock == "uptime" else pl.lit(horizon_years, pl.Float64),
        has_curve=(pl.col("model").is_not_null() & pl.col("age").is_not_null() & ~is_overridden).fill_null(
            False
        ),
    )
    on_curves = map(_on_curve, assets.filter("has_curve").partition_by("asset_class"))
    table = pl.concat([assets.filter(~pl.col("has_curve")), *on_curves])
    return table.sort("asset_id").select(
        "asset_id", "asset_class", "plant", pl.lit(clock).alias("clock"), "basis",
        pl.when(pl.lit(clock == "uptime")).then("age").alias("age_h"),
        pl.when(pl.lit(clock == "life")).then("age").alias("age_years"),
        "f_t1", "f_t2", "prior", "prior_low", "prior_high", "new_prior",
        "own_rate_chance", "own_rate_chance_low",
    )  # fmt: skip


def _on_curve(assets: pl.DataFrame) -> pl.DataFrame:
    curve = curve_of(assets.row(0, named=True))
    now, horizon = assets["age"].to_numpy(), assets["horizon"].to_numpy()
    chances = (curve.chance_between(now, now + horizon), *curve.chance_interval(now, now + horizon))
    return assets.with_columns(
        *(
            pl.Series(f"prior{end}", np.abs(values), nan_to_null=True)
            for end, values in zip(_ENDS, chances, strict=True)
        ),
        f_t1=pl.Series(curve.cdf(now)),
        f_t2=pl.Series(curve.cdf(now + horizon)),
        new_prior=pl.Series(curve.cdf(horizon)),
        basis=pl.lit(curve.model),
    )


def _ages_and_curves(workspace: Context, when: MonthEnd, clock: str, rows: pl.DataFrame) -> pl.DataFrame:
    workspace.progress(f"Chances of failure after {when.name}")
    history = whole_fleet(workspace, before=when.end_utc)
    ages = rows.filter("is_running") if clock == "uptime" else rows
    if when.is_latest:
        # A refresh has already fitted these, and `fit` and `rates` show them.
        rates, curves = fitted_rates(workspace), chosen_curves(workspace, clock)
    else:
        rates = rates_at_month_ends(workspace, whole_fleet(workspace), [when.month])
        curves = _refitted(rows, workspace.settings.statistics.min_failures)
    rates = with_intervals(rates).select("asset_id", "source", "^failure_rate_per_h.*$")
    if workspace.build.facts["unstated_events"]:
        # Where the log does not say which outages were forced, none seen is no evidence of none.
        is_known = pl.col("source") != "no_events"
        rates = rates.select(
            "asset_id",
            pl.when(is_known).then("source").otherwise(pl.lit("no_data")),
            *(pl.when(is_known).then(f"failure_rate_per_h{end}") for end in _ENDS),
        )
    described = [
        (name, curve.model, curve.shape, curve.scale, list(curve.covariance), curve.events)
        for name, curve in curves.items()
    ]
    return (
        recent_use(workspace, history)
        .join(ages.select("asset_id", age="time"), on="asset_id", how="left")
        .join(rates, on="asset_id", how="left")
        .join(pl.DataFrame(described, schema=_CURVE, orient="row"), on="asset_class", how="left")
    )


def _refitted(rows: pl.DataFrame, fewest: int) -> dict[str, Curve]:
    from gridrel.estimation.quick_fit import quick_curve  # scipy's optimisers are slow to import

    curves = {}
    for (name,), own in rows.partition_by("asset_class", as_dict=True).items():
        sample = Sample.of(own["time"], own["event"], own["entry"], asset=own["asset_id"].rank("dense"))
        if curve := quick_curve(sample, fewest):
            curves[name] = curve
    return curves
