from gridrel.warehouse.near_misses import near_misses


def test_slips_are_found_but_other_numbers_are_other_assets():
    registered = ["Vitrova 1", "Vitrova 2", "TP-10"]
    cyrillic = "ТР-10"
    found = near_misses([*registered, "vitrova-01", "Vitrva 2", "Vitrova 3", cyrillic], registered)
    assert found == {"vitrova-01": "Vitrova 1", "Vitrva 2": "Vitrova 2", cyrillic: "TP-10"}


def test_two_registered_ids_are_two_assets():
    assert near_misses(["G-1", "G 01"], ["G-1", "G 01"]) == {}
