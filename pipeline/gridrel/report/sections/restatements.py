"""Figures that an earlier report gave and that today's data and settings no longer give."""

from collections.abc import Iterator

import polars as pl

from gridrel.model.language import _
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table
from gridrel.workspace.local_times import with_local_times

_COLUMNS = ("month", "plant", "figure", "reported", "reported_value", "current_value")
_LONGEST_LIST = 40


def restatements(scope: Scope) -> Iterator[Block]:
    restated = restated_figures(scope)
    if restated.is_empty():
        yield Text(_("No figure of an earlier report has changed."))
        return
    yield Text(
        _("Later loads or changed settings have moved these monthly figures since they were reported.")
    )
    yield from table(_("Restated figures"), _("Restatements"), restated, _COLUMNS, top=_LONGEST_LIST)


def restated_figures(scope: Scope) -> pl.DataFrame:
    earlier = scope.workspace.loads(show="restatements").filter(
        pl.col("month") < scope.month, pl.col("plant").eq_missing(pl.lit(scope.plant, pl.String))
    )
    both = pl.concat([_replaced_issue(scope).select(_COLUMNS), earlier.select(_COLUMNS)])
    order = {figure: place for place, figure in enumerate(scope.summary.filter(span="month")["figure"])}
    return both.sort(
        "month", pl.col("figure").replace_strict(order, default=len(order)), descending=[True, False]
    )


def _replaced_issue(scope: Scope) -> pl.DataFrame:
    """This month's last issue with other figures. Passing over equal ones keeps the restatement in the
    report when it is written again, in another language or as a PDF."""
    issues = scope.workspace.query("report/issues", month=scope.first_day, plant=scope.plant)
    today = scope.summary.filter(span="month").select("figure", current_value="value")
    then, now = pl.col("reported_value"), pl.col("current_value")
    is_same = then.is_close(now, rel_tol=1e-7, abs_tol=1e-9).fill_null(then.eq_missing(now))
    changed = issues.join(today, on="figure").filter(~is_same)
    newest = changed.filter(pl.col("reported_utc") == pl.max("reported_utc"))
    return with_local_times(newest, scope.period.timezone)
