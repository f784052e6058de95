"""Series-parallel reduction: each block is replaced by one equivalent element, from the inside out."""

from collections import Counter

import numpy as np

from gridrel.calculators.schemes.cases import Cases
from gridrel.calculators.schemes.diagram import Chances
from gridrel.model.arrays import Floats
from gridrel.model.scheme import Logic


def repeated(logic: Logic) -> list[str]:
    """Whatever is an input more than once. With any such, the parts of a block are not independent."""
    uses = Counter(part for gate in logic.gates.values() for part in gate.inputs)
    is_constant = {name for name, gate in logic.gates.items() if not gate.inputs}
    return [name for name, count in uses.items() if count > 1 and name not in is_constant]


def reduce_scheme(cases: Cases) -> Chances:
    """The top's chances, for a scheme with nothing repeated and no `not` or `xor`."""
    logic = cases.scheme.logic
    names = sorted(logic.below([logic.top]) - logic.gates.keys())
    equivalent = dict(zip(names, np.stack(cases.chances(names), axis=1), strict=True))
    for name, gate in logic.gates.items():
        parts = [equivalent[part] for part in gate.inputs]
        to_fail = gate.failures_needed
        to_work = len(parts) - to_fail + 1
        # Counting working parts is the same sum with up and down swapped, and shorter for a parallel block.
        if to_work < to_fail:
            equivalent[name] = _at_least(to_work, [part[[1, 0, 2]] for part in parts], cases.size)[[1, 0, 2]]
        else:
            equivalent[name] = _at_least(to_fail, parts, cases.size)
    return Chances(*equivalent[logic.top][:, None])


def _at_least(needed: int, parts: list[Floats], size: int) -> Floats:
    """The chances that `needed` parts are down and that they are not, and how often that changes."""
    exactly = np.zeros((needed + 1, size))  # the last row is "that many or more"
    exactly[0] = 1
    passing = np.zeros((needed + 1, size))  # how often the count rises to each row
    for down, up, failures_per_h in parts:
        passing[1:] = passing[1:] * up + passing[:-1] * down + exactly[:-1] * failures_per_h
        rising = exactly[:-1] * down
        exactly[:-1] *= up
        exactly[1:] += rising
    return np.array([exactly[-1], exactly[:-1].sum(axis=0), passing[-1]])
