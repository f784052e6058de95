"""The summary's sentences about how the month went."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from gridrel.charts import labels
from gridrel.charts.risk import risk_column
from gridrel.model import formats
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.zones import add_months
from gridrel.report.scope import Scope
from gridrel.report.sections.outlook import planned_work
from gridrel.report.sections.reserve import reserve_answer, reserve_trend
from gridrel.report.sections.restatements import restated_figures
from gridrel.report.sections.risk import risk_trend
from gridrel.report.wording import horizon, listed, share_with_interval

_OF_THE_YEAR = ("eaf", "forced_mwh", "total_cost")
_FEWEST_MONTHS = 6


def availability(scope: Scope) -> Iterator[str]:
    row = scope.headline("eaf")
    sentence = _("Equivalent availability (EAF) was {value}{against}.")
    if row["value"] is None:
        row, sentence = scope.headline("af"), _("Availability (AF) was {value}{against}.")
    yield sentence.format(value=formats.percent(row["value"]), against=_against(row))
    yield from _target(row)


def forced_loss(scope: Scope) -> Iterator[str]:
    failures, energy = scope.headline("failures"), scope.headline("forced_mwh")
    if not scope.loss.is_forced:
        yield _("The log does not say which outages were forced.")
        return
    if energy["value"]:
        yield _("Forced outages and deratings took {value} MWh{against}.").format(
            value=formats.compact(energy["value"]), against=_against(energy)
        )
        yield from _target(energy)
    elif energy["value"] == 0:
        yield _("No energy was lost to forced outages or deratings.")
    if failures["value"] is not None:
        yield _("The number of failures was {value}{against}.").format(
            value=formats.number(failures["value"]), against=_against(failures)
        )


def damage(scope: Scope) -> Iterator[str]:
    cost, energy = scope.headline("total_cost"), scope.headline("undersupplied_mwh")
    if energy["value"] and not scope.is_all_undersupplied():
        yield _(
            "Undersupply, the lost energy that was needed and not made up, was {value} MWh{against}."
        ).format(value=formats.compact(energy["value"]), against=_against(energy))
    if cost["value"] is None:
        yield _("Damage is not priced, so it is not given in money.")
        return
    yield _("Damage came to {value}{against}.").format(
        value=formats.money(cost["value"], scope.currency), against=_against(cost)
    )
    yield from _target(cost)
    if cost["note"]:
        yield cost["note"]


def year_to_date(scope: Scope) -> Iterator[str]:
    """A good month must not hide a bad year."""
    if scope.headline("eaf", "year_to_date")["first_day"] == scope.period.first_day:
        return
    rows = scope.summary.filter(pl.col("figure").is_in(_OF_THE_YEAR), span="year_to_date").drop_nulls("value")
    for row in rows.iter_rows(named=True):
        figure = row["figure"]
        if row["target"] is not None:
            sentence = (
                _("{name}: {value}, meeting the target of {target}.")
                if row["is_on_target"]
                else _("{name}: {value}, missing the target of {target}.")
            )
        else:
            sentence = _("{name}: {value}{against}.")
        yield sentence.format(
            name=labels.label(figure, scope.currency),
            value=labels.brief(figure, row["value"]),
            target=labels.brief(figure, row["target"]),
            against=_against(row),
        )
    if (start := scope.headline("eaf", "year_to_date")["first_day"]) != scope.first_day.replace(month=1):
        yield _("The log begins on {day}.").format(day=formats.day(start))


def alerts(scope: Scope) -> Iterator[str]:
    if not scope.loss.is_forced:
        return
    month = scope.ask("trends", show="monthly").filter(pl.col("failures") > pl.col("expected_failures_high"))
    pattern = _("{name} ({failures}, against at most {most})")
    rows = month.sort("failures", descending=True, maintain_order=True).head(3)
    if not rows.is_empty():
        classes = (
            pattern.format(name=labels.cell("asset_class", name), failures=failures, most=most)
            for name, failures, most in rows.select(
                "asset_class", "failures", "expected_failures_high"
            ).rows()
        )
        yield _("More failures than chance explains: {classes}.").format(classes=listed(classes))


def reserve(scope: Scope) -> Iterator[str]:
    try:
        independent, *dependent = reserve_answer(scope).rows(named=True)
        earlier = _earlier_estimates(scope, reserve_trend(scope), "reliability")
    except GridrelError:
        return
    sentence = (
        _("An assumed reserve of {mw} MW would cover forced outages {share} of the time{against}.")
        if independent["reserve_basis"] == "rule_of_thumb"
        else _("The fleet's reserve of {mw} MW should cover forced outages {share} of the time{against}.")
    )
    yield sentence.format(
        mw=formats.amount(independent["reserve_mw"]),
        share=share_with_interval(independent, "reliability"),
        against=_against(earlier),
    )
    for row in dependent:
        yield _("Allowing for failures that come together, it is {share}.").format(
            share=share_with_interval(row, "reliability")
        )


def risk(scope: Scope) -> Iterator[str]:
    if not scope.loss.is_forced:
        return
    try:
        trend = risk_trend(scope)
    except GridrelError:
        return
    column = risk_column(trend)
    now = trend.row(-1, named=True)
    if not now[column]:
        return
    value, interval = labels.with_interval(now, column, is_brief=True)
    unit = {"risk": scope.currency, "risk_mwh": _("MWh"), "risk_h": _("h")}[column]
    yield _("The assets' risk, chance of failing {horizon} times consequence, is {value}{against}.").format(
        horizon=horizon(now["horizon_months"]),
        value=" ".join(filter(None, (value, unit, interval and f"({interval})"))),
        against=_against(_earlier_estimates(scope, trend, column)),
    )


def month_end(scope: Scope) -> Iterator[str]:
    if still_out := scope.ask("events", show="open", types=scope.loss.types)["asset_id"].n_unique():
        sentence = (
            _("Assets forced out or derated at the end of {day}: {count}.")
            if scope.loss.is_forced
            else _("Assets out or derated at the end of {day}: {count}.")
        )
        yield sentence.format(day=formats.day(scope.period.last_day), count=formats.number(still_out))
    if planned := planned_work(scope).height:
        yield _("Planned and maintenance outages logged for next month: {count}.").format(
            count=formats.number(planned)
        )


def restatements(scope: Scope) -> Iterator[str]:
    months = restated_figures(scope)["month"].unique().sort()
    if not months.is_empty():
        yield _("Figures reported earlier have changed ({months}); see Restatements.").format(
            months=listed(map(formats.month, months))
        )


def _earlier_estimates(scope: Scope, trend: pl.DataFrame, column: str) -> dict[str, Any]:
    """An estimate from the log's first few months is mostly noise, and would make a false movement."""
    settled = f"{add_months(scope.workspace.observed.first_day, _FEWEST_MONTHS - 1):%Y-%m}"
    by_month = dict(trend.filter(pl.col("month") >= settled).select("month", column).rows())
    month, year = (by_month.get(scope.month_after(back)) for back in (-1, -12))
    return {"figure": column, "last_month": month, "last_year": year}


def _against(row: dict[str, Any]) -> str:
    """The clause that sets a figure against whichever earlier ones exist."""
    month, year = (labels.brief(row["figure"], row[key]) for key in ("last_month", "last_year"))
    patterns = {
        (True, True): _(", against {month} the month before and {year} a year before"),
        (True, False): _(", against {month} the month before"),
        (False, True): _(", against {year} a year before"),
    }
    known = (row["last_month"] is not None, row["last_year"] is not None)
    return patterns.get(known, "").format(month=month, year=year)


def _target(row: dict[str, Any]) -> Iterator[str]:
    if row["is_on_target"] is not None:
        met, missed = _("The target of {target} was met."), _("The target of {target} was missed.")
        yield (met if row["is_on_target"] else missed).format(
            target=labels.brief(row["figure"], row["target"])
        )
