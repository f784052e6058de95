"""Excel's own charts, drawn from a sheet's cells so that they can be edited and pasted on."""

import html

from xlsxwriter import Workbook
from xlsxwriter.chart import Chart as NativeChart

from gridrel.report.document import Chart
from gridrel.report.sheet_cells import HEADER_ROW, month_format

CHART_ROWS = 18


def native_chart(workbook: Workbook, chart: Chart, sheet_name: str) -> NativeChart:
    is_line = chart.kind == "line"
    native = workbook.add_chart({"type": chart.kind} | ({} if is_line else {"subtype": "stacked"}))
    first, last = HEADER_ROW + 1, HEADER_ROW + len(chart.answer)
    for column, colour in enumerate(chart.series.values(), start=1):
        line = {"line": {"color": colour, "width": 2}}
        native.add_series(
            {
                "name": [sheet_name, HEADER_ROW, column],
                "categories": [sheet_name, first, 0, last, 0],
                "values": [sheet_name, first, column, last, column],
                **(line if is_line else {"fill": {"color": colour}, "gap": 50}),
            }
        )
    measure = chart.answer.columns[next(iter(chart.series))]
    scale = {"num_format": "0.0%", "max": 1} if measure.quantity.style == "percent" else {}
    values = {
        "num_format": "#,##0",
        **scale,
        "major_gridlines": {"visible": True, "line": {"color": "#DDE1E8"}},
    }
    if chart.kind == "bar":
        native.set_x_axis(values | {"name": measure.title})
        native.set_y_axis({"reverse": True, "crossing": "max"})
    else:
        dates = month_format() if chart.categories == "month" else "dd.mm.yyyy"
        native.set_x_axis({"num_format": dates, "text_axis": True})
        native.set_y_axis(values | {"name": html.unescape(chart.figure.layout.yaxis.title.text)})
    native.set_title({"name": chart.title, "name_font": {"size": 12}})
    native.set_legend({"position": "bottom"} if len(chart.series) > 1 else {"none": True})
    native.set_size({"width": 760, "height": 340})
    return native
