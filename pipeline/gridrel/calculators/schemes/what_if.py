"""A scheme with one element made better, worse, perfect or taken out."""

from dataclasses import replace

from gridrel.calculators.schemes.power import Power
from gridrel.calculators.schemes.solution import Solution
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.messages import Message
from gridrel.model.scheme import Gate


def variants(
    solution: Solution, element: str, failure_factor: float, repair_time_factor: float
) -> dict[str, Solution]:
    """The name of an element that was copied stands for all its copies."""
    scheme = solution.scheme
    names = [name for name in scheme.elements if element in (name, scheme.templates.get(name))]
    if not names:
        problem = Message("unknown_element", where=scheme.logic.where, name=element)
        raise GridrelError(problem + suggestion(element, scheme.elements))
    if repair_time_factor != 1 and any(scheme.elements[name].probability for name in names):
        raise GridrelError(Message("no_rates", name=element))
    always_down = dict.fromkeys(names, Gate("and", (), role="step"))
    # Undersupply is measured from the same power in every case, even one that can no longer reach it.
    if isinstance(power := solution.power, Power):
        scheme = replace(scheme, demand_mw=scheme.demand_mw or power.levels_mw[0])
    changed = {
        "changed": replace(scheme, changes=dict.fromkeys(names, (failure_factor, repair_time_factor))),
        "never_fails": replace(scheme, changes=dict.fromkeys(names, (0, 1))),
        "out": replace(scheme, logic=replace(scheme.logic, gates={**always_down, **scheme.logic.gates})),
    }
    if failure_factor == repair_time_factor == 1:
        del changed["changed"]
    return {"as_is": solution} | {case: Solution(other, solution.time_h) for case, other in changed.items()}
