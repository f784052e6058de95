"""A supply's figures at any reserve, with interruptible consumers counted as part of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from gridrel.calculators.reserve.adequacy import Adequacy, LossIndices, least_sufficient
from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.sizing import InterruptibleRelief, interruptible_relief
from gridrel.calculators.reserve.supply import Supply
from gridrel.model.settings.reserve import Interruptible
from gridrel.model.years import HOURS_PER_YEAR


@dataclass(frozen=True)
class Assessment:
    """Reserve is capacity less peak load. Figures that need no demand take the load to stay at its peak."""

    supply: Supply
    demand: Demand | None = None
    utilisation: float = 1.0
    contracts: Sequence[Interruptible] = ()

    def stressed(self, factor: float) -> "Assessment":
        """With every failure rate multiplied by the factor."""
        if factor not in self._stressed:
            self._stressed[factor] = replace(
                self, supply=replace(self.supply, fleet=self.supply.fleet.stressed(factor))
            )
        return self._stressed[factor]

    @cached_property
    def _stressed(self) -> dict[float, "Assessment"]:
        return {}

    def reliability(self, reserve_mw: float) -> float:
        return self.supply.table.reliability(self._covered_mw(reserve_mw))

    def undersupply_mwh(self, reserve_mw: float) -> float:
        return self.supply.table.undersupply_mwh(self._covered_mw(reserve_mw), self.utilisation)

    def reserve_for_reliability_mw(self, reliability: float) -> float:
        needed_mw = self.supply.table.required_reserve_mw(reliability)
        if not self.contracts:
            return needed_mw
        return least_sufficient(lambda mw: self._covered_mw(mw) >= needed_mw, 0.0, needed_mw)

    @cached_property
    def adequacy(self) -> Adequacy:
        assert self.demand is not None
        return self.supply.against(self.demand)

    @cached_property
    def standing_reserve_mw(self) -> float:
        return self.supply.reserve_over_mw(self.adequacy.demand.peak_mw)

    def to_add_mw(self, reserve_mw: float) -> float:
        return round(reserve_mw - self.standing_reserve_mw, 3)

    def indices(self, reserve_mw: float | None = None) -> LossIndices:
        """Of the fleet as it stands, or with firm capacity added or taken to make up the reserve."""
        return self.adequacy.indices(self.firm_mw(reserve_mw))

    def firm_mw(self, reserve_mw: float | None = None) -> float:
        """What that reserve and the interruptible consumers add to the fleet as it stands."""
        reserve_mw = self.standing_reserve_mw if reserve_mw is None else reserve_mw
        return reserve_mw - self.standing_reserve_mw + self.relief(reserve_mw).firm_mw

    def reserve_for_lole_mw(self, target_days: float) -> float:
        low_mw, high_mw = (mw + self.standing_reserve_mw for mw in self.adequacy.firm_range_mw())
        low_mw -= sum(contract.mw for contract in self.contracts)
        return least_sufficient(
            lambda mw: self.adequacy.lole_days(self.firm_mw(mw)) <= target_days, low_mw, high_mw
        )

    def spare_mw(self, target_reliability: float, target_lole_days: float) -> float:
        """The constant load that could be added with the target still met: with demand, that of LOLE."""
        if self.demand is None:
            return self.supply.capacity_mw - self.reserve_for_reliability_mw(target_reliability)
        return self.standing_reserve_mw - self.reserve_for_lole_mw(target_lole_days)

    def relief(self, reserve_mw: float) -> InterruptibleRelief:
        return interruptible_relief(self._shortfall, reserve_mw, self.contracts)

    def unserved_mwh(self, reserve_mw: float) -> float:
        """A year's: against the demand where there is one, and else the undersupply."""
        return self._shortfall(reserve_mw + self.relief(reserve_mw).firm_mw)[1]

    def _shortfall(self, reserve_mw: float) -> tuple[float, float]:
        if self.demand is None:
            return self._shortfall_at_peak(reserve_mw)
        return self.adequacy.shortfall(reserve_mw - self.standing_reserve_mw)

    def _shortfall_at_peak(self, reserve_mw: float) -> tuple[float, float]:
        chance, excess_mw = self.supply.table.exceedance_and_excess(reserve_mw)
        hours = HOURS_PER_YEAR * self.utilisation
        return float(chance) * hours, float(excess_mw) * hours

    def _covered_mw(self, reserve_mw: float) -> float:
        return reserve_mw + interruptible_relief(self._shortfall_at_peak, reserve_mw, self.contracts).firm_mw
