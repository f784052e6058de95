"""The table of `availability`."""

from gridrel.analysis.core.columns import (
    ASSET,
    ASSET_COUNT,
    CALENDAR_MONTH,
    CAPACITY,
    FAILURES,
    FORCED_H,
    IS_PARTIAL,
    MOMENTARY,
    NOTE,
    REPAIRS,
    SERVICE_H,
)
from gridrel.analysis.core.table import Table
from gridrel.analysis.exposure.availability import availability
from gridrel.analysis.exposure.questions import AvailabilityQuestion
from gridrel.model.tables import COUNT, HOURS, MWH, SHARE, optional

_EQUIVALENT = "Hours at reduced output, counted as the hours of full outage that would lose as much."
_OF_TYPE = "The part of lost energy that this type of event took."

LOST_MWH = MWH(
    "lost_mwh",
    "Lost energy",
    "Capacity that was out, times the hours it was out, whether or not it would have been called on.",
)
FORCED_MWH = MWH(
    "forced_mwh",
    "Lost to forced outages",
    "The part of lost energy that forced outages and forced deratings took.",
)
HEADLINE_INDICES = (
    SHARE("af", "Availability (AF)", "The share of time able to run, at full or reduced output."),
    SHARE(
        "eaf",
        "Equivalent availability (EAF)",
        "The share of full output that was available, after all outages and deratings. Higher is better.",
    ),
    SHARE(
        "forced_outage_rate",
        "Forced outage rate (FOR)",
        "Hours of forced outage as a share of those hours and the hours in service. Lower is better.",
    ),
    SHARE(
        "efor",
        "Equivalent forced outage rate (EFOR)",
        "The forced outage rate with forced deratings counted too. Lower is better.",
    ),
    SHARE(
        "eford",
        "Forced outage rate on demand (EFORd)",
        "The chance that capacity is forced out at a time when it is needed. Lower is better.",
    ),
)

AVAILABILITY = Table(
    AvailabilityQuestion,
    None,
    "hours, failures, lost energy and indices",
    availability,
    [
        *optional(*ASSET, CALENDAR_MONTH),
        ASSET_COUNT,
        CAPACITY,
        HOURS("period_h", "Period", "Hours in which the asset was active and observed."),
        SERVICE_H,
        HOURS("reserve_h", "In reserve", "Hours available but not needed."),
        FORCED_H,
        HOURS(
            "maintenance_h", "Maintenance outage", "Hours fully out for a repair that could wait some days."
        ),
        HOURS("planned_h", "Planned outage", "Hours fully out for work planned well ahead."),
        HOURS(
            "unstated_h", "Outage of unstated type", "Hours fully out, where the log does not give the type."
        ),
        HOURS("forced_derated_h", "Forced derating, equivalent", _EQUIVALENT),
        HOURS("maintenance_derated_h", "Maintenance derating, equivalent", _EQUIVALENT),
        HOURS("planned_derated_h", "Planned derating, equivalent", _EQUIVALENT),
        HOURS("unstated_derated_h", "Derating of unstated type, equivalent", _EQUIVALENT),
        FAILURES,
        REPAIRS,
        MOMENTARY,
        LOST_MWH,
        FORCED_MWH,
        MWH("maintenance_mwh", "Lost to maintenance", _OF_TYPE),
        MWH("planned_mwh", "Lost to planned outages", _OF_TYPE),
        MWH("unstated_mwh", "Lost to outages of unstated type", _OF_TYPE),
        *HEADLINE_INDICES,
        SHARE("fof", "Forced outage factor (FOF)", "The share of all time in forced outage."),
        SHARE("mof", "Maintenance outage factor (MOF)", "The share of all time in maintenance outage."),
        SHARE("pof", "Planned outage factor (POF)", "The share of all time in planned outage."),
        SHARE(
            "ncf",
            "Net capacity factor (NCF)",
            "Energy generated as a share of what full output all the time would give.",
        ),
        SHARE(
            "starting_reliability", "Starting reliability", "The share of attempted starts that succeeded."
        ),
        SHARE(
            "readiness",
            "Readiness (K)",
            "Mean time between failures as a share of that time and the mean time to repair.",
        ),
        COUNT("assets_without_mw", "Assets without MW", "Lines, transformers, breakers and the like."),
        COUNT("failures_without_mw", "Failures of assets without MW", "They are included in the failures."),
        SHARE("af_without_mw", "Availability of assets without MW", "Each asset counts the same in it."),
        NOTE,
        *optional(IS_PARTIAL),
    ],
    brief="asset_id asset_class plant month assets capacity_mw failures forced_h lost_mwh af eaf "
    "forced_outage_rate efor eford",
)
