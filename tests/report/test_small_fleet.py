"""Reports of a fleet small enough to work out on paper."""

import re
import shutil

import docx
import pytest

import gridrel
from gridrel.report.write import write_report
from tests.report.reading import Page, sheet_rows

pytestmark = pytest.mark.slow

SETTINGS = """
name = "Paper Power"
timezone = "UTC"
observed_from = 2024-03-01
observed_to = 2024-05-10
[targets]
eaf = 0.95
[costs]
currency = "EUR"
tariff_per_mwh = 50
"""
ASSETS = """asset_id,asset_class,plant,capacity_mw
A,Coal,North,100
B,Coal,South/2,300
"""
TO_APRIL = """event_id,asset_id,type,start,end,mw_lost,cause
1,A,forced,2024-03-05 00:00,2024-03-07 00:00,,Tube leak
2,B,forced,2024-04-02 00:00,2024-04-03 16:00,,Bearing
3,A,forced,2024-04-10 00:00,2024-04-12 12:00,50,Mill
4,A,planned,2024-04-20 00:00,2024-04-23 00:00,,Overhaul
5,B,forced,2024-04-30 14:00,{end},,Bearing
"""
MAY = """6,A,forced,2024-05-02 00:00,2024-05-08 00:00,,Fire
7,B,planned,2024-05-25 00:00,2024-05-30 00:00,,Inspection
8,A,planned,2024-06-01 00:00,2024-06-05 00:00,,Inspection
"""


def loaded(folder, settings, events):
    for name, text in {"gridrel.toml": settings, "assets.csv": ASSETS, "events.csv": events}.items():
        (folder / name).write_text(text, encoding="utf-8")
    workspace = gridrel.Workspace(folder)
    workspace.load(folder / "assets.csv", folder / "events.csv")
    return workspace


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return loaded(tmp_path_factory.mktemp("paper"), SETTINGS, TO_APRIL.format(end="2024-05-04 00:00") + MAY)


@pytest.fixture(scope="module")
def files(workspace):
    return write_report(workspace)


@pytest.fixture(scope="module")
def april(files):
    return Page(files[0])


@pytest.fixture
def copy(workspace, files, tmp_path):
    return gridrel.Workspace(shutil.copytree(workspace.path, tmp_path / "copy"))


def test_the_default_is_the_last_complete_month(workspace, files, april):
    assert files == [workspace.path / "reports" / name for name in ("2024-04.html", "2024-04.xlsx")]
    assert "April 2024" in april.sections["header"]
    assert "Partial" not in april.sections["header"]


def test_the_summary_says_what_happened(april):
    # Forced: B 300 MW for 40 + 10 h, A 50 MW for 60 h. Planned: A 100 MW for 72 h. Of 400 MW for 720 h.
    assert april.cards["eaf"] == f"{1 - 25_200 / 288_000:.1%}"
    assert (april.cards["forced_mwh"], april.cards["total_cost"]) == ("18", "900,000")
    for sentence in (
        "against 98.4% the month before. The target of 95.0% was missed.",
        "forced +13.2 GWh and planned +7.2 GWh",
        "The number of failures was 2, against 1 the month before.",
        "The largest losses were at B (15 GWh; 83%) and A (3 GWh; 17%).",
        "Leading causes: Bearing (15 GWh; 83%) and Mill (3 GWh; 17%).",
        "The rise on the month before came most from B (+15 GWh); by cause, from Bearing",
        "Lost to forced outages, GWh",
    ):
        assert sentence in april.sections["summary"]
    assert "at the end of 30 Apr 2024: 1." in april.sections["standing"]


def test_the_summary_says_what_to_do_and_the_settings_are_in_words(april):
    changed, to_do = april.sections["summary"].split("What to do")
    assert "What changed" in changed and "Plan how to regain the targets" in to_do
    assert ["Targets", "Equivalent availability (EAF)", "95 %"] in april.tables["sources", "Settings"]


def test_a_word_file_that_was_edited_is_not_replaced(copy, cli):
    folder = copy.path / "reports"
    for _twice in range(2):
        assert cli("report", "--docx", "-w", copy.path).stdout.endswith("2024-04.docx\n")
    assert [path.name for path in folder.glob("*.docx")] == ["2024-04.docx"]
    document = docx.Document(folder / "2024-04.docx")
    document.add_paragraph("Signed.")
    document.save(folder / "2024-04.docx")
    cli("report", "-w", copy.path)
    (kept,) = folder.glob("*.docx")
    assert (kept.name, docx.Document(kept).paragraphs[-1].text) == ("2024-04-edited-1.docx", "Signed.")


def test_the_outlook_is_of_next_month_only(april):
    assert "25 May 2024" in april.sections["outlook"]
    assert "Jun" not in april.sections["outlook"]


def test_a_past_month_does_not_see_what_came_after(april, tmp_path):
    then = loaded(tmp_path, SETTINGS.replace("05-10", "04-30"), TO_APRIL.format(end=""))
    page = Page(write_report(then, "2024-04")[0])
    for section in ("key_figures", "damage", "rates", "reserve", "risk"):
        assert page.sections[section] == april.sections[section], section
    assert re.search(r"\d%", page.sections["reserve"])


def test_the_same_inputs_give_the_same_page(copy, files):
    shutil.rmtree(copy.path / ".cache")
    assert write_report(copy)[0].read_bytes() == files[0].read_bytes()


def test_a_correction_is_restated_now_and_next_month(copy, april):
    assert "No figure of an earlier report has changed" in april.sections["restatements"]
    correction = copy.path / "correction.csv"
    correction.write_text(
        "event_id,asset_id,type,start,end\n2,B,forced,2024-04-02 00:00,2024-04-04 02:00", encoding="utf-8"
    )
    copy.load(correction)
    may = write_report(copy, "2024-05", folder=copy.path / "draft")
    write_report(copy, "2024-04")
    april_again = write_report(copy, "2024-04")
    for page, workbook in (may, april_again):
        (row,) = (
            row for row in sheet_rows(workbook, "Restatements") if row["Figure"].startswith("Lost to forced")
        )
        assert (row["As reported"], row["As it stands now"]) == (18_000, 21_000)
        assert "have changed (April 2024)" in Page(page).sections["summary"]
    partial = Page(may[0])
    assert "Partial month: 1 May 2024 to 10 May 2024" in partial.sections["header"]
    assert "The number of failures was 1." in partial.sections["summary"]


def test_a_plant_report_has_its_own_figures_and_files(copy, cli):
    result = cli("report", "--plant", "south/2", "--draft", "-w", copy.path)
    (path,) = (copy.path / "reports" / "drafts").glob("2024-04-South-2-*.html")
    page = Page(path)
    assert str(path) in result.stdout
    assert page.cards["forced_mwh"] == "15"
    assert "Mill" not in "".join(page.sections.values())
    assert "whole fleet" in page.sections["reserve"]


def test_a_faulty_rule_file_costs_only_its_section(copy, cli):
    (copy.path / "rules").mkdir()
    (copy.path / "rules" / "relations.toml").write_text("not toml", encoding="utf-8")
    result = cli("report", "-w", copy.path)
    page = Page(copy.path / "reports" / "2024-04.html")
    assert "section 'Risk' is incomplete" in result.stderr
    assert "relations.toml" in page.sections["risk"]
    assert page.cards["forced_mwh"] == "18"


def test_a_file_that_cannot_be_replaced_leaves_the_earlier_issue_whole(copy, cli):
    page, workbook = (copy.path / "reports" / f"2024-04.{suffix}" for suffix in ("html", "xlsx"))
    page.write_bytes(b"earlier")
    workbook.unlink()
    workbook.mkdir()
    result = cli("report", "-w", copy.path)
    assert (result.exit_code, page.read_bytes()) == (1, b"earlier")
    assert "2024-04.xlsx: cannot be written" in result.stderr


def test_without_a_browser_the_other_files_are_still_written(copy, cli, monkeypatch):
    monkeypatch.setenv("GRIDREL_BROWSER", str(copy.path / "no-browser"))
    shutil.rmtree(copy.path / "reports")
    (copy.path / "reports").mkdir()
    (copy.path / "reports" / "2024-04.pdf").write_bytes(b"an earlier issue")
    result = cli("report", "--pdf", "-w", copy.path)
    assert result.exit_code == 1
    assert "No Chrome, Edge or Chromium" in result.stderr
    assert sorted(path.suffix for path in (copy.path / "reports").iterdir()) == [".html", ".xlsx"]


@pytest.mark.parametrize(
    ("arguments", "exit_code", "message"),
    [
        (("--month", "2024"), 2, "is not a month"),
        (("--month", "2024-13"), 2, "is not a month"),
        (("--month", "2024-06"), 1, "no data for that period"),
        (("--plant", "Nort"), 1, "The nearest is 'North'"),
    ],
)
def test_a_wrong_request_is_explained(workspace, cli, arguments, exit_code, message):
    result = cli("report", *arguments, "-w", workspace.path)
    assert result.exit_code == exit_code
    assert message in result.stderr


def test_an_empty_workspace_says_what_to_load(tmp_path, cli):
    result = cli("report", "-w", tmp_path)
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "gridrel load" in result.stderr


def test_a_log_with_no_capacity_claims_only_its_energy(tmp_path, examples):
    workspace = gridrel.Workspace(tmp_path)
    workspace.load(examples / "reading" / "no-capacity")
    write_report(workspace)
    text = (tmp_path / "reports" / "2024-05.html").read_text(encoding="utf-8")
    assert "took 1,920\xa0MWh" in text and "cannot give a failure rate" in text
    assert not re.search("was –|100.00%|No asset has failed more often", text)
