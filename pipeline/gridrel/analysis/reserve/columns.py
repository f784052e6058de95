"""The columns that several tables of `reserve` share."""

from gridrel.model.tables import COUNT, ESTIMATE, MEAN_HOURS, MEAN_MWH, MW, SHARE, TEXT, Column, Quantity

_MODEL_WORDS = {
    "log": "What the log shows",
    "own_history": "Independent, each unit's own history",
    "independent": "Independent failures",
    "dependent": "With common stress",
    "plain": "The same as the last twelve months",
}
_BASIS_WORDS = {
    "given": "as given",
    "setting": "the settings",
    "target": "the target",
    "demand": "capacity less peak",
    "rule_of_thumb": "rule of thumb",
}

OUTAGE_MODEL = TEXT("model", "Model", "How the units' outages are combined.", words=_MODEL_WORDS)
SUPPLY_SIZE = (
    COUNT("units", "Units", "How many generating units are counted."),
    MW("capacity_mw", "Capacity", "Of the units, with any credits."),
)
PEAK = MW("peak_mw", "Peak load", "The highest hourly demand, net of any wind and solar.")
RESERVE_MW = MW("reserve_mw", "Reserve", "Capacity above the peak load.")
RESERVE_BASIS = TEXT(
    "reserve_basis", "Reserve taken from", "Where that figure came from.", words=_BASIS_WORDS
)
TARGET_RELIABILITY = SHARE(
    "target_reliability", "Target reliability", "The share of time that the reserve should cover."
)
RELIABILITY = SHARE(
    "reliability", "Reliability", "The chance that the reserve covers all the capacity that is forced out."
)
UNDERSUPPLY = MEAN_MWH(
    "undersupply_mwh",
    "Expected outage beyond the reserve",
    "The forced outage that the reserve is expected not to cover with load at its peak, times the "
    "utilisation.",
)
LOLE = Quantity("number", "estimate", "days")(
    "lole_days", "LOLE", "The expected number of days whose peak cannot be met in full."
)
LOLH = MEAN_HOURS("lolh_h", "LOLH", "The expected hours in which load is not met in full.")
EENS = MEAN_MWH(
    "eens_mwh", "Expected load shed (EENS)", "The demand that is expected not to be met, hour by hour."
)
LOLF = ESTIMATE("lolf", "Shortfalls", "The expected number of separate shortfalls.")
INTERRUPTED = MEAN_MWH(
    "interrupted_mwh", "Interrupted by contract", "Energy that interruptible consumers give up."
)
GRID_STEP = MW("grid_mw", "Table step", "The step of the outage table.")
OUT_MW = MW("out_mw", "Forced out", "Capacity in forced outage or derating.")
EXCEEDANCE = SHARE("exceedance", "Share of hours with more out", "The chance that more than this is out.")


def standard_error(column: Column) -> Column:
    """Of a simulated figure."""
    meaning = "Of the simulated figure whose key is the same without _se."
    return Column(f"{column.name}_se", column.quantity, "Standard error", meaning)
