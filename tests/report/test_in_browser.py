"""Names that look like markup stay text, in a real browser and in the workbook."""

import csv
import re
import zipfile

import openpyxl
import pytest
from playwright.sync_api import sync_playwright

import gridrel
from gridrel.report.pdf import find_browser
from gridrel.report.write import write_report

NAMES = ["<b>x</b>", "[a](b)", "$5 *x*", "=1+1", "O'Neil", "</script><i>", "{month} %{y} $x$", '&amp; "q"']
COMPANY = '</style>"&<b>'
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
A4_TEXT_WIDTH_PX = 680

pytestmark = pytest.mark.slow
needs_browser = pytest.mark.skipif(find_browser() is None, reason="no Chrome, Edge or Chromium")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    (folder / "gridrel.toml").write_text(f"name = '{COMPANY}'\ntimezone = 'UTC'", encoding="utf-8")
    with (folder / "events.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(
            ["asset_id", "plant", "asset_class", "cause", "capacity_mw", "type", "start", "duration_h"]
        )
        for hours, name in enumerate([*NAMES, "W" * 90], start=1):
            writer.writerows(
                [*[name] * 4, 100, "forced", f"2024-0{month}-05 00:00", hours * month] for month in (3, 4)
            )
    workspace = gridrel.Workspace(folder)
    workspace.load(folder / "events.csv")
    return write_report(workspace, language="uk", pdf=find_browser() is not None)


@needs_browser
def test_the_page_shows_names_as_typed_offline_and_within_the_paper(files):
    requests, errors = [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=QUIET)
        page = browser.new_page(offline=True, viewport={"width": A4_TEXT_WIDTH_PX, "height": 900})
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", errors.append)
        page.emulate_media(media="print")
        page.goto(files[0].as_uri())
        assert set(NAMES) <= set(page.locator("#major_events .ytick").all_text_contents())
        assert set(NAMES) <= set(page.locator("#plants_and_classes td").all_text_contents())
        assert page.locator(".subject").text_content() == COMPANY
        assert page.locator("main b, main i, main a").count() == 0
        assert page.locator(".chart:has(.main-svg)").count() == page.locator(".chart").count() >= 3
        assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH_PX
        browser.close()
    assert (requests, errors) == ([files[0].as_uri()], [])


@needs_browser
def test_a_phone_shows_each_chart_whole(files):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=QUIET)
        page = browser.new_page(offline=True, viewport={"width": 390, "height": 800})
        page.goto(files[0].as_uri())
        edges = page.locator(".main-svg").evaluate_all("all => all.map(c => c.getBoundingClientRect().right)")
        browser.close()
    assert edges and max(edges) <= 390


@needs_browser
def test_the_pdf_is_a4(files):
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", files[2].read_bytes())
    assert len(boxes) >= 4
    assert {(round(float(width)), round(float(height))) for width, height in boxes} == {(595, 842)}
    assert sorted(path.name for path in files[2].parent.iterdir()) == sorted(path.name for path in files)


def test_the_workbook_holds_names_as_text(files):
    cells = [cell for sheet in openpyxl.load_workbook(files[1]) for row in sheet.iter_rows() for cell in row]
    assert set(NAMES) <= {cell.value for cell in cells if cell.data_type == "s"}
    assert not [
        cell.value for cell in cells if cell.data_type == "f" or (cell.hyperlink and cell.hyperlink.target)
    ]
    with zipfile.ZipFile(files[1]) as archive:
        charts = b"".join(archive.read(name) for name in archive.namelist() if "charts/chart" in name)
    assert all(
        re.fullmatch(rb"[^!]+![$A-Z0-9:]+", formula) for formula in re.findall(rb"<c:f>(.*?)</c:f>", charts)
    )


def test_ukrainian_has_its_own_file_words_and_numbers(files):
    text = files[0].read_text(encoding="utf-8")
    assert files[0].name == "2024-04-uk.html"
    assert "Звіт про надійність: квітень 2024" in text
    # 180 h of 9 units in 720 h.
    assert "<strong>97,2%</strong>" in text
