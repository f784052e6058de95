"""Every page under each of its choices, with no browser. Drawing fails if any section crashes."""

import re

import pytest

from gridrel import Workspace
from gridrel_dashboard.navigation import page_modules
from tests.dashboard.headless import draw, draw_every_choice
from tests.wording import for_experts_only

pytestmark = pytest.mark.slow

CHOICES = {
    "overview": {"span"},
    "fleet": {"by", "measure"},
    "undersupply": {"worst"},
    "events": {"list"},
    "statistics": {"part", "months"},
    "forecast": {"part", "months"},
    "reserve": {"part"},
    "damage": {"by", "part"},
    "schemes": {"drawing", "part"},
    "risk_study": {"part"},
    "settings": {"part"},
}
NO_VALUE = re.compile(r"\b(None|nan|NaN|inf)\b")


@pytest.fixture(scope="module")
def bare_log(tmp_path_factory):
    """A year of outages with no type and no MW."""
    folder = tmp_path_factory.mktemp("bare")
    rows = (
        f"L{line},Line,unstated,2024-{month:02}-{line + month:02} 00:00,{line * month}\n"
        for line in (1, 2, 3)
        for month in range(1, 13)
    )
    (folder / "gridrel.toml").write_text('timezone = "UTC"', encoding="utf-8")
    (folder / "log.csv").write_text(
        "asset_id,asset_class,type,start,duration_h\n" + "".join(rows), encoding="utf-8"
    )
    Workspace(folder).load(folder / "log.csv")
    return folder


@pytest.mark.parametrize("page", page_modules())
def test_on_the_demo(demo_path, page):
    chosen = set()
    for query, drawing in draw_every_choice(demo_path, page):
        chosen |= query.keys()
        assert drawing.notices("warning") == [], query
        assert not NO_VALUE.search(drawing.text), query
        assert for_experts_only(drawing.text) == [], query
        assert (
            page == "settings"
            or re.search('class="gr-(answer|lead|steps)"', drawing.html)
            or query
            or page == "event"
        )
    assert chosen == CHOICES.get(page, set())


@pytest.mark.parametrize("page", page_modules())
def test_on_a_log_of_unstated_types_with_no_mw(bare_log, page):
    drawings = [({}, draw(bare_log, page))] if page == "schemes" else draw_every_choice(bare_log, page)
    for query, drawing in drawings:
        assert "Data to 31 Dec 2024" in drawing.text
        assert drawing.notices("warning") == [], query
        assert not NO_VALUE.search(drawing.text), query
        assert for_experts_only(drawing.text) == [], query


@pytest.fixture(scope="module")
def unsized_log(make_workspace):
    """One class has MW and no capacity, and the other a capacity and losses that are not known."""
    rows = (
        f"{asset},forced,2024-0{month}-1{month} 00:00,{month},{mw}\n"
        for asset, mw in (("A,Hydro,", 50), ("B,Steam,100", "unknown"))
        for month in (1, 2, 3)
    )
    return make_workspace(
        events="asset_id,asset_class,capacity_mw,type,start,duration_h,mw_lost\n" + "".join(rows)
    ).path


@pytest.mark.parametrize("page", sorted(set(page_modules()) - {"schemes", "load"}))
def test_on_a_log_of_losses_that_cannot_be_sized(unsized_log, page):
    for query, drawing in draw_every_choice(unsized_log, page):
        assert not NO_VALUE.search(drawing.text) and "100.00%" not in drawing.text, query


def test_an_event_of_unstated_type_leads_to_its_row(bare_log):
    key = Workspace(bare_log).events(order="earliest")["event_key"][0]
    drawing = draw(bare_log, "event", event=key)
    assert "Type not stated" in drawing.text and "log.csv, row 2" in drawing.text
    assert drawing.cells("source-row")[0] == ["asset_id", "L1"]


@pytest.mark.parametrize(
    ("column", "settings", "shown"),
    [
        ("customers", "customers_served = 400", "SAIDI, min"),
        ("customers", "", "See “Settings › Customers”."),
        ("load_cut_mw", "", "Energy not supplied, MWh"),
    ],
)
def test_on_a_network_with_no_units(make_workspace, column, settings, shown):
    rows = (
        f"F{day % 2},forced,2024-0{month}-{day} 10:00,2,{day}\n" for month in (1, 2) for day in (10, 15, 28)
    )
    log = f"asset_id,type,start,duration_h,{column}\n" + "".join(rows)
    path = make_workspace(f'timezone = "UTC"\n[continuity]\n{settings}', events=log).path
    for page in ("overview", "undersupply", "damage"):
        for query, drawing in draw_every_choice(path, page):
            assert drawing.notices("warning") == [] and not NO_VALUE.search(drawing.text), query
            assert page != "undersupply" or shown in drawing.text
    assert "EFOR" not in draw(path, "overview").text.split("All headline figures")[0]
