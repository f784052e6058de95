"""Whatever is done to a file, the reader gives rows or a clear error."""

import gzip
import io
import os
import random
import tomllib
import zipfile

import polars as pl
import pytest
import xlsxwriter

from gridrel.ingest.preview import preview
from gridrel.ingest.read import ReadOptions
from gridrel.model.errors import GridrelError

ROUNDS = int(os.environ.get("GRIDREL_FUZZ_ROUNDS", "25"))
TABLES = [
    "asset_id;type;Start date;Start time;end;duration_h;mw_lost;status;revision\n"
    "G1;U1;14.03.2024;8:30;2024-03-15 10:00;;37,5;closed;1\nG2;PO;15.03.2024;24:00;;12;;cancelled;2",
    "plant;Unit;asset_class;capacity_mw;commissioned;is_retired_by_failure\nNorth;1;gas;300;1998-05-01;no",
    "Date;Hour;load_mw\n2024-10-27;1;5\n2024-10-27;2;6\n2024-10-27;24;7",
    "time;price_per_mwh\n2024-03-31 02:00;5\n2024-03-31 02:30;-6\n2024-03-31 04:00;7",
    "asset_id;year;month;net_mwh;actual_starts\nG1;2024;3;5;1",
    "asset_id;time;condition;h2\nT1;2024-01-01;0.5;12",
    "ReportDt;Unit;Power\n01/02/2009;A;0\n01/01/2009;A;50",
]
CELLS = [
    *(
        "",
        " ",
        "-",
        '"',
        '""',
        "\n",
        ";",
        "{0}",
        "Total",
        "start",
        "1e999",
        "-1",
        "0",
        "9" * 30,
        "1,234",
        "1.234",
    ),
    *(
        "²",
        "٣",
        "1:2",
        "24:00",
        "25",
        "99:99",
        "0,5",
        "31.02.2024",
        "01/02/03",
        "9999-12-31 24:00",
        "1900-01-01",
    ),
    *(
        "0001-01-01",
        "2199-12-31 23:59",
        "2024-03-31 03:30",
        "2024-10-27 03:30+14:00",
        "45000",
        "1e14",
        "\x1f",
    ),
    *(
        "20240101",
        "99991231240000",
        "5 kW",
        "\u2028",
        "\x00",
        "still out",
        "ß",
        "1900-02-30 10:00",
        "١٤.٠٣.٢٠٢٤",
    ),
]
XML = b"""<Unavailability_MarketDocument><mRID>1</mRID><type>A77</type>
<TimeSeries><businessType>A53</businessType>
<production_RegisteredResource.name>A</production_RegisteredResource.name><Available_Period>
<timeInterval><start>2024-01-01T00:00Z</start><end>2024-01-02T00:00Z</end></timeInterval>
<resolution>PT15M</resolution><Point><position>1</position><quantity>5</quantity></Point>
</Available_Period></TimeSeries></Unavailability_MarketDocument>"""


def saved_as(form):
    text, content = TABLES[0].encode(), io.BytesIO()
    frame = pl.read_csv(text, separator=";", infer_schema=False)
    if form == "zip":
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(zipfile.ZipInfo("log.csv"), text, zipfile.ZIP_DEFLATED)
    elif form == "xlsx":
        with xlsxwriter.Workbook(content) as book:
            frame.write_excel(book)
    elif form in ("parquet", "ndjson", "json"):
        getattr(frame, f"write_{form}")(content)
    others = {
        "csv": text,
        "utf-16": TABLES[0].encode("utf-16"),
        "gzip": gzip.compress(text, mtime=0),
        "xml": XML,
    }
    return others.get(form) or content.getvalue()


def outcome(read, tmp_path, content, is_previewed):
    try:
        reading = read(content, timezone="Europe/Kyiv")
    except GridrelError as error:
        assert str(error).startswith("log.csv")
        reading = None
    if is_previewed and reading is not None:
        tables = preview(tmp_path / "log.csv", ReadOptions(timezone="Europe/Kyiv"))
        assert sum(table.rows_read for table in tables) == reading.rows.height
        assert all(tomllib.loads(table.draft) for table in tables)
    return reading


@pytest.mark.parametrize("number", range(len(TABLES)))
def test_odd_cells(read, tmp_path, number):
    chance, results = random.Random(number), 0
    for turn in range(ROUNDS):
        rows = [line.split(";") for line in TABLES[number].split("\n")]
        rows += [list(chance.choice(rows[1:])) for _copy in range(chance.randrange(4))]
        for _change in range(chance.randint(1, 5)):
            row = chance.choice(rows if chance.random() < 0.2 else rows[1:])
            row[chance.randrange(len(row))] = chance.choice(CELLS)
        results += outcome(read, tmp_path, "\n".join(map(";".join, rows)), turn % 5 == 0) is not None
    assert results > ROUNDS / 4


@pytest.mark.parametrize("form", ["csv", "utf-16", "gzip", "zip", "xlsx", "parquet", "ndjson", "json", "xml"])
def test_damaged_bytes(read, tmp_path, form):
    chance, sound = random.Random(form), saved_as(form)
    assert "accepted" in read(sound).outcomes
    for _turn in range(ROUNDS):
        content = bytearray(sound)
        for _change in range(chance.randint(1, 3)):
            place = chance.randrange(len(content))
            content[place : place + chance.choice([1, 1, 1, 0, 9])] = chance.randbytes(1)
        cut = chance.randrange(len(content)) if chance.random() < 0.2 else None
        outcome(read, tmp_path, bytes(content[:cut]), is_previewed=False)
