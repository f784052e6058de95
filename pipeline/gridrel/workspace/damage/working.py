"""How one event's damage was worked out: each term's formula and inputs, and the event's source row."""

from dataclasses import replace
from typing import Any

import polars as pl

from gridrel.calculators.damage.parts import TERMS, Term, all_gaps
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.damage.ledger import ledger
from gridrel.workspace.damage.notes import notify_gaps

# The measured quantities from which a term's first factor follows, shown after the term's own inputs.
_FROM_ENERGY = ("lost_mwh", "undelivered_mwh", "replaced_share")
_BEHIND = {
    "tariff_undersupply_mwh": _FROM_ENERGY,
    "market_undersupply_mwh": _FROM_ENERGY,
    "undersupplied_mwh": _FROM_ENERGY,
    "lost_load_mwh": _FROM_ENERGY,
    "replaced_mwh": _FROM_ENERGY,
    "extra_auxiliary_share": ("derated_auxiliary_share", "auxiliary_share"),
}
_SCHEMA = {
    "event_key": pl.Int64, "asset_id": pl.String, "day": pl.Date, "part": pl.String, "formula": pl.String,
    "inputs": pl.String, "cost": pl.Float64, "currency": pl.String, "file": pl.String, "sheet": pl.String,
    "row_number": pl.Int64, "note": pl.String,
}  # fmt: skip


def event_working(
    workspace: Context, selection: Selection, event_id: str | None, event_key: int | None
) -> pl.DataFrame:
    """A row for each term that applies, in each month and each set of prices (`day` is its first)."""
    found = _find(workspace, selection, event_id, event_key)
    types = tuple(sorted({"forced", found["type"]}))
    if found["type"] != "forced":
        workspace.notify(_("This event is not forced, so the usual totals of damage leave it out."))
    own = ledger(workspace, replace(selection, assets=(found["asset_id"],)), types)
    slices = own.filter(event_key=found["event_key"]).collect()
    notify_gaps(workspace, all_gaps(slices))
    shared = found | {"currency": workspace.settings.costs.currency}
    rows = [
        shared | _term_row(term, values)
        for term in TERMS
        for values in slices.filter(term.applies).with_columns(cost=term.cost).iter_rows(named=True)
    ]
    if not rows:
        reason = _(
            "Costs nothing in this period: other events hold its hours, or it lost nothing that was needed."
        )
        rows = [shared | {"cost": 0, "note": reason}]
    return pl.DataFrame(rows, schema=pl.Schema(_SCHEMA)).sort("day", maintain_order=True)


def _term_row(term: Term, values: dict[str, Any]) -> dict[str, Any]:
    names = [factor.column for factor in term.factors]
    names += [behind for name in names for behind in _BEHIND.get(name, ())]
    inputs = (f"{name} = {'?' if values[name] is None else format(values[name], '.10g')}" for name in names)
    return {
        "day": values["day"],
        "part": term.part,
        "formula": term.formula,
        "inputs": "; ".join(inputs),
        "cost": values["cost"],
        "note": _("Not priced.") if values["cost"] is None else None,
    }


def _find(
    workspace: Context, selection: Selection, event_id: str | None, event_key: int | None
) -> dict[str, Any]:
    key = None if event_key is None else str(event_key)
    matches = workspace.query(
        "damage/find_event", selection, event_id=event_id and event_id.strip(), event_key=key
    )
    if matches.is_empty():
        problem = _("No outage or derating has {name} '{value}'. `gridrel damage --by event` lists them.")
        raise GridrelError(
            problem.format(name="event_id" if key is None else "event_key", value=key or event_id)
        )
    if matches.height > 1:
        named = matches.select("asset_id", "event_key").head(5).iter_rows()
        problem = _("Several events have the id '{value}'. Choose one with --event: {choices}.")
        raise GridrelError(
            problem.format(value=event_id, choices=", ".join(f"{k} ({asset})" for asset, k in named))
        )
    return matches.row(0, named=True)
