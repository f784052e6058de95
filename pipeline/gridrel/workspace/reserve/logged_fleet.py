"""The generating units of a workspace: their fitted states, and what the log says they did."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

import numpy as np
import polars as pl
from polars import col

from gridrel.calculators.reserve import unit_states
from gridrel.calculators.reserve.dependence import SEASONS, Stress, fit_stress, season_of
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.uncertainty import Evidence
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.model.settings.reserve import ReserveSettings
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.reserve.hours_to_date import hours_to_date
from gridrel.workspace.reserve.membership import classify
from gridrel.workspace.reserve.unit_rates import with_fitted_states

_LEAST_STRESS_HOURS = 28 * 24


@dataclass(frozen=True)
class LoggedFleet:
    workspace: Context
    selection: Selection
    settings: ReserveSettings
    profiles: Collection[str] = ()

    def month_end_utc(self, month: date) -> datetime:
        return min(midnight_utc(add_months(month, 1), self.selection.timezone), self.selection.end_utc)

    @cached_property
    def members(self) -> pl.DataFrame:
        assets = self.workspace.query("reserve/assets", self.selection).with_columns(count=pl.lit(1))
        return classify(assets, self.settings, self.profiles)

    def members_at(self, moment_utc: datetime) -> pl.DataFrame:
        return self.members.filter(
            col("observed_from_utc") < moment_utc, col("observed_to_utc") >= moment_utc
        )

    @cached_property
    def units(self) -> pl.DataFrame:
        units = self.members.filter(counted_as="unit")
        if units.is_empty():
            raise MissingDataError(
                _(
                    "There are no generating units with a capacity here, so there is no reserve to compute. "
                    "Load a register with capacity_mw, or give a table of units with --units. Wind, solar, "
                    "storage and network equipment do not count as units unless [reserve.roles] says so."
                )
            )
        return units.select("asset_id", "capacity_mw", "observed_to_utc")

    @cached_property
    def states(self) -> pl.DataFrame:
        """The units' states as fitted on the whole selection."""
        return self.workspace.kept(
            "reserve-states", self._key, lambda: self.states_by(self.selection.months[-1:])
        )

    def states_by(self, months: Sequence[date]) -> pl.DataFrame:
        """The states as they were known at the end of each of these months."""
        ends = pl.DataFrame({"month": months, "end_utc": [self.month_end_utc(month) for month in months]})
        units = (
            hours_to_date(self.workspace, self.selection, months)
            .join(self.units.select("asset_id", "observed_to_utc"), on="asset_id", maintain_order="left")
            .join(ends, on="month", maintain_order="left")
            .with_columns(is_in_service=col("observed_to_utc") >= col("end_utc"))
        )
        if self.settings.unit_model == "observed":
            hours_out = self._query("hours_out").rename({"month": "seen"})
            to_date = [hours_out.filter(col("seen") <= month).with_columns(month=month) for month in months]
            return unit_states.observed_states(units, pl.concat(to_date))
        states = with_fitted_states(self.workspace, self.selection, units)
        return unit_states.two_states(states) if self.settings.unit_model == "two_state" else states

    @cached_property
    def hourly(self) -> pl.DataFrame:
        """`month`, `season`, forced `out_mw` and `units_out` at the start of each hour."""
        start, end = self.selection.start_utc, self.selection.end_utc
        utc = pl.datetime_range(start, end, timedelta(hours=1), closed="left", time_zone="UTC", eager=True)
        local = utc.dt.convert_time_zone(self.selection.timezone)
        changes = self.workspace.kept("reserve-hours", self._key, lambda: self._query("hourly_changes"))

        def running(name: str) -> np.ndarray:
            steps = np.bincount(changes["hour"].to_numpy(), changes[name].to_numpy(), len(utc) + 1)
            return np.cumsum(steps[: len(utc)], dtype=float)

        return pl.DataFrame(
            {
                "month": local.dt.date().dt.month_start(),
                "season": season_of(local.dt.month().to_numpy().astype(np.int64)),
                "out_mw": np.maximum(running("out_mw").round(6), 0),
                "units_out": running("units_out").round().astype(np.int64),
            }
        )

    def evidence(self, month: date | None = None) -> Evidence | None:
        """Up to the end of a month, by default the last; None before the first forced outage."""
        known = self._evidence.filter(col("month") <= (month or date.max), col("total_mwh") > 0)
        return None if known.is_empty() else Evidence(**known.drop("month").row(-1, named=True))

    @cached_property
    def stress(self) -> Stress | None:
        """None when the log is too short or too quiet to show whether outages come together."""
        evidence = self.evidence()
        if evidence is None or evidence.is_thin or self.hourly.height < _LEAST_STRESS_HOURS:
            return None
        levels = self.workspace.kept("reserve-stress", self._key, self._stress_levels)
        season_hours = np.bincount(self.hourly["season"].to_numpy(), minlength=SEASONS).astype(float)
        return Stress(levels["factor"].to_numpy(), levels.drop("factor").to_numpy().T, season_hours)

    def _stress_levels(self) -> pl.DataFrame:
        stress = stress_from(self.states, self.hourly)
        shares = {f"season_{season}": shares for season, shares in enumerate(stress.shares)}
        return pl.DataFrame({"factor": stress.factors, **shares})

    @cached_property
    def _evidence(self) -> pl.DataFrame:
        return self.workspace.kept("reserve-evidence", self._key, lambda: self._query("evidence"))

    @property
    def _key(self) -> object:
        return self.selection, self.settings.unit_model, sorted(self.profiles)

    def _query(self, name: str) -> pl.DataFrame:
        return self.workspace.query(f"reserve/{name}", self.selection, reserve_units=self.units)


def stress_from(states: pl.DataFrame, hourly: pl.DataFrame) -> Stress:
    """The common stress that the hours show, beside the states that were fitted on those same hours."""
    fleet = unit_states.calendar_fleet(states, hourly.height)
    step_mw = quick_step_mw(fleet, choose_step_mw(fleet))
    return fit_stress(fleet, step_mw, hourly["out_mw"].to_numpy(), hourly["season"].to_numpy())
