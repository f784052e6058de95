"""How one event's damage was worked out: each term's formula and inputs, and the event's source row."""

from dataclasses import replace
from typing import Any

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.damage.gaps import NOT_PRICED, notify_gaps
from gridrel.analysis.damage.ledger import damage_selection, ledger
from gridrel.analysis.damage.questions import DamageQuestion
from gridrel.calculators.damage.parts import TERMS, Term, all_gaps
from gridrel.model.errors import GridrelError, UsageError
from gridrel.model.messages import Message, encode, listed
from gridrel.model.selection import Selection

# The measured quantities from which a term's first factor follows, shown after the term's own inputs.
_ENERGIES = (
    "tariff_undersupply_mwh",
    "market_undersupply_mwh",
    "undersupplied_mwh",
    "lost_load_mwh",
    "replaced_mwh",
)
_BEHIND = {
    **dict.fromkeys(_ENERGIES, ("lost_mwh", "undelivered_mwh", "replaced_share")),
    "extra_auxiliary_share": ("derated_auxiliary_share", "auxiliary_share"),
}


def event_working(context: Context, asked: DamageQuestion) -> pl.DataFrame:
    """A row for each term that applies, in each month and each set of prices."""
    if len(asked.given("event_id", "event_key")) != 1:
        raise UsageError("The working is of one event: give either --event-id or --event.")
    selection = damage_selection(context, asked)
    found = _find(context, selection, asked)
    if found["type"] != "forced":
        context.notify(Message("not_forced"))
    of_asset = ledger(
        context, replace(selection, assets=(found["asset_id"],)), tuple(sorted({"forced", found["type"]}))
    )
    own = of_asset.filter(event_key=found["event_key"]).collect()
    notify_gaps(context, all_gaps(own))
    rows = [
        found | _term_row(term, values)
        for term in TERMS
        for values in own.filter(term.applies).with_columns(cost=term.cost).iter_rows(named=True)
    ]
    if not rows:
        return frame_of([found | {"cost": 0, "note": encode(Message("costs_nothing"))}])
    return frame_of(rows).sort("day", maintain_order=True)


def _term_row(term: Term, values: dict[str, Any]) -> dict[str, Any]:
    names = [factor.column for factor in term.factors]
    names += [behind for name in names for behind in _BEHIND.get(name, ())]
    inputs = (f"{name} = {'?' if values[name] is None else format(values[name], '.10g')}" for name in names)
    note = encode(NOT_PRICED) if values["cost"] is None else None
    return {
        "day": values["day"],
        "part": term.part,
        "formula": term.formula,
        "inputs": "; ".join(inputs),
        "cost": values["cost"],
        "note": note,
    }


def _find(context: Context, selection: Selection, asked: DamageQuestion) -> dict[str, Any]:
    key, event_id = None if asked.event_key is None else str(asked.event_key), asked.event_id
    matches = context.query(
        "damage/find_event", selection, event_id=event_id and event_id.strip(), event_key=key
    )
    if matches.is_empty():
        raise GridrelError(
            Message("no_such_outage", name="event_id" if key is None else "event_key", value=key or event_id)
        )
    if matches.height > 1:
        choices = listed(f"{key} ({asset})" for asset, key in matches["asset_id", "event_key"].rows())
        raise GridrelError(Message("id_not_unique", value=event_id, choices=choices))
    return matches.row(0, named=True)
