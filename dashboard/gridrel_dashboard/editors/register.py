"""The register as a grid that can be edited, and pasted into from Excel."""

from datetime import date
from typing import Any

import streamlit as st

from gridrel.model import formats
from gridrel.model.errors import GridrelError
from gridrel.model.language import _, current_language
from gridrel.model.settings.fields import Field
from gridrel.model.settings.labels import Label
from gridrel.workspace.register_edits import COLUMNS, DATED, edited_rows, register_rows, save_register
from gridrel_dashboard import blocks
from gridrel_dashboard.editors.form import done, show_done
from gridrel_dashboard.page import View

_SAVED = "register-load"
_MOST = {"condition": 1, "maintenance_weeks": 52}


def edit_register(view: View) -> None:
    workspace = view.workspace
    blocks.caption(
        _(
            "Change a cell, or add the assets that had no outage in the last row. Saving puts every asset of "
            "this table into the register, and is kept as a load."
        )
    )
    with workspace.session() as session:
        rows = register_rows(session)
    key = f"register-{workspace.build.build_id if workspace.has_warehouse else ''}-{current_language()}"
    st.data_editor(
        rows.drop("is_registered"),
        key=key,
        hide_index=True,
        num_rows="add" if view.can_write else "fixed",
        disabled=not view.can_write,
        placeholder="",
        column_config={name: _column(name) for name in COLUMNS},
    )
    if not view.can_write:
        return
    stored, valid_from, typed = [], None, st.session_state[key]
    try:
        stored = edited_rows(rows, typed["edited_rows"], typed["added_rows"])
        if any(name in cells for cells in typed["edited_rows"].values() for name in DATED):
            valid_from = _ask_date()
    except GridrelError as error:
        stored = []
        blocks.notice(str(error), "warning")
    if stored:
        blocks.caption(_("Rows to save: {count}.", count=formats.number(len(stored))))
    with st.container(horizontal=True):
        is_saving = st.button(_("Save"), "save", type="primary", disabled=not stored)
        is_undoing = st.button(
            _("Undo the last saving"), "undo-register", disabled=_SAVED not in st.session_state
        )
    if is_saving and stored:
        with st.spinner(_("Working…")), workspace.session() as session:
            st.session_state[_SAVED] = load = save_register(session, stored, valid_from)
        done(_("Saved as load {load}. It can also be undone later, under Data quality.", load=load))
    if is_undoing:
        with st.spinner(_("Working…")):
            workspace.undo(st.session_state.pop(_SAVED))
        done(_("The last saving was undone."))
    show_done()


def _ask_date() -> date | None:
    blocks.caption(
        _("For an uprate or for new customers, give the day. With no day, all past months are restated.")
    )
    text = st.text_input(_("The new capacity or customers hold from"), live="400ms", width=340)
    day: date | None = Field(("valid_from",), Label(""), date).parsed(text)
    return day


def _column(name: str) -> Any:
    column, config = COLUMNS[name], st.column_config
    label, hint = _(column.label), blocks.literal(_(column.meaning))
    if column.type == "text":
        return config.TextColumn(label, help=hint, pinned=name == "asset_id")
    if column.type == "date":
        return config.DateColumn(label, help=hint, format="DD.MM.YYYY", min_value=date(1900, 1, 1))
    if column.type == "boolean":
        return config.CheckboxColumn(label, help=hint)
    step = 1 if column.type == "integer" else None
    return config.NumberColumn(label, help=hint, min_value=0, max_value=_MOST.get(name), step=step)
