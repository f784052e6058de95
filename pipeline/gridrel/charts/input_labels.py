"""The columns of input files that no answer repeats: a person meets them when mapping a file."""

from gridrel.charts.labels import Label
from gridrel.model.language import N_

LABELS = {
    "mw_available": Label(N_("Capacity left, MW"), "amount"),
    "net_available_mw": Label(N_("Left on the unit (GADS), MW"), "amount"),
    "lost_share": Label(N_("Share of capacity lost"), "percent"),
    "planned_end": Label(N_("Planned end")),
    "revision": Label(N_("Revision")),
    "status": Label(N_("Status")),
    "is_dominant": Label(N_("Dominant derating")),
    "is_retired_by_failure": Label(N_("Retired by a failure")),
    "alias": Label(N_("Other name")),
    "time": Label(N_("Time")),
    "net_mwh": Label(N_("Net generation, MWh"), "amount"),
    "attempted_starts": Label(N_("Starts attempted"), "count"),
    "actual_starts": Label(N_("Successful starts"), "count"),
    "fuel_t": Label(N_("Fuel burnt, t"), "amount"),
    "load_mw": Label(N_("Demand, MW"), "amount"),
    "wind_mw": Label(N_("Wind output, MW"), "amount"),
    "solar_mw": Label(N_("Solar output, MW"), "amount"),
    "hydro_mw": Label(N_("Hydro output, MW"), "amount"),
    "scheduled_mw": Label(N_("Scheduled output, MW"), "amount"),
    "price_per_mwh": Label(N_("Price per MWh"), "amount"),
    "peer_group": Label(N_("Peer group")),
}
