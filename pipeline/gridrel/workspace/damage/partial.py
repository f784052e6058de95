"""The tables of partial failures and of subsystems."""

import polars as pl

from gridrel.calculators.damage.partial_failures import partial_indicators, subsystem_readiness
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.damage.ledger import FORCED, fleet_price_book, ledger
from gridrel.workspace.damage.slices import slices
from gridrel.workspace.damage.sums import GROUP_KEYS
from gridrel.workspace.hours import asset_hours


def partial_failures(workspace: Context, selection: Selection, by: str, monthly: bool) -> pl.DataFrame:
    book = fleet_price_book(workspace)[1]
    units = asset_hours(workspace, selection, monthly=True).filter(pl.col("capacity_mw").is_not_null())
    if units.is_empty():
        raise MissingDataError(_("Partial failures need generating units. Load a register with capacity_mw."))
    priced = book.attach(units.with_columns(period=book.period_at(pl.col("month"))).lazy())
    keys = [*GROUP_KEYS[by], *(["month"] if monthly else [])]
    table = partial_indicators(priced, ledger(workspace, selection), keys).collect()
    if table["fuel_coefficient"].count() == 0 or table["normal_efficiency"].count() == 0:
        workspace.notify(
            _(
                "The fuel coefficient and efficiencies need forced deratings, and normal_fuel_g_per_kwh, "
                "derated_extra_fuel_g_per_kwh and fuel_heat_kj_per_kg under [costs] in gridrel.toml."
            )
        )
    if table["contract_mwh"].count() == 0:
        workspace.notify(_("Delivery reliability needs performance data with contract_mwh."))
    table = table.sort(keys, nulls_last=True) if keys else table
    return table.with_columns(pl.col("month").dt.strftime("%Y-%m")) if monthly else table


def subsystems(workspace: Context, selection: Selection) -> pl.DataFrame:
    outages = (
        slices(workspace, selection, FORCED)
        .filter(pl.col("outage_h") > 0)
        .group_by("asset_id", "component")
        .agg(pl.col("failures").sum(), forced_h=pl.col("outage_h").sum())
        .join(asset_hours(workspace, selection).select("asset_id", "service_h"), on="asset_id")
    )
    return subsystem_readiness(outages).sort("asset_id", "readiness", "component")
