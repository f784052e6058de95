from gridrel import Workspace


def test_the_page_ranks_events_and_measures_and_leads_to_a_working(demo_server, visit, demo_path):
    workspace = Workspace(demo_path)
    tab = visit(demo_server, "damage?by=component&measure=2")
    assert tab.page.locator(".js-plotly-plot").count() == 5
    assert tab.cells("damage-by-component")[0][0] == workspace.damage(by="component")["component"][0]
    assert [row[0] for row in tab.cells("measures")] == workspace.invest()["measure"].to_list()

    costliest = tab.cells("damage-by-event")[0]
    assert costliest[-1] == f"{workspace.damage(by='event')['total_cost'].max():,.0f}"
    tab.follow(costliest[0], within='[data-table="damage-by-event"]')
    assert "start_fuel_t × fuel_price_per_t" in tab.text
