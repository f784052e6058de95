"""Each unit's monthly return: energy contracted and generated, starts, and fuel."""

from math import ceil

import numpy as np
import polars as pl

from gridrel.demo.classes import CLASSES
from gridrel.demo.event import Event
from gridrel.demo.fleet import Asset
from gridrel.demo.history import History
from gridrel.demo.period import HOURS, local_hours
from gridrel.model.arrays import Floats

# The share of its capacity that a running unit gives at least, and at most.
_LOADING = {"Nuclear": (0.9, 1.0), "Hydro": (0.15, 0.5), "Gas turbine": (0.3, 1.0)}
_THERMAL_LOADING = (0.4, 0.97)


def performance_table(history: History) -> pl.DataFrame:
    """The contract is the unit's part in meeting demand had nothing failed."""
    units = [asset for asset in history.assets if asset.capacity_mw]
    limits = np.array([_LOADING.get(unit.asset_class, _THERMAL_LOADING) for unit in units])
    running_mw = np.array([history.is_called[unit.asset_id] * (unit.capacity_mw or 0.0) for unit in units])
    least_mw, room_mw = running_mw * limits[:, :1], running_mw * np.diff(limits)
    room_used = np.clip((history.demand_mw - least_mw.sum(axis=0)) / room_mw.sum(axis=0), 0, 1)
    contracts_mw = least_mw + room_mw * room_used
    months = local_hours().dt.strftime("%Y-%m")
    return pl.concat(
        _monthly_return(unit, history.events[unit.asset_id], contract_mw, months)
        for unit, contract_mw in zip(units, contracts_mw, strict=True)
    )


def _monthly_return(unit: Asset, events: list[Event], contract_mw: Floats, months: pl.Series) -> pl.DataFrame:
    stopped, derated_mw = np.zeros(HOURS), np.zeros(HOURS)
    starts, failed_starts = np.zeros(HOURS, dtype=int), np.zeros(HOURS, dtype=int)
    stop_starts = {event.start_h for event in events if not event.mw_lost}
    for event in events:
        hours = np.arange(int(event.start_h), min(ceil(event.end_h), HOURS))
        share = np.minimum(hours + 1, event.end_h) - np.maximum(hours, event.start_h)
        if event.mw_lost:
            derated_mw[hours] += share * event.mw_lost
            continue
        stopped[hours] += share
        if event.end_h < HOURS and event.end_h not in stop_starts:
            starts[int(event.end_h)] += 1
        if event.type == "SF":
            failed_starts[int(event.start_h)] += 1
    net_mw = np.clip((unit.capacity_mw or 0) - derated_mw, 0, contract_mw) * np.clip(1 - stopped, 0, 1)
    hourly = {
        "month": months,
        "net_mwh": net_mw,
        "contract_mwh": contract_mw,
        "attempted_starts": starts + failed_starts,
        "actual_starts": starts,
    }
    fuel_rate = pl.lit(CLASSES[unit.asset_class].fuel_t_per_mwh, pl.Float64)
    monthly = pl.DataFrame(hourly).group_by("month", maintain_order=True).sum()
    return monthly.select(pl.lit(unit.asset_id).alias("asset_id"), pl.all()).with_columns(
        pl.col("net_mwh", "contract_mwh").round(), fuel_t=(pl.col("net_mwh") * fuel_rate).round()
    )
