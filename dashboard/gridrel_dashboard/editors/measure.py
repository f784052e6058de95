"""A form for a measure, with its NPV worked out as it is filled in."""

from dataclasses import replace
from typing import Any

import streamlit as st

from gridrel.analysis.damage.invest_tables import MEASURES
from gridrel.analysis.damage.tables import DAMAGE
from gridrel.model.errors import GridrelError
from gridrel.model.language import N_, _
from gridrel.model.measure import Measure
from gridrel.model.settings.fields import Field, field_at
from gridrel.model.settings.labels import Label
from gridrel.workspace.own_files import MEASURES_FOLDER, as_draft
from gridrel_dashboard import blocks
from gridrel_dashboard.editors import scopes, study_files
from gridrel_dashboard.editors.form import Form
from gridrel_dashboard.page import View

_LONGEST_LIFE = 100
_NAME = Field(("name",), Label(N_("Name of the measure")), str)
_OUTLAY = Field(("outlay",), Label(N_("Outlay at the start"), "¤"), float)
_RUNNING = Field(("running",), Label(N_("Running cost"), "¤ a year"), float)
_LIFE = Field(("life",), Label(N_("Life"), "years"), int)
_BENEFIT = Field(("benefit",), Label(N_("Benefit"), "¤ a year"), float)
_SCOPES = {
    "classes": N_("Classes"), "plants": N_("Plants"), "assets": N_("Assets"), "components": N_("Components"),
    "causes": N_("Causes"),
}  # fmt: skip
_CUTS = ("failure_rate_cut", "repair_time_cut")


def edit_measure(view: View) -> None:
    paths = sorted((view.workspace.path / MEASURES_FOLDER).glob("*.toml"))
    form = Form(
        view, study_files.choose_file(view, MEASURES_FOLDER, paths, _("Measure"), _("A new measure")), Measure
    )
    if "layout" in form.values:
        blocks.notice(_("This measure compares two layouts. It is changed in its file."))
        return
    rate = replace(field_at(Measure, ("discount_rate",)), kind=float)
    form.ask_fields([_NAME, *[rate] * (not isinstance(form.values.get("discount_rate"), list))])
    years = _ask_costs(form)
    _ask_benefits(form, years)
    with st.expander(_("Uncertainty and equivalent capacity")):
        form.ask(
            (), "cost_uncertainty benefit_uncertainty reserve_mw hours_of_use auxiliary_share network_loss"
        )
    values = {key: value for key, value in (form.values | _top(form)).items() if value is not None}
    has_benefit = "benefits" in values or any(map(values.get, _CUTS))
    if not (has_benefit and values.get("name", form.values) and {"discount_rate", "costs"} <= values.keys()):
        form.has_faults = True
        blocks.notice(
            _("Fill in the name, the discount rate, the outlay, the life and what the measure brings.")
        )
    else:
        form.check()
    if not form.has_faults:
        _try(form)
    study_files.offer_saving(form, MEASURES_FOLDER, values.get("name"))


def _top(form: Form) -> dict[Any, Any]:
    return {path[0]: value for path, value in form.changes.items()}


def _ask_costs(form: Form) -> int:
    """Returns the years of its life. Costs that differ by year stay as they are until a field changes."""
    costs = form.values.get("costs", [])
    old = (costs[0], costs[-1] if len(costs) > 1 else 0, len(costs) - 1) if costs else (None, None, None)
    new = []
    for each, value, place in zip((_OUTLAY, _RUNNING, _LIFE), old, st.columns(3), strict=True):
        with place:
            new.append(_not_negative(form, each, value))
    outlay, running, life = new
    if len(set(costs[1:])) > 1:
        blocks.caption(
            _("In its file the costs differ by year. A change of these three fields makes them equal.")
        )
    if life is not None and not 1 <= life <= _LONGEST_LIFE:
        form.fault(_("It must be from 1 to {most}.", most=_LONGEST_LIFE), _LIFE)
        return 0
    if tuple(new) != old:
        form.changes["costs",] = None if None in (outlay, life) else [outlay, *[running or 0] * life]
    return life or 0


def _ask_benefits(form: Form, years: int) -> None:
    stated = form.values.get("benefits")
    ways = [_("Fewer or shorter failures, priced by gridrel"), _("A yearly sum that I know")]
    way = st.radio(
        _("What it brings"), ways, int(stated is not None), horizontal=True, key=f"way-{form.key}",
        disabled=not form.view.can_write,
    )  # fmt: skip
    if way == ways[1]:
        old = stated[-1] if stated else None
        with st.columns(3)[0]:
            benefit = _not_negative(form, _BENEFIT, old)
        if benefit != old or len(stated or ()) != years + 1:
            form.changes["benefits",] = None if benefit is None else [0, *[benefit] * years]
        unused = [*_CUTS, *_SCOPES]
    else:
        form.ask((), " ".join(_CUTS))
        _ask_scope(form)
        unused = ["benefits", "regained_mwh"]
    form.changes |= {(key,): None for key in unused if key in form.values}


def _ask_scope(form: Form) -> None:
    view = form.view
    known = {
        key: scopes.known_names(view, level)
        for key, level in (("classes", "class"), ("plants", "plant"), ("assets", "asset"))
    }
    if view.workspace.has_data:
        with view.workspace.collect_notices():
            known["components"] = view.ask(DAMAGE, by="component")["component"].drop_nulls().to_list()
            known["causes"] = view.ask(DAMAGE, by="cause")["cause"].drop_nulls().to_list()
    for (key, label), place in zip(_SCOPES.items(), blocks.places(len(_SCOPES), 3), strict=True):
        stated = form.values.get(key, [])
        stated = [stated] if isinstance(stated, str) else stated
        chosen = place.multiselect(
            _(label),
            scopes.with_stated(stated, known.get(key, ())),
            stated,
            key=f"{key}-{form.key}",
            placeholder=_("All"),
            select_all=False,
            disabled=not view.can_write,
        )
        if chosen != stated:
            form.changes[key,] = chosen or None


def _not_negative(form: Form, each: Field, old: float | None) -> Any:
    if (value := form.typed(each, old)) is not None and value < 0:
        form.fault(_("It must be at least {limit}.", limit=0), each)
    return value


def _try(form: Form) -> None:
    """One measure that cannot be worked out would stop the ranking of them all, so it is not saved."""
    try:
        with as_draft(form.file, form.file.changed(form.changes)) as draft, st.spinner(_("Working…")):
            row = form.view.ask(MEASURES, files=[draft]).row()
    except GridrelError as error:
        form.has_faults = True
        blocks.notice(str(error).removeprefix(f"{form.file.path.name}: "), "warning")
        return
    blocks.figures(row, "npv", "irr", "payback_years", "yearly_benefit", "chance_pays")
    blocks.caption(row["note"])
