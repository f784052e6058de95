"""The generating units of a workspace: their fitted states, and what the log says they did."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, cached_each, split_by_month
from gridrel.analysis.core.scope import fleet_assets, narrowed
from gridrel.analysis.exposure.hours import asset_hours
from gridrel.analysis.forecast.as_of import as_of_end
from gridrel.analysis.rates.fitted import bands_at_month_ends, rates_at_month_ends
from gridrel.calculators.reserve import logged_hours
from gridrel.calculators.reserve.dependence import Stress
from gridrel.calculators.reserve.roles import classify
from gridrel.calculators.reserve.uncertainty import Evidence
from gridrel.calculators.reserve.unit_states import multi_states, observed_states, two_states
from gridrel.estimation.fitted_rates import with_gaps_pooled
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message, listed
from gridrel.model.selection import Selection

_LEAST_STRESS_HOURS = 28 * 24
_SUMMED = ("period_h", "service_h", "reserve_h", "forced_h", "failures", "attempted_starts", "actual_starts")


@dataclass(frozen=True)
class LoggedFleet:
    """Which assets to take for units, and how to model them. It is a value, and so a key of the cache."""

    selection: Selection
    unit_model: str
    profiles: tuple[str, ...] = ()

    def members(self, context: Context, month: date | None = None) -> pl.DataFrame:
        """The assets with a capacity and how each counts: all of the period, or those at a month's end."""
        if month is None:
            return _members(context, self.selection, self.profiles, None)
        end_utc = self.selection.until_end_of(month).end_utc
        sized_at = end_utc if context.build.facts["dated_capacities"] else None
        members = _members(context, self.selection, self.profiles, sized_at)
        return members.filter(col("observed_from_utc") < end_utc, col("observed_to_utc") >= end_utc)

    def states(self, context: Context) -> pl.DataFrame:
        """The units' states as fitted on the whole selection."""
        return _last_states(context, self)

    def states_by(self, context: Context, months: Sequence[date]) -> pl.DataFrame:
        """The states as they were known at the end of each of these months."""
        ends = pl.DataFrame(
            {"month": months, "end_utc": [self.selection.until_end_of(month).end_utc for month in months]}
        )
        period = as_of_end(context, self.selection).history
        hours = pl.concat(
            _hours_to_date(context, months, replace(period, start_utc=self.selection.start_utc))
        )
        units = (
            hours.join(self.units(context).drop("capacity_mw"), on="asset_id", maintain_order="left")
            .join(ends, on="month", maintain_order="left")
            .with_columns(is_in_service=col("observed_to_utc") >= col("end_utc"))
        )
        if self.unit_model == "observed":
            seen = _logged(context, self, "hours_out").rename({"month": "seen"})
            so_far = pl.concat(
                seen.filter(col("seen") <= month).with_columns(month=month) for month in months
            )
            return observed_states(units, so_far)
        states = _fitted_states(
            context, units, months, context.observed.between(self.selection.months[0], None)
        )
        return two_states(states) if self.unit_model == "two_state" else states

    def units(self, context: Context) -> pl.DataFrame:
        units = self.members(context).filter(counted_as="unit")
        if units.is_empty():
            raise MissingDataError(Message("no_units"))
        return units.select("asset_id", "capacity_mw", "observed_to_utc")

    def hourly(self, context: Context) -> pl.DataFrame:
        return logged_hours.hours_out(self.selection, _logged(context, self, "hourly_changes"))

    def evidence(self, context: Context, month: date = date.max) -> Evidence | None:
        """Up to the end of a month; None before the first forced outage."""
        known = _logged(context, self, "evidence").filter(col("month") <= month, col("total_mwh") > 0)
        return Evidence(**known.drop("month").row(-1, named=True)) if known.height else None

    def stress(self, context: Context) -> Stress | None:
        """None when the log is too short or too quiet to show whether outages come together."""
        evidence = self.evidence(context)
        if evidence is None or evidence.is_thin or self.hourly(context).height < _LEAST_STRESS_HOURS:
            return None
        return logged_hours.stress_from_frame(_stress(context, self))


@cached
def _members(
    context: Context, selection: Selection, profiles: tuple[str, ...], at_utc: datetime | None
) -> pl.DataFrame:
    first = col("observed_from_utc").clip(selection.start_utc)
    last = col("observed_to_utc").clip(None, selection.end_utc)
    assets = narrowed(fleet_assets(context, at_utc or selection.end_utc), selection)
    assets = assets.filter(col("capacity_mw") > 0, first < last)
    return classify(assets.with_columns(count=1), context.settings.reserve, profiles)


@cached
def _last_states(context: Context, log: LoggedFleet) -> pl.DataFrame:
    return log.states_by(context, log.selection.months[-1:])


@cached
def _logged(context: Context, log: LoggedFleet, query: str) -> pl.DataFrame:
    return context.query(f"reserve/{query}", log.selection, reserve_units=log.units(context))


@cached
def _stress(context: Context, log: LoggedFleet) -> pl.DataFrame:
    return logged_hours.stress_as_frame(logged_hours.logged_stress(log.states(context), log.hourly(context)))


@cached_each
def _hours_to_date(context: Context, months: Sequence[date], period: Selection) -> list[pl.DataFrame]:
    """Totals from the period's start, of each asset seen by then. A retired one stays at its last totals."""
    hours = asset_hours(context, period, monthly=True).select(
        "asset_id", "asset_class", "capacity_mw", "month", col(_SUMMED).cum_sum().over("asset_id")
    )
    totals = (
        pl.DataFrame({"month": months})
        .join(hours.select("asset_id").unique(maintain_order=True), how="cross", maintain_order="left_right")
        .join_asof(hours, on="month", by="asset_id", check_sortedness=False)
    )
    return split_by_month(totals.filter(col("period_h") > 0), months)


def _fitted_states(
    context: Context, units: pl.DataFrame, months: Sequence[date], history: Selection
) -> pl.DataFrame:
    rates = rates_at_month_ends(context, months, history).select(
        "month", "asset_id", "failure_rate_per_h", "repair_rate_per_h"
    )
    units = with_gaps_pooled(units.join(rates, on=["month", "asset_id"], how="left"))
    if (pooled := units.filter("is_pooled", month=max(months))).height:
        context.notify(
            Message("pooled_rates", classes=listed(pooled["asset_class"].fill_null("?").unique().sort()))
        )
    return multi_states(units, pl.concat(bands_at_month_ends(context, months, history)))
