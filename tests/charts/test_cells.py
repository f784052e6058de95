"""How a declared column is titled, and how its cells and intervals are written."""

from datetime import date, datetime

import pytest

from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.summary.tables import SUMMARY
from gridrel.model.answer import Row
from gridrel.model.input_columns import KINDS, STORED_KINDS
from gridrel.model.language import use_language
from gridrel.model.tables import (
    COUNT,
    DATE,
    ESTIMATE,
    FLAG,
    FORECAST_MWH,
    MONEY,
    MONTH,
    MWH,
    SERIAL,
    SHARE,
    TEXT,
    TIME,
    by_key,
)


def estimate(quantity, value, low, high):
    columns = by_key([quantity("x", "X", "An example.", interval=True)])
    return Row({"x": value, "x_low": low, "x_high": high}, columns)


def test_every_column_that_a_file_can_be_mapped_to_has_a_name():
    columns = [column for kind in STORED_KINDS for column in KINDS[kind] if not column.is_derived]
    assert [column.name for column in columns if column.label in ("", column.name)] == []


def test_every_index_of_availability_is_explained():
    indices = ("af", "eaf", "forced_outage_rate", "efor", "eford", "fof", "mof", "pof", "ncf", "readiness")
    assert all(AVAILABILITY.columns[index].explanation.endswith(".") for index in indices)


def test_a_title_has_the_unit_and_money_has_the_workspaces_currency():
    assert AVAILABILITY.columns["lost_mwh"].title == "Lost energy, MWh"
    damage = MONEY("cost", "Damage", "An example.")
    assert (damage.title, damage.priced_in("UAH").title) == ("Damage", "Damage, UAH")


def test_a_bound_is_named_and_written_like_its_column():
    columns = by_key([SHARE("eaf", "Equivalent availability (EAF)", "An example.", interval=True)])
    assert columns["eaf_low"].title == "Equivalent availability (EAF): lower bound"
    assert columns["eaf_high"].title == "Equivalent availability (EAF): upper bound"
    assert columns["eaf_low"].cell(0.5) == "50.0%"


@pytest.mark.parametrize(
    ("quantity", "value", "text"),
    [
        (MWH, None, "–"),
        (MWH, 12_345.6, "12,346"),
        (FORECAST_MWH, 12_345.6, "12,300"),
        (ESTIMATE, 0.00077649, "0.000776"),
        (COUNT, 2024, "2,024"),
        (SERIAL, 2024, "2024"),
        (FLAG, False, "no"),
        (MONTH, "2024-03", "Mar 2024"),
        (DATE, date(2024, 3, 5), "5 Mar 2024"),
        (TIME, datetime(2024, 3, 5, 14, 30), "5 Mar 2024 14:30"),
    ],
)
def test_a_cell_is_written_by_its_columns_quantity(quantity, value, text):
    assert quantity("x", "X", "An example.").cell(value) == text


def test_only_a_brief_cell_names_its_millions():
    cost = MONEY("cost", "Damage", "An example.")
    assert (cost.cell(1_234_567.0), cost.cell(1_234_567.0, is_brief=True)) == ("1,234,567", "1.23 million")


def test_codes_are_put_in_words_and_a_users_text_is_left_as_typed():
    kind = TEXT("type", "Type", "An example.", words={"reserve": "Reserve shutdown"})
    assert kind.cell("reserve") == "Reserve shutdown"
    with use_language("uk"):
        assert (kind.title, kind.cell("Forced")) == ("Тип", "Forced")


def test_a_row_about_a_figure_is_written_as_that_figure():
    eaf, failures = (
        Row({"figure": figure, "value": value}, SUMMARY.columns)
        for figure, value in (("eaf", 0.9), ("failures", 12.0))
    )
    assert (eaf.text("figure"), eaf.text("value")) == ("Equivalent availability (EAF)", "90.0%")
    assert (failures.text("figure"), failures.text("value")) == ("Failures", "12")


@pytest.mark.parametrize(
    ("quantity", "value", "low", "high", "text"),
    [
        (ESTIMATE, 1.369, 1.351, 1.392, "1.369 (1.351–1.392)"),
        (ESTIMATE, 1.369, 0.512, 3.46, "1.4 (0.51–3.5)"),
        (MWH, 1294.0, 868.0, 2013.0, "1,300 (870–2,000)"),
        (MONEY, 5.2, -12.4, 21.7, "5.2 (−12 – 22)"),
        (ESTIMATE, 0.0, None, 0.0312, "0 (≤ 0.031)"),
        (ESTIMATE, 1.369, 1.369, 1.369, "1.37"),
        (SHARE, 0.973, 0.961, 0.982, "97.3% (96.1%–98.2%)"),
        (SHARE, 0.99908, 0.958, 0.9999991, ">99.9% (95.8% – ≈100%)"),
        (SHARE, 0.99967, 0.99951, 0.99978, "99.967% (99.951%–99.978%)"),
        (SHARE, 0.0002, 0.0, 0.031, "<0.1% (0.0%–3.1%)"),
        (SHARE, 0.5, None, None, "50.0%"),
    ],
)
def test_an_estimate_has_the_digits_that_its_interval_earns(quantity, value, low, high, text):
    assert estimate(quantity, value, low, high).text("x") == text


def test_a_card_gets_the_estimate_and_its_interval_apart():
    row = estimate(MONEY, 2_340_000.0, 1_210_000.0, 4_560_000.0)
    assert row.estimate("x", is_brief=True) == ("2.34 million", "1.21 million – 4.56 million")
    with use_language("uk"):
        assert estimate(ESTIMATE, 1.369, 0.512, 3.46).estimate("x") == ("1,4", "0,51–3,5")
