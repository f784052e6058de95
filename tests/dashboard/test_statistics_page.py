from gridrel import Workspace

CHARTS = {"uptime": 3, "repair": 3, "life": 3, "trend": 5, "bad_actors": 1, "forecast": 1, "used": 0}


def test_every_part_draws_and_a_class_with_no_curve_says_why(demo_server, visit, demo_path):
    tab = visit(demo_server, "statistics")
    for part, charts in CHARTS.items():
        tab.go(f"statistics?of=Breaker&part={part}")
        assert tab.page.locator(".js-plotly-plot").count() == charts, part

    assert "No curve: 0 completed spells" in tab.go("statistics?of=Coal&part=life").text
    tab.go("statistics?of=Coal&part=bad_actors")
    worst = Workspace(demo_path).rates(show="bad_actors").row(0, named=True)
    assert tab.cells("bad-actors")[0][:3] == [worst["asset_id"], worst["plant"], str(worst["failures"])]
