"""What was set aside, what looks wrong, and what each load changed."""

from typing import Any

import streamlit as st

from gridrel.analysis.records import load_tables
from gridrel.analysis.summary.tables import RESTATEMENTS
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, links, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Data quality"), icon="fact_check", group="setup", order=41, filters=(), needs_data=False)

_PLACE_AND_REASON = ("file", "sheet", "row", "asset_id", "reason", "cells")
_COUNTS = [column.name for column in load_tables.ROW_COUNTS]
_PLACE = ["file", "sheet", "row", "load"]
_MOST_CHOICES = 500
Place = tuple[Any, ...]


def show(view: View) -> None:
    if not view.workspace.has_warehouse:
        blocks.notice(
            _("No data is loaded yet. After a load, its rejected rows and suspicions are listed here.")
        )
        if view.can_write:
            links.link(_("Load a file"), "load")
        return
    _answer(view)
    with blocks.section(_("Rejected rows and suspicions")):
        _show_findings(view)
    if confirmed := view.ask(load_tables.CONFIRMED):
        with blocks.section(_("Rows that were checked and confirmed")):
            _show_confirmed(view, confirmed)
    with blocks.section(_("Loads")):
        _show_loads(view)
    with blocks.section(_("Reported figures that have changed since")):
        tables.table(
            view.ask(RESTATEMENTS),
            "restatements",
            ["month", "plant", "reported", "figure", "reported_value", "current_value"],
            empty=_("No figure of a monthly report has changed."),
        )
    if view.workspace.has_data and (limits := view.ask(load_tables.LIMITS)):
        blocks.heading(_("What this log can and cannot support"))
        blocks.bullets(limits["note"])


def _answer(view: View) -> None:
    counts = view.ask(load_tables.FINDING_COUNTS)
    rejected, doubted = (
        view.workspace.build.facts["rejected_rows"],
        counts.filter(severity="suspicion")["count"].sum(),
    )
    if rejected or doubted:
        sentence = _(
            "Rows rejected and left out of every figure: {rejected}. Suspicions to check: {doubted}."
        )
        blocks.answer(
            sentence.format(rejected=formats.number(rejected), doubted=formats.number(int(doubted)))
        )
    else:
        blocks.answer(_("No row was rejected, and no row is in doubt."))


def _show_findings(view: View) -> None:
    summary = view.ask(load_tables.FINDING_COUNTS)
    if summary:
        targets = {"finding": lambda row: links.address("quality", {"finding": row["finding"]})}
        tables.table(summary, "findings-summary", top=30, targets=targets)
    lists = {"all": _("All findings")} if summary else {}
    lists |= {
        name: summary.columns["finding"].cell(name) for name in [*summary["finding"], "skipped", "duplicate"]
    }
    with st.columns(3)[0]:
        chosen = choices.pick("finding", _("Rows to list"), lists, next(iter(lists)))
    rows = view.ask(
        {"skipped": load_tables.SKIPPED, "duplicate": load_tables.DUPLICATES}.get(
            chosen, load_tables.FINDINGS
        )
    )
    columns = ["finding", *_PLACE_AND_REASON] if chosen == "all" else _PLACE_AND_REASON
    rows = rows if chosen == "all" else rows.filter(finding=chosen)
    tables.table(rows, "findings", columns, top=10, empty=_("There are none."))
    if view.can_write and (doubted := rows.filter(severity="suspicion").known("row")):
        _offer_confirm(view, doubted)


def _offer_confirm(view: View, doubted: Answer) -> None:
    with st.popover(_("Confirm a row"), icon=":material/task_alt:"):
        blocks.paragraph(_("If you have checked a row and it is right, confirm it. No figure changes."))
        if place := _pick_row(doubted, _("Row to confirm")):
            remark = st.text_input(_("Who checked it, and how"))
            if st.button(_("The row is right"), key=f"confirm-{place}", type="primary"):
                _confirm(view, place, remark=remark or None)


def _show_confirmed(view: View, confirmed: Answer) -> None:
    tables.table(confirmed, "confirmed", ["confirmed", "file", "sheet", "row", "asset_id", "remark"], top=10)
    if view.can_write:
        with st.popover(_("Withdraw a confirmation"), icon=":material/undo:"):
            place = _pick_row(confirmed, _("Row to doubt again"))
            if place and st.button(_("Withdraw it"), key=f"withdraw-{place}", type="primary"):
                _confirm(view, place, withdraw=True)


def _pick_row(rows: Answer, label: str) -> Place | None:
    places = rows.frame.unique(_PLACE, maintain_order=True).head(_MOST_CHOICES)
    names = {
        tuple(row[key] for key in _PLACE): " · ".join(
            str(row[key]) for key in ("file", "sheet", "row", "asset_id") if row[key] is not None
        )
        for row in places.iter_rows(named=True)
    }
    return st.selectbox(label, names, format_func=names.__getitem__)


def _confirm(view: View, place: Place, *, remark: str | None = None, withdraw: bool = False) -> None:
    file, sheet, row, load = place
    with st.spinner(_("Working…")):
        view.workspace.confirm(file, row, sheet=sheet, load=load, remark=remark, withdraw=withdraw)
    st.rerun()


def _show_loads(view: View) -> None:
    loads = view.ask(load_tables.LOADS).reverse()
    changes = ("events_added", "events_changed", "events_removed", "months_changed")
    tables.table(
        loads,
        "loads",
        ["load", "loaded", "first_file", "files", "rows_read", "rows_rejected", *changes, "is_undone"],
        top=10,
        targets={"load": lambda row: links.address("quality", {"load": row["load"]})},
    )
    if not loads:
        return
    names = {str(load): f"{load}: {file}" for load, file in loads.frame["load", "first_file"].rows()}
    with st.columns(2)[0]:
        load = int(choices.pick("load", _("Load to look into"), names, next(iter(names))))
    files = view.ask(load_tables.LOAD_FILES, load=load)
    tables.table(files, "load-files", ["file", "sheet", "kind", "profile", "timezone", *_COUNTS], top=8)
    if editions := view.ask(load_tables.LOAD_EDITIONS, load=load):
        blocks.heading(_("How load {load} was taken against earlier files", load=load))
        columns = [
            "file",
            "basis",
            "earlier_file",
            "earlier_load",
            "from_day",
            "to_day",
            "rows_changed",
            "rows_removed",
        ]
        tables.table(editions, "load-editions", columns, top=8)
    if removed := view.ask(load_tables.REMOVED_ROWS, load=load):
        blocks.heading(_("Earlier rows that load {load} changed or removed", load=load))
        tables.table(
            removed, "load-removed", ["fate", "earlier_load", "file", "sheet", "row", "cells"], top=10
        )
    blocks.heading(_("Figures of earlier months that load {load} changed", load=load))
    tables.table(
        view.ask(load_tables.LOAD_CHANGES, load=load),
        "load-changes",
        ["month", "figure", "before", "after", "is_reported"],
        empty=_("There are none."),
    )
    if view.can_write and not loads.filter(load=load)["is_undone"].item():
        _offer_undo(view, load)


def _offer_undo(view: View, load: int) -> None:
    with st.popover(_("Undo load {load}", load=load), icon=":material/undo:"):
        blocks.paragraph(_("Every figure becomes what it would be without this load. Later loads stay."))
        # The key names the load, so that a late click cannot undo a newer one.
        is_confirmed = st.button(_("Undo it"), key=f"undo-{load}", type="primary")
    if is_confirmed:
        with st.spinner(_("Working…")):
            view.workspace.undo(load)
        st.rerun()
