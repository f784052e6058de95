"""What failures cost, what next year is likely to cost, and which remedy pays."""

import streamlit as st

from gridrel.charts import damage as charts
from gridrel.charts.damage_labels import PART_TITLES
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, links, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Damage"), icon="payments", order=60)

_GROUPINGS = {
    "cause": N_("Cause"),
    "component": N_("Component"),
    "asset": N_("Asset"),
    "class": N_("Class"),
    "plant": N_("Plant"),
}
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


def show(view: View) -> None:
    currency = view.workspace.settings.costs.currency
    with blocks.section():
        _headline(view, currency)
    with blocks.section(_("Forced outages and deratings by month")):
        monthly = view.ask("damage", by="fleet", monthly=True)
        blocks.chart(charts.damage_trend(monthly), "damage-trend")
        if monthly["is_partial"].any():
            blocks.caption(_("A pale bar covers only a part of its month."))
        tables.download(monthly, "damage-by-month")
    with blocks.section(
        _("Where it comes from"), _("The ten largest. Σ is their running share of the whole.")
    ):
        _sources(view, currency)
    with blocks.section(
        _("The costliest events"), _("Open an event for its formulas, inputs and source row.")
    ):
        _events(view, currency)
    with blocks.section(
        _("The next twelve months"), _("From all history up to the end of the chosen period.")
    ):
        _forecast(view, currency)
    with blocks.section(
        _("Which remedy pays"), _("Each measure names its own assets; the filters do not apply.")
    ):
        _measures(view, currency)
    with blocks.section(_("Partial failures and delivery")):
        tables.table(view.ask("damage", show="partial", by="class"), "partial-failures", _PARTIAL_COLUMNS)


def _headline(view: View, currency: str | None) -> None:
    fleet = view.ask("damage", by="fleet")
    # Other pages give "lost energy" for all types of outage.
    row = fleet.rename({"lost_mwh": "forced_mwh"}).row(0, named=True)
    if charts.is_priced(fleet):
        columns = ("total_cost", "plant_cost", "forced_mwh", "undersupplied_mwh", "failures")
        blocks.figures(row, *columns, currency=currency)
        if row["note"]:
            blocks.caption(row["note"])
    else:
        blocks.figures(row, "forced_mwh", "undersupplied_mwh", "failures")


def _sources(view: View, currency: str | None) -> None:
    for side, by, key in zip(st.columns(2), ("cause", "asset"), ("cause", "asset_id"), strict=True):
        with side:
            blocks.caption(_(_GROUPINGS[by]))
            blocks.chart(charts.damage_pareto(view.ask("damage", by=by), key), f"damage-pareto-{by}")
    names = {by: _(name) for by, name in _GROUPINGS.items()}
    by = choices.choose("by", _("Parts of damage by"), names, "class")
    table = view.ask("damage", by=by)
    columns = (
        table.columns[0],
        "failures",
        "lost_mwh",
        *(f"{part}_cost" for part in PART_TITLES),
        "total_cost",
    )
    if charts.is_priced(table):
        columns = (*columns, "note")
        if currency:
            blocks.caption(_("Money is in {currency}.").format(currency=currency))
    tables.table(table, f"damage-by-{by}", columns, top=10)


def _events(view: View, currency: str | None) -> None:
    tables.table(
        view.ask("damage", by="event", limit=_MOST_EVENTS),
        "damage-by-event",
        _EVENT_COLUMNS,
        top=10,
        currency=currency,
        targets={"start": lambda row: links.address("event", {"event": row["event_key"]})},
        everything=lambda: view.ask("damage", by="event"),
    )


def _forecast(view: View, currency: str | None) -> None:
    forecast = view.ask("damage", show="forecast")
    if forecast.is_empty():
        blocks.notice(_("None of these assets is active at the end of the period."))
        return
    row = forecast.row(0, named=True)
    unit = "cost" if charts.is_priced(forecast, "expected_cost") else "mwh"
    blocks.figures(row, *(f"{name}_{unit}" for name in ("expected", "p50", "p90", "cvar")), currency=currency)
    if row["note"]:
        blocks.caption(row["note"])


def _measures(view: View, currency: str | None) -> None:
    measures = view.ask("invest")
    blocks.chart(charts.measure_ranking(measures), "measure-ranking")
    tables.table(measures, "measures", _MEASURE_COLUMNS, currency=currency)
    names = {str(rank): name for rank, name in measures.select("rank", "measure").iter_rows()}
    rank = int(choices.pick("measure", _("How the NPV depends on its inputs"), names, "1"))
    swings = view.ask("invest", show="sensitivity").filter(rank=rank)
    blocks.chart(charts.measure_sensitivity(swings), "measure-sensitivity")
