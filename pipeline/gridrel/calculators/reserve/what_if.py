"""Units taken out of the fleet or added to it, and the load that a resource carries."""

from collections.abc import Iterable

import numpy as np

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.uncertainty import Figures
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.messages import Message
from gridrel.model.selection import name_key

ADDED_UNIT = "added unit"


def without(fleet: Fleet, names: Iterable[str]) -> Fleet:
    """A row's name takes out one of its units, and a class's name all of them."""
    counts = np.zeros(len(fleet), np.int64)
    for name in names:
        is_named, is_of_class = (
            np.array([name_key(text or "") == name_key(name) for text in texts])
            for texts in (fleet.names, fleet.classes)
        )
        if is_named.any():
            counts[is_named.argmax()] += 1
        elif is_of_class.any():
            counts += fleet.count * is_of_class
        else:
            problem = Message("no_such_unit", name=name)
            raise GridrelError(problem + suggestion(name, filter(None, (*fleet.names, *fleet.classes))))
    return fleet.less(np.minimum(counts, fleet.count))


def with_units(fleet: Fleet, sizes_mw: Iterable[float], outage_rate: float, typical: Fleet) -> Fleet:
    """The new units are repaired as fast as those of the `typical` fleet."""
    out = typical.count * typical.probability[:, 0]
    repairs = float(np.sum(out * typical.repair_rate_per_h[:, 0], where=out > 0))
    for capacity_mw in sizes_mw:
        fleet = fleet.with_unit(
            ADDED_UNIT, capacity_mw, outage_rate, repairs / out.sum() if out.any() else np.nan
        )
    return fleet


def moved_reserve_mw(before: Assessment, reserve_mw: float, fleet: Fleet, load_growth: float) -> float:
    """The load stays where it was but for its growth, so what is added or taken out moves the reserve."""
    if before.demand is None:
        growth_mw = load_growth * max(before.supply.capacity_mw - reserve_mw, 0)
    else:
        growth_mw = before.demand.grown(load_growth).peak_mw - before.demand.peak_mw
    return round(reserve_mw + fleet.capacity_mw - before.supply.fleet.capacity_mw - growth_mw, 6)


def elcc_figures(spare_mw: float, spare_without_mw: float, capacity_mw: float | None) -> Figures:
    elcc_mw = round(spare_mw - spare_without_mw, 3)
    return {
        "capacity_mw": capacity_mw,
        "elcc_mw": elcc_mw,
        "elcc_share": elcc_mw / capacity_mw if capacity_mw else None,
    }
