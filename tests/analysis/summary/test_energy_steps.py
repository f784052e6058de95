import pytest

QUARTER = (
    'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-03-31\n[costs]\nreplaced_share = 0.25\n'
)
# In February both are out together for 4 hours.
LOG = """asset_id,asset_class,capacity_mw,type,start,duration_h
A,Steam,100,forced,2024-01-05 00:00,10
B,Steam,300,forced,2024-02-05 00:00,10
A,Steam,100,forced,2024-02-05 06:00,20
"""


def test_each_step_is_worked_out_by_hand(make_workspace):
    steps = make_workspace(f"{QUARTER}[reserve]\nreserve_mw = 200", events=LOG).summary(show="energy")
    # Beyond 200 MW: 100 MW for 6 h, and 200 MW for 4 h.
    assert steps["energy_mwh"].to_list() == pytest.approx([6000, 6000, 4500, 1400, None])
    assert steps["share_of_lost"][3] == pytest.approx(1400 / 6000)
    assert "needs the hourly demand" in steps["note"][4]


def test_an_assumed_reserve_gives_no_step(make_workspace):
    steps = make_workspace(QUARTER, events=LOG).summary(show="energy")
    assert steps["energy_mwh"].to_list() == [6000, 6000, 4500, None, None]
    assert "need the reserve" in steps["note"][3]
