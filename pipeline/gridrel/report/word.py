"""The report as a Word document, in Word's own styles, tables and charts, so that it can be edited."""

import io
import re
import zipfile
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from gridrel.model.digests import digest
from gridrel.report.cells import Cell, cells, headers, remainder
from gridrel.report.document import Cards, Chart, Heading, Report, Table, Text
from gridrel.report.word_charts import add_chart

_WIDTH_MM = 180
_INK, _GREY, _BLUE, _MISSED = "1D2430", "586174", "0072B2", "B34700"
_LOCALES = {"en": "en-GB", "uk": "uk-UA"}
_PARAGRAPHS = {"body": "Normal", "point": "List Bullet", "own": "Normal", "note": "Note", "caveat": "Caveat"}
_KEPT_WHOLE_ROWS = 10
_LETTERS_ACROSS = 112  # of a table at its usual size
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def render_word(report: Report) -> bytes:
    document = docx.Document()
    _set_up(document, report)
    document.add_paragraph(_clean(report.subject), "Subtitle")
    document.add_paragraph(f"{report.title}: {report.period}", "Title")
    for mark in report.marks:
        document.add_paragraph(mark, "Caveat")
    for section in report.sections:
        document.add_heading(section.title, 1)
        for block in section.blocks:
            match block:
                case Heading():
                    document.add_heading(block.text, 2)
                case Text():
                    _add_text(document, block)
                case Cards():
                    _add_cards(document, block)
                case Chart():
                    document.add_heading(_clean(block.title), 3)
                    add_chart(document, block, _WIDTH_MM)
                case Table() if block.columns:
                    _add_table(document, block)
        if section is report.sections[0]:
            _add_signatures(document, report)
    content = io.BytesIO()
    document.save(content)
    with zipfile.ZipFile(content, "a") as archive:
        archive.comment = _seal(archive)
    return content.getvalue()


def is_as_written(path: Path) -> bool:
    """False once any program has saved the file again."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _seal(archive)
    except zipfile.BadZipFile:
        return False


def _seal(archive: zipfile.ZipFile) -> bytes:
    return digest([(part.filename, part.CRC) for part in archive.infolist()]).encode()


def _clean(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def _xml(tag: str, inside: str = "", **attributes: object) -> Any:
    """Only for our own values: users' text goes through python-docx."""
    given = " ".join(f'w:{name}="{value}"' for name, value in attributes.items())
    return parse_xml(f"<w:{tag} {nsdecls('w')} {given}>{inside}</w:{tag}>")


def _set_up(document: Any, report: Report) -> None:
    properties = document.core_properties
    properties.title, properties.subject = report.title, _clean(report.running_title)[:255]
    properties.author, properties.comments = "gridrel", ""
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = Mm(15)
    page.bottom_margin, page.footer_distance = Mm(18), Mm(9)
    looks = {  # size, colour, and the space before and after, in points
        "Normal": (9.5, _INK, 0, 5), "List Bullet": (9.5, _INK, 0, 3), "Title": (17, _INK, 0, 4),
        "Subtitle": (11, _GREY, 0, 0), "Heading 1": (13, _BLUE, 14, 4), "Heading 2": (11, _INK, 8, 3),
        "Heading 3": (9.5, _INK, 8, 3), "Note": (8, _GREY, 3, 3), "Caveat": (8.5, "7A5200", 3, 3),
        "Table Text": (8, _INK, 1, 1), "Footer": (7.5, _GREY, 0, 0),
    }  # fmt: skip
    for name, (size, colour, before, after) in looks.items():
        style = document.styles[name] if name in document.styles else document.styles.add_style(name, 1)
        for inherited in style.element.xpath(
            "w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing | w:pPr/w:tabs"
        ):
            inherited.getparent().remove(inherited)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.color.rgb = "Arial", Pt(size), RGBColor.from_string(colour)
        font.bold = name.startswith(("Title", "Heading"))
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.05
    document.styles.element.xpath("w:docDefaults//w:lang")[0].set(qn("w:val"), _LOCALES[report.language])
    footer = page.footer.paragraphs[0]
    footer.paragraph_format.tab_stops.add_tab_stop(Mm(_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
    footer.add_run(f"{_clean(report.running_title)}\t")
    footer._p.append(_xml("fldSimple", "<w:r><w:t>1</w:t></w:r>", instr="PAGE"))


def _add_text(document: Any, block: Text) -> None:
    paragraph = document.add_paragraph(style=_PARAGRAPHS[block.style])
    if block.lead:
        paragraph.add_run(f"{_clean(block.lead)}. ").bold = True
    paragraph.add_run(_clean(block.text))


def _new_table(document: Any, widths: list[float], rule: str) -> Any:
    """`rule` is the edge of its rows that has a line."""
    table = document.add_table(0, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(_WIDTH_MM * width / sum(widths))
    lines = "".join(f'<w:{edge} w:val="single" w:sz="4" w:color="C3C7CE"/>' for edge in rule.split())
    margins = "".join(f'<w:{side} w:w="50" w:type="dxa"/>' for side in ("left", "right"))
    layout = table._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(_xml("tblBorders", lines))
    layout.addnext(_xml("tblCellMar", margins))
    return table


def _add_row(table: Any, texts: list[Cell], *, is_header: bool = False, is_kept: bool = False) -> list[Any]:
    row = table.add_row()
    row._tr.get_or_add_trPr().extend([_xml("cantSplit"), *[_xml("tblHeader")] * is_header])
    places = list(row.cells)
    for place, cell in zip(places, texts, strict=True):
        paragraph = place.paragraphs[0]
        paragraph.style, paragraph.paragraph_format.keep_with_next = "Table Text", is_header or is_kept
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if "number" in cell.style else None
        run = paragraph.add_run(_clean(cell.text))
        run.bold = is_header or cell.style.endswith(("total", "missed")) or None
        if cell.style.endswith("missed"):
            run.font.color.rgb = RGBColor.from_string(_MISSED)
        if is_header:
            place._tc.get_or_add_tcPr().append(_xml("shd", val="clear", fill="F1F4F8"))
    return places


def _add_table(document: Any, block: Table) -> None:
    document.add_heading(_clean(block.title), 3)
    head, body = headers(block), cells(block)
    widths = [_width(*column) for column in zip(head, *body, strict=True)]
    table = _new_table(document, widths, "bottom insideH")
    if block.groups:
        over = [Cell(name if step == 0 else "", "") for name, span in block.groups for step in range(span)]
        places = _add_row(table, over, is_header=True)
        for _name, span in block.groups:
            places[0].merge(places[span - 1]).paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.CENTER
            for extra in places[0].paragraphs[1:]:
                extra._p.getparent().remove(extra._p)
            places = places[span:]
    _add_row(table, head, is_header=True)
    for number, row in enumerate(body, start=1):
        _add_row(table, row, is_kept=number < len(body) and (len(body) <= _KEPT_WHOLE_ROWS or number < 3))
    if sum(widths) > _LETTERS_ACROSS:  # set smaller, so that no number is broken
        size = Pt(max(round(16 * _LETTERS_ACROSS / sum(widths)) / 2, 5.5))
        for run in (run for place in table._cells for run in place.paragraphs[0].runs):
            run.font.size = size
    if text := remainder(block):
        document.add_paragraph(text, "Note")
    else:
        document.add_paragraph(style="Table Text").paragraph_format.line_spacing = Pt(4)


def _width(header: Cell, *column: Cell) -> float:
    """In letters. A number or a word is not broken, and long text gets more room but wraps."""
    words = [len(word) for cell in (header, *column) for word in cell.text.split(" ")]
    texts = [len(cell.text) for cell in column]
    return (
        max(min(max(words), 24), min(max(texts, default=0), 30 if "number" not in header.style else 20)) + 2
    )


def _add_cards(document: Any, block: Cards) -> None:
    if not block.cards:
        return
    table = _new_table(document, [1] * len(block.cards), "top bottom")
    _add_row(table, [Cell(card.name, "") for card in block.cards], is_header=True)
    values = [Cell(card.value, "missed" if card.is_on_target is False else "total") for card in block.cards]
    for place in _add_row(table, values, is_kept=True):
        place.paragraphs[0].runs[0].font.size = Pt(13)
    _add_row(table, [Cell("\n".join(map(": ".join, card.comparisons)), "") for card in block.cards])


def _add_signatures(document: Any, report: Report) -> None:
    for role, name in report.signatures:
        paragraph = document.add_paragraph(f"{role}: {_clean(name)}\t{'_' * 30}")
        paragraph.paragraph_format.space_before = Pt(14)
        paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
