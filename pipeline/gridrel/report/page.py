"""The report as one HTML file that needs nothing else."""

import base64
import hashlib
import json
from dataclasses import dataclass
from importlib import resources
from typing import Any

from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from gridrel.model import formats
from gridrel.model.answer import Row
from gridrel.model.language import _
from gridrel.report.document import Chart, Report, Table
from gridrel.report.wording import shortened

# The text width of A4 inside the margins of report.css. A fixed width prints as it shows.
_CHART_WIDTH_PX = 680
_LONGEST_CELL = 240
_LONGEST_UNBROKEN = 14
_LONGEST_WORD = 24
_WIDEST_AMOUNT = 1e9


def render_page(report: Report) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    has_charts = any(isinstance(block, Chart) for section in report.sections for block in section.blocks)
    scripts = [*([get_plotlyjs()] if has_charts else []), _resource("report.js")]
    return environment.from_string(_resource("report.html")).render(
        report=report,
        style=_resource("report.css"),
        footer=_css_string(report.running_title),
        scripts=scripts,
        script_sources=" ".join(map(_script_source, scripts)),
        kind_of=lambda block: type(block).__name__,
        figure_of=_figure,
        headers_of=_headers,
        rows_of=cells,
        remainder_of=_remainder,
        no_script=_("Open this file in a browser to see the chart."),
    )


def _figure(chart: Chart) -> dict[str, Any]:
    figure: dict[str, Any] = json.loads(chart.figure.to_json())
    layout = figure["layout"]
    layout |= {"width": _CHART_WIDTH_PX, "font": {"size": 10.5, "color": "#1d2430"}}
    for axis in (layout["xaxis"], layout["yaxis"]):
        axis["title"]["font"] = {"size": 10.5}
        axis["ticklabelstandoff"] = 4
    return figure


def _script_source(script: str) -> str:
    """The page may run these scripts and no other, whatever the names and causes in it say."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def _css_string(text: str) -> str:
    return '"' + "".join(letter if letter.isalnum() else f"\\{ord(letter):x} " for letter in text) + '"'


def _resource(name: str) -> str:
    return (resources.files("gridrel.report") / "templates" / name).read_text(encoding="utf-8")


@dataclass(frozen=True)
class _Cell:
    text: str
    style: str  # a class of report.css


def _headers(table: Table) -> list[_Cell]:
    return [_cell(table, name, table.header(name)) for name in table.columns]


def cells(table: Table) -> list[list[_Cell]]:
    return [
        [
            _cell(table, name, text, table.emphasis.get((number, name), ""))
            for name, text in _texts(table, row).items()
        ]
        for number, row in enumerate(table.answer.head(table.top or len(table.answer)).rows())
    ]


def _texts(table: Table, row: Row) -> dict[str, str]:
    texts = {name: shortened(row.text(name), _LONGEST_CELL) for name in table.columns}
    amounts = {name: row[name] for name in table.columns if isinstance(row[name], float)}
    # Nine sums of hryvnias, side by side, are wider than the paper.
    if table.groups and max(map(abs, amounts.values()), default=0) >= _WIDEST_AMOUNT:
        texts |= {name: formats.number(amount / formats.MILLION, 1) for name, amount in amounts.items()}
        texts["figure"] = _("{name} (millions)", name=texts["figure"])
    return texts


def _cell(table: Table, column: str, text: str, emphasis: str = "") -> _Cell:
    """Numbers, dates and short names stay on one line; only a very long word may be broken."""
    dtype = table.answer[column].dtype
    if dtype.is_numeric():
        style = "number"
    elif dtype.is_temporal() or len(text) <= _LONGEST_UNBROKEN:
        style = "brief"
    else:
        style = "long" if any(len(word) > _LONGEST_WORD for word in text.split()) else "words"
    return _Cell(text, f"{style} {emphasis}".strip())


def _remainder(table: Table) -> str:
    if table.top is None or len(table.answer) <= table.top:
        return ""
    return _(
        "The first {shown} of {rows} rows. The workbook has them all.",
        shown=formats.number(table.top),
        rows=formats.number(len(table.answer)),
    )
