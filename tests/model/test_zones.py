import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import duckdb
import polars as pl
import pytest

from gridrel.model.zones import in_zone, wall_clock
from gridrel.warehouse import zone_rules
from gridrel.warehouse.store import Store

ZONES = ["Europe/Kyiv", "America/Vancouver", "Africa/Casablanca", "Australia/Lord_Howe", "Asia/Almaty"]


def moments():
    rng = random.Random(1)
    hours = [*range(56 * 8766, 57 * 8766), *(rng.randrange(120 * 8766) for _ in range(500))]
    return [datetime(1970, 1, 1) + timedelta(hours=hour) for hour in hours]


def by_zoneinfo(times, zone):
    return [each.replace(tzinfo=UTC).astimezone(ZoneInfo(zone)).replace(tzinfo=None) for each in times]


@pytest.mark.parametrize("zone", ZONES)
def test_columns_follow_zoneinfo(zone):
    times = moments()
    assert wall_clock(pl.Series([*times, None]), zone).to_list() == [*by_zoneinfo(times, zone), None]
    assert wall_clock(in_zone(pl.Series(times), zone)).to_list() == by_zoneinfo(times, zone)


@pytest.mark.parametrize("zone", ZONES[:3])
@pytest.mark.parametrize("is_written_out", [False, True])
def test_sql_follows_zoneinfo(zone, is_written_out, monkeypatch):
    if is_written_out:
        monkeypatch.setattr(zone_rules, "_differing_years", lambda store, zone: range(1970, 2101))
    store, times = Store(duckdb.connect()), moments()
    store.connection.execute("create schema raw; create table raw.sources (timezone varchar)")
    zone_rules.define_zone_macros(store, zone)
    store.provide("moments", pl.DataFrame({"t": times}))
    query = "select local_time(t, $1), local_time(utc_time(local_time(t, $1), $1), $1) from moments"
    assert store.connection.execute(query, [zone]).fetchall() == [(t, t) for t in by_zoneinfo(times, zone)]
