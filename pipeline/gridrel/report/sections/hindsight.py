"""What was forecast for this month at the end of the last, beside what happened."""

from collections.abc import Iterator
from dataclasses import replace

from gridrel.analysis.forecast.tables import MW_OUT, MW_PAST
from gridrel.analysis.scores.tables import FORECAST_OUTCOMES
from gridrel.charts import theme
from gridrel.charts.forecast import mw_out_fan
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.report.document import Block, Chart, Text, table
from gridrel.report.scope import Scope


def hindsight(scope: Scope) -> Iterator[Block]:
    scope.needs_types()
    with scope.workspace.collect_notices():
        outcomes = scope.ask(FORECAST_OUTCOMES)
    if not outcomes:
        raise MissingDataError(
            _("A forecast is tested on a whole month that has three months of the log before it.")
        )
    title = _("What was forecast from the data up to last month's end, and what happened")
    yield from table(
        title, _("Forecast and outcome"), outcomes, ("quantity", "observed", "forecast", "plain")
    )
    yield Text(
        _(
            "gridrel's forecast has a 90% interval. The plain forecast repeats the last twelve months, and "
            "its interval runs from the least of them to the largest."
        ),
        "note",
    )
    if scope.currency and outcomes.filter(quantity="damage"):
        yield Text(_("Damage is in {currency}.", currency=scope.currency), "note")
    if outcomes.filter(quantity="mw_out"):
        yield _fan(scope)


def _fan(scope: Scope) -> Chart:
    past, ahead = scope.ask(MW_PAST, months=2), scope.ask(MW_OUT, months=1, end=scope.month_after(-1))
    days, colours = past, {"mean_out_mw": theme.VERMILION}
    for level, colour in ((0.5, theme.BLUE), (0.9, theme.SKY)):
        label = _("Level of {chance}", chance=ahead.columns["level"].cell(level))
        column = replace(ahead.columns["out_mw"], name=f"level_{level * 100:.0f}_mw", label=label)
        days, colours[column.name] = days.beside(ahead.filter(level=level), "day", "out_mw", column), colour
    return Chart(
        _("Capacity forced out: the forecast for this month, and what happened"),
        _("Forecast of MW out"),
        mw_out_fan(past, ahead).update_layout(height=260),
        "line",
        days,
        colours,
        "day",
    )
