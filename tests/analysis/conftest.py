import pytest

import gridrel

# 2024 has 8,784 hours. A: out 10 h, 20 h and 30 h, and in reserve for ten days between the first two.
# B: out when the year opens, then once more for good. C never fails. N is commissioned in the year.
ASSETS = """asset_id,asset_class,plant,capacity_mw,commissioned,retired,is_retired_by_failure,length_km
A,unit,North,100,2000-01-01,,,
B,unit,North,200,2010-01-01,,,
C,unit,South,100,,,,
N,unit,South,100,2024-07-01,,,
OLD,unit,South,100,1980-01-01,2015-01-01,true,
T,transformer,North,,1984-01-01,2024-07-01,true,
L1,line,Grid,,,,,50
L2,line,Grid,,,,,150
"""
EVENTS = """asset_id,type,start,end,mw_lost,component
A,forced,2024-01-11 00:00,2024-01-11 10:00,,boiler
A,reserve,2024-01-15 00:00,2024-01-25 00:00,,
A,forced,2024-02-01 00:00,2024-02-01 20:00,,turbine
A,forced,2024-02-29 12:00,2024-03-01 18:00,,boiler
A,forced,2024-05-01 00:00,2024-05-05 04:00,20,boiler
A,forced,2024-05-02 00:00,2024-05-02 10:00,40,boiler
B,forced,2023-12-30 00:00,2024-01-02 00:00,,turbine
B,forced,2024-12-30 00:00,,,boiler
N,forced,2024-07-02 00:00,2024-07-02 05:00,,turbine
L1,forced,2024-03-01 00:00,2024-03-01 02:00,,
L1,forced,2024-04-01 00:00,2024-04-01 00:00,,
"""
SETTINGS = 'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-12-31\n'


@pytest.fixture(scope="session")
def small_path(built_once):
    def fill(folder):
        folder.mkdir()
        for name, text in (("gridrel.toml", SETTINGS), ("assets.csv", ASSETS), ("events.csv", EVENTS)):
            (folder / name).write_text(text, encoding="utf-8")
        gridrel.Workspace(folder).load(folder / "assets.csv", folder / "events.csv")

    return built_once("small", fill)


@pytest.fixture
def small(small_path):
    return gridrel.Workspace(small_path)


@pytest.fixture
def small_copy(small_path, tmp_path):
    """small_copy("more settings") is the same workspace, free to change."""

    def copy(settings=""):
        (tmp_path / "warehouse.duckdb").write_bytes((small_path / "warehouse.duckdb").read_bytes())
        (tmp_path / "gridrel.toml").write_text(SETTINGS + settings, encoding="utf-8")
        return gridrel.Workspace(tmp_path)

    return copy


@pytest.fixture
def ercot(ercot_path):
    return gridrel.Workspace(ercot_path)


@pytest.fixture
def demo(demo_path):
    return gridrel.Workspace(demo_path)
