from gridrel import Workspace
from gridrel.model import formats


def test_the_page_shows_the_commands_figures_and_every_part_draws(demo_server, visit, demo_path):
    [month] = Workspace(demo_path).forecast(by="fleet", months=1).to_dicts()
    tab = visit(demo_server, "forecast")
    assert tab.figure("failures") == formats.number(round(month["expected_failures"]))
    assert "Months tested: 24." in tab.text and "What happened, the day's mean" in tab.text

    for part, table in {"By plant": "forecast", "By asset": "assets", "Back-test": "forecast-scores"}.items():
        tab.click(tab.page.get_by_text(part, exact=True).first)
        assert tab.cells(table), part
