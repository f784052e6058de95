"""Random overlapping logs, against an hour-by-hour oracle and against each other.

Each asset is one random case, so that one load serves many.
"""

import random
from collections import Counter
from datetime import datetime, timedelta
from itertools import pairwise

import polars as pl
import pytest

from gridrel import Workspace
from gridrel.calculators.damage.totals import COST_COLUMNS, ENERGY_COLUMNS

pytestmark = pytest.mark.slow

ORIGIN, HOURS, JANUARY_H, CHANGE_H, CAPACITY_MW = datetime(2024, 1, 28), 240, 96, 144, 100
SETTINGS = """
timezone = "UTC"
observed_from = 2024-01-28
observed_to = 2024-02-06
[costs]
tariff_per_mwh = 50
change = [{from = 2024-02-03, tariff_per_mwh = 70}]
replaced_share = 0.25
replacement_extra_fuel_g_per_kwh = 20
derated_extra_fuel_g_per_kwh = 8
fuel_price_per_t = 100
start_fuel_t = 30
repair_per_mw_day = 24
dismantling_cost = 11
auxiliary_share = 0.04
derated_auxiliary_share = 0.05
wheeling_tariff_per_mwh = 3
emission_kg_per_t.SO2 = 20
pollutant.SO2 = {rate_per_t = 80, normal_t = 90, permanent_limit_t = 100, temporary_limit_t = 120}
"""
FIGURES = ("failures", *ENERGY_COLUMNS, *COST_COLUMNS)
RANK = {"forced": 0, "maintenance": 1, "planned": 2, "reserve": 3}


def at(hour):
    return ORIGIN + timedelta(hours=hour)


def draw_case(seed, assets):
    draw = random.Random(seed)
    events, schedule = [], {}
    for asset in (f"U{number}" for number in range(assets)):
        for start in draw.sample(range(-10, HOURS), draw.randint(1, 9)):
            kind = draw.choice(["forced", "forced", "forced", "maintenance", "planned", "reserve"])
            mw = None if kind == "reserve" else draw.choice([None, 10, 35, 60])
            events.append(
                {"asset_id": asset, "type": kind, "from_h": start, "to_h": start + draw.randint(1, 50)}
                | {"mw_lost": mw, "is_dominant": bool(mw) and draw.random() < 0.15}
                | {"cause": draw.choice(["leak", "trip", None]), "component": draw.choice(["boiler", "fan"])}
            )
        if draw.random() < 0.6:
            schedule[asset] = {hour: draw.choice([0, 40, 75, 100]) for hour in range(20, 200)}
    market = {hour: draw.randint(-30, 200) for hour in range(60, 170)}
    return events, schedule, market


def load_case(make_workspace, events, schedule, market):
    def csv(rows):
        return pl.DataFrame(rows, infer_schema_length=None).write_csv(datetime_format="%Y-%m-%d %H:%M")

    names = sorted({event["asset_id"] for event in events})
    return make_workspace(
        SETTINGS,
        assets=csv(
            [
                {
                    "asset_id": name,
                    "asset_class": f"C{n % 3}",
                    "plant": f"P{n % 4}",
                    "capacity_mw": CAPACITY_MW,
                }
                for n, name in enumerate(names)
            ]
        ),
        events=csv([event | {"start": at(event["from_h"]), "end": at(event["to_h"])} for event in events]),
        schedule=csv(
            [
                {"asset_id": a, "time": at(h), "scheduled_mw": mw}
                for a in schedule
                for h, mw in schedule[a].items()
            ]
        ),
        prices=csv([{"time": at(hour), "price_per_mwh": price} for hour, price in market.items()]),
    )


def losses_in_hour(events, hour):
    """MW lost to forced events, MW lost to all, and whether the unit is fully out or in reserve."""
    running = [event for event in events if event["from_h"] <= hour < event["to_h"]]
    running.sort(key=lambda event: (event["from_h"], RANK[event["type"]]))
    in_reserve = any(event["type"] == "reserve" for event in running)
    if full := [event for event in running if event["type"] != "reserve" and not event["mw_lost"]]:
        return CAPACITY_MW * (full[0]["type"] == "forced"), CAPACITY_MW, True, False
    deratings = [event for event in running if event["mw_lost"]]
    if dominant := [event for event in deratings if event["is_dominant"]]:
        deratings = [max(dominant, key=lambda event: event["mw_lost"])]
    forced = lost = 0
    for event in deratings:
        taken = min(event["mw_lost"], CAPACITY_MW - lost)
        forced, lost = forced + taken * (event["type"] == "forced"), lost + taken
    return forced, lost, False, in_reserve


def demand_factor(events, until_h):
    """IEEE 762's f, from the hours up to a month's end."""

    def state(hour):
        forced, _lost, is_out, in_reserve = losses_in_hour(events, hour)
        return ("forced" if forced else "work") if is_out else "reserve" if in_reserve else "service"

    states = [state(hour) for hour in range(-1, HOURS)]
    hours, changes = Counter(states[1 : until_h + 1]), list(pairwise(states))
    failures = sum(before != after == "forced" for before, after in changes[:until_h])
    starts = sum(before != after == "service" for before, after in changes[1 : until_h + 1])
    if not (hours["reserve"] and hours["service"]):
        return 1
    off = failures / max(hours["forced"], 1) + starts / hours["reserve"]
    return off / (off + starts / hours["service"]) if off else 1


def oracle(events, schedule, market):
    total, was_failed = Counter(), False
    factors = [demand_factor(events, until_h) for until_h in (JANUARY_H, HOURS)]
    for hour in range(-1, HOURS):
        forced, lost, is_out, in_reserve = losses_in_hour(events, hour)
        is_new, was_failed = is_out and forced and not was_failed, is_out and forced
        if hour < 0 or not forced:
            continue
        wanted, available = schedule.get(hour, CAPACITY_MW), CAPACITY_MW - lost
        short = min(max(wanted - available, 0), forced)
        if hour not in schedule:
            short *= factors[hour >= JANUARY_H] if is_out else not in_reserve
        output = 0 if in_reserve else min(wanted, available) * forced / lost
        tariff = 50 if hour < CHANGE_H else 70
        total["lost_mwh"] += forced
        total["undelivered_mwh"] += short
        total["undersupply_cost"] += 0.75 * short * market.get(hour, tariff)
        total["fuel_cost"] += 100 * (0.25 * short * 0.020 + output * 0.008)
        total["auxiliary_cost"] += 0.01 * output * tariff
        total["repair_cost"] += is_out * CAPACITY_MW + 11 * bool(is_new)
        total["start_cost"] += 3000 * bool(is_new)
    return total


def sums(table):
    return table.select(FIGURES).sum().row(0)


def test_random_logs_match_the_oracle_and_all_groupings_agree(make_workspace):
    events, schedule, market = draw_case(1, assets=200)
    workspace = load_case(make_workspace, events, schedule, market)
    for row in workspace.damage().iter_rows(named=True):
        own = [event for event in events if event["asset_id"] == row["asset_id"]]
        expected = oracle(own, schedule.get(row["asset_id"], {}), market)
        assert {name: row[name] for name in expected} == pytest.approx(expected), row["asset_id"]
        assert expected or row["total_cost"] == 0

    assert workspace.damage(by="fleet", monthly=True)["is_partial"].to_list() == [True, True]
    whole = sums(workspace.damage(by="fleet"))
    for by in ("event", "asset", "component", "cause", "class", "plant", "fleet"):
        for monthly in (False, True):
            assert sums(workspace.damage(by=by, monthly=monthly)) == pytest.approx(whole), (by, monthly)
    for parts in (
        [{"end": "2024-01"}, {"start": "2024-02"}],
        [{"end": "2024-01-29"}, {"start": "2024-01-30", "end": "2024-02-03"}, {"start": "2024-02-04"}],
        [{"classes": "C0"}, {"classes": ["C1", "C2"]}],
    ):
        assert sums(pl.concat(workspace.damage(**part) for part in parts)) == pytest.approx(whole), parts

    available = workspace.availability(monthly=True).sort("asset_id", "month")
    for types, column in ((["forced"], "forced_mwh"), (["forced", "maintenance", "planned"], "lost_mwh")):
        lost = workspace.damage(monthly=True, types=types).sort("asset_id", "month")
        assert lost["lost_mwh"].to_list() == pytest.approx(available[column].to_list())
        assert lost["failures"].to_list() == available["failures"].to_list()


def test_cutting_an_event_that_overlaps_no_other_changes_nothing(make_workspace):
    events, schedule, market = draw_case(3, assets=150)
    draw, cut = random.Random(4), []
    for event in events:
        others = (other for other in events if other is not event and other["asset_id"] == event["asset_id"])
        if any(other["from_h"] < event["to_h"] and event["from_h"] < other["to_h"] for other in others):
            cut.append(event)
        else:
            middle = draw.randrange(event["from_h"] * 4 + 1, event["to_h"] * 4) / 4
            cut += [event | {"to_h": middle}, event | {"from_h": middle}]
    assert len(cut) > len(events) + 100
    whole, halves = (
        load_case(make_workspace, log, schedule, market).damage(monthly=True).sort("asset_id", "month")
        for log in (events, cut)
    )
    for column in FIGURES:
        assert halves[column].to_list() == pytest.approx(whole[column].to_list()), column


def test_thousands_of_overlapping_deratings_share_the_output_under_them(make_workspace):
    count = 5000
    rows = (f"U,100,forced,{at(n / 60)},{at(100 + n / 60)},0.01" for n in range(count))
    events = "\n".join(["asset_id,capacity_mw,type,start,end,mw_lost", *rows])
    row = make_workspace(SETTINGS, events=events).damage().row(0, named=True)
    lost_mwh, derated_h = count * 0.01 * 100, 100 + (count - 1) / 60
    assert row["lost_mwh"] == pytest.approx(lost_mwh)
    output_mwh = 100 * derated_h - lost_mwh
    assert row["fuel_cost"] == pytest.approx(100 * (0.25 * lost_mwh * 0.020 + output_mwh * 0.008))


def test_ercots_lost_energy_agrees_with_availability(ercot_path):
    workspace, period = Workspace(ercot_path), {"by": "class", "start": "2022-12", "end": "2023-08"}
    lost, available = (
        ask(**period).sort("asset_class") for ask in (workspace.damage, workspace.availability)
    )
    assert lost["lost_mwh"].to_list() == pytest.approx(available["forced_mwh"].to_list())
    assert lost["failures"].to_list() == available["failures"].to_list()
    assert lost["total_cost"].count() == 0
