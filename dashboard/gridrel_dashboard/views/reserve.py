"""How much reserve the fleet needs, and what changes if units or load do."""

from typing import Any

import streamlit as st

from gridrel.charts import reserve as charts
from gridrel.model import formats
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Reserve"), icon="battery_charging_full", order=50)

Options = dict[str, Any]

_TARGETS = (0.9, 0.95, 0.99, 0.996, 0.999, 0.9997, 0.9999)
_WHAT_IF = ("without", "add_mw", "load_growth")


def show(view: View) -> None:
    first = None
    with blocks.section():
        options = _controls(view)
        answer = view.ask("reserve", **options)
        first = answer.row(0, named=True)
        blocks.figures(first, "reserve_mw", "reliability", "undersupply_mwh", "required_reserve_mw")
        if first["lole_days"] is not None:
            blocks.figures(first, "lole_days", "lolh_h", "eens_mwh", "firm_to_add_mw")
            if options["reserve_mw"] is not None:
                blocks.caption(
                    _("LOLE, LOLH and EENS follow the units and the demand, whatever the reserve above.")
                )
        blocks.caption(
            _("Figures are for a year, with independent failures. Under each is its 95% interval.")
        )
    if first is None:
        return
    if answer.height > 1:
        with blocks.section(
            _("If failures come together"),
            _(
                "Cold spells and seasons take out many units at once. The second row allows for those in "
                "the log."
            ),
        ):
            columns = [
                "outage_model",
                "reliability",
                "undersupply_mwh",
                "required_reserve_mw",
                "lole_days",
                "eens_mwh",
            ]
            tables.table(answer.rename({"model": "outage_model"}), "reserve", columns)

    parts = {
        "sizing": _("Sizing"),
        "log": _("Against the log"),
        "demand": _("Against demand"),
        "units": _("Units"),
    }
    match choices.choose("part", _("Details"), parts, "sizing"):
        case "sizing":
            _sizing(view, options, first["reserve_mw"])
        case "log":
            _against_the_log(view, options)
        case "demand":
            _against_demand(view, options)
        case "units":
            _units(view, options)


def _controls(view: View) -> Options:
    # The answer raises these notices again, after the one that says which reserve it assumed.
    with view.workspace.collect_notices():
        units = view.ask("reserve", show="units").filter(counted_as="unit").sort("asset_id")
    target = view.workspace.settings.reserve.target_reliability
    targets = sorted({*_TARGETS, target})
    wording = {share: _as_percent(share) for share in targets}
    with st.container(horizontal=True, border=True):
        reserve_mw = st.number_input(
            _("Reserve, MW"), 0.0, 1e7, None, 50.0, "%.0f", key="reserve-mw", placeholder=_("as it stands")
        )
        chosen = st.selectbox(
            _("Target reliability"), targets, targets.index(target), wording.__getitem__, key="reserve-target"
        )
        without = st.multiselect(
            _("Take out units"), units["asset_id"].to_list(), key="reserve-without", placeholder=_("none")
        )
        add_mw = st.number_input(
            _("Add a unit, MW"), 0.0, 1e5, None, 50.0, "%.0f", key="reserve-add", placeholder=_("none")
        )
        growth = st.number_input(_("Load growth, %"), -50.0, 100.0, 0.0, 1.0, "%.1f", key="reserve-growth")
    if reserve_mw is None and chosen != target:
        # A target alone would be answered at the reserve that meets it; here the present one stays.
        reserve_mw = view.ask("reserve")["reserve_mw"][0]
    return {
        "reserve_mw": reserve_mw,
        "target_reliability": None if chosen == target else chosen,
        "without": without,
        "add_mw": add_mw or (),
        "load_growth": growth / 100,
    }


def _as_percent(share: float) -> str:
    return formats.number(share * 100, max(len(f"{share:f}".rstrip("0")) - 4, 0)) + "%"


def _sizing(view: View, options: Options, reserve_mw: float) -> None:
    with blocks.section(_("Undersupply by reserve"), _("The dotted line is the reserve above.")):
        blocks.chart(
            charts.reserve_curve(view.ask("reserve", show="curve", **options), reserve_mw), "reserve-curve"
        )
    with blocks.section(_("Ways of sizing the reserve")):
        sizing = view.ask("reserve", show="sizing", **options)
        columns = [
            "rule",
            "reserve_mw",
            "reliability",
            "dependent_reliability",
            "lole_days",
            "unserved_mwh",
            "yearly_cost",
            "note",
        ]
        tables.table(sizing, "reserve-sizing", columns, currency=sizing["currency"][0])
    with blocks.section(
        _("Each further reserve unit"), _("Each is as large as the largest unit, and never fails.")
    ):
        tables.table(view.ask("reserve", show="reserve_units", **options), "reserve-units", top=8)


def _against_the_log(view: View, options: Options) -> None:
    as_it_was = {name: value for name, value in options.items() if name not in _WHAT_IF}
    with blocks.section(
        _("Capacity out: predicted and observed"),
        _("Where the log's line lies to the right of a model's, that model asks for too little reserve."),
    ):
        blocks.chart(
            charts.exceedance_curves(view.ask("reserve", show="exceedance", **as_it_was)),
            "reserve-exceedance",
        )
        check = view.ask("reserve", show="check", **as_it_was).rename({"model": "outage_model"})
        tables.table(check, "reserve-check", [name for name in check.columns if name != "hours"])
    with blocks.section(_("Units out at once")):
        blocks.chart(
            charts.units_out(view.ask("reserve", show="units_out", **as_it_was)), "reserve-units-out"
        )


def _against_demand(view: View, options: Options) -> None:
    hourly = None
    with blocks.section(_("Loss of load by hour of the day")):
        hourly = view.ask("reserve", show="hourly", **options)
        blocks.chart(charts.loss_by_hour(hourly), "reserve-hourly")
    if hourly is not None:
        with blocks.section(_("The next twelve months"), _("With the planned outages that the log holds.")):
            outlook = view.ask("reserve", show="outlook", **options)
            blocks.chart(charts.loss_of_load_trend(outlook), "reserve-outlook")
            columns = ["month", "peak_mw", "maintenance_mw", "lole_days", "eens_mwh", "note"]
            tables.table(outlook, "reserve-outlook", columns)


def _units(view: View, options: Options) -> None:
    with blocks.section(_("The load that each class carries")):
        tables.table(view.ask("reserve", show="elcc", **options), "reserve-elcc")
    with blocks.section(_("How each asset was counted")):
        units = view.ask("reserve", show="units", **options)
        tables.table(
            units, "reserve-assets", [name for name in units.columns if name not in ("count", "role")]
        )
