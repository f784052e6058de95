"""The dashboard's own script, run in this process with no server and no browser."""

import html
import re
import sys
from dataclasses import dataclass
from importlib import resources
from unittest.mock import patch

from streamlit.testing.v1 import AppTest

from gridrel_dashboard import choices, navigation, waiting


@dataclass(frozen=True)
class Drawing:
    html: str
    charts: int
    choices: dict  # the values of each row of buttons, the chosen one first, by its parameter in the address

    @property
    def text(self):
        return _text(self.html)

    def notices(self, level):
        return [_text(box) for box in re.findall(f'<div class="gr-notice gr-{level}".*?</div>', self.html)]

    def cells(self, table):
        (body,) = re.findall(f'data-table="{table}".*?<tbody>(.*?)</tbody>', self.html, re.DOTALL)
        return [[_text(cell) for cell in row.split("</td>")[:-1]] for row in body.split("</tr>")[:-1]]


class Fault(AssertionError):
    def __init__(self, problem, drawing):
        super().__init__(problem)
        self.drawing = drawing


def draw(folder, page, **query):
    """One showing of a page. It raises if any part of the page crashed."""
    offered, choose = {}, choices.choose

    def watched_choose(parameter, label, options, default):
        chosen = choose(parameter, label, options, default)
        offered[parameter] = [chosen, *(code for code in options if code != chosen)]
        return chosen

    app = AppTest.from_file(str(resources.files("gridrel_dashboard") / "app.py"), default_timeout=600)
    app.query_params.update(query)
    main = sys.modules["__main__"]
    with (
        patch.object(sys, "argv", ["app.py", str(folder), "127.0.0.1"]),
        # AppTest can only switch to a page that is a file of its own.
        patch.object(navigation, "current_page", lambda: page),
        patch.object(choices, "choose", watched_choose),
        # AppTest has no timers.
        patch.object(waiting, "_after_this_drawing", lambda work: work()),
    ):
        try:
            app.run()
        finally:
            sys.modules["__main__"] = main  # Streamlit leaves its script there
    parts = (element.proto.body for element in app.main.get("html"))
    drawing = Drawing(
        "\n".join(part for part in parts if "<script>" not in part and "<style>" not in part),
        len(app.get("plotly_chart")),
        offered,
    )
    if faults := drawing.notices("error") + [error.message for error in app.exception]:
        raise Fault(f"{page} {query}: {faults}", drawing)
    return drawing


def draw_every_choice(folder, page):
    """The page as it opens, and then with each value of each row of buttons that it comes to show."""
    waiting, seen = [{}], set()
    while waiting:
        query = waiting.pop()
        drawing = draw(folder, page, **query)
        yield query, drawing
        for parameter, (_chosen, *others) in drawing.choices.items():
            if parameter not in seen:
                seen.add(parameter)
                waiting += [query | {parameter: value} for value in others]


def _text(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))
