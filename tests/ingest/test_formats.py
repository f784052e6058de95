"""Every way of saving one log gives the same records."""

import csv
import gzip
import io
import json
import zipfile
from datetime import datetime, time, timedelta

import polars as pl
import pytest
import xlsxwriter

from gridrel.ingest import batches
from gridrel.ingest.formats import delimited
from gridrel.model.errors import GridrelError

HEADER = ["asset_id", "type", "start", "end", "mw_lost", "cause_code", "cause"]
ROWS = [
    [
        "007",
        "forced",
        datetime(2024, 3, 4, 8, 30),
        datetime(2024, 3, 15),
        37.5,
        "0253",
        'Насос, "вибрация"; шум',
    ],
    ["Блок 2", "planned", datetime(2024, 3, 20), None, None, "4240", "Текущий ремонт"],
]
COLUMNS = ("asset_id", "type", "start", "end", "mw_lost", "cause_code", "cause")


def assert_is_the_log(reading):
    assert [list(row) for row in reading.records.select(COLUMNS).rows()] == ROWS
    assert "rejected" not in reading.outcomes


def as_text(separator=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows([HEADER, *ROWS])
    return text.getvalue()


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name == "Hidden":
                sheet.hide()
    return content.getvalue()


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "koi8-r", "koi8-u", "cp866"],
)
def test_encodings(read, encoding):
    assert_is_the_log(read(as_text().encode(encoding)))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[
            ("cp1252", name)
            for name in ("Café", "São João", "Müller Süd", "Ålesund", "Conceição", "Énergie à 5°")
        ],
        *[
            ("cp1251", name)
            for name in ("Північна", "ТЕЦ-5", "БЛОК 1", "Їжак", "ТГ-1", "Южная ГРЭС", "насос")
        ],
        *[("koi8-u", name) for name in ("Північна", "Южная ГРЭС", "насос", "Котел")],
    ],
)
def test_a_code_page_is_told_from_one_name_and_reported(read, encoding, name):
    reading = read(f"asset_id,asset_class\n{name},steam\n".encode(encoding))
    assert reading["asset_id"] == [name]
    assert encoding in reading.notices


def test_the_setting_settles_a_code_page_but_leaves_unicode_alone(read):
    text = "asset_id,asset_class\nŁódź,steam\n"
    for encoding in ("cp1250", "utf-8"):
        assert read(text.encode(encoding), settings={"encoding": "cp1250"})["asset_id"] == ["Łódź"]


def test_damaged_utf8_is_refused_by_row(read):
    with pytest.raises(GridrelError, match=r"row 3.*utf-8"):
        read(as_text().encode().replace(b"4240", b"42\xff0"))


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_separators_and_line_ends(read, separator, line_end):
    reading = read(as_text(separator, line_end))
    assert_is_the_log(reading)
    assert reading["row_number"] == [2, 3]


def test_sep_line_and_quotes_everywhere(read):
    assert_is_the_log(read("sep=^\n" + as_text("^", quoting=csv.QUOTE_ALL)))


def test_rows_keep_their_line_numbers_past_a_cell_of_several_lines(read):
    reading = read('asset_id,asset_class,plant\nA,steam,"North\n\nside"\n\nB,gas,"South"\n')
    assert reading["plant"] == ["North side", "South"]
    assert reading["row_number"] == [2, 6]


def test_an_open_quote_swallows_no_rows(read):
    reading = read('asset_id,asset_class,plant\nA,steam,"North\nB,gas,South\nC,gas,pipe 5"\nD,gas,"ТЕС" 2\n')
    assert reading["asset_id"] == ["A", "B", "C", "D"]


def test_a_row_with_extra_cells_is_rejected_and_a_short_one_doubted(read):
    reading = read("asset_id,type,start,mw_lost,cause\nA,forced,2024-01-01,37,5,pump\nA,forced,2024-01-02\n")
    assert reading.outcomes == ["rejected", "accepted"]
    assert "more cells" in reading.reasons
    assert "fewer cells" in reading.reasons


def test_a_file_read_in_many_blocks_is_the_file_read_in_one(read, monkeypatch):
    lines = [
        f'G{n},forced,{n % 28 + 1}.02.2024,"{"насос" if n > 150 else "pump"}\r\n{n}"'
        for n in range(200, 0, -1)
    ]
    content = "\r\n".join(["asset_id,type,start,cause", *lines[::-1]]).encode("cp1251")
    whole = read(content)
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 1001)
    monkeypatch.setattr(delimited, "_HEAD_BYTES", 300)
    monkeypatch.setattr(batches, "BATCH_ROWS", 60)
    assert whole.records.height == 200
    assert read(content).records.equals(whole.records)


def test_xlsx_with_a_title_and_other_sheets(read):
    log = [[], ["Outage log"], HEADER, *ROWS]
    reading = read(workbook(Notes=[["Kept by the control room"]], Log=log, Hidden=log, Empty=[]), "log.xlsx")
    assert_is_the_log(reading)
    assert reading["row_number"] == [4, 5]
    assert "Notes was not read" in reading.notices
    assert "Hidden was not read" in reading.notices


def test_every_recognised_sheet_is_read_as_its_own_kind(read):
    content = workbook(
        Jan=[HEADER, ROWS[0]], Feb=[HEADER, ROWS[1]], Fleet=[["Unit", "Type"], ["007", "steam"]]
    )
    sources = read(content, "log.xlsx").sources
    assert [(source.sheet, source.kind) for source in sources] == [
        ("Jan", "events"),
        ("Feb", "events"),
        ("Fleet", "assets"),
    ]


def test_excel_times_of_day_and_lengths_of_time(read):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Unit", "Type", "Start date", "Start time", "Duration"])
        for number, (clock, length) in enumerate([(time(8, 30), 39.5), (timedelta(days=1), 2000)], start=1):
            sheet.write_row(number, 0, ["G1", "U1", datetime(2024, 3, 4), clock])
            sheet.write(number, 4, length / 24, book.add_format({"num_format": "[h]:mm"}))
    reading = read(content.getvalue(), "log.xlsx")
    assert reading["start"] == ["2024-03-04 08:30", "2024-03-05 00:00"]
    assert reading["duration_h"] == [39.5, 2000]


def test_a_failed_formula_is_not_an_empty_loss(read):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(2, 1, ["asset_id", "type", "start", "mw_lost"])
        for number, error in enumerate(["#REF!", "#N/A"], start=3):
            sheet.write_row(number, 1, ["G1", "forced", "2024-03-04"])
            sheet.write_formula(number, 4, "=1/0", None, error)
    reading = read(content.getvalue(), "log.xlsx")
    assert reading.outcomes == ["rejected", "rejected"]
    assert "#REF!" in reading.reasons
    assert read("asset_id,asset_class\n#N/A,gas\n").outcomes == ["rejected"]


@pytest.mark.parametrize("error", ["#n/a", "#N/a", "#Н/Д", "#н/д"])
def test_a_failed_formula_in_any_letter_case_names_no_asset(read, error):
    assert read(f"asset_id,asset_class\n{error},gas\n").outcomes == ["rejected"]


def test_xls(read):
    import xlwt

    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Log")
    dated = xlwt.easyxf(num_format_str="dd.mm.yyyy hh:mm")
    for number, row in enumerate([HEADER, *ROWS]):
        for place, cell in enumerate(row):
            sheet.write(
                number, place, cell, dated if isinstance(cell, datetime) else xlwt.Style.default_style
            )
    book.save(content)
    assert_is_the_log(read(content.getvalue(), "log.xls"))


def test_ods(read):
    def cell(value):
        if isinstance(value, datetime):
            return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if value is None:
            return "<table:table-cell/>"
        return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in [HEADER, *ROWS])
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": "<office:document-content><office:body><office:spreadsheet>"
        f'<table:table table:name="Log">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    assert_is_the_log(read(zipped(**members), "log.ods"))


def test_parquet_keeps_the_zone_of_its_times(read):
    frame, content = pl.DataFrame(ROWS, schema=HEADER, orient="row"), io.BytesIO()
    zoned = pl.col("start", "end").dt.replace_time_zone("UTC").dt.convert_time_zone("Europe/Kyiv")
    frame.with_columns(zoned, tags=pl.lit([1])).write_parquet(content)
    assert_is_the_log(read(content.getvalue(), "log.parquet", timezone="America/Chicago"))


def test_json_lines_and_arrays(read):
    records = [{name: cell for name, cell in zip(HEADER, row, strict=True) if cell} for row in ROWS]
    lines = "\n".join(json.dumps(record, default=str) for record in records)
    assert_is_the_log(read(lines, "log.jsonl"))
    assert_is_the_log(read(json.dumps(records, default=str, indent=2), "log.json"))
    assert read(lines + '\n{"cause": "cut off in the', "log.jsonl").outcomes[-1] == "rejected"


def test_zip_and_gzip(read):
    assert_is_the_log(read(gzip.compress(as_text().encode("cp1251")), "log.csv.gz"))
    members = {
        "2024/березень.xlsx": workbook(Log=[HEADER, *ROWS]),
        "README.txt": "Hello",
        "__MACOSX/._a": "x",
    }
    reading = read(zipped(**members), "logs.zip")
    assert_is_the_log(reading)
    assert reading.sources[0].file == "logs.zip/2024/березень.xlsx"


def test_an_unrecognised_member_of_a_zip_is_not_passed_over(read):
    with pytest.raises(GridrelError, match=r"logs.zip/b.csv.*--dry-run"):
        read(zipped(**{"a.csv": as_text(), "b.csv": "x,y\n1,2\n"}), "logs.zip")


def test_content_decides_the_format_not_the_name(read):
    assert_is_the_log(read(as_text("\t"), "export.xls"))
    assert_is_the_log(read(workbook(Log=[HEADER, *ROWS]), "export.csv"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "not a table"),
        (b"<html><table></table></html>", "not a table"),
        (bytes(range(256)) * 9, "not a table"),
        (workbook(Log=[HEADER])[:900], "damaged"),
        (gzip.compress(b"asset_id\n" * 99)[:-9], "damaged"),
        (b"PAR1 cut off", "damaged"),
    ],
    ids=["empty", "pdf", "html", "binary", "xlsx", "gzip", "parquet"],
)
def test_what_is_no_table_is_refused_by_name(read, content, cause):
    with pytest.raises(GridrelError, match=f"log.csv.*{cause}"):
        read(content)


def test_percent_cells_under_a_percent_header_are_not_divided_twice(read):
    assert read(workbook(Peers=[["peer_group", "EAF, %"], ["Coal", 85]]))["eaf"] == [0.85]
    with pytest.raises(GridrelError, match="shares or percentages"):
        read(workbook(Peers=[["peer_group", "EAF, %"], ["Coal", 0.85]]))


@pytest.mark.parametrize(
    ("cells", "expected"), [(["12.500,5", "1.200"], [12500.5, 1200]), (["37,5", 1.234], [37.5, 1.234])]
)
def test_numbers_typed_as_text_among_a_workbooks_own(read, cells, expected):
    rows = [
        ["asset_id", "asset_class", "capacity_mw"],
        *([f"G{n}", "gas", cell] for n, cell in enumerate(cells)),
    ]
    assert read(workbook(Fleet=rows))["capacity_mw"] == expected
