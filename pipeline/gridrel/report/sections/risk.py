"""What a bad year would cost, which assets carry the most risk, and which fail more than their like."""

from collections.abc import Iterator

import polars as pl

from gridrel.charts import risk as charts
from gridrel.charts import theme
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Chart, Text
from gridrel.report.scope import Scope
from gridrel.report.sections.accidents import accidents
from gridrel.report.tables import table
from gridrel.report.wording import horizon


def risk(scope: Scope) -> Iterator[Block]:
    if not scope.loss.is_forced:
        yield Text(_("The log does not say which outages were forced."), "caveat")
        return
    yield from _year_ahead(scope)
    yield from _riskiest_assets(scope)
    yield from accidents(scope)
    yield from _bad_actors(scope)


def risk_trend(scope: Scope) -> pl.DataFrame:
    return scope.ask("risk", show="trend", months=13)


def _riskiest_assets(scope: Scope) -> Iterator[Block]:
    ranking = scope.ask("risk", months=None)
    column = charts.risk_column(ranking)
    if not ranking[column].sum():
        return
    sentence = _(
        "An asset's risk is its chance of failing {horizon}, given its age and "
        "condition, times what a failure would cost. Intervals are 95%."
    )
    limit = _("It counts one failure at most, so the sum over the assets is not the expected damage.")
    yield Text(f"{sentence.format(horizon=horizon(ranking['horizon_months'][0]))} {limit}")
    consequence = column.replace("risk", "consequence")
    columns = ("asset_id", "asset_class", "condition", "failure_chance", consequence, column)
    frame = ranking.rename(lambda name: name.replace("probability", "failure_chance"))
    frame = frame.select(*(f"^{name}(_low|_high)?$" for name in (*columns, "plant", "note")))
    yield from table(_("Assets with the most risk"), _("Risk by asset"), frame, columns, top=scope.top)
    trend = risk_trend(scope)
    column = charts.risk_column(trend)
    if trend[column].count() > 1:
        title = _("Risk of all assets, from the data known at each month's end")
        figure = charts.risk_trend(trend).update_layout(height=210)
        yield Chart(title, _("Risk by month"), figure, trend.select("month", column), "line", [theme.BLUE])
    if note := trend["note"][-1]:
        yield Text(f"{formats.month(scope.month)}: {note}", "note")


def _year_ahead(scope: Scope) -> Iterator[Block]:
    forecast = scope.ask("damage", by="fleet", show="forecast", months=None)
    if forecast.is_empty():
        return
    row = forecast.row(0, named=True)
    if row["expected_mwh"]:
        sentence = _(
            "Over the next 12 months, forced outages and deratings are expected to take {expected} MWh. "
            "One year in ten would lose more than {bad} MWh."
        )
        yield Text(sentence.format(expected=_rounded(row["expected_mwh"]), bad=_rounded(row["p90_mwh"])))
    if row["expected_cost"]:
        sentence = _(
            "The expected damage is {expected}. One year in ten would cost more than {bad}, and such years "
            "average {worst}."
        )
        amounts = {"expected": "expected_cost", "bad": "p90_cost", "worst": "cvar_cost"}
        currency = f" {scope.currency}" if scope.currency else ""
        yield Text(sentence.format(**{name: _rounded(row[key]) + currency for name, key in amounts.items()}))
    if row["note"] and (row["expected_mwh"] or row["expected_cost"]):
        yield Text(row["note"], "note")
    yield from table(_("The next 12 months"), _("Year ahead"), forecast.drop("currency"))


def _bad_actors(scope: Scope) -> Iterator[Block]:
    found = scope.ask("rates", show="bad_actors", months=None).filter("is_bad_actor")
    if found.is_empty():
        yield Text(_("No asset has failed more often than its class by more than chance explains."))
        return
    columns = ("asset_id", "asset_class", "plant", "failures", "expected_failures", "rate_ratio")
    title = _("Assets that have failed more often than their class, over the whole log to this month")
    frame = found.select(*columns, "rate_ratio_low", "rate_ratio_high", pl.col("adjusted_p_value"))
    yield from table(title, _("Bad actors"), frame, columns, top=scope.top)


def _rounded(forecast: float | None) -> str:
    """A forecast earns three digits at most."""
    return formats.compact(None if forecast is None else float(f"{forecast:.3g}"))
