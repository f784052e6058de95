"""The four methods side by side, each saying how it differs from the others or why it does not apply."""

from functools import partial
from typing import Any

import numpy as np

from gridrel.calculators.schemes.analysis import Analysis
from gridrel.calculators.schemes.assembly import MEMBER
from gridrel.calculators.schemes.boolean import TooLargeError
from gridrel.calculators.schemes.cases import Cases
from gridrel.calculators.schemes.diagram import Chances
from gridrel.calculators.schemes.markov import Markov
from gridrel.calculators.schemes.power import Power
from gridrel.calculators.schemes.reduction import reduce_scheme, repeated
from gridrel.model.language import _
from gridrel.model.scheme import Floats
from gridrel.model.scheme_file import HOURS_A_YEAR

METHODS = ("series_parallel", "cut_sets", "fault_tree", "markov")
FIGURES = ("availability", "unavailability", "failures_per_year", "mean_down_time_h", "undersupply_mwh")


def method_row(analysis: Analysis, method: str) -> dict[str, Any]:
    """The figures with their bounds, the count of cut sets, and a note."""
    if reason := obstacle(analysis, method):
        return {"method": method, "note": reason}
    row: dict[str, Any] = {
        name: float(value)
        for name, value in analysis.estimate(method, partial(_figures, analysis, method)).items()
    }
    notes = _notes(analysis, method, row["unavailability"])
    if analysis.has_estimates and np.isnan(row["unavailability_low"]) and 0 < row["unavailability"] < 1:
        notes.append(_("No interval: the model is too large for one, or no fitted rate bears on it."))
    return {"method": method, **row, "note": " ".join(notes)}


def obstacle(analysis: Analysis, method: str) -> str | None:
    """Why the method does not apply, if it does not."""
    if method == "markov" and isinstance(analysis.markov, str):
        return analysis.markov
    if method == "cut_sets":
        try:
            analysis.cut_sets  # noqa: B018
        except TooLargeError as error:
            return str(error)
    if method == "series_parallel":
        if not analysis.logic.is_coherent:
            return _("Does not apply: the tree has not or xor gates.")
        names = [name.removesuffix(MEMBER) for name in repeated(analysis.logic)]
        if any(gate.network for gate in analysis.logic.gates.values()) and names:
            return _("Does not apply: the network has a bridge, or an element that is on several paths.")
        if names:
            return _("Does not apply: '{name}' is in more than one place.").format(name=names[0])
    return None


def top_chances(analysis: Analysis, method: str, cases: Cases) -> Chances:
    if method == "series_parallel":
        return reduce_scheme(cases)
    if method != "cut_sets":
        return analysis.solver(method)(cases)
    family = analysis.cut_sets.family
    total, _up, failures_per_h = family.solve(cases.chances(family.elements), is_family=True)
    down = np.minimum(total, 1)
    return Chances(down, 1 - down, np.where(total > 1, np.nan, failures_per_h))


def _figures(analysis: Analysis, method: str, cases: Cases) -> dict[str, Floats]:
    down, up, failures_per_h = (rows[0] for rows in top_chances(analysis, method, cases))
    undefined = np.full_like(down, np.nan)
    if not (analysis.has_rates and analysis.logic.is_coherent):
        failures_per_h = undefined
    # Down time over failures is the mean length of an outage only in the long run.
    has_down_time = (failures_per_h > 0) & analysis.is_settled
    down_time_h = np.divide(down, failures_per_h, out=undefined.copy(), where=has_down_time)
    undersupply_mwh = undefined
    if isinstance(power := analysis.power, Power):
        shortfalls = analysis.yearly_shortfalls_mwh(power)
        if method in ("fault_tree", "markov"):
            undersupply_mwh = shortfalls @ analysis.solver(method, power)(cases).down
        elif len(shortfalls) == 2 and power.levels_mw[1] == 0:
            undersupply_mwh = shortfalls[0] * up + shortfalls[1] * down
    figures = (
        np.minimum(up, 1),
        np.minimum(down, 1),
        failures_per_h * HOURS_A_YEAR,
        down_time_h,
        undersupply_mwh,
    )
    return dict(zip(FIGURES, figures, strict=True))


def _notes(analysis: Analysis, method: str, unavailability: float) -> list[str]:
    gates = analysis.logic.gates.values()
    is_used = {
        _("stopping when down"): any(gate.stops_when_down for gate in gates),
        _("limited repair crews"): any(gate.repair_crews for gate in gates),
        _("standby"): any(gate.idle_failure_share is not None for gate in gates),
    }
    rules = ", ".join(rule for rule, used in is_used.items() if used)
    if method == "markov" and isinstance(analysis.markov, Markov):
        return _markov_notes(analysis, analysis.markov, rules)
    notes = [_("Exact for independent elements.")]
    if method == "cut_sets":
        notes = [_("An upper bound on unavailability: the sum counts overlapping cut sets more than once.")]
        if unavailability == 1:
            notes.append(_("Here the sum reaches 1, so it says nothing."))
        if not analysis.logic.is_coherent:
            notes.append(_("Negated events are dropped from the cut sets."))
    return [*notes, _("Leaves out: {rules}.").format(rules=rules)] if rules else notes


def _markov_notes(analysis: Analysis, model: Markov, rules: str) -> list[str]:
    if not rules:
        return [_("Equal to the fault tree, because no element affects another.")]
    notes = [_("The only method that allows for: {rules}.").format(rules=rules)]
    if model.is_own_only:
        notes.append(
            _("Approximate: to fit the size limit, shared elements fail and are repaired on their own.")
        )
    if left_out := model.left_out(analysis.point):
        note = _("States with many failures at once are left out; their probability is about {chance:.0e}.")
        notes.append(note.format(chance=left_out))
    return notes
