"""A figure against its target, against the month before, and against what was once reported."""

from datetime import date

import polars as pl
from polars import col

from gridrel.model.selection import Period
from gridrel.model.settings.targets import Targets


def target_for(figure: str, targets: Targets, period: Period) -> float | None:
    """A yearly amount is shared out by days."""
    target: float | None = getattr(
        targets, figure if figure in Targets.model_fields else f"{figure}_per_year"
    )
    if target is None or figure in Targets.model_fields or len(period.whole_months) == 12:
        return target
    days_of_year = date(period.last_day.year, 12, 31).timetuple().tm_yday
    return target * ((period.last_day - period.first_day).days + 1) / days_of_year


def meets(value: float | None, target: float | None, is_higher_better: bool) -> bool | None:
    if value is None or target is None:
        return None
    return value >= target if is_higher_better else value <= target


def loss_changes(now: pl.DataFrame, before: pl.DataFrame | None) -> pl.DataFrame:
    """From rows of `name` and `loss`: each one's share of the whole, and its change on the month before."""
    earlier = [] if before is None else [before.select("name", change=-col("loss"))]
    rows = pl.concat([now.with_columns(change="loss"), *earlier], how="diagonal")
    # A cause may be spelled in another letter case from one month to the next.
    summed = rows.group_by(key=col("name").str.to_lowercase()).agg(pl.first("name"), pl.sum("loss", "change"))
    return summed.select(
        "name",
        "loss",
        share=col("loss") / pl.sum("loss"),
        change=pl.when(before is not None).then(col("change").round(3)),
        total_change=pl.when(before is not None).then(pl.sum("change").round(3)),
    ).sort("loss", "name", descending=[True, False])


def restated(figures: pl.DataFrame) -> pl.DataFrame:
    """The rows whose `current_value` is no longer their `reported_value`, with the `change`."""
    then, now = col("reported_value"), col("current_value")
    is_same = then.is_close(now, rel_tol=1e-7, abs_tol=1e-9).fill_null(then.eq_missing(now))
    return figures.filter(~is_same).with_columns(change=now - then)
