"""The exact failure probability of any layout, for callers that bring their own element probabilities."""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import ArrayLike

from gridrel.calculators.schemes.layout import expand
from gridrel.calculators.schemes.modular import top_diagram
from gridrel.model.arrays import Floats
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.scheme_file import SchemeLayout


class Structure:
    """Elements fail independently, and each copy of an element takes the original's probability."""

    def __init__(self, layout: SchemeLayout, elements: Collection[str], where: str) -> None:
        expansion = expand(layout, elements, where)
        logic = expansion.logic(where)
        if any(gate.is_dynamic for gate in logic.gates.values()):
            raise GridrelError(Message("dynamic_block_not_allowed", where=where))
        self._diagram = top_diagram(logic)
        self._templates = [expansion.templates[name] for name in self._diagram.elements]

    def failure_probability(self, probabilities: Mapping[str, ArrayLike]) -> Floats:
        """The probabilities are numbers or arrays, and are broadcast together."""
        down = np.array(np.broadcast_arrays(*(probabilities[name] for name in self._templates)), dtype=float)
        cases = down.reshape(len(down), -1)
        return self._diagram.probability(cases, 1 - cases)[:1].reshape(down.shape[1:])
