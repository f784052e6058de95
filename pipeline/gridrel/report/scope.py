"""What a report is about, and the workspace's questions narrowed to it."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import ParamSpec

from gridrel.analysis.core.table import Table
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.summary.tables import SUMMARY
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.errors import MissingDataError
from gridrel.model.event_types import OutageType
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months
from gridrel.workspace.api import Workspace
from gridrel.workspace.base import Notice

P = ParamSpec("P")

TREND_MONTHS = 13  # a year back to the same month


@dataclass(frozen=True)
class Loss:
    """What assets, causes and events are ranked by: the most telling measure that the log supports."""

    is_forced: bool  # false for a log that does not say which outages were forced
    is_energy: bool  # false for assets with no MW
    whole_mwh: float  # of the month; its parts take its unit

    @property
    def types(self) -> tuple[OutageType, ...]:
        return ("forced",) if self.is_forced else ("forced", "unstated")

    @property
    def availability_column(self) -> str:
        return f"{'forced' if self.is_forced else 'unstated'}_{'mwh' if self.is_energy else 'h'}"

    @property
    def event_column(self) -> str:
        return "lost_mwh" if self.is_energy else "counted_h"

    def amount(self, value: float | None, *, signed: bool = False) -> str:
        if self.is_energy:
            return formats.energy(value, signed=signed, beside=self.whole_mwh)
        hours = _("{number} h", number=formats.compact(value, signed=signed))
        return hours.replace(" ", "\N{NO-BREAK SPACE}")


@dataclass(frozen=True)
class Scope:
    workspace: Workspace
    first_day: date
    period: Selection  # the observed part of the month, with the plant as the warehouse spells it

    @property
    def month(self) -> str:
        return self.month_after(0)

    def month_after(self, months: int) -> str:
        return f"{add_months(self.first_day, months):%Y-%m}"

    @property
    def plant(self) -> str | None:
        return self.period.plants[0] if self.period.plants else None

    @property
    def is_partial(self) -> bool:
        return not self.period.whole_months

    @property
    def is_latest(self) -> bool:
        """Whether the log ends with this month, so that "now" and "the month's end" are the same."""
        return self.period.end_utc == self.workspace.observed.end_utc

    @property
    def top(self) -> int:
        return self.workspace.settings.report.top

    @property
    def currency(self) -> str | None:
        return self.workspace.settings.costs.currency

    def ask(self, table: Table[P], /, *arguments: P.args, **options: P.kwargs) -> Answer:
        """Ask about the report's month."""
        return self.ask_over(1, table, *arguments, **options)

    def ask_over(
        self, months: int | None, table: Table[P], /, *arguments: P.args, **options: P.kwargs
    ) -> Answer:
        """Ask about the last `months` up to the report's, or with None about all up to it; never past it."""
        start = self.month_after(1 - months) if months else None
        table.question.add_defaults(
            options, start=start, end=self.month, month=self.month, plants=self.period.plants
        )
        return self.workspace.ask(table, *arguments, **options)

    @cached_property
    def summary(self) -> Answer:
        # Its notices are raised again by the sections that they belong to.
        with self.workspace.collect_notices():
            return self.ask(SUMMARY)

    def limits(self) -> list[Notice]:
        """What the log cannot support, with the doubts that move this month or its year to date."""
        year = replace(self.period, start_utc=self.workspace.observed.start_utc).between(
            self.first_day.replace(month=1), None
        )
        return list(dict.fromkeys([*self.workspace.limits(self.period), *self.workspace.limits(year)]))

    def needs_types(self) -> None:
        if not self.loss.is_forced:
            raise MissingDataError(_("The log does not say which outages were forced."))

    def headline(self, figure: str, span: str = "month") -> Row:
        return self.summary.filter(span=span, figure=figure).row()

    def is_all_undersupplied(self, span: str = "month") -> bool:
        """Whether undersupply is simply the energy lost, as it is when nothing is set to tell them apart."""
        lost, undersupplied = (
            self.headline(name, span)["value"] for name in ("forced_mwh", "undersupplied_mwh")
        )
        return None not in (lost, undersupplied) and math.isclose(lost, undersupplied, rel_tol=1e-6)

    @cached_property
    def totals(self) -> Row:
        """The month's availability, of all its assets together."""
        return self.ask(AVAILABILITY, by="fleet").row()

    @property
    def has_units(self) -> bool:
        return self.totals["capacity_mw"] is not None

    @property
    def has_customers(self) -> bool:
        return bool(self.summary.filter(figure="saidi_min"))

    @property
    def are_areas(self) -> bool:
        """Whether the assets are whole areas, which have customers but no availability or rates."""
        return self.has_customers and bool(self.workspace.build.facts["are_areas"])

    @cached_property
    def loss(self) -> Loss:
        is_unstated = self.totals["unstated_h"] > (self.totals["forced_h"] or 0)
        lost_mwh = self.totals["lost_mwh"]
        return Loss(is_forced=not is_unstated, is_energy=lost_mwh is not None, whole_mwh=lost_mwh or 0)
