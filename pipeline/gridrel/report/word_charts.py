"""A chart in Word is Excel's own chart, with a small workbook of its numbers inside the document."""

import io
import re
import zipfile
from dataclasses import replace
from typing import Any

import polars as pl
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm
from xlsxwriter import Workbook

from gridrel.model.answer import Answer
from gridrel.model.reading_units import at_a_glance
from gridrel.model.tables import TEXT
from gridrel.report.document import Chart
from gridrel.report.sheet_cells import CellWriter
from gridrel.report.sheet_charts import native_chart

_HEIGHT_MM = 58
_BAR_MM = 6


def add_chart(document: Any, chart: Chart, width_mm: float) -> None:
    package, numbers = document.part.package, _workbook(chart)
    with zipfile.ZipFile(io.BytesIO(numbers)) as archive:
        drawing = archive.read("xl/charts/chart1.xml").decode()
    source = '<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData>'
    drawing = re.sub("<c:printSettings>.*</c:printSettings>", source, drawing)
    if chart.kind == "line":  # unless it is told, LibreOffice draws curves through the points
        drawing = drawing.replace("</c:ser>", '<c:smooth val="0"/></c:ser>')
    part = Part(
        package.next_partname("/word/charts/chart%d.xml"), CONTENT_TYPE.DML_CHART, drawing.encode(), package
    )
    link = document.part.relate_to(part, RELATIONSHIP_TYPE.CHART)
    name = package.next_partname("/word/embeddings/numbers%d.xlsx")
    part.relate_to(Part(name, CONTENT_TYPE.SML_SHEET, numbers, package), RELATIONSHIP_TYPE.PACKAGE)
    height = Mm(18 + _BAR_MM * len(chart.answer) if chart.kind == "bar" else _HEIGHT_MM)
    frame = parse_xml(
        f"<w:drawing {nsdecls('w', 'wp', 'a', 'c', 'r')}><wp:inline>"
        f'<wp:extent cx="{Mm(width_mm)}" cy="{height}"/><wp:docPr id="{document.part.next_id}" name="Chart"/>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">'
        f'<c:chart r:id="{link}"/></a:graphicData></a:graphic></wp:inline></w:drawing>'
    )
    document.add_paragraph().add_run()._r.append(frame)


def _workbook(chart: Chart) -> bytes:
    """In the page's units and with its names of months, since LibreOffice applies no format to either."""
    shown = at_a_glance(chart.answer, *chart.series)
    names = pl.Series(chart.categories, shown.texts(chart.categories))
    plain = TEXT(chart.categories, shown.columns[chart.categories].label, "")
    answer = Answer(shown.frame.with_columns(names), {**shown.columns, chart.categories: plain})
    chart, content = replace(chart, answer=answer), io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        sheet, table = workbook.add_worksheet(), chart.table
        CellWriter(workbook).write_table(
            sheet, table, [table.answer.title(name) for name in table.answer.frame.columns]
        )
        sheet.insert_chart(
            0, table.answer.frame.width + 1, native_chart(workbook, chart, sheet.name, is_small=True)
        )
    return content.getvalue()
