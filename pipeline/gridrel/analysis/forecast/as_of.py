"""The moments from which to look ahead, knowing only what had happened by then."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from gridrel.analysis.core.context import Context
from gridrel.estimation.chances import Horizon
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message
from gridrel.model.selection import Selection
from gridrel.model.years import DAYS_PER_YEAR
from gridrel.model.zones import add_months, midnight_utc

_FEWEST_MONTHS_KNOWN, _MOST_MONTHS_TESTED = 3, 24


@dataclass(frozen=True)
class AsOf:
    month: date  # the last month known
    end_utc: datetime
    history: Selection  # what the month-end rates are fitted on: the whole log, unless the month is cut

    @property
    def known(self) -> Selection:
        return replace(self.history, end_utc=self.end_utc)

    @property
    def next_day(self) -> date:
        return self.known.last_day + timedelta(days=1)

    def horizon(self, months: int) -> Horizon:
        """As long as the calendar months that follow."""
        start, end = (
            midnight_utc(add_months(self.next_day, step), self.history.timezone) for step in (0, months)
        )
        return Horizon((end - start) / timedelta(hours=1), (end - start) / timedelta(days=DAYS_PER_YEAR))


def as_of_end(context: Context, selection: Selection) -> AsOf:
    """The selection's end, even in mid-month."""
    month, observed = selection.months[-1], context.observed
    is_cut = selection.end_utc < observed.until_end_of(month).end_utc
    return AsOf(
        month, selection.end_utc, replace(observed, end_utc=selection.end_utc) if is_cut else observed
    )


def month_ends(context: Context, selection: Selection) -> list[AsOf]:
    """The log's last month counts even if it is cut short, since nothing later is known."""
    observed = context.observed
    ends = (AsOf(month, observed.until_end_of(month).end_utc, observed) for month in selection.months)
    if not (ended := [each for each in ends if each.end_utc <= selection.end_utc]):
        raise MissingDataError(Message("no_month_end"))
    return ended


def tested_moments(context: Context, selection: Selection, *, is_limited: bool = True) -> list[AsOf]:
    """The moment before each whole month of the period that has three months of the log behind it."""
    observed = context.observed
    starts = (add_months(month, -1) for month in selection.whole_months)
    moments = [
        AsOf(month, observed.until_end_of(month).end_utc, observed)
        for month in starts
        if month in observed.months[_FEWEST_MONTHS_KNOWN - 1 :]
    ]
    return moments[-_MOST_MONTHS_TESTED:] if is_limited else moments
