"""The columns that only the monthly report has."""

from gridrel.charts.labels import Label
from gridrel.model.language import N_

_MOVEMENTS = {"higher": N_("higher"), "lower": N_("lower"), "unclear": N_("not clear")}

LABELS = {
    "this_month": Label(N_("Month"), "figure"),
    "year_to_date": Label(N_("Year to date"), "figure"),
    "last_12_months": Label(N_("Last 12 months"), "figure"),
    "eaf_12_months": Label(N_("EAF, last 12 months"), "percent"),
    "rate_month_before": Label(N_("Month before"), "estimate"),
    "rate_year_before": Label(N_("Year before"), "estimate"),
    "movement": Label(N_("Movement in a year"), values=_MOVEMENTS),
    "file_sha256": Label("SHA-256"),
    "setting": Label(N_("Setting")),
    "setting_value": Label(N_("Value")),
}
