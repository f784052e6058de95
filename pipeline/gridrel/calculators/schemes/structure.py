"""The exact failure probability of any layout, for callers that bring their own element probabilities."""

from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gridrel.calculators.schemes.boolean import build_diagram
from gridrel.calculators.schemes.cut_sets import CutSets, minimal_cut_sets
from gridrel.calculators.schemes.layout import expand
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.scheme import Floats
from gridrel.model.scheme_file import Layout


class Structure:
    """Elements fail independently, and each copy of an element takes the original's probability."""

    def __init__(self, layout: Layout, elements: Collection[str], where: str) -> None:
        expansion = expand(layout, elements, where)
        self._logic = expansion.logic(where)
        if any(gate.is_dynamic for gate in self._logic.gates.values()):
            problem = _("{where}: stops_when_down, repair_crews and standby do not apply here. Remove them.")
            raise GridrelError(problem.format(where=where))
        self._diagram = build_diagram(self._logic)
        self._templates = [expansion.templates[name] for name in self._diagram.elements]
        self.elements = tuple(dict.fromkeys(self._templates))

    def failure_probability(self, probabilities: Mapping[str, ArrayLike]) -> Floats:
        """The probabilities are numbers or arrays, and are broadcast together."""
        down = self._stacked(probabilities)
        cases = down.reshape(len(down), -1)
        return self._diagram.probability(cases, 1 - cases)[0].reshape(down.shape[1:])

    def cut_sets(
        self, probabilities: Mapping[str, float], limit: int = 100
    ) -> list[tuple[tuple[str, ...], float]]:
        """The likeliest minimal cut sets, each with its probability."""
        return self._cut_sets.likeliest(self._stacked(probabilities), limit)

    @cached_property
    def _cut_sets(self) -> CutSets:
        return minimal_cut_sets(self._diagram, self._logic)

    def _stacked(self, probabilities: Mapping[str, ArrayLike]) -> Floats:
        return np.array(np.broadcast_arrays(*(probabilities[name] for name in self._templates)), dtype=float)
