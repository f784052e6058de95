"""Read a written report back, as its reader would."""

from html.parser import HTMLParser

import openpyxl

from gridrel.report.sheet_cells import HEADER_ROW


class Page(HTMLParser):
    """The text of each section, its tables by title, and the headline cards."""

    def __init__(self, path):
        super().__init__()
        self.sections, self.tables, self.cards, self.tags = {"header": ""}, {}, {}, set()
        self._section, self._tag, self._title, self._card = "header", None, None, None
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes, self._tag = dict(attributes), tag
        self.tags.add(tag)
        self._card = attributes.get("data-figure", self._card)
        if tag == "section":
            self._section = attributes["id"]
            self.sections[self._section] = ""
        elif tag == "tr":
            self.tables.setdefault((self._section, self._title), []).append([])

    def handle_endtag(self, tag):
        self._tag = None

    def handle_data(self, text):
        if self._tag in ("script", "style"):
            return
        text = text.replace("\xa0", " ")
        self.sections[self._section] += text
        if self._tag == "h3":
            self._title = text
        elif self._tag in ("td", "th"):
            self.tables[self._section, self._title][-1].append(text)
        elif self._tag == "strong" and self._card:
            self.cards[self._card], self._card = text, None

    def rows(self, section):
        """The section's table rows, by their first cell; of equal ones, the first table's."""
        rows = [row for (key, _), table in self.tables.items() if key == section for row in table]
        return {row[0]: row[1:] for row in reversed(rows)}


def sheet_rows(path, name):
    header, *rows = list(openpyxl.load_workbook(path)[name].values)[HEADER_ROW:]
    return [dict(zip(header, row, strict=False)) for row in rows]
