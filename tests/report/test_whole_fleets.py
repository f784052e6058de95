"""Reports of the demo, of ERCOT, and of logs that lack MW or types."""

import json
import re
import zipfile
from datetime import datetime

import openpyxl
import pytest

from gridrel import Workspace
from gridrel.report.pdf import print_to_pdf
from gridrel.report.sheet_cells import HEADER_ROW
from gridrel.report.write import write_report
from tests.report.reading import Page, sheet_rows
from tests.report.shared import shared_report
from tests.wording import for_experts_only

pytestmark = pytest.mark.slow

HEADLINES = {
    "eaf": ("Equivalent availability (EAF)", "availability", "{:.1%}"),
    "efor": ("Equivalent forced outage rate (EFOR)", "availability", "{:.1%}"),
    "failures": ("Failures", "availability", "{:,.0f}"),
    "forced_mwh": ("Lost to forced outages, MWh", "availability", "{:,.0f}"),
    "undersupplied_mwh": ("Undersupply, MWh", "damage", "{:,.0f}"),
    "total_cost": ("Damage, EUR", "damage", "{:,.0f}"),
}


@pytest.fixture(scope="module")
def demo_files(built_once, demo_path):
    return shared_report(built_once, demo_path)


@pytest.mark.parametrize(
    ("span", "start", "place"),
    [("Month", "2026-11", 0), ("Year to date", "2026", 3), ("Last 12 months", "2025-12", 6)],
)
def test_command_line_page_and_workbook_give_the_same_headlines(
    demo_path, demo_files, cli, span, start, place
):
    options = ("--by", "fleet", "--from", start, "--to", "2026-11", "--format", "json", "-w", demo_path)
    answers = {
        command: json.loads(cli(command, *options).stdout)[0] for command in ("availability", "damage")
    }
    on_page = Page(demo_files[0]).rows("key_figures")
    in_workbook = {row["Figure"]: row for row in sheet_rows(demo_files[1], "Key figures")}
    for figure, (name, command, pattern) in HEADLINES.items():
        value = answers[command][figure]
        assert on_page[name][place] == pattern.format(value)
        assert in_workbook[name][f"{span}: Actual"] == pytest.approx(value, rel=1e-9)


def test_last_months_forecast_stands_beside_what_happened(demo_path, demo_files):
    workspace, rows = Workspace(demo_path), Page(demo_files[0]).rows("hindsight")
    [then] = workspace.forecast(by="fleet", months=1, end="2026-10").to_dicts()
    [month] = workspace.availability(by="fleet", start="2026-11", end="2026-11").to_dicts()
    mean, low, high = (then[f"expected_failures{end}"] for end in ("", "_low", "_high"))
    assert rows["Failures"][:2] == [str(month["failures"]), f"{mean:.0f} ({low}–{high})"]
    assert rows["Lost to forced outages, MWh"][0] == f"{month['forced_mwh']:,.0f}"


def test_the_demo_fills_every_section_and_is_marked(demo_files):
    page = Page(demo_files[0])
    with_tables = {section for section, _ in page.tables}
    assert set(page.sections) - with_tables <= {
        "header",
        "summary",
        "standing",
        "data_quality",
        "restatements",
        "methods",
    }
    assert len(with_tables) >= 9
    assert "Synthetic data" in page.sections["header"]
    assert "Chornolis 4" in page.rows("risk")
    assert all("Synthetic data" in sheet["A2"].value for sheet in openpyxl.load_workbook(demo_files[1]))


def test_the_workbook_is_typed_labelled_frozen_and_charted(demo_files):
    workbook = openpyxl.load_workbook(demo_files[1])
    for sheet in workbook.worksheets[1:-1]:
        assert sheet.freeze_panes == f"B{HEADER_ROW + 2}"
        headers = [cell.value for cell in sheet[HEADER_ROW + 1] if cell.value]
        assert not [header for header in headers if re.match(r"[a-z0-9_]+(:|$)", header)], sheet.title
    assert [cell.value for cell in workbook["Summary"][HEADER_ROW + 2][:2]] == [
        cell.value for cell in workbook["Key figures"][HEADER_ROW + 2][:2]
    ]
    assert workbook["Key figures"].cell(HEADER_ROW + 2, 2).number_format == "0.00%"
    event = sheet_rows(demo_files[1], "Events")[0]
    assert isinstance(event["Start"], datetime)
    assert (event["File"], type(event["Row"])) == ("outages.csv", int)
    with zipfile.ZipFile(demo_files[1]) as archive:
        assert sum(name.startswith("xl/charts/chart") for name in archive.namelist()) >= 5


def test_the_ercot_report_says_what_the_log_lacks(built_once, ercot_path):
    page, workbook = shared_report(built_once, ercot_path)
    summary = Page(page).sections["summary"]
    assert page.name == "2023-08.html"
    assert "no planned outages or reserve shutdowns" in summary
    assert "not priced" in summary
    assert "assumed reserve" in Page(page).sections["standing"]
    assert len(sheet_rows(workbook, "Assets")) > 1100


def test_no_report_names_a_flag_or_a_key(built_once, demo_files, ercot_path):
    for path in (demo_files[0], shared_report(built_once, ercot_path)[0]):
        assert for_experts_only(" ".join(Page(path).sections.values())) == []


def test_no_page_of_the_pdf_is_half_empty_or_splits_a_short_table(demo_files, run_program, tmp_path):
    (pdf := tmp_path / "report.pdf").write_bytes(print_to_pdf(demo_files[0]))
    pages = run_program("pdftotext", "-bbox", pdf, "-").split("<page ")[1:]
    # In points: A4's text runs from 40 to 794, and the footer lies below it.
    ends = [max(y for y in map(float, re.findall(r'yMax="([\d.]+)"', page)) if y < 796) for page in pages]
    assert len(pages) > 8 and min(ends[:-1]) > 40 + 0.7 * 754
    texts = run_program("pdftotext", "-layout", pdf, "-").split("\f")
    assert all("ASAI" in text for text in texts if "The month, the year to date and" in text)


def test_assets_without_mw_are_ranked_by_hours(make_workspace):
    workspace = make_workspace(
        events="asset_id,asset_class,type,start,end\n"
        "L1,Line,forced,2024-04-02 00:00,2024-04-02 06:00\n"
        "L2,Line,forced,2024-04-09 00:00,2024-04-09 18:00\n"
    )
    page = Page(write_report(workspace)[0])
    assert "The largest losses were at L2 (18 h; 75%) and L1 (6 h; 25%)." in page.sections["summary"]
    assert "MWh" not in page.sections["summary"]


def test_the_decisions_are_ranked_beside_the_measures(demo_path, demo_files):
    workspace, rows = Workspace(demo_path), sheet_rows(demo_files[1], "Decisions")
    costs = [row["Cost of a year's delay, EUR"] for row in rows]
    assert costs == sorted(costs, reverse=True)
    assert {row["Kind"] for row in rows} == {"Replacement", "Moved overhaul", "Measure"}
    best = workspace.invest().row(0, named=True)
    annuity = workspace.invest(show="flows").filter(rank=1)["discount_factor"][1:].sum()
    assert (rows[0]["Decision"], costs[0]) == (best["measure"], pytest.approx(best["npv"] / annuity))
