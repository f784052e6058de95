import pytest

from gridrel.calculators.reserve.roles import guess_roles

CLASSES = {
    "unit": "Coal|Gas turbine|Combined cycle|Pressurised water reactor|Hydrogen|Gasoline|Pipeline gas|ТЕС|"
    "АЭС|Енергоблок 300|Турбогенератор|Combustion turbine|Winding|Lignite|100 MW|Котел",
    "wind": "Wind|Wind Offshore|wind_turbine|ВЕС|Вітрова|Ветровая|ВЭС",
    "solar": "Solar|Solar PV|PV|СЕС|Сонячна|Солнечная батарея|Фотоелектрична",
    "storage": "Battery|BESS|Energy storage|Hydro Pumped Storage|ГАЕС|Накопитель|Акумулятор",
    "hydro": "Hydro|Water|Hydro Water Reservoir|Hydro Run-of-river and poundage|ГЕС|Гидроагрегат",
    "network": "Transformer|Autotransformer 330|Line|Lines 110kV|Circuit breaker|Трансформатор|ПЛ-110|ВЛ 35|"
    "Вимикач|Кабельная линия|Wind farm cable",
}


@pytest.mark.parametrize("role", CLASSES)
def test_class_words(role):
    classes = CLASSES[role].split("|")
    assert dict(zip(classes, guess_roles(classes, classes), strict=True)) == dict.fromkeys(classes, role)


def test_a_name_is_read_only_where_the_class_says_nothing():
    roles = guess_roles(["Gas", "Other", None, "Other"], ["WIND_GT1", "X_BESS1", "Y_SOLAR", "DIESEL"])
    assert roles == ["unit", "storage", "solar", "unit"]


def test_a_nameless_class_follows_most_of_its_names():
    names = [*(f"SITE{number}_BES1" for number in range(6)), "MADERO_UNIT1"]
    assert guess_roles(["Not Available"] * 7, names) == ["storage"] * 7
