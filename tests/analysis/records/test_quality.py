import pytest

from gridrel.warehouse.near_misses import near_misses

pytestmark = pytest.mark.slow

REGISTER = """asset_id,asset_class,capacity_mw,commissioned,retired
TP-1,steam,100,2024-01-05,2024-02-10
TP-2,steam,100,,
"""
EVENTS = """asset_id,type,start,end,mw_lost
TP-1,forced,2024-01-02 00:00,2024-01-03 00:00,
TP-1,forced,2024-02-20 00:00,2024-02-21 00:00,
TP-2,forced,2024-01-09 00:00,2024-01-08 00:00,
TP-2,forced,2024-01-10 00:00,2024-01-11 00:00,250
TP-2,forced,2024-01-12 00:00,2024-01-13 00:00,0
TP-2,forced,2024-01-15 00:00,,
TP-2,planned,2024-02-15 00:00,2024-02-16 00:00,
ТР-2,forced,2024-01-20 00:00,2024-01-21 00:00,10
"""


def test_each_finding_names_its_row(make_workspace):
    performance = "asset_id,month,service_h,net_mwh\nTP-1,2024-01,744,900000\nGHOST,2024-01,1,1\n"
    found = make_workspace(register=REGISTER, events=EVENTS, performance=performance).quality()
    assert sorted(found.filter(found["severity"] != "notice").select("file", "row", "finding").rows()) == [
        ("events.csv", 2, "before_commissioning"),
        ("events.csv", 3, "after_retirement"),
        ("events.csv", 4, "rejected"),
        ("events.csv", 5, "loss_above_capacity"),
        ("events.csv", 6, "no_loss"),
        ("events.csv", 7, "open_but_followed"),
        ("events.csv", 9, "near_miss"),
        ("events.csv", 9, "no_capacity"),
        ("events.csv", 9, "unknown_asset"),
        ("performance.csv", 2, "output_above_capacity"),
        ("performance.csv", 2, "service_above_available"),
        ("performance.csv", 3, "report_of_unknown_asset"),
    ]
    assert "2024-01-09 00:00" in found.filter(finding="rejected")["cells"].item()
    assert "250 MW" in found.filter(finding="loss_above_capacity")["reason"].item()


def test_a_clean_log_has_no_findings(make_workspace):
    events = "asset_id,type,start,end\nTP-2,forced,2024-01-10 00:00,2024-01-11 00:00\n"
    assert make_workspace(register=REGISTER, events=events).quality().is_empty()


def test_a_month_missing_from_a_busy_log_is_a_gap(make_workspace):
    rows = [
        f"G,forced,2024-{month:02}-{day:02} 00:00,2024-{month:02}-{day:02} 01:00"
        for month in (1, 2, 4)
        for day in range(1, 21)
    ]
    workspace = make_workspace(events="\n".join(["asset_id,type,start,end", *rows]))
    assert (
        "2024-03-01 00:00 to 2024-04-01 00:00"
        in workspace.quality().filter(finding="no_events")["reason"].item()
    )
    assert any("Gaps" in limit for limit in workspace.limits())


def test_corrections_that_may_be_mistakes_are_flagged(make_workspace):
    header = "event_id,asset_id,type,start,end\n"
    workspace = make_workspace(
        log=header + "1,A,forced,2024-01-02 00:00,2024-01-03 00:00\n"
        ",B,forced,2024-01-05 00:00,2024-01-06 00:00\n"
    )
    file = workspace.path / "patch.csv"
    file.write_text(header + "1,A,forced,2024-02-20 00:00,2024-02-21 00:00\n,B,forced,2024-01-05 00:00,\n")
    workspace.load(file)
    assert sorted(workspace.quality().select("asset_id", "finding").rows()) == [
        ("A", "id_reused"),
        ("B", "reopened"),
    ]


@pytest.mark.parametrize(
    ("stranger", "resembles"),
    [
        ("ТЕС-1", "TEC-1"),
        ("TEC 01", "TEC-1"),
        ("Burshtin 7", "Burshtyn 7"),
        ("TEC-2", None),
        ("Burshtyn 8", None),
        ("TEC-1-1", None),
    ],
)
def test_near_misses(stranger, resembles):
    registered = {"TEC-1", "TEC-11", "Burshtyn 7"}
    assert near_misses([*registered, stranger], registered) == ({stranger: resembles} if resembles else {})


def test_rejects_are_said_with_every_answer_until_a_corrected_copy_is_loaded(make_workspace):
    good = "asset_id,type,start,end\nG,forced,2024-01-02 00:00,2024-01-03 00:00\n"
    workspace = make_workspace(
        january=good + "G,forced,2024-01-09 00:00,2024-01-08 00:00\n", february=good.replace("-01-", "-02-")
    )
    assert any("Rejected rows, which no figure includes: 1" in limit for limit in workspace.limits())
    (workspace.path / "mended.csv").write_text(good + "G,forced,2024-01-07 00:00,2024-01-08 00:00\n")
    workspace.load(workspace.path / "mended.csv")
    assert not any("Rejected" in limit for limit in workspace.limits())
    assert workspace.quality(show="rejected").is_empty()


def test_an_id_that_stands_for_two_things_is_said_with_every_answer(make_workspace):
    header = "event_id,plant,asset_id,type,start,end\n"
    workspace = make_workspace(
        january=header
        + "1,North,TG-1,U1,2024-01-02 00:00,2024-01-03 00:00\n"
        + "2,South,TG-1,U1,2024-01-05 00:00,2024-01-06 00:00\n",
        february=header + "1,North,TG-1,U1,2024-02-02 00:00,2024-02-03 00:00\n",
    )
    assert "two plants" in workspace.limits()[0]
    assert "Event id 1 replaced" in workspace.limits()[1]
    assert sorted(workspace.quality().filter(severity="suspicion")["finding"]) == [
        "id_at_two_plants",
        "id_reused",
    ]


def test_a_files_limit_goes_when_its_events_are_replaced(make_workspace):
    workspace = make_workspace(first="asset_id,type,start\nG,forced,2024-01-02 00:00\n")
    with_no_ends = set(workspace.limits())
    (workspace.path / "second.csv").write_text(
        "asset_id,type,start,end\nG,forced,2024-01-02 00:00,2024-01-03 00:00\n"
    )
    workspace.load(workspace.path / "second.csv")
    [gone] = with_no_ends - set(workspace.limits())
    assert " end" in gone


def test_an_id_at_two_plants_is_found_when_one_plants_event_replaces_the_others(make_workspace):
    row = "plant,asset_id,type,start,end\n{},TG-1,U1,2024-01-02 00:00,2024-01-03 00:00\n"
    workspace = make_workspace(north=row.format("North"), south=row.format("South"))
    assert workspace.quality()["finding"].to_list() == ["id_at_two_plants"]
