"""What running below capacity does to a unit: the coefficients of partial failure, and efficiency.

The functions take numbers or polars expressions alike.
"""

from typing import TypeVar

import polars as pl

Value = TypeVar("Value", float, pl.Expr)

KJ_PER_KWH = 3600


def unit_efficiency(output_mw: Value, fuel_t_per_h: Value, fuel_heat_kj_per_kg: Value) -> Value:
    """3,600 × kW / (kg/h × kJ/kg)."""
    return KJ_PER_KWH * output_mw / (fuel_t_per_h * fuel_heat_kj_per_kg)


def chain_efficiency(
    boiler: float, pipework: float, turbine: float, generator: float, auxiliary_share: float
) -> float:
    """The same efficiency from the unit's subsystems."""
    return boiler * pipework * turbine * generator * (1 - auxiliary_share)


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
