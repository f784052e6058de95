import tomllib
from datetime import date

import polars as pl
import pytest

from gridrel.calculators.damage.price_book import price_book
from gridrel.model.errors import GridrelError
from gridrel.model.settings.costs import CostSettings
from gridrel.model.toml_file import check_model

ASSETS = pl.DataFrame(
    {
        "asset_id": ["A", "B", "C", "D"],
        "asset_class": ["gas", "coal", "coal", "coal"],
        "plant": [None, None, "P", "P"],
    }
)


def costs(text):
    return check_model(tomllib.loads(text), CostSettings, "gridrel.toml")


def prices(text, key, day=date(2024, 1, 1)):
    book = price_book(costs(text), ASSETS)
    rows = ASSETS.with_columns(day=day).with_columns(period=book.period_at(pl.col("day"))).lazy()
    return book.attach(rows).collect()[key].to_list()


def test_the_narrowest_level_decides_and_within_it_the_latest_change():
    text = """
        tariff_per_mwh = 1
        change = [{from = 2024-06-01, tariff_per_mwh = 11}, {from = 2024-03-01, tariff_per_mwh = 10}]
        class.COAL.tariff_per_mwh = 2
        plant.p.change = [{from = 2024-03-01, tariff_per_mwh = 3}]
        asset.d.tariff_per_mwh = 0
    """
    assert prices(text, "tariff_per_mwh", date(2024, 2, 29)) == [1, 2, 2, 0]
    assert prices(text, "tariff_per_mwh", date(2024, 3, 1)) == [10, 2, 3, 0]
    assert prices(text, "tariff_per_mwh", date(2025, 1, 1)) == [11, 2, 3, 0]


def test_a_price_that_is_not_set_stays_unknown():
    assert prices("class.gas.repair_per_mw_day = 5", "repair_per_mw_day") == [5, None, None, None]


def test_the_ageing_factor_may_be_a_sum_of_excess_ratios():
    text = "class.gas.ageing_excess = {failures = 0.5, repair_time = 0.4, overhauls = 0.3}"
    assert prices(text, "ageing_factor") == pytest.approx([1.2, 1, 1, 1])


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("tariff_per_mwh = -1", "tariff_per_mwh"),
        ("tariff_per_mwh = true", "tariff_per_mwh"),
        ("tariff_per_mwh = nan", "tariff_per_mwh"),
        ("network_loss = 15", "network_loss"),
        ("asset.U1.replaced_share = -0.1", "asset.U1.replaced_share"),
        ("class.gas.change = [{from = 2024-01-01, transport_cost = -5}]", "transport_cost"),
        ("pollutant.SO2.rate_per_t = -80", "pollutant.SO2.rate_per_t"),
        ("class.gas.tarif_per_mwh = 1", "nearest is 'tariff_per_mwh'"),
        ("asset.u1 = {}\nasset.U1 = {}", "the same asset"),
    ],
)
def test_bad_prices_are_refused_by_name(text, named):
    with pytest.raises(GridrelError, match=named):
        costs(text)
