"""The tables of `plan`."""

from dataclasses import replace

from gridrel.analysis.core.columns import (
    ASSET,
    ASSET_CLASS,
    ASSET_ID,
    CAPACITY,
    CURRENCY_NAME,
    EVENT_ID,
    EVENT_TYPE,
    NOTE,
    PLANT,
    RANK,
)
from gridrel.analysis.core.table import Table
from gridrel.analysis.decisions.columns import LOLE_GAIN
from gridrel.analysis.decisions.moves import moves_that_gain_most
from gridrel.analysis.decisions.plan import plan_summary, unit_plan, weekly_risk
from gridrel.analysis.decisions.plan_events import plan_as_events
from gridrel.analysis.decisions.questions import PlanQuestion
from gridrel.analysis.reserve.columns import EENS, LOLE, PEAK
from gridrel.model.tables import (
    AMOUNT,
    COUNT,
    DATE,
    FLAG,
    FORECAST_MONEY,
    MEAN_MWH,
    MW,
    SERIAL,
    TEXT,
    TIME,
    optional,
    with_interval,
)

_BASIS_WORDS = {
    "file": "the table of units",
    "register": "the register",
    "logged": "the log's plan",
    "past": "past overhauls",
}
_SEARCH_WORDS = {
    "exhaustive": "the best of all plans",
    "local": "the best found, not proved best",
    "depth": "the one with the shallowest shortfalls",
}
_STATUS_WORDS = {"proposed": "proposed", "cancelled": "cancelled"}

_START, _END = TIME("start", "Start", "When the overhaul starts."), TIME("end", "End", "When it ends.")
_LOGGED_START = TIME("logged_start", "Start in the log", "When the log's own plan starts it.")
_RISKS = tuple(
    replace(figure, name=prefix + figure.name, label=label, meaning=meaning, has_interval=True)
    for prefix, figure, label, meaning in (
        ("", LOLE, "LOLE of this plan", LOLE.meaning),
        ("logged_", LOLE, "LOLE of the log's plan", "With each overhaul where the log has it."),
        ("base_", LOLE, "LOLE with fixed work only", "With none of the overhauls that may move."),
        ("", EENS, "Load shed under this plan", EENS.meaning),
        ("logged_", EENS, "Load shed under the log's plan", "With each overhaul where the log has it."),
        ("base_", EENS, "Load shed with fixed work only", "With none of the overhauls that may move."),
    )
)

PLAN = Table(
    PlanQuestion,
    None,
    "each unit's overhaul, beside the log's",
    unit_plan,
    [
        *ASSET,
        CAPACITY,
        SERIAL("first_week", "First week", "From 1, the week in which the plan's year starts."),
        COUNT("weeks", "Weeks", "The length of the overhaul, rounded up; 0 if it has none."),
        _START,
        _END,
        FLAG("is_fixed", "Fixed", "It was not free to move."),
        TEXT("weeks_basis", "Length taken from", "Where the length came from.", words=_BASIS_WORDS),
        SERIAL("logged_first_week", "First week in the log", "When the log's own plan starts it."),
        _LOGGED_START,
        TIME("logged_end", "End in the log", "When the log's own plan ends it."),
        NOTE,
    ],
    brief="asset_id plant capacity_mw first_week weeks start is_fixed weeks_basis logged_first_week",
)
PLAN_WEEKS = Table(
    PlanQuestion,
    "weeks",
    "each week's risk under the plan, and under the log's",
    weekly_risk,
    [
        SERIAL("week", "Week", "From 1. The last may have only a day or two."),
        DATE("first_day", "From", "The first day of that week."),
        PEAK,
        MW("maintenance_mw", "Most on planned outage", "The most that the plan takes away at once."),
        MW(
            "logged_maintenance_mw",
            "Most in the log's plan",
            "The most that the log's plan takes away at once.",
        ),
        *_RISKS,
    ],
    brief="week first_day peak_mw maintenance_mw logged_maintenance_mw lole_days logged_lole_days "
    "base_lole_days",
)
PLAN_SUMMARY = Table(
    PlanQuestion,
    "summary",
    "the year's risk under the plan, and under the log's",
    plan_summary,
    [
        *_RISKS,
        COUNT("overhauls", "Overhauls", "In the plan, the fixed ones included."),
        AMOUNT("mw_weeks", "Work, MW-weeks", "Capacity times weeks away, over the plan's overhauls."),
        COUNT("logged_overhauls", "Overhauls in the log's plan", "The longest of each unit is counted."),
        AMOUNT("logged_mw_weeks", "Work in the log's plan, MW-weeks", "Capacity times weeks away."),
        TEXT("search", "This plan is", "Whether every plan was tried.", words=_SEARCH_WORDS),
        NOTE,
    ],
    brief="lole_days lole_days_low lole_days_high logged_lole_days base_lole_days eens_mwh logged_eens_mwh "
    "overhauls logged_overhauls search",
)
MOVES = Table(
    PlanQuestion,
    "moves",
    "the three moves of the log's plan that gain most, each on top of those before",
    moves_that_gain_most,
    [
        RANK,
        *ASSET,
        CAPACITY,
        _LOGGED_START,
        _START,
        _END,
        COUNT("shift_days", "Moved by, days", "Below 0, it starts earlier."),
        *with_interval(
            LOLE_GAIN,
            MEAN_MWH(
                "eens_gain_mwh", "Load shed avoided", "What this move takes off the expected load shed."
            ),
            FORECAST_MONEY("gain_value", "Value", "The load shed avoided, at the value of lost load."),
        ),
        replace(
            LOLE, label="LOLE after the move", meaning="Of the year, with this move and those before it."
        ),
        CURRENCY_NAME,
    ],
    refuses=("units",),
    brief="rank asset_id logged_start start lole_gain_days eens_gain_mwh gain_value lole_days currency",
)
PLAN_EVENTS = Table(
    PlanQuestion,
    "events",
    "the plan as events that `load` reads",
    plan_as_events,
    [
        ASSET_ID,
        EVENT_TYPE,
        _START,
        _END,
        TEXT(
            "status", "Status", "A new overhaul, or one of the log's that it replaces.", words=_STATUS_WORDS
        ),
        *optional(
            EVENT_ID,
            SERIAL("revision", "Revision", "Of the event that is cancelled."),
            ASSET_CLASS,
            PLANT,
            CAPACITY,
        ),
        TIME("issued", "Issued", "Of the event that is cancelled."),
    ],
)
