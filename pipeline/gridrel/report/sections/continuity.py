"""What customers went through: SAIDI and SAIFI by month, day, place and cause."""

from collections.abc import Iterator
from dataclasses import replace

from polars import col

from gridrel.analysis.continuity.questions import Group
from gridrel.analysis.continuity.tables import CONTINUITY, DAYS, INTERRUPTIONS
from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.charts import theme
from gridrel.charts.continuity import saidi_by_day, saidi_by_month, saidi_colours
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.report.document import LONGEST_LIST, Block, Chart, Text, table
from gridrel.report.scope import TREND_MONTHS, Scope

_BY_MONTH = (
    "month", "interruptions", "saidi_min", "planned_saidi_min", "normal_saidi_min", "saifi", "caidi_min",
    "maifi", "unserved_mwh",
)  # fmt: skip
_MOST_ROWS = 50_000  # in the workbook's list of interruptions


def continuity(scope: Scope) -> Iterator[Block]:
    if not scope.has_customers:
        return
    whole = scope.ask(CONTINUITY).row()
    if whole["saidi_min"] is not None:
        yield Text(
            _(
                "Customers served: {served}. Interruptions longer than {minutes} minutes: {count}. "
                "Each counts whole in the day when it began. Planned ones are included.",
                served=whole.text("customers_served"),
                minutes=formats.trimmed(scope.workspace.settings.continuity.sustained_minutes),
                count=whole.text("interruptions"),
            )
        )
    if whole["note"]:
        yield Text(whole["note"], "caveat")
    if scope.has_units:
        yield from saidi_trend(scope)
    if len(monthly := _months(scope)) > 1:
        # A fleet's report keeps this table for the workbook.
        shown = () if scope.has_units else _BY_MONTH
        yield from table(_("The figures by month"), _("Continuity figures"), monthly.reverse(), shown)
    yield from _by_day(scope)
    yield from _by_place(scope, "plant", _("By plant"), _("Continuity by plant"), LONGEST_LIST)
    yield from _by_place(scope, "class", _("By class"), _("Continuity by class"), LONGEST_LIST)
    yield from _by_place(scope, "asset", _("By asset, the worst first"), _("Continuity by asset"), scope.top)
    yield from _by_origin(
        scope, "component", _("By component, the worst first"), _("Continuity by component")
    )
    yield from _by_origin(scope, "cause", _("By cause, the worst first"), _("Continuity by cause"))
    rows = scope.ask(INTERRUPTIONS, limit=_MOST_ROWS).without("event_key")
    columns = (
        "asset_id",
        "start",
        "duration_min",
        "customers",
        "saidi_contribution_min",
        "unserved_mwh",
        "cause",
    )
    yield from table(_("Largest interruptions"), _("Interruptions"), rows, columns, top=scope.top)
    if len(rows) == _MOST_ROWS:
        yield Text(
            _("The workbook lists only the largest {count}.", count=formats.number(_MOST_ROWS)), "note"
        )


def saidi_trend(scope: Scope) -> Iterator[Block]:
    if len(monthly := _months(scope)) > 1:
        title = _("Continuity by month")
        yield Chart(title, title, saidi_by_month(monthly, 220), "column", monthly, saidi_colours(monthly))


def _months(scope: Scope) -> Answer:
    with scope.workspace.collect_notices():
        return scope.ask_over(TREND_MONTHS, CONTINUITY, monthly=True)


def _by_day(scope: Scope) -> Iterator[Block]:
    if len(days := scope.ask(DAYS).known("saidi_min")) > 1:
        title = _("SAIDI by day")
        yield Chart(title, title, saidi_by_day(days, 200), "column", days, {"saidi_min": theme.BLUE}, "day")


def _by_place(scope: Scope, by: Group, title: str, sheet: str, top: int) -> Iterator[Block]:
    key = GROUP_KEYS[by][0]
    with scope.workspace.collect_notices():
        rows, year = scope.ask(CONTINUITY, by=by), scope.ask_over(12, CONTINUITY, by=by)
    if len(rows) < 2:
        return
    # In a log's first month, the year would only repeat it.
    if scope.headline("saidi_min", "rolling_12")["first_day"] < scope.first_day:
        yearly = replace(rows.columns["saidi_min"], name="saidi_12_months", label=N_("SAIDI, last 12 months"))
        rows = rows.beside(year, key, "saidi_min", yearly)
    size = "saidi_contribution_min" if rows["saidi_contribution_min"].count() else "customer_min"
    columns = (
        "customers_served",
        "interruptions",
        "saidi_min",
        "saidi_12_months",
        "saifi",
        "caidi_min",
        size,
    )
    yield from table(title, sheet, rows, (key, *columns, "unserved_mwh"), top=top)


def _by_origin(scope: Scope, by: Group, title: str, sheet: str) -> Iterator[Block]:
    rows = scope.ask(CONTINUITY, by=by).filter((col("interruptions") > 0) | (col("excluded_saidi_min") > 0))
    if rows[by].count():
        excluded = ["excluded_saidi_min"] * rows.has_any("excluded_saidi_min")
        size = "saidi_min" if rows["saidi_min"].count() else "customer_min"
        columns = (by, "interruptions", size, "share", "saifi", "caidi_min", "unserved_mwh", *excluded)
        yield from table(title, sheet, rows, columns, top=scope.top)
