"""What one failure of each asset is expected to cost, by the damage model as it stood at a month's end."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from gridrel.model.errors import suggestion
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.damage.outlook import outlooks
from gridrel.workspace.kept_parts import kept_parts
from gridrel.workspace.risk.month_ends import MonthEnd


def consequences(workspace: Context, months: Sequence[MonthEnd]) -> list[pl.DataFrame]:
    """A frame a month: consequence (money), consequence_mwh, consequence_h, and the `gaps` in its prices."""

    def compute(missing: list[date]) -> dict[date, pl.DataFrame]:
        return {outlook.month: _of_one_failure(outlook.exposure) for outlook in outlooks(workspace, missing)}

    return kept_parts(workspace, "risk-consequences", None, [when.month for when in months], compute)


def with_given_costs(workspace: Context, assets: pl.DataFrame) -> pl.DataFrame:
    """The settings' figure for an asset beats that for its class, and both beat the damage model."""
    given = workspace.settings.risk.consequence
    if not given:
        return assets.with_columns(is_given=False)
    names = workspace.query("names").filter(pl.col("kind") != "plant")
    costs: dict[str, dict[str, float]] = {"asset_id": {}, "asset_class": {}}
    for typed, cost in given.items():
        found = names.filter(pl.col("typed").str.to_lowercase() == typed.strip().lower())
        if found.is_empty():
            text = _(
                "gridrel.toml: risk.consequence names '{name}', which is not in the fleet; it is not used."
            )
            workspace.notify(text.format(name=typed) + suggestion(typed, names["name"]))
        for kind, name in found.select("kind", "name").rows():
            costs[kind][name] = cost
    cost_given = (
        pl.coalesce(
            pl.col(key).replace_strict(own, default=None, return_dtype=pl.Float64)
            for key, own in costs.items()
            if own
        )
        if any(costs.values())
        else pl.lit(None, pl.Float64)
    )
    return assets.with_columns(
        consequence=pl.coalesce(cost_given, "consequence"),
        gaps=pl.when(cost_given.is_null()).then("gaps").otherwise(0),
        is_given=cost_given.is_not_null(),
    )


def _of_one_failure(exposure: pl.DataFrame) -> pl.DataFrame:
    cost, count = pl.col("once_cost") + pl.col("time_cost"), pl.col("count")
    return exposure.filter(pl.col("kind") == "failure", count > 0).select(
        "asset_id",
        "gaps",
        consequence=pl.when((pl.col("gaps") == 0) | (cost != 0)).then(cost / count),
        consequence_mwh=pl.when(pl.col("capacity_mw").is_not_null()).then(pl.col("lost_mwh") / count),
        consequence_h=pl.col("hours") / count,
    )
