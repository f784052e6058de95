"""Finding the table in a file, and its columns by their usual words."""

from datetime import date

import pytest

from gridrel.ingest.read import read_table
from gridrel.model.errors import GridrelError
from gridrel.model.input_columns import KINDS, InputColumn

ROW = "G1;forced;2024-03-04 08:30;2024-03-05 10:00;37,5\n"


@pytest.mark.parametrize(
    "header",
    [
        " ASSET_ID ; Type ;START;End ; MW Lost",
        "AssetId;EventType;StartTime;EndTime;MWLost",
        "Unit;Outage type;From;To;Reduction (MW)",
        "Енергоблок;Вид ремонту;Початок;Закінчення;Зниження потужності, МВт",
        "Оборудование;Тип отключения;Дата и время начала;Дата окончания;Снижение мощности (МВт)",
    ],
)
def test_usual_headers(read, header):
    reading = read(f"{header}\n{ROW}")
    assert [reading[name][0] for name in ("asset_id", "type", "start", "end", "mw_lost")] == [
        *("G1", "forced", "2024-03-04 08:30", "2024-03-05 10:00", 37.5)
    ]


def test_titles_units_blank_rows_totals_and_footers(read):
    header = "Unit;Type;Start;End;Reduction\n"
    reading = read(
        f"Load\nUnit;All;;;\n\n{header};;dd.mm.yyyy;;kW\nMarch 2024\n{ROW};;;;\n{header}{ROW}"
        "Total for March;;;;75\nРазом;;;;75\n-----;---;---;---;---\nChief engineer;;;A. Bondar;\n"
    )
    assert reading["mw_lost"] == [0.0375, 0.0375]
    assert reading["row_number"] == [7, 10]
    assert reading.outcomes == ["skipped"] * 2 + ["accepted", "skipped", "accepted"] + ["skipped"] * 4


def test_a_header_of_two_rows_over_column_numbers(read):
    reading = read(
        "Блок;Вид;Відключення;;Включення;\n;;дата;час;дата;час\n1;2;3;4;5;6\nБ1;АР;14.03.24;8:30;15.03.24;9:00\n"
    )
    assert (reading["start"], reading["end"]) == (["2024-03-14 08:30"], ["2024-03-15 09:00"])
    assert reading.outcomes == ["skipped", "accepted"]


def test_faulty_last_rows_are_not_taken_for_footers(read):
    reading = read(
        f"asset_id;type;start;end;mw_lost\n{ROW}G2,forced,2024-03-04 08:30,,1\nG3;oops;soon;;\nG1;;;;\n"
    )
    assert reading.outcomes == ["accepted"] + ["rejected"] * 3


def test_an_asset_may_be_called_total(read):
    reading = read("asset_id,asset_class,capacity_mw\nTotal Energies 1,gas,400\nTotal,all,400\nNorth 2,,\n")
    assert reading.outcomes == ["accepted", "skipped", "rejected"]


def test_joined_exports_whose_columns_moved_are_refused(read):
    with pytest.raises(GridrelError, match="row 3: a second header"):
        read(f"asset_id;type;start;end;mw_lost\n{ROW}asset_id;type;start;end;capacity_mw\n{ROW}")


def test_a_column_given_twice_is_refused(read):
    with pytest.raises(GridrelError, match="'end' more than once"):
        read(f"asset_id;type;start;end;end\n{ROW}")


def test_ids_lose_stray_spaces_and_keep_case_and_zeros(read):
    assert read("asset_id,asset_class\n  Unit\xa0  7 ,a\n007,a\n")["asset_id"] == ["Unit 7", "007"]
    assert read('asset_id,asset_class\n="007",a\n\'008,a\n')["asset_id"] == ["007", "008"]
    assert read("asset_id,asset_class\n17.0,a\n18.0,a\n")["asset_id"] == ["17", "18"]


def test_unit_one_of_two_plants_is_two_assets(read):
    reading = read("Станція;Блок;Клас\nПівнічна;1;ТЕС\nПівденна;1;ТЕС\nПівденна;ТГ-9;ТЕС\n")
    assert reading["asset_id"] == ["Північна 1", "Південна 1", "ТГ-9"]
    literal = read("plant,asset_id,asset_class\nNorth,1,gas\nSouth,1,gas\n")
    assert literal["asset_id"] == ["1", "1"]
    assert "more than one plant" in literal.notices


def test_energy_and_percent_are_not_taken_for_power(read):
    reading = read("Unit,Type,Start,End,Loss (MWh),Derate %,MW\nG1,forced,2024-01-01,2024-01-02,900,50,7\n")
    assert (reading["mw_lost"], reading["lost_share"]) == ([None], [0.5])
    reading = read("Unit,Type,Start,End,Loss (MWh),Share %,MW\nG1,forced,2024-01-01,2024-01-02,900,50,7\n")
    assert "full outage. If 'Share %', 'MW' is one" in reading.notices


def test_a_log_with_no_end_column_says_what_follows(read):
    assert "every event counts as still out" in read("Unit,Type,Start,Note\nG1,U1,2024-01-01,leak\n").notices


@pytest.mark.parametrize(
    "header",
    [
        "asset_id,Class,Type,Went out,Back",
        "asset_id,Make,Type,Went out,Back",
        "asset_id,asset_class,Nature,start,end",
        "Unit,Type,Went out,End,Capacity",
        "Unit,Date,Level,a,b",
    ],
)
def test_a_log_with_an_unknown_header_passes_for_no_other_kind(read, header):
    with pytest.raises(GridrelError, match=r"events.*--dry-run"):
        read(f"{header}\nG1,steam,forced,2024-01-01,2024-01-02\n")


@pytest.mark.parametrize(
    "kind",
    [
        "events", "assets", "aliases", "performance", "demand", "schedule", "prices", "inspections", "peers",
        "weather",
    ],
)  # fmt: skip
def test_each_kind_is_recognised_from_its_standard_columns(read, kind):
    cells = {
        "text": "forced",
        "number": "1",
        "integer": "1",
        "boolean": "yes",
        "time": "2024-01-01",
        "date": "2024-01",
    }
    columns = [column for column in KINDS[kind] if not column.is_derived]
    reading = read(",".join(c.name for c in columns) + "\n" + ",".join(cells[c.type] for c in columns))
    assert (reading.sources[0].kind, reading.outcomes) == (kind, ["accepted"])
    assert all(reading[column.name][0] is not None for column in columns)


def test_kind_overrides_the_header(read):
    assert (
        read("asset_id,asset_class,type,start\nG1,gas,U1,2024-01-01\n", kind="assets").sources[0].kind
        == "assets"
    )


def test_a_header_alone_is_a_table_of_no_rows(read):
    for header in ("asset_id,type,start", "time,load_mw", "asset_id,time,gas", "ReportDt|Unit|Power"):
        reading = read(header)
        assert (len(reading.sources), reading.outcomes) == (1, [])


@pytest.mark.parametrize(
    "month", ["2024-03", "03.2024", "Mar-24", "березень 2024", "202403", "31.03.2024", "45352"]
)
def test_months(read, month):
    assert read(f"asset_id;month;net_mwh\nG1;{month};5\n")["month"] == [date(2024, 3, 1)]


def test_year_and_month_apart_and_thousands_of_kwh(read):
    reading = read("Блок;Рік;Місяць;Відпуск, тис. кВт·год\nБ1;2024;березень;1500\nБ1;2024;4;2\n")
    assert (reading["month"], reading["net_mwh"]) == ([date(2024, 3, 1), date(2024, 4, 1)], [1500, 2])


def test_inspections_keep_their_measurements(read):
    reading = read(
        "asset_id;time;H2, ppm;tan δ;inspector\nT1;2024-01-01;120;0,4;Bondar\nT2;2024-01-01;;;Koval\n"
    )
    assert reading["measurements"] == ['{"h2_ppm": 120.0, "tan_δ": 0.4}', None]


def test_read_table_gives_every_column_and_reports_all_faults_together(tmp_path):
    path = tmp_path / "units.csv"
    path.write_text("Capacity, kW;Count;FOR, %\n5000;12;0,7\nTotal;12;\n", encoding="utf-8")
    table = read_table(path, "units")
    assert table.columns == ["row_number", *(column.name for column in KINDS["units"])]
    assert table.select("capacity_mw", "count", "forced_outage_rate").rows() == [(5, 12, 0.007)]
    path.write_text("capacity_mw,count,forced_outage_rate\n5,1.5,0.1\n5,1,7\n-5,1,0\n", encoding="utf-8")
    with pytest.raises(GridrelError, match=r"(?s)units.csv, row 2.*whole.*row 3.*above 1.*row 4.*negative"):
        read_table(path, "units")


def test_read_table_takes_a_calculators_own_columns(examples):
    columns = [
        InputColumn("bus", "integer", "", is_required=True),
        InputColumn("H_s", "number", ""),
        InputColumn("x", "text", ""),
    ]
    assert read_table(examples / "risk" / "machines.csv", columns).row(0) == (2, 1, 23.64, None)
