"""Six years of the invented utility for one seed, with the truth that an estimate should find."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridrel.demo.classes import CLASSES
from gridrel.demo.demand import hourly_demand_mw
from gridrel.demo.event import Event, covered_hours
from gridrel.demo.failures import Failures, draw_deratings, draw_failures, draw_momentary_trips
from gridrel.demo.fleet import Asset, generating_units, network_assets
from gridrel.demo.period import HOURS, runs
from gridrel.demo.plan import reserve_hours, scheduled_outages
from gridrel.model.arrays import Floats, Mask

DEFAULT_SEED = 6  # a draw that ends with a few outages still open


@dataclass(frozen=True)
class History:
    assets: list[Asset]
    events: dict[str, list[Event]]  # by asset, in order of start
    is_called: dict[str, Mask]  # by asset: the hours in which the plan had it running
    demand_mw: Floats
    truth: pl.DataFrame  # a row an asset_class: service_h, failure_rate_per_h, repair_rate_per_h


def draw_history(seed: int = DEFAULT_SEED, *, is_plain: bool = False) -> History:
    """Draw a history. A plain one has constant rates and full outages only.

    Otherwise there are also deratings, failed starts, ageing, wear-out, a bad actor and a cold snap,
    and a class's true failure rate is its mean over the service hours drawn, leaving out wear-out.
    """
    random = np.random.default_rng(seed)
    units = generating_units()
    assets = units + network_assets(random, wears_out=not is_plain)
    demand_mw = hourly_demand_mw(random)
    planned = {asset.asset_id: scheduled_outages(asset, n, random) for n, asset in enumerate(assets)}
    in_reserve = reserve_hours(units, planned, demand_mw)
    events, called, drawn = {}, {}, []
    for asset in assets:
        is_waiting = in_reserve.get(asset.asset_id, np.zeros(HOURS, dtype=bool))
        stops = planned[asset.asset_id] + [Event("RS", start, end) for start, end in runs(is_waiting)]
        is_called = _is_alive(asset) & ~covered_hours(stops)
        is_starting = is_called & np.concatenate([[False], is_waiting[:-1]])
        failures = draw_failures(asset, is_called, is_starting, random, is_plain=is_plain)
        log = failures.events + _after_repairs(stops, failures.events)
        if not is_plain:
            log += _lesser_and_last_events(asset, is_called, log, random)
        events[asset.asset_id] = sorted(log, key=lambda event: event.start_h)
        called[asset.asset_id] = is_called
        drawn.append(failures)
    return History(assets, events, called, demand_mw, _truth(assets, drawn))


def _is_alive(asset: Asset) -> Mask:
    is_alive = np.zeros(HOURS, dtype=bool)
    is_alive[asset.life_h.start : int(asset.last_failure_h or HOURS)] = True
    return is_alive


def _after_repairs(stops: list[Event], failures: list[Event]) -> list[Event]:
    """A planned stop that falls due during a repair begins when the repair ends, if any of it is left."""
    starts = np.array([failure.start_h for failure in failures])
    remaining = []
    for stop in stops:
        latest = int(np.searchsorted(starts, stop.start_h)) - 1
        start = max(stop.start_h, failures[latest].end_h) if latest >= 0 else stop.start_h
        if stop.end_h - start > 0.05:
            remaining.append(stop._replace(start_h=start))
    return remaining


def _lesser_and_last_events(
    asset: Asset, is_called: Mask, log: list[Event], random: np.random.Generator
) -> list[Event]:
    if asset.capacity_mw:
        return draw_deratings(asset, is_called, [event for event in log if event.type != "RS"], random)
    if asset.length_km:
        return draw_momentary_trips(asset, is_called & ~covered_hours(log), random)
    if asset.last_failure_h:
        return [Event("U1", asset.last_failure_h, asset.life_h.stop, "Insulation breakdown", "insulation")]
    return []


def _truth(assets: list[Asset], drawn: list[Failures]) -> pl.DataFrame:
    by_asset = pl.DataFrame(
        {
            "asset_class": [asset.asset_class for asset in assets],
            "service_h": [failures.service_h for failures in drawn],
            "expected": [failures.expected for failures in drawn],
        }
    )
    repair_rates = {name: 1 / kind.mttr_h for name, kind in CLASSES.items()}
    return (
        by_asset.group_by("asset_class", maintain_order=True)
        .agg(pl.sum("service_h"), failure_rate_per_h=pl.sum("expected") / pl.sum("service_h"))
        .with_columns(repair_rate_per_h=pl.col("asset_class").replace_strict(repair_rates))
    )
