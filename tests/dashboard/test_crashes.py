"""A section that crashes costs the reader only that section, and fails the test that drew it."""

import pytest

from gridrel.charts import fleet
from tests.dashboard.driver import Tab, running_dashboard
from tests.dashboard.headless import Fault, draw

pytestmark = pytest.mark.slow

LOG = "asset_id,type,start,end,capacity_mw\nG1,forced,2024-01-05 00:00,2024-01-06 00:00,100\n"
BREAK_A_CHART = "from gridrel.charts import fleet; fleet.index_trend = lambda *_, **__: 1 / 0"


def test_in_a_browser(make_workspace, browser):
    with (
        pytest.raises(AssertionError, match="ZeroDivisionError"),
        running_dashboard(make_workspace(events=LOG).path, prelude=BREAK_A_CHART) as server,
    ):
        tab = Tab(browser, server.url)
        with pytest.raises(AssertionError, match="This part could not be shown"):
            tab.open("fleet")
        faults, above, below = tab.faults, tab.figure("lost_mwh"), tab.cells("availability-by-class")
        tab.close()
    assert (len(faults), above, below[0][-1]) == (1, "2,400", "2,400")


def test_without_a_browser(make_workspace, monkeypatch, crashes):
    monkeypatch.setattr(fleet, "index_trend", lambda *_, **__: 1 / 0)
    with pytest.raises(Fault, match="This part could not be shown") as fault:
        draw(make_workspace(events=LOG).path, "fleet")
    assert fault.value.drawing.cells("availability-by-class")[0][-1] == "2,400"
    assert crashes.pop().exc_info[0] is ZeroDivisionError
