import pytest

PREFIX = {"prefix_ids_with_plant": True}


def test_ids_take_their_plant_unless_they_begin_with_it(read):
    pairs = [
        "North,TG-1",
        "South,TG-1",
        "North,north TG-2",
        "North,North3",
        "North,Northgate",
        "1,1",
        ",TG-9",
    ]
    register = read("plant,asset_id,class\n" + "".join(f"{pair},steam\n" for pair in pairs), settings=PREFIX)
    assert register["asset_id"] == [
        *("North TG-1", "South TG-1", "north TG-2", "North3", "North Northgate", "1 1", "TG-9")
    ]
    assert register.reasons == "plant is empty, so the id 'TG-9' was not joined to a plant."


@pytest.mark.parametrize(
    ("kind", "header", "row"),
    [
        ("events", "type,start,end", "forced,2024-01-01,2024-01-02"),
        ("performance", "month,net_mwh", "2024-01,5"),
        ("schedule", "time,scheduled_mw", "2024-01-01 00:00,5"),
        ("inspections", "time,condition", "2024-01-01,0.5"),
        ("aliases", "alias", "G1"),
    ],
)
def test_every_kind_with_a_plant_column_is_prefixed(read, kind, header, row):
    table = read(f"Станція,asset_id,{header}\nПівнічна,ТГ-1,{row}\n", settings=PREFIX)
    assert (table.sources[0].kind, table["asset_id"]) == (kind, ["Північна ТГ-1"])


def test_a_table_with_no_plant_says_that_its_ids_stay(read):
    table = read("asset_id,class\nTG-1,steam\n", settings=PREFIX)
    assert table["asset_id"] == ["TG-1"]
    assert "no plant column" in table.notices


def test_a_profile_overrides_both_settings(read):
    log = "plant,asset_id,type,start,end,event_id\nNorth,TG-1,forced,2024-01-01,2024-01-02,7\n"
    both = PREFIX | {"ignore_event_ids": True}
    profile = "prefix_ids_with_plant = {0}\nignore_event_ids = {0}"
    for table in (read(log, settings=both), read(log, profile=profile.format("true"))):
        assert (table["asset_id"], table["event_id"]) == (["North TG-1"], [None])
    for table in (read(log), read(log, settings=both, profile=profile.format("false"))):
        assert (table["asset_id"], table["event_id"]) == (["TG-1"], ["7"])


def test_a_numbered_unit_with_no_plant_blames_the_plant(read):
    table = read("Станція,Блок,Клас\nПівнічна,1,блок\n,2,блок\n")
    assert table.outcomes == ["accepted", "rejected"]
    assert table.reasons.startswith("Станція is empty")
