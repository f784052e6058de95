"""Effective load-carrying capability: how much more load the system carries with a resource than without."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.model.language import _
from gridrel.workspace.reserve import what_if
from gridrel.workspace.reserve.assumptions import say_demand
from gridrel.workspace.reserve.frames import frame_of
from gridrel.workspace.reserve.study import Study


def elcc(study: Study) -> pl.DataFrame:
    """Of each class and each output profile; or of the units, classes and profiles that `of` names."""
    say_demand(study)
    if study.demand is None:
        study.workspace.notify(
            _("With no demand, load is taken as constant and held to the reliability target.")
        )
    whole = replace(
        study.independent, supply=replace(study.independent.supply, maintenance=None, with_frequency=False)
    )
    carried_mw = _spare_mw(study, whole)
    rows = []
    for name, capacity_mw, rest in _resources(study, whole):
        elcc_mw = round(carried_mw - _spare_mw(study, rest), 3)
        share = elcc_mw / capacity_mw if capacity_mw else None
        rows.append({"resource": name, "capacity_mw": capacity_mw, "elcc_mw": elcc_mw, "elcc_share": share})
    return frame_of(rows).sort("elcc_mw", descending=True, maintain_order=True)


def _resources(study: Study, whole: Assessment) -> Iterator[tuple[str, float | None, Assessment]]:
    """Each one's name, its nameplate if known, and the system without it."""
    fleet, demand, asked = study.fleet, study.demand, study.request.of
    profiles = dict(demand.output_mw) if demand else {}
    names = [(name, name.casefold() in profiles) for name in asked] or [
        *((name, False) for name in dict.fromkeys(fleet.classes)),
        *((name, True) for name in profiles),
    ]
    for name, is_profile in names:
        if demand and is_profile:
            others = {key: output for key, output in profiles.items() if key != name.casefold()}
            nameplate_mw = study.members.filter(role=name.casefold())["capacity_mw"].sum()
            yield name, float(nameplate_mw) or None, replace(whole, demand=replace(demand, output_mw=others))
        else:
            rest = fleet.less(
                what_if.removed(fleet, [name]) if asked else fleet.count * (fleet.classes == name)
            )
            yield (
                name,
                fleet.capacity_mw - rest.capacity_mw,
                replace(whole, supply=replace(whole.supply, fleet=rest)),
            )


def _spare_mw(study: Study, assessment: Assessment) -> float:
    """The constant load that could be added with the target still met."""
    if assessment.demand is None:
        return assessment.supply.capacity_mw - assessment.reserve_for_reliability_mw(
            study.settings.target_reliability
        )
    return assessment.standing_reserve_mw - assessment.reserve_for_lole_mw(study.settings.target_lole_days)
