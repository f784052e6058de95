"""Next month: the work in the log, and what to expect."""

from collections.abc import Iterator
from contextlib import suppress

from polars import col

from gridrel.analysis.forecast.tables import CLASS_FORECAST
from gridrel.analysis.reserve.time_tables import LOSS_AHEAD
from gridrel.analysis.scores.tables import NEXT_MONTH, in_own_unit, leading
from gridrel.analysis.summary.report_tables import NEXT_MONTHS_WORK
from gridrel.model import formats
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.reading_units import spoken
from gridrel.report.document import LONGEST_LIST, Block, Text, table
from gridrel.report.scope import Scope


def outlook(scope: Scope) -> Iterator[Block]:
    yield from _planned_work(scope)
    if scope.loss.is_forced and not scope.is_partial:
        yield from _next_month(scope)
        forecast = scope.ask(CLASS_FORECAST, months=1).without("months").largest_first("expected_failures")
        title = _("Failures and lost energy to expect, with 90% intervals")
        columns = ("asset_class", "assets", "expected_failures", "expected_forced_mwh")
        yield from table(title, _("Expected failures"), forecast, columns, top=LONGEST_LIST)
        if scope.is_latest:
            with suppress(MissingDataError):
                yield from _adequacy(scope)


def _next_month(scope: Scope) -> Iterator[Block]:
    answer = scope.ask(NEXT_MONTH)
    for row in map(in_own_unit, answer.filter(col("quantity") != "mw_out").rows()):
        first, _second = leading(row)
        figure = spoken(row, first)
        source = _("by repeating the last twelve months") if first == "plain" else _("by gridrel's forecast")
        yield Text(f"{figure}, {source}. {row['note']}", lead=_(row.column(first).label))
    yield from table(_("Both forecasts of next month"), _("Next month"), answer)


def _planned_work(scope: Scope) -> Iterator[Block]:
    if not (work := scope.ask(NEXT_MONTHS_WORK)):
        yield Text(_("The log holds no planned or maintenance outage for next month."))
        return
    title = _("Planned and maintenance outages: {month}", month=formats.month(scope.month_after(1)))
    columns = ("asset_id", "type", "start", "end", "mw_lost", "cause")
    work = work.select(*columns, "asset_class", "plant", "duration_h", "file", "sheet", "row")
    yield from table(title, _("Planned work"), work, columns, top=scope.top)
    if not scope.is_latest:
        note = _(
            "The log runs past this report's month, so the list is as logged since, not as planned then."
        )
        yield Text(note, "note")


def _adequacy(scope: Scope) -> Iterator[Text]:
    sentence = _(
        "Against a peak of {peak} MW and with the planned outages, the fleet is expected to fall short "
        "of demand on {days} days of next month (LOLE, with its 95% interval)."
    )
    for row in scope.workspace.ask(LOSS_AHEAD).filter(month=scope.month_after(1)).known("lole_days").rows():
        yield Text(sentence.format(peak=row.text("peak_mw"), days=row.text("lole_days")))
