"""Loss of load: outage tables held against hourly demand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.outage_table import OutageTable
from gridrel.model.arrays import Floats, Integers

_SEARCH_TOLERANCE_MW = 1e-4


@dataclass(frozen=True)
class Stretch:
    """The hours in which one table holds: a season, say, or the weeks of an overhaul."""

    hours: Integers | slice
    table: OutageTable


@dataclass(frozen=True)
class HourlyLoss:
    """For each hour: the chance of a shortfall, the energy unserved, and the shortfalls that begin."""

    probability: Floats
    unserved_mwh: Floats
    onsets: Floats | None


@dataclass(frozen=True)
class LossIndices:
    lole_days: float
    lolh_h: float
    eens_mwh: float
    lolf: float | None

    @property
    def duration_h(self) -> float | None:
        return self.lolh_h / self.lolf if self.lolf else None


@dataclass(frozen=True)
class Adequacy:
    """A supply against a demand. Loss is available capacity strictly below load."""

    stretches: Sequence[Stretch]
    capacity_mw: float | Floats  # by the hour where maintenance lowers it
    demand: Demand

    def hourly(self, firm_mw: float = 0.0) -> HourlyLoss:
        """Each hour's loss with `firm_mw` of capacity that never fails added, or taken away."""
        weights, load_mw = self.demand.steps
        margin_mw = (self.capacity_mw + firm_mw) - load_mw
        chance, unserved = np.empty_like(margin_mw), np.empty_like(margin_mw)
        has_frequency = all(stretch.table.flow_per_h is not None for stretch in self.stretches)
        onsets = np.empty_like(margin_mw) if has_frequency else None
        for stretch in self.stretches:
            hours, table = stretch.hours, stretch.table
            chance[:, hours], unserved[:, hours] = table.exceedance_and_excess(margin_mw[:, hours])
            if onsets is not None:
                onsets[:, hours] = table.crossings_per_h(margin_mw[:, hours])
        if onsets is not None:
            # A shortfall also begins when load steps up past what is available. The series is a cycle.
            onsets += np.maximum(chance - np.roll(chance, 1, axis=1), 0)
        return HourlyLoss(weights @ chance, weights @ unserved, None if onsets is None else weights @ onsets)

    def indices(self, firm_mw: float = 0.0) -> LossIndices:
        loss, years = self.hourly(firm_mw), self.demand.years
        return LossIndices(
            lole_days=float(np.maximum.reduceat(loss.probability, self.demand.day_starts).sum()) / years,
            lolh_h=float(loss.probability.sum()) / years,
            eens_mwh=float(loss.unserved_mwh.sum()) / years,
            lolf=None if loss.onsets is None else float(loss.onsets.sum()) / years,
        )

    def by_index(self, firm_mw: float) -> dict[str, Floats]:
        """What each hour adds to each index. A day's LOLE is placed in its riskiest hour."""
        loss = self.hourly(firm_mw)
        riskiest = self.demand.daily_highest(loss.probability)
        lole_days = np.zeros_like(loss.probability)
        lole_days[riskiest] = loss.probability[riskiest]
        losses = {"lole_days": lole_days, "lolh_h": loss.probability, "eens_mwh": loss.unserved_mwh}
        return losses if loss.onsets is None else losses | {"lolf": loss.onsets}

    def shortfall(self, firm_mw: float) -> tuple[float, float]:
        """LOLH and EENS alone, for searches."""
        weights, hours, energy_mwh = self.demand.steps[0], 0.0, 0.0
        for stretch, margin_mw in zip(self.stretches, self._margins_mw, strict=True):
            chance, unserved = stretch.table.exceedance_and_excess(margin_mw + firm_mw)
            hours += float(weights @ chance.sum(axis=1))
            energy_mwh += float(weights @ unserved.sum(axis=1))
        return hours / self.demand.years, energy_mwh / self.demand.years

    def lole_days(self, firm_mw: float) -> float:
        """LOLE alone, for searches."""
        chance = np.empty(len(self.demand))
        for stretch, margin_mw in zip(self.stretches, self._margins_mw, strict=True):
            chance[stretch.hours] = np.dot(
                self.demand.steps[0], stretch.table.exceedance(margin_mw + firm_mw)
            )
        return float(np.maximum.reduceat(chance, self.demand.day_starts).sum()) / self.demand.years

    @cached_property
    def _margins_mw(self) -> list[Floats]:
        margin_mw = self.capacity_mw - self.demand.steps[1]
        return [margin_mw[:, stretch.hours] for stretch in self.stretches]

    def firm_range_mw(self) -> tuple[float, float]:
        """Firm capacity with which every hour is short, and with which none is."""
        margin_mw = self.capacity_mw - self.demand.steps[1]
        deepest_mw = max(float(stretch.table.out_mw[-1]) for stretch in self.stretches)
        return -float(margin_mw.max()) - 1, deepest_mw - float(margin_mw.min()) + 1


def least_sufficient(suffices: Callable[[float], bool], low_mw: float, high_mw: float) -> float:
    """Bisect for the least MW that suffices, to the kW."""
    if suffices(low_mw):
        return low_mw
    while high_mw - low_mw > max(_SEARCH_TOLERANCE_MW, abs(high_mw) * 1e-12):
        middle = (low_mw + high_mw) / 2
        low_mw, high_mw = (low_mw, middle) if suffices(middle) else (middle, high_mw)
    rounded = round(high_mw, 3)
    return rounded if suffices(rounded) else round(rounded + 0.001, 3)
