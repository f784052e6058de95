"""The Markov method. Each module has its own chain; the decision diagram then joins the modules."""

from collections.abc import Sequence

import numpy as np

from gridrel.calculators.schemes.boolean import Roots, build_diagram, element_order
from gridrel.calculators.schemes.cases import Cases
from gridrel.calculators.schemes.chain import Chain, build_chain
from gridrel.calculators.schemes.diagram import Chances, Diagram, Joint
from gridrel.calculators.schemes.kolmogorov import distribution, summing
from gridrel.calculators.schemes.modules import Module, find_modules
from gridrel.model.arrays import Floats, Integers
from gridrel.model.scheme import Scheme


class Markov:
    def __init__(self, scheme: Scheme, *, own_only: bool = False) -> None:
        self.logic, self.is_own_only = scheme.logic, own_only
        order = element_order(self.logic)
        repair = Cases(scheme, [0]).rates(order)[1][:, 0]
        repaired = dict(zip(order, (repair > 0).tolist(), strict=True))
        self.modules = find_modules(scheme, repaired, own_only=own_only)
        known: dict[object, int] = {}
        chains: dict[object, Chain] = {}
        self.chains = []
        for module in self.modules:
            if (pattern := module.pattern(known)) not in chains:
                chains[pattern] = build_chain(module)
            self.chains.append(chains[pattern])
        self._solved: dict[object, Floats] = {}

    @property
    def transitions(self) -> int:
        return sum({id(chain): chain.source.size for chain in self.chains}.values())

    def diagram(self, roots: Roots | None = None) -> Diagram:
        return build_diagram(self.logic, roots, [module.elements for module in self.modules])

    def solve(self, diagram: Diagram, cases: Cases) -> Chances:
        joints = [self._joint(diagram, *pair, cases) for pair in zip(self.modules, self.chains, strict=True)]
        return diagram.solve(cases.chances(diagram.elements), joints)

    def left_out(self, cases: Cases) -> float:
        """About how much probability lies in the states that did not fit, in the first case."""
        total = 0.0
        for module, chain in zip(self.modules, self.chains, strict=True):
            if chain.left_out is not None:
                rates = np.vstack(cases.rates(module.elements))
                repairs = np.bincount(chain.source, chain.speeds(rates)[:, 0] * ~chain.is_failure, chain.size)
                stay_h = np.minimum(1 / np.maximum(repairs, 1e-30), cases.times_h[0])
                escapes = chain.left_out @ rates[: len(module.elements), 0]
                total += float(self._distribution(chain, rates, cases.times_h)[:, 0] @ (escapes * stay_h))
        return total

    def _distribution(self, chain: Chain, rates: Floats, times_h: Sequence[float]) -> Floats:
        key = (id(chain), rates.tobytes(), tuple(times_h))
        if key not in self._solved:
            self._solved[key] = distribution(chain, rates, times_h)
        return self._solved[key]

    def _joint(self, diagram: Diagram, module: Module, chain: Chain, cases: Cases) -> Joint:
        first = diagram.elements.index(module.elements[0])
        levels = range(first, first + len(module.elements))
        entries, exits, outcome = _outcomes(diagram, levels, chain)
        rates = np.vstack(cases.rates(module.elements))
        chances = self._distribution(chain, rates, cases.times_h)
        moves = chain.is_failure & (outcome[chain.source] != outcome[chain.target])
        source, target = chain.source[moves], chain.target[moves]
        flows = chances[source] * rates[chain.rate[moves]] * chain.factor[moves, None]
        probability = _sums(outcome, chances, len(exits))
        inflow = _sums(outcome[target], flows, len(exits)) - _sums(outcome[source], flows, len(exits))
        return Joint(levels, entries, exits, probability, inflow)


def _sums(rows: Integers, values: Floats, size: int) -> Floats:
    # Importing scipy takes longer than solving a small scheme.
    if values.shape[1] == 1:
        return np.bincount(rows, values[:, 0], size).astype(float)[:, None]
    return np.asarray(summing(rows, size) @ values)


def _outcomes(diagram: Diagram, levels: range, chain: Chain) -> tuple[Integers, Integers, Integers]:
    """Where paths enter the levels, the different ways they can leave, and which way each state takes."""
    above = diagram.level < levels.start
    reached = np.unique(np.concatenate([diagram.roots, diagram.high[above], diagram.low[above]]))
    entries = reached[(diagram.level[reached] >= levels.start) & (diagram.level[reached] < levels.stop)]
    # States that have taken the same turns so far are followed as one.
    exits, outcome = entries[None, :], np.zeros(chain.size, np.int64)
    for level, is_down in zip(levels, chain.states.T, strict=True):
        turns, outcome = np.unique(2 * outcome + is_down, return_inverse=True)
        nodes = exits[turns // 2]
        children = np.where(turns[:, None] % 2, diagram.high[nodes], diagram.low[nodes])
        exits, same = np.unique(
            np.where(diagram.level[nodes] == level, children, nodes), axis=0, return_inverse=True
        )
        outcome = same.ravel()[outcome]
    return entries, exits, outcome
