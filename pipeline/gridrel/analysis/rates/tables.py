"""The tables of `rates`."""

from dataclasses import replace
from functools import partial

from gridrel.analysis.core.columns import (
    ASSET,
    ASSET_CLASS,
    ASSET_COUNT,
    ASSET_ID,
    CAUSE,
    COMPONENT,
    FAILURES,
    LOAD_NUMBER,
    MOMENTARY,
    NOTE,
    RANK,
)
from gridrel.analysis.core.scope import selected
from gridrel.analysis.core.table import Table
from gridrel.analysis.rates.answers import ranked_assets, rate_history, rates_by_group, used_rates
from gridrel.analysis.rates.columns import (
    EXPECTED_FAILURES,
    FAILURE_RATE,
    MODEL_WORDS,
    RATE_COUNTS,
    REPAIR_RATE,
    SOURCE_WORDS,
)
from gridrel.analysis.rates.observed import partial_rates
from gridrel.analysis.rates.questions import RatesQuestion
from gridrel.model.tables import (
    COUNT,
    DATE,
    ESTIMATE,
    FLAG,
    MEAN_HOURS,
    PER_HOUR,
    SERIAL,
    SHARE,
    TEXT,
    YEARS,
    Column,
    Quantity,
    optional,
)

_KEYS = optional(*ASSET, COMPONENT, CAUSE)
_BRIEF_KEYS = "asset_id asset_class plant component cause"
_SHRUNK = "The asset's own history, weighed against its class's."
_INFLATION = "How much the variance of the rate was widened; 1 means not at all."
_SOURCE = "What the rate was estimated from."
_CHANGE = "Against the refit before."
_USED = (
    *RATE_COUNTS,
    FAILURE_RATE,
    TEXT("source", "Source of λ", _SOURCE, words=SOURCE_WORDS),
    REPAIR_RATE,
    TEXT("repair_source", "Source of μ", _SOURCE, words=SOURCE_WORDS),
)

_rates_table = partial(Table, RatesQuestion)
RATES = _rates_table(
    None,
    "λ, μ, MTBF and MTTR",
    rates_by_group,
    [
        *_KEYS,
        *optional(ASSET_COUNT),
        *RATE_COUNTS,
        MOMENTARY,
        FAILURE_RATE,
        REPAIR_RATE,
        MEAN_HOURS("mtbf_h", "MTBF", "Mean service hours between failures: 1/λ.", interval=True),
        MEAN_HOURS("mttr_h", "MTTR", "Hours of forced outage per completed repair: 1/μ.", interval=True),
        ESTIMATE(
            "failures_per_100_km_year", "Failures per 100 km-year", "Of lines with a length.", interval=True
        ),
        ESTIMATE("dispersion", "Dispersion of failures", _INFLATION),
        ESTIMATE("repair_dispersion", "Dispersion of repairs", _INFLATION),
        *optional(
            PER_HOUR("shrunk_failure_rate_per_h", "λ shrunk to the class", _SHRUNK, interval=True),
            PER_HOUR("shrunk_repair_rate_per_h", "μ shrunk to the class", _SHRUNK, interval=True),
        ),
        NOTE,
    ],
    brief=f"{_BRIEF_KEYS} failures exposure_h failure_rate_per_h failure_rate_per_h_low "
    "failure_rate_per_h_high mtbf_h repair_rate_per_h mttr_h mttr_h_low mttr_h_high",
)
BAD_ACTORS = _rates_table(
    "bad_actors",
    "assets that fail more than their class explains",
    lambda context, asked: ranked_assets(context, selected(context, asked)),
    [
        RANK,
        *ASSET,
        FAILURES,
        replace(EXPECTED_FAILURES, meaning="The class's failures, shared out by service hours."),
        ESTIMATE(
            "rate_ratio", "Times the class's rate", "The asset's shrunk λ over its class's λ.", interval=True
        ),
        ESTIMATE("p_value", "p-value", "The chance that luck alone gives this asset so many failures."),
        ESTIMATE(
            "adjusted_p_value",
            "Adjusted p-value",
            "The chance that luck alone would make any asset of the fleet stand out this much.",
        ),
        FLAG("is_bad_actor", "Bad actor", "Chance cannot explain its failures."),
    ],
    by=["class", "asset"],
)
PARTIAL_RATES = _rates_table(
    "partial",
    "forced deratings by depth",
    partial_rates,
    [
        *optional(*ASSET),
        SERIAL("band", "Band", "The band of depth, from 1."),
        SHARE("depth_from", "Depth from", "The band starts above this share of capacity."),
        SHARE("depth_to", "Depth to", "The band ends at this share of capacity."),
        SHARE("mean_depth", "Mean depth", "The share of capacity lost."),
        COUNT("partial_failures", "Partial failures", "Entries to this depth."),
        PER_HOUR(
            "partial_rate_per_h", "Rate", "Entries to this depth over the time available.", interval=True
        ),
        MEAN_HOURS("mean_stay_h", "Mean stay", "Hours at this depth for each entry."),
        SHARE("time_share", "Share of available hours", "The time spent at this depth."),
    ],
    by=["class", "asset", "plant"],
)
USED_RATES = _rates_table(
    "used",
    "the rates that the calculators take, and their sources",
    used_rates,
    [*optional(*ASSET, COMPONENT), *_USED],
    by=["class", "asset", "component"],
    brief="asset_id asset_class plant component failures failure_rate_per_h source repair_rate_per_h "
    "repair_source",
)


def _chosen_curve(clock: str, label: str, unit: Quantity) -> tuple[Column, ...]:
    return optional(
        TEXT(f"{clock}_model", label, "The model that was chosen.", words=MODEL_WORDS),
        ESTIMATE(f"{clock}_shape", "Shape", "Of that model."),
        unit(f"{clock}_scale_{unit.unit}", "Scale", "Of that model."),
    )


RATE_HISTORY = _rates_table(
    "history",
    "the parameters that each refresh stored",
    rate_history,
    [
        SERIAL("refit", "Refit", "The refits are numbered from 1."),
        Quantity("utc time")("fitted_utc", "Fitted", "When, in UTC."),
        replace(LOAD_NUMBER, name="last_load_id", meaning="The last load before it."),
        DATE("observed_from", "Data from", "The first day of the history."),
        DATE("observed_to", "Data to", "The last day of the history."),
        ASSET_CLASS,
        *optional(ASSET_ID),
        *_USED,
        *_chosen_curve("uptime", "Between failures", MEAN_HOURS),
        *_chosen_curve("repair", "Repair times", MEAN_HOURS),
        *_chosen_curve("life", "End of life", YEARS),
        SHARE("failure_rate_change", "Change in λ", _CHANGE),
        SHARE("repair_rate_change", "Change in μ", _CHANGE),
    ],
    by=["class", "asset"],
    brief="asset_id asset_class refit observed_to failures failure_rate_per_h failure_rate_change "
    "repair_rate_per_h repair_rate_change uptime_model repair_model",
)
