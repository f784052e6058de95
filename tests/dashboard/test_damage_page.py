from gridrel import Workspace
from gridrel.calculators.damage.parts import TERMS
from gridrel.model.settings.labels import LABELS
from gridrel_dashboard.formulas import QUANTITIES, in_words


def test_the_page_ranks_events_and_measures_and_leads_to_a_working(demo_server, visit, demo_path):
    workspace = Workspace(demo_path)
    tab = visit(demo_server, "damage?by=component&measure=2")
    assert tab.page.locator(".js-plotly-plot").count() == 5
    assert tab.cells("damage-by-component")[0][0] == workspace.damage(by="component")["component"][0]
    assert [row[0] for row in tab.cells("measures")] == workspace.invest()["measure"].to_list()

    costliest = tab.cells("damage-by-event")[0]
    assert costliest[-1] == f"{workspace.damage(by='event')['total_cost'].max() / 1e6:.1f}"
    assert "Damage, million EUR" in tab.page.locator('[data-table="damage-by-event"] thead').inner_text()
    tab.follow(costliest[0], within='[data-table="damage-by-event"]')
    assert "Starts × Fuel for one start × Fuel price" in tab.text and "Starts = 1;" in tab.text


def test_every_quantity_of_a_formula_has_words():
    assert {factor.column for term in TERMS for factor in term.factors} <= {*QUANTITIES, *LABELS}
    assert in_words("network_loss = 0.15; starts = 1e-05; tariff_per_mwh = ?") == (
        "Network loss = 0.15; Starts = 0.00001; Tariff = ?"
    )
