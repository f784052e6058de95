"""The moments at which risk is assessed: a month's end, knowing only what had happened by then."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection, day_span
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.context import Context


@dataclass(frozen=True)
class MonthEnd:
    month: date
    end_utc: datetime
    next_day: date  # the first of the horizon
    is_latest: bool  # the log ends here
    is_present: bool = False  # asked about now, so inspections made since the log's end count

    @property
    def name(self) -> str:
        return f"{self.month:%Y-%m}"


def month_ends(workspace: Context, selection: Selection) -> list[MonthEnd]:
    """The log's last month counts even if it is cut short, since nothing later is known."""
    observed, ends = workspace.observed, []
    for month in selection.months:
        next_day = min(add_months(month, 1), observed.last_day + timedelta(days=1))
        end_utc = min(midnight_utc(next_day, observed.timezone), observed.end_utc)
        if end_utc <= selection.end_utc:
            ends.append(MonthEnd(month, end_utc, next_day, end_utc == observed.end_utc))
    if not ends:
        raise MissingDataError(_("Risk is assessed at a month's end, and no month ends in that period."))
    return ends


def last_month_end(workspace: Context, end: Moment | None) -> MonthEnd:
    last = month_ends(workspace, workspace.select(None, end))[-1]
    return replace(last, is_present=not end or day_span(end)[1] > add_months(workspace.observed.last_day, 1))
