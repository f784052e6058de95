"""One asset: its outages, indices, chance of failing, costs and forecast."""

from collections import ChainMap

import streamlit as st

from gridrel.analysis.core.columns import ASSET_ID
from gridrel.analysis.damage.tables import DAMAGE, DAMAGE_FORECAST
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.forecast.tables import ASSET_FORECAST
from gridrel.analysis.rates.fit_tables import CURVES
from gridrel.analysis.rates.tables import RATES
from gridrel.analysis.records.event_tables import ASSETS, EVENTS, TIMELINE
from gridrel.charts import damage, history, statistics
from gridrel.model import formats
from gridrel.model.answer import Row
from gridrel.model.event_types import OUTAGE_TYPES
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.answers import availability_in_brief
from gridrel_dashboard.page import Filters, Page, View
from gridrel_dashboard.parts import IN_PERIOD, event_list, show_indices, show_months

PAGE = Page(N_("Asset"), icon="electric_meter", group="past", order=15)

_FACTS = (
    "plant",
    "asset_class",
    "capacity_mw",
    "length_km",
    "commissioned",
    "retired",
    "condition",
    "maintenance_weeks",
    "customers_served",
)
_AHEAD = (
    "failure_rate_per_h",
    "repair_rate_per_h",
    "mttr_h",
    "own_rate_chance",
    "expected_failures",
    "expected_mwh",
    "expected_cost",
)


def show(view: View) -> None:
    asset = _choose_asset(view)
    if asset is None:
        blocks.notice(_("No asset was in service in this period under these filters."))
        return
    # The plant and class filters only shorten the list to choose from.
    one = view.under(Filters(view.filters.start, view.filters.end, assets=(asset["asset_id"],)))
    if not (whole := one.ask(AVAILABILITY, by="fleet")):
        blocks.notice(_("This asset was not in service in this period."))
        return
    blocks.answer(availability_in_brief(view, whole.row()))
    show_indices(whole)
    with blocks.section(_("Outage timeline")):
        if timeline := one.ask(TIMELINE):
            period = view.workspace.select(view.filters.start, view.filters.end)
            blocks.chart(history.outage_timeline(timeline, period), "timeline")
        event_list(
            one.ask(EVENTS, types=OUTAGE_TYPES),
            "asset-events",
            [column for column in IN_PERIOD if column != "asset_id"],
            top=8,
            empty=_("It had no outage in this period."),
        )
    with blocks.section():
        show_months(one.ask(AVAILABILITY, by="fleet", monthly=True))
    left, right = st.columns(2)
    with left, blocks.section(_("Chance of failing, F(t)")):
        _show_curve(view, asset["asset_class"])
    with right, blocks.section(_("Cost of its failures")):
        _show_costs(one)
    with blocks.section(_("Rates and the next twelve months"), _("Ranges are 95% intervals.")):
        _show_forecast(one)


def _choose_asset(view: View) -> Row | None:
    """The asset that the address names, else the one that lost most to failures."""
    listed = view.ask(ASSETS)["asset_id"].to_list()
    if (name := st.query_params.get("asset")) is None:
        if not (ranked := view.ask(AVAILABILITY).largest_first("forced_mwh", "forced_h")):
            return None
        name = ranked["asset_id"][0]
    asset = view.workspace.ask(ASSETS, assets=[name]).row()
    place, facts = st.columns([3, 7], vertical_alignment="bottom")
    with place:
        chosen = asset["asset_id"]
        names = listed if chosen in listed else [chosen, *listed]
        st.selectbox(ASSET_ID.title, names, **choices.bound_to_address("asset", chosen))
    with facts:
        tables.facts(asset, _FACTS)
    return asset


def _show_curve(view: View, asset_class: str) -> None:
    caption = _("Fitted on the whole class {name}: one asset alone gives too few failures.")
    blocks.caption(caption.format(name=asset_class))
    if curves := view.under(Filters(end=view.filters.end)).ask(CURVES, classes=[asset_class]):
        blocks.chart(statistics.distribution_plot(curves), "distribution")
    else:
        blocks.notice(_("The class has too few failures for a curve."))


def _show_costs(one: View) -> None:
    if not (whole := one.ask(DAMAGE, by="fleet")):
        blocks.notice(_("It had no outage in this period."))
        return
    if (total := whole["total_cost"].item()) is not None:
        blocks.caption(_("In the period: {total}", total=formats.money(total, whole["currency"].item())))
    monthly = one.ask(DAMAGE, by="fleet", monthly=True)
    blocks.chart(damage.damage_by_month(monthly), "damage-trend")
    tables.download(monthly, "asset-damage")


def _show_forecast(one: View) -> None:
    answers = one.ask(RATES, by="asset"), one.ask(ASSET_FORECAST, by="asset"), one.ask(DAMAGE_FORECAST)
    rows = [answer.row() for answer in answers if answer]
    values = ChainMap(*(dict(row.values) for row in rows))
    columns = ChainMap(*(dict(row.columns) for row in rows))
    blocks.figures(Row(values, columns), *(name for name in _AHEAD if name in values))
    if notes := [row["note"] for row in rows if row.values.get("note")]:
        blocks.caption(" ".join(notes))
