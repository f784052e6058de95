"""Names and causes that look like markup or formulas appear as typed, and run nowhere."""

import csv
import io
from urllib.parse import urlencode

import pytest

from gridrel import Workspace
from tests.dashboard.test_pages import walk

pytestmark = pytest.mark.slow

NAMES = ["<b>x</b>", "[a](b)", "$5 *x*", "=1+1", "O'Neil", "$x$ %{y} &amp;", ":red[r] <a href=z>z</a>"]

MARKUP_THAT_RAN = """() => [...document.querySelectorAll('b, em, a, tspan, .katex, span[style*=color]')]
    .filter(part => part.matches('.katex') || ['x', 'a', 'r', 'z'].includes(part.textContent))
    .map(part => part.outerHTML)"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("odd-names")
    (folder / "gridrel.toml").write_text(
        'name = "<b>x</b>"\ntimezone = "UTC"\n[costs]\ncurrency = "$"\ntariff_per_mwh = 50', encoding="utf-8"
    )
    with (folder / "[a](b).csv").open("w", encoding="utf-8", newline="") as file:
        log = csv.writer(file)
        log.writerow(
            ["asset_id", "asset_class", "plant", "cause", "component", "type", "start", "end", "capacity_mw"]
        )
        for day, name in enumerate(NAMES, start=1):
            for month in range(1, 13):
                start = f"2024-{month:02}-{day + month:02}"
                log.writerow([*[name] * 5, "forced", f"{start} 00:00", f"{start} {day + month:02}:00", 100])
            log.writerow([*[name] * 5, "forced", "2024-12-30 00:00", "", 100])
        log.writerow(["=1+1", *[""] * 4, "<b>x</b>", "2024-03-01 00:00", "", ""])
    Workspace(folder).load(folder / "[a](b).csv")
    return folder


def test_no_page_runs_them(serve, visit, folder):
    tab = visit(serve(folder), "load")
    for address, _page in walk(tab):
        assert tab.page.evaluate(MARKUP_THAT_RAN) == [], address
        assert not any(escape in tab.text for escape in ("&lt;", "&#", "\\<", "\\[", "\\$")), address


def test_they_appear_as_typed_in_tables_charts_filters_and_links(serve, visit, folder):
    tab = visit(serve(folder), "undersupply")
    for chart in ("causes", "assets"):
        assert set(tab.page.locator(f".st-key-{chart} .ytick text").all_text_contents()) == set(NAMES)
    tab.go("fleet?by=asset")
    assert {tuple(row[:3]) for row in tab.cells("availability-by-asset")} == {(name,) * 3 for name in NAMES}
    for name in NAMES:
        tab.go("events?" + urlencode({"plant": name}))
        assert name in tab.page.get_by_test_id("stMultiSelect").first.inner_text()
        assert {row[2] for row in tab.cells("events")} == {name}
    for name in ("<b>x</b>", "O'Neil"):
        tab.go("events").follow(name, '[data-table="events"]')
        assert tab.query["asset"] == [name] and name in tab.cells("asset-events")[0]
        assert tab.page.evaluate(MARKUP_THAT_RAN) == []
    tab.click(tab.page.locator('[data-table="asset-events"] a').first)
    assert ["cause", "O'Neil"] in tab.cells("source-row") and "[a](b).csv, row" in tab.text


def test_a_download_holds_no_formula(serve, visit, folder):
    tab = visit(serve(folder), "events")
    rows = list(csv.DictReader(io.StringIO(tab.download_table("events").decode("utf-8-sig"))))
    assert {row["cause"] for row in rows} == {"'=1+1" if name == "=1+1" else name for name in NAMES}
    rejected = csv.reader(io.StringIO(tab.go("quality").download_table("findings").decode("utf-8-sig")))
    cells = [cell for row in rejected for cell in row]
    assert any("=1+1" in cell for cell in cells) and not any(cell.startswith("=") for cell in cells)
