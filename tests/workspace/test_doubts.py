"""Slips are named by row and sized, wherever their figures show."""

import pytest

import gridrel
from gridrel import GridrelError

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("case", "finding", "size"),
    [
        ("start", "long_duration", "100% of the fleet's 1,882 forced hours from Jan 2026 to Mar 2026"),
        ("end", "long_duration", "99% of the fleet's 970 forced hours from Feb 2026 to Mar 2026"),
        ("both", "stray_date", "would add 10 to the fleet's 30 forced hours"),
    ],
)
def test_a_mistyped_year_is_told(desk, case, finding, size):
    desk.save(f"year-typo/{case}")
    assert desk.heard("log.csv, row 8 (G1)", size)
    assert desk.days == ("2026-01-01", "2026-03-31")
    assert (finding, 8) in desk.suspicions()
    assert size in desk.workspace.quality().filter(finding=finding)["reason"].item()
    assert "row 8" in desk.fleet("note")
    desk.said.clear()
    desk.workspace.rates()
    assert desk.heard("row 8", size)


def test_a_doubt_stands_beside_the_figures_that_it_moves_and_no_others(desk):
    other = "G2,steam,100,forced,2026-03-05 00:00,2026-03-05 10:00\n"
    desk.save(desk.case("year-typo/end").read_text() + other)
    notes = desk.workspace.availability(monthly=True).select("asset_id", "month", "note").drop_nulls()
    # The row holds the 216 hours from 20 February, beside another outage's 10.
    assert notes.rows() == [
        ("G1", "2026-02", "In doubt: log.csv, row 8 (G1), with 96% of the forced hours."),
        ("G1", "2026-03", "In doubt: log.csv, row 8 (G1), with 100% of the forced hours."),
    ]
    for elsewhere in ({"assets": "G2"}, {"end": "2026-01"}):
        desk.said.clear()
        desk.workspace.availability(**elsewhere)
        assert not desk.heard("row 8")
    assert "row 8" in desk.workspace.summary().filter(span="month", figure="eaf")["note"].item()
    assert "row 8" in desk.workspace.attention()["text"].str.join().item()
    page = next(path for path in gridrel.write_report(desk.workspace, "2026-03") if path.suffix == ".html")
    assert "log.csv, row 8 (G1): The event lasts" in page.read_text("utf-8").partition("Forced losses")[0]


def test_a_confirmed_row_stays_quiet_while_it_says_the_same(desk, cli):
    text = desk.case("year-typo/start").read_text()
    desk.save(text)
    with pytest.raises(GridrelError, match="no open doubt in row 3"):
        desk.workspace.confirm("log.csv", 3)
    assert cli("confirm", "log.csv", 8, "--remark", "Rewound", "-w", desk.workspace.path).exit_code == 0
    assert desk.workspace.quality(show="confirmed").select("row", "remark").rows() == [(8, "Rewound")]

    header, *rows = text.splitlines(keepends=True)
    desk.save("".join([header, *reversed(rows)]))
    assert not desk.heard("lasts")
    assert (desk.suspicions(), desk.fleet("forced_h", "note")) == ([], (1882, None))
    desk.workspace.confirm("log.csv", 8, withdraw=True)
    assert ("long_duration", 2) in desk.suspicions()
    desk.workspace.confirm("log.csv", 2)
    desk.save(text.replace("2025-03-20", "2024-03-20"))
    assert desk.heard("row 8", "lasts 730 days")


def test_an_outage_that_covers_a_later_one_and_an_overhaul_that_does_not(desk):
    desk.save(
        "asset_id,type,start,end\n"
        "A,forced,2026-01-03 00:00,2026-01-07 00:00\n"
        "A,forced,2026-01-05 00:00,2026-01-05 08:00\n"
        "B,planned,2026-01-02 00:00,2026-03-10 00:00\n"
        + "".join(f"A,planned,2026-02-{day} 08:00,2026-02-{day} 16:00\n" for day in range(10, 16))
    )
    assert desk.suspicions() == [("hides_later_events", 2)]


def test_many_small_doubts_are_told_together(desk):
    rows = (
        f"U{n},100,forced,2026-01-10 00:00,2026-01-10 10:00,{50_000 if n % 2 else 100}\n" for n in range(200)
    )
    desk.save("asset_id,capacity_mw,type,start,end,mw_lost\n" + "".join(rows))
    assert desk.heard("Doubted rows in the whole log: 100", "50%")


@pytest.mark.parametrize("end", ["2024-04-30 23:59", "2024-05-01 02:00"])
def test_a_row_on_the_last_evening_adds_no_month(desk, end):
    desk.save(desk.case("phantom-month/log").read_text().replace("2024-04-30 23:59", end))
    assert desk.days == ("2024-05-01", "2024-05-31")


def test_days_that_were_not_reported_are_unknown(desk):
    desk.save("unreported-days/power")
    assert desk.heard("did not report", ": 2.")
    assert desk.fleet("af", "period_h") == (0, 96)
    assert "2024-05-15 00:00 to 2024-05-17 00:00" in desk.workspace.quality()["reason"].item()
    desk.save("ReportDt,Unit,Power\n5/15/2024,Hazel 1,100\n5/15/2024,Hazel 2,100\n", "late.csv")
    assert desk.workspace.availability().select("period_h", "af").rows() == [(120, 0.2), (24, 1)]


def test_a_mistyped_year_in_a_daily_source_is_rejected(desk):
    desk.save(desk.case("unreported-days/power").read_text() + "5/19/2025,Hazel 1,100\n")
    assert desk.heard("row 6", "far from the other days")
    assert desk.days == ("2024-05-13", "2024-05-18")


def test_the_size_of_a_reused_id_is_what_it_replaced(desk):
    for day in (4, 5, 6):
        desk.save(
            f"event_id,asset_id,type,start,end\n1,G,forced,2024-03-0{day} 08:00,2024-03-0{day} 18:00\n",
            f"{day}.csv",
        )
    assert desk.heard("Event id 1 replaced", "add 20 to the fleet's 10 forced hours")


def test_an_outage_on_both_sides_of_an_unreported_day_is_one_failure(desk):
    profile = '[columns]\nasset_id = "U"\nstart = "Day"\npower_percent = "Level"\n[defaults]\ntype = "forced"'
    (desk.workspace.path / "profiles" / "levels.toml").write_text(profile)
    levels = {1: 100, 2: 0, 4: 0, 5: 100}
    desk.save("U,Day,Level\n" + "".join(f"G,2024-05-0{day},{level}\n" for day, level in levels.items()))
    assert desk.fleet("failures", "repairs", "forced_h", "service_h") == (1, 1, 48, 48)


def test_days_between_snapshots_keep_their_known_outages(desk):
    profile = 'files = "*.csv"\n[snapshot]\nas_of = "As of"\ncovers_days = 1'
    (desk.workspace.path / "profiles" / "daily.toml").write_text(profile)
    for day, end in (("10", ""), ("14", "2024-05-12 00:00")):
        text = f"As of 2024-05-{day} 23:59\nasset_id,type,start,end\nG,forced,2024-05-10 12:00,{end}\n"
        (desk.inbox / f"{day}.csv").write_text(text)
    desk.workspace.refresh()
    assert desk.fleet("forced_h", "service_h") == (36, 12 + 24)
    assert desk.suspicions() == [("between_files", None)]
