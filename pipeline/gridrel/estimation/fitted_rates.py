"""The rates that the calculators use: each asset's shrunk to its class, and each class's with its prior.

A rate's uncertainty is the gamma law with that mean and its `_gamma_shape`.
"""

from collections.abc import Collection, Mapping
from datetime import date

import numpy as np
import polars as pl
from numpy.typing import ArrayLike
from polars import col

from gridrel.estimation.class_grid import REPAIR_SUMS, ClassGrid
from gridrel.estimation.credibility import credibility_constant, credibility_estimate
from gridrel.estimation.rates import estimate_columns, gamma_interval, repair_variance_inflation
from gridrel.estimation.recency import HALF_LIVES, recency
from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE, shrunk_rates
from gridrel.model.arrays import Floats, Integers, Mask
from gridrel.model.settings.statistics import Prior

_COUNTS = ("failures", "exposure_h", "repairs", "forced_h", "period_h")
_FEWEST_SERVICE_H, _FEWEST_CLASS_H = 24, 168


def shrunk_failure_rates(grid: ClassGrid, rows: Integers, prior: Prior | None) -> dict[str, Floats]:
    """λ and its gamma shape at the end of the grid's given months, with what recent months have changed.

    `level` is the class's rate over its long-run rate. Its error, `level_variance`, is shared by all the
    assets, and grows by `level_drift` a month; single months vary about it by `level_scatter`.
    A change that is neither shown nor ruled out leaves λ as it is, and gives a forecast `level_doubt`.
    A grid of one row has no months to compare.
    """
    size, believed = grid.assets["size"].to_numpy(), _prior_experience(prior, "failure")
    is_telling = ~_never_ran(grid.so_far("failures"), grid.so_far("exposure_h"))

    def shrunk(wanted: Integers, half_life: float) -> tuple[Floats, Floats]:
        failures, exposure = (grid.so_far(name, half_life)[wanted] for name in ("failures", "exposure_h"))
        return shrunk_rates(failures * is_telling[wanted], exposure * size * is_telling[wanted], *believed)

    rate, shape = shrunk(rows, np.inf)
    recent = recency(grid, grid.monthly("exposure_h") * size)
    in_use = (grid.last_year("exposure_h") * (grid.monthly("period_h") > 0))[rows] * size
    long_run, moving = ((each * in_use).sum(axis=1) for each in (rate, recent.moving_rates[rows]))
    for half_life in HALF_LIVES[1:]:
        if (is_chosen := (recent.half_life[rows] == half_life) & (long_run > 0)).any():
            faded, shape[is_chosen] = shrunk(rows[is_chosen], half_life)
            total = (faded * in_use[is_chosen]).sum(axis=1)
            rate[is_chosen] = faded * (long_run[is_chosen] / total)[:, None]
    level = 1 + recent.trust[rows] * (np.divide(moving, long_run, np.ones(rows.size), where=long_run > 0) - 1)
    variance = recent.variance[rows, None]
    return {
        "failure_rate_per_h": rate * size * level[:, None],
        "failure_gamma_shape": 1 / (1 / shape + variance),
        "half_life_months": np.where(np.isinf(recent.half_life), np.nan, recent.half_life)[rows, None],
        "level": level[:, None],
        "level_variance": variance,
        "level_drift": recent.drift[rows, None],
        "level_doubt": recent.doubt[rows, None],
        "level_scatter": recent.scatter[rows, None],
    }


def _never_ran(failures: Floats, service_h: Floats) -> Mask:
    """An asset that failed as it came back from other work, and has hardly served, has shown no rate. Nor has
    a class with a few hours and no failure. Taken at their word, they would fail many times a day."""
    class_failures, class_h = (each.sum(axis=1, keepdims=True) for each in (failures, service_h))
    fewest_h = np.minimum(_FEWEST_SERVICE_H, class_h / service_h.shape[1] / 100)
    return np.asarray((service_h < fewest_h) | ((class_failures == 0) & (class_h < _FEWEST_CLASS_H)))


def asset_rates(grid: ClassGrid, months: Collection[date], prior: Prior | None) -> pl.DataFrame:
    """λ and μ of each asset that had existed by the end of each of these months, and where they came from."""
    rows = grid.rows_of(months)
    totals = {name: grid.so_far(name)[rows] for name in (*_COUNTS, *REPAIR_SUMS, "open_repairs")}
    prior_repairs, prior_h = _prior_experience(prior, "repair")
    table = grid.as_frame(
        rows,
        **{name: totals[name] for name in _COUNTS},
        **shrunk_failure_rates(grid, rows, prior),
        **_shrunk_repair_rates(totals, prior_repairs, prior_h),
        class_failures=totals["failures"].sum(axis=1, keepdims=True),
    )
    has_failure_prior = pl.lit(_prior_experience(prior, "failure")[0] > 0)
    return table.filter(col("period_h") > 0).with_columns(
        source=_source("failure", has_failure_prior, col("class_failures"), pl.lit(True)),
        repair_source=_source("repair", pl.lit(prior_repairs > 0), col("class_repairs"), col("is_own_mttr")),
    )


def _shrunk_repair_rates(
    totals: Mapping[str, Floats], prior_repairs: float, prior_h: float
) -> dict[str, ArrayLike]:
    """The mean time is shrunk, not the rate: expected downtime is what the calculators need right.

    An open repair is censored: it counts as one that lasts its age and then the class's mean time more.
    """
    class_repairs = totals["repairs"].sum(axis=1, keepdims=True) + prior_repairs
    class_h = totals["forced_h"].sum(axis=1, keepdims=True) + prior_h
    known_repairs = np.where(class_repairs > 0, class_repairs, EVENTS_WHEN_NONE)
    class_mttr = np.where(class_h > 0, class_h, np.nan) / known_repairs
    still_open = totals["open_repairs"]
    repairs, forced_h = totals["repairs"] + still_open, totals["forced_h"] + still_open * class_mttr
    untimed = np.where(still_open > 0, repairs - totals["timed_repairs"], 0)
    untimed_h = np.where(still_open > 0, forced_h - totals["sum_h"], 0)
    count = totals["timed_repairs"] + untimed
    constant = credibility_constant(
        count, totals["sum_h"] + untimed_h, totals["sum_h2"] + untimed_h**2 / np.maximum(untimed, 1), count
    )
    mttr = credibility_estimate(forced_h, repairs, class_mttr, constant)
    class_sums = pl.DataFrame({name: totals[name].sum(axis=1) for name in REPAIR_SUMS})
    class_share = 1 - repairs / (repairs + constant)
    variation = repair_variance_inflation(class_sums)[:, None] * (
        1 / (repairs + constant) + class_share**2 / known_repairs
    )
    return {
        "repair_rate_per_h": 1 / mttr,
        "repair_gamma_shape": np.where(np.isnan(mttr), np.nan, 1 / variation),
        "class_repairs": class_repairs,
        "is_own_mttr": np.isfinite(constant),
    }


def pooled_rates(observed: pl.DataFrame, priors: Mapping[str, Prior]) -> pl.DataFrame:
    """The same for groups, from their observed rates."""
    table = observed.select(pl.exclude("^.*_(low|high)$"))
    for kind, count, hours, dispersion, source in (
        ("failure", "failures", "exposure_h", "dispersion", "source"),
        ("repair", "repairs", "forced_h", "repair_dispersion", "repair_source"),
    ):
        added = [_prior_experience(priors.get(name), kind) for name in table["asset_class"]]
        prior_events, prior_h = (pl.lit(pl.Series(column)) for column in np.reshape(added, (-1, 2)).T)
        events, exposure = col(count).fill_null(0) + prior_events, col(hours).fill_null(0) + prior_h
        known_events = pl.when(events > 0).then(events).otherwise(EVENTS_WHEN_NONE)
        table = table.with_columns(
            pl.when(exposure > 0).then(known_events / exposure).alias(f"{kind}_rate_per_h"),
            pl.when(exposure > 0).then(known_events / col(dispersion)).alias(f"{kind}_gamma_shape"),
        ).with_columns(_source(kind, prior_events > 0, events, pl.lit(False)).alias(source))
    return table


def at_recent_level(pooled: pl.DataFrame, assets: pl.DataFrame) -> pl.DataFrame:
    """Groups' long-run rates, moved as far as those of their class's assets have moved."""
    levels = assets.group_by("asset_class").agg(col("level", "level_variance").first())
    return pooled.join(levels, on="asset_class", how="left", maintain_order="left").with_columns(
        col("failure_rate_per_h") * col("level").fill_null(1),
        failure_gamma_shape=1 / (1 / col("failure_gamma_shape") + col("level_variance").fill_null(0)),
    )


def with_rate_intervals(rates: pl.DataFrame) -> pl.DataFrame:
    for kind in ("failure", "repair"):
        mean, shape = (rates[f"{kind}_{name}"].to_numpy() for name in ("rate_per_h", "gamma_shape"))
        rates = rates.with_columns(estimate_columns(f"{kind}_rate_per_h", mean, *gamma_interval(mean, shape)))
    return rates


def with_gaps_pooled(units: pl.DataFrame) -> pl.DataFrame:
    """A unit with no rate would count as one that never fails, so it takes the rate of all units together."""

    def pooled(hours: str) -> pl.Expr:
        return (col("failures").sum().clip(1) / col(hours).sum().clip(1)).over("month")

    is_unknown = col("failure_rate_per_h").is_null() | col("repair_rate_per_h").is_null()
    has_failed = col("forced_h").sum().over("month") > 0
    failure_rate = col("failure_rate_per_h").fill_null(pooled("service_h"))
    return units.with_columns(
        failure_rate_per_h=pl.when(is_unknown & ~has_failed).then(0.0).otherwise(failure_rate),
        repair_rate_per_h=col("repair_rate_per_h").fill_null(pooled("forced_h")),
        is_pooled=is_unknown,
    )


def _prior_experience(prior: Prior | None, kind: str) -> tuple[float, float]:
    """The events and hours that a prior adds to its class."""
    believed = prior and (prior.failure_rate if kind == "failure" else prior.repair_rate)
    return (prior.weight, prior.weight / believed) if prior and believed else (0.0, 0.0)


def _source(kind: str, has_prior: pl.Expr, class_events: pl.Expr, is_own: pl.Expr) -> pl.Expr:
    cases = {
        "no_data": col(f"{kind}_rate_per_h").is_null(),
        "prior": has_prior,
        "no_events": class_events == 0,
        "shrunk": is_own,
    }
    return pl.coalesce(*(pl.when(holds).then(pl.lit(name)) for name, holds in cases.items()), pl.lit("class"))
