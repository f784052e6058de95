"""A fleet, with its maintenance and any common stress, as the tables that hold hour by hour."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gridrel.calculators.reserve.adequacy import Adequacy, Stretch
from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.dependence import Stress
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.maintenance import Maintenance
from gridrel.calculators.reserve.outage_table import OutageTable, mix_tables
from gridrel.model.arrays import Floats

_MOST_UNIT_CONVOLUTIONS = 20_000


@dataclass(frozen=True)
class Supply:
    fleet: Fleet
    step_mw: float
    firm_mw: float = 0.0  # capacity that never fails, such as a credit for wind
    maintenance: Maintenance | None = None
    stress: Stress | None = None
    with_frequency: bool = False
    joining: Fleet | None = None  # units that `maintenance`, in its last columns, keeps away until they come

    @property
    def capacity_mw(self) -> float:
        return self.fleet.capacity_mw + self.firm_mw

    def reserve_over_mw(self, peak_mw: float) -> float:
        return round(self.capacity_mw - peak_mw, 6)

    @cached_property
    def table(self) -> OutageTable:
        """Of the whole fleet, with no unit on maintenance."""
        if self.stress is None:
            return self._level_tables[0]
        return mix_tables(self._level_tables, self.stress.overall_shares)

    @property
    def is_maintenance_exact(self) -> bool:
        """Whether there is time to build a table for each set of absent units."""
        if self.maintenance is None:
            return True
        absent = self.maintenance.absent
        return bool(
            len(absent) * absent.any(axis=0).sum() * len(self._level_fleets) <= _MOST_UNIT_CONVOLUTIONS
        )

    @cached_property
    def hour_by_hour(self) -> "Supply":
        """With the joining units in its fleet."""
        return replace(self, fleet=self.fleet.joined(self.joining), joining=None) if self.joining else self

    def stressed(self, factor: float) -> "Supply":
        return replace(
            self, fleet=self.fleet.stressed(factor), joining=self.joining and self.joining.stressed(factor)
        )

    def net_maintenance_mw(self) -> float | Floats:
        """What absent units would have given on average: the stand-in for taking them out of the table."""
        if self.maintenance is None:
            return 0.0
        return self.maintenance.lost_mw(self.fleet.unit_mw - self.fleet.unit_mean_out_mw)

    def against(self, demand: Demand) -> Adequacy:
        if self.joining:
            return self.hour_by_hour.against(demand)
        if self.maintenance is None or not self.is_maintenance_exact:
            stretches = self._by_band(self._level_tables, demand, np.arange(len(demand)))
            return Adequacy(stretches, self.capacity_mw - self.net_maintenance_mw(), demand)
        is_ever_absent = self.maintenance.absent.sum(axis=0) > 0
        bases = replace(self, fleet=self.fleet.take(~is_ever_absent))._level_tables
        stretches = []
        for pattern in np.unique(self.maintenance.pattern):
            present = is_ever_absent & ~self.maintenance.absent[pattern]
            tables = [
                outage_table(fleet.take(present), onto=base)
                for fleet, base in zip(self._level_fleets, bases, strict=True)
            ]
            stretches += self._by_band(tables, demand, np.flatnonzero(self.maintenance.pattern == pattern))
        return Adequacy(stretches, self.capacity_mw - self.maintenance.lost_mw(self.fleet.unit_mw), demand)

    @cached_property
    def _level_fleets(self) -> list[Fleet]:
        if self.stress is None:
            return [self.fleet]
        return [self.fleet.with_mean_times(factor) for factor in self.stress.factors]

    @cached_property
    def _level_tables(self) -> list[OutageTable]:
        with_frequency = self.with_frequency and self.stress is None
        return [
            outage_table(fleet, self.step_mw, with_frequency=with_frequency) for fleet in self._level_fleets
        ]

    def _by_band(self, tables: list[OutageTable], demand: Demand, hours: np.ndarray) -> list[Stretch]:
        if self.stress is None:
            return [Stretch(slice(None) if len(hours) == len(demand) else hours, tables[0])]
        bands = self.stress.bands_of(demand)[hours]
        return [
            Stretch(hours[bands == band], mix_tables(tables, self.stress.shares_of(band)))
            for band in np.unique(bands)
        ]
