"""One sheet, with the same meaning in every format and from every program that writes it."""

import shutil
import subprocess
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from gridrel.ingest.formats.cell_formats import CellFormat, cell_text, read_format

# Written by LibreOffice Calc 7.4 from `write_source`: run this file to write them again.
CONVERTED = Path(__file__).parent.parent / "fixtures" / "libreoffice"
HEADER = ["asset_id", "capacity_mw", "type", "start date", "start time", "duration_h", "mw_lost"]
DAY = datetime(2024, 3, 2)


def write_source(path, is_1904=False):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904 if is_1904 else book.epoch
    sheet = book.active
    for row in [
        HEADER,
        ["A", 100, "forced", DAY, time(8, 30), timedelta(hours=36), None],
        [None, 100, "forced", DAY + timedelta(days=9), time(0, 0), timedelta(hours=1452), 0.3],
        ["B", 100, "forced", DAY, time(23, 59, 59), timedelta(minutes=90), 25_000],
        ["C", 100, "forced", DAY, time(12), 2.5, "=100-70"],
        ["D", 100, "forced", DAY, time(12), 2.5, "=1/0"],
        ["E", 100, "forced", DAY, time(12), 2.5, '=IF(1=1,"",5)'],
    ]:
        sheet.append([None, *row])
    sheet.merge_cells("B2:B3")
    sheet["H3"].number_format, sheet["H4"].number_format = "0%;[Red]-0%;-", '0 "kW"'
    sheet["G4"].number_format, sheet["G2"].number_format = "h:mm", 'd "d" hh:mm'
    sheet["E4"] = DAY.toordinal() - book.epoch.toordinal()  # a date that has lost its format
    sheet["E4"].number_format = "General"
    sheet["B4"].comment = openpyxl.comments.Comment("Not the value", "")
    hidden = book.create_sheet("Old")
    hidden.append(HEADER), hidden.append(["Z", 100, "forced", DAY, time(1), 1, None])
    hidden.sheet_state = "hidden"
    book.save(path)


def check_values(log):
    assert log["asset_id"][:3] == ["A", "A", "B"]
    assert log["start"][:3] == ["2024-03-02 08:30", "2024-03-11 00:00", "2024-03-02 23:59"]
    assert log["duration_h"][:3] == [36, 1452, 1.5]
    assert (log["mw_lost"][:3], log["lost_share"][:3]) == ([None, None, 25], [None, 0.3, None])


@pytest.mark.parametrize(
    "name", [f"{epoch}.{kind}" for epoch in (1900, 1904) for kind in ("xlsx", "xls", "ods")]
)
def test_what_libreoffice_wrote(read_paths, name):
    log = read_paths(CONVERTED / name)
    check_values(log)
    assert log.outcomes == [*["accepted"] * 4, "rejected", "accepted"]
    assert (log["mw_lost"][3:], "#DIV/0!" in log.reasons, "Sheet Old was not read" in log.notices) == (
        [30, None],
        True,
        True,
    )


@pytest.mark.parametrize("is_1904", [False, True])
def test_what_a_program_wrote_without_calculating(read_paths, tmp_path, is_1904):
    write_source(tmp_path / "log.xlsx", is_1904)
    log = read_paths(tmp_path / "log.xlsx")
    check_values(log)
    assert log.reasons.count("result is not stored") == 3


@pytest.mark.parametrize(
    ("name", "hours"),
    [
        ("ods-duration", [36, 6]),
        ("ods-clock", [9.5, 4]),
        ("xlsx-1904-duration", [36, 6]),
        ("xls-1904", [6, 36]),
        ("xlsx-duration", [6, 24, 36, 1416, 1428, 1440, 1452]),
    ],
)
def test_lengths_in_spreadsheets(read_paths, examples, name, hours):
    events = read_paths(*(examples / "reading" / name).iterdir()).records
    assert ((events["end"] - events["start"]).dt.total_minutes() / 60).head(len(hours)).to_list() == hours
    assert set(events["start"].dt.year()) == {2024}


@pytest.mark.parametrize(
    ("name", "outcomes", "cause"),
    [
        ("xlsx-uncached-formula", ["rejected", "rejected", "accepted"], "result is not stored"),
        ("ods-error", ["rejected", "accepted"], "#DIV/0!"),
        ("xlsx-spill", ["rejected", "accepted"], "#SPILL!"),
    ],
)
def test_a_formula_with_no_value_rejects_its_row(read_paths, examples, name, outcomes, cause):
    reading = read_paths(*(examples / "reading" / name).iterdir())
    assert (reading.outcomes, reading.reasons.count(cause)) == (outcomes, outcomes.count("rejected"))


def test_a_placeholder_is_no_result(read_paths, tmp_path):
    rows = [["asset_id", "type", "start", "end", "mw_lost"], ["A", "forced", "2024-03-02", "2024-03-03"]]
    old = xlwt.Workbook()
    with xlsxwriter.Workbook(tmp_path / "log.xlsx") as new:
        for sheet, formula in (
            (new.add_worksheet(), "=100-70"),
            (old.add_sheet("s"), xlwt.Formula("100-70")),
        ):
            for number, row in enumerate([rows[0], [*rows[1], formula]]):
                for place, cell in enumerate(row):
                    sheet.write(number, place, cell)
    old.save(tmp_path / "log.xls")
    for name in ("log.xlsx", "log.xls"):
        assert "result is not stored" in read_paths(tmp_path / name).reasons


@pytest.mark.parametrize(
    ("code", "number", "text"),
    [
        ("0.0%", 0.12345, "12.3450%"),
        ('0"%"', 30, "30 %"),
        ("[h]:mm:ss;@", 2.5, "60:00:00"),
        ("[$-F400]h:mm:ss\\ AM/PM", 0.75, "18:00:00"),
        ("mm:ss.0", 1 / 1440, "00:01:00"),
        ("h:mm", 45353.5, "2024-03-02 12:00:00"),
        ('[$-422]d\\ mmmm\\ yyyy\\ "р."', 45353, "2024-03-02"),
        ('d "d" hh:mm', 1.5, "1 d 12:00:00"),
        ('0.0 "days"', 1.5, "1.5 days"),
        ('#,##0,"MW"', 5000, "5000"),
        ("[Red]#,##0.00\\ [$₴-422];-0", 12.5, "12.5"),
        ("0.00E+00", 1e-7, "1e-07"),
        ("General", 17, "17"),
    ],
)
def test_formats(code, number, text):
    assert cell_text(number, read_format(code)) == text


def test_a_date_too_far_to_be_one_stays_a_number():
    assert cell_text(1e12, CellFormat("date")) == "1000000000000"


if __name__ == "__main__":
    shutil.rmtree(CONVERTED, ignore_errors=True)
    (CONVERTED / "source").mkdir(parents=True)
    for epoch in (1900, 1904):
        write_source(source := CONVERTED / "source" / f"{epoch}.xlsx", epoch == 1904)
        for kind in ("xlsx", "xls", "ods"):
            subprocess.run(
                ["soffice", "--headless", "--convert-to", kind, "--outdir", CONVERTED, source], check=True
            )
    shutil.rmtree(CONVERTED / "source")
