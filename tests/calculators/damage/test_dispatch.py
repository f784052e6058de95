from datetime import datetime, timedelta

import polars as pl
import pytest

from gridrel.calculators.damage.dispatch import stretch_energy


def at(hour):
    return datetime(2024, 1, 1) + timedelta(hours=hour)


def outage(start_h, end_h, schedule=(), prices=()):
    """The energy of a full outage of a 100 MW unit."""
    megawatts = dict.fromkeys(("capacity_mw", "mw_lost", "unit_lost_mw", "forced_lost_mw"), 100.0)
    stretch = {
        "asset_id": "U",
        "start_utc": at(start_h),
        "end_utc": at(end_h),
        "demand_share": 1.0,
        **megawatts,
    }
    flags = {"is_forced": True, "is_full_outage": True, "is_running": False}
    energy = stretch_energy(
        pl.DataFrame([stretch | flags]),
        pl.DataFrame([{"asset_id": "U", "time_utc": at(h), "scheduled_mw": float(mw)} for h, mw in schedule]),
        pl.DataFrame([{"time_utc": at(h), "price_per_mwh": float(price)} for h, price in prices]),
    )
    return energy.select("undelivered_mwh", "scheduled_lost_mwh", "market_mwh", "market_value").sum().row(0)


def test_a_schedule_of_changes_holds_until_the_next_row_and_after_the_last():
    assert outage(0, 100, [(10, 0), (11, 80), (50, 20)])[:2] == (10 * 100 + 39 * 80 + 50 * 20, 9000)


def test_an_hourly_schedule_says_nothing_of_its_holes_or_of_the_time_after_it():
    idle = [(hour, 0) for hour in (*range(24), *range(48, 72))]
    assert outage(0, 96, idle)[:2] == (4800, 4800)


def test_a_schedule_above_capacity_loses_no_more_than_the_unit_has():
    assert outage(0, 2, [(0, 150)])[0] == 200


def test_a_market_price_holds_for_an_hour_or_until_the_next():
    prices = [(0, 10), (1, -40), (1.25, 20), (5, 8)]
    assert outage(0.5, 5.5, prices=prices)[2:] == pytest.approx((225, 100 * (5 - 10 + 20 + 4)))
