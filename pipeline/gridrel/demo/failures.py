"""Failures and deratings, drawn on each asset's own service hours."""

from dataclasses import dataclass
from math import ceil, exp, log

import numpy as np

from gridrel.demo.classes import BAD_ACTOR, BAD_ACTOR_FACTOR, CLASSES, DERATING_MEAN_H, EquipmentClass, Fault
from gridrel.demo.event import Event, covered_hours
from gridrel.demo.fleet import Asset
from gridrel.demo.period import COLD_SNAP, HOURS, YEAR_H
from gridrel.model.arrays import Floats, Mask

_HOUR_EDGES = np.arange(HOURS + 1.0)
_YEARS_FROM_MIDDLE = (np.arange(HOURS) - HOURS / 2) / YEAR_H


@dataclass(frozen=True)
class Failures:
    events: list[Event]
    service_h: float
    expected: float  # the true failure rate, summed over those service hours


def draw_failures(
    asset: Asset, is_called: Mask, is_starting: Mask, random: np.random.Generator, *, is_plain: bool
) -> Failures:
    """Fail and repair in turn. The clock runs only while the asset is called on and not under repair."""
    kind = CLASSES[asset.asset_class]
    rate_per_h = is_called / kind.mtbf_h
    if not is_plain:
        rate_per_h = rate_per_h * _strain(asset) + is_starting * kind.start_failure_probability
    hazard = np.concatenate([[0], np.cumsum(rate_per_h)])
    service = np.concatenate([[0], np.cumsum(is_called, dtype=float)])
    events, now, expected, service_h = [], 0.0, 0.0, 0.0
    while now < HOURS:
        passed = _at(hazard, now)
        reached = min(passed + random.exponential(), hazard[-1])
        start = HOURS if reached == hazard[-1] else float(np.interp(reached, hazard, _HOUR_EDGES))
        expected += reached - passed
        service_h += _at(service, start) - _at(service, now)
        if start == HOURS:
            break
        event = _failure(kind, start, random, is_plain=is_plain)
        if not is_plain and is_starting[int(start)] and now < int(start):
            # A start that fails gives no service at all.
            event = event._replace(type="SF", start_h=int(start))
            service_h -= start % 1
        events.append(event)
        now = event.end_h
    return Failures(events, service_h, expected)


def draw_deratings(
    asset: Asset, is_called: Mask, stops: list[Event], random: np.random.Generator
) -> list[Event]:
    """Forced deratings begin in service, and the next full outage clears them."""
    kind = CLASSES[asset.asset_class]
    chance = (is_called & ~covered_hours(stops)) * _strain(asset) * kind.deratings_per_year / YEAR_H
    stop_starts = np.array([*sorted(stop.start_h for stop in stops), np.inf])
    events = []
    for hour in np.flatnonzero(random.random(HOURS) < chance).tolist():
        start = hour + random.uniform(0, 0.9)
        next_stop = float(stop_starts[np.searchsorted(stop_starts, start)])
        end = min(start + 0.5 + _lognormal(DERATING_MEAN_H, 1.0, random), next_stop)
        fault = _fault(kind, start, random, is_long=False)
        mw_lost = 5 * ceil((asset.capacity_mw or 0) * random.uniform(0.08, 0.4) / 5)
        events.append(Event("D1", start, end, fault.cause, fault.component, mw_lost))
    return events


def draw_momentary_trips(asset: Asset, is_in_service: Mask, random: np.random.Generator) -> list[Event]:
    """Trips that automatic reclosing clears at once."""
    chance = is_in_service * CLASSES[asset.asset_class].momentary_per_year / YEAR_H
    starts = [
        hour + random.uniform(0.1, 0.9) for hour in np.flatnonzero(random.random(HOURS) < chance).tolist()
    ]
    return [Event("U1", start, start, "Transient fault, reclosed", "insulator") for start in starts]


def _strain(asset: Asset) -> Floats:
    """How many times its class's rate the asset fails at, hour by hour."""
    kind = CLASSES[asset.asset_class]
    strain = np.exp(kind.ageing_per_year * _YEARS_FROM_MIDDLE)
    strain[COLD_SNAP] *= kind.cold_snap_factor
    return strain * BAD_ACTOR_FACTOR if asset.asset_id == BAD_ACTOR else strain


def _failure(kind: EquipmentClass, start: float, random: np.random.Generator, *, is_plain: bool) -> Event:
    repair_h = max(_lognormal(kind.mttr_h, kind.repair_sigma, random), 0.1)
    fault = _fault(kind, None if is_plain else start, random, is_long=repair_h > kind.mttr_h)
    cost = round(kind.repair_cost_per_h * (4 + repair_h) * _lognormal(1, 0.4, random), -1)
    code = "U1" if random.random() < 0.7 else "U2"
    return Event(code, start, start + repair_h, fault.cause, fault.component, repair_cost=cost)


def _fault(kind: EquipmentClass, start: float | None, random: np.random.Generator, *, is_long: bool) -> Fault:
    is_cold = start is not None and COLD_SNAP.start <= start < COLD_SNAP.stop
    if is_cold and random.random() > 1 / kind.cold_snap_factor:
        return Fault("conductor", "Icing", 1) if kind.momentary_per_year else Fault("pipework", "Freezing", 1)
    weights = np.cumsum([fault.weight * (3 if fault.is_slow == is_long else 1) for fault in kind.faults])
    return kind.faults[int(np.searchsorted(weights, random.uniform(0, weights[-1])))]


def _lognormal(mean: float, sigma: float, random: np.random.Generator) -> float:
    return exp(random.normal(log(mean) - sigma**2 / 2, sigma))


def _at(cumulative: Floats, hour: float) -> float:
    whole = min(int(hour), HOURS - 1)
    return float(cumulative[whole] + (hour - whole) * (cumulative[whole + 1] - cumulative[whole]))
