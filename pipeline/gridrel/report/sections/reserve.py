"""Whether the reserve covers the fleet's forced outages, from the data up to the month's end."""

from collections.abc import Iterator

from gridrel.analysis.reserve.tables import RESERVE
from gridrel.analysis.reserve.time_tables import BEST_MODEL, RESERVE_TREND
from gridrel.charts import theme
from gridrel.charts.reserve import undersupply_trend
from gridrel.model.answer import Answer, Row
from gridrel.model.language import _
from gridrel.report.document import Block, Chart, Text, table
from gridrel.report.scope import TREND_MONTHS, Scope


def fleet_reserve(scope: Scope) -> Answer:
    """A plant shares its reserve with the others, so this is always the fleet's."""
    return scope.ask_over(None, RESERVE, plants=())


def leading_reserve(scope: Scope) -> tuple[Row, str]:
    """The answer by the model that has done best on this log, and a sentence on how well."""
    answer, best = fleet_reserve(scope), scope.ask_over(None, BEST_MODEL, plants=()).row()
    return (answer.filter(model=best["model"]) or answer).row(), best["note"]


def fleet_reserve_trend(scope: Scope) -> Answer:
    # Its notices only repeat those of the answer.
    with scope.workspace.collect_notices():
        return scope.ask_over(TREND_MONTHS, RESERVE_TREND, plants=())


def reserve(scope: Scope) -> Iterator[Block]:
    answer, (first, record) = fleet_reserve(scope), leading_reserve(scope)
    if scope.plant:
        yield Text(_("Reserve is shared between plants, so this section is of the whole fleet."), "caveat")
    if first["reserve_basis"] == "rule_of_thumb":
        yield Text(_("The fleet's reserve is not known. These figures rest on an assumed one."), "caveat")
    sentence = _(
        "The model holds {capacity} MW of generating units and a reserve of {reserve} MW. To cover the "
        "forced outages {target} of the time takes a reserve of {required} MW."
    )
    keys = {"capacity": "capacity_mw", "reserve": "reserve_mw", "required": "required_reserve_mw"}
    figures = {name: first.text(key) for name, key in keys.items()}
    yield Text(sentence.format(**figures, target=first.text("target_reliability")) + f" {record}")
    shown = ("model", "reliability", "undersupply_mwh", "required_reserve_mw", "lole_days", "eens_mwh")
    title = _(
        "With 95% intervals. Outage beyond the reserve is for a year, and load shed for the demand given"
    )
    yield from table(
        title, _("Reserve"), answer.select(*shown, "capacity_mw", "peak_mw", "reserve_mw", "note"), shown
    )
    # A part of a month would look like a fall.
    trend = fleet_reserve_trend(scope).head(-1) if scope.is_partial else fleet_reserve_trend(scope)
    if trend["undersupply_mwh"].count() > 1:
        yield Chart(
            _("Outage beyond the reserve, from the data known at each month's end"),
            _("Reserve by month"),
            undersupply_trend(trend).update_layout(height=240),
            "line",
            trend,
            {"undersupply_mwh": theme.BLUE, "observed_undersupply_mwh": theme.VERMILION},
        )
        yield Text(trend.columns["observed_undersupply_mwh"].explanation, "note")
