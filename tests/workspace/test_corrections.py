from itertools import permutations

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from gridrel import GridrelError

pytestmark = pytest.mark.slow

SETTINGS = 'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-02-29'
HEADER = "event_id,revision,status,asset_id,capacity_mw,type,start,end,mw_lost\n"


def row(
    start=10, end=11, *, event_id="", revision="", status="", asset="G", kind="forced", mw="", capacity=100
):
    end_text = f"2024-01-{end:02} 00:00" if end else ""
    return (
        f"{event_id},{revision},{status},{asset},{capacity},{kind},2024-01-{start:02} 00:00,{end_text},{mw}\n"
    )


def load(workspace, *rows, name=None, **options):
    file = workspace.path / (name or f"{len(list(workspace.path.glob('*.csv')))}.csv")
    file.write_text(HEADER + "".join(rows), encoding="utf-8")
    counts = workspace.load(file, **options).row(0, named=True)
    fates = tuple(counts[f"rows_{fate}"] for fate in ("accepted", "duplicate", "skipped", "rejected"))
    assert sum(fates) == counts["rows_read"] == len(rows)
    return fates


def lost_days(workspace):
    return workspace.availability(by="fleet")["lost_mwh"].item() / 2400


@pytest.fixture
def workspace(make_workspace):
    return make_workspace(SETTINGS)


@pytest.mark.parametrize(("first_id", "second_id"), [("", ""), ("7", "7"), ("7", ""), ("", "7")])
def test_a_later_file_closes_an_open_event(workspace, first_id, second_id):
    load(workspace, row(10, None, event_id=first_id))
    assert lost_days(workspace) == 51
    load(workspace, row(10, 13, event_id=second_id))
    assert lost_days(workspace) == 3


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_highest_revision_wins_in_any_order(make_workspace, order):
    versions = [
        row(10, 20, event_id=1, revision=1),
        row(9, 15, event_id=1, revision=2),
        row(12, 14, event_id=1, revision=10),
    ]
    files = {f"part{n}": HEADER + versions[n] for n in order}
    assert lost_days(make_workspace(SETTINGS, **files)) == 2


@pytest.mark.parametrize("event_id", ["", "7"])
@pytest.mark.parametrize("status", ["cancelled", "Withdrawn", "скасована"])
def test_a_cancelled_event_drops_out(workspace, event_id, status):
    load(workspace, row(10, 13, event_id=event_id), row(20, 21))
    assert load(workspace, row(10, 13, event_id=event_id, status=status)) == (0, 0, 1, 0)
    assert lost_days(workspace) == 1


def test_overlapping_exports_and_the_same_file_count_once(workspace):
    assert load(workspace, row(1, 2, mw=50), row(5, 6, mw=50), row(5, 6, mw=50)) == (2, 1, 0, 0)
    assert load(workspace, row(5, 6, mw=50), row(9, 10, mw=50)) == (1, 1, 0, 0)
    assert load(workspace, row(5, 6, mw=50), row(9, 10, mw=50)) == (0, 2, 0, 0)
    assert lost_days(workspace) == 1.5
    assert workspace.loads().select("events_added", "events_changed").rows() == [(2, 0), (1, 0)]


def test_an_old_file_loaded_again_does_not_undo_its_correction(workspace):
    load(workspace, row(10, None), name="january.csv")
    load(workspace, row(10, 12))
    load(workspace, row(10, None), name="january.csv")
    assert lost_days(workspace) == 2


def test_differing_rows_with_no_id_all_stand_and_are_replaced_together(workspace):
    load(workspace, row(10, 11, mw=20), row(10, 12, mw=30))
    assert lost_days(workspace) == pytest.approx(0.8)
    load(workspace, row(10, 11, mw=10))
    assert lost_days(workspace) == pytest.approx(0.1)


def test_rows_of_one_id_are_stretches_unless_they_collide(workspace):
    load(
        workspace,
        row(1, 2, event_id=1, mw=50),
        row(2, 3, event_id=1),
        row(10, None, event_id=2),
        row(10, 12, event_id=2),
    )
    assert lost_days(workspace) == 3.5
    assert workspace.quality().filter(finding="id_repeated")["row"].to_list() == [4]


def test_the_same_id_on_two_assets_is_two_events(workspace):
    load(workspace, row(event_id=1, asset="A"))
    load(workspace, row(event_id=1, asset="B"))
    assert lost_days(workspace) == 2


def test_a_corrected_capacity_replaces_the_mistake(workspace):
    load(workspace, row(capacity=1000))
    load(workspace, row(capacity=100))
    assert lost_days(workspace) == 1


def test_aliases_and_letter_case_join_an_assets_names(make_workspace):
    workspace = make_workspace(
        SETTINGS,
        events=HEADER
        + row(1, 2, asset="Блок 1")
        + row(3, 4, asset="БЛОК 1")
        + row(5, 6, asset="TG-1")
        + row(5, 6, asset="Unit 1"),
    )
    assert workspace.assets().height == 3
    (workspace.path / "aliases.csv").write_text(
        "alias,asset_id\nблок 1,TG-1\nTG-1,Unit 1\n", encoding="utf-8"
    )
    workspace.load(workspace.path / "aliases.csv")
    assert workspace.availability().select("asset_id", "failures", "forced_h").rows() == [("Unit 1", 3, 72)]


def test_a_later_register_corrects_an_earlier_one(make_workspace):
    workspace = make_workspace(
        SETTINGS,
        first="asset_id,asset_class,plant,capacity_mw,retired\nG,steam,North,100,2024-01-05\nH,Steam,North,50,\nI,steam,,,\n",
        second="asset_id,asset_class,capacity_mw\ng,steam,120\n",
    )
    assets = workspace.assets()
    assert assets.select("plant", "capacity_mw", "retired").row(0) == ("North", 120, None)
    assert assets["asset_class"].to_list() == ["steam"] * 3


def test_undo_gives_back_the_earlier_answers_and_keeps_later_loads(workspace):
    load(workspace, row(10, 13), row(20, 21, event_id=1))
    before = workspace.availability(monthly=True)
    load(
        workspace,
        row(10, 15),
        row(20, 21, event_id=1, status="cancelled"),
        row(asset="NEW"),
        name="wrong.csv",
    )
    assert workspace.loads(load=2).select("events_added", "events_changed", "events_removed").row(0) == (
        1,
        1,
        1,
    )
    changes = workspace.loads(show="changes", load=2).filter(figure="forced_h")
    assert changes.select("month", "before", "after").rows() == [("2024-01", 96, 144)]
    workspace.undo(2)
    assert_frame_equal(workspace.availability(monthly=True), before)

    load(workspace, row(25, 26))
    workspace.undo(1)
    assert lost_days(workspace) == 1
    for number, message in ((1, "already undone"), (9, "no load 9")):
        with pytest.raises(GridrelError, match=message):
            workspace.undo(number)


def test_a_load_is_all_or_nothing(workspace):
    load(workspace, row())
    stored = (workspace.path / "warehouse.duckdb").read_bytes()
    with pytest.raises(GridrelError, match=r"bad\.csv, row 3: .*before"):
        load(workspace, row(20, 21), row(9, 8), name="bad.csv", strict=True)
    (workspace.path / "good.csv").write_text(HEADER + row(22, 23))
    (workspace.path / "other.csv").write_text("what,is\nthis,file\n")
    with pytest.raises(GridrelError, match=r"other\.csv"):
        workspace.load(workspace.path / "good.csv", workspace.path / "other.csv")
    assert (workspace.path / "warehouse.duckdb").read_bytes() == stored


def test_a_file_read_again_in_another_zone_replaces_its_first_reading(workspace):
    load(workspace, row(), name="log.csv")
    load(workspace, row(), name="log.csv", tz="Europe/Kyiv")
    assert workspace.events().select(pl.col("start").dt.hour()).rows() == [(22,)]
    workspace.undo(2)
    assert workspace.events().select(pl.col("start").dt.hour()).rows() == [(0,)]


def test_a_row_of_the_same_file_closes_or_cancels_its_twin(workspace):
    load(workspace, row(2, None), row(2, 3), row(10, 12), row(10, 12, status="cancelled"))
    assert lost_days(workspace) == 1
    load(workspace, row(20, 22, status="cancelled"), row(20, 22))
    assert lost_days(workspace) == 3


def test_an_outage_cut_at_the_month_end_goes_on_under_its_id(workspace):
    def part(start, end, status=""):
        return f"5,,{status},G,100,forced,2024-{start} 00:00,2024-{end} 00:00,\n"

    load(workspace, part("01-28", "02-01"))
    load(workspace, part("02-01", "02-03"))
    assert (lost_days(workspace), workspace.availability()["failures"].item()) == (6, 1)
    load(workspace, part("01-28", "01-30"))
    assert lost_days(workspace) == 2
