"""How much reserve the fleet needs, and what changes if units or load do."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypedDict

import streamlit as st
from polars import col

from gridrel.analysis.reserve import tables as reserve
from gridrel.analysis.reserve.time_tables import (
    BEST_MODEL,
    FITTED_EXCEEDANCE,
    FITTED_LEVELS,
    LOSS_AHEAD,
    LOSS_BY_HOUR,
)
from gridrel.charts import reserve as charts
from gridrel.model import formats
from gridrel.model.answer import Row
from gridrel.model.controls import CONTROLS
from gridrel.model.language import N_, _
from gridrel.model.reading_units import spoken
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.waiting import NotReady

PAGE = Page(N_("Reserve"), icon="battery_charging_full", group="act", order=31)


_TARGETS = (0.9, 0.95, 0.99, 0.996, 0.999, 0.9997, 0.9999)


class Aim(TypedDict):
    reserve_mw: float | None
    target_reliability: float | None


class Options(Aim):
    without: Sequence[str]
    add_mw: Sequence[float]
    load_growth: float


def show(view: View) -> None:
    first = None
    opening = st.container()
    with blocks.section():
        options = _controls(view)
        answer = view.ask(reserve.RESERVE, **options)
        best = view.ask(BEST_MODEL).row()
        first = (answer.filter(model=best["model"]) or answer).row()
        with opening:
            _answer(first)
        _show_figures(first, options)
        model = _("Model: {model}.", model=first.text("model"))
        blocks.caption(
            _("Figures are for a year. Under each is its 95% interval.") + f" {model} {best['note']}"
        )
    if first is None:
        return
    if len(answer) > 1:
        with blocks.section(
            _("If failures come together"),
            _(
                "Cold spells and seasons take out many units at once. The second row allows for those in "
                "the log. The tables further down take failures as independent, unless they name a model."
            ),
        ):
            columns = [
                "model", "reliability", "undersupply_mwh", "required_reserve_mw", "lole_days", "eens_mwh",
            ]  # fmt: skip
            tables.table(answer, "reserve", columns)

    parts = {
        "sizing": _("Sizing"),
        "log": _("Against the log"),
        "demand": _("Against demand"),
        "units": _("Units"),
    }
    match choices.choose("part", _("Details"), parts, "sizing"):
        case "sizing":
            _sizing(view, options, first)
        case "log":
            _against_the_log(view, options)
        case "demand":
            _against_demand(view, options)
        case "units":
            _units(view, options)


def _answer(first: Row) -> None:
    needed = _(
        "To cover forced outages {target} of the time takes a reserve of {required}.",
        target=first.text("target_reliability"),
        required=spoken(first, "required_reserve_mw"),
    )
    if first["reserve_basis"] == "rule_of_thumb":
        blocks.answer(needed, _("The present reserve is not known."), CONTROLS["reserve"].pointer)
    else:
        present = _("A reserve of {mw} covers them {share} of the time.")
        blocks.answer(needed, present.format(mw=spoken(first, "reserve_mw"), share=first.text("reliability")))


def _show_figures(first: Row, options: Options) -> None:
    if first["left_out_mw"] is not None and first["reserve_basis"] == "rule_of_thumb":
        blocks.notice(
            _(
                "The log shows only a part of the supply, so the reserve and the loss of load are not known. "
                "The tables below assume a reserve. Enter yours above."
            ),
            "warning",
        )
        blocks.figures(first, "peak_mw", "capacity_mw", "left_out_mw", "required_reserve_mw")
        return
    if first["reserve_basis"] == "rule_of_thumb":
        assumed = replace(first.column("reserve_mw"), label="Assumed reserve")
        first = Row(first.values, {**first.columns, "reserve_mw": assumed})
    blocks.figures(first, "reserve_mw", "reliability", "undersupply_mwh", "required_reserve_mw")
    if first["lole_days"] is not None:
        blocks.figures(first, "lole_days", "lolh_h", "eens_mwh", "firm_to_add_mw")
        if options["reserve_mw"] is not None:
            blocks.caption(
                _("LOLE, LOLH and load shed follow the units and the demand, whatever the reserve above.")
            )
    elif first["left_out_mw"] is not None:
        blocks.figures(first, "peak_mw", "capacity_mw", "left_out_mw")


def _unit_names(view: View) -> list[str]:
    try:
        # The answer raises these notices again, after the one that says which reserve it assumed.
        with view.workspace.collect_notices():
            return view.ask(reserve.COUNTED_ASSETS).filter(counted_as="unit")["asset_id"].sort().to_list()
    except NotReady:
        # A control that is not drawn forgets what was entered.
        return list(st.session_state.get("reserve-without", ()))


def _controls(view: View) -> Options:
    units = _unit_names(view)
    target = view.workspace.settings.reserve.target_reliability
    targets = sorted({*_TARGETS, target})
    wording = {share: f"{formats.trimmed(share * 100)}%" for share in targets}
    with st.container(horizontal=True, border=True):
        reserve_mw = st.number_input(
            _("Reserve, MW"), 0.0, 1e7, None, 50.0, "%.0f", key="reserve-mw", placeholder=_("as it stands")
        )
        chosen = st.selectbox(
            _("Target reliability"), targets, targets.index(target), wording.__getitem__, key="reserve-target"
        )
        without = st.multiselect(
            _("Take out units"),
            units,
            key="reserve-without",
            placeholder=_("none"),
        )
        add_mw = st.number_input(
            _("Add a unit, MW"), 0.0, 1e5, None, 50.0, "%.0f", key="reserve-add", placeholder=_("none")
        )
        growth = st.number_input(_("Load growth, %"), -50.0, 100.0, 0.0, 1.0, "%.1f", key="reserve-growth")
    if reserve_mw is None and chosen != target:
        # A target alone would be answered at the reserve that meets it; here the present one stays.
        reserve_mw = view.ask(reserve.RESERVE)["reserve_mw"][0]
        if reserve_mw < 0:
            blocks.notice(_("The fleet is short of its peak. Below is the reserve that this target needs."))
            reserve_mw = None
    return {
        "reserve_mw": reserve_mw,
        "target_reliability": None if chosen == target else chosen,
        "without": without,
        "add_mw": [add_mw] if add_mw else [],
        "load_growth": growth / 100,
    }


def _sizing(view: View, options: Options, first: Row) -> None:
    with blocks.section(
        _("The outage beyond the reserve, by its size"), _("The dotted line is the reserve above.")
    ):
        blocks.chart(
            charts.undersupply_by_reserve(view.ask(reserve.RESERVE_CURVE, **options), first["reserve_mw"]),
            "reserve-curve",
        )
    with blocks.section(_("Ways of sizing the reserve")):
        sizing = view.ask(reserve.SIZING, **options)
        if first["reserve_basis"] == "rule_of_thumb":  # there is no present reserve to show
            sizing = sizing.filter(col("rule") != "present")
        if not sizing["lole_days"].count():  # with no demand, no load shed is known
            beyond = replace(sizing.columns["unserved_mwh"], label="Expected outage beyond the reserve")
            sizing = replace(sizing, columns={**sizing.columns, "unserved_mwh": beyond})
        columns = [
            "rule", "reserve_mw", "reliability", "dependent_reliability", "lole_days", "unserved_mwh",
            "yearly_cost", "note",
        ]  # fmt: skip
        tables.table(sizing, "reserve-sizing", columns)
    with blocks.section(
        _("Each further reserve unit"), _("Each is as large as the largest unit, and never fails.")
    ):
        tables.table(view.ask(reserve.RESERVE_UNITS, **options), "reserve-units", top=8)


def _against_the_log(view: View, options: Options) -> None:
    as_it_was = Aim(reserve_mw=options["reserve_mw"], target_reliability=options["target_reliability"])
    with blocks.section(
        _("Capacity out: predicted and observed"),
        _("Where the log's line lies to the right of a model's, that model asks for too little reserve."),
    ):
        blocks.chart(charts.exceedance_lines(view.ask(FITTED_EXCEEDANCE, **as_it_was)), "reserve-exceedance")
        tables.table(view.ask(FITTED_LEVELS, **as_it_was), "reserve-check", hidden=["hours"])
    with blocks.section(_("Units out at once")):
        blocks.chart(charts.units_out_bars(view.ask(reserve.UNITS_OUT, **as_it_was)), "reserve-units-out")


def _against_demand(view: View, options: Options) -> None:
    hourly = None
    with blocks.section(_("Loss of load by hour of the day")):
        hourly = view.ask(LOSS_BY_HOUR, **options)
        blocks.chart(charts.hourly_loss_bars(hourly), "reserve-hourly")
    if hourly is not None:
        with blocks.section(_("The next twelve months"), _("With the planned outages that the log holds.")):
            outlook = view.ask(LOSS_AHEAD, **options)
            blocks.chart(charts.expected_by_month(outlook, "lole_days"), "reserve-outlook")
            columns = ["month", "peak_mw", "maintenance_mw", "lole_days", "eens_mwh", "note"]
            tables.table(outlook, "reserve-outlook", columns)
    if view.workspace.settings.reserve.interruptible:
        with blocks.section(_("Interruptible consumers"), _("In a year, at the reserve above.")):
            consumers = view.ask(reserve.INTERRUPTIBLE, **options)
            tables.table(consumers, "reserve-consumers", hidden=["reserve_mw", "currency"])


def _units(view: View, options: Options) -> None:
    with blocks.section(_("The load that each class carries")):
        tables.table(view.ask(reserve.ELCC, **options), "reserve-elcc")
    with blocks.section(_("The likeliest combinations of units out")):
        tables.table(
            view.ask(reserve.COMBINATIONS, **options), "reserve-combinations", hidden=["rank"], top=10
        )
    with blocks.section(_("How each asset was counted")):
        tables.table(view.ask(reserve.COUNTED_ASSETS, **options), "reserve-assets", hidden=["count", "role"])
