"""While a page waits for its slow parts, it shows no figure of an earlier filter and forgets no control."""

import pytest

from tests.dashboard.driver import running_dashboard

pytestmark = pytest.mark.slow

LOG = """asset_id,asset_class,capacity_mw,type,start,end
A,coal,200,forced,2024-01-01 00:00,2024-01-02 00:00
B,coal,300,forced,2024-02-10 00:00,2024-02-11 00:00
C,gas,100,forced,2024-03-30 00:00,2024-04-01 00:00
"""
HELD_BY_A_FILE = """
import time
from gridrel.workspace import prepared
from gridrel_dashboard import waiting
prepared.LARGE_FROM, work_out = 0, waiting._work_out
def held(workspace, put_off):
    while (workspace.path / "hold").exists():
        time.sleep(0.05)
    work_out(workspace, put_off)
waiting._work_out = held
"""


def test_a_new_filter_clears_the_old_figures_and_keeps_the_controls(make_workspace, visit):
    folder = make_workspace(events=LOG).path
    with running_dashboard(folder, HELD_BY_A_FILE) as server:
        tab = visit(server, "reserve")
        with tab.redrawing():
            (field := tab.page.get_by_role("spinbutton", name="Reserve, MW")).fill("250")
            field.press("Enter")
        of_fleet = tab.figure("reliability")
        (folder / "hold").touch()
        tab.page.get_by_role("combobox", name="Class").click()
        tab.page.get_by_role("option", name="gas", exact=True).click()
        tab.page.locator(".gr-waiting").wait_for()
        tab.page.locator("h1").click()
        tab.page.get_by_text("To cover forced outages").wait_for(state="detached")
        assert not tab.page.locator("[data-figure], [data-table]").count() and field.input_value() == "250"
        (folder / "hold").unlink()
        tab.settle()
        assert tab.figure("reserve_mw") == "250" and tab.figure("reliability") != of_fleet
        assert "being worked out" not in tab.text
