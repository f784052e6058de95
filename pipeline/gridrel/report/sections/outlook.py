"""Next month: the work in the log, and the failures to expect."""

from collections.abc import Iterator
from contextlib import suppress

import polars as pl

from gridrel.model import formats
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.zones import add_months, midnight_utc
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table

_LONGEST_LIST = 25


def planned_work(scope: Scope) -> pl.DataFrame:
    """Planned and maintenance outages that touch next month, those that take most of it first."""
    zone = scope.period.timezone
    first, after = (midnight_utc(add_months(scope.first_day, step), zone) for step in (1, 2))
    start, end = (
        pl.col(name).dt.convert_time_zone("UTC").dt.replace_time_zone(None) for name in ("start", "end")
    )
    minutes = (pl.min_horizontal(end, after) - pl.max_horizontal(start, first)).dt.total_minutes()
    work = scope.ask("events", show="outlook").filter(minutes > 0)
    return work.sort(
        minutes * pl.col("mw_lost"), minutes, descending=True, nulls_last=True, maintain_order=True
    )


def outlook(scope: Scope) -> Iterator[Block]:
    work = planned_work(scope)
    columns = ("asset_id", "type", "start", "end", "mw_lost", "cause")
    if work.is_empty():
        yield Text(_("The log holds no planned or maintenance outage for next month."))
    else:
        title = _("Planned and maintenance outages: {month}").format(
            month=formats.month(scope.month_after(1))
        )
        frame = work.select(*columns, "asset_class", "plant", "duration_h", "file", "sheet", "row")
        yield from table(title, _("Planned work"), frame, columns, top=scope.top)
        if not scope.is_latest:
            note = _(
                "The log runs past this report's month, so the list is as logged since, not as planned then."
            )
            yield Text(note, "note")
    if scope.loss.is_forced and not scope.is_partial:
        forecast = scope.workspace.forecast(months=1, end=scope.month, plants=scope.period.plants).drop(
            "months"
        )
        forecast = forecast.sort(
            "expected_failures", "asset_class", descending=[True, False], nulls_last=True
        )
        title, columns_shown = (
            _("Failures to expect, with 90% intervals"),
            ("asset_class", "assets", "expected_failures"),
        )
        yield from table(title, _("Expected failures"), forecast, columns_shown, top=_LONGEST_LIST)
        if scope.is_latest:
            with suppress(MissingDataError):
                yield from _adequacy(scope)


def _adequacy(scope: Scope) -> Iterator[Text]:
    ahead = scope.workspace.reserve(show="outlook").filter(month=scope.month_after(1))
    for row in ahead.iter_rows(named=True):
        sentence = _(
            "Against a peak of {peak} MW and with the planned outages, the fleet is expected to fall short "
            "of demand on {days} days of next month (LOLE, with its 95% interval)."
        )
        days = formats.estimate(row["lole_days"], row["lole_days_low"], row["lole_days_high"])
        yield Text(sentence.format(peak=formats.amount(row["peak_mw"]), days=days))
