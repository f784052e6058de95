"""The columns of events, summaries, loads and data quality."""

from gridrel.charts.labels import Label
from gridrel.model.language import N_

_FATES = {
    "accepted": N_("Accepted"),
    "rejected": N_("Rejected"),
    "skipped": N_("Skipped"),
    "duplicate": N_("Duplicate"),
}
_FINDINGS = {
    "doubt": N_("Read with a doubt"),
    "reading": N_("How a file was read"),
    "loss_above_capacity": N_("Loss above capacity"),
    "available_above_capacity": N_("More available than capacity"),
    "no_loss": N_("Outage with no loss"),
    "before_commissioning": N_("Before commissioning"),
    "after_retirement": N_("After retirement"),
    "forced_in_future": N_("Forced event in the future"),
    "open_but_followed": N_("No end, but later events"),
    "reopened": N_("Closed event reopened"),
    "id_repeated": N_("Event id repeated"),
    "id_reused": N_("Event id reused"),
    "missing_from_new_file": N_("Missing from a newer file"),
    "unknown_asset": N_("Asset not in the register"),
    "zero_capacity": N_("Capacity of zero"),
    "capacity_differs": N_("Capacities disagree"),
    "no_capacity": N_("Capacity unknown"),
    "mixed_rules": N_("Mixed overlap rules"),
    "service_above_available": N_("Too many service hours"),
    "output_above_capacity": N_("Output above capacity"),
    "report_of_unknown_asset": N_("Figures for an unknown asset"),
    "near_miss": N_("Look-alike asset names"),
    "between_files": N_("Gap between files"),
    "no_events": N_("Long spell with no events"),
}
_KINDS = {
    "events": N_("Outage log"),
    "assets": N_("Asset register"),
    "aliases": N_("Other names of assets"),
    "performance": N_("Monthly performance"),
    "demand": N_("Hourly demand"),
    "schedule": N_("Dispatch schedule"),
    "prices": N_("Market prices"),
    "inspections": N_("Inspections"),
    "peers": N_("Peer benchmarks"),
}
_SPANS = {"month": N_("Month"), "year_to_date": N_("Year to date"), "rolling_12": N_("Last 12 months")}

LABELS = {
    "events": Label(N_("Events"), "count"),
    "type_code": Label(N_("Type in the file")),
    "is_full_outage": Label(N_("Full outage")),
    "is_failure": Label(N_("Counts as a failure")),
    "counted_h": Label(
        N_("Hours counted"), "amount", N_("Hours inside the period that no other outage of the asset holds.")
    ),
    "share": Label(N_("Share"), "percent"),
    "span": Label(N_("Period"), values=_SPANS),
    "figure": Label(N_("Figure"), "column"),
    "value": Label(N_("Value"), "figure"),
    "last_month": Label(N_("Month before"), "figure"),
    "last_year": Label(N_("Year before"), "figure"),
    "target": Label(N_("Target"), "figure"),
    "is_on_target": Label(N_("On target")),
    "peer": Label(N_("Peers"), "figure"),
    "before": Label(N_("Before"), "figure"),
    "after": Label(N_("After"), "figure"),
    "reported": Label(N_("Reported on")),
    "reported_value": Label(N_("As reported"), "figure"),
    "current_value": Label(N_("As it stands now"), "figure"),
    "is_reported": Label(N_("Already reported")),
    "file": Label(N_("File")),
    "sheet": Label(N_("Sheet")),
    "row": Label(N_("Row")),
    "column": Label(N_("Column")),
    "cells": Label(N_("The row as written")),
    "kind": Label(N_("Kind of table"), values=_KINDS),
    "profile": Label(N_("Profile")),
    "timezone": Label(N_("Time zone")),
    "load": Label(N_("Load no.")),
    "loaded": Label(N_("Loaded")),
    "is_undone": Label(N_("Undone")),
    "is_counted": Label(N_("In use")),
    "files": Label(N_("Files"), "count"),
    "first_file": Label(N_("First file")),
    "rows": Label(N_("Rows"), "count"),
    "first_row": Label(N_("First in row")),
    "rows_read": Label(N_("Rows read"), "count"),
    "rows_accepted": Label(N_("Rows accepted"), "count"),
    "rows_duplicate": Label(
        N_("Duplicate rows"), "count", N_("Rows that were already known; they count once.")
    ),
    "rows_skipped": Label(N_("Rows skipped"), "count", N_("Totals, footers and cancelled events.")),
    "rows_rejected": Label(
        N_("Rows rejected"), "count", N_("Rows that could not be used; no figure includes them.")
    ),
    "events_added": Label(N_("Events added"), "count"),
    "events_changed": Label(N_("Events changed"), "count"),
    "events_removed": Label(N_("Events removed"), "count"),
    "months_changed": Label(N_("Earlier months changed"), "count"),
    "outcome": Label(N_("Outcome"), values=_FATES),
    "severity": Label(
        N_("Severity"), values={**_FATES, "suspicion": N_("Suspicion"), "notice": N_("Notice")}
    ),
    "finding": Label(N_("Finding"), values=_FATES | _FINDINGS),
    "count": Label(N_("Count"), "count"),
    "example": Label(N_("Example")),
    "reason": Label(N_("Cause and remedy")),
}
