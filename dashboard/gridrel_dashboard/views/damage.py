"""What failures cost, what next year is likely to cost, and which remedy pays."""

from functools import partial

import streamlit as st

from gridrel.analysis.damage.deviation_tables import DEVIATION_SUMS, DEVIATIONS
from gridrel.analysis.damage.invest_tables import MEASURES, SENSITIVITY
from gridrel.analysis.damage.questions import DamageGroup
from gridrel.analysis.damage.tables import (
    DAMAGE,
    DAMAGE_FORECAST,
    EFFICIENCIES,
    EVENT_DAMAGE,
    PART_COSTS,
    PARTIAL_DAMAGE,
)
from gridrel.charts import damage as charts
from gridrel.charts import traces
from gridrel.model.answer import Row
from gridrel.model.controls import CONTROLS
from gridrel.model.language import N_, _
from gridrel.model.messages import Message
from gridrel.model.reading_units import spoken
from gridrel_dashboard import blocks, choices, links, notices, tables
from gridrel_dashboard.answers import period_of
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.parts import event_list

PAGE = Page(N_("Damage"), icon="payments", group="past", order=12)

_KEYS: dict[DamageGroup, str] = {
    "cause": "cause", "component": "component", "asset": "asset_id", "class": "asset_class", "plant": "plant",
}  # fmt: skip
_MOST_EVENTS = 200
_EVENT_COLUMNS = ("start", "asset_id", "end", "cause", "component", "mw_lost", "lost_mwh", "total_cost")
_MEASURE_COLUMNS = (
    "measure", "npv", "irr", "profitability_index", "payback_years", "chance_pays", "yearly_benefit",
    "equivalent_capacity_mw", "note",
)  # fmt: skip
_PARTIAL_COLUMNS = (
    "asset_class", "partial_failure_coefficient", "fuel_overrun_t", "fuel_coefficient", "efficiency_fall",
    "delivery_reliability", "metered_delivery_reliability",
)  # fmt: skip
_COMPONENT_COLUMNS = (
    "component", "forced_derated_mwh", "partial_failure_coefficient", "fuel_overrun_t", "fuel_coefficient",
    "efficiency_fall",
)  # fmt: skip
_DEVIATION_COLUMNS = (
    "asset_id", "parameter", "deviation", "unit", "start", "hours", "lost_mwh", "fuel_overrun_t",
    "generated_fuel_t", "total_cost", "note",
)  # fmt: skip


def show(view: View) -> None:
    with blocks.section():
        _headline(view, view.ask(DAMAGE, by="fleet").row())
    with blocks.section(_("Forced outages and deratings by month")):
        monthly = view.ask(DAMAGE, by="fleet", monthly=True)
        blocks.chart(charts.damage_by_month(monthly), "damage-trend")
        tables.download(monthly, "damage-by-month")
    with blocks.section(_("Where it comes from")):
        _sources(view)
    with blocks.section(
        _("The costliest events"), _("Open an event for its formulas, inputs and source row.")
    ):
        costliest, every = view.ask(EVENT_DAMAGE, limit=_MOST_EVENTS), partial(view.ask, EVENT_DAMAGE)
        event_list(costliest, "damage-by-event", _EVENT_COLUMNS, top=10, everything=every)
    with blocks.section(
        _("The next twelve months"), _("From all history up to the end of the chosen period.")
    ):
        _forecast(view)
    with blocks.section(
        _("Which remedy pays"), _("Each measure names its own assets; the filters do not apply.")
    ):
        _measures(view)
    parts = {
        "class": _("Partial failures and delivery"),
        "component": _("By subsystem"),
        "deviations": _("Parameters off their norms"),
    }
    blocks.heading(_("Running below the norm"))
    part = choices.choose("part", _("Details"), parts, "class")
    if part == "class":
        with blocks.section():
            tables.table(view.ask(PARTIAL_DAMAGE, by="class"), "partial-failures", _PARTIAL_COLUMNS)
    elif part == "component":
        _subsystems(view)
    else:
        _deviations(view)


def _subsystems(view: View) -> None:
    with blocks.section(None, _("Each subsystem's deratings against the planned output of all these units.")):
        tables.table(
            view.ask(PARTIAL_DAMAGE, by="component"), "partial-by-component", _COMPONENT_COLUMNS, top=10
        )
    with blocks.section(_("A unit's efficiency from its subsystems")):
        tables.table(view.ask(EFFICIENCIES), "efficiencies", hidden=["asset_class", "plant"], top=5)


def _deviations(view: View) -> None:
    with blocks.section(None, _("These losses are apart from the damage above. No loss is in both.")):
        fleet = view.ask(DEVIATION_SUMS, by="fleet").row()
        blocks.figures(fleet, "total_cost", "lost_mwh", "generated_fuel_t", "logged_mwh")
        tables.table(view.ask(DEVIATIONS), "deviations", _DEVIATION_COLUMNS, top=12)


def _headline(view: View, fleet: Row) -> None:
    if fleet["total_cost"] is None:
        blocks.answer(_("The damage of these failures has no price yet."), CONTROLS["prices"].pointer)
        notices.mark_shown([str(Message("no_prices"))])
    else:
        sentence = _("{when}, forced outages and deratings cost {total}.")
        parts = [part for part in PART_COSTS if fleet[part.name]]
        largest = (
            _("The largest part: {name}, {sum}.", name=_(part.label).lower(), sum=spoken(fleet, part.name))
            for part in sorted(parts, key=lambda part: fleet[part.name])[-1:]
        )
        blocks.answer(sentence.format(when=period_of(view), total=spoken(fleet, "total_cost")), *largest)
    costs = ("total_cost", "plant_cost") if fleet["total_cost"] else ()
    blocks.figures(fleet, *costs, "lost_mwh", "undersupplied_mwh", "failures")
    if costs and fleet["note"]:
        blocks.caption(fleet["note"])


def _sources(view: View) -> None:
    titles = {by: DAMAGE.columns[key].title for by, key in _KEYS.items()}
    ranked: tuple[DamageGroup, ...] = ("cause", "asset")
    for side, by in zip(st.columns(2), ranked, strict=True):
        with side:
            blocks.caption(titles[by])
            damage = view.ask(DAMAGE, by=by)
            blocks.chart(
                traces.pareto(damage, _KEYS[by], charts.damage_measure(damage)), f"damage-pareto-{by}"
            )
    by = choices.choose("by", _("Parts of damage by"), titles, "class")
    damage = view.ask(DAMAGE, by=by)
    costs = (
        [*(part.name for part in PART_COSTS), "total_cost", "note"] if damage.has_any("total_cost") else []
    )
    tables.table(damage, f"damage-by-{by}", [_KEYS[by], "failures", "lost_mwh", *costs], top=10)


def _forecast(view: View) -> None:
    if not (forecast := view.ask(DAMAGE_FORECAST)):
        blocks.notice(_("None of these assets is active at the end of the period."))
        return
    row, unit = forecast.row(), "cost" if forecast.has_any("expected_cost") else "mwh"
    blocks.figures(row, *(f"{name}_{unit}" for name in ("expected", "p50", "p90", "cvar")))
    blocks.caption(row["note"])


def _measures(view: View) -> None:
    measures = view.ask(MEASURES)
    blocks.chart(charts.measure_ranking(measures), "measure-ranking")
    tables.table(measures, "measures", _MEASURE_COLUMNS)
    if view.can_write:
        links.link(_("Add or change a measure"), "settings", part="measures")
    names = {str(row["rank"]): row["measure"] for row in measures.rows()}
    rank = int(choices.pick("measure", _("How the NPV depends on its inputs"), names, "1"))
    blocks.chart(charts.tornado(view.ask(SENSITIVITY).filter(rank=rank)), "measure-sensitivity")
