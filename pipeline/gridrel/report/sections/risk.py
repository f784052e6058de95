"""What a bad year would cost, which assets carry the most risk, and how likely a system accident is."""

from collections.abc import Iterator

from polars import col

from gridrel.analysis.damage.tables import DAMAGE_FORECAST
from gridrel.analysis.rates.tables import BAD_ACTORS
from gridrel.analysis.risk.study_tables import REMEDIES
from gridrel.analysis.risk.tables import RISK_RANKING, RISK_TREND, STUDIES, risk_measures
from gridrel.analysis.summary.report_tables import RATE_MOVEMENTS
from gridrel.charts import theme, traces
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.model.reading_units import spoken
from gridrel.report.document import Block, Chart, Text, table
from gridrel.report.scope import TREND_MONTHS, Scope
from gridrel.report.wording import risk_meaning, shortened

_REMEDIES_SHOWN = 3


def risk(scope: Scope) -> Iterator[Block]:
    scope.needs_types()
    yield from _year_ahead(scope)
    yield from _riskiest_assets(scope)
    yield from accidents(scope)
    yield from _bad_actors(scope)


def _riskiest_assets(scope: Scope) -> Iterator[Block]:
    ranking = scope.ask_over(None, RISK_RANKING)
    column, consequence = risk_measures(ranking)
    if not ranking.has_any(column):
        return
    meaning = risk_meaning(ranking["clock"][0], ranking["horizon_months"][0])
    yield Text(meaning + " " + _("Intervals are 95%."))
    columns = ("asset_id", "asset_class", "condition", "probability", consequence, column)
    ranking = ranking.select(*columns, "plant", "note")
    yield from table(_("Assets with the most risk"), _("Risk by asset"), ranking, columns, top=scope.top)
    trend = scope.ask_over(TREND_MONTHS, RISK_TREND)
    column = risk_measures(trend)[0]
    if trend[column].count() > 1:
        title = _("Risk of all assets, from the data known at each month's end")
        figure = traces.estimate_line(trend, "month", column).update_layout(height=210)
        yield Chart(title, _("Risk by month"), figure, "line", trend, {column: theme.BLUE})
    if note := trend["note"][-1]:
        yield Text(f"{formats.month(scope.month)}: {note}", "note")


def _year_ahead(scope: Scope) -> Iterator[Block]:
    if not (forecast := scope.ask_over(None, DAMAGE_FORECAST)):
        return
    row = forecast.row()
    if row["expected_mwh"]:
        sentence = _(
            "Over the next 12 months, forced outages and deratings are expected to take {expected}. "
            "One year in ten would lose more than {bad}."
        )
        expected, bad = (spoken(row, name) for name in ("expected_mwh", "p90_mwh"))
        yield Text(sentence.format(expected=expected, bad=bad))
    if row["expected_cost"]:
        sentence = _(
            "The expected damage is {expected}. One year in ten would cost more than {bad}, and such years "
            "average {worst}."
        )
        expected, bad, worst = (spoken(row, name) for name in ("expected_cost", "p90_cost", "cvar_cost"))
        yield Text(sentence.format(expected=expected, bad=bad, worst=worst))
    if row["note"] and (row["expected_mwh"] or row["expected_cost"]):
        yield Text(row["note"], "note")
    yield from table(_("The next 12 months"), _("Year ahead"), forecast)


def _bad_actors(scope: Scope) -> Iterator[Block]:
    if not scope.ask(RATE_MOVEMENTS):
        return
    if not (found := scope.ask_over(None, BAD_ACTORS).filter("is_bad_actor")):
        yield Text(_("No asset has failed more often than its class by more than chance explains."))
        return
    columns = ("asset_id", "asset_class", "plant", "failures", "expected_failures", "rate_ratio")
    title = _("Assets that have failed more often than their class, over the whole log to this month")
    yield from table(
        title, _("Bad actors"), found.select(*columns, "adjusted_p_value"), columns, top=scope.top
    )


def accidents(scope: Scope) -> Iterator[Block]:
    if not (studies := scope.ask_over(None, STUDIES)):
        yield Text(
            _("The risk of a system accident is not assessed: no study describes these assets."), "note"
        )
        return
    columns = ("study", "automation", "horizon_years", "probability", "risk")
    title = _("System accidents within each study's horizon, with 95% intervals")
    yield from table(title, _("System accidents"), studies, columns, top=3 * scope.top)
    real = studies.filter(col("risk") > 0, automation="real")
    for worst in real.largest_first("yearly_accident_risk").head(1).rows():
        study = scope.workspace.path / "studies" / worst["file"]
        remedies = scope.workspace.ask(REMEDIES, study=study, end=scope.month).filter(col("risk_saved") > 0)
        title = _("What would lower the risk most: {study}", study=shortened(worst["study"]))
        columns = ("remedy", "applies_to", "asset_id", "risk_saved", "share_saved")
        yield from table(title, _("Remedies"), remedies, columns, top=_REMEDIES_SHOWN)
