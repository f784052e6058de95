"""A form for a block scheme: its elements, and the blocks that join them."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from gridrel.analysis.schemes.tables import COMPARISON, STRUCTURE
from gridrel.charts.schemes_diagram import scheme_diagram
from gridrel.model.errors import GridrelError
from gridrel.model.language import N_, _
from gridrel.model.scheme_file import ElementEntry, SchemeFile
from gridrel.model.settings.fields import Field
from gridrel.model.settings.labels import Label
from gridrel.model.toml_edit import differences
from gridrel.model.toml_file import check_model
from gridrel.workspace.own_files import SCHEMES_FOLDER, as_draft, stored_schemes
from gridrel_dashboard import blocks
from gridrel_dashboard.editors import scopes, study_files
from gridrel_dashboard.editors.form import Form
from gridrel_dashboard.page import View

_RULES = {"series": N_("All must work"), "parallel": N_("One is enough"), "of": N_("Some must work")}
_TITLE = Field(("name",), Label(N_("Name of the scheme")), str)
_DEMAND = Field(("demand_mw",), Label(N_("Demand that it serves"), "MW"), float)
_RATE = Field(("failure_rate_per_year",), Label(N_("Failures"), "a year"), float)
_REPAIR = Field(("mttr_h",), Label(N_("Repair time"), "h"), float)
_CAPACITY = Field(("capacity_mw",), Label(N_("Capacity"), "MW"), float)
_AT_LEAST = Field(("at_least",), Label(N_("How many")), int)
_RULE = Field(("rule",), Label(N_("Rule")), str, words=_RULES)
# A file may give a rate in other ways. They go when the form's own field changes.
_SAME_AS = {
    "failure_rate_per_year": ("failure_rate_per_h", "mtbf_h", "probability"),
    "mttr_h": ("repair_rate_per_h", "probability"),
    "asset_class": ("asset_id", "probability"),
}


@dataclass
class _Part:
    """An element or a block. Blocks hold their members by number, so that a member can be renamed."""

    number: int
    is_block: bool
    name: str | None = None
    values: dict[str, Any] = field(default_factory=dict)  # as the file has them
    members: list[int] = field(default_factory=list)


def edit_scheme(view: View) -> None:
    paths = [path for path in stored_schemes(view.workspace.path).values() if path.suffix == ".toml"]
    form = Form(
        view, study_files.choose_file(view, SCHEMES_FOLDER, paths, _("Scheme"), _("A new scheme")), SchemeFile
    )
    stated = form.values.get("blocks", {}).values()
    if form.values.keys() & {"include", "network"} or not all(block.keys() & _RULES for block in stated):
        blocks.notice(_("This scheme has copies, standby or a network. It is changed in its file."))
        return
    form.ask_fields([_TITLE, _DEMAND])
    parts: list[_Part] = st.session_state.setdefault(f"parts-{form.key}", _parts_of(form))
    blocks.heading(_("Elements"))
    blocks.caption(
        _("Type each element's rates, or choose a class to take those that are fitted from the log.")
    )
    elements = [_ask_element(form, parts, part) for part in parts if not part.is_block]
    _offer_more(form, parts, _("Add an element"), is_block=False)
    blocks.heading(_("Blocks"))
    blocks.caption(
        _("A block joins elements and other blocks. The one that is in no other is the whole scheme.")
    )
    joined = [_ask_block(form, parts, part) for part in parts if part.is_block]
    _offer_more(form, parts, _("Add a block"), is_block=True)
    title = form.changes.get(_TITLE.path, form.values.get("name"))
    if problem := _first_problem(parts, elements, joined, bool(title or form.values)):
        form.has_faults = True
        blocks.notice(problem)
    else:
        new = {"elements": dict(elements), "blocks": dict(joined)}
        form.changes |= differences({key: form.values.get(key) for key in new}, new)
        if form.values.get("top") in {name for part in parts for name in _names(parts, part.members)} | (
            form.values.get("blocks", {}).keys() - new["blocks"].keys()
        ):
            form.changes["top",] = None
        form.check()
    if not form.has_faults:
        _try(form)
    study_files.offer_saving(form, SCHEMES_FOLDER, title)


def _parts_of(form: Form) -> list[_Part]:
    if not form.values:
        return [_Part(0, False), _Part(1, False), _Part(2, True)]
    scheme = check_model(form.values, SchemeFile, form.file.path.name)
    numbers = {name: number for number, name in enumerate([*scheme.elements, *scheme.blocks])}
    parts = [_Part(numbers[name], False, name, form.values["elements"][name]) for name in scheme.elements]
    for name, block in scheme.blocks.items():
        members = [numbers[member] for member in block.parts if member in numbers]
        parts.append(_Part(numbers[name], True, name, form.values["blocks"][name], members))
    return parts


def _ask_element(form: Form, parts: list[_Part], part: _Part) -> tuple[str | None, dict[str, Any]]:
    classes = {name: name for name in scopes.known_names(form.view, "class")}
    fitted = Field(("asset_class",), Label(N_("Or rates of the class")), str, words=classes or {None: ""})
    shown = dict(part.values)
    if shown:
        entry = ElementEntry.model_validate(shown)
        shown |= {"failure_rate_per_year": entry.failures_per_year, "mttr_h": entry.repair_time_h}
    values, (first, *places, last) = (
        dict(part.values),
        st.columns([5, 3, 3, 5, 3, 1], vertical_alignment="top"),
    )
    with first:
        _ask_name(form, part, N_("Element"))
    for each, place in zip((_RATE, _REPAIR, fitted, _CAPACITY), places, strict=True):
        key = str(each.path[0])
        with place:
            value = form.typed(
                replace(each, path=("elements", part.name or str(part.number), key)),
                shown.get(key),
                f"{part.number}-{key}",
            )
        if value != shown.get(key):
            values = {name: old for name, old in values.items() if name not in _SAME_AS.get(key, ())} | {
                key: value
            }
    with last:
        _offer_removal(form, parts, part)
    return part.name, {key: value for key, value in values.items() if value is not None}


def _ask_block(form: Form, parts: list[_Part], part: _Part) -> tuple[str | None, dict[str, Any]]:
    first, second, third, fourth, last = st.columns([4, 4, 8, 3, 1])
    values = {key: value for key, value in part.values.items() if key not in (*_RULES, "at_least")}
    with first:
        _ask_name(form, part, N_("Block"))

    def ask(each: Field, old: Any) -> Any:
        path = ("blocks", part.name or str(part.number), *each.path)
        return form.typed(replace(each, path=path), old, f"{part.number}-{each.path}")

    with second:
        rule = ask(_RULE, next((rule for rule in _RULES if rule in part.values), "series")) or "series"
        if rule == "of":
            values["at_least"] = ask(_AT_LEAST, part.values.get("at_least", 1)) or 1
    names = {other.number: other.name for other in parts if other.name and other is not part}
    part.members = third.multiselect(
        _("Members"),
        list(names),
        [number for number in part.members if number in names],
        lambda number: str(names[number]),
        key=f"members-{form.key}-{part.number}-{names}",
        placeholder=_("Choose"),
        select_all=False,
        disabled=not form.view.can_write,
    )
    with fourth:
        values["capacity_mw"] = ask(_CAPACITY, part.values.get("capacity_mw"))
    with last:
        _offer_removal(form, parts, part)
    values[rule] = _names(parts, part.members)
    return part.name, {key: value for key, value in values.items() if value is not None}


def _ask_name(form: Form, part: _Part, label: str) -> None:
    first = st.session_state.setdefault(f"first-name-{form.key}-{part.number}", part.name)
    part.name = form.typed(Field(("names", str(part.number)), Label(label), str), first)


def _names(parts: list[_Part], numbers: list[int]) -> list[str | None]:
    names = {part.number: part.name for part in parts}
    return [names[number] for number in numbers if number in names]


def _offer_more(form: Form, parts: list[_Part], text: str, *, is_block: bool) -> None:
    if form.view.can_write and st.button(text, icon=":material/add:", type="tertiary"):
        # A number is never used twice, or the new row would show a removed row's text.
        number = st.session_state["last-part"] = (
            max(st.session_state.get("last-part", 0), len(parts), *(part.number for part in parts)) + 1
        )
        parts.append(_Part(number, is_block))
        st.rerun()


def _offer_removal(form: Form, parts: list[_Part], part: _Part) -> None:
    key, icon = f"drop-{form.key}-{part.number}", ":material/delete:"
    if form.view.can_write and st.button("", key, _("Remove it"), icon=icon, type="tertiary"):
        parts.remove(part)
        st.rerun()


def _first_problem(parts: list[_Part], elements: list[Any], joined: list[Any], has_title: bool) -> str | None:
    names = [part.name for part in parts]
    used = {number for part in parts for number in part.members}
    if not (has_title and all(names) and joined):
        return _("Give a name to the scheme, and to each element and block.")
    if len(set(names)) < len(names):
        return _("Two parts have the same name. Rename one of them.")
    for name, values in elements:
        has_rates = values.keys() & {
            "failure_rate_per_year",
            "failure_rate_per_h",
            "mtbf_h",
        } and values.keys() & {"mttr_h", "repair_rate_per_h"}
        if not (has_rates or values.keys() & {"asset_class", "asset_id", "probability"}):
            return _("{name} needs its failures and its repair time, or a class.", name=name)
    for part, (name, values) in zip((part for part in parts if part.is_block), joined, strict=True):
        if len(part.members) < values.get("at_least", 1):
            return _("{name} needs more members.", name=name)
    if len(loose := [str(part.name) for part in parts if part.number not in used]) > 1:
        return _("These are in no block: {names}. Join all but the whole scheme.", names=", ".join(loose))
    return None


def _try(form: Form) -> None:
    try:
        with as_draft(form.file, form.file.changed(form.changes)) as draft:
            row, structure = (
                form.view.ask(COMPARISON, files=[draft]).row(),
                form.view.ask(STRUCTURE, files=[draft]),
            )
    except GridrelError as error:
        form.has_faults = True
        blocks.notice(str(error), "warning")
        return
    blocks.figures(row, "availability", "failures_per_year", "mean_down_time_h", "undersupply_mwh")
    blocks.chart(scheme_diagram(structure, None), "scheme-drawing")
