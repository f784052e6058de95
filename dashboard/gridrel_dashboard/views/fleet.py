"""How reliable the fleet was, and which of its parts held it back."""

import polars as pl

from gridrel.analysis.exposure.questions import Group
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.records.event_tables import ASSETS
from gridrel.charts import fleet
from gridrel.model import formats
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.answers import availability_in_brief
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.parts import FIGURES, show_indices, show_months

PAGE = Page(N_("Fleet reliability"), icon="speed", group="past", order=10)

_KEYS: dict[Group, str] = {"plant": "plant", "class": "asset_class", "asset": "asset_id"}
_HEAT_MAP_ASSETS = 25


def show(view: View) -> None:
    whole = view.ask(AVAILABILITY, by="fleet")
    if not whole:
        blocks.notice(_("No asset was in service in this period under these filters."))
        return
    blocks.answer(availability_in_brief(view, whole.row()))
    show_indices(whole)
    with blocks.section():
        show_months(view.ask_long_sum(AVAILABILITY, by="fleet", monthly=True))
    with blocks.section(_("Where the losses were")):
        _show_groups(view)
    with blocks.section(_("Assets month by month")):
        _show_heat_map(view)


def _show_groups(view: View) -> None:
    # Each click on a name narrows the filters, and the table steps down a level to match.
    has_plants = view.workspace.ask(ASSETS)["plant"].drop_nulls().n_unique() > 1
    is_narrowed = view.filters.plants or view.filters.classes
    usual: Group = "asset" if is_narrowed else "plant" if has_plants else "class"
    by = choices.choose(
        "by", _("Group by"), {by: AVAILABILITY.columns[key].title for by, key in _KEYS.items()}, usual
    )
    groups = view.ask(AVAILABILITY, by=by).largest_first("lost_mwh", -pl.col("eaf"))
    blocks.chart(fleet.losses_by_group(groups, _KEYS[by]), "losses-by-group")
    names = ["asset_id", "asset_class", "plant"] if by == "asset" else [_KEYS[by], "assets"]
    tables.table(groups, f"availability-by-{by}", [*names, "capacity_mw", *FIGURES])
    for note in groups["note"].drop_nulls().unique(maintain_order=True):
        blocks.caption(note)


def _show_heat_map(view: View) -> None:
    measures = {column: AVAILABILITY.columns[column].title for column in ("efor", "eaf")}
    assets = view.ask(AVAILABILITY, by="asset")
    column = choices.choose("measure", _("Figure"), measures, "efor" if assets.has_any("efor") else "eaf")
    losses = ["forced_mwh", "forced_h"] if column == "efor" else ["lost_mwh"]
    worst = assets.largest_first(*losses, -pl.col("eaf"))["asset_id"].head(_HEAT_MAP_ASSETS).to_list()
    months = view.ask(AVAILABILITY, by="asset", monthly=True, assets=worst)
    blocks.caption(
        _(
            "Redder is worse; a blank has no figure. Those that lost most are shown: {shown} of {all}.",
            shown=formats.number(len(worst)),
            all=formats.number(len(assets)),
        )
    )
    blocks.chart(fleet.heat_map(months, column, worst), "heat-map")
    tables.download(months, "assets-by-month")
