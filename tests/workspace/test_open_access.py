import polars as pl
import pytest

from gridrel import GridrelError

EVENTS = "asset_id,type,start,end,cause\nO'Neil,forced,2024-01-10 00:00,2024-01-11 00:00,=1+1\n"


@pytest.fixture(scope="module")
def workspace(make_workspace):
    return make_workspace(events=EVENTS)


def test_sql_reads_the_tables(workspace):
    assert workspace.sql("select asset_id, end_utc - start_utc as length from events").rows() == [
        ("O'Neil", "1 day")
    ]
    assert workspace.availability(assets="o'neil")["failures"].item() == 1


def test_sql_pivots(workspace):
    wide = workspace.sql("-- за видами\npivot events on type using count(*) group by asset_id")
    assert wide.to_dicts() == [{"asset_id": "O'Neil", "forced": 1}]


@pytest.mark.parametrize(
    "query",
    [
        "delete from raw.events",
        "select 1; drop table raw.events",
        "copy core.events to '{folder}/out.csv'",
        "explain analyze copy core.events to '{folder}/out.csv'",
        "from read_csv('{folder}/events.csv')",
        "attach '{folder}/out.csv' as other",
        "copy (pivot core.events on type) to '{folder}/out.csv'",
        "create temp table t as pivot core.events on type",
        "select nonsense",
        "",
    ],
)
def test_sql_changes_nothing_and_reads_no_other_file(workspace, query):
    with pytest.raises(GridrelError):
        workspace.sql(query.format(folder=workspace.path))
    assert not (workspace.path / "out.csv").exists()
    assert workspace.sql("select count(*) from raw.events").item() == 1


def test_export_keeps_text_as_text(workspace, tmp_path):
    assert "mart.asset_months" in workspace.export(tmp_path)["table"]
    assert pl.read_parquet(tmp_path / "core_events.parquet")["cause"].item() == "=1+1"
    workspace.export(tmp_path, file_format="csv")
    assert pl.read_csv(tmp_path / "core_events.csv")["cause"].item() == "'=1+1"
