"""The lists that say which table of the settings a form is about."""

from collections.abc import Iterable
from datetime import date

import streamlit as st

from gridrel.analysis.records.event_tables import ASSETS
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.selection import name_key
from gridrel.model.settings.fields import Field
from gridrel.model.settings.labels import LABELS, Label
from gridrel.model.toml_edit import Entry, KeyPath, value_at
from gridrel_dashboard import blocks
from gridrel_dashboard.editors.form import Form
from gridrel_dashboard.page import View

_COLUMNS = {"class": "asset_class", "plant": "plant", "asset": "asset_id"}


def known_names(view: View, level: str) -> list[str]:
    """The fleet's classes, plants or assets."""
    if not view.workspace.has_warehouse:
        return []
    return sorted(view.workspace.ask(ASSETS)[_COLUMNS[level]].drop_nulls().unique(), key=str.casefold)


def with_stated(stated: Iterable[str] | None, known: Iterable[str]) -> list[str]:
    """Each name once, spelt as the settings have it if they do."""
    return list({name_key(name): name for name in (*known, *(stated or ()))}.values())


def ask_level(form: Form, section: str, *levels: str) -> KeyPath:
    """The fleet's table of a section, or that of one class, plant or asset."""
    tables: dict[KeyPath, str] = {(section,): _("The whole fleet")}
    for level in levels:
        names = with_stated(
            stated := value_at(form.values, (section, level)) or {}, known_names(form.view, level)
        )
        label = _(LABELS[level].name)
        tables |= {(section, level, name): f"{label}: {name}{' ●' * (name in stated)}" for name in names}
    wording = list(tables.values())
    # The marks change with each saving, and the choice must outlast that.
    kept = st.session_state.setdefault("levels", {})
    chosen = list(tables).index(kept[section]) if kept.get(section) in tables else 0
    key, hint = f"level-{section}-{form.key}", _("A dot marks those that have settings of their own.")
    number = st.selectbox(_("For"), range(len(tables)), chosen, wording.__getitem__, key, hint, width=340)
    kept[section] = table = list(tables)[number]
    return table


def ask_date(form: Form, table: KeyPath) -> KeyPath:
    """The table itself, or its change from some day."""
    field = Field(("from",), Label("Holds from"), date)
    days = sorted(str(change["from"]) for change in value_at(form.values, (*table, "change")) or ())
    stated = [field.written(date.fromisoformat(day)) for day in days]
    hint = _("With no date, a change restates all past months. Type a date to keep them as they were.")
    text = st.selectbox(
        _("Holds from"),
        stated,
        None,
        key=f"from-{table}",
        help=hint,
        placeholder=_("Always, or type a date"),
        accept_new_options=True,
        width=240,
    )
    try:
        day = field.parsed(text or "")
    except GridrelError as error:
        day = None
        form.fault(str(error))
    return (*table, "change", Entry("from", day)) if day else table


def ask_name(form: Form, table: KeyPath, label: str, known: Iterable[str] | None = None) -> str | None:
    """One of the names in a table or a list of tables. Without `known`, a new one may be typed."""
    stated = value_at(form.values, table) or ()
    names = [each.get("name", table[-1]) if isinstance(each, dict) else each for each in stated]
    name: str | None = st.selectbox(
        blocks.literal(label),
        with_stated(names, known or ()),
        None,
        key=f"name-{table}",
        placeholder=_("Choose, or type a new name") if known is None else _("Choose"),
        accept_new_options=known is None and form.view.can_write,
        width=340,
    )
    return (name or "").strip() or None
