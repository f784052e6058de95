"""Which figures the first screen leads with."""

from html import escape

import polars as pl
import streamlit as st

from gridrel.model import formats
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel_dashboard import headlines, notices
from gridrel_dashboard.page import View

_RISK = "yearly_undersupply_mwh"
# Each card shows the first of its figures that the log supports, and leads to a page.
_CARDS = (
    (("eaf", "af"), "fleet"),
    (("efor", "forced_outage_rate", "af"), "fleet"),
    (("forced_mwh", "failures"), "undersupply"),
)


def show_headlines(view: View, month: pl.DataFrame, monthly: pl.DataFrame, year: dict[str, str]) -> None:
    """`month` is the summary's rows for the last month of `year`; `monthly` is that year's availability."""
    rows = {row["figure"]: row for row in month.iter_rows(named=True)}
    cards = {}
    for names, page in _CARDS:
        known = [name for name in names if rows[name]["value"] is not None and name not in cards]
        if known:
            cards[known[0]] = headlines.headline(rows[known[0]], monthly[known[0]].to_list(), page)
        else:
            cards[names[0]] = headlines.absent(names[0], _("This log cannot give it."), page)
    cards["total_cost"] = _damage_card(view, rows["total_cost"], year)

    notes = dict.fromkeys(rows[name]["note"] for name in cards if rows[name]["note"])
    if month["target"].is_null().all():
        notes[_("No targets are set for this selection; see [targets] in gridrel.toml.")] = None
    lead = (
        f'<p class="gr-lead"><b>{escape(formats.month(year["end"]))}</b> '
        f'<span class="gr-caption">{escape(" ".join(notes))}</span></p>'
    )
    place = st.empty()

    def draw(risk_card: str) -> None:
        place.html(f'{lead}<div class="gr-cards">{"".join(cards.values())}{risk_card}</div>')

    # Risk takes longest after a load, and the other figures need not wait for it.
    draw(headlines.absent(_RISK, _("Working…"), "risk_trend"))
    draw(_risk_card(view, year))


def _damage_card(view: View, row: headlines.Row, year: dict[str, str]) -> str:
    if row["value"] is None:
        return headlines.absent("total_cost", _("Set prices under [costs] in gridrel.toml."), "damage")
    costs = view.ask("damage", by="fleet", monthly=True, **year)["total_cost"].to_list()
    return headlines.headline(row, costs, "damage", view.workspace.settings.costs.currency)


def _risk_card(view: View, year: dict[str, str]) -> str:
    try:
        trend = view.ask("reserve", show="trend", **year)
    except GridrelError as error:
        notices.add(str(error))
        trend = None
    if trend is None or trend[_RISK][-1] is None:
        return headlines.absent(_RISK, _("It cannot be estimated; Risk trend says why."), "risk_trend")
    settings = view.workspace.settings.reserve
    is_whole_fleet = not (view.filters.plants or view.filters.classes)
    has_target = is_whole_fleet and "target_reliability" in settings.model_fields_set
    return headlines.risk(
        _RISK, trend.to_dicts(), settings.target_reliability if has_target else None, "risk_trend"
    )
