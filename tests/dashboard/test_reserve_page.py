import re

from gridrel import Workspace
from gridrel.model import formats
from tests.dashboard.headless import draw


def test_what_if_controls_move_the_figures_and_every_part_draws(demo_server, visit, demo_path):
    reserve_mw = Workspace(demo_path).reserve()["reserve_mw"][0]
    tab = visit(demo_server, "reserve")
    lole_days = float(tab.figure("lole_days"))
    assert tab.figure("reserve_mw") == formats.amount(reserve_mw)

    tab.choose("Take out units", "Chornolis 1")
    assert tab.figure("reserve_mw") == formats.amount(reserve_mw - 300)
    assert float(tab.figure("lole_days")) > lole_days

    parts = {"Against the log": "reserve-check", "Against demand": "reserve-outlook", "Units": "reserve-elcc"}
    for part, table in parts.items():
        tab.click(tab.page.get_by_text(part, exact=True).first)
        assert tab.cells(table), part


def test_a_part_of_the_supply_gives_no_headline_of_reliability(make_workspace):
    events = "asset_id,capacity_mw,type,start,duration_h\n" + "".join(
        f"U{day % 3},100,forced,2024-01-{day:02} 00:00,10\n" for day in range(1, 29)
    )
    demand = "time,load_mw\n" + "".join(f"2024-01-10 {hour:02}:00,900\n" for hour in range(24))
    drawing = draw(make_workspace(events=events, demand=demand).path, "reserve")
    assert "only a part of the supply" in drawing.notices("warning")[0]
    assert re.findall(r'data-figure="(\w+)"', drawing.html) == [
        "peak_mw", "capacity_mw", "left_out_mw", "required_reserve_mw",
    ]  # fmt: skip
