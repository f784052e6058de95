"""The headline figures of any run of months: those of the equipment, and those of the customers."""

from abc import ABC, abstractmethod
from datetime import date

import polars as pl
from polars import col

from gridrel.analysis.continuity.indices import index_rows, recorded, served
from gridrel.analysis.continuity.tables import CONTINUITY_INDICES
from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.doubts import doubt_notes
from gridrel.analysis.damage.sums import damage_sums
from gridrel.analysis.exposure.hours import capacity_hours
from gridrel.calculators.availability.indices import group_indices
from gridrel.model.messages import Message, decode
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months

INDICES = ("eaf", "af", "forced_outage_rate", "efor", "eford")
_FROM_DAMAGE = ("undersupplied_mwh", "total_cost")
_OF_EQUIPMENT = (*INDICES, "failures", "lost_mwh", "forced_mwh", *_FROM_DAMAGE)
_OF_CUSTOMERS = tuple(column.name for column in CONTINUITY_INDICES)
HEADLINES = (*_OF_EQUIPMENT, *_OF_CUSTOMERS)
# The sums that a headline is made of. A doubt about one of them is a doubt about it.
_OUT = ("lost_mwh", "forced_h", "maintenance_h", "planned_h", "unstated_h", "period_h")
_FORCED = ("forced_h", "forced_mwh", "reserve_h", "period_h")
_RESTS_ON = {
    **dict.fromkeys(("eaf", "af"), _OUT), **dict.fromkeys(("forced_outage_rate", "efor", "eford"), _FORCED),
    **dict.fromkeys(("forced_mwh", *_FROM_DAMAGE), ("forced_mwh",)),
    "failures": ("forced_h",), "lost_mwh": ("lost_mwh",),
}  # fmt: skip


class Spans(ABC):
    """Takes any run of months as one period."""

    def __init__(self, context: Context, selection: Selection) -> None:
        self._context, self._known = context, selection

    def period(self, first: date, last: date) -> Selection:
        return self._known.between(first, add_months(last, 1))

    def is_whole(self, first: date, last: date) -> bool:
        return {first, last} <= set(self._known.whole_months)

    @abstractmethod
    def figures(self, first: date, last: date) -> dict[str, float | None]: ...

    @abstractmethod
    def notes(self, first: date, last: date) -> dict[str, list[Message]]:
        """What to know of each figure, if it has a value."""


def spans_of(context: Context, selection: Selection, last: date) -> list[Spans]:
    """Customers have figures only where the log counts them in that month."""
    found: list[Spans] = [_OfEquipment(context, selection, last)]
    if context.build.facts["interruptions"]:
        customers = _OfCustomers(context, recorded(context, selection))
        if (month := customers.period(last, last)).months and served(context, month, "fleet").height:
            found.append(customers)
    return found


class _OfEquipment(Spans):
    """Reads the two years to a month's end once."""

    def __init__(self, context: Context, selection: Selection, last: date) -> None:
        super().__init__(context, selection)
        self._both_years = self.period(add_months(last, -23), last)
        self._damage = damage_sums(context, self._both_years, "fleet", True)

    def figures(self, first: date, last: date) -> dict[str, float | None]:
        indices, damage = (
            _indices(self._context, self._both_years, first, last),
            _within(self._damage, first, last),
        )
        if indices.is_empty():
            return dict.fromkeys(_OF_EQUIPMENT)
        found = indices.row(0, named=True)
        found |= {name: damage[name].sum() if damage[name].count() else None for name in _FROM_DAMAGE}
        if found["is_unstated"]:
            found |= dict.fromkeys(("forced_mwh", *_FROM_DAMAGE))
        if self._context.build.facts["are_areas"]:
            found |= dict.fromkeys((*INDICES, "failures"))
        return {name: found[name] for name in _OF_EQUIPMENT}

    def notes(self, first: date, last: date) -> dict[str, list[Message]]:
        doubts = doubt_notes(self._context, self.period(first, last), "fleet", False)
        notes = {
            figure: decode(next(iter(doubts.filter(col("figure").is_in(sums))["doubt_note"]), None))
            for figure, sums in _RESTS_ON.items()
        }
        if any(_within(self._damage, first, last)["not_priced"]):
            notes["total_cost"].append(Message("damage_partly_priced"))
        return notes


class _OfCustomers(Spans):
    def figures(self, first: date, last: date) -> dict[str, float | None]:
        rows = self._rows(first, last)
        return {name: rows[name][0] if rows.height else None for name in _OF_CUSTOMERS}

    def notes(self, first: date, last: date) -> dict[str, list[Message]]:
        notes = decode(self._rows(first, last)["note"][0])
        of_energy = [note for note in notes if note.code in ("unloaded_rows", "open_interruptions")]
        others = [note for note in notes if note.code != "unloaded_rows"]
        return dict.fromkeys(_OF_CUSTOMERS, others) | {"unserved_mwh": of_energy}

    def _rows(self, first: date, last: date) -> pl.DataFrame:
        return index_rows(self._context, self.period(first, last), "fleet", False)


@cached
def _indices(context: Context, read: Selection, first: date, last: date) -> pl.DataFrame:
    """Kept apart from the damage, so that a new price leaves them standing."""
    return group_indices(_within(capacity_hours(context, read, monthly=True), first, last), [])


def _within(monthly: pl.DataFrame, first: date, last: date) -> pl.DataFrame:
    return monthly.filter(col("month").is_between(first, last))
