"""The month's largest events, their causes, and what was still out at its end."""

from collections.abc import Iterator

import polars as pl

from gridrel.charts import fleet, theme
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Chart, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table


def major_events(scope: Scope) -> Iterator[Block]:
    loss = scope.loss
    events = scope.ask("events", types=loss.types, order="largest")
    if events.is_empty():
        yield Text(_("The log has no forced outage or derating in this month."))
        return
    yield Text(
        _(
            "Hours and energy are those inside the month. An event with no end was still open when the log "
            "was loaded. The workbook gives the file and row of every event."
        ),
        "note",
    )
    costs = scope.ask("damage", by="event").select("event_key", "total_cost")
    events = _for_reading(events.join(costs, on="event_key", how="left", maintain_order="left"))
    columns = ("asset_id", "start", "end", "mw_lost", "counted_h", "lost_mwh", "total_cost", "cause")
    yield from table(_("Largest losses"), _("Events"), events, columns, top=scope.top)
    yield from _causes(scope)
    still_out = _for_reading(scope.ask("events", types=loss.types, show="open"))
    title = _("Still out or derated at the end of {day}").format(day=formats.day(scope.period.last_day))
    shown = ("asset_id", "start", "is_full_outage", "mw_lost", "cause")
    yield from table(title, _("Still out"), still_out, shown, top=scope.top)


def _for_reading(events: pl.DataFrame) -> pl.DataFrame:
    described = events.with_columns(cause=pl.coalesce("cause", "cause_code"))
    return described.select("asset_id", pl.exclude("asset_id", "event_key", "repair_cost"))


def _causes(scope: Scope) -> Iterator[Block]:
    column = scope.loss.event_column
    causes = scope.ask("events", types=scope.loss.types, show="causes")
    ranked = causes.filter(pl.col(column) > 0).select("cause", column).head(scope.top)
    if not ranked["cause"].count():
        yield Text(_("The log gives no causes."), "note")
        return
    figure = fleet.pareto(causes, "cause", column, scope.top)
    ranked = ranked.with_columns(pl.col("cause").fill_null(_("(not given)")))
    yield Chart(
        _("Leading causes"), _("Leading causes"), figure, ranked, "bar", [theme.TYPE_COLOURS["forced"]]
    )
    yield from table(_("All causes"), _("All causes"), causes)
