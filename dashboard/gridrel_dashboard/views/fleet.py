"""How reliable the fleet was, and which of its parts held it back."""

import polars as pl

from gridrel.charts import fleet, labels
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.availability_parts import FIGURES, show_indices, show_months
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Fleet reliability"), icon="speed", order=10)

_KEYS = {"plant": "plant", "class": "asset_class", "asset": "asset_id"}
_HEAT_MAP_ASSETS = 25


def show(view: View) -> None:
    whole = view.ask("availability", by="fleet")
    if whole.is_empty():
        blocks.notice(_("No asset was in service in this period under these filters."))
        return
    show_indices(whole)
    with blocks.section():
        show_months(view.ask("availability", by="fleet", monthly=True))
    with blocks.section(_("Where the losses were")):
        _show_groups(view)
    with blocks.section(_("Assets month by month")):
        _show_heat_map(view)


def _show_groups(view: View) -> None:
    # Each click on a name narrows the filters, and the table steps down a level to match.
    has_plants = view.workspace.assets()["plant"].drop_nulls().n_unique() > 1
    is_narrowed = view.filters.plants or view.filters.classes
    usual = "asset" if is_narrowed else "plant" if has_plants else "class"
    by = choices.choose("by", _("Group by"), {by: labels.label(key) for by, key in _KEYS.items()}, usual)
    groups = _worst_first(view.ask("availability", by=by))
    blocks.chart(fleet.losses_by_group(groups, _KEYS[by]), "losses-by-group")
    names = ["asset_id", "asset_class", "plant"] if by == "asset" else [_KEYS[by], "assets"]
    tables.table(groups, f"availability-by-{by}", [*names, "capacity_mw", *FIGURES])
    for note in groups["note"].drop_nulls().unique(maintain_order=True):
        blocks.caption(note)


def _show_heat_map(view: View) -> None:
    measures = {column: labels.label(column) for column in ("efor", "eaf")}
    assets = view.ask("availability", by="asset")
    column = choices.choose(
        "measure", labels.label("figure"), measures, "efor" if assets["efor"].sum() else "eaf"
    )
    losses = ["forced_mwh", "forced_h"] if column == "efor" else ["lost_mwh"]
    assets = assets.sort([*losses, "eaf"], descending=[True] * len(losses) + [False], nulls_last=True)
    worst = assets["asset_id"].head(_HEAT_MAP_ASSETS).to_list()
    months = view.ask("availability", by="asset", monthly=True, assets=worst)
    blocks.caption(
        _("Redder is worse; a blank has no figure. Those that lost most are shown: {shown} of {all}.").format(
            shown=labels.cell("assets", len(worst)), all=labels.cell("assets", assets.height)
        )
    )
    blocks.chart(fleet.heat_map(months, column, worst), "heat-map")
    tables.download(months, "assets-by-month")


def _worst_first(groups: pl.DataFrame) -> pl.DataFrame:
    return groups.sort("lost_mwh", "eaf", descending=[True, False], nulls_last=True, maintain_order=True)
