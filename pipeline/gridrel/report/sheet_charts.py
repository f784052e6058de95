"""Excel's own charts, drawn from a sheet's cells so that they can be edited and pasted on."""

from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.chart import Chart as NativeChart

from gridrel.model.tables import Column
from gridrel.report.document import Chart
from gridrel.report.sheet_cells import HEADER_ROW, month_format

CHART_ROWS = 18


def native_chart(workbook: Workbook, chart: Chart, sheet_name: str, *, is_small: bool = False) -> NativeChart:
    """A small one is for a document, which has the title above it."""
    is_line = chart.kind == "line"
    native = workbook.add_chart(
        {"type": chart.kind} | ({"subtype": "stacked"} if chart.kind == "column" else {})
    )
    font = {"name": "Arial", "size": 8 if is_small else 10, "bold": False}
    labels = {"value": True, "font": font, "num_format": "[>=100]#,##0;[>=1]0.0;0.000"}
    first, last = HEADER_ROW + 1, HEADER_ROW + len(chart.answer)
    for column, (name, colour) in enumerate({**chart.series, **chart.bounds}.items(), start=1):
        look = {"width": 0.75, "dash_type": "dash"} if name in chart.bounds else {"width": 2}
        line = {"line": {"color": colour, **look}}
        native.add_series(
            {
                "name": [sheet_name, HEADER_ROW, column],
                "categories": [sheet_name, first, 0, last, 0],
                "values": [sheet_name, first, column, last, column],
                **({"data_labels": labels} if chart.kind == "bar" else {}),
                **(line if is_line else {"fill": {"color": colour}, "gap": 50}),
            }
        )
    measure = chart.answer.columns[next(iter(chart.series))]
    scale = _scale(chart, measure)
    fonts = {"num_font": font, "name_font": font}
    values = {
        **fonts,
        **scale,
        "major_gridlines": {"visible": True, "line": {"color": "#DDE1E8"}},
    }
    if chart.kind == "bar":
        native.set_x_axis(values)
        native.set_y_axis({"reverse": True, "crossing": "max", **fonts})
    else:
        dates = month_format() if chart.categories == "month" else "dd.mm.yyyy"
        native.set_x_axis({"num_format": dates, "text_axis": True, **fonts})
        native.set_y_axis(values)
    native.set_title({"none": True} if is_small else {"name": chart.title, "name_font": {"size": 12}})
    native.set_chartarea({"border": {"none": is_small}} if is_small else {})
    native.set_legend(
        {"position": "bottom", "font": font} if len(chart.series) + len(chart.bounds) > 1 else {"none": True}
    )
    native.set_size({"width": 760, "height": 340})
    return native


def _scale(chart: Chart, measure: Column) -> dict[str, Any]:
    if measure.quantity.style == "percent":
        return {"num_format": "0.0%", "max": 1}
    is_large = any((chart.answer[name].abs() >= 10).any() for name in chart.series)
    name = measure.title if len(chart.series) == 1 else measure.unit
    return {"num_format": "#,##0" if is_large else "General", "name": name}
