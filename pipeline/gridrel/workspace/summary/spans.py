"""The figures of runs of months, each run taken as one period."""

from dataclasses import replace
from datetime import date

import polars as pl

from gridrel.calculators.availability.indices import group_indices
from gridrel.model.selection import Period, Selection
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.hours import asset_hours
from gridrel.workspace.questions.damage import damage

INDICES = ("eaf", "af", "forced_outage_rate", "efor", "eford")
AMOUNTS = ("failures", "lost_mwh", "forced_mwh", "undersupplied_mwh", "total_cost")
_FROM_DAMAGE = ("undersupplied_mwh", "total_cost")


class Spans:
    """Reads the months from `first` to `last` once, and sums any run of them."""

    def __init__(self, workspace: Context, selection: Selection, first: date, last: date) -> None:
        self._observed = workspace.observed
        period = self.period(first, last)
        within = replace(selection, start_utc=period.start_utc, end_utc=period.end_utc)
        self._hours = asset_hours(workspace, within, monthly=True)
        self._damage = damage(
            workspace,
            by="fleet",
            monthly=True,
            start=period.first_day,
            end=period.last_day,
            classes=selection.classes,
            plants=selection.plants,
            assets=selection.assets,
        )

    def period(self, first: date, last: date) -> Period:
        """The observed part of the months."""
        zone = self._observed.timezone
        return Period(
            max(midnight_utc(first, zone), self._observed.start_utc),
            min(midnight_utc(add_months(last, 1), zone), self._observed.end_utc),
            zone,
        )

    def is_whole(self, first: date, last: date) -> bool:
        return {first, last} <= set(self._observed.whole_months)

    def figures(self, first: date, last: date) -> dict[str, float | None]:
        hours = self._hours.filter(pl.col("month").is_between(first, last))
        if hours.is_empty():
            return dict.fromkeys(INDICES + AMOUNTS)
        found = group_indices(hours, []).row(0, named=True)
        months = self._damage.filter(
            pl.col("month").is_between(pl.lit(f"{first:%Y-%m}"), pl.lit(f"{last:%Y-%m}"))
        )
        for name in _FROM_DAMAGE:
            found[name] = months[name].sum() if months[name].count() else None
        if found["is_unstated"]:
            found |= dict.fromkeys(("forced_mwh", *_FROM_DAMAGE))
        return {name: found[name] for name in INDICES + AMOUNTS}

    def is_partly_priced(self, first: date, last: date) -> bool:
        months = self._damage.filter(
            pl.col("month").is_between(pl.lit(f"{first:%Y-%m}"), pl.lit(f"{last:%Y-%m}"))
        )
        return any(months["not_priced"])
