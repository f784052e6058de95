"""The columns of `scheme`."""

import polars as pl

from gridrel.charts.labels import Label
from gridrel.model.language import N_
from gridrel.workspace.statistics.sources import SOURCES

_METHODS = {
    "series_parallel": N_("Series-parallel reduction"),
    "cut_sets": N_("Minimal cut sets"),
    "fault_tree": N_("Fault tree"),
    "markov": N_("Markov"),
}
_CASES = {
    "as_is": N_("As it is"),
    "changed": N_("With the change"),
    "never_fails": N_("If it never failed"),
    "out": N_("While it is out of service"),
}
_SOURCES = {**SOURCES, "file": N_("written in the file"), "common_cause": N_("share of its group's failures")}
# Other topics give these names another meaning.
_OWN_NAMES = {"probability": "state_probability", "undersupply_mwh": "scheme_undersupply_mwh"}

LABELS = {
    "scheme": Label(N_("Scheme")),
    "method": Label(N_("Method"), values=_METHODS),
    "case": Label(N_("Case"), values=_CASES),
    "block": Label(N_("Block")),
    "element": Label(N_("Element")),
    "elements": Label(N_("Elements that fail together")),
    "order": Label(N_("How many"), "count"),
    "availability": Label(N_("Availability"), "percent", N_("The chance that it is up. Failures only.")),
    "unavailability": Label(N_("Unavailability"), "estimate", N_("The chance that it is down, from 0 to 1.")),
    "cut_sets": Label(
        N_("Cut sets"), "count", N_("How many least sets of failures bring the whole scheme down.")
    ),
    "failures_per_year": Label(N_("Failures a year"), "estimate", N_("How often it goes from up to down.")),
    "mean_down_time_h": Label(N_("Mean down time, h"), "estimate", N_("How long it stays down each time.")),
    "scheme_undersupply_mwh": Label(
        N_("Undersupply, MWh a year"),
        "estimate",
        N_("What failures keep it from delivering in a year at full power, or at the scheme's demand."),
    ),
    "state_probability": Label(N_("Probability"), "estimate"),
    "power_mw": Label(N_("Deliverable power, MW"), "amount"),
    "probability_at_least": Label(N_("Chance of at least this power"), "percent"),
    "hours_per_year": Label(N_("Hours a year"), "estimate"),
    "birnbaum": Label(
        N_("Birnbaum"), "estimate", N_("The chance that this element decides whether the scheme is up.")
    ),
    "fussell_vesely": Label(
        N_("Fussell-Vesely"),
        "percent",
        N_("The share of the unavailability that would go if it never failed."),
    ),
    "risk_achievement": Label(
        N_("Risk achievement"), "estimate", N_("How many times the unavailability grows while it is down.")
    ),
    "undersupply_share": Label(
        N_("Share of undersupply"),
        "percent",
        N_("The share of the undersupply that would go if it never failed."),
    ),
    "rates_from": Label(N_("Rates from"), values=_SOURCES),
    "fitted_to": Label(N_("Fitted to")),
}


def for_display(table: pl.DataFrame) -> pl.DataFrame:
    """A table of `scheme` with each column under the name that has its label."""
    names = {old + bound: new + bound for old, new in _OWN_NAMES.items() for bound in ("", "_low", "_high")}
    return table.rename(names, strict=False)
