"""The headline figures of a month, its year to date and its last twelve months."""

from datetime import date
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.doubts import doubt_notes
from gridrel.analysis.core.scope import select
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.damage.sums import damage_sums
from gridrel.analysis.exposure.hours import capacity_hours
from gridrel.analysis.summary.questions import SummaryQuestion
from gridrel.calculators.availability.comparisons import meets, target_for
from gridrel.calculators.availability.indices import group_indices
from gridrel.model.messages import Message, decode, encode
from gridrel.model.selection import Selection, name_key
from gridrel.model.settings.targets import Targets
from gridrel.model.zones import add_months

INDICES = ("eaf", "af", "forced_outage_rate", "efor", "eford")
_FROM_DAMAGE = ("undersupplied_mwh", "total_cost")
HEADLINES = (*INDICES, "failures", "lost_mwh", "forced_mwh", *_FROM_DAMAGE)
# The sums that a headline is made of. A doubt about one of them is a doubt about it.
_OUT = ("lost_mwh", "forced_h", "maintenance_h", "planned_h", "unstated_h", "period_h")
_FORCED = ("forced_h", "forced_mwh", "reserve_h", "period_h")
_RESTS_ON = {
    **dict.fromkeys(("eaf", "af"), _OUT), **dict.fromkeys(("forced_outage_rate", "efor", "eford"), _FORCED),
    **dict.fromkeys(("forced_mwh", *_FROM_DAMAGE), ("forced_mwh",)),
    "failures": ("forced_h",), "lost_mwh": ("lost_mwh",),
}  # fmt: skip


def month_of(context: Context, asked: SummaryQuestion) -> date:
    return (
        context.observed.last_complete_month
        if asked.month is None
        else select(context, asked.month, asked.month).months[-1]
    )


def headline_figures(context: Context, asked: SummaryQuestion) -> pl.DataFrame:
    return month_headlines(context, select(context, filters=asked), month_of(context, asked))


@cached
def month_headlines(context: Context, selection: Selection, last: date) -> pl.DataFrame:
    spans, targets, rows = _Spans(context, selection, last), _targets(context, selection), []
    peer = _peer(context, selection, targets)
    for span, first in {
        "month": last,
        "year_to_date": last.replace(month=1),
        "rolling_12": add_months(last, -11),
    }.items():
        is_whole, period, earlier = spans.is_whole(first, last), spans.period(first, last), {}
        for name, back in {"last_month": -1, "last_year": -12}.items():
            then = add_months(first, back), add_months(last, back)
            if (span == "month" or name == "last_year") and spans.is_whole(*then):
                earlier[name] = spans.figures(*then)
        doubts = doubt_notes(context, period, "fleet", False)
        for figure, value in spans.figures(first, last).items():
            target, is_higher_better = target_for(figure, targets, period), figure in ("af", "eaf")
            doubt = doubts.filter(col("figure").is_in(_RESTS_ON[figure]))["doubt_note"]
            notes = decode(doubt[0]) if len(doubt) and value is not None else []
            notes += [] if is_whole else [Message("part_period")]
            if figure == "total_cost" and value is not None and any(spans.damage(first, last)["not_priced"]):
                notes.append(Message("damage_partly_priced"))
            # A part of a period would seem to have lost less than a whole one.
            comparable = earlier if is_whole or figure in INDICES else {}
            rows.append({
                "month": last, "span": span, "figure": figure, "value": value,
                **{name: figures[figure] for name, figures in comparable.items()},
                "target": target, "is_on_target": meets(value, target, is_higher_better),
                "peer": peer.get(figure),
                "peer_group": None if peer.get(figure) is None else peer["peer_group"],
                "is_higher_better": is_higher_better,
                "first_day": period.first_day, "last_day": period.last_day,
                "is_partial": not is_whole, "note": encode(*notes),
            })  # fmt: skip
    return frame_of(rows).cast({"value": pl.Float64})


class _Spans:
    """Reads the two years to a month's end once, and takes any run of their months as one period."""

    def __init__(self, context: Context, selection: Selection, last: date) -> None:
        self._observed = selection
        both_years = self.period(add_months(last, -23), last)
        self._hours = capacity_hours(context, both_years, monthly=True)
        self._damage = damage_sums(context, both_years, "fleet", True)

    def period(self, first: date, last: date) -> Selection:
        return self._observed.between(first, add_months(last, 1))

    def is_whole(self, first: date, last: date) -> bool:
        return {first, last} <= set(self._observed.whole_months)

    def damage(self, first: date, last: date) -> pl.DataFrame:
        return self._damage.filter(col("month").is_between(first, last))

    def figures(self, first: date, last: date) -> dict[str, float | None]:
        hours, damage = self._hours.filter(col("month").is_between(first, last)), self.damage(first, last)
        if hours.is_empty():
            return dict.fromkeys(HEADLINES)
        found = group_indices(hours, []).row(0, named=True)
        found |= {name: damage[name].sum() if damage[name].count() else None for name in _FROM_DAMAGE}
        if found["is_unstated"]:
            found |= dict.fromkeys(("forced_mwh", *_FROM_DAMAGE))
        return {name: found[name] for name in HEADLINES}


def _targets(context: Context, selection: Selection) -> Targets:
    """The fleet's with no filter, a plant's or a class's when it alone is chosen, and otherwise none."""
    settings, chosen = context.settings.targets, selection.plants + selection.classes
    if not selection.is_filtered:
        return settings
    named = settings.plant if selection.plants else settings.asset_class
    is_alone = len(chosen) == 1 and not selection.assets
    return next(
        (own for name, own in named.items() if is_alone and name_key(name) == name_key(chosen[0])), Targets()
    )


def _peer(context: Context, selection: Selection, targets: Targets) -> dict[str, Any]:
    """The loaded peer figures for the fleet, or for the one class chosen."""
    if selection.assets or selection.plants or len(selection.classes) > 1:
        return {}
    asset_class = col("asset_class").str.to_lowercase()
    peers = context.query("peers").filter(
        asset_class == selection.classes[0].lower() if selection.classes else asset_class.is_null()
    )
    if targets.peer_group:
        peers = peers.filter(col("peer_group").str.to_lowercase() == targets.peer_group.lower())
    return peers.row(0, named=True) if peers.height else {}
