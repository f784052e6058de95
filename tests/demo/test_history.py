from itertools import pairwise

import numpy as np
import polars as pl
import pytest

from gridrel.demo.classes import BAD_ACTOR, CLASSES
from gridrel.demo.event import covered_hours
from gridrel.demo.files import log_files
from gridrel.demo.history import draw_history
from gridrel.demo.performance import performance_table
from gridrel.demo.period import COLD_SNAP, HOURS, OBSERVED_TO
from gridrel.demo.tables import events_table

FAILURE_CODES = ("U1", "U2", "SF")


@pytest.fixture(scope="module")
def history():
    return draw_history()


def failures_of(history, asset):
    return [event for event in history.events[asset.asset_id] if event.type in FAILURE_CODES]


def test_a_seed_fixes_the_files(history):
    assert log_files(draw_history()) == log_files(history)
    assert log_files(draw_history(1))["inbox/outages.csv"] != log_files(history)["inbox/outages.csv"]


def test_a_plain_history_follows_its_parameters():
    histories = [draw_history(seed, is_plain=True) for seed in range(4)]
    service_h = pl.concat(history.truth for history in histories).group_by("asset_class").sum()
    for name, hours in service_h.select("asset_class", "service_h").iter_rows():
        kind = CLASSES[name]
        repairs_h = np.array(
            [
                event.end_h - event.start_h
                for history in histories
                for asset in history.assets
                if asset.asset_class == name
                for event in failures_of(history, asset)
            ]
        )
        expected = hours / kind.mtbf_h
        assert abs(len(repairs_h) - expected) < 4 * expected**0.5, name
        log_mean = np.log(kind.mttr_h) - kind.repair_sigma**2 / 2
        assert abs(np.log(repairs_h).mean() - log_mean) < 4 * kind.repair_sigma / len(repairs_h) ** 0.5, name


def test_an_asset_is_never_stopped_twice_at_once(history):
    for asset_id, events in history.events.items():
        stops = [event for event in events if not event.mw_lost]
        assert all(earlier.end_h <= later.start_h for earlier, later in pairwise(stops)), asset_id


def test_the_log_has_open_outages_and_an_outlook(history):
    events = events_table(history)
    ahead = events.filter(pl.col("start").dt.date() > OBSERVED_TO)
    assert 3 <= events["end"].null_count() <= 8
    assert set(ahead["type"]) == {"PO", "MO"}
    assert ahead["start"].dt.month().eq(12).any()


def test_the_bad_actor_and_the_cold_snap_stand_out(history):
    units = [asset for asset in history.assets if asset.capacity_mw]
    assert max(units, key=lambda unit: len(failures_of(history, unit))).asset_id == BAD_ACTOR
    starts = np.array([event.start_h for unit in units for event in failures_of(history, unit)])
    usual = len(starts) / HOURS * (COLD_SNAP.stop - COLD_SNAP.start)
    assert ((starts >= COLD_SNAP.start) & (starts < COLD_SNAP.stop)).sum() > 4 * usual


def test_the_fleet_nearly_always_carries_its_demand(history):
    available_mw = sum(
        asset.capacity_mw
        * ~covered_hours(e for e in history.events[asset.asset_id] if e.type not in ("RS", "D1"))
        for asset in history.assets
        if asset.capacity_mw
    )
    assert (available_mw < history.demand_mw).mean() < 0.001
    returns = performance_table(history)
    assert returns["contract_mwh"].sum() == pytest.approx(history.demand_mw.sum(), rel=0.01)
    assert (returns["net_mwh"] <= returns["contract_mwh"]).all()
