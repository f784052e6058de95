"""The types of event."""

from typing import Literal, get_args

OutageType = Literal["forced", "maintenance", "planned", "unstated"]
EventType = Literal[OutageType, "reserve", "inactive", "noncurtailing"]
OUTAGE_TYPES: tuple[OutageType, ...] = get_args(OutageType)
EVENT_TYPES: tuple[EventType, ...] = get_args(EventType)

TYPE_WORDS = {
    "forced": "Forced", "maintenance": "Maintenance", "planned": "Planned", "unstated": "Type not stated",
    "reserve": "Reserve shutdown", "service": "In service", "inactive": "Inactive",
    "noncurtailing": "No loss of output", "unreported": "Not reported",
}  # fmt: skip

# What the time of an F(t) counts: service hours to a failure, hours to a repair, or years of life.
Clock = Literal["uptime", "repair", "life"]
FailureClock = Literal["uptime", "life"]
