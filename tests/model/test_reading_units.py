import polars as pl
import pytest

from gridrel.model.answer import Answer
from gridrel.model.reading_units import for_reading, spoken
from gridrel.model.tables import MONEY, MWH, PER_HOUR, by_key

COLUMNS = by_key(
    [
        PER_HOUR("rate", "Rate", "", interval=True),
        MWH("lost", "Lost", ""),
        MWH("owed", "Owed", ""),
        MONEY("cost", "Cost", "").priced_in("UAH"),
    ]
)


def shown(**values):
    answer = for_reading(Answer(pl.DataFrame(values), COLUMNS))
    return {answer.title(name): answer.texts(name) for name in values if not COLUMNS[name].end}


def test_a_rate_and_its_interval_are_by_the_year():
    rates = {"rate": [1 / 876], "rate_low": [1 / 1752], "rate_high": [1 / 438]}
    assert shown(**rates) == {"Rate, 1/year": ["10 (5.0–20)"]}


def test_the_columns_of_a_table_change_their_unit_together():
    assert shown(lost=[2_500_000.0, 40_000.0], owed=[56_829.0, 0.0], cost=[6_780_000.0, 20_000.0]) == {
        "Lost, GWh": ["2,500", "40"],
        "Owed, GWh": ["56.8", "0"],
        "Cost, million UAH": ["6.8", "0.020"],
    }


def test_a_table_with_small_amounts_keeps_its_unit():
    assert shown(lost=[999_999.0], cost=[5.0]).keys() == {"Lost, MWh", "Cost, UAH"}
    assert shown(cost=[9_000_000.0, 5_700.0]) == {"Cost, UAH": ["9,000,000", "5,700"]}


@pytest.mark.parametrize(
    ("name", "value", "text"),
    [("lost", 9_000.0, "9,000 MWh"), ("lost", 56_829.0, "56.8 GWh"), ("cost", 6.78e6, "6.78 million UAH")],
)
def test_a_figure_in_a_sentence_has_its_unit(name, value, text):
    assert spoken(Answer(pl.DataFrame({name: [value]}), COLUMNS).row(), name).replace("\xa0", " ") == text
