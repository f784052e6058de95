"""The rates that the calculators use, each with its uncertainty and where it came from.

A rate's uncertainty is the gamma law with that mean and its `_gamma_shape`.
"""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.credibility import class_weight, toward_class
from gridrel.estimation.rates import gamma_interval, repair_widening
from gridrel.estimation.sample import Floats
from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE, shrunk_rates
from gridrel.model.errors import check_choice
from gridrel.model.selection import Selection
from gridrel.model.settings.statistics import Prior
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.counts import (
    REPAIR_SUMS,
    Bound,
    ClassGrid,
    asset_counts,
    class_grids,
    grid_rows,
    kept_month_ends,
    whole_fleet,
    with_months_of_rows,
)
from gridrel.workspace.statistics.given import class_priors, prior_experience, with_overrides
from gridrel.workspace.statistics.observed_rates import GROUP_KEYS, observed_rates

_COUNTS = ("failures", "exposure_h", "repairs", "forced_h")
_RATES = {
    "failure_rate_per_h": pl.Float64,
    "failure_gamma_shape": pl.Float64,
    "source": pl.String,
    "repair_rate_per_h": pl.Float64,
    "repair_gamma_shape": pl.Float64,
    "repair_source": pl.String,
}


def fitted_rates(
    workspace: Context, by: str = "asset", before: Bound = None, since: Bound = None
) -> pl.DataFrame:
    """λ and μ of every asset, class, or class and component, from the history between the bounds."""
    check_choice("by", by, ("asset", "class", "component"))
    with workspace.session():
        selection = whole_fleet(workspace, since, before)
        rates = shrunk_assets(workspace, selection) if by == "asset" else _pooled(workspace, selection, by)
        return rates if by == "component" else with_overrides(workspace, rates)


def rates_at_month_ends(workspace: Context, fleet: Selection, months: Sequence[date]) -> pl.DataFrame:
    """Each asset's λ and μ as they were known at the end of each of these months of `fleet`'s period."""

    def compute(wanted: list[date]) -> pl.DataFrame:
        counts = asset_counts(workspace, fleet, monthly=True)
        rates = _shrunk(workspace, fleet, counts, grid_rows(fleet, wanted))
        return with_months_of_rows(rates, fleet).sort("month", "asset_id")

    return with_overrides(workspace, kept_month_ends(workspace, "monthly-rates", fleet, months, compute))


def shrunk_assets(workspace: Context, selection: Selection) -> pl.DataFrame:
    """Each asset's rates over the period, before any override. Filters do not narrow its class."""
    fleet = Selection(selection.start_utc, selection.end_utc, selection.timezone)

    def compute() -> pl.DataFrame:
        return (
            _shrunk(workspace, fleet, asset_counts(workspace, fleet), np.array([0]))
            .drop("row")
            .sort("asset_id")
        )

    return workspace.kept("shrunk-rates", fleet, compute)


def with_intervals(rates: pl.DataFrame) -> pl.DataFrame:
    """Put 95% bounds after each rate, in place of its gamma shape."""
    for kind in ("failure", "repair"):
        name, shape = f"{kind}_rate_per_h", f"{kind}_gamma_shape"
        low, high = gamma_interval(rates[name].to_numpy(), rates[shape].to_numpy())
        place = rates.get_column_index(shape)
        rates = rates.drop(shape).insert_column(place, pl.Series(f"{name}_low", low, nan_to_null=True))
        rates = rates.insert_column(place + 1, pl.Series(f"{name}_high", high, nan_to_null=True))
    return rates


def failure_rates_so_far(grid: ClassGrid, rows: np.ndarray, prior: Prior | None) -> tuple[Floats, Floats]:
    """Shrunk λ and its gamma shape at the end of the grid's given months. Lines are compared per km."""
    size = grid.assets["size"].to_numpy()
    failures, exposure = grid.so_far("failures")[rows], grid.so_far("exposure_h")[rows]
    rate, shape = shrunk_rates(failures, exposure * size, *prior_experience(prior, "failure_rate"))
    return rate * size, shape


def _shrunk(workspace: Context, selection: Selection, counts: pl.DataFrame, rows: np.ndarray) -> pl.DataFrame:
    priors = class_priors(workspace)
    schema: dict[Any, Any] = {
        "row": pl.Int64,
        **counts.select(*GROUP_KEYS["asset"], "capacity_mw", *_COUNTS).schema,
        **_RATES,
    }
    grids = class_grids(counts, selection.months) if rows.size else ()
    parts = [_shrunk_class(grid, rows, priors.get(grid.name)).select(*schema).cast(schema) for grid in grids]
    return pl.concat([pl.DataFrame(schema=schema), *parts]).fill_nan(None)


def _shrunk_class(grid: ClassGrid, rows: np.ndarray, prior: Prior | None) -> pl.DataFrame:
    totals = {name: grid.so_far(name)[rows] for name in (*_COUNTS, *REPAIR_SUMS, "period_h")}
    failure_rate, failure_shape = failure_rates_so_far(grid, rows, prior)

    repairs, forced_h = totals["repairs"], totals["forced_h"]
    prior_repairs, prior_h = prior_experience(prior, "repair_rate")
    class_repairs = repairs.sum(axis=1, keepdims=True) + prior_repairs
    class_h = forced_h.sum(axis=1, keepdims=True) + prior_h
    known_repairs = np.where(class_repairs > 0, class_repairs, EVENTS_WHEN_NONE)
    class_mttr = np.where(class_h > 0, class_h, np.nan) / known_repairs
    # The mean time is shrunk, not the rate: expected downtime is what the calculators need right.
    worth = class_weight(totals["timed_repairs"], totals["sum_h"], totals["sum_h2"], totals["timed_repairs"])
    mttr = toward_class(forced_h, repairs, class_mttr, worth)
    tail = repair_widening(pl.DataFrame({name: totals[name].sum(axis=1) for name in REPAIR_SUMS}))[:, None]
    class_share = 1 - repairs / (repairs + worth)
    repair_shape = 1 / (tail * (1 / (repairs + worth) + class_share**2 / known_repairs))

    columns = {
        **{name: totals[name] for name in (*_COUNTS, "period_h")},
        "row": rows[:, None],
        "failure_rate_per_h": failure_rate,
        "failure_gamma_shape": failure_shape,
        "class_failures": totals["failures"].sum(axis=1, keepdims=True),
        "repair_rate_per_h": 1 / mttr,
        "repair_gamma_shape": np.where(np.isnan(mttr), np.nan, repair_shape),
        "class_repairs": class_repairs,
        "is_own_mttr": np.isfinite(worth),
    }
    table = grid.assets[np.tile(np.arange(grid.assets.height), rows.size)].with_columns(
        pl.Series(name, np.broadcast_to(values, mttr.shape).ravel()) for name, values in columns.items()
    )
    has_failure_prior = pl.lit(prior_experience(prior, "failure_rate")[0] > 0)
    return table.filter(pl.col("period_h") > 0).with_columns(
        source=_source("failure", has_failure_prior, pl.col("class_failures"), pl.lit(True)),
        repair_source=_source(
            "repair", pl.lit(prior_repairs > 0), pl.col("class_repairs"), pl.col("is_own_mttr")
        ),
    )


def _pooled(workspace: Context, selection: Selection, by: str) -> pl.DataFrame:
    table = observed_rates(workspace, selection, by)
    priors = class_priors(workspace) if by == "class" else {}
    for kind, count, hours, dispersion, source in (
        ("failure", "failures", "exposure_h", "dispersion", "source"),
        ("repair", "repairs", "forced_h", "repair_dispersion", "repair_source"),
    ):
        added = [prior_experience(priors.get(name), f"{kind}_rate") for name in table["asset_class"]]
        prior_events, prior_h = (pl.lit(pl.Series(column)) for column in np.reshape(added, (-1, 2)).T)
        events, exposure = pl.col(count) + prior_events, pl.col(hours) + prior_h
        known_events = pl.when(events > 0).then(events).otherwise(EVENTS_WHEN_NONE)
        table = table.with_columns(
            pl.when(exposure > 0).then(known_events / exposure).alias(f"{kind}_rate_per_h"),
            pl.when(exposure > 0).then(known_events / pl.col(dispersion)).alias(f"{kind}_gamma_shape"),
        ).with_columns(_source(kind, prior_events > 0, events, pl.lit(False)).alias(source))
    return table.select(*GROUP_KEYS[by], *_COUNTS, *_RATES)


def _source(kind: str, has_prior: pl.Expr, class_events: pl.Expr, is_own: pl.Expr) -> pl.Expr:
    return (
        pl.when(pl.col(f"{kind}_rate_per_h").fill_nan(None).is_null())
        .then(pl.lit("no_data"))
        .when(has_prior)
        .then(pl.lit("prior"))
        .when(class_events == 0)
        .then(pl.lit("no_events"))
        .when(is_own)
        .then(pl.lit("shrunk"))
        .otherwise(pl.lit("class"))
    )
