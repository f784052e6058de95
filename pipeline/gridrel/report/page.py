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


@dataclass(frozen=True)
class _Cell:
    text: str
    is_number: bool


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
    return [
        _Cell(table.header(name, currency), table.frame.schema[name].is_numeric()) for name in table.columns
    ]


def _rows(table: Table, currency: str | None) -> list[list[_Cell]]:
    schema = table.frame.schema
    return [
        [_Cell(_text(table, name, row, currency), schema[name].is_numeric()) for name in table.columns]
        for row in table.frame.slice(0, table.top).iter_rows(named=True)
    ]


def _text(table: Table, column: str, row: dict[str, Any], currency: str | None) -> str:
    if column == "figure":
        return labels.label(row[column], currency)
    kind = labels.describe(column).kind
    if kind == "percent":
        return share_with_interval(row, column)
    if row.get(f"{column}_high") is not None:
        return formats.estimate(row[column], row[f"{column}_low"], row[f"{column}_high"])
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
    figure["layout"] |= {"width": _CHART_WIDTH_PX, "font": {"size": 11, "color": "#1d2430"}}
    return figure


def _script_source(script: str) -> str:
    """The page may run these scripts and no other, whatever the names and causes in it say."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def _css_string(text: str) -> str:
    return '"' + "".join(letter if letter.isalnum() else f"\\{ord(letter):x} " for letter in text) + '"'


def _resource(name: str) -> str:
    return (resources.files("gridrel.report") / "templates" / name).read_text(encoding="utf-8")
