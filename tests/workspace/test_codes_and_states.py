"""What only the warehouse can tell: a document's versions, an asset's names, and a state's end."""

import random
from datetime import datetime, timedelta
from itertools import permutations

import pytest

PLANT = "production_RegisteredResource."
UNIT = PLANT + "pSRType.powerSystemResources."


def document(mrid, unit, *, revision=1, created=1, name=None, days=(2, 3), status="", mw=400, periods=None):
    described = {PLANT + "mRID": "P", PLANT + "name": "Lake", UNIT + "nominalP": mw}
    described |= {UNIT + "mRID": unit, UNIT + "name": name or f"Lake {unit}"} if unit else {}
    start, end, step, points = periods or (*(f"2024-03-{day:02}T00:00Z" for day in days), "PT60M", [0])
    return (
        f"<Unavailability_MarketDocument><mRID>{mrid}</mRID><revisionNumber>{revision}</revisionNumber>\n"
        f"<type>A80</type><createdDateTime>2024-04-{created:02}T00:00:00Z</createdDateTime>"
        f"<docStatus><value>{status}</value></docStatus><TimeSeries><businessType>A54</businessType>"
        + "".join(f"<{tag}>{text}</{tag}>" for tag, text in described.items())
        + f"<Available_Period><timeInterval><start>{start}</start><end>{end}</end></timeInterval>"
        f"<resolution>{step}</resolution>"
        + "".join(
            f"<Point><position>{n}</position><quantity>{mw}</quantity></Point>"
            for n, mw in enumerate(points, 1)
        )
        + "</Available_Period></TimeSeries></Unavailability_MarketDocument>"
    )


def load_together(desk, documents):
    for number, text in enumerate(documents):
        (desk.inbox / f"{number}.xml").write_text(text)
    desk.workspace.load(desk.inbox)


@pytest.mark.parametrize("order", list(permutations(range(3)))[::2])
def test_the_last_version_of_a_document_wins_in_any_order(desk, order):
    versions = [
        document("d", "U1", created=9, days=(2, 9)),
        document("d", "U2", revision=2, created=2, days=(2, 5)),
        document("d", "U2", revision=2, created=3),
    ]
    withdrawn = [document("w", "U2", days=(20, 21), status="A13"), document("w", "U2", days=(20, 21))]
    load_together(desk, [*(versions[place] for place in order), *withdrawn])
    assert desk.workspace.events()["asset_id", "lost_mwh"].rows() == [("Lake U2", 9600)]


def test_an_asset_keeps_its_history_under_each_new_name(desk):
    desk.save(document("a", "U1", name="Maschine 1"), "a.xml")
    desk.save(document("b", "U1", name="Kraftblock", created=2, days=(5, 6)), "b.xml")
    desk.save("asset_id,asset_class,capacity_mw\nU1,steam,500\n", "register.csv")
    assert desk.workspace.availability()["asset_id", "failures", "lost_mwh"].rows() == [
        ("Kraftblock", 2, 24_000)
    ]
    desk.workspace.undo(2)
    assert desk.workspace.availability()["asset_id", "failures"].rows() == [("Maschine 1", 1)]


def test_a_plant_counts_until_its_units_are_known(desk):
    desk.save(document("p", None, mw=800, days=(10, 11)), "plant.xml")
    assert desk.fleet("lost_mwh") == 19_200
    desk.save(document("a", "U1"), "unit.xml")
    assert desk.heard("plant.xml", "whole plant", "would add 19,200")
    assert desk.fleet("capacity_mw", "lost_mwh") == (400, 9600)


def test_months_are_those_of_the_market_s_calendar(desk):
    desk.save(
        document("a", "U1", periods=("2024-02-29T23:00Z", "2024-04-30T22:00Z", "P1M", [0, 100])), "a.xml"
    )
    assert sorted(
        desk.workspace.sql("select hours_between(start_utc, end_utc) from core.events").to_series()
    ) == [720, 743]


def test_a_gads_number_is_corrected_within_its_year(desk):
    header = "asset_id,event_id,type,start,end,status\n"
    desk.save(
        header + "A,1,U1,2023-12-10 00:00,2023-12-11 00:00,\nA,2,U1,2023-12-20 00:00,2023-12-21 00:00,\n",
        "a.csv",
    )
    desk.save(header + "A,1,U1,2024-01-10 00:00,2024-01-11 00:00,\n", "b.csv")
    desk.save(header + "A,1,U2,2024-01-10 12:00,2024-01-11 00:00,\nA,2,,,,cancelled\n", "c.csv")
    assert desk.fleet("failures", "forced_h") == (2, 36)


def test_a_plant_counts_again_when_its_only_unit_is_withdrawn(desk):
    unit = [document("a", "U1"), document("a", "U1", revision=2, status="A13")]
    load_together(desk, [document("p", None, mw=800), *unit])
    assert desk.fleet("capacity_mw", "lost_mwh") == (800, 19_200)


def test_a_gads_extension_has_the_type_of_what_it_extends_in_any_file(desk):
    for name, rows in {"a": ["A,SE,02,03", "A,SE,03,04", "B,SE,02,03"], "b": ["A,MO,01,02"]}.items():
        days = ("{},{},2024-03-{},2024-03-{}\n".format(*row.split(",")) for row in rows)
        desk.save("asset_id,type,start,end\n" + "".join(days), f"{name}.csv")
    assert desk.workspace.availability()["maintenance_h", "planned_h"].rows() == [(72, 0), (0, 24)]


def test_equal_files_that_name_two_assets(desk):
    (desk.workspace.path / "profiles" / "own.toml").write_text(
        'files = "WT*"\nfrom_file_name.asset_id = "{}_*"'
    )
    for name in ("WT1_2024.csv", "WT2_2024.csv"):
        desk.save("type,start,end\nforced,2024-03-13 08:00,2024-03-13 18:00\n", name)
    desk.workspace.load(desk.inbox)
    assert desk.workspace.availability()["asset_id", "forced_h"].rows() == [("WT1", 10), ("WT2", 10)]
    assert desk.workspace.loads().height == 2


def test_files_of_states_that_overlap_in_either_order(desk):
    (desk.workspace.path / "profiles" / "own.toml").write_text('files = "*"\nstate_changes = true')
    fault = "Unit,Time,Status\nA,2024-01-31 12:00,fault\n"
    desk.save(fault + "A,2024-02-01 12:00,running\nA,2024-02-20 12:00,planned\n", "2.csv")
    desk.save(fault, "1.csv")
    desk.save("Unit,Time,Status\nA,2024-02-21 12:00,running\n", "3.csv")
    assert desk.fleet("forced_h", "planned_h") == (24, 24)


def test_an_asset_whose_failures_are_unknown_adds_no_failure_free_time(make_workspace):
    rows = "".join(
        f"{name},100,forced,2024-01-10 00:00,2024-01-11 00:00,{mw}\n" for name, mw in (("A", ""), ("B", "?"))
    )
    workspace = make_workspace(events="asset_id,capacity_mw,type,start,end,mw_lost\n" + rows)
    assert workspace.rates()["mtbf_h"].item() == pytest.approx(744 - 24)


def test_a_state_lasts_into_the_next_file(desk):
    (desk.workspace.path / "profiles" / "states.toml").write_text(
        'state_changes = true\ncolumns.type = "Stan"'
    )
    desk.save("Unit,Time,Stan\nA,2024-03-31 20:00,fault\nA,2024-03-05 00:00,running\n", "march.csv")
    assert desk.fleet("forced_h") == 4
    desk.save(
        "Unit,Time,Stan\nA,2024-04-01 06:00,running\nA,2024-04-15 06:00,fault\nA,2024-04-15 07:00,ok\n",
        "april.csv",
    )
    assert desk.fleet("forced_h", "failures") == (11, 2)
    desk.workspace.undo(2)
    assert desk.workspace.events(types="forced")["end"].to_list() == [None]


@pytest.mark.parametrize("rule", ["add", "deepest"])
def test_energy_with_no_capacity_equals_an_hourly_sum(make_workspace, rule):
    rng, first = random.Random(rule), datetime(2024, 1, 1)
    events = [
        (rng.choice("AB"), start, start + rng.randrange(1, 300), rng.randrange(1, 90))
        for start in rng.sample(range(1100), 40)
    ]
    rows = (
        f"{name},forced,{first + timedelta(hours=a)},{first + timedelta(hours=b)},{mw}\n"
        for name, a, b, mw in events
    )
    settings = f'timezone = "UTC"\noverlap = "{rule}"\nobserved_from = 2024-01-01\nobserved_to = 2024-02-29'
    workspace = make_workspace(settings, events="asset_id,type,start,end,mw_lost\n" + "".join(rows))
    combine = sum if rule == "add" else max

    def energy(hours):
        return sum(
            combine([0, *(mw for name, a, b, mw in events if name == asset and a <= hour < b)])
            for asset in "AB"
            for hour in hours
        )

    for period, hours in (({}, range(1440)), ({"start": "2024-01-11", "end": "2024-02-04"}, range(240, 840))):
        for table in (
            workspace.availability(**period),
            workspace.events(**period),
            workspace.damage(**period),
        ):
            assert table["lost_mwh"].sum() == pytest.approx(energy(hours))


def test_one_unknown_loss_empties_only_its_own_month_and_asset(make_workspace):
    rows = [
        "A,100,forced,2024-01-10 00:00,2024-01-11 00:00,невідомо",
        "A,100,forced,2024-02-10 00:00,2024-02-11 00:00,",
    ]
    rows += ["B,100,forced,2024-01-12 00:00,2024-01-13 00:00,50"]
    workspace = make_workspace(
        events="asset_id,capacity_mw,type,start,end,mw_lost\n" + "\n".join(rows) + "\n"
    )
    months = workspace.availability(monthly=True)
    assert months["failures", "lost_mwh"].rows() == [(None, None), (1, 2400), (0, 1200), (0, 0)]
    assert workspace.damage(end="2024-01").sort("asset_id")["lost_mwh"].to_list() == [None, 1200]
