"""The columns of assets, events and availability."""

from gridrel.charts.labels import Label
from gridrel.model.language import N_

TYPE_NAMES = {
    "forced": N_("Forced"),
    "maintenance": N_("Maintenance"),
    "planned": N_("Planned"),
    "unstated": N_("Type not stated"),
    "reserve": N_("Reserve shutdown"),
    "service": N_("In service"),
    "inactive": N_("Inactive"),
    "noncurtailing": N_("No loss of output"),
}
_EQUIVALENT = N_("Hours at reduced output, counted as the hours of full outage that would lose as much.")

LABELS = {
    "asset_id": Label(N_("Asset")),
    "asset_class": Label(N_("Class")),
    "plant": Label(N_("Plant")),
    "month": Label(N_("Month"), "month"),
    "note": Label(N_("Note"), "sentence"),
    "assets": Label(N_("Assets"), "count"),
    "capacity_mw": Label(N_("Capacity, MW"), "amount"),
    "commissioned": Label(N_("Commissioned")),
    "retired": Label(N_("Retired")),
    "length_km": Label(N_("Length, km"), "amount"),
    "condition": Label(N_("Condition"), "estimate", N_("From 0, worn out, to 1, new.")),
    "event_id": Label(N_("Event")),
    "type": Label(N_("Type"), values=TYPE_NAMES),
    "start": Label(N_("Start")),
    "end": Label(N_("End")),
    "duration_h": Label(N_("Duration, h"), "amount"),
    "mw_lost": Label(N_("Capacity lost, MW"), "amount"),
    "cause": Label(N_("Cause")),
    "cause_code": Label(N_("Cause code")),
    "component": Label(N_("Component")),
    "period_h": Label(N_("Period, h"), "amount", N_("Hours in which the asset was active and observed.")),
    "service_h": Label(N_("In service, h"), "amount", N_("Hours of running, at full or reduced output.")),
    "reserve_h": Label(N_("In reserve, h"), "amount", N_("Hours available but not needed.")),
    "forced_h": Label(N_("Forced outage, h"), "amount", N_("Hours fully out after a failure.")),
    "maintenance_h": Label(
        N_("Maintenance outage, h"), "amount", N_("Hours fully out for a repair that could wait some days.")
    ),
    "planned_h": Label(N_("Planned outage, h"), "amount", N_("Hours fully out for work planned well ahead.")),
    "unstated_h": Label(N_("Outage of unstated type, h"), "amount"),
    "forced_derated_h": Label(N_("Forced derating, equivalent h"), "amount", _EQUIVALENT),
    "maintenance_derated_h": Label(N_("Maintenance derating, equivalent h"), "amount", _EQUIVALENT),
    "planned_derated_h": Label(N_("Planned derating, equivalent h"), "amount", _EQUIVALENT),
    "unstated_derated_h": Label(N_("Derating of unstated type, equivalent h"), "amount", _EQUIVALENT),
    "failures": Label(
        N_("Failures"),
        "count",
        N_("Forced full outages that began in the period. Deratings are not counted."),
    ),
    "lost_mwh": Label(
        N_("Lost energy, MWh"),
        "amount",
        N_("Capacity that was out, times the hours it was out, whether or not it would have been called on."),
    ),
    "af": Label(
        N_("Availability (AF)"), "percent", N_("The share of time able to run, at full or reduced output.")
    ),
    "eaf": Label(
        N_("Equivalent availability (EAF)"),
        "percent",
        N_("The share of full output that was available, after all outages and deratings. Higher is better."),
    ),
    "forced_outage_rate": Label(
        N_("Forced outage rate (FOR)"),
        "percent",
        N_("Hours of forced outage as a share of those hours and the hours in service. Lower is better."),
    ),
    "efor": Label(
        N_("Equivalent forced outage rate (EFOR)"),
        "percent",
        N_("The forced outage rate with forced deratings counted too. Lower is better."),
    ),
    "eford": Label(
        N_("Forced outage rate on demand (EFORd)"),
        "percent",
        N_("The chance that capacity is forced out at a time when it is needed. Lower is better."),
    ),
    "forced_mwh": Label(
        N_("Lost to forced outages, MWh"),
        "amount",
        N_("The part of lost energy that forced outages and forced deratings took."),
    ),
    "maintenance_mwh": Label(N_("Lost to maintenance, MWh"), "amount"),
    "planned_mwh": Label(N_("Lost to planned outages, MWh"), "amount"),
    "unstated_mwh": Label(N_("Lost to outages of unstated type, MWh"), "amount"),
    "repairs": Label(N_("Repairs"), "count", N_("Forced outages that ended in the period.")),
    "momentary": Label(
        N_("Momentary trips"), "count", N_("Forced events of no length; they are not failures.")
    ),
    "fof": Label(N_("Forced outage factor (FOF)"), "percent", N_("The share of all time in forced outage.")),
    "mof": Label(
        N_("Maintenance outage factor (MOF)"), "percent", N_("The share of all time in maintenance outage.")
    ),
    "pof": Label(
        N_("Planned outage factor (POF)"), "percent", N_("The share of all time in planned outage.")
    ),
    "ncf": Label(
        N_("Net capacity factor (NCF)"),
        "percent",
        N_("Energy generated as a share of what full output all the time would give."),
    ),
    "starting_reliability": Label(
        N_("Starting reliability"), "percent", N_("The share of attempted starts that succeeded.")
    ),
    "readiness": Label(
        N_("Readiness (K)"),
        "percent",
        N_("Mean time between failures as a share of that time and the mean time to repair."),
    ),
    "assets_without_mw": Label(
        N_("Assets without MW"), "count", N_("Lines, transformers, breakers and the like.")
    ),
    "failures_without_mw": Label(N_("Failures of assets without MW"), "count"),
    "af_without_mw": Label(
        N_("Availability of assets without MW"), "percent", N_("Each asset counts the same in it.")
    ),
}
