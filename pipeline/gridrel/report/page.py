"""The report as one HTML file that needs nothing else."""

import base64
import hashlib
import json
from dataclasses import dataclass
from importlib import resources
from typing import Any

from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from gridrel.charts import formats, labels
from gridrel.model.language import _
from gridrel.report.document import Chart, Report, Table
from gridrel.report.wording import share_with_interval, shortened

# The text width of A4 inside the margins of report.css. A fixed width prints as it shows.
_CHART_WIDTH_PX = 680
_LONGEST_CELL = 240
_LONGEST_UNBROKEN = 14
_LONGEST_WORD = 16


@dataclass(frozen=True)
class _Cell:
    text: str
    style: str  # a class of report.css


def render_page(report: Report) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    has_charts = any(isinstance(block, Chart) for section in report.sections for block in section.blocks)
    scripts = [get_plotlyjs(), _resource("charts.js")] if has_charts else []
    return environment.from_string(_resource("report.html")).render(
        report=report,
        style=_resource("report.css"),
        footer=_css_string(report.running_title),
        scripts=scripts,
        script_sources=" ".join(map(_script_source, scripts)) or "'none'",
        kind_of=lambda block: type(block).__name__,
        figure_of=_figure,
        headers_of=lambda table: _headers(table, report.currency),
        rows_of=lambda table: _rows(table, report.currency),
        remainder_of=_remainder,
        no_script=_("Open this file in a browser to see the chart."),
    )


def _headers(table: Table, currency: str | None) -> list[_Cell]:
    return [_cell(table, name, table.header(name, currency)) for name in table.columns]


def _rows(table: Table, currency: str | None) -> list[list[_Cell]]:
    return [
        [_cell(table, name, _text(table, name, row, currency)) for name in table.columns]
        for row in table.frame.slice(0, table.top).iter_rows(named=True)
    ]


def _cell(table: Table, column: str, text: str) -> _Cell:
    """Numbers, dates and short names stay on one line; only a very long word may be broken."""
    dtype = table.frame.schema[column]
    if dtype.is_numeric():
        return _Cell(text, "number")
    if dtype.is_temporal() or len(text) <= _LONGEST_UNBROKEN:
        return _Cell(text, "brief")
    return _Cell(text, "long" if any(len(word) > _LONGEST_WORD for word in text.split()) else "words")


def _text(table: Table, column: str, row: dict[str, Any], currency: str | None) -> str:
    if column == "figure":
        return labels.label(row[column], currency)
    kind = labels.describe(column).kind
    if kind == "percent":
        return share_with_interval(row, column)
    low, high = row.get(f"{column}_low"), row.get(f"{column}_high")
    if isinstance(high, int):
        return f"{formats.amount(row[column])} ({formats.number(low)}–{formats.number(high)})"
    if high is not None:
        return formats.estimate(row[column], low, high)
    text = labels.cell(table.format_of(column, row), row[column])
    return shortened(text, _LONGEST_CELL)


def _remainder(table: Table) -> str:
    if table.top is None or table.frame.height <= table.top:
        return ""
    return _("The first {shown} of {rows} rows. The workbook has them all.").format(
        shown=formats.number(table.top), rows=formats.number(table.frame.height)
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
