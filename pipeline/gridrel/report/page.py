"""The report as one HTML file that needs nothing else."""

import base64
import hashlib
import json
from importlib import resources
from typing import Any

from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from gridrel.model.language import _
from gridrel.report.cells import cells, headers, remainder
from gridrel.report.document import Chart, Report

# The text width of A4 inside the margins of report.css. A fixed width prints as it shows.
_CHART_WIDTH_PX = 680


def render_page(report: Report) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    has_charts = any(isinstance(block, Chart) for section in report.sections for block in section.blocks)
    scripts = [*([get_plotlyjs()] if has_charts else []), _resource("report.js"), _resource("pages.js")]
    return environment.from_string(_resource("report.html")).render(
        report=report,
        style=_resource("report.css"),
        footer=_css_string(report.running_title),
        scripts=scripts,
        script_sources=" ".join(map(_script_source, scripts)),
        kind_of=lambda block: type(block).__name__,
        figure_of=_figure,
        headers_of=headers,
        rows_of=cells,
        remainder_of=remainder,
        no_script=_("Open this file in a browser to see the chart."),
    )


def _figure(chart: Chart) -> dict[str, Any]:
    figure: dict[str, Any] = json.loads(chart.figure.to_json())
    layout = figure["layout"]
    layout |= {"width": _CHART_WIDTH_PX, "font": {"size": 10.5, "color": "#1d2430"}}
    for axis in (layout["xaxis"], layout["yaxis"]):
        axis["title"]["font"] = {"size": 10.5}
        axis["ticklabelstandoff"] = 4
        axis["title"]["standoff"] = 8
        if not axis["title"]["text"]:
            del axis["title"]  # an empty one still takes its room
    return figure


def _script_source(script: str) -> str:
    """The page may run these scripts and no other, whatever the names and causes in it say."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def _css_string(text: str) -> str:
    return '"' + "".join(letter if letter.isalnum() else f"\\{ord(letter):x} " for letter in text) + '"'


def _resource(name: str) -> str:
    return (resources.files("gridrel.report") / "templates" / name).read_text(encoding="utf-8")
