from datetime import date

import pytest

from gridrel.workspace.history import record_reported

SETTINGS = """timezone = "UTC"
observed_from = 2023-01-01
observed_to = 2024-03-10
[targets]
eaf = 0.95
lost_mwh_per_year = 36600
[targets.plant.north]
eaf = 0.5
"""
EVENTS = """asset_id,plant,capacity_mw,type,start,end
G,North,100,forced,2023-02-01 00:00,2023-02-08 00:00
G,North,100,planned,2024-01-01 00:00,2024-01-04 00:00
G,North,100,forced,2024-02-10 00:00,2024-02-12 00:00
"""


@pytest.fixture
def workspace(make_workspace):
    return make_workspace(SETTINGS, events=EVENTS, peers="peer_group,eaf\nNational,0.83\n")


def figure(table, span, name):
    return table.filter(span=span, figure=name).row(0, named=True)


def test_the_last_complete_month_against_its_targets_and_peers(workspace):
    table = workspace.summary()
    eaf, lost = figure(table, "month", "eaf"), figure(table, "month", "lost_mwh")
    assert eaf["month"] == "2024-02"
    assert (eaf["value"], eaf["last_month"], eaf["last_year"]) == pytest.approx((27 / 29, 28 / 31, 21 / 28))
    assert (eaf["target"], eaf["is_on_target"], eaf["peer"]) == (0.95, False, 0.83)
    assert (lost["value"], lost["target"], lost["is_on_target"]) == (4800, pytest.approx(2900), False)
    assert figure(table, "year_to_date", "eaf")["value"] == pytest.approx(55 / 60)
    rolling = figure(table, "rolling_12", "lost_mwh")
    assert (rolling["value"], rolling["last_year"], rolling["target"]) == (12000, None, 36600)
    assert figure(table, "month", "total_cost")["value"] is None


def test_a_plant_has_its_own_targets_only(workspace):
    table = workspace.summary(plants="North")
    assert (figure(table, "month", "eaf")["target"], figure(table, "month", "lost_mwh")["target"]) == (
        0.5,
        None,
    )


def test_amounts_of_a_partial_month_are_not_compared_with_whole_months(workspace):
    table = workspace.summary(month="2024-03")
    assert (
        figure(table, "month", "lost_mwh")["is_partial"],
        figure(table, "month", "lost_mwh")["last_month"],
    ) == (True, None)
    assert figure(table, "month", "eaf")["last_month"] == pytest.approx(27 / 29)


def test_a_load_that_changes_a_reported_month_says_so(workspace):
    with workspace.session() as session:
        record_reported(session, date(2024, 2, 1), None)
    assert workspace.loads(show="restatements").is_empty()
    late = workspace.path / "late.csv"
    late.write_text("asset_id,type,start,end\nG,forced,2024-02-10 00:00,2024-02-13 00:00\n")
    with workspace.collect_notices() as notices:
        workspace.load(late)
    assert any("already reported: 2024-02" in notice for notice in notices)
    restated = workspace.loads(show="restatements").filter(figure="lost_mwh")
    assert restated.select("month", "reported_value", "current_value").rows() == [("2024-02", 4800, 7200)]
