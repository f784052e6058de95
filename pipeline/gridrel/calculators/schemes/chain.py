"""The states that a module can reach from "everything up", and the transitions between them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gridrel.calculators.schemes.modules import Module
from gridrel.model.arrays import Floats, Integers, Mask

MAX_STATES = 50_000

_MOST_CELLS = 3_000_000

Keys = NDArray[np.uint64]


@dataclass(frozen=True)
class Chain:
    """States run from the fewest failures to the most; state 0 has none.

    A transition goes at `factor` times its `rate`, a row of the elements' λs followed by their μs.
    `left_out` has the factors of the failures that would lead past the last states kept, if any would.
    """

    states: Mask
    source: Integers
    target: Integers
    rate: Integers
    factor: Floats
    left_out: Floats | None
    queue: int  # how many twins can wait for a crew, all behind one transition

    @property
    def size(self) -> int:
        return len(self.states)

    @property
    def is_failure(self) -> Mask:
        return self.rate < int(self.states.shape[1])

    def speeds(self, rates: Floats) -> Floats:
        """A row for each transition and a column for each draw."""
        return rates[self.rate] * self.factor[:, None]


def build_chain(module: Module) -> Chain:
    """All the states if they fit; otherwise all with up to as many failures at once as do."""
    width = len(module.elements)
    # A state's key is the exclusive or of its failed elements' codes: exact up to 64 elements, and
    # beyond that random, with a chance below 1e-9 that any two states share one.
    codes = np.random.default_rng(0).integers(0, 2**64, width, dtype=np.uint64)
    if width <= 64:
        codes = np.uint64(1) << np.arange(width, dtype=np.uint64)
    states, keys = _reachable(module, codes, min(MAX_STATES, _MOST_CELLS // width))
    order = np.argsort(states.sum(axis=1), kind="stable")
    states, keys = states[order], keys[order]

    factors = np.hstack([module.failure_factors(states), module.repair_factors(states)])
    source, rate = np.nonzero(factors)
    wanted = keys[source] ^ codes[rate % width]
    by_key = np.argsort(keys)
    target = by_key[np.searchsorted(keys, wanted, sorter=by_key) % len(keys)]
    is_found = keys[target] == wanted
    source, target, rate = source[is_found], target[is_found], rate[is_found]
    factor = factors[source, rate]
    factors[source, rate] = 0
    queue = max(map(len, module.twins), default=1) if module.crews else 1
    return Chain(states, source, target, rate, factor, None if is_found.all() else factors[:, :width], queue)


def _reachable(module: Module, codes: Keys, limit: int) -> tuple[Mask, Keys]:
    states, keys = np.zeros((1, codes.size), bool), np.zeros(1, np.uint64)
    failed_up_to = 0  # the states before this one have had their failures followed
    while failed_up_to < len(keys):
        start, failed_up_to = failed_up_to, len(keys)
        factors, most = module.failure_factors(states[start:]), limit - len(keys)
        # Whatever a repair leads to is always kept, so that no state is a trap.
        while True:
            rows, columns = np.nonzero(factors)
            found, first = np.unique(keys[start + rows] ^ codes[columns], return_index=True)
            is_new = ~np.isin(found, keys)
            if is_new.sum() > most:
                return states, keys
            if not is_new.any():
                break
            new = states[start + rows[first[is_new]]]
            new[np.arange(len(new)), columns[first[is_new]]] ^= True
            start = len(keys)
            states, keys = np.vstack([states, new]), np.concatenate([keys, found[is_new]])
            factors, most = module.repair_factors(new), np.iinfo(np.int64).max
    return states, keys
