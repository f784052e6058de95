"""Every kind of input table, with each column's type and meaning declared once."""

from dataclasses import dataclass
from typing import Literal

import polars as pl

ColumnType = Literal["text", "number", "integer", "boolean", "time", "date"]

DTYPES: dict[ColumnType, pl.DataType] = {
    "text": pl.String(),
    "number": pl.Float64(),
    "integer": pl.Int64(),
    "boolean": pl.Boolean(),
    "time": pl.Datetime("us"),  # naive UTC
    "date": pl.Date(),
}

OUTAGE_TYPES = ("forced", "maintenance", "planned", "unstated")
EVENT_TYPES = (*OUTAGE_TYPES, "reserve", "inactive", "noncurtailing")


@dataclass(frozen=True)
class Column:
    name: str
    type: ColumnType
    meaning: str
    is_required: bool = False
    is_derived: bool = False  # set by the reader, never looked for in a header


_ASSET_ID = Column("asset_id", "text", "The asset's name or code; letter case is ignored", is_required=True)
_ASSET_DETAILS = (
    Column("plant", "text", "The station or site"),
    Column("capacity_mw", "number", "Rated capacity; empty for lines, transformers and breakers"),
    Column("commissioned", "date", "First day in service"),
    Column("retired", "date", "First day no longer in service"),
    Column("is_retired_by_failure", "boolean", "Whether a failure ended its life"),
    Column("length_km", "number", "Length of a line"),
    Column("condition", "number", "0 worn out, 1 new"),
)

KINDS: dict[str, tuple[Column, ...]] = {
    "events": (
        _ASSET_ID,
        Column("type", "text", "One of the event types, a GADS code, or a word for one", is_required=True),
        Column("start", "time", "When the event began", is_required=True),
        Column("end", "time", "When it ended; empty means still out"),
        Column("duration_h", "number", "Its length, in place of end"),
        Column("mw_lost", "number", "Capacity lost; empty means all of it"),
        Column("mw_available", "number", "Capacity left by this event"),
        Column("net_available_mw", "number", "Capacity left on the unit, as GADS reports it"),
        Column("event_id", "text", "The source's number for the event"),
        Column("revision", "integer", "The highest revision of an event wins"),
        Column("status", "text", "Cancelled and withdrawn events drop out"),
        Column("is_dominant", "boolean", "A derating that silences the others"),
        Column("cause", "text", "Why it happened"),
        Column("cause_code", "text", "The cause's code"),
        Column("component", "text", "The part that failed"),
        Column("repair_cost", "number", "What the repair cost"),
        Column("asset_class", "text", "The asset's equipment class"),
        *_ASSET_DETAILS,
        Column(
            "lost_share", "number", "Share of capacity lost, where the source gives no MW", is_derived=True
        ),
        Column("type_code", "text", "The type as the file words it", is_derived=True),
        Column("planned_end", "time", "In a snapshot, when an open event is due to end", is_derived=True),
        Column("is_cancelled", "boolean", "The row withdraws its event", is_derived=True),
    ),
    "assets": (
        _ASSET_ID,
        Column("asset_class", "text", "The equipment class that shares its statistics", is_required=True),
        *_ASSET_DETAILS,
    ),
    "aliases": (
        Column("alias", "text", "Another name of the asset, such as a former one", is_required=True),
        _ASSET_ID,
    ),
    "performance": (
        _ASSET_ID,
        Column("month", "date", "The month reported", is_required=True),
        Column("net_mwh", "number", "Net generation"),
        Column("contract_mwh", "number", "Energy contracted"),
        Column("service_h", "number", "Hours in service"),
        Column("attempted_starts", "integer", "Starts attempted"),
        Column("actual_starts", "integer", "Starts that succeeded"),
        Column("fuel_t", "number", "Fuel burnt"),
    ),
    "demand": (
        Column("load_mw", "number", "Demand in the hour", is_required=True),
        Column("time", "time", "Start of the hour; without it, rows are consecutive hours"),
        Column("wind_mw", "number", "Output of wind in the hour"),
        Column("solar_mw", "number", "Output of solar in the hour"),
        Column("hydro_mw", "number", "Output of hydro in the hour"),
    ),
    "schedule": (
        _ASSET_ID,
        Column("time", "time", "From when the figure holds", is_required=True),
        Column("scheduled_mw", "number", "Output the dispatcher asked for", is_required=True),
    ),
    "prices": (
        Column("time", "time", "Start of the hour", is_required=True),
        Column("price_per_mwh", "number", "Market price; may be negative", is_required=True),
    ),
    "inspections": (
        _ASSET_ID,
        Column("time", "time", "When it was inspected", is_required=True),
        Column("condition", "number", "0 worn out, 1 new"),
        Column("measurements", "text", "Every other numeric column, as a JSON object", is_derived=True),
    ),
    "peers": (
        Column("peer_group", "text", "Whose figures these are", is_required=True),
        Column("asset_class", "text", "The class to hold against them; empty means the fleet"),
        Column("af", "number", "Availability factor, 0 to 1"),
        Column("eaf", "number", "Equivalent availability factor, 0 to 1"),
        Column("forced_outage_rate", "number", "FOR, 0 to 1"),
        Column("efor", "number", "EFOR, 0 to 1"),
        Column("eford", "number", "EFORd, 0 to 1"),
    ),
    "units": (
        Column("capacity_mw", "number", "Capacity of one unit", is_required=True),
        Column("asset_id", "text", "A name for the unit or group"),
        Column("asset_class", "text", "Its equipment class"),
        Column("count", "integer", "How many such units; 1 if empty"),
        Column("forced_outage_rate", "number", "Chance of being fully out, 0 to 1"),
        Column("mttf_h", "number", "Mean time to failure"),
        Column("mttr_h", "number", "Mean time to repair"),
        Column("derated_mw", "number", "MW lost in the derated state"),
        Column("derated_probability", "number", "Chance of the derated state, 0 to 1"),
    ),
    "lifetimes": (
        Column("time", "number", "Age at failure or at the end of observation", is_required=True),
        Column("event", "boolean", "True for a failure, false if censored", is_required=True),
        Column("entry", "number", "Age when observation began"),
        Column("count", "integer", "How many such units; 1 if empty"),
        Column("asset_class", "text", "Fitted apart for each class"),
    ),
}

# The others are given to a calculator directly.
STORED_KINDS = tuple(kind for kind in KINDS if kind not in ("units", "lifetimes"))
