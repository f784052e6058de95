"""The columns that mean the same in every topic."""

from dataclasses import replace

from gridrel.model.event_types import TYPE_WORDS
from gridrel.model.tables import (
    COUNT,
    ESTIMATE,
    FLAG,
    HOURS,
    MESSAGE,
    MONTH,
    MW,
    SERIAL,
    TEXT,
    TIME,
    Column,
    by_key,
)

ASSET_ID = TEXT("asset_id", "Asset", "The asset's name or code.")
ASSET_CLASS = TEXT("asset_class", "Class", "The equipment class.")
PLANT = TEXT("plant", "Plant", "The station or site.")
ASSET = (ASSET_ID, ASSET_CLASS, PLANT)
COMPONENT = TEXT("component", "Component", "The part that failed.")
CAUSE = TEXT("cause", "Cause", "The cause that the log gives.")
CAUSE_CODE = TEXT("cause_code", "Cause code", "The log's code for the cause.")
CALENDAR_MONTH = MONTH("month", "Month", "The month, in the workspace's time zone.")
IS_PARTIAL = FLAG("is_partial", "Part of the period", "Only a part of the period is covered.")
ASSET_COUNT = COUNT("assets", "Assets", "How many assets the row covers.")
CAPACITY = MW("capacity_mw", "Capacity", "Rated capacity.")
CONDITION = ESTIMATE("condition", "Condition", "From 0, worn out, to 1, new.")
RANK = COUNT("rank", "Rank", "The place in this list.")
NOTE = MESSAGE("note", "Note", "What to know before using this row.")
CURRENCY_NAME = TEXT("currency", "Currency", "The currency that the settings name.")

FAILURES = COUNT(
    "failures", "Failures", "Forced full outages that began in the period. Deratings are not counted."
)
REPAIRS = COUNT("repairs", "Repairs", "Forced outages that ended in the period.")
MOMENTARY = COUNT("momentary", "Momentary trips", "Forced events of no length; they are not failures.")
FORCED_H = HOURS("forced_h", "Forced outage", "Hours fully out after a failure.")
SERVICE_H = HOURS("service_h", "In service", "Hours of running, at full or reduced output.")

EVENT_COUNT = COUNT("events", "Events", "How many events the row covers.")
EVENT_KEY = SERIAL("event_key", "Event key", "gridrel's own number for the event.")
EVENT_ID = TEXT("event_id", "Event", "The log's number for the event.")
EVENT_TYPE = TEXT("type", "Type", "The type of event.", words=TYPE_WORDS)
EVENT_TIMES = (TIME("start", "Start", "When it began."), TIME("end", "End", "When it ended, if it has."))
EVENT_SIZE = (
    FLAG("is_full_outage", "Full outage", "The whole asset was out."),
    MW("mw_lost", "Capacity lost", "The capacity that the event took."),
)
CUSTOMERS = COUNT("customers", "Customers cut off", "How many customers lost their supply.")
LOAD_CUT = MW("load_cut_mw", "Load cut", "The load that the customers lost.")
LOAD_NUMBER = SERIAL("load", "Load no.", "The load's number, as `undo` takes it.")
FILE = TEXT("file", "File", "The file's name.")
SHEET = TEXT("sheet", "Sheet", "The sheet of a workbook.")
FILE_ROW = SERIAL("row", "Row", "The row of the file, as Excel numbers it.")
ROW_NUMBER = replace(FILE_ROW, name="row_number")

# The keys of a row, for each value of --by.
GROUP_KEYS: dict[str, tuple[str, ...]] = {
    "asset": ("asset_id", "asset_class", "plant"),
    "class": ("asset_class",),
    "plant": ("plant",),
    "fleet": (),
}


def figure_column(*figures: Column) -> Column:
    """For a table in which each row is about another figure."""
    return replace(TEXT("figure", "Figure", "The figure that the row is about."), figures=by_key(figures))
