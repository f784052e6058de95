"""The energy that failures took away: how much, when, where and why."""

from dataclasses import replace
from functools import partial

import streamlit as st

from gridrel.analysis.damage.tables import DAMAGE
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.records.event_tables import CAUSES, EVENTS
from gridrel.analysis.summary.tables import ENERGY_STEPS
from gridrel.charts import fleet, traces
from gridrel.model.controls import CONTROLS
from gridrel.model.language import N_, _
from gridrel.model.reading_units import spoken
from gridrel.report.wording import steps_meaning
from gridrel_dashboard import blocks, tables
from gridrel_dashboard.answers import period_of
from gridrel_dashboard.continuity import has_customers, show_continuity
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.parts import event_list

PAGE = Page(N_("Undersupply"), icon="power_off", group="past", order=11)

_FIGURES = ("failures", "lost_mwh", "undelivered_mwh", "undersupplied_mwh", "undersupply_cost", "total_cost")
_LARGEST_EVENTS = 200


def show(view: View) -> None:
    facts = view.workspace.build.facts
    if not has_customers(view):
        _show_equipment(view)
    elif facts["rated_assets"]:
        _show_equipment(view)
        show_continuity(view)
    else:
        show_continuity(view, leads=True)
        if not facts["are_areas"]:
            blocks.heading(_("Outages of equipment"))
            _show_equipment(view)


def _show_equipment(view: View) -> None:
    has_energy = False
    with blocks.section():
        has_energy = _show_totals(view)
    if has_energy:
        with (
            blocks.section(_("From lost energy to load shed, in the last 12 months")),
            st.spinner(_("Working…")),
        ):
            _show_steps(view)
        with blocks.section(_("Lost energy and undersupply by month")):
            _show_months(view)
    causes = view.ask(CAUSES, types=["forced"])
    if not causes:
        blocks.notice(_("No forced outage or derating falls in this period under these filters."))
        return
    measure = "lost_mwh" if causes.has_any("lost_mwh") else "counted_h"
    forced = replace(causes.columns["lost_mwh"], label=DAMAGE.columns["lost_mwh"].label)
    causes = replace(causes, columns={**causes.columns, "lost_mwh": forced})
    assets = view.ask(AVAILABILITY, by="asset")
    left, right = st.columns(2, gap="medium")
    with left, blocks.section(_("Causes")):
        blocks.chart(traces.pareto(causes, "cause", measure), "causes")
        tables.table(causes, "causes", ["cause", "events", "failures", measure, "share"], top=5)
    with right, blocks.section(_("Assets")):
        measure = "forced_mwh" if measure == "lost_mwh" else "forced_h"
        blocks.chart(traces.pareto(assets, "asset_id", measure), "assets")
        worst = assets.largest_first(measure)
        tables.table(worst, "assets", ["asset_id", "failures", measure, "efor"], top=5)
    with blocks.section(_("Largest events")):
        largest = view.ask(EVENTS, types=["forced"], order="largest", limit=_LARGEST_EVENTS)
        every = partial(view.ask, EVENTS, types=["forced"], order="largest")
        event_list(largest, "largest-events", top=10, everything=every)


def _show_totals(view: View) -> bool:
    """Returns whether any energy was lost."""
    if not (whole := view.ask_long_sum(DAMAGE, by="fleet")):
        return False
    row = whole.row()
    is_bound = row["lost_mwh"] and row["undersupplied_mwh"] == row["lost_mwh"]
    if row["lost_mwh"] is not None and row["undersupplied_mwh"] is not None:
        lost, owed = spoken(row, "lost_mwh"), spoken(row, "undersupplied_mwh")
        blocks.answer(
            _("{when}, forced outages and deratings took {lost}.", when=period_of(view), lost=lost),
            _("Undersupply, the energy that was owed and not made up, was no more than that.")
            if is_bound
            else _("Of that, {owed} was undersupply: energy that was owed and not made up.", owed=owed),
        )
    else:
        blocks.answer(_("{when}, the log gives no lost energy for these assets.", when=period_of(view)))
    blocks.figures(row, *(_FIGURES if row["lost_mwh"] is not None else ("failures", "total_cost")))
    if row["lost_mwh"] is None:
        blocks.notice(_("These assets have no capacity in MW, so their losses are shown in hours."))
        return False
    blocks.caption(_("Forced outages and forced deratings only. Planned work is under Fleet reliability."))
    if is_bound:
        blocks.caption(
            _(
                "All lost energy counts as undersupply here, which is an upper bound. To narrow it, load a "
                "dispatch schedule, or enter the share that other units make up."
            )
            + f" {CONTROLS['prices'].pointer}"
        )
    return bool(row["lost_mwh"])


def _show_steps(view: View) -> None:
    steps = view.ask(ENERGY_STEPS, month=view.filters.end)
    first, last = map(steps.row().text, ("first_day", "last_day"))
    blocks.caption(_("From {first} to {last}", first=first, last=last) + f". {steps_meaning()}")
    blocks.chart(fleet.energy_steps(steps), "energy-steps")
    for note in steps["note"].drop_nulls().unique(maintain_order=True):
        blocks.caption(note)


def _show_months(view: View) -> None:
    monthly = view.ask(DAMAGE, by="fleet", monthly=True)
    blocks.chart(fleet.undersupply_by_month(monthly), "undersupply-by-month")
    with st.expander(_("The figures by month")):
        tables.table(monthly.reverse(), "undersupply-by-month", ["month", *_FIGURES], top=12)
