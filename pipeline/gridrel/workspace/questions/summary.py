"""How did the month go?"""

from collections.abc import Iterator
from datetime import date
from typing import Any

import polars as pl

from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection
from gridrel.model.zones import add_months
from gridrel.workspace.context import Context, Names
from gridrel.workspace.summary.spans import AMOUNTS, Spans
from gridrel.workspace.summary.yardsticks import HIGHER_IS_BETTER, peer_of, target_of, targets_for

_SCHEMA = {
    **dict.fromkeys(("month", "span", "figure"), pl.String),
    **dict.fromkeys(("value", "last_month", "last_year", "target"), pl.Float64),
    "is_on_target": pl.Boolean,
    "peer": pl.Float64,
    "peer_group": pl.String,
    "is_higher_better": pl.Boolean,
    "first_day": pl.Date,
    "last_day": pl.Date,
    "is_partial": pl.Boolean,
    "note": pl.String,
}


def summary(
    workspace: Context,
    *,
    month: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
) -> pl.DataFrame:
    """The headline figures of a month, its year to date and the 12 months to its end, each against
    last month, last year, its target and its peers. The month is by default the last complete one."""
    if month is None:
        observed = workspace.observed
        last = (observed.whole_months or observed.months)[-1]
    else:
        last = workspace.select(month, month).months[-1]
    selection = workspace.select(None, None, classes, plants, assets)
    return workspace.kept(
        "summary",
        (last, selection),
        lambda: pl.DataFrame(list(_rows(workspace, selection, last)), schema=_SCHEMA),
    )


def _rows(workspace: Context, selection: Selection, last: date) -> Iterator[dict[str, Any]]:
    spans = Spans(workspace, selection, add_months(last, -23), last)
    targets = targets_for(workspace, selection)
    peer = peer_of(workspace, selection, targets)
    for span, first in {
        "month": last,
        "year_to_date": last.replace(month=1),
        "rolling_12": add_months(last, -11),
    }.items():
        is_whole, period = spans.is_whole(first, last), spans.period(first, last)
        earlier = {}
        for name, back in {"last_month": -1, "last_year": -12}.items():
            then = add_months(first, back), add_months(last, back)
            if (span == "month" or name == "last_year") and spans.is_whole(*then):
                earlier[name] = spans.figures(*then)
        for figure, value in spans.figures(first, last).items():
            target, is_higher_better = target_of(figure, targets, period), figure in HIGHER_IS_BETTER
            notes = [] if is_whole else [_("The log covers only part of this period.")]
            if figure == "total_cost" and value is not None and spans.is_partly_priced(first, last):
                notes.append(_("Some parts of the damage have no price and are left out."))
            # A part of a period would seem to have lost less than a whole one.
            comparable = earlier if is_whole or figure not in AMOUNTS else {}
            yield {
                "month": f"{last:%Y-%m}",
                "span": span,
                "figure": figure,
                "value": value,
                **{name: figures[figure] for name, figures in comparable.items()},
                "target": target,
                "is_on_target": _meets(value, target, is_higher_better),
                "peer": peer.get(figure),
                "peer_group": peer["peer_group"] if peer.get(figure) is not None else None,
                "is_higher_better": is_higher_better,
                "first_day": period.first_day,
                "last_day": period.last_day,
                "is_partial": not is_whole,
                "note": " ".join(notes) or None,
            }


def _meets(value: float | None, target: float | None, is_higher_better: bool) -> bool | None:
    if value is None or target is None:
        return None
    return value >= target if is_higher_better else value <= target
