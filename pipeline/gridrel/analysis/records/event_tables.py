"""The tables of `assets` and `events`."""

from functools import partial

from gridrel.analysis.core.columns import (
    ASSET,
    ASSET_ID,
    CAPACITY,
    CAUSE,
    CAUSE_CODE,
    COMPONENT,
    CONDITION,
    CUSTOMERS,
    EVENT_COUNT,
    EVENT_ID,
    EVENT_KEY,
    EVENT_SIZE,
    EVENT_TIMES,
    EVENT_TYPE,
    FAILURES,
    FILE,
    FILE_ROW,
    LOAD_CUT,
    LOAD_NUMBER,
    SHEET,
)
from gridrel.analysis.core.table import Table
from gridrel.analysis.records.events import listed_events, register, source_cells, timeline
from gridrel.analysis.records.questions import AssetsQuestion, EventsQuestion
from gridrel.model.event_types import TYPE_WORDS
from gridrel.model.tables import COUNT, DATE, FLAG, HOURS, MONEY, MW, MWH, SHARE, TEXT, Quantity

ASSETS = Table(
    AssetsQuestion,
    None,
    "the register, filled in from the log where it is silent",
    register,
    [
        *ASSET,
        CAPACITY,
        DATE("commissioned", "Commissioned", "The first day in service."),
        DATE("retired", "Retired", "The first day no longer in service."),
        FLAG("is_retired_by_failure", "Retired by a failure", "A failure ended its life."),
        Quantity("number", "amount", "km")("length_km", "Length", "The length of a line."),
        CONDITION,
        FLAG("is_registered", "In the register", "The register has it, and not only the log."),
        Quantity("number", "amount", "weeks")("maintenance_weeks", "Overhaul", "Its length in a year."),
        COUNT("customers_served", "Customers served", "The asset's own customers, by the latest count."),
    ],
)

_LOSSES = (
    HOURS("counted_h", "Hours counted", "Hours inside the period that no other outage of the asset holds."),
    MWH("lost_mwh", "Lost energy", "The energy that it took inside the period."),
)
EVENT_COLUMNS = (
    EVENT_KEY,
    EVENT_ID,
    *ASSET,
    EVENT_TYPE,
    TEXT("type_code", "Type in the file", "The type as the file words it."),
    *EVENT_TIMES,
    HOURS("duration_h", "Duration", "From its start to its end."),
    *EVENT_SIZE,
    *_LOSSES,
    FLAG("is_failure", "Counts as a failure", "A failure began with this event."),
    CAUSE,
    CAUSE_CODE,
    COMPONENT,
    MONEY("repair_cost", "Repair cost", "What the log says that the repair cost."),
    FILE,
    SHEET,
    FILE_ROW,
    CUSTOMERS,
    LOAD_CUT,
)

_BRIEF = (
    "event_key asset_id type start end duration_h mw_lost counted_h lost_mwh is_failure cause "
    "component file row"
)

_events_table = partial(Table, EventsQuestion)
_event_list = partial(Table, EventsQuestion, columns=EVENT_COLUMNS, brief=_BRIEF)
EVENTS = _event_list(None, "the period's events", listed_events)
OPEN = _event_list("open", "still out at the end of the period", partial(listed_events, view="open"))
OUTLOOK = _event_list(
    "outlook", "planned and maintenance work after the period", partial(listed_events, view="outlook")
)
CAUSES = _events_table(
    "causes",
    "lost energy by cause",
    partial(listed_events, view="causes"),
    [CAUSE, EVENT_COUNT, FAILURES, *_LOSSES, SHARE("share", "Share", "The cause's share of the whole loss.")],
)
_DERATED = "Capacity lost to deratings of this type."
TIMELINE = _events_table(
    "timeline",
    "each asset's states",
    timeline,
    [
        ASSET_ID,
        *EVENT_TIMES,
        TEXT("state", "State", "What the asset was doing.", words=TYPE_WORDS),
        EVENT_KEY,
        MW("forced_derated_mw", "Forced derating", _DERATED),
        MW("maintenance_derated_mw", "Maintenance derating", _DERATED),
        MW("planned_derated_mw", "Planned derating", _DERATED),
        MW("unstated_derated_mw", "Derating of unstated type", _DERATED),
        SHARE("lost_share", "Share of capacity lost", "All of it in a full outage."),
    ],
)
SOURCE = _events_table(
    "source",
    "the cells of the rows behind --event",
    source_cells,
    [
        LOAD_NUMBER,
        FILE,
        SHEET,
        FILE_ROW,
        FLAG("is_current", "In use", "No later row has replaced this one."),
        TEXT("column", "Column", "The header of the cell."),
        TEXT("value", "Value", "The cell as it is written."),
    ],
    needs=["event"],
)
