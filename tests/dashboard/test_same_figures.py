"""The command line, the dashboard, the HTML report and its workbook give the same headline figures."""

import json

import openpyxl
import pytest

from tests.report.shared import shared_report

pytestmark = pytest.mark.slow

NAMES = {
    "eaf": "Equivalent availability (EAF)",
    "af": "Availability (AF)",
    "efor": "Equivalent forced outage rate (EFOR)",
    "eford": "Forced outage rate on demand (EFORd)",
    "failures": "Failures",
    "lost_mwh": "Lost energy, MWh",
    "forced_mwh": "Lost to forced outages, MWh",
    "undersupplied_mwh": "Undersupply, MWh",
    "total_cost": "Damage",
}
_KEY_FIGURES = """rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"""


def first_values(rows):
    """Each figure's first value, by its key. A name may be followed by the currency."""
    named = {str(row[0]).removesuffix(", EUR"): row[1] for row in rows if len(row) > 1}
    return {key: named.get(name) for key, name in NAMES.items()}


def as_written(key, value):
    return f"{value:.1%}" if key in ("eaf", "af", "efor", "eford") else f"{value:,.0f}"


@pytest.mark.parametrize(("source", "month"), [("demo", "2026-11"), ("ercot", "2023-08")])
def test_all_four_agree(request, cli, visit, built_once, source, month):
    folder = request.getfixturevalue(f"{source}_path")
    asked = ["--by", "fleet", "--from", month, "--to", month, "--format", "json", "-w", folder]
    (damage,), (availability,) = (json.loads(cli(name, *asked).stdout) for name in ("damage", "availability"))
    printed = {key: (damage | availability)[key] for key in NAMES}
    printed = {key: value for key, value in printed.items() if value is not None}
    assert len(printed) == (9 if source == "demo" else 8), "ERCOT has no prices"
    written = {key: as_written(key, value) for key, value in printed.items()}

    tab = visit(request.getfixturevalue(f"{source}_server"), f"?to={month}")
    assert first_values(tab.cells("summary")).items() >= written.items()
    cards = {key: tab.figure(key) for key in ("eaf", "efor")}
    assert cards.items() <= written.items()

    page, workbook = shared_report(built_once, folder)
    tab.page.set_content(page.read_text(encoding="utf-8"))
    rows = tab.page.locator("table").first.locator("tbody tr").evaluate_all(_KEY_FIGURES)
    assert first_values(rows).items() >= written.items()

    cells = first_values(openpyxl.load_workbook(workbook)["Key figures"].values)
    assert {key: cells[key] for key in printed} == pytest.approx(printed, rel=1e-12)
