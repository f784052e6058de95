"""Every page, in a real browser, on the demo, on a real log and on an empty workspace."""

import csv
import io
import re

import pytest

from gridrel import Workspace
from gridrel_dashboard.navigation import page_modules
from tests.wording import for_experts_only

pytestmark = pytest.mark.slow

PAGES = {name: module.PAGE for name, module in page_modules().items()}
ADDRESSES = ["" if name == "overview" else name for name in PAGES]

_SIDEWAYS_OVERFLOW = """() => [...document.querySelectorAll('[data-testid=stMain], .gr-card')]
    .filter(part => part.scrollWidth > part.clientWidth + 1).map(part => part.textContent.slice(0, 60))"""


def walk(tab, query=""):
    for address, page in zip(ADDRESSES, PAGES.values(), strict=True):
        tab.go(address + query)
        assert tab.page.evaluate(_SIDEWAYS_OVERFLOW) == [], address
        assert not re.search(r"\b(None|nan|NaN|Traceback)\b", tab.text), address
        yield address, page


def raw_names(tab):
    """Headings that show a column's name in the code, for want of a label."""
    headings = tab.page.locator("th[data-column], .gr-label").all_inner_texts()
    return [text for text in headings if re.fullmatch(r"[a-z][a-z0-9_]*\W*", text)]


def test_every_page_of_the_demo_has_content_and_says_it_is_synthetic(demo_server, visit):
    tab = visit(demo_server, "load")
    for address, page in walk(tab):
        assert tab.page.locator("h1").inner_text() == page.title
        assert "Data to 30 Nov 2026" in tab.text and "Synthetic data" in tab.text
        assert raw_names(tab) == [], address
        if address not in ("load", "report", "event", "settings"):
            assert tab.page.locator("[data-table]").count(), address
            assert tab.page.locator(".gr-warning").all_inner_texts() == [], address


@pytest.mark.parametrize("language", ["en", "uk"])
def test_the_first_screen_answers_without_scrolling(demo_server, visit, language):
    tab = visit(demo_server, f"?lang={language}", color_scheme="dark")
    cards = tab.page.locator(".gr-card")
    assert cards.count() == 10, "five of the fleet, and further down five of its customers"
    for card in cards.all():
        assert re.search(r"\d", card.locator(".gr-value").inner_text())
        assert card.locator(".gr-against").count() >= 2 and card.locator(".gr-spark").count() == 1
    assert cards.first.locator(".gr-against").count() == 4, "last month, last year, target and peers"
    for part in (".gr-cards", '[data-table="out-now"]', ".gr-attention > ul"):
        box = tab.page.locator(part).first.bounding_box()
        assert box["y"] + box["height"] <= 768, part


def test_every_page_works_on_ercot_and_says_what_that_log_lacks(ercot_server, visit):
    tab = visit(ercot_server, "load")
    for address, page in walk(tab):
        assert "Data to 17 Sept 2023" in tab.text and "Synthetic" not in tab.text
        if page.filters:
            assert (
                "no planned outages or reserve shutdowns" in tab.page.locator(".gr-notes").first.inner_text()
            )
        if address in ("", "undersupply"):
            assert tab.page.locator('a[href="./settings?part=prices"]').count()
        assert for_experts_only(tab.text) == [], address


def test_the_fleet_page_gives_ercots_independent_figures(ercot_server, visit, public_data):
    with (public_data / "ercot" / "expected.csv").open(encoding="utf-8") as file:
        expected = {row["asset_class"]: float(row["lost_mwh"]) for row in csv.DictReader(file)}
    tab = visit(ercot_server, "fleet?from=2022-12&to=2023-08&by=class")
    heading = tab.page.locator('[data-table="availability-by-class"] th').last.inner_text()
    in_mwh = {"Lost energy, MWh": 1, "Lost energy, GWh": 1000}[heading]
    shown = {row[0]: in_mwh * float(row[-1].replace(",", "")) for row in tab.cells("availability-by-class")}
    assert len(shown.keys() & expected.keys()) >= 8
    for name in shown.keys() & expected.keys():
        assert shown[name] == pytest.approx(expected[name], rel=0.005)


def test_every_page_of_an_empty_workspace_says_what_to_do_and_writes_nothing(serve, visit, tmp_path):
    tab = visit(serve(tmp_path), "load")
    for address, page in walk(tab):
        if page.needs_data:
            assert "No data is loaded yet. Load an outage log" in tab.text
        elif address not in ("load", "settings"):
            assert tab.page.locator(".gr-notice").count(), address
    assert list(tmp_path.iterdir()) == []


def test_filters_live_in_the_address_and_hold_across_pages(demo_server, visit, demo_path):
    tab = visit(demo_server, "fleet")
    tab.choose("From", "Jan 2025").choose("To", "Jun 2025").choose("Class", "Coal")
    chosen = {"from": ["2025-01"], "to": ["2025-06"], "class": ["Coal"]}
    assert tab.query == chosen
    expected = Workspace(demo_path).availability(by="fleet", start="2025-01", end="2025-06", classes="Coal")
    assert tab.figure("failures") == str(expected["failures"].item())

    tab.follow("Data quality").follow("Undersupply")
    assert tab.query == chosen
    assert tab.figure("failures") == str(expected["failures"].item())

    tab.click(tab.page.get_by_text("Українська"))
    assert tab.query == chosen | {"lang": ["uk"]}
    assert "Дані до 30.11.2026" in tab.text and "Переклад виконано мовною моделлю" in tab.page.content()
    tab.page.reload()
    assert tab.settle().figure("failures") == str(expected["failures"].item())


def test_a_wrong_address_gets_a_plain_answer(demo_server, visit):
    tab = visit(demo_server, "fleet?plant=Chornolis")
    assert "The nearest is 'Chornolis TPP'" in tab.text
    for address, answer in {
        "fleet?from=yesterday": "is not a year, month or day",
        "undersupply?from=2025-06&to=2025-01": "after it ends",
        "?to=1999-01": "There is no data for that period",
        "event?event=x": "Choose an event",
        "event?event=999999999999": "There is no event",
        "asset?asset=Nowhere": "No asset matches",
        "fleet?plant=Zoriana+NPP&class=Coal": "No asset was in service",
        "?class=Line": "Availability (AF)",
        "undersupply?class=Line": "shown in hours",
    }.items():
        assert answer in tab.go(address).text


def test_clicks_lead_from_the_fleet_to_a_row_of_the_source_file(demo_server, visit, demo_path):
    tab = visit(demo_server, "fleet?from=2026-01&to=2026-01")
    tab.follow("Chornolis TPP", '[data-table="availability-by-plant"]')
    assert {row[2] for row in tab.cells("availability-by-asset")} == {"Chornolis TPP"}
    tab.follow("Chornolis 4", '[data-table="availability-by-asset"]')
    tab.click(tab.page.locator('[data-table="asset-events"] a').first)

    name, number = re.match(r"(.+), row (\d+)", tab.page.locator(".gr-text").inner_text()).groups()
    with (demo_path / "inbox" / name).open(encoding="utf-8-sig", newline="") as file:
        lines = list(csv.reader(file))
    assert tab.cells("source-row") == [
        list(pair) for pair in zip(lines[0], lines[int(number) - 1], strict=True)
    ]
    assert "Chornolis 4" in lines[int(number) - 1]

    with tab.redrawing():
        tab.page.go_back()
    assert tab.page.locator('[data-table="asset-events"]').count() == 1


def test_events_are_searched_sorted_and_downloaded_whole(demo_server, visit, demo_path):
    tab = visit(demo_server, "events?type=forced")
    with tab.redrawing():
        tab.page.get_by_label("Search").fill("turbine")
        tab.page.keyboard.press("Enter")
    assert all("turbine" in " ".join(row).lower() for row in tab.cells("events"))

    tab.page.locator('th[data-column="counted_h"]').click()
    place = tab.page.locator('th[data-column="counted_h"]').evaluate("heading => heading.cellIndex")
    hours = [float(row[place].replace(",", "")) for row in tab.cells("events")]
    assert len(hours) == 50 and hours == sorted(hours, reverse=True)

    rows = list(csv.DictReader(io.StringIO(tab.download_table("events").decode("utf-8-sig"))))
    assert len(rows) == Workspace(demo_path).events(types="forced", search="turbine").height > 50
