"""The summary's sentences about how the month went."""

from collections.abc import Iterator

from polars import col

from gridrel.analysis.continuity.tables import DAYS
from gridrel.analysis.records.event_tables import OPEN
from gridrel.analysis.risk.tables import RISK_TREND, risk_measures
from gridrel.analysis.summary.report_tables import NEXT_MONTHS_WORK, RATE_MOVEMENTS, REPORT_RESTATEMENTS
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.reading_units import spoken
from gridrel.model.tables import Column
from gridrel.model.zones import add_months
from gridrel.report.scope import TREND_MONTHS, Scope
from gridrel.report.sections.reserve import fleet_reserve, fleet_reserve_trend, leading_reserve
from gridrel.report.wording import enumerated, horizon

_OF_THE_YEAR = ("eaf", "forced_mwh", "total_cost", "saidi_min", "normal_saidi_min", "saifi")
_FEWEST_MONTHS = 6


def of_availability(scope: Scope) -> Iterator[str]:
    row = scope.headline("eaf")
    sentence = _("Equivalent availability (EAF) was {value}{against}.")
    if row["value"] is None:
        row, sentence = scope.headline("af"), _("Availability (AF) was {value}{against}.")
    if row["value"] is None:
        yield _("This log cannot give it.")
        return
    yield _told(sentence, row)
    yield from _target(row)


def of_forced_loss(scope: Scope) -> Iterator[str]:
    failures, energy = scope.headline("failures"), scope.headline("forced_mwh")
    if not scope.loss.is_forced:
        yield _("The log does not say which outages were forced.")
        return
    if energy["value"]:
        yield _told(_("Forced outages and deratings took {value}{against}."), energy)
        yield from _target(energy)
    elif energy["value"] == 0:
        yield _("No energy was lost to forced outages or deratings.")
    if failures["value"] is not None:
        yield _told(_("The number of failures was {value}{against}."), failures)
    alerts = scope.ask(RATE_MOVEMENTS).filter(col("failures") > col("expected_failures_high")).head(3)
    pattern = _("{name} ({failures}, against at most {most})")
    if classes := enumerated(
        pattern.format(name=row["asset_class"], failures=row["failures"], most=row["expected_failures_high"])
        for row in alerts.rows()
    ):
        yield _("More failures than chance explains: {classes}.", classes=classes)


def of_saidi(scope: Scope) -> Iterator[str]:
    if (saidi := scope.headline("saidi_min"))["value"] is None:
        yield _("SAIDI and SAIFI are not known; see Continuity of supply.")
        return
    yield _told(_("The average customer was without supply for {value} minutes (SAIDI){against}."), saidi)
    yield from _target(saidi)


def of_interruptions(scope: Scope) -> Iterator[str]:
    saifi, planned, energy = map(scope.headline, ("saifi", "planned_saidi_min", "unserved_mwh"))
    if planned["value"]:
        yield _told(_("Planned work made {value} minutes of SAIDI."), planned)
    if saifi["value"] is not None:
        yield _told(_("Interruptions for each customer (SAIFI) came to {value}{against}."), saifi)
        yield from _target(saifi)
    if energy["value"]:
        yield _told(_("Energy not supplied was {value}{against}."), energy)
        yield from _target(energy)


def of_major_event_days(scope: Scope) -> Iterator[str]:
    normal = scope.headline("normal_saidi_min")
    if normal["value"] is not None and (days := scope.ask(DAYS).filter("is_major_event_day")):
        yield _("Major event days: {days}.", days=enumerated(days.texts("day")))
        yield _told(_("Without them, SAIDI was {value} minutes."), normal)
        yield from _target(normal)


def of_damage(scope: Scope) -> Iterator[str]:
    cost, energy = scope.headline("total_cost"), scope.headline("undersupplied_mwh")
    if energy["value"] and not scope.is_all_undersupplied():
        sentence = _("Undersupply, the lost energy that was needed and not made up, was {value}{against}.")
        yield _told(sentence, energy)
    if cost["value"] is None:
        if scope.has_units or not scope.has_customers:
            yield _("Damage is not priced, so it is not given in money.")
        return
    yield _told(
        _("Damage came to {value}{against}."), cost, value=formats.money(cost["value"], scope.currency)
    )
    yield from _target(cost)
    if cost["note"]:
        yield cost["note"]


def of_year_to_date(scope: Scope) -> Iterator[str]:
    """A good month must not hide a bad year."""
    start = scope.headline("eaf", "year_to_date")["first_day"]
    if start == scope.period.first_day:
        return
    sentences = {
        True: _("{name}: {value}, meeting the target of {target}."),
        False: _("{name}: {value}, missing the target of {target}."),
        None: _("{name}: {value}{against}."),
    }
    year = scope.summary.filter(col("figure").is_in(_OF_THE_YEAR), span="year_to_date").known("value")
    # A fleet's first page has room for one figure of its customers.
    for row in year.filter(~col("figure").is_in(["normal_saidi_min", "saifi"] * scope.has_units)).rows():
        yield _told(sentences[row["is_on_target"]], row)
    if start != scope.first_day.replace(month=1):
        yield _("The log begins on {day}.", day=formats.day(start))


def of_reserve(scope: Scope) -> Iterator[str]:
    if not scope.has_units:
        return
    try:
        rows, (best, _record) = fleet_reserve(scope), leading_reserve(scope)
        trend = _against_earlier(scope, fleet_reserve_trend(scope), "reliability")
    except GridrelError:
        return
    if best["left_out_mw"] is not None and best["reserve_basis"] == "rule_of_thumb":
        yield _(
            "The reserve is not known: the demand peaks at {peak} MW, and the log shows only a part of the "
            "supply, {capacity} MW.",
            peak=best.text("peak_mw"),
            capacity=best.text("capacity_mw"),
        )
        return
    sentence = (
        _("An assumed reserve of {mw} MW would cover forced outages {share} of the time{against}.")
        if best["reserve_basis"] == "rule_of_thumb"
        else _("The fleet's reserve of {mw} MW should cover forced outages {share} of the time{against}.")
    )
    # The trend is of independent failures, so only that figure is set against earlier ones.
    is_independent = best["model"] == "independent"
    yield sentence.format(
        mw=best.text("reserve_mw"), share=best.text("reliability"), against=trend if is_independent else ""
    )
    other = (
        _("Allowing for failures that come together, it is {share}.")
        if is_independent
        else _("With independent failures, it is {share}{against}.")
    )
    for row in rows.filter(col("model") != best["model"]).rows():
        yield other.format(share=row.text("reliability"), against=trend)


def of_risk(scope: Scope) -> Iterator[str]:
    if not scope.loss.is_forced:
        return
    try:
        trend = scope.ask_over(TREND_MONTHS, RISK_TREND)
    except GridrelError:
        return
    column, now = risk_measures(trend)[0], trend.row(-1)
    if now[column]:
        yield _(
            "The assets' risk, which is their expected loss {horizon}, is {value}{against}.",
            horizon=horizon(now["horizon_months"]),
            value=spoken(now, column),
            against=_against_earlier(scope, trend, column),
        )


def of_month_end(scope: Scope) -> Iterator[str]:
    if still_out := scope.ask(OPEN, types=scope.loss.types)["asset_id"].n_unique():
        sentence = (
            _("Assets forced out or derated at the end of {day}: {count}.")
            if scope.loss.is_forced
            else _("Assets out or derated at the end of {day}: {count}.")
        )
        yield sentence.format(day=formats.day(scope.period.last_day), count=formats.number(still_out))
    if planned := scope.ask(NEXT_MONTHS_WORK):
        sentence = _("Planned and maintenance outages logged for next month: {count}.")
        yield sentence.format(count=formats.number(len(planned)))


def of_restatements(scope: Scope) -> Iterator[str]:
    if months := enumerated(map(formats.month, scope.ask(REPORT_RESTATEMENTS)["month"].unique().sort())):
        yield _("Figures reported earlier have changed ({months}); see Restatements.", months=months)


def _told(sentence: str, headline: Row, value: str = "") -> str:
    column = headline.column("value")
    return sentence.format(
        name=_(column.label) if column.quantity.unit == "MWh" else column.title,
        value=value or _written(column, headline["value"]),
        target=_written(column, headline["target"]),
        against=_against(column, headline["last_month"], headline["last_year"]),
    )


def _target(headline: Row) -> Iterator[str]:
    if headline["is_on_target"] is not None:
        met, missed = _("The target of {target} was met."), _("The target of {target} was missed.")
        yield _told(met if headline["is_on_target"] else missed, headline)


def _against_earlier(scope: Scope, trend: Answer, column: str) -> str:
    """An estimate from the log's first few months is mostly noise, and would make a false movement."""
    settled = f"{add_months(scope.workspace.observed.first_day, _FEWEST_MONTHS - 1):%Y-%m}"
    by_month = {row["month"]: row[column] for row in trend.rows() if row["month"] >= settled}
    return _against(trend.columns[column], *(by_month.get(scope.month_after(back)) for back in (-1, -12)))


def _against(column: Column, month: float | None, year: float | None) -> str:
    """The clause that sets a figure against whichever earlier ones exist."""
    patterns = {
        (True, True): _(", against {month} the month before and {year} a year before"),
        (True, False): _(", against {month} the month before"),
        (False, True): _(", against {year} a year before"),
    }
    return patterns.get((month is not None, year is not None), "").format(
        month=_written(column, month), year=_written(column, year)
    )


def _written(column: Column, value: float | None) -> str:
    """Energy carries its unit, which depends on its size."""
    return formats.energy(value) if column.quantity.unit == "MWh" else column.cell(value, is_brief=True)
