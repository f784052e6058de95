"""The tables that only the monthly report shows."""

from functools import partial

from gridrel.analysis.core.columns import ASSET_CLASS, FAILURES, FORCED_H, NOTE, REPAIRS
from gridrel.analysis.core.table import Table
from gridrel.analysis.rates.columns import FAILURE_RANGE
from gridrel.analysis.rates.trend_tables import ROLLING_RATES
from gridrel.analysis.records.event_tables import EVENT_COLUMNS
from gridrel.analysis.records.load_tables import ROW_COUNTS
from gridrel.analysis.summary.comparisons import loss_drivers, next_months_work, rate_movements, row_totals
from gridrel.analysis.summary.questions import ReportQuestion
from gridrel.analysis.summary.restatements import report_restatements
from gridrel.analysis.summary.tables import RESTATED
from gridrel.model.tables import AMOUNT, PER_HOUR, SHARE, TEXT, Column

_IN_UNIT = "In MWh or, for assets with no MW, in hours."
_MOVEMENT_WORDS = {"higher": "higher", "lower": "lower", "unclear": "not clear"}


def _earlier_rates(kind: str) -> tuple[Column, ...]:
    then = "The same rate as it stood then."
    return (
        PER_HOUR(f"{kind}_rate_month_before", "Month before", then),
        PER_HOUR(f"{kind}_rate_year_before", "Year before", then),
        TEXT(
            f"{kind}_movement",
            "Movement in a year",
            "Clear only where the two intervals do not overlap.",
            words=_MOVEMENT_WORDS,
        ),
    )


_report_table = partial(Table, ReportQuestion)
LOSS_DRIVERS = _report_table(
    "drivers",
    "what drove the month's losses, largest first",
    loss_drivers,
    [
        TEXT("by", "Group by", "type, asset or cause."),
        TEXT("name", "Name", "Of that type, asset or cause."),
        AMOUNT("loss", "Loss", _IN_UNIT),
        SHARE("share", "Share", "Of the whole loss."),
        AMOUNT("change", "Change", "On the month before, if both are whole."),
        AMOUNT("total_change", "Change of the whole", "On the month before, if both are whole."),
    ],
)
RATE_MOVEMENTS = _report_table(
    "rates",
    "each class's rates against a month and a year before",
    rate_movements,
    [
        ASSET_CLASS,
        FAILURES,
        *FAILURE_RANGE,
        REPAIRS,
        FORCED_H,
        *ROLLING_RATES,
        *_earlier_rates("failure"),
        *_earlier_rates("repair"),
        NOTE,
    ],
)
NEXT_MONTHS_WORK = _report_table("work", "next month's planned work", next_months_work, EVENT_COLUMNS)
ROW_TOTALS = _report_table("rows", "the rows of all loads that count", row_totals, ROW_COUNTS)
REPORT_RESTATEMENTS = _report_table(
    "restatements", "what this report restates", report_restatements, RESTATED
)
