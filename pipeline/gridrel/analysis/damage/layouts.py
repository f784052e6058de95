"""Schemes priced, alone and one against another."""

import math
from pathlib import Path

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import tell_unknown
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.damage.gaps import notify_gaps, unpriced_parts
from gridrel.analysis.schemes.answers import contract_out_of_reach, no_markov, of_each_scheme, unsettled
from gridrel.analysis.schemes.files import read_schemes
from gridrel.analysis.schemes.questions import SchemeQuestion
from gridrel.calculators.damage.layouts import LayoutGain, SchemeDamage
from gridrel.calculators.damage.parts import without_sizes
from gridrel.calculators.schemes.solution import Solution
from gridrel.ingest.studies.study_files import typed_path
from gridrel.model.errors import GridrelError, MissingDataError
from gridrel.model.measure import Layout
from gridrel.model.messages import Message, encode
from gridrel.model.selection import name_key


def scheme_damages(context: Context, asked: SchemeQuestion) -> pl.DataFrame:
    return of_each_scheme(lambda solution, _asked: _damage_row(context, solution), unsettled, no_markov)(
        context, asked
    )


def _damage_row(context: Context, solution: Solution) -> pl.DataFrame:
    row = {"method": solution.best_method}
    if isinstance(solution.power, Message):
        return frame_of([row | {"note": encode(solution.power)}])
    damage = _priced(context, solution)
    no_contract = Message("no_scheme_contract") if damage.contract_mwh is None else None
    note = encode(no_contract, *_caveats(damage))
    return frame_of([row | damage.estimates() | {"contract_mwh": damage.contract_mwh, "note": note}])


def layout_gain(context: Context, folder: Path, new: Layout, old: Layout) -> tuple[LayoutGain, list[Message]]:
    """In the long run. `folder` is the measure's, from which a scheme's path is counted."""
    ours, theirs = (_priced(context, _long_run(context, folder, layout.scheme)) for layout in (new, old))
    if not ours.has_duty_of(theirs):
        raise GridrelError(Message("layouts_differ_in_duty"))
    if any(each.priced["total_cost"][0] is None for each in (ours, theirs)):
        raise MissingDataError(Message("benefit_not_priced"))
    notes = _caveats(ours, theirs)
    if not ours.has_prices_of(theirs):
        notes.insert(0, Message("layouts_differ_in_prices"))
    return ours.gain_over(theirs), notes


def _long_run(context: Context, folder: Path, name: str) -> Solution:
    beside = context.input_file(typed_path(folder, name))
    asked = SchemeQuestion(files=[beside if beside.is_file() else Path(name)], steady=True)
    solution = Solution(read_schemes(context, asked)[0], math.inf)
    if not solution.is_repairable:
        raise GridrelError(Message("layout_not_repaired", where=solution.logic.where))
    if notice := no_markov(solution, asked):
        context.notify(notice.at(solution.logic.where))
    return solution


def _priced(context: Context, solution: Solution) -> SchemeDamage:
    costs = context.settings.costs
    damage = SchemeDamage(solution, costs)
    for level, name, tables in (
        ("class", damage.delivery.asset_class, costs.asset_class),
        ("plant", damage.delivery.plant, costs.plant),
    ):
        known = {name_key(each): each for each in tables}
        tell_unknown(
            context, "no_prices_of", [name] if name else [], known, where=solution.logic.where, level=level
        )
    notify_gaps(context, without_sizes(damage.gaps), damage.costs)
    return damage


def _caveats(*damages: SchemeDamage) -> list[Message]:
    notes = (
        *dict.fromkeys(contract_out_of_reach(each.solution) for each in damages),
        unpriced_parts(damages[0].gaps | damages[-1].gaps),
        Message("partial_cuts_not_priced") if any(each.leaves_out_partial_cuts for each in damages) else None,
        None if all(each.solution.has_rates for each in damages) else Message("cuts_not_counted"),
    )
    return [note for note in notes if note]
