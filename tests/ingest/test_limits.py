import gzip
import io
import zipfile

import pytest
import xlsxwriter

from gridrel.ingest.read import find_files
from gridrel.model.errors import GridrelError, MissingDataError

HEADER = "asset_id,type,start,cause\n"


def test_file_size(read):
    with pytest.raises(GridrelError, match="max_file_mb"):
        read(HEADER + "\n" * 1_000_001, settings={"max_file_mb": 1})


@pytest.mark.parametrize(
    ("size", "settings", "cause"),
    [(2_000_000, {"max_unpacked_mb": 1}, "max_unpacked_mb"), (51_000_000, {}, "200 times")],
)
def test_unpacked_size(read, size, settings, cause):
    text, packed = b"0" * size, io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("log.csv", text)
    for content in (packed.getvalue(), gzip.compress(text, 6)):
        with pytest.raises(GridrelError, match=cause):
            read(content, settings=settings)


def test_columns(read):
    with pytest.raises(GridrelError, match=r"1004 columns.*max_columns"):
        read("x," * 1000 + HEADER)


@pytest.mark.parametrize("cell", ["x" * 50_001, '"' + "x," * 100_000 + '"', "x" * 6_000_000], ids=len)
def test_cell_length(read, cell):
    with pytest.raises(GridrelError, match=r"max_cell_characters|max_columns"):
        read(f"{HEADER}G1,forced,2024-01-01,{cell}\n")


def test_a_stray_far_cell_is_refused_but_far_formatting_is_not(read):
    def workbook(far_cell):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["asset_id", "asset_class"])
            sheet.write_row(1, 0, ["G1", "steam"])
            sheet.write("XFD1048576", far_cell, book.add_format({"bold": True}))
        return content.getvalue()

    assert read(workbook(None))["asset_id"] == ["G1"]
    with pytest.raises(GridrelError, match="stray cells"):
        read(workbook("x"))

    understated = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook("x"))) as book, zipfile.ZipFile(understated, "w") as copy:
        assert b"A1:XFD1048576" in book.read("xl/worksheets/sheet1.xml")
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(b"A1:XFD1048576", b"A1:B2"))
    with pytest.raises(GridrelError, match="1048576 rows by 16384 columns"):
        read(understated.getvalue())


def test_a_far_cell_of_an_ods_sheet(read):
    def document(far_cell):
        def cells(*texts):
            cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
            return "".join(map(cell.format, texts))

        rows = (
            f"<table:table-row>{cells('asset_id', 'asset_class')}</table:table-row>"
            f"<table:table-row>{cells('G1', 'steam')}</table:table-row>"
            '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
            '<table:table-row><table:table-cell table:number-columns-repeated="16000"/>'
            f"{cells(*far_cell)}</table:table-row>"
        )
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            archive.writestr(
                "content.xml",
                '<office:document-content><office:body><office:spreadsheet><table:table table:name="Log">'
                f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
            )
        return content.getvalue()

    assert read(document([]))["asset_id"] == ["G1"]
    with pytest.raises(GridrelError, match="1000003 rows by 16001 columns"):
        read(document(["x"]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_entities_are_never_expanded(read, tmp_path, encoding):
    (tmp_path / "other.txt").write_text("A80", encoding="utf-8")
    for entity in ('"A80"', f'SYSTEM "{(tmp_path / "other.txt").as_uri()}"'):
        document = (
            f"<!DOCTYPE d [<!ENTITY e {entity}>]>"
            "<Unavailability_MarketDocument><type>&e;</type></Unavailability_MarketDocument>"
        )
        with pytest.raises(GridrelError, match="entities"):
            read(document.encode(encoding), "outage.xml")


def test_folders_are_walked_in_name_order_without_clutter(tmp_path):
    wanted = ["a.csv", "inbox/2023/z.xlsx", "inbox/B.csv", "inbox/c.csv"]
    clutter = [
        "inbox/~$z.xlsx",
        ".git/x",
        "Thumbs.db",
        "gridrel.toml",
        "warehouse.duckdb",
        "reports/2024-01.xlsx",
    ]
    for name in wanted + clutter:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert find_files([tmp_path, tmp_path / "a.csv"]) == [tmp_path / name for name in wanted]


def test_a_missing_path_and_an_empty_folder(tmp_path):
    with pytest.raises(GridrelError, match="no such file"):
        find_files([tmp_path / "march.csv"])
    with pytest.raises(MissingDataError, match="no files"):
        find_files([tmp_path])
