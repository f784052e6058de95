"""The indicators of partial failure, delivery and subsystems. They are shown, never added to damage."""

from collections.abc import Sequence
from typing import TypeVar

import polars as pl
from polars import col

from gridrel.calculators.availability.indices import derated_on_demand, derating_factor

Value = TypeVar("Value", float, pl.Expr)

KJ_PER_KWH = 3600


def planned_output() -> pl.Expr:
    return col("capacity_mw") * (col("service_h") + col("forced_h"))


def running_share() -> pl.Expr:
    """Of a unit's forced derated hours, the share in which it ran. Output is planned only for those."""
    return (derated_on_demand(derating_factor()) / col("forced_derated_h")).fill_nan(1)


def partial_indicators(units: pl.LazyFrame, losses: pl.LazyFrame, keys: Sequence[str]) -> pl.LazyFrame:
    """A row a group. A ratio is taken over the units that have all its inputs, and is null if none has.

    `units` has a row for each unit and month, with its `planned` output, performance and prices; `losses`
    has the priced slices of their forced events.
    """
    derated_mwh = pl.when(col("outage_h") == 0).then("lost_mwh").otherwise(0)
    output, normal, heat = col("derated_output_mwh"), col("normal_fuel_g_per_kwh"), col("fuel_heat_kj_per_kg")
    extra = col("derated_extra_fuel_g_per_kwh")
    has_rates = (normal + extra + heat).is_not_null()
    by_month = losses.group_by("asset_id", "month").agg(
        derated_mwh=derated_mwh.sum(),
        undersupplied_mwh=col("undersupplied_mwh").sum(),
        overrun_t=fuel_overrun_t(derated_mwh, extra).sum(),
        rated_output_mwh=output.filter(has_rates).sum(),
        normal_heat=(output * normal / 1000 * heat).filter(has_rates).sum(),
        derated_heat=(output * (normal + extra) / 1000 * heat).sum(),
    )
    rows = units.join(by_month, on=["asset_id", "month"], how="left").with_columns(
        col("derated_mwh", "overrun_t").fill_null(0) * running_share(), col("undersupplied_mwh").fill_null(0)
    )

    has_fuel = (normal + extra).is_not_null()
    planned_fuelled = col("planned").filter(has_fuel).sum()
    mean_normal = (col("planned") * normal).filter(has_fuel).sum() / planned_fuelled
    is_metered = (col("net_mwh") + col("fuel_t") + heat).is_not_null()
    # The heat is already summed over fuels, so it stands for fuel × its heat.
    one = pl.lit(1)
    normal_efficiency = unit_efficiency(col("rated_output_mwh").sum(), col("normal_heat").sum(), one)
    derated_efficiency = unit_efficiency(col("rated_output_mwh").sum(), col("derated_heat").sum(), one)
    contract = col("contract_mwh")
    figures = {
        "planned_output_mwh": col("planned").sum(),
        "forced_derated_mwh": col("derated_mwh").sum(),
        "partial_failure_coefficient": col("derated_mwh").sum() / col("planned").sum(),
        "fuel_overrun_t": pl.when(extra.is_not_null().any()).then(col("overrun_t").sum()),
        "fuel_coefficient": fuel_coefficient(
            col("overrun_t").filter(has_fuel).sum(), planned_fuelled, mean_normal
        ),
        "normal_efficiency": normal_efficiency,
        "derated_efficiency": derated_efficiency,
        "efficiency_fall": relative_fall(normal_efficiency, derated_efficiency),
        "metered_efficiency": unit_efficiency(
            col("net_mwh").filter(is_metered).sum(), (col("fuel_t") * heat).filter(is_metered).sum(), one
        ),
        "contract_mwh": pl.when(contract.is_not_null().any()).then(contract.sum()),
        "delivery_reliability": _delivered_share(contract, col("undersupplied_mwh")),
        "metered_delivery_reliability": _delivered_share(contract, contract - col("net_mwh")),
    }
    grouped = rows.group_by(keys).agg(**figures) if keys else rows.select(**figures)
    return grouped.with_columns(pl.when(col(name).is_finite()).then(name).alias(name) for name in figures)


def subsystem_readiness(outages: pl.DataFrame) -> pl.DataFrame:
    """Each component's readiness MTBF / (MTBF + MTTR), and the unit's as their product.

    `outages` has asset_id, component, forced_h and the asset's service_h.
    """
    readiness = (col("service_h") / (col("service_h") + col("forced_h"))).fill_nan(None)
    return outages.with_columns(readiness=readiness, unit_readiness=readiness.product().over("asset_id"))


def _delivered_share(contract: pl.Expr, short: pl.Expr) -> pl.Expr:
    """(contracted − undersupplied) / contracted. One month's surplus does not mend another's shortfall."""
    is_known = (contract + short).is_not_null()
    return 1 - short.clip(0, contract).filter(is_known).sum() / contract.filter(is_known).sum()


def unit_efficiency(output_mw: Value, fuel_t_per_h: Value, fuel_heat_kj_per_kg: Value) -> Value:
    """3,600 × kW / (kg/h × kJ/kg)."""
    return KJ_PER_KWH * output_mw / (fuel_t_per_h * fuel_heat_kj_per_kg)


def relative_fall(normal: Value, derated: Value) -> Value:
    return 1 - derated / normal


def fuel_overrun_t(derated_mwh: Value, extra_fuel_g_per_kwh: Value) -> Value:
    """ΔN·τ·(b − b₀): the extra rate charged on the energy *lost* to deratings."""
    return derated_mwh * extra_fuel_g_per_kwh / 1000


def fuel_coefficient(overrun_t: Value, planned_mwh: Value, normal_fuel_g_per_kwh: Value) -> Value:
    """ΔN·τ·(b − b₀) / (N·τ₀·b₀): the overrun as a share of the planned fuel."""
    return overrun_t / (planned_mwh * normal_fuel_g_per_kwh / 1000)


def equivalent_capacity_mw(
    regained_mwh: float, hours_of_use: float, auxiliary_share: float, network_loss: float
) -> float:
    """The new capacity that would deliver as much energy a year."""
    return regained_mwh / (hours_of_use * (1 - auxiliary_share) * (1 - network_loss))
