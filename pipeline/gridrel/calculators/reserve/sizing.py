"""How much reserve to hold: by rule of thumb, and at least cost with interruptible consumers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from gridrel.model.settings.reserve import Interruptible

RULE_OF_THUMB_SHARE = 0.1
_POINTS_A_ROUND = 7
_RESOLUTION_MW = 0.001

# From the MW of reserve to the hours short and the MWh unserved in a year.
Shortfall = Callable[[float], tuple[float, float]]


def rule_of_thumb_mw(peak_mw: float, largest_unit_mw: float) -> float:
    """A tenth of the peak, and at least the largest unit."""
    return round(max(RULE_OF_THUMB_SHARE * peak_mw, largest_unit_mw), 6)


@dataclass(frozen=True)
class InterruptibleRelief:
    """The energy that interruptible consumers give up. The cost is None if a contract has no price."""

    interrupted_mwh: float = 0.0
    cost: float | None = 0.0


def merit_order(contracts: Sequence[Interruptible]) -> list[Interruptible]:
    return sorted(contracts, key=lambda contract: (contract.cost_per_mwh is None, contract.cost_per_mwh))


def with_hours_scaled(contracts: Sequence[Interruptible], factor: float) -> list[Interruptible]:
    return [each.model_copy(update={"hours_per_year": each.hours_per_year * factor}) for each in contracts]


def interruptible_relief(
    shortfall: Shortfall, reserve_mw: float, contracts: Sequence[Interruptible], kept_share: float = 1
) -> InterruptibleRelief:
    """Call the contracts cheapest first, each once the reserve and those before it are spent.

    The limits on their hours leave them `kept_share` of that energy.
    """
    interrupted_mwh, cost = 0.0, 0.0
    for contract in merit_order(contracts):
        energy_mwh = kept_share * (shortfall(reserve_mw)[1] - shortfall(reserve_mw + contract.mw)[1])
        reserve_mw += contract.mw
        interrupted_mwh += energy_mwh
        cost += energy_mwh * (contract.cost_per_mwh or 0)
    is_priced = all(contract.cost_per_mwh is not None for contract in contracts)
    return InterruptibleRelief(interrupted_mwh, cost if is_priced else None)


def cheapest_reserve_mw(yearly_cost: Callable[[float], float], most_mw: float) -> float:
    """The reserve from 0 to `most_mw` that costs least, by scans that close in on the best point."""
    low_mw, high_mw, cost_at = 0.0, max(most_mw, 0.0), cache(yearly_cost)
    while True:
        candidates = np.linspace(low_mw, high_mw, _POINTS_A_ROUND)
        best = int(np.argmin([cost_at(round(float(mw), 6)) for mw in candidates]))
        if high_mw - low_mw < _RESOLUTION_MW:
            return round(float(candidates[best]), 3)
        low_mw, high_mw = candidates[max(best - 1, 0)], candidates[min(best + 1, _POINTS_A_ROUND - 1)]
