"""One year's lost energy, and the narrower kinds of energy that follow from it."""

from collections.abc import Iterator
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import select
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.damage.sums import damage_sums
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.analysis.reserve.time_tables import RESERVE_TREND
from gridrel.analysis.summary.headlines import month_of
from gridrel.analysis.summary.questions import SummaryQuestion
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message, encode
from gridrel.model.selection import Selection
from gridrel.model.tables import ENDS
from gridrel.model.zones import add_months

_OF_DAMAGE = {"lost": "lost_mwh", "needed": "undelivered_mwh", "undersupplied": "undersupplied_mwh"}


def energy_steps(context: Context, asked: SummaryQuestion) -> pl.DataFrame:
    last = month_of(context, asked)
    year = select(context, filters=asked).between(add_months(last, -11), add_months(last, 1))
    with context.collect_notices():
        damage = damage_sums(context, year, "fleet", False)
        if not damage["lost_mwh"].count():
            raise MissingDataError(Message("no_energy_steps"))
        rows = [{"step": step, "energy_mwh": damage[name].item()} for step, name in _OF_DAMAGE.items()]
        steps = frame_of([*rows, *_against_reserve(context, year)])
    return steps.with_columns(
        share_of_lost=col("energy_mwh") / col("energy_mwh").first(),
        is_expected=col("step") == "shed",
        first_day=year.first_day,
        last_day=year.last_day,
    )


def _against_reserve(context: Context, year: Selection) -> Iterator[dict[str, Any]]:
    trend = _trend(context, year)
    if isinstance(trend, Message):
        yield from ({"step": step, "note": encode(trend)} for step in ("beyond_reserve", "shed"))
        return
    yield {"step": "beyond_reserve", "energy_mwh": trend["observed_undersupply_mwh"].sum()}
    if not _is_whole(trend, "eens_mwh"):
        yield {"step": "shed", "note": encode(Message("step_needs_demand"))}
        return
    # The months share the errors of the same rates, so the ends of their intervals add up.
    ends = [end for end in ENDS if _is_whole(trend, f"eens_mwh{end}")]
    yield {"step": "shed", "note": encode(Message("step_independent"))} | {
        f"energy_mwh{end}": trend[f"eens_mwh{end}"].sum() for end in ends
    }


def _trend(context: Context, year: Selection) -> pl.DataFrame | Message:
    """Or why a sum of its months would mislead."""
    if year.is_filtered:
        return Message("step_of_fleet")
    first, last = (f"{month:%Y-%m}" for month in (year.months[0], year.months[-1]))
    try:
        trend = RESERVE_TREND.rows(context, ReserveQuestion(start=first, end=last))
    except MissingDataError as error:
        return error.message
    if not _is_whole(trend, "observed_undersupply_mwh") or "rule_of_thumb" in trend["reserve_basis"]:
        return Message("step_needs_reserve")
    return trend


def _is_whole(trend: pl.DataFrame, column: str) -> bool:
    return column in trend and not trend[column].has_nulls()
