"""Whether the reserve covers the fleet's forced outages, from the data up to the month's end."""

from collections.abc import Iterator

import polars as pl

from gridrel.charts import labels, theme
from gridrel.charts import reserve as charts
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Chart, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table


def reserve_answer(scope: Scope) -> pl.DataFrame:
    """A plant shares its reserve with the others, so this is always the fleet's."""
    return scope.ask("reserve", months=None, plants=()).rename({"model": "outage_model"})


def reserve_trend(scope: Scope) -> pl.DataFrame:
    # Its notices only repeat those of the answer.
    with scope.workspace.collect_notices():
        return scope.ask("reserve", show="trend", months=13, plants=())


def reserve(scope: Scope) -> Iterator[Block]:
    answer = reserve_answer(scope)
    first = answer.row(0, named=True)
    if scope.plant:
        yield Text(_("Reserve is shared between plants, so this section is of the whole fleet."), "caveat")
    sentence = _(
        "The model holds {capacity} MW of generating units and a reserve of {reserve} MW. To cover the "
        "forced outages {target} of the time takes a reserve of {required} MW."
    )
    if first["reserve_basis"] == "rule_of_thumb":
        yield Text(_("The fleet's reserve is not known. These figures rest on an assumed one."), "caveat")
    required = formats.estimate(*(first[f"required_reserve_mw{side}"] for side in ("", "_low", "_high")))
    yield Text(
        sentence.format(
            capacity=formats.amount(first["capacity_mw"]),
            reserve=formats.amount(first["reserve_mw"]),
            target=formats.percent(first["target_reliability"]),
            required=required,
        )
    )
    shown = ("reliability", "undersupply_mwh", "required_reserve_mw", "lole_days", "eens_mwh")
    frame = answer.select(
        "outage_model",
        "capacity_mw",
        "peak_mw",
        "reserve_mw",
        *(f"^{name}(_low|_high)?$" for name in shown),
        "note",
    )
    yield from table(
        _("With 95% intervals; undersupply is for a year, loss of load for the demand given"),
        _("Reserve"),
        frame,
        ("outage_model", *shown),
    )
    # A part of a month would look like a fall.
    trend = reserve_trend(scope).head(-1) if scope.is_partial else reserve_trend(scope)
    if trend["undersupply_mwh"].count() > 1:
        yield Chart(
            _("Expected undersupply, from the data known at each month's end"),
            _("Reserve by month"),
            charts.undersupply_trend(trend).update_layout(height=240),
            trend.select("month", "undersupply_mwh", "observed_undersupply_mwh"),
            "line",
            (theme.BLUE, theme.VERMILION),
        )
        yield Text(labels.explanation("observed_undersupply_mwh"), "note")
