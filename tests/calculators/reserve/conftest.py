import polars as pl
import pytest

from gridrel.calculators.reserve.demand import demand_from_table
from gridrel.calculators.reserve.unit_table import fleet_from_table


@pytest.fixture(scope="session")
def make_fleet():
    return lambda **columns: fleet_from_table(pl.DataFrame(columns, strict=False))


@pytest.fixture(scope="session")
def rts_fleet(public_data):
    return fleet_from_table(pl.read_csv(public_data / "rts79" / "generators.csv"))


@pytest.fixture(scope="session")
def rts_demand(public_data):
    return demand_from_table(pl.read_csv(public_data / "rts79" / "load_hourly.csv"))
