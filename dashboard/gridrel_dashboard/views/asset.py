"""One asset: its outages, indices, chance of failing, costs and forecast."""

import streamlit as st

from gridrel.charts import damage, history, labels, statistics
from gridrel.model import formats
from gridrel.model.columns import OUTAGE_TYPES
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.availability_parts import show_indices, show_months
from gridrel_dashboard.event_lists import IN_PERIOD, event_list
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Asset"), icon="electric_meter", order=30)

_FACTS = ("plant", "asset_class", "capacity_mw", "length_km", "commissioned", "retired", "condition")


def show(view: View) -> None:
    asset = _choose_asset(view)
    if asset is None:
        blocks.notice(_("No asset was in service in this period under these filters."))
        return
    # The plant and class filters only shorten the list to choose from.
    one: dict[str, object] = {"assets": asset, "plants": (), "classes": ()}
    whole = view.ask("availability", by="fleet", **one)
    if whole.is_empty():
        blocks.notice(_("This asset was not in service in this period."))
        return
    show_indices(whole)
    with blocks.section(_("Outage timeline")):
        timeline = view.ask("events", show="timeline", **one)
        if timeline.height:
            period = view.workspace.select(view.filters.start, view.filters.end)
            blocks.chart(history.outage_timeline(timeline, period), "timeline")
        event_list(
            view.ask("events", types=OUTAGE_TYPES, **one),
            "asset-events",
            [column for column in IN_PERIOD if column != "asset_id"],
            top=8,
            empty=_("It had no outage in this period."),
        )
    with blocks.section():
        show_months(view.ask("availability", by="fleet", monthly=True, **one))
    left, right = st.columns(2)
    with left, blocks.section(_("Chance of failing, F(t)")):
        _show_curve(view, asset)
    with right, blocks.section(_("Cost of its failures")):
        _show_costs(view, one)
    with blocks.section(_("Rates and the next twelve months"), _("Ranges are 95% intervals.")):
        _show_forecast(view, one)


def _choose_asset(view: View) -> str | None:
    """The asset that the address names, else the one that lost most to failures."""
    listed = view.ask("assets")["asset_id"].to_list()
    if "asset" in st.query_params:
        chosen = view.workspace.assets(assets=[st.query_params["asset"]])["asset_id"].item()
    else:
        ranked = view.ask("availability").sort("forced_mwh", "forced_h", descending=True, nulls_last=True)
        if ranked.is_empty():
            return None
        chosen = ranked["asset_id"][0]
    place, facts = st.columns([3, 7], vertical_alignment="bottom")
    with place:
        names = listed if chosen in listed else [chosen, *listed]
        st.selectbox(labels.label("asset_id"), names, **choices.bound_to_address("asset", chosen))
    with facts:
        tables.facts(view.workspace.assets(assets=[chosen]).row(0, named=True), _FACTS)
    return chosen


def _show_curve(view: View, asset: str) -> None:
    asset_class = view.workspace.assets(assets=[asset])["asset_class"].item()
    of_class = {"classes": [asset_class], "plants": (), "start": None}
    blocks.caption(
        _("Fitted on the whole class {name}: one asset alone gives too few failures.").format(
            name=asset_class
        )
    )
    curves = view.ask("fit", show="curve", **of_class)
    if curves.is_empty():
        blocks.notice(_("The class has too few failures for a curve."))
    else:
        blocks.chart(statistics.distribution(curves), "distribution")


def _show_costs(view: View, one: dict[str, object]) -> None:
    currency = view.workspace.settings.costs.currency
    whole = view.ask("damage", by="fleet", **one)
    if whole.is_empty():
        blocks.notice(_("It had no outage in this period."))
        return
    total = whole["total_cost"].item()
    if total is not None:
        blocks.caption(_("In the period: {total}").format(total=formats.money(total, currency)))
    monthly = view.ask("damage", by="fleet", monthly=True, **one)
    blocks.chart(damage.damage_trend(monthly), "damage-trend")
    tables.download(monthly, "asset-damage")


def _show_forecast(view: View, one: dict[str, object]) -> None:
    row: dict[str, object] = {}
    notes = []
    for table in (
        view.ask("rates", by="asset", **one),
        view.ask("forecast", by="asset", months=12, **one),
        view.ask("damage", show="forecast", **one),
    ):
        row |= table.row(0, named=True) if table.height else {}
        notes += table["note"].drop_nulls().to_list() if "note" in table else []
    columns = ("mtbf_h", "mttr_h", "own_rate_chance", "expected_failures", "expected_mwh", "expected_cost")
    known = (column for column in columns if row.get(column) is not None)
    blocks.figures(row, *known, currency=view.workspace.settings.costs.currency)
    if notes:
        blocks.caption(" ".join(notes))
