"""Each Excel template, filled in as its user would, loads with no profile and no doubt."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from gridrel import GridrelError
from gridrel.model.language import use_language
from gridrel.model.settings.input import InputSettings
from gridrel.workspace.dry_run import preview_file
from gridrel.workspace.own_files import read_price_sheet
from gridrel.workspace.templates import TEMPLATE_COLUMNS, price_template, table_template

LOG = "asset_id,asset_class,capacity_mw,type,start,duration_h\n{=A1},=1+1,200,forced,2024-03-05 00:00,10\n"
CELLS = {
    "asset_id": "G1", "asset_class": "Steam", "plant": "North", "capacity_mw": 300, "mw_lost": 50,
    "start": datetime(2024, 3, 4, 8, 30), "end": datetime(2024, 3, 6), "cause": "leak", "component": "boiler",
    "repair_cost": 1000, "commissioned": date(1980, 5, 1), "retired": date(2030, 1, 1),
    "is_retired_by_failure": False, "length_km": 12, "condition": 0.5, "customers_served": 40,
    "maintenance_weeks": 3, "valid_from": date(2020, 1, 1), "time": datetime(2024, 3, 4, 8), "load_mw": 900,
    "wind_mw": 20, "solar_mw": 10, "hydro_mw": 5, "month": date(2024, 3, 1), "net_mwh": 1000,
    "contract_mwh": 1100, "service_h": 600, "attempted_starts": 3, "actual_starts": 2, "fuel_t": 400,
}  # fmt: skip


def opened(workspace, language, write, *arguments):
    with workspace.session() as session, use_language(language, "page"):
        return openpyxl.load_workbook(io.BytesIO(write(session, *arguments)))


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize("kind", TEMPLATE_COLUMNS)
def test_every_column_is_read_as_what_it_is(make_workspace, kind, language):
    workspace, names = make_workspace(), TEMPLATE_COLUMNS[kind].split()
    book = opened(workspace, language, table_template, kind)
    sheet = book.active
    assert sheet.max_row == 1, "an example row would be loaded as true"
    offered = [
        rule.formula1.strip('"').split(",") for rule in sheet.data_validations.dataValidation if rule.formula1
    ]
    for word in offered[0] if kind == "events" else [None]:
        sheet.append([CELLS.get(name, word) for name in names])
    book.save(workspace.path / "filled.xlsx")
    with workspace.session() as session:
        (table,) = preview_file(session, workspace.path / "filled.xlsx")
    headers = [cell.value for cell in sheet[1]]
    assert (table.kind, table.columns) == (
        kind,
        {name: (header,) for name, header in zip(names, headers, strict=True)},
    )
    assert (table.rows_accepted, table.notices) == (table.rows_read, ())
    if kind == "events":
        assert table.first_records["type"].to_list() == ["forced", "maintenance", "planned", "reserve"]


def test_the_register_lists_the_logs_assets_as_text(make_workspace):
    row = opened(make_workspace(events=LOG), "en", table_template, "assets").active[2]
    assert [(cell.value, cell.data_type) for cell in row[:2]] == [("{=A1}", "s"), ("=1+1", "s")]
    assert row[3].value == 200


@pytest.mark.parametrize("language", ["en", "uk"])
def test_prices_come_back_as_settings(make_workspace, language):
    workspace = make_workspace("[costs]\nnetwork_loss = 0.07\ncurrency = '=1+1'")
    book, path = opened(workspace, language, price_template), workspace.path / "prices.xlsx"
    cells = {row[0].value: row[2] for row in book.active.iter_rows(min_row=2)}
    assert (cells["network_loss"].value, cells["currency"].data_type) == (7, "s")
    cells["tariff_per_mwh"].value, cells["fuel_price_per_t"].value = 1.234, "2 500,5"
    cells["replaced_share"].value, cells["replaced_share"].number_format = 0.3, "0%"
    book.active.insert_rows(1)
    book.active["B1"] = "A title of the user's"
    book.save(path)
    prices = {key: value for (_costs, key), value in read_price_sheet(path, InputSettings()).items()}
    assert prices == {
        "currency": "=1+1", "network_loss": 0.07, "tariff_per_mwh": 1.234, "fuel_price_per_t": 2500.5,
        "replaced_share": 0.3,
    }  # fmt: skip
    cells["network_loss"].value = 150
    book.save(path)
    with pytest.raises(GridrelError, match=r"prices.xlsx, sheet Sheet1, row 5: It must be at most 100"):
        read_price_sheet(path, InputSettings())
