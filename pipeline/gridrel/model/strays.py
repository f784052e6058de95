"""The months that are a log's own, without the few rows that lie far from all the others."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import polars as pl
from polars import col

from gridrel.model.zones import add_months

# How unlikely an empty stretch must be at the log's own pace. The second is for a row in the very next month.
_UNLIKELY, _MOST_UNLIKELY = 0.01, 1e-6
_FAR_MONTHS = 6
_NEARLY_A_MONTH = 0.92  # all but two days


@dataclass(frozen=True)
class _Month:
    number: int
    events: int
    days: int  # on which an event falls: a storm is one piece of evidence, however many rows it has
    first: float  # where the first and the last of them lie, from 0 to 1
    last: float

    def mirrored(self) -> "_Month":
        return _Month(-self.number, self.events, self.days, 1 - self.last, 1 - self.first)


def own_months(days: pl.DataFrame) -> tuple[date, date]:
    """The first of them, and the month after the last. `days` has `day` and its number of `events`."""
    day, length = col("day").dt.day(), col("day").dt.month_end().dt.day()
    rows = days.group_by(number=col("day").dt.year().cast(pl.Int64) * 12 + col("day").dt.month() - 1).agg(
        pl.sum("events"), days=day.n_unique(), first=((day - 1) / length).min(), last=(day / length).max()
    )
    months = [_Month(*row) for row in rows.sort("number").iter_rows()]
    while True:
        early, late = _strays_before(months), _strays_before([month.mirrored() for month in reversed(months)])
        if not (early or late):
            break
        months = months[early:] if early else months[:-late]
    first, last = (date(month.number // 12, month.number % 12 + 1, 1) for month in (months[0], months[-1]))
    return first, add_months(last, 1)


def _strays_before(months: list[_Month]) -> int:
    """How many months at the start hold only stray rows."""
    total, rows = sum(month.events for month in months), 0
    for count, (edge, following) in enumerate(pairwise(months), 1):
        rows += edge.events
        if rows > max(2, total / 10) or 2 * rows >= total:
            break
        rest, empty = months[count:], following.number - edge.number - 1
        length, days = _usual_length(rest), sum(month.days for month in rest)
        if empty < _FAR_MONTHS and rows > max(1, (total - rows) / length / 10):
            continue
        if empty:
            gap, limit = float(empty), _UNLIKELY
        else:
            gap = max(edge.first, 1 - edge.last)
            limit = _UNLIKELY if gap >= _NEARLY_A_MONTH else _MOST_UNLIKELY
        # The chance that all the other days miss the gap, if events were as likely there as elsewhere.
        if (length / (length + gap)) ** (days - 1) < limit:
            return count
    return 0


def _usual_length(months: list[_Month]) -> float:
    """Their span. Where most follow one another, a long gap is left out: it may lead to another stray row."""
    steps = [later.number - earlier.number for earlier, later in pairwise(months)]
    is_steady = len(steps) > 2 and steps.count(1) >= 2 * len(steps) / 3
    return 1 + sum(min(step, 3) if is_steady else step for step in steps)
