"""From fitted rates to each unit's outage states, and from those to a fleet.

A frame of states has a row for each month, unit and state: `out_mw`, `probability` (when the unit is
needed), `state_h` (the hours of the unit's `period_h` that it accounts for) and `repair_rate_per_h`.
"""

import numpy as np
import polars as pl
from polars import col

from gridrel.calculators.availability.indices import full_outage_factor
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.model.arrays import Floats
from gridrel.model.years import HOURS_PER_YEAR

KEYS = ("month", "asset_id")
_STATE = (*KEYS, "state", "out_mw", "probability", "state_h", "repair_rate_per_h")
_UNIT = ("asset_class", "capacity_mw", "period_h", "is_in_service")
_LONG_RUN = {
    "held_failure": 0.0,
    "held_derating": 0.0,
    "held_depth": 0.0,
    "failure_ramp": 1.0,
    "derating_ramp": 1.0,
}


def multi_states(units: pl.DataFrame, bands: pl.DataFrame) -> pl.DataFrame:
    """The full outage, weighted by demand as in EFORd, and a state for each band of forced derating.

    `units` has each unit's hours to date and its rates λ and μ; `bands` has `band`, `depth`,
    `probability` (given no full outage) and `restore_rate_per_h`. For a time ahead, `units` also has the
    columns of the outlook's window, and the deratings under way are one more state.
    """
    units = units.with_columns(
        **{name: pl.lit(value) for name, value in _LONG_RUN.items() if name not in units}
    )
    odds = col("failure_rate_per_h") / col("repair_rate_per_h")
    on_demand = odds * full_outage_factor()
    exposed_h = col("service_h") + col("forced_h")
    new = (1 - col("held_failure")) * on_demand / (1 + on_demand) * col("failure_ramp")
    full = units.with_columns(
        state=pl.lit(0, pl.Int64),
        out_mw=col("capacity_mw"),
        probability=col("held_failure") + new,
        state_h=odds / (1 + odds) * exposed_h,
        # An outage under way adds time out, but no new outages.
        repair_rate_per_h=col("repair_rate_per_h") * (new / (col("held_failure") + new)).fill_nan(1),
    )
    still_derated = (col("held_derating") / col("held_depth")).fill_nan(0)
    held = full.filter(col("held_depth") > 0).with_columns(
        state=pl.lit(bands["band"].max() or 0, pl.Int64) + 1,
        out_mw=col("held_depth") * col("capacity_mw"),
        probability=still_derated * (1 - col("probability")),
        state_h=0.0,
        repair_rate_per_h=1 / HOURS_PER_YEAR,
    )
    derated = full.select(
        *KEYS,
        *_UNIT,
        up=(1 - col("probability")) * (1 - still_derated) * col("derating_ramp"),
        up_h=exposed_h + col("reserve_h") - col("state_h"),
    ).join(bands.drop("asset_class", strict=False), on=KEYS)
    derated = derated.with_columns(
        state=col("band").cast(pl.Int64),
        out_mw=col("depth") * col("capacity_mw"),
        probability=col("probability") * col("up"),
        state_h=col("probability") * col("up_h"),
        repair_rate_per_h=col("restore_rate_per_h"),
    )
    return pl.concat([part.select(*_STATE, *_UNIT) for part in (full, held, derated)])


def two_states(states: pl.DataFrame) -> pl.DataFrame:
    """Deratings folded into the full outage, which then has the probability EFORd."""
    depth = col("out_mw") / col("capacity_mw")
    return states.with_columns((col("probability", "state_h") * depth).sum().over(KEYS)).filter(
        col("state") == 0
    )


def observed_states(units: pl.DataFrame, hours_out: pl.DataFrame) -> pl.DataFrame:
    """Each unit's own distribution of MW out, from its `state_h` at each `out_mw`.

    Hours at an earlier capacity lose the same share of today's.
    """
    rescaled = (col("out_mw") * col("capacity_mw_now") / col("capacity_mw")).round(6)
    hours_out = hours_out.join(units.select(*KEYS, "capacity_mw"), on=KEYS, suffix="_now").with_columns(
        out_mw=pl.when(col("capacity_mw") == col("capacity_mw_now"))
        .then("out_mw")
        .when(col("out_mw") == col("capacity_mw"))
        .then("capacity_mw_now")
        .otherwise(rescaled)
    )
    never_out = units.select(*KEYS, out_mw=col("capacity_mw"), state_h=pl.lit(0.0))
    return (
        pl.concat([never_out, hours_out.select(never_out.columns)])
        .group_by(*KEYS, "out_mw")
        .agg(pl.sum("state_h"))
        .join(units.select(*KEYS, *_UNIT), on=KEYS)
        .with_columns(
            state=col("out_mw").rank("ordinal", descending=True).over(KEYS).cast(pl.Int64) - 1,
            probability=col("state_h") / col("period_h"),
            repair_rate_per_h=pl.lit(None, pl.Float64),
        )
        .select(*_STATE, *_UNIT)
    )


def standing_fleet(states: pl.DataFrame) -> Fleet:
    """The units in service at the month's end, with their chances of being out when needed."""
    return _fleet(states.filter("is_in_service"), col("probability"))


def joining_fleet(states: pl.DataFrame) -> Fleet | None:
    """The units that are not in service yet."""
    joining = states.filter(~col("is_in_service"))
    return _fleet(joining, col("probability")) if joining.height else None


def calendar_fleet(states: pl.DataFrame, hours: float) -> Fleet:
    """The chances of being out in any of the period's hours, needed or not, which is what a log shows."""
    return _fleet(states, col("state_h") / hours)


def _fleet(states: pl.DataFrame, probability: pl.Expr) -> Fleet:
    states = states.sort("asset_id", "state").with_columns(probability=probability)
    units, column = states.filter(col("state") == 0), states["state"].to_numpy()
    row = np.cumsum(column == 0) - 1

    def matrix(name: str) -> Floats:
        values = np.zeros((units.height, column.max(initial=0) + 1))
        values[row, column] = states[name].to_numpy()
        return values

    chances = matrix("probability")
    return Fleet(
        names=units["asset_id"].to_numpy(),
        classes=units["asset_class"].to_numpy(),
        count=np.ones(units.height, np.int64),
        out_mw=matrix("out_mw"),
        probability=chances / np.maximum(chances.sum(axis=1, keepdims=True), 1),
        repair_rate_per_h=matrix("repair_rate_per_h"),
    )
