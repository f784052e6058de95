"""Data arriving while the dashboard runs: through the browser, and from the command line."""

import io
import subprocess

import openpyxl
import pytest

from gridrel import Workspace
from gridrel_dashboard.uploads import safe_name
from tests.dashboard.driver import GRIDREL

# Headers and type words that no vocabulary knows; the last row ends before it starts.
JOURNAL = """Thing;Sort;Went;Came back;Plate
G1;oops;15.01.2024 00:00;16.01.2024 12:00;200
G2;chores;20.01.2024 00:00;22.01.2024 00:00;100
G2;oops;25.01.2024 00:00;24.01.2024 00:00;100
"""
HEADER = "asset_id,type,start,end,capacity_mw\n"
JANUARY = 'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-01-31'


@pytest.mark.slow
def test_from_an_unknown_file_to_the_monthly_report(serve, visit, tmp_path):
    (tmp_path / "gridrel.toml").write_text(JANUARY, encoding="utf-8")
    tab = visit(serve(tmp_path), "fleet").follow("Load a file")
    tab.upload("journal.csv", JOURNAL.encode("cp1251"))
    assert tab.cells("as-written")[0] == JOURNAL.splitlines()[1].split(";")
    # The asset, the type, the start and the end are found by their cells.
    assert "guessed from the cells" in tab.text
    for label, choice in {"Capacity, MW": "Plate", "oops": "Forced", "chores": "Planned"}.items():
        tab.choose(label, choice)
    assert (tab.figure("rows_accepted"), tab.figure("rows_rejected")) == ("2", "1")
    assert not (tmp_path / "warehouse.duckdb").exists()

    tab.press("Save the profile and load").page.get_by_text("some rows were rejected").wait_for()
    assert "Thing" in (tmp_path / "profiles" / "journal.toml").read_text(encoding="utf-8")
    # 200 MW for 36 h, and 100 MW for 48 h.
    assert tab.settle().follow("Fleet reliability").figure("lost_mwh") == "12"
    assert "Lost energy, GWh" in tab.text

    tab.follow("Data quality")
    rejected = next(row for row in tab.cells("findings") if row[0] == "Rejected")
    assert rejected[1:3] == ["journal.csv", "4"]
    assert b"25.01.2024" in tab.download_table("findings")

    tab.follow("Monthly report").press("Build the report")
    assert b"12,000" in tab.download(tab.page.get_by_role("button", name="Download the web page"))
    sheets = openpyxl.load_workbook(
        io.BytesIO(tab.download(tab.page.get_by_role("button", name="Download for Excel")))
    )
    assert 12000 in [cell for sheet in sheets for row in sheet.values for cell in row]
    assert (tmp_path / "reports" / "2024-01.html").exists()

    # The next export is recognised unaided, restates the reported month, and can be undone.
    tab.follow("Load data")
    tab.upload(
        "late.csv",
        f"{JOURNAL.splitlines()[0]}\nG1;oops;28.01.2024 00:00;28.01.2024 10:00;200\n".encode(),
    )
    assert "profile journal" in tab.text
    tab.press("Load now").page.get_by_text("Every page now includes").wait_for()
    tab.settle().follow("Data quality")
    assert ["Lost energy, MWh", "12,000", "14,000"] in [row[-3:] for row in tab.cells("restatements")]
    tab.page.get_by_role("button", name="Undo load 2").click()
    tab.press("Undo it").page.get_by_text("No figure of a monthly report has changed").wait_for()
    assert Workspace(tmp_path).availability(by="fleet")["lost_mwh"].item() == 12000

    # The journal comes again without its planned outage and with a slip, which is then confirmed.
    tab.settle().follow("Load data")
    header, first, *_rest = JOURNAL.splitlines()
    tab.upload("journal.csv", f"{header}\n{first}\nG1;oops;25.01.2024 00:00;25.01.2024 05:00;2000\n".encode())
    tab.press("Load now").page.get_by_text("was taken as a new edition").wait_for()
    assert tab.settle().follow("Data quality").cells("load-removed")[0][0] == "Removed"
    tab.page.get_by_role("button", name="Confirm a row").click()
    tab.press("The row is right").page.get_by_text("Rows that were checked and confirmed").wait_for()

    tab.settle().follow("Load data")
    tab.upload("broken.xlsx", b"PK\x03\x04 not a workbook")
    assert "broken.xlsx" in tab.page.locator(".gr-warning").inner_text()


@pytest.mark.slow
def test_a_load_from_the_command_line_while_five_browsers_read(make_workspace, serve, visit):
    workspace = make_workspace(JANUARY, events=f"{HEADER}G1,forced,2024-01-05 00:00,2024-01-06 00:00,100\n")
    more = workspace.path / "more.csv"
    more.write_text(f"{HEADER}G1,forced,2024-01-10 00:00,2024-01-12 00:00,100\n", encoding="utf-8")
    untouched, *tabs = (visit(serve(workspace.path), "events") for _ in range(6))
    old, new = ("2,400",), ("4,800", "2,400")

    def read_all():
        # All five ask before any is awaited, so that their reading overlaps.
        for tab in tabs:
            tab.start_going("events")
        for tab in tabs:
            tab.arrive()
        return {tuple(row[-1] for row in tab.cells("events")) for tab in tabs}

    seen = read_all()
    assert seen == {old}
    with subprocess.Popen([*GRIDREL, "load", str(more), "-w", str(workspace.path)]) as load:
        while load.poll() is None:
            seen |= read_all()
    assert load.returncode == 0 and seen <= {old, new}
    assert read_all() == {new}
    # A screen on a wall gets there with no click.
    untouched.page.get_by_text("4,800").wait_for()


@pytest.mark.parametrize(
    ("name", "saved_as"),
    [
        ("березень.xlsx", "березень.xlsx"),
        ("../a.csv", "a.csv"),
        ("C:\\logs\\a.csv", "a.csv"),
        ("..", "upload"),
    ],
)
def test_an_uploads_name_stays_inside_its_folder(name, saved_as):
    assert safe_name(name) == saved_as
