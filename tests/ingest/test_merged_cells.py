import openpyxl
import pytest
from odf import opendocument, table, text

LOG = ["asset_id", "type", "start", "end"]
ONE = ["forced", "2024-01-01 08:00", "2024-01-02 08:00"]


@pytest.fixture
def read_sheet(tmp_path, read_paths):
    def read(rows, *merges):
        book = openpyxl.Workbook()
        sheet = book.create_sheet("Журнал & log")
        for row in rows:
            sheet.append(row)
        for cells in merges:
            sheet.merge_cells(cells)
        book.save(tmp_path / "log.xlsx")
        return read_paths(tmp_path / "log.xlsx")

    return read


def test_a_merged_plant_reaches_its_rows_and_no_further(read_sheet):
    rows = [["Реєстр"], [], ["Станція", "Обладнання", "Клас"], ["Північна", "Б-1", "блок"]]
    rows += [[None, "Б-2", "блок"], [None, "Б-3", "блок"], [None, "Б-4", "блок"]]
    register = read_sheet([[None, None, *row] for row in rows], "C1:E2", "C4:C6")
    assert register["plant"] == ["Північна"] * 3 + [None]


def test_a_subtotal_under_a_merged_plant_is_no_asset(read_sheet):
    rows = [["Станція", "Клас", "Обладнання", "МВт"], ["Північна", "блок", "Б-1", 300]]
    register = read_sheet([*rows, [None, None, "Разом по станції", 300]], "A2:A3", "B2:B3")
    assert register.outcomes == ["accepted", "skipped"]


def test_a_merged_end_closes_both_outages(read_sheet):
    log = read_sheet([LOG, ["A", *ONE], ["B", "forced"]], "C2:C3", "D2:D3")
    assert log["end"] == ["2024-01-02 08:00"] * 2
    assert (log.reasons, log.sources[0].limits) == ("", ())


def test_a_merged_cost_counts_once(read_sheet):
    log = read_sheet([[*LOG, "repair_cost"], ["A", *ONE, 900], ["B", *ONE]], "E2:E3")
    assert log["repair_cost"] == [900, None]
    assert "merged from row 2" in log.reasons
    assert "counted once" in str(log.sources[0].limits[0])


def test_merged_megawatts_are_never_a_full_outage_nor_doubled_in_silence(read_sheet):
    log = read_sheet([[*LOG, "mw_lost"], ["A", *ONE, 50], ["B", *ONE]], "E2:E3")
    assert log["mw_lost"] == [50, 50]
    assert "each row took it whole" in log.reasons
    assert "too much" in str(log.sources[0].limits[0])


def test_one_asset_s_capacity_merged_over_its_events_is_no_doubt(read_sheet):
    rows = [[*LOG, "capacity_mw"], ["A", *ONE, 300], [None, "forced", "2024-02-01 08:00", "2024-02-02 08:00"]]
    log = read_sheet(rows, "A2:A3", "E2:E3")
    assert (log["asset_id"], log["capacity_mw"], log.reasons) == (["A", "A"], [300, 300], "")


def test_an_event_on_several_lines_is_one_event(read_sheet):
    rows = [[*LOG, "repair_cost", "cause"], ["A", *ONE, 900, "leak"], [None] * 5 + ["and fire"], []]
    log = read_sheet([*rows, ["B", *ONE]], *(f"{column}2:{column}4" for column in "ABCDE"))
    assert log.outcomes == ["accepted", "skipped", "accepted"]
    assert log["repair_cost"] == [900, None]


def test_merges_in_an_ods_sheet(tmp_path, read_paths):
    sheet = table.Table(name="Register")
    sheet.addElement(gap := table.TableRow(numberrowsrepeated=2))
    gap.addElement(table.TableCell())
    for cells in (["asset_id", "class", "plant"], ["A", "steam", "North"], ["B", "gas", None]):
        sheet.addElement(row := table.TableRow())
        row.addElement(table.TableCell(numbercolumnsrepeated=2))
        for value in cells:
            span = {"numberrowsspanned": 2} if value == "North" else {}
            row.addElement(
                cell := table.TableCell(valuetype="string", **span) if value else table.CoveredTableCell()
            )
            if value:
                cell.addElement(text.P(text=value))
    document = opendocument.OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(sheet)
    document.save(str(tmp_path / "register.ods"))
    assert read_paths(tmp_path / "register.ods")["plant"] == ["North", "North"]


def test_a_csv_saved_from_merged_cells_names_fill_down(read):
    register = "plant,asset_id,class\nNorth,A,steam\n,B,steam\nSouth,C,gas\n,D,gas\n"
    assert 'fill_down = ["plant"]' in read(register).notices
    filled = read(register, profile='fill_down = ["plant"]')
    assert (filled["plant"], filled.notices) == (["North", "North", "South", "South"], "")
    assert read(register.replace(",B", "North,B")).notices == ""
