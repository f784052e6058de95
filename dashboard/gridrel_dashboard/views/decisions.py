"""What to replace, stock and schedule."""

import streamlit as st

from gridrel.analysis.decisions.plan_tables import MOVES, PLAN, PLAN_EVENTS, PLAN_SUMMARY, PLAN_WEEKS
from gridrel.analysis.decisions.replace_tables import (
    ASSETS_TO_REPLACE,
    BEST_AGES,
    BUDGET,
    COST_CURVES,
    SPARES,
)
from gridrel.analysis.decisions.tables import DECISIONS
from gridrel.charts import decisions as charts
from gridrel.model.errors import MissingDataError
from gridrel.model.language import N_, _
from gridrel.model.reading_units import spoken
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Decisions"), icon="checklist", group="act", order=30, filters=("plants", "classes"))

_AGE_COLUMNS = (
    "asset_class", "assets", "ended_lives", "best_age", "annual_cost", "run_to_failure_annual_cost",
    "overdue", "planned_cost", "failure_cost", "note",
)  # fmt: skip
_ASSET_COLUMNS = (
    "rank", "asset_id", "asset_class", "age_years", "condition", "end_of_life_chance", "delay_cost", "is_due",
    "note",
)  # fmt: skip
_BUDGET_COLUMNS = (
    "year", "first_day", "planned_replacements", "waiting", "expected_failures", "expected_cost",
    "run_to_failure_failures", "run_to_failure_cost", "note",
)  # fmt: skip
_SPARES_COLUMNS = (
    "asset_class", "need", "failures_per_year", "lead_time_months", "spares", "chance_enough",
    "chance_with_one_fewer", "note",
)  # fmt: skip
_MOVE_COLUMNS = ("rank", "asset_id", "logged_start", "start", "lole_gain_days", "eens_gain_mwh", "gain_value")
_PLAN_COLUMNS = ("asset_id", "plant", "capacity_mw", "start", "end", "logged_start", "weeks_basis", "note")


def show(view: View) -> None:
    explanation = _("Of the whole fleet, ranked by what is lost if each waits a year.")
    opening = st.container()
    with blocks.section(_("What to do first"), explanation), st.spinner(_("Working…")):
        with opening:
            _answer(view)
        columns = ("rank", "decision", "delay_cost", "outlay", "chance_pays", "note")
        tables.table(view.ask(DECISIONS), "decisions", columns, top=10)
    has_curves = False
    with blocks.section(_("The best age to replace"), _("Costs are of one asset, with 95% intervals.")):
        has_curves = _show_best_ages(view)
    if has_curves:
        with blocks.section(_("Which to replace first"), _("Condition counts here, as well as age.")):
            tables.table(view.ask(ASSETS_TO_REPLACE), "assets-to-replace", _ASSET_COLUMNS, top=10)
        explanation = _("Each asset is replaced at its class's best age. The intervals are of 90%.")
        with blocks.section(_("The budget"), explanation):
            if budget := view.ask(BUDGET):
                blocks.chart(charts.budget_by_year(budget), "budget")
                tables.table(budget, "budget", _BUDGET_COLUMNS, top=5)
    with blocks.section(_("Spares")):
        tables.table(view.ask(SPARES), "spares", _SPARES_COLUMNS)
    explanation = _("Of the whole fleet, in the twelve months after the log ends.")
    with blocks.section(_("The overhaul plan"), explanation), st.spinner(_("Working…")):
        _show_plan(view)


def _answer(view: View) -> None:
    try:
        first = view.ask(DECISIONS).row()
    except MissingDataError:
        blocks.answer(_("No decision can be ranked yet. Each part below says what it needs."))
        return
    if first["delay_cost"] is not None and first["delay_cost"] <= 0:
        blocks.answer(_("Nothing is urgent: each decision below can wait a year at no loss."))
        return
    cost = first["delay_cost"] and _("Waiting a year would cost {sum}.", sum=spoken(first, "delay_cost"))
    blocks.answer(_("Do this first: {decision}.", decision=first["decision"]), cost)


def _show_best_ages(view: View) -> bool:
    classes = view.ask(BEST_AGES)
    if not (fitted := classes.known("model")):
        tables.table(classes, "best-ages", _AGE_COLUMNS, top=5)
        return False
    tables.table(fitted, "best-ages", _AGE_COLUMNS, everything=lambda: classes)
    if curves := view.ask(COST_CURVES):
        name = choices.pick_name("curve", _("The cost curve of"), curves["asset_class"])
        blocks.chart(charts.cost_curve(curves.filter(asset_class=name)), "cost-curve")
    return True


def _show_plan(view: View) -> None:
    summary, units = view.ask(PLAN_SUMMARY).row(), view.ask(PLAN)
    blocks.figures(summary, "lole_days", "logged_lole_days", "base_lole_days", "eens_mwh", "logged_eens_mwh")
    blocks.caption(summary["note"])
    blocks.chart(charts.gantt_over_risk(units, view.ask(PLAN_WEEKS)), "gantt")
    if units["start"].count() > charts.MOST_GANTT_ROWS:
        blocks.caption(_("The chart shows the {count} largest units.", count=charts.MOST_GANTT_ROWS))
    if moves := view.ask(MOVES):
        blocks.heading(_("The moves that gain most"))
        blocks.caption(_("To keep the log's plan and change little. Each is counted after those above it."))
        tables.table(moves, "moves", _MOVE_COLUMNS)
    blocks.heading(_("Each unit's overhaul"))
    tables.table(units, "plan", _PLAN_COLUMNS, top=5)
    if events := view.ask(PLAN_EVENTS):
        blocks.caption(_("The plan as events that gridrel can load:"))
        tables.download(events, "plan-events")
