"""Priors and overrides from the settings, matched to the fleet's names."""

from collections.abc import Mapping
from typing import TypeVar

import polars as pl

from gridrel.model.errors import suggestion
from gridrel.model.language import _
from gridrel.model.settings.statistics import GivenRates, Prior
from gridrel.workspace.context import Context

Given = TypeVar("Given", bound=GivenRates)


def class_priors(workspace: Context) -> dict[str, Prior]:
    return _matched(workspace, "priors", "asset_class", workspace.settings.statistics.priors)


def prior_experience(prior: Prior | None, rate: str) -> tuple[float, float]:
    """The events and hours that a prior adds to its class, for "failure_rate" or "repair_rate"."""
    believed = getattr(prior, rate, None)
    return (prior.weight, prior.weight / believed) if prior and believed else (0.0, 0.0)


def with_overrides(workspace: Context, rates: pl.DataFrame) -> pl.DataFrame:
    """An asset's override beats its class's. An override has no uncertainty."""
    settings = workspace.settings.statistics
    for key, table in (("asset_class", "class_overrides"), ("asset_id", "asset_overrides")):
        overrides = _matched(workspace, table, key, getattr(settings, table)) if key in rates else {}
        for kind, source in (("failure", "source"), ("repair", "repair_source")):
            values = {
                name: rate for name, given in overrides.items() if (rate := getattr(given, f"{kind}_rate"))
            }
            if values:
                value = pl.col(key).replace_strict(values, default=None, return_dtype=pl.Float64)
                rates = rates.with_columns(
                    pl.coalesce(value, f"{kind}_rate_per_h").alias(f"{kind}_rate_per_h"),
                    pl.when(value.is_null()).then(f"{kind}_gamma_shape").alias(f"{kind}_gamma_shape"),
                    pl.when(value.is_null()).then(source).otherwise(pl.lit("override")).alias(source),
                )
    return rates


def _matched(workspace: Context, table: str, kind: str, given: Mapping[str, Given]) -> dict[str, Given]:
    if not given:
        return {}
    spellings = workspace.query("names").filter(pl.col("kind") == kind)
    known = {typed.casefold(): name for typed, name in spellings.select("typed", "name").iter_rows()}
    matched = {}
    for typed, rates in given.items():
        if name := known.get(typed.strip().casefold()):
            matched[name] = rates
        else:
            problem = _(
                "gridrel.toml: statistics.{table} names '{name}', which is not in the fleet; it is not used."
            )
            workspace.notify(problem.format(table=table, name=typed) + suggestion(typed, known.values()))
    return matched
