"""Reasons, notices and limits are codes with arguments, whatever the language of the reading."""

import re

import openpyxl
import polars as pl
import pytest

from gridrel.ingest.preview import preview
from gridrel.ingest.read import ReadOptions, read_table
from gridrel.ingest.reasons import REASON_COLUMNS, encoded_reasons, limit_messages
from gridrel.model.language import use_language
from gridrel.model.messages import Message, decode, encode, templates, verbatim, worded

CYRILLIC = re.compile("[а-яіїє]")
ROWS = [
    ["asset_id", "type", "start", "remark"],
    ["G1", "forced", "2024-01-02 00:00", ""],
    ["G1", "forced", "2024-02-02 00:00", ""],
    ["G1", "forced", "2024-02-02 00:00", ""],
    ["G2", "forced", "soon", ""],
]


@pytest.fixture
def book(tmp_path):
    """A rejected row, a duplicate, a limit, and notices of which one holds another message."""
    workbook = openpyxl.Workbook()
    for row in ROWS:
        workbook.active.append(row)
    workbook.create_sheet("Notes").append(["Checked by the shift engineer"])
    workbook.save(tmp_path / "log.xlsx")
    return tmp_path / "log.xlsx"


def stored(*rows):
    return pl.DataFrame(rows, schema=dict.fromkeys(REASON_COLUMNS, pl.String), orient="row")


def test_a_load_made_in_ukrainian_is_stored_in_english_and_read_in_either(make_workspace, book, tmp_path):
    in_english, in_ukrainian = make_workspace(), make_workspace()
    in_english.load(book)
    with use_language("uk"):
        in_ukrainian.load(book)
    for query in ("from raw.rows order by row_number", "select limits, notices from raw.sources"):
        rows = in_ukrainian.sql(query).rows()
        assert rows == in_english.sql(query).rows() and not CYRILLIC.search(str(rows))
    assert in_ukrainian.sql(
        "select reason, reason_code, reason_arguments from raw.rows"
    ).drop_nulls().rows() == [
        (templates()["duplicate"], "duplicate", "{}"),
        (
            "start 'soon' is not a date that can be read. Correct the row and load the file again.",
            "not_a_date",
            '{"header":"start","value":"soon"}',
        ),
    ]

    def said():
        found = in_ukrainian.quality().filter(pl.col("severity") != "suspicion")
        return [*found["reason"], *in_ukrainian.quality(show="duplicate")["reason"], *in_ukrainian.limits()]

    english = " ".join(said())
    assert not CYRILLIC.search(english)
    for words in (
        "'soon' is not a date",
        "Notes was not read: no column is",
        "already loaded",
        "no column of ends",
    ):
        assert words in english
    with use_language("uk", "page"):
        assert all(CYRILLIC.search(text) and "no column" not in text for text in said())

    in_ukrainian.export(tmp_path / "tables", file_format="csv")
    assert "Sheet Notes was not read" in (tmp_path / "tables" / "raw_sources.csv").read_text("utf-8")


def test_a_preview_is_the_same_in_every_language(book, tmp_path):
    ambiguous = tmp_path / "ambiguous.csv"
    ambiguous.write_text("asset_id,type,start,end\nG1,forced,01/02/2024,\n")

    def previews():
        tables = [table for file in (book, ambiguous) for table in preview(file, ReadOptions())]
        return [(table.problem, table.notices, table.reasons.rows()) for table in tables]

    with use_language("uk"):
        found = previews()
    assert found == previews()
    assert [decode(reason)[0].code for _outcome, reason, *_counts in found[0][2]] == ["not_a_date"]
    assert str(found[1][0]).startswith("log.xlsx, sheet Notes")
    assert str(found[2][0]).startswith("ambiguous.csv, row 2: 01/02/2024 could be")


def test_a_calculators_table_gives_its_notices_as_messages(tmp_path):
    (tmp_path / "load.csv").write_text("load_mw,remark\n100,\n")
    notices = []
    with use_language("uk"):
        read_table(tmp_path / "load.csv", "demand", notify=notices.append)
    assert list(map(str, notices)) == ["load.csv: Columns not used: 'remark'."]


@pytest.mark.parametrize("value", ['a":"b', "{value}", "back\\", "$1", "два\nрядки\t\x01", '"},{"'])
def test_any_quoted_text_comes_back_whole(read, value):
    rows = read('asset_id,type,start,end\nG1,U1,2024-01-01,"x{}"\n'.format(value.replace('"', '""'))).rows
    assert encoded_reasons(rows).to_list() == [encode(Message("not_a_date", header="end", value=f"x{value}"))]


def test_a_code_is_worded_anew_and_an_unknown_one_keeps_its_sentence():
    rows = stored(
        ("Old wording.", "empty_cell", '{"header":"end"}'),
        ("From a later release.", "later", '{"header":"end"}'),
        ("Its cause is later.", "sheet_not_read", '{"name":"A","cause":{"code":"later","arguments":{}}}'),
        ("Only {text}.", None, None),
        (None, None, None),
    )
    expected = [str(Message("empty_cell", header="end")), *rows["reason"][1:]]
    assert list(map(worded, encoded_reasons(rows))) == expected
    assert encoded_reasons(stored()).dtype == pl.String


def test_a_limit_stored_both_ways_is_said_once():
    text = templates()["log_whole_days"]
    limits = stored(
        (text, None, None), (text, "log_whole_days", "{}"), ("Own.", "verbatim", '{"text": "Own."}')
    )
    assert limit_messages(limits.to_dicts()) == [Message("log_whole_days"), verbatim("Own.")]
