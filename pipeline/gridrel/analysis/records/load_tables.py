"""The tables of `loads` and `quality`, and the columns of what a load or an export returns."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import polars as pl

from gridrel.analysis.core.columns import (
    ASSET_ID,
    CALENDAR_MONTH,
    FILE,
    FILE_ROW,
    LOAD_NUMBER,
    NOTE,
    SHEET,
    figure_column,
)
from gridrel.analysis.core.context import Context
from gridrel.analysis.core.table import Table
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.records.quality import (
    confirmations,
    finding_counts,
    findings,
    limits_and_remarks,
    rows_with_outcome,
)
from gridrel.analysis.records.questions import LoadsQuestion, QualityQuestion
from gridrel.model.tables import COUNT, DATE, FIGURE, FLAG, MESSAGE, TEXT, TIME, by_key, optional


def load_history(context: Context, asked: LoadsQuestion, query: str = "loads") -> pl.DataFrame:
    table = context.query(f"loads/{query}", load_id=asked.load)
    return table if asked.load is None else table.filter(load=asked.load)


_OUTCOME_WORDS = {
    "accepted": "Accepted",
    "rejected": "Rejected",
    "skipped": "Skipped",
    "duplicate": "Duplicate",
}
_KIND_WORDS = {
    "events": "Outage log", "assets": "Asset register", "aliases": "Other names of assets",
    "performance": "Monthly performance", "demand": "Hourly demand", "schedule": "Dispatch schedule",
    "prices": "Market prices", "inspections": "Inspections", "peers": "Peer benchmarks",
    "weather": "Weather",
}  # fmt: skip

ROW_COUNTS = (
    COUNT("rows_read", "Rows read", "The sum of the next four."),
    COUNT("rows_accepted", "Rows accepted", "Rows that were stored."),
    COUNT("rows_duplicate", "Duplicate rows", "Rows that were already known; they count once."),
    COUNT("rows_skipped", "Rows skipped", "Totals, footers and cancelled events."),
    COUNT("rows_rejected", "Rows rejected", "Rows that could not be used; no figure includes them."),
)
TABLE_KIND = TEXT("kind", "Kind of table", "What the file was taken for.", words=_KIND_WORDS)
_READ_AS = (TABLE_KIND, TEXT("profile", "Profile", "The profile that it was read with."))
_REASON = MESSAGE("reason", "Cause and remedy", "What is wrong, and what to do.")
_ROWS = COUNT("rows", "Rows", "How many there are.")
_CELLS = TEXT("cells", "The row as written", "Its cells, with bars between them.")
_BY_LOAD = "By this load."
FILE_SHA256 = TEXT("file_sha256", "SHA-256", "The fingerprint of the file's contents.")
CHANGE = FIGURE("change", "Change", "The later figure less the earlier one.")

LOADED_FILES = by_key([FILE, *_READ_AS, *ROW_COUNTS, *optional(LOAD_NUMBER, NOTE)])
PREVIEW_REASONS = by_key(
    [
        TEXT("outcome", "Outcome", "What becomes of these rows.", words=_OUTCOME_WORDS),
        _ROWS,
        replace(FILE_ROW, name="first_row", label="First in row"),
        _REASON,
    ]
)
EXPORTED_FILES = by_key([TEXT("table", "Table", "Its name in the warehouse."), _ROWS, FILE])

LOADS = Table(
    LoadsQuestion,
    None,
    "a row a load",
    load_history,
    [
        LOAD_NUMBER,
        TIME("loaded", "Loaded", "When the load was made."),
        FLAG("is_undone", "Undone", "Its rows no longer count."),
        COUNT("files", "Files", "How many there are."),
        replace(FILE, name="first_file", label="First file"),
        *ROW_COUNTS,
        COUNT("events_added", "Events added", _BY_LOAD),
        COUNT("events_changed", "Events changed", _BY_LOAD),
        COUNT("events_removed", "Events removed", _BY_LOAD),
        COUNT("months_changed", "Earlier months changed", _BY_LOAD),
    ],
)
LOAD_FILES = Table(
    LoadsQuestion,
    "files",
    "each file and sheet",
    partial(load_history, query="files"),
    [
        LOAD_NUMBER,
        FILE,
        SHEET,
        *_READ_AS,
        TEXT("timezone", "Time zone", "The zone that its times were read in."),
        *ROW_COUNTS,
        FLAG("is_counted", "In use", "Its rows count today."),
        FILE_SHA256,
    ],
)
LOAD_CHANGES = Table(
    LoadsQuestion,
    "changes",
    "figures of earlier months, before and after each load",
    partial(load_history, query="changes"),
    [
        LOAD_NUMBER,
        CALENDAR_MONTH,
        figure_column(*AVAILABILITY.columns.values()),
        FIGURE("before", "Before", "The fleet's figure before the load."),
        FIGURE("after", "After", "The fleet's figure after the load."),
        CHANGE,
        FLAG("is_reported", "Already reported", "A report of that month was made before the load."),
    ],
)
_EARLIER_LOAD = replace(
    LOAD_NUMBER, name="earlier_load", label="Earlier load", meaning="The load of the earlier file."
)
LOAD_EDITIONS = Table(
    LoadsQuestion,
    "editions",
    "how each file was taken against the earlier files of the same log",
    partial(load_history, query="editions"),
    [
        LOAD_NUMBER,
        FILE,
        TABLE_KIND,
        TEXT(
            "basis",
            "Taken as",
            "Whether it replaces the earlier file whole, over some days, or not at all.",
            words={"cumulative": "New edition", "window": "Rolling window", "separate": "Separate export"},
        ),
        replace(FILE, name="earlier_file", label="Earlier file"),
        _EARLIER_LOAD,
        DATE("from_day", "Replaces from", "The first day of a rolling window."),
        DATE("to_day", "Replaces to", "The last day of a rolling window."),
        COUNT("rows_changed", "Rows changed", "Earlier rows that the file has in another form."),
        COUNT("rows_removed", "Rows removed", "Earlier rows that the file no longer has."),
    ],
)
REMOVED_ROWS = Table(
    LoadsQuestion,
    "removed",
    "the earlier rows that a new edition changed or removed",
    partial(load_history, query="removed"),
    [
        LOAD_NUMBER,
        TEXT(
            "fate",
            "What happened",
            "Whether the new edition has the row in another form, or not at all.",
            words={"changed": "Changed", "removed": "Removed"},
        ),
        _EARLIER_LOAD,
        FILE,
        SHEET,
        FILE_ROW,
        _CELLS,
    ],
)

_FINDING_WORDS = {
    "doubt": "Read with a doubt",
    "reading": "How a file was read",
    "loss_above_capacity": "Loss above capacity",
    "available_above_capacity": "More available than capacity",
    "no_loss": "Outage with no loss",
    "before_commissioning": "Before commissioning",
    "after_retirement": "After retirement",
    "forced_in_future": "Forced event in the future",
    "open_but_followed": "No end, but later events",
    "reopened": "Closed event reopened",
    "id_repeated": "Event id repeated",
    "id_reused": "Event id reused",
    "missing_from_new_file": "Missing from a newer file",
    "unknown_asset": "Asset not in the register",
    "zero_capacity": "Capacity of zero",
    "capacity_differs": "Capacities disagree",
    "no_capacity": "Capacity unknown",
    "mixed_rules": "Mixed overlap rules",
    "service_above_available": "Too many service hours",
    "output_above_capacity": "Output above capacity",
    "report_of_unknown_asset": "Figures for an unknown asset",
    "id_at_two_plants": "One id at two plants",
    "cancelled_below": "Cancelled by a lower row",
    "reported_twice": "Month reported twice",
    "near_miss": "Look-alike asset names",
    "losses_differ": "MW lost and left disagree",
    "code_and_mw_differ": "Outage code and MW disagree",
    "lengths_differ": "End and duration disagree",
    "loss_unknown": "Loss not known",
    "plant_beside_units": "Plant reported beside its units",
    "long_duration": "Unusually long event",
    "hides_later_events": "Outage covers later events",
    "stray_date": "Date far from the others",
    "may_be_cut_short": "Last row may be cut short",
    "capacity_restated": "Capacity changed with no date",
    "between_files": "Gap between files",
    "unreported_days": "Days not reported",
    "above_customers_served": "More customers than are served",
    "same_group_twice": "Same group of customers twice",
    "group_or_correction": "Another group, or a correction",
    "group_replaced": "Group of customers replaced",
    "no_events": "Long spell with no events",
}
_FINDING = (
    TEXT(
        "severity",
        "Severity",
        "Whether the row is left out, or only doubted.",
        words=_OUTCOME_WORDS | {"suspicion": "Suspicion", "notice": "Notice"},
    ),
    TEXT("finding", "Finding", "Which check found it.", words=_OUTCOME_WORDS | _FINDING_WORDS),
)
_FOUND = (
    *_FINDING,
    FILE,
    SHEET,
    FILE_ROW,
    ASSET_ID,
    _REASON,
    _CELLS,
    LOAD_NUMBER,
)
_BRIEF = "severity finding file sheet row asset_id reason"

FINDINGS = Table(
    QualityQuestion,
    None,
    "rejected rows, suspicions and the reader's notices",
    lambda context, _asked: findings(context),
    _FOUND,
    brief=_BRIEF,
)
FINDING_COUNTS = Table(
    QualityQuestion,
    "summary",
    "a count of each finding",
    finding_counts,
    [
        *_FINDING,
        COUNT("count", "Count", "How many there are."),
        replace(_REASON, name="example", label="Example"),
    ],
)
LIMITS = Table(
    QualityQuestion,
    "limits",
    "what the log cannot support, and how it was taken",
    lambda context, _asked: limits_and_remarks(context),
    [
        TEXT("code", "Code", "A name that is the same in every language."),
        FLAG("is_limit", "Limits the figures", "It is said beside every answer."),
        NOTE,
    ],
)


def _with_outcome(outcome: str) -> Callable[[Context, QualityQuestion], pl.DataFrame]:
    return lambda context, _asked: rows_with_outcome(context, outcome)


_rows_table = partial(Table, QualityQuestion, columns=_FOUND, brief=_BRIEF)
REJECTED = _rows_table("rejected", "the rows that could not be used", _with_outcome("rejected"))
SKIPPED = _rows_table("skipped", "totals, footers and cancelled events", _with_outcome("skipped"))
DUPLICATES = _rows_table("duplicate", "the rows that were already known", _with_outcome("duplicate"))
CONFIRMED = Table(
    QualityQuestion,
    "confirmed",
    "the doubted rows that a person has checked",
    lambda context, _asked: confirmations(context),
    [
        TIME("confirmed", "Confirmed", "When the row was confirmed."),
        FILE,
        SHEET,
        FILE_ROW,
        ASSET_ID,
        TEXT("remark", "Remark", "What the person wrote."),
        LOAD_NUMBER,
    ],
)
