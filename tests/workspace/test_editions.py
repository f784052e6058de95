"""A file that is saved again. The right values are those of the data that the clerk meant."""

import random
import shutil

import openpyxl
import pytest

import gridrel
from gridrel import GridrelError
from tests.workspace.clerk import Clerk, assert_same_answers, play

pytestmark = pytest.mark.slow

HEADER = "asset_id,capacity_mw,type,start,end\n"


def outages(*days, asset="G1", number=False):
    rows = [f"{asset},100,forced,2026-{day} 00:00,2026-{day} 10:00" for day in days]
    if number:
        return f"event_id,{HEADER}" + "".join(f"{n},{row}\n" for n, row in enumerate(rows, 1))
    return HEADER + "".join(f"{row}\n" for row in rows)


@pytest.mark.parametrize(
    ("case", "forced_h", "failures", "taken_as"),
    [
        ("corrected", 40, 4, "new edition"),
        ("half-copied", 40, 4, "new edition"),
        ("rolling-window", 80, 8, "rolling window"),
        ("next-month", 40, 4, "replaces nothing"),
    ],
)
def test_the_second_edition_of_each_case(desk, case, forced_h, failures, taken_as):
    for number in (1, 2):
        shutil.copy(desk.case(f"{case}/{number}"), desk.inbox / "log.csv")
        desk.workspace.refresh()
    assert desk.heard("log.csv", taken_as)
    assert desk.fleet("forced_h", "failures") == (forced_h, failures)
    assert desk.workspace.quality().is_empty()


def test_a_deleted_row_is_listed_and_comes_back_by_undo_or_with_the_earlier_copy(desk):
    def refresh(number):
        shutil.copy(desk.case(f"row-deleted/{number}"), desk.inbox / "log.csv")
        desk.workspace.refresh()
        return desk.fleet("forced_h", "failures")

    assert (refresh(1), refresh(2)) == ((40, 4), (30, 3))
    assert desk.heard("removed: 1", "undo 2")
    assert desk.workspace.loads(load=2).select("rows_duplicate", "events_removed").row(0) == (6, 1)
    removed = desk.workspace.loads(show="removed").select("load", "fate", "earlier_load", "row", "cells")
    assert removed.rows() == [
        (2, "removed", 1, 8, "G1 | steam | 100 | forced | 2026-03-20 00:00 | 2026-03-20 10:00")
    ]
    # A copy of the edition that is left beside it changes nothing.
    shutil.copy(desk.inbox / "log.csv", desk.inbox / "log - copy.csv")
    assert refresh(1) == (40, 4)
    desk.workspace.undo(3)
    assert refresh(1) == (30, 3)
    assert desk.heard("log.csv was undone")
    desk.workspace.undo(2)
    assert desk.fleet("forced_h") == 40


def test_undoing_a_middle_edition_leaves_the_last_in_place_of_the_first(desk):
    for case in ("corrected/1", "corrected/2", "row-deleted/2"):
        desk.save(case)
    desk.workspace.undo(2)
    assert desk.fleet("forced_h") == 30


def test_a_row_cut_short_is_rejected_and_its_file_removes_nothing_past_it(desk):
    with pytest.raises(GridrelError, match="row 8: The file ends in the middle"):
        desk.save("half-copied/1", strict=True)
    desk.save("half-copied/2")
    desk.save("half-copied/1")
    assert desk.fleet("forced_h") == 40


@pytest.mark.parametrize("is_setting", [False, True])
def test_a_zone_that_is_given_late(desk, is_setting):
    desk.save("zone-given-late/1")
    if is_setting:
        (desk.workspace.path / "gridrel.toml").write_text('timezone = "Europe/Kyiv"')
    desk.save("zone-given-late/2", tz=None if is_setting else "Europe/Kyiv")
    assert desk.heard("in the zone Europe/Kyiv") != is_setting
    assert desk.fleet("forced_h", "failures") == (40, 4)


def test_the_same_log_under_a_new_name(desk):
    desk.save("corrected/1", "march.csv")
    desk.save("corrected/2", "march, mended.csv")
    assert desk.heard("new edition", "march.csv of load 1")
    assert desk.fleet("forced_h") == 40
    # Without its last row it may as well be an older copy, so the row stays and is doubted.
    desk.save("row-deleted/2", "april.csv")
    assert desk.fleet("forced_h") == 40
    assert desk.heard("row 8", "april.csv of load 3", "50% of the fleet's 20 forced hours in Mar")

    profile = 'files = "april.csv"\nedition = "cumulative"'
    (desk.workspace.path / "profiles" / "ours.toml").write_text(profile)
    desk.workspace.refresh()
    assert (desk.fleet("forced_h"), desk.suspicions()) == (30, [])


def test_another_plants_file_of_the_same_name_loses_nothing(desk):
    desk.save(outages("01-10", "01-20"), "north/log.csv")
    desk.save(outages("01-10", "01-20", asset="H1"), "south/log.csv")
    desk.save(outages("01-12", "01-25", asset="K1"), "south/log.csv")
    assert desk.fleet("assets", "forced_h") == (3, 60)
    assert desk.workspace.refresh().is_empty()


def test_exports_that_number_their_rows_anew_lose_nothing(desk):
    desk.save(outages("01-10", "01-20", "02-10", "02-20", number=True))
    desk.save(outages("02-10", "02-20", "03-10", "03-20", number=True))
    desk.save(outages("04-10", "04-20", number=True))
    assert (desk.fleet("failures"), desk.suspicions()) == (8, [])


def test_a_window_answers_for_the_rejected_rows_of_its_days(desk):
    broken = "G1,100,forced,2026-02-31 00:00,2026-02-13 10:00\n"
    desk.save(outages("01-10", "01-20", "02-10") + broken + outages("02-20").removeprefix(HEADER))
    desk.save(outages("02-10", "02-13", "02-20", "03-10"))
    assert (desk.fleet("failures"), desk.workspace.quality().height) == (6, 0)


def test_a_workbook_whose_units_and_sheets_are_renamed(desk):
    def save(unit, sheet, days):
        book = openpyxl.Workbook()
        book.active.title = sheet
        for row in outages(*days, asset=unit).splitlines():
            book.active.append(row.split(","))
        for title, rows in {
            "Units": [["asset_id", "asset_class", "capacity_mw"], [unit, "steam", 100]],
            "Output": [["asset_id", "month", "net_mwh"], [unit, "2026-01", 37_200]],
        }.items():
            other = book.create_sheet(title)
            for row in rows:
                other.append(row)
        book.save(desk.inbox / "log.xlsx")
        desk.workspace.refresh()

    save("G1", "2026", ["01-10", "01-20", "01-25"])
    save("Unit 1", "Log", ["01-10", "01-25"])
    assert desk.workspace.availability().select("asset_id", "forced_h", "ncf").rows() == [("Unit 1", 20, 0.5)]
    assert desk.workspace.quality().is_empty()


@pytest.mark.parametrize(
    ("days", "name"), [("123", "day{}.csv"), ("312", "day{}.csv"), ("132", "report.csv")]
)
def test_stretches_that_arrive_day_by_day_all_stand(desk, days, name):
    for day in days:
        desk.save(f"daily-stretches/day{day}", name.format(day))
    # 40 MW for 15:59, 30 MW for 23:59 and 20 MW for 6 hours, and another unit's 100 MWh
    assert desk.fleet("lost_mwh") == pytest.approx(1578.8, abs=0.04)


def test_a_stretch_may_be_missing_or_corrected(desk):
    desk.workspace.load(desk.case("daily-stretches/day1"), desk.case("daily-stretches/day3"))
    assert desk.fleet("forced_mwh") == pytest.approx(40 * 959 / 60 + 120)
    day_2 = desk.case("daily-stretches/day2")
    desk.workspace.load(day_2)
    desk.save(day_2.read_text().replace(",30\n", ",60\n"))
    assert desk.fleet("forced_mwh") == pytest.approx(40 * 959 / 60 + 1439 + 120)


@pytest.mark.parametrize(("seed", "has_ids"), [(1, False), (2, True)])
def test_whatever_a_clerk_does_the_answers_are_those_of_a_fresh_load(desk, tmp_path, seed, has_ids):
    steps = ["append", "edit", "delete", "rename", "resave", "put_back", "undo", "append edit delete"]
    clerk = Clerk(seed, has_ids=has_ids, per_month=4)
    for step in play(clerk, desk.workspace, random.Random(seed).sample(steps, len(steps))):
        held = desk.workspace.sql("select asset_id, type, start_utc, end_utc from core.events").rows()
        assert sorted(held, key=str) == sorted(
            ((r.asset, r.type, r.start, r.end) for r in clerk.rows), key=str
        ), step
    fresh = gridrel.Workspace(tmp_path / "fresh")
    (tmp_path / "log.csv").write_text(clerk.text())
    fresh.load(tmp_path / "log.csv", tz="UTC")
    assert_same_answers(desk.workspace, fresh)
