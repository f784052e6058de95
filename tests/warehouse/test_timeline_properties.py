import random
from datetime import datetime, timedelta

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from tests.warehouse.oracle import Event, walk

ORIGIN = datetime(2024, 1, 30)
HOURS = 96  # across a month end
SETTINGS = 'timezone = "UTC"\nobserved_from = 2024-01-30\nobserved_to = 2024-02-02'
MW_COLUMN = {"add": "mw_lost", "deepest": "mw_available", "gads": "net_available_mw"}
TYPES = ["forced"] * 6 + ["maintenance", "planned"] * 2 + ["reserve"] * 2 + ["inactive"]
FIGURES = [
    "period_h", "service_h", "reserve_h", "forced_h", "maintenance_h", "planned_h", "forced_derated_h",
    "maintenance_derated_h", "planned_derated_h", "failures", "lost_mwh",
]  # fmt: skip


def random_fleet(seed, assets=120):
    rng, fleet, number = random.Random(seed), {}, 0
    for asset in range(assets):
        events, grid, full_share = [], rng.choice([1, 6]), rng.choice([0.05, 0.5])
        for _ in range(rng.choice([1, 3, 8, 25])):
            number += 1
            kind, start = rng.choice(TYPES), rng.randrange(-12, HOURS + 6, grid)
            end = None if rng.random() < 0.04 else start + rng.randrange(0, rng.choice([8, 40]), grid)
            is_full = kind in ("reserve", "inactive") or rng.random() < full_share
            mw = None if is_full else rng.choice([0, 10, 10, 25, 30, 50, 70, 90, 100])
            events.append(Event(number, kind, start, end, mw, mw is not None and rng.random() < 0.1))
        fleet[f"U{asset}"] = events
    return fleet


def as_csv(fleet, rule, keep=lambda event: True):
    def time(hour):
        return "" if hour is None else f"{ORIGIN + timedelta(hours=hour):%Y-%m-%d %H:%M}"

    rows = [
        f"{e.number},{asset},100,{e.type},{time(e.start)},{time(e.end)},"
        f"{'' if e.mw is None else e.mw},{e.is_dominant}"
        for asset, events in fleet.items()
        for e in events
        if keep(e)
    ]
    return "\n".join([f"event_id,asset_id,capacity_mw,type,start,end,{MW_COLUMN[rule]},is_dominant", *rows])


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("rule", MW_COLUMN)
def test_timeline_agrees_with_an_hour_by_hour_oracle(make_workspace, rule, seed):
    fleet = random_fleet(seed)
    workspace = make_workspace(SETTINGS, events=as_csv(fleet, rule))
    periods = {
        (None, None): (0, HOURS),
        ("2024-01-31", "2024-02-01"): (24, 72),
        ("2024-02", None): (48, HOURS),
    }
    for (start, end), hours in periods.items():
        rows = workspace.availability(start=start, end=end)
        assert rows.height == len(fleet)
        for row in rows.iter_rows(named=True):
            totals, _energy = walk(fleet[row["asset_id"]], rule, 100, *hours)
            assert {name: row[name] for name in FIGURES} == pytest.approx(
                {name: totals[name] for name in FIGURES}
            ), fleet[row["asset_id"]]

    by_event = workspace.sql(
        "select event_id::integer, sum(lost_mwh) from mart.event_losses join core.events using (event_key) "
        "group by 1"
    )
    expected = {
        n: mwh for events in fleet.values() for n, mwh in walk(events, rule, 100, 0, HOURS)[1].items()
    }
    assert dict(by_event.iter_rows()) == pytest.approx(expected)


@pytest.mark.parametrize("rule", ["add", "deepest"])
def test_a_dated_capacity_agrees_with_the_oracle_on_each_side_of_its_date(make_workspace, rule):
    fleet = {asset: [e for e in events if e.mw != 100] for asset, events in random_fleet(5, 60).items()}
    rows = (f"{asset},steam,100,\n{asset},steam,150,2024-01-31\n" for asset in fleet)
    register = "asset_id,asset_class,capacity_mw,valid_from\n" + "".join(rows)
    workspace = make_workspace(SETTINGS, events=as_csv(fleet, rule), register=register)
    rows = workspace.availability()
    assert rows.height == len(fleet)
    for row in rows.iter_rows(named=True):
        events = fleet[row["asset_id"]]
        before, after = walk(events, rule, 100, 0, 24)[0], walk(events, rule, 150, 24, HOURS)[0]
        expected = {name: before[name] + after[name] for name in FIGURES}
        assert {name: row[name] for name in FIGURES} == pytest.approx(expected), events


def marts(workspace):
    tables = ("timeline", "deratings", "forced_runs", "asset_months")
    frames = {table: workspace.sql(f"from mart.{table}") for table in tables}
    # A derating's stretch may be cut at other places; what it lost in each month may not differ.
    frames["deratings"] = (
        frames["deratings"].group_by("event_key", "month").agg((pl.col("mw_lost") * pl.col("hours")).sum())
    )
    return frames


@pytest.mark.slow
@pytest.mark.parametrize("rule", MW_COLUMN)
def test_adding_to_a_warehouse_gives_the_marts_of_a_fresh_build(make_workspace, rule):
    fleet, corrected = random_fleet(3), random_fleet(3)
    rng = random.Random(4)
    for events in corrected.values():
        events[:] = [
            Event(e.number, e.type, e.start, e.start + rng.randrange(60), e.mw)
            for e in events
            if rng.random() < 0.1
        ]
    other_rule = "add" if rule == "deepest" else "deepest"
    files = {
        "january": as_csv(fleet, rule, lambda event: event.start < 48),
        "february": as_csv(fleet, rule, lambda event: event.start >= 48),
        "corrections": as_csv(corrected, other_rule),
    }
    settings = 'timezone = "UTC"'
    stepwise = make_workspace(settings)
    for name, text in files.items():
        (stepwise.path / f"{name}.csv").write_text(text, encoding="utf-8")
        stepwise.load(stepwise.path / f"{name}.csv")
    at_once = marts(make_workspace(settings, **files))
    for table, frame in marts(stepwise).items():
        assert_frame_equal(frame, at_once[table], check_row_order=False)

    stepwise.undo(3)
    at_once = marts(make_workspace(settings, january=files["january"], february=files["february"]))
    for table, frame in marts(stepwise).items():
        assert_frame_equal(frame, at_once[table], check_row_order=False)
