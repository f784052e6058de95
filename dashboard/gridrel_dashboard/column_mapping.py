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
from gridrel.model.settings.labels import WORDS
from gridrel.workspace.dry_run import Line, TablePreview
from gridrel_dashboard import blocks
from gridrel_dashboard.profile_lines import sentence_of

_ACROSS = 4
_USUAL = ("end", "mw_lost", "capacity_mw", "cause", "plant")


def ask_columns(table: TablePreview, key: str, *, asks_zone: bool) -> dict[str, Any]:
    """The kind, columns and conventions of a profile, starting from the likeliest reading of the table."""
    advice, table = (table.suggestion.advice, table.suggestion) if table.suggestion else ((), table)
    places = st.columns(_ACROSS)
    kinds = {kind: TABLE_KIND.cell(kind) for kind in STORED_KINDS}
    orders = {code: _(words) for code, words in WORDS["date_order"].items()}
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
        blocks.caption(_("The cells also suggest the following. Untick anything that is wrong."))
        others = [
            line
            for line in others
            if st.checkbox(blocks.literal(sentence_of(line)), True, f"{key}-{line.label}")
        ]
    return {
        "defaults": {"type": only_type} if only_type else None,
        "kind": kind,
        "columns": columns,
        "timezone": timezone,
        "date_order": date_order,
        "decimal": decimal,
        "advice": [*(others if kind == table.kind else []), *_ask_rules(kind, key)],
    }


def _ask_rules(kind: str | None, key: str) -> list[Line]:
    """What no cell can settle."""
    yes_or_no = {True: _("yes"), False: _("no")}
    editions = {
        "cumulative": _("The whole log, which replaces the last one"),
        "window": _("The latest days of the log"),
        "separate": _("Other rows, which replace nothing"),
    }
    rules: dict[str, tuple[str, Mapping[Any, str]]] = {"edition": (_("Each such file is"), editions)}
    if kind == "events":
        rules |= {
            "end_day_included": (_("An event lasts through the day of its end."), yes_or_no),
            "state_changes": (_("Each row lasts until the asset's next row."), yes_or_no),
            "daily_window": (_("An event is out only between its two times of each day."), yes_or_no),
        }
    else:
        rules["hour_ending"] = _("Each time is the end of its hour."), yes_or_no
    lines = []
    with st.expander(_("Other rules")):
        for (name, (label, options)), place in zip(rules.items(), blocks.places(len(rules), 2), strict=True):
            with place:
                if (
                    value := _pick(label, options, f"{key}-{name}", hint=_("Find out from the file"))
                ) is not None:
                    lines.append(Line("", name, value))
    return lines


def ask_types(words: Sequence[str], guessed: Mapping[Any, Sequence[str]], key: str) -> dict[str, list[str]]:
    """For each event type, those of the file's unknown words that stand for it."""
    types: dict[str, list[str]] = {}
    if words:
        blocks.caption(_("What type of event does each of these words mean?"))
    for word, place in zip(words, blocks.places(len(words), _ACROSS), strict=True):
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
    for column, place in zip(columns, blocks.places(len(columns), _ACROSS), strict=True):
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


def _pick(
    label: str, options: Mapping[str, str], key: str, default: str | None = None, hint: str = ""
) -> str | None:
    codes = list(options)
    index = codes.index(default) if default else None
    return st.selectbox(blocks.literal(label), codes, index, options.__getitem__, key=key, placeholder=hint)
