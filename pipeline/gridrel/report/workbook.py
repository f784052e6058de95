"""The report as a workbook: a summary, a sheet for each table and chart, and the notes."""

import html
import io
import math
import re
from collections.abc import Sequence

from xlsxwriter import Workbook
from xlsxwriter.chart import Chart as NativeChart
from xlsxwriter.worksheet import Worksheet

from gridrel.charts import labels
from gridrel.model.language import _
from gridrel.report.document import Chart, Report, Section, Table, Text
from gridrel.report.sheet_cells import Cells, month_format

HEADER_ROW = 3
_A4 = 9
_TEXT_WIDTH = 120
_LINE_POINTS = 15
_MOST_ROWS = 1_048_576 - HEADER_ROW - 1


def render_workbook(report: Report) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": report.title, "subject": report.running_title})
        _Writer(workbook, report).write()
    return content.getvalue()


class _Writer:
    def __init__(self, workbook: Workbook, report: Report) -> None:
        self._workbook, self._report, self._cells = workbook, report, Cells(workbook)

    def write(self) -> None:
        summary, *others = self._report.sections
        front = self._sheet(summary.title, self._report.title)
        row = self._paragraphs(front, [summary])
        for section in self._report.sections:
            for block in section.blocks:
                if isinstance(block, Table):
                    self._table(block)
                elif isinstance(block, Chart):
                    sheet = self._table(Table(block.title, block.sheet, block.frame))
                    sheet.insert_chart(HEADER_ROW, block.frame.width + 1, self._chart(block, sheet))
                    if section is summary:
                        front.insert_chart(row, 0, self._chart(block, sheet))
                        row += 18
        self._paragraphs(self._sheet(_("Notes"), _("Notes")), others)

    def _sheet(self, name: str, title: str) -> Worksheet:
        sheet = self._workbook.add_worksheet(self._free_name(name))
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.write_string(0, 0, title, self._cells.style("title"))
        sheet.write_string(1, 0, self._report.running_title, self._cells.style("note"))
        return sheet

    def _free_name(self, name: str) -> str:
        """Excel's rules for a sheet's name, which a translation may break."""
        allowed = re.sub(r"[][:*?/\\']", " ", name)[:31].strip()
        taken = {sheet.name.casefold() for sheet in self._workbook.worksheets()}
        return f"{allowed[:28]} {len(taken)}" if allowed.casefold() in taken else allowed

    def _paragraphs(self, sheet: Worksheet, sections: Sequence[Section]) -> int:
        """Write the sections' sentences down the first column, and return the next free row."""
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, _TEXT_WIDTH)
        row = HEADER_ROW
        for section in sections:
            if texts := [_sentences(block) for block in section.blocks if isinstance(block, Text)]:
                sheet.write_string(row, 0, section.title, self._cells.style("heading"))
                for text in texts:
                    row += 1
                    sheet.set_row(row, _LINE_POINTS * math.ceil(len(text) / (_TEXT_WIDTH - 10)) + 4)
                    sheet.write_string(row, 0, text, self._cells.style("paragraph"))
                row += 2
        return row

    def _table(self, table: Table) -> Worksheet:
        sheet, frame, currency = self._sheet(table.sheet, table.title), table.frame, self._report.currency
        headers = _headers(table, currency)
        for column, (name, header) in enumerate(zip(frame.columns, headers, strict=True)):
            sheet.write_string(HEADER_ROW, column, header, self._cells.style("header"))
            sheet.set_column(column, column, _width(table, name, header))
        sheet.set_row(HEADER_ROW, _LINE_POINTS * min(math.ceil(max(map(len, headers)) / 12), 4) + 4)
        for number, row in enumerate(frame.head(_MOST_ROWS).iter_rows(named=True), start=HEADER_ROW + 1):
            for column, (name, value) in enumerate(row.items()):
                if name == "figure":
                    sheet.write_string(number, column, labels.label(value, currency))
                else:
                    emphasis = table.emphasis.get((number - HEADER_ROW - 1, name), "")
                    self._cells.write(sheet, number, column, table.format_of(name, row), value, emphasis)
        sheet.freeze_panes(HEADER_ROW + 1, 1)
        sheet.repeat_rows(HEADER_ROW)
        sheet.autofilter(HEADER_ROW, 0, HEADER_ROW + min(frame.height, _MOST_ROWS), frame.width - 1)
        return sheet

    def _chart(self, chart: Chart, sheet: Worksheet) -> NativeChart:
        is_line = chart.kind == "line"
        native = self._workbook.add_chart({"type": chart.kind} | ({} if is_line else {"subtype": "stacked"}))
        first, last = HEADER_ROW + 1, HEADER_ROW + chart.frame.height
        for column, colour in enumerate(chart.colours, start=1):
            line = {"line": {"color": colour, "width": 2}}
            native.add_series(
                {
                    "name": [sheet.name, HEADER_ROW, column],
                    "categories": [sheet.name, first, 0, last, 0],
                    "values": [sheet.name, first, column, last, column],
                    **(line if is_line else {"fill": {"color": colour}, "gap": 50}),
                }
            )
        values = {
            "name": _axis_title(chart),
            "major_gridlines": {"visible": True, "line": {"color": "#DDE1E8"}},
        }
        if chart.kind == "bar":
            native.set_x_axis(values)
            native.set_y_axis({"reverse": True})
        else:
            native.set_x_axis({"num_format": month_format(), "text_axis": True})
            native.set_y_axis(values)
        native.set_title({"name": chart.title, "name_font": {"size": 12}})
        native.set_legend({"position": "bottom"} if len(chart.colours) > 1 else {"none": True})
        native.set_size({"width": 820, "height": 340})
        return native


def _sentences(text: Text) -> str:
    return f"{text.lead}. {text.text}" if text.lead else text.text


def _headers(table: Table, currency: str | None) -> list[str]:
    """Full labels, as a sheet has the room; a heading over a run of columns joins each one's own."""
    if not table.groups:
        return [labels.label(name, currency) for name in table.frame.columns]
    over = dict(zip(table.columns, (name for name, span in table.groups for _n in range(span)), strict=True))
    return [
        ": ".join(filter(None, (over.get(name), table.header(name, currency))))
        for name in table.frame.columns
    ]


def _axis_title(chart: Chart) -> str:
    if chart.kind == "bar":
        return labels.label(chart.frame.columns[1])
    return html.unescape(chart.figure.layout.yaxis.title.text)


def _width(table: Table, name: str, header: str) -> int:
    if name == "figure":
        return 46
    values = table.frame[name].head(200)
    longest = max((len(labels.cell(name, value)) for value in values), default=0)
    return min(max(longest + 3, *(len(word) + 4 for word in header.split()), 14), 60)
