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


def _off(*names: str) -> str:
    return "".join(f'<c:{name} val="0"/>' for name in names)


# XlsxWriter leaves out what Excel 2007 takes as off. Newer programs take it as on, so it is said outright.
_FOR_WORD = (
    (
        "<c:printSettings>.*</c:printSettings>",
        f'<c:externalData r:id="rId1">{_off("autoUpdate")}</c:externalData>',
    ),
    ("<c:chart>", _off("roundedCorners") + "<c:chart>"),
    ("(<c:grouping [^>]*>)", r"\1" + _off("varyColors")),
    ("</c:ser>(?=.*</c:lineChart>)", _off("smooth") + "</c:ser>"),
    ("(</c:spPr>)(?=<c:(dLbls|cat)>)", r"\1" + _off("invertIfNegative")),
    (
        '(<c:showVal val="1"/>)',
        _off("showLegendKey") + r"\1" + _off("showCatName", "showSerName", "showPercent", "showBubbleSize"),
    ),
    ("</c:scaling>", "</c:scaling>" + _off("delete")),
    ("<c:tickLblPos", '<c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos'),
    ("(<c:layout/>)(?=</c:title>|<c:txPr>|</c:legend>)", r"\1" + _off("overlay")),
)


def add_chart(document: Any, chart: Chart, width_mm: float) -> None:
    package, numbers = document.part.package, _workbook(chart)
    with zipfile.ZipFile(io.BytesIO(numbers)) as archive:
        drawing = archive.read("xl/charts/chart1.xml").decode()
    for place, text in _FOR_WORD:
        drawing = re.sub(place, text, drawing)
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
