"""Interruptible consumers whose hours can run out.

Shortfalls come in bad years, so a limit binds long before the mean hours of shortfall reach it. No table can
show that. It is simulated for a ladder of reserves, and read between them by the mean hours for which the
consumers are called. So a search for a reserve meets no noise, and a fleet with other rates needs no new run.

With a few large units, those hours stay the same over a wide range of reserves, while the depth of a
shortfall does not. There the simulated years are read at the reserve itself.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.grid import round_step_mw
from gridrel.calculators.reserve.simulation import INDICES, Spent, short_years
from gridrel.calculators.reserve.sizing import Shortfall, merit_order, with_hours_scaled
from gridrel.calculators.reserve.supply import Supply
from gridrel.model.settings.reserve import Interruptible

CELLS = 2e7
NONE_SPENT = Spent(dict.fromkeys(INDICES, 0.0))
# One simulation serves all the reserves with up to so many mean hours of shortfall.
_TIERS_H = (100.0, 1000.0, math.inf)
_MOST_SHORT_HOURS, _MOST_READ_AT_A_RESERVE = 5e5, 1e5
# Fewer mean hours than this leave too few simulated shortfalls to learn from.
_FEWEST_HOURS = 0.3
_STEP_SHARE, _LEAST_STEP, _FLAT_WITHIN = 0.2, 1e-4, 0.01


def can_bind(contracts: Sequence[Interruptible], demand: Demand) -> bool:
    return any(each.hours_per_year * demand.years < len(demand) for each in contracts)


class Exhaustion:
    def __init__(
        self,
        supply: Supply,
        demand: Demand,
        contracts: Sequence[Interruptible],
        shortfall: Shortfall,
        cells: float = CELLS,
    ) -> None:
        """`shortfall` takes the firm MW that are added to the supply."""
        whole = supply.hour_by_hour
        fleet, self._shortfall = whole.fleet, cache(shortfall)
        step_mw = round_step_mw(max(math.sqrt(fleet.variance_mw2) / 4, supply.step_mw))
        firm_mw = whole.firm_mw - whole.net_maintenance_mw()
        reach = math.ceil((fleet.capacity_mw + abs(demand.peak_mw)) / step_mw)
        self._can_simulate, self._nodes = fleet.has_durations, range(-reach, reach + 1)
        self._run = cache(
            lambda node: short_years(
                fleet,
                demand,
                firm_mw + node * step_mw,
                int(_MOST_SHORT_HOURS / max(self._called_h(node), 1)),
                cells,
            )
        )
        self._at = cache(self._simulated_at)
        self._supply, self._step_mw, self._contracts = supply, step_mw, contracts

    def spent(self, firm_mw: float, like: "Exhaustion | None" = None, called_h: float | None = None) -> Spent:
        """The simulations of `like` serve where they can. `called_h` is of a year much like this one."""
        own_h = self._shortfall(firm_mw)[0]
        called_h = own_h if called_h is None else called_h
        hours_factor = own_h / called_h if own_h and called_h else 1
        if not self._can_simulate:
            return self._by_mean_hours(firm_mw, hours_factor)
        if (like or self)._has_steps and self._is_flat(firm_mw):
            return self._at(firm_mw, hours_factor, _MOST_READ_AT_A_RESERVE)
        return (like or self)._between_nodes(max(called_h, _FEWEST_HOURS))

    @cached_property
    def _has_steps(self) -> bool:
        """Whether some one amount of MW out holds much of the chance of that amount or more."""
        table = self._supply.table
        beyond = table.exceedance(table.out_mw)
        is_large = table.probability > _STEP_SHARE * (table.probability + beyond)
        return bool((is_large & (table.probability > _LEAST_STEP) & (table.out_mw > 0)).any())

    def _is_flat(self, firm_mw: float) -> bool:
        called_h, near_mw = self._shortfall(firm_mw)[0], self._step_mw / 4
        return called_h >= _FEWEST_HOURS / 10 and any(
            abs(self._shortfall(firm_mw + mw)[0] - called_h) <= _FLAT_WITHIN * called_h
            for mw in (near_mw, -near_mw)
        )

    def _between_nodes(self, wanted: float) -> Spent:
        place = self._first_with(wanted)
        more, fewer = (self._nodes[min(max(each, 0), len(self._nodes) - 1)] for each in (place - 1, place))
        high, low = self._called_h(more), self._called_h(fewer)
        if low >= wanted * (1 - 1e-9) or low == high:
            return self._at(fewer * self._step_mw)
        if low < _FEWEST_HOURS / 10:
            return self._at(more * self._step_mw)
        weight = math.log(wanted / low) / math.log(high / low)
        return self._at(fewer * self._step_mw).toward(self._at(more * self._step_mw), weight)

    def _by_mean_hours(self, firm_mw: float, hours_factor: float) -> Spent:
        """With no repair times this is all that can be said, and it is the least that can be lost.

        Each consumer is at hand for the share of its calls that its hours cover.
        """

        def mean(chances: dict[float, float]) -> np.ndarray:
            hours, energy = np.array(list(chances.values())) @ [self._shortfall(mw) for mw in chances]
            return np.array([energy if name == "eens_mwh" else hours for name in INDICES])

        chances, energy_at = {firm_mw: 1.0}, INDICES.index("eens_mwh")
        figures = [mean(chances)]
        for contract in merit_order(with_hours_scaled(self._contracts, hours_factor)):
            at_hand = contract.hours_per_year / max(figures[-1][0], contract.hours_per_year)
            before, chances = chances, {mw: chance * (1 - at_hand) for mw, chance in chances.items()}
            for mw, chance in before.items():
                chances[mw + contract.mw] = chances.get(mw + contract.mw, 0) + chance * at_hand
            figures.append(mean(chances))
        unlimited = mean({max(chances): 1.0})
        return Spent.of(figures[0], figures[-1], unlimited, -np.diff(np.array(figures)[:, energy_at]))

    def _called_h(self, node: int) -> float:
        return self._shortfall(node * self._step_mw)[0]

    def _first_with(self, most_h: float) -> int:
        return bisect_left(self._nodes, -most_h * (1 + 1e-9), key=lambda node: -self._called_h(node))

    def _simulated_at(self, firm_mw: float, hours_factor: float = 1, most_spans: float = math.inf) -> Spent:
        node = math.floor(firm_mw / self._step_mw + 1e-9)
        tier_h = next(hours for hours in _TIERS_H if self._called_h(node) <= hours)
        lowest = min(self._nodes[min(self._first_with(tier_h), len(self._nodes) - 1)], node)
        contracts = with_hours_scaled(self._contracts, hours_factor)
        return self._run(lowest).spent(firm_mw - lowest * self._step_mw, contracts, most_spans)
