"""The report as a workbook: a summary with the contents, a sheet for each table and chart, and the notes."""

import io
import math
import re
from dataclasses import replace

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from gridrel.model.language import _
from gridrel.model.reading_units import NEVER, for_reading
from gridrel.report.document import Cards, Chart, Heading, Report, Section, Table, Text
from gridrel.report.sheet_cells import HEADER_ROW, MOST_ROWS, CellWriter
from gridrel.report.sheet_charts import CHART_ROWS, native_chart

_A4 = 9
_TEXT_COLUMNS = (46, 16, 16, 16, 16)  # widths: a paragraph runs across them all
_LETTERS_A_LINE = 105
_LINE_POINTS = 15
_MOST_COLUMNS_ON_A_PAGE = 14


def render_workbook(report: Report) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": report.title, "subject": report.running_title})
        _Writer(workbook, report).write()
    return content.getvalue()


class _Writer:
    def __init__(self, workbook: Workbook, report: Report) -> None:
        self._workbook, self._report, self._cells = workbook, report, CellWriter(workbook)

    def write(self) -> None:
        summary, *others = self._report.sections
        front, row = self._text_sheet(summary.title, self._report.title), HEADER_ROW
        for cards in (block for block in summary.blocks if isinstance(block, Cards)):
            self._write_table(front, Table("", "", cards.answer))
            row += len(cards.answer) + 2
        row = self._write_paragraphs(front, row, summary)
        row_of_chart: int | None = row  # the first chart also stands on the first sheet
        for section in self._report.sections:
            for block in section.blocks:
                if isinstance(block, Table):
                    self._table_sheet(block)
                elif isinstance(block, Chart):
                    sheet = self._table_sheet(block.table)
                    sheet.insert_chart(
                        HEADER_ROW,
                        block.table.answer.frame.width + 1,
                        native_chart(self._workbook, block, sheet.name),
                    )
                    if row_of_chart is not None:
                        front.insert_chart(row_of_chart, 0, native_chart(self._workbook, block, sheet.name))
                        row, row_of_chart = row + CHART_ROWS, None
        front.print_area(0, 0, row, len(_TEXT_COLUMNS) - 1)
        notes, notes_row = self._text_sheet(_("Notes"), _("Notes")), HEADER_ROW
        for section in others:
            notes_row = self._write_paragraphs(notes, notes_row, section)
        self._write_contents(front, row + 1)

    def _sheet(self, name: str, title: str) -> Worksheet:
        # A translation may break Excel's rules for a sheet's name.
        name = re.sub(r"[][:*?/\\']", " ", name)[:31].strip()
        taken = {sheet.name.casefold() for sheet in self._workbook.worksheets()}
        sheet = self._workbook.add_worksheet(
            f"{name[:28]} {len(taken)}" if name.casefold() in taken else name
        )
        sheet.set_paper(_A4)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.write_string(0, 0, title, self._cells.style("title"))
        sheet.write_string(1, 0, self._report.running_title, self._cells.style("note"))
        return sheet

    def _text_sheet(self, name: str, title: str) -> Worksheet:
        sheet = self._sheet(name, title)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        for column, width in enumerate(_TEXT_COLUMNS):
            sheet.set_column(column, column, width)
        return sheet

    def _table_sheet(self, table: Table) -> Worksheet:
        sheet, frame = self._sheet(table.sheet, table.title), table.answer.frame
        headers = self._write_table(sheet, table)
        for column, (name, header) in enumerate(zip(frame.columns, headers, strict=True)):
            sheet.set_column(column, column, _width(table, name, header))
        sheet.set_row(HEADER_ROW, _LINE_POINTS * min(math.ceil(max(map(len, headers)) / 12), 4) + 4)
        sheet.freeze_panes(HEADER_ROW + 1, 1)
        sheet.autofilter(HEADER_ROW, 0, HEADER_ROW + min(frame.height, MOST_ROWS), frame.width - 1)
        sheet.set_landscape()
        sheet.repeat_rows(HEADER_ROW)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(math.ceil(frame.width / _MOST_COLUMNS_ON_A_PAGE), 0)
        return sheet

    def _write_table(self, sheet: Worksheet, table: Table) -> list[str]:
        """Write the header and the rows, and return the header."""
        table = replace(table, answer=for_reading(table.answer, large=NEVER))
        headers = _headers(table)
        self._cells.write_table(sheet, table, headers)
        return headers

    def _write_paragraphs(self, sheet: Worksheet, row: int, section: Section) -> int:
        """Write the section's sentences from this row down, and return the next free row."""
        blocks = [block for block in section.blocks if isinstance(block, Text | Heading)]
        if not blocks:
            return row
        sheet.write_string(row, 0, section.title, self._cells.style("heading"))
        style = self._cells.style("paragraph")
        for line, block in enumerate(blocks, start=row + 1):
            if isinstance(block, Heading):
                sheet.write_string(line, 0, block.text, self._cells.style("heading"))
                continue
            text = f"{block.lead}. {block.text}" if block.lead else block.text
            lines = sum(math.ceil(len(part) / _LETTERS_A_LINE) for part in text.split("\n"))
            sheet.set_row(line, _LINE_POINTS * lines + 4)
            sheet.merge_range(line, 0, line, len(_TEXT_COLUMNS) - 1, "", style)
            sheet.write_string(line, 0, text, style)
        return row + len(blocks) + 2

    def _write_contents(self, front: Worksheet, row: int) -> None:
        front.write_string(row, 0, _("Sheets of this workbook"), self._cells.style("heading"))
        for line, sheet in enumerate(self._workbook.worksheets()[1:], start=row + 1):
            front.write_url(line, 0, f"internal:'{sheet.name}'!A1", string=sheet.name)


def _headers(table: Table) -> list[str]:
    """Full labels, as a sheet has the room; a heading over a run of columns joins each one's own."""
    over = dict(zip(table.columns, (name for name, span in table.groups for _n in range(span)), strict=False))
    names = table.answer.frame.columns
    return [": ".join(filter(None, (over.get(name), table.answer.title(name)))) for name in names]


def _width(table: Table, name: str, header: str) -> int:
    if name == "figure":
        return _TEXT_COLUMNS[0]
    longest = max(
        (len(table.answer.columns[name].cell(value)) for value in table.answer[name].head(200)), default=0
    )
    # A row about another figure takes that figure's format, which may be a long sum.
    least = 18 if "figure" in table.answer.frame else 14
    return min(max(longest + 3, *(len(word) + 4 for word in header.split()), least), 60)
