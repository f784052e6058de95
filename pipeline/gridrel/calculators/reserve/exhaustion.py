"""Interruptible consumers whose hours can run out.

Shortfalls come in bad years, so a limit binds long before the mean hours of shortfall reach it. No table can
show that. It is simulated for a ladder of reserves, and read between them by the mean hours for which the
consumers are called. So a search for a reserve meets no noise, and a fleet with other rates needs no new run.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.grid import round_step_mw
from gridrel.calculators.reserve.simulation import INDICES, ShortYears
from gridrel.calculators.reserve.supply import Supply
from gridrel.model.settings.reserve import Interruptible

CELLS = 2e7
# One simulation serves all the reserves with up to so many mean hours of shortfall.
_TIERS_H = (100.0, 1000.0, math.inf)
_MOST_SHORT_HOURS = 5e5
# Fewer mean hours than this leave too few simulated shortfalls to learn from.
_FEWEST_HOURS = 0.3


def can_bind(contracts: Sequence[Interruptible], demand: Demand) -> bool:
    return any(each.hours_per_year * demand.years < len(demand) for each in contracts)


class Exhaustion:
    def __init__(
        self,
        supply: Supply,
        demand: Demand,
        contracts: Sequence[Interruptible],
        called_h: Callable[[float], float],
        cells: float = CELLS,
    ) -> None:
        """`called_h` gives the mean hours of shortfall from the firm MW that are added to the supply."""
        whole = supply.hour_by_hour
        fleet, self._limit_h = whole.fleet, min(each.hours_per_year for each in contracts)
        step_mw = round_step_mw(max(math.sqrt(fleet.variance_mw2) / 4, supply.step_mw))
        firm_mw = whole.firm_mw - whole.net_maintenance_mw()
        reach = math.ceil((fleet.capacity_mw + abs(demand.peak_mw)) / step_mw)
        self._can_simulate, self._nodes = fleet.has_durations, range(-reach, reach + 1)
        self._called_h = cache(lambda node: called_h(node * step_mw))
        self._run = cache(
            lambda node: ShortYears.of(
                fleet,
                demand,
                firm_mw + node * step_mw,
                int(_MOST_SHORT_HOURS / max(self._called_h(node), 1)),
                cells,
            )
        )
        self._shares = cache(self._shares_at)
        self._step_mw, self._contracts = step_mw, contracts

    def shares(self, called_h: float) -> dict[str, float]:
        """For each index, the share of the consumers' relief that is lost."""
        if not self._can_simulate:
            # With no repair times this is all that can be said, and it is the least that can be lost.
            return dict.fromkeys(INDICES, 1 - self._limit_h / max(called_h, self._limit_h))
        wanted = max(called_h, _FEWEST_HOURS)
        place = self._first_with(wanted)
        more, fewer = (self._nodes[min(max(each, 0), len(self._nodes) - 1)] for each in (place - 1, place))
        high, low = self._called_h(more), self._called_h(fewer)
        if low >= wanted * (1 - 1e-9) or low == high:
            return self._shares(fewer)
        if low < _FEWEST_HOURS / 10:
            return self._shares(more)
        weight = math.log(wanted / low) / math.log(high / low)
        return {
            name: (1 - weight) * self._shares(fewer)[name] + weight * self._shares(more)[name]
            for name in INDICES
        }

    def _first_with(self, most_h: float) -> int:
        return bisect_left(self._nodes, -most_h * (1 + 1e-9), key=lambda node: -self._called_h(node))

    def _shares_at(self, node: int) -> dict[str, float]:
        tier_h = next(hours for hours in _TIERS_H if self._called_h(node) <= hours)
        lowest = min(self._nodes[min(self._first_with(tier_h), len(self._nodes) - 1)], node)
        return self._run(lowest).spent_shares((node - lowest) * self._step_mw, self._contracts)
