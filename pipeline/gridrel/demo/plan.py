"""What the utility plans: overhauls, maintenance, and which units wait in reserve."""

from datetime import date

import numpy as np

from gridrel.demo.classes import CLASSES, MAINTENANCE_MEAN_H
from gridrel.demo.event import Event, covered_hours
from gridrel.demo.fleet import Asset
from gridrel.demo.period import HOURS, OBSERVED_FROM, OBSERVED_TO, OUTLOOK_END, YEAR_H, hour_of
from gridrel.model.arrays import Floats, Mask

_SPINNING_MARGIN = 1.17
# A slow unit is committed for a week at a time, a quick one by the day or the shift.
_COMMITMENT_H = {"Nuclear": HOURS, "Coal": 168, "Gas turbine": 8}
_MAINTENANCE_CAUSES = ("Inspection", "Deferred defect repair", "Cleaning")
_GOLDEN_SECTION = 0.618034


def scheduled_outages(asset: Asset, position: int, random: np.random.Generator) -> list[Event]:
    """Overhauls between March and October and short maintenance stops, on into the outlook."""
    kind = CLASSES[asset.asset_class]
    events = []
    for year in range(OBSERVED_FROM.year + 1, OBSERVED_TO.year + 2):
        if (year + position) % kind.overhaul_every_years:
            continue
        # Steps of the golden section keep neighbouring units' overhauls apart.
        day = round(position * _GOLDEN_SECTION % 1 * 185 + random.uniform(0, 12))
        start = hour_of(date(year, 3, 20)) + day * 24
        is_major = asset.capacity_mw is not None and (year + position) % 5 == 0
        days = max(round(kind.overhaul_days * (1.7 if is_major else 1) * random.uniform(0.85, 1.2)), 1)
        cause = (
            "Refuelling" if asset.asset_class == "Nuclear" else "Major overhaul" if is_major else "Overhaul"
        )
        events.append(Event("PO", start, start + days * 24, cause))
    for _ in range(random.poisson(kind.maintenance_per_year * (HOURS + 45 * 24) / YEAR_H)):
        start = int(random.integers(HOURS + 45 * 24))
        end = start + 8 + round(random.gamma(2, (MAINTENANCE_MEAN_H - 8) / 2))
        if all(end < other.start_h or other.end_h < start for other in events):
            events.append(Event("MO", start, end, _MAINTENANCE_CAUSES[random.integers(3)]))
    last_h = asset.last_failure_h or np.inf
    return [e for e in events if asset.life_h.start <= e.start_h < OUTLOOK_END and e.end_h < last_h]


def reserve_hours(units: list[Asset], outages: dict[str, list[Event]], demand_mw: Floats) -> dict[str, Mask]:
    """Commit units in merit order until demand and a margin are covered; the rest wait in reserve."""
    uncovered_mw = demand_mw * _SPINNING_MARGIN
    in_reserve = {}
    for unit in units:
        block_h = _COMMITMENT_H.get(unit.asset_class, 24)
        block_peaks_mw = np.maximum.reduceat(uncovered_mw, np.arange(0, HOURS, block_h))
        is_needed = np.repeat(block_peaks_mw > 0, block_h)[:HOURS]
        is_available = ~covered_hours(outages[unit.asset_id])
        in_reserve[unit.asset_id] = is_available & ~is_needed
        # Water is short, so hydro counts for half of its capacity.
        firm_mw = (unit.capacity_mw or 0) * (0.5 if unit.asset_class == "Hydro" else 1)
        uncovered_mw = uncovered_mw - firm_mw * (is_available & is_needed)
    return in_reserve
