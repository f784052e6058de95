"""The form in which a person says what a file's columns and words mean."""

from collections.abc import Mapping, Sequence
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from gridrel.analysis.core.columns import EVENT_TYPE
from gridrel.analysis.records.load_tables import TABLE_KIND
from gridrel.model.event_types import EVENT_TYPES
from gridrel.model.input_columns import KINDS, STORED_KINDS, InputColumn
from gridrel.model.language import _
from gridrel.workspace.dry_run import TablePreview
from gridrel_dashboard import blocks

_ACROSS = 4
_USUAL = ("end", "mw_lost", "capacity_mw", "cause", "plant")


def ask_columns(table: TablePreview, key: str, *, asks_zone: bool) -> dict[str, Any]:
    """The kind, columns and conventions of a profile, starting from the likeliest reading of the table."""
    advice, table = (table.suggestion.advice, table.suggestion) if table.suggestion else ((), table)
    places = st.columns(_ACROSS)
    kinds = {kind: TABLE_KIND.cell(kind) for kind in STORED_KINDS}
    orders = {"dmy": _("day, month, year"), "mdy": _("month, day, year"), "ymd": _("year, month, day")}
    with places[0]:
        kind = _pick(TABLE_KIND.title, kinds, f"{key}-kind", table.kind if table.kind in kinds else "events")
    with places[1]:
        date_order = _pick(_("Order in dates"), orders, f"{key}-order", hint=_("Find out from the file"))
    with places[2]:
        marks = {",": "1,5", ".": "1.5"}
        decimal = _pick(_("Decimal mark"), marks, f"{key}-decimal", hint=_("Find out from the file"))
    timezone = None
    if asks_zone:
        with places[3]:
            zones = {zone: zone for zone in sorted(available_timezones())}
            timezone = _pick(_("Time zone of the file"), zones, f"{key}-zone", hint=_("As the workspace"))

    blocks.caption(_("Which column of the file holds what? Those marked * are required."))
    wanted = [column for column in KINDS[kind or "events"] if not column.is_derived]
    usual = [column for column in wanted if column.is_required or column.name in (*table.columns, *_USUAL)]
    columns = _ask_headers(usual, table, f"{key}-{kind}")
    if rare := [column for column in wanted if column not in usual]:
        with st.expander(_("Other columns")):
            columns |= _ask_headers(rare, table, f"{key}-{kind}")
    only_type = None
    if kind == "events" and "type" not in columns and not table.layout.profile.types_by_column:
        with st.columns(2)[0]:
            label, guessed = (
                _("With no column for the type, every row is"),
                table.layout.profile.defaults.get("type"),
            )
            only_type = _pick(
                label, _type_names(), f"{key}-only", guessed if guessed in EVENT_TYPES else None
            )
    offered = {column.name for column in wanted}
    others = [
        line
        for line in advice
        if line.section != "types" and (line.section, line.key) != ("defaults", "type")
        if line.section != "columns" or line.key not in offered
    ]
    if others and kind == table.kind:
        blocks.caption(_("The file also seems to need these lines of a profile. Untick any that is wrong."))
        others = [
            line for line in others if st.checkbox(blocks.literal(line.label), True, f"{key}-{line.label}")
        ]
    return {
        "defaults": {"type": only_type} if only_type else None,
        "kind": kind,
        "columns": columns,
        "timezone": timezone,
        "date_order": date_order,
        "decimal": decimal,
        "advice": others if kind == table.kind else [],
    }


def ask_types(words: Sequence[str], guessed: Mapping[Any, Sequence[str]], key: str) -> dict[str, list[str]]:
    """For each event type, those of the file's unknown words that stand for it."""
    types: dict[str, list[str]] = {}
    if words:
        blocks.caption(_("What type of event does each of these words mean?"))
    for word, place in zip(words, _places(len(words)), strict=True):
        with place:
            likely = next((name for name in guessed if word in guessed[name] and name != "unstated"), None)
            if kind := _pick(word, _type_names(), f"{key}-type-{word}", likely, hint=_("Not known")):
                types.setdefault(kind, []).append(word)
    return types


def _type_names() -> dict[str, str]:
    return {kind: EVENT_TYPE.cell(kind) for kind in EVENT_TYPES}


def _ask_headers(columns: Sequence[InputColumn], table: TablePreview, key: str) -> dict[str, list[str]]:
    headers = [header for header in dict.fromkeys(table.header) if header]
    chosen = {}
    for column, place in zip(columns, _places(len(columns)), strict=True):
        found = [header for header in table.columns.get(column.name, ()) if header in headers]
        name = _(column.label)
        # A date and its time of day may stand in two columns.
        chosen[column.name] = place.multiselect(
            f"{name} *" if column.is_required else name,
            headers,
            default=found,
            max_selections=max(2 if column.type == "time" else 1, len(found)),
            placeholder=_("Not in the file"),
            select_all=False,
            key=f"{key}-{column.name}",
        )
    return {name: headers for name, headers in chosen.items() if headers}


def _places(count: int) -> list[Any]:
    return [place for _row in range(0, count, _ACROSS) for place in st.columns(_ACROSS)][:count]


def _pick(
    label: str, options: Mapping[str, str], key: str, default: str | None = None, hint: str = ""
) -> str | None:
    codes = list(options)
    index = codes.index(default) if default else None
    return st.selectbox(blocks.literal(label), codes, index, options.__getitem__, key=key, placeholder=hint)
