"""A history as the tables that a utility would keep, in the standard columns."""

import polars as pl

from gridrel.demo.history import History
from gridrel.demo.period import HOURS, local_hours, local_time

_EVENT_SCHEMA = {
    "asset_id": pl.String,
    "type": pl.String,
    "start_h": pl.Float64,
    "end_h": pl.Float64,
    "cause": pl.String,
    "component": pl.String,
    "mw_lost": pl.Float64,
    "repair_cost": pl.Float64,
}


def assets_table(history: History) -> pl.DataFrame:
    rows = [
        {
            "asset_id": asset.asset_id,
            "asset_class": asset.asset_class,
            "plant": asset.plant,
            "capacity_mw": asset.capacity_mw,
            "length_km": asset.length_km,
            "commissioned": asset.commissioned,
            "retired": asset.retired,
            "is_retired_by_failure": True if asset.retired else None,
            "condition": asset.condition,
        }
        for asset in history.assets
    ]
    return pl.DataFrame(rows, infer_schema_length=None)


def events_table(history: History) -> pl.DataFrame:
    """The log as it stood at the end of observation: only planned work has an end beyond it."""
    rows = [(asset_id, *event) for asset_id, events in history.events.items() for event in events]
    is_scheduled = pl.col("type").is_in(["PO", "MO"])
    is_open = ~is_scheduled & (pl.col("end_h") > HOURS)
    return (
        pl.DataFrame(rows, schema=_EVENT_SCHEMA, orient="row")
        .sort("start_h", "asset_id", maintain_order=True)
        .select(
            pl.format("E{}", pl.int_range(1, pl.len() + 1).cast(pl.String).str.zfill(5)).alias("event_id"),
            "asset_id",
            "type",
            local_time(pl.col("start_h")).alias("start"),
            pl.when(~is_open).then(local_time(pl.col("end_h"))).alias("end"),
            "mw_lost",
            "component",
            "cause",
            pl.when(~is_open).then("repair_cost").alias("repair_cost"),
        )
    )


def demand_table(history: History) -> pl.DataFrame:
    return pl.DataFrame({"time": local_hours(), "load_mw": history.demand_mw})


def as_csv(table: pl.DataFrame) -> str:
    # The offset tells apart the two hours that share a name when the clocks go back.
    return table.write_csv(datetime_format="%Y-%m-%d %H:%M:%S%:z")
