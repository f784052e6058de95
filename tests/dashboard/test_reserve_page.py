from gridrel import Workspace
from gridrel.model import formats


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
