"""The tables of `summary` and `attention`, and of restatements."""

from gridrel.analysis.continuity.tables import CONTINUITY_INDICES
from gridrel.analysis.core.columns import (
    ASSET_ID,
    CALENDAR_MONTH,
    FAILURES,
    IS_PARTIAL,
    NOTE,
    PLANT,
    figure_column,
)
from gridrel.analysis.core.table import Table
from gridrel.analysis.damage.tables import TOTAL_COST, UNDERSUPPLIED_MWH
from gridrel.analysis.exposure.tables import FORCED_MWH, HEADLINE_INDICES, LOST_MWH
from gridrel.analysis.records.load_tables import CHANGE
from gridrel.analysis.records.questions import LoadsQuestion
from gridrel.analysis.summary.attention import attention_items
from gridrel.analysis.summary.energy_steps import energy_steps
from gridrel.analysis.summary.headlines import headline_figures
from gridrel.analysis.summary.questions import AttentionQuestion, SummaryQuestion
from gridrel.analysis.summary.restatements import latest_restatements
from gridrel.model.tables import DATE, FIGURE, FLAG, MESSAGE, MWH, SHARE, TEXT, TIME

_FIGURE = figure_column(
    *HEADLINE_INDICES, FAILURES, LOST_MWH, FORCED_MWH, UNDERSUPPLIED_MWH, TOTAL_COST, *CONTINUITY_INDICES
)
_SPAN_WORDS = {"month": "Month", "year_to_date": "Year to date", "rolling_12": "Last 12 months"}
_STEP_WORDS = {
    "lost": "Lost to forced outages",
    "needed": "Lost while needed",
    "undersupplied": "Undersupply",
    "beyond_reserve": "Outage beyond the reserve",
    "shed": "Load shed (expected)",
}

SUMMARY = Table(
    SummaryQuestion,
    None,
    "a row for each figure of the month, the year to date and the last 12 months",
    headline_figures,
    [
        CALENDAR_MONTH,
        TEXT("span", "Period", "It ends with that month.", words=_SPAN_WORDS),
        _FIGURE,
        FIGURE("value", "Value", "Of the whole period."),
        FIGURE("last_month", "Month before", "If the log has all of it."),
        FIGURE("last_year", "Year before", "The same period, if the log has all of it."),
        FIGURE("target", "Target", "A yearly amount is shared out by days."),
        FLAG("is_on_target", "On target", "The value meets the target."),
        FIGURE("peer", "Peers", "From the loaded peer benchmarks."),
        TEXT("peer_group", "Peer group", "Whose figure that is."),
        FLAG("is_higher_better", "Higher is better", "As with availability, and unlike losses."),
        DATE("first_day", "Data from", "The first day that the log covers."),
        DATE("last_day", "Data to", "The last day that the log covers."),
        IS_PARTIAL,
        NOTE,
    ],
    brief="month span figure value last_month last_year target is_on_target peer",
)
ENERGY_STEPS = Table(
    SummaryQuestion,
    "energy",
    "how the energy lost in the last 12 months narrows to load shed",
    energy_steps,
    [
        TEXT("step", "Kind of energy", "Each is narrower than the one before.", words=_STEP_WORDS),
        MWH(
            "energy_mwh", "Energy", "In the 12 months to the month's end, or all the log has.", interval=True
        ),
        SHARE("share_of_lost", "Share of lost energy", "Of the first step."),
        FLAG("is_expected", "Expected", "It comes from the reserve's model, since no log records it."),
        DATE("first_day", "Data from", "The first day that the log covers."),
        DATE("last_day", "Data to", "The last day that the log covers."),
        NOTE,
    ],
)
ATTENTION = Table(
    AttentionQuestion,
    None,
    "a row for each thing that stands out",
    attention_items,
    [
        TEXT("severity", "Severity", "high, medium or low."),
        TEXT(
            "topic",
            "Topic",
            "alert, bad_actor, target, major_event_day, long_outage, outlook, quality or stale.",
        ),
        ASSET_ID,
        MESSAGE("text", "Finding", "What stands out."),
    ],
)
RESTATED = (
    CALENDAR_MONTH,
    PLANT,
    TIME("reported", "Reported on", "When the report was made."),
    _FIGURE,
    FIGURE("reported_value", "As reported", "What that report gave."),
    FIGURE("current_value", "As it stands now", "With today's data and settings."),
    CHANGE,
)
RESTATEMENTS = Table(
    LoadsQuestion,
    "restatements",
    "reported figures that today's data no longer give",
    latest_restatements,
    RESTATED,
)
