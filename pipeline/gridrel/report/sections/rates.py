"""Movements in the failure rate λ and the repair rate μ of each class."""

from collections.abc import Iterator

from gridrel.analysis.summary.report_tables import RATE_MOVEMENTS
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import LONGEST_LIST, Block, Text, table
from gridrel.report.scope import Scope


def rates(scope: Scope) -> Iterator[Block]:
    scope.needs_types()
    if not (classes := scope.ask(RATE_MOVEMENTS)):
        yield Text(_("The log cannot give a failure rate."))
        return
    level = formats.percent(scope.workspace.settings.statistics.alert_level)
    yield Text(
        _(
            "Rates are of the 12 months to the month's end (or as many as the log has), with 95% intervals, "
            "beside the same rate as it stood a month and a year before. A movement is marked only where "
            "the intervals of now and a year before do not overlap."
        )
    )
    parts = {
        "failure": (
            _("Failure rate λ, for a year in service"),
            _("Failure rates"),
            "failures",
            "expected_failures",
        ),
        "repair": (_("Repair rate μ, for a year in repair"), _("Repair rates"), "repairs", "forced_h"),
    }
    for kind, (title, sheet, *counts) in parts.items():
        rate, notes = f"rolling_{kind}_rate_per_h", ["note"] if kind == "failure" else []
        month, year = f"{kind}_rate_month_before", f"{kind}_rate_year_before"
        columns = ("asset_class", *counts, rate, month, year, f"{kind}_movement")
        headers = {
            counts[0]: _("{name} in the month", name=classes.title(counts[0])),
            "expected_failures": _("Expected ({level} range)", level=level),
            rate: _("Last 12 months"),
            month: _("Month before"),
            year: _("Year before"),
        }
        yield from table(
            title, sheet, classes.select(*columns, *notes), columns, top=LONGEST_LIST, headers=headers
        )
