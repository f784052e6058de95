"""The Kolmogorov equations of a chain, steady and from start-up.

Every solver here only adds, multiplies and divides positive numbers, so a state of probability 1e-30
is as accurate as one of 0.5. `rates` is the λs and then the μs, with a column for each draw.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from gridrel.calculators.schemes.chain import Chain
from gridrel.model.arrays import Floats

_DENSE_STATES = 400
_DENSE_CELLS = 4_000_000
# Products of a transition and a draw that one solution may take: some seconds.
_MOST_WORK = 3e9
_LEAST_STEP_WORK = 20_000
# After this many of the slowest repairs, the start is forgotten: wholly, or well enough for a draw.
_SETTLED, _NEARLY_SETTLED = 35, 8
_LONGEST_STRIDE = 500


class UnsolvedError(Exception):
    """The chain is too large or too stiff, or has no single steady state."""


def distribution(chain: Chain, rates: Floats, times_h: Sequence[float]) -> Floats:
    """A row for each state, and a column for each draw or each time."""
    speeds, draws = chain.speeds(rates), rates.shape[1]
    slowest = 0.0
    if chain.states.any(axis=0).sum() == np.unique(chain.rate[~chain.is_failure]).size:
        slowest = np.median(speeds[~chain.is_failure].min(axis=0, initial=np.inf)) / chain.queue
    settled_h = (_SETTLED if draws == 1 else _NEARLY_SETTLED) / slowest if slowest else math.inf
    early = sorted({time_h for time_h in times_h if time_h < settled_h})
    if not slowest and math.inf in times_h:
        raise UnsolvedError
    is_dense = chain.size <= _DENSE_STATES and chain.size**2 * draws * max(len(early), 1) <= _DENSE_CELLS
    solved = {}
    if early and is_dense:
        solved = {time_h: _by_squaring(_dense(chain, speeds), time_h) for time_h in early}
    elif early:
        solved = dict(zip(early, _by_uniformisation(chain, speeds, early), strict=True))
    if len(early) < len(set(times_h)):
        steady = _by_elimination(_dense(chain, speeds)) if is_dense else _by_sweeps(chain, speeds)
        solved = dict.fromkeys(times_h, steady) | solved
    return np.hstack([solved[time_h] for time_h in times_h])


def summing(rows: Any, size: int) -> Any:
    """The sparse matrix that adds each transition's value to its row."""
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(size, len(rows)))


def _dense(chain: Chain, speeds: Floats) -> Floats:
    matrix = np.zeros((speeds.shape[1], chain.size, chain.size))
    matrix[:, chain.source, chain.target] = speeds.T
    return matrix


def _by_elimination(matrix: Floats) -> Floats:
    """Grassmann, Taksar and Heyman's state reduction."""
    draws, size, _ = matrix.shape
    for last in range(size - 1, 0, -1):
        matrix[:, :last, last] /= matrix[:, last, :last].sum(axis=1, keepdims=True)
        matrix[:, :last, :last] += matrix[:, :last, last, None] * matrix[:, last, None, :last]
    weights = np.ones((draws, size))
    for state in range(1, size):
        weights[:, state] = (weights[:, :state] * matrix[:, :state, state]).sum(axis=1)
        weights[:, : state + 1] /= weights[:, : state + 1].sum(axis=1, keepdims=True)
    return weights.T


def _by_sweeps(chain: Chain, speeds: Floats) -> Floats:
    """Gauss-Seidel. States with equally many failures never lead to each other, so they move together."""
    leaving = summing(chain.source, chain.size) @ speeds
    starts = [0, *(np.flatnonzero(np.diff(chain.states.sum(axis=1))) + 1), chain.size]
    layers = []
    for start, end in pairwise(starts):
        into = (chain.target >= start) & (chain.target < end)
        total = summing(chain.target[into] - start, end - start)
        layers.append((slice(start, end), total, chain.source[into], speeds[into]))
    weights = np.zeros_like(leaving)
    weights[0] = 1
    tolerance = 1e-13 if speeds.shape[1] == 1 else 1e-5
    for _sweep in range(int(_MOST_WORK / 4 / max(speeds.size, _LEAST_STEP_WORK * len(layers)))):
        before = weights.copy()
        for states, total, source, speed in [*layers[1:], *layers[-2:0:-1]]:
            weights[states] = total @ (weights[source] * speed) / leaving[states]
        _states, total, source, speed = layers[0]
        np.divide(total @ (weights[source] * speed), leaving[:1], out=weights[:1], where=leaving[:1] > 0)
        weights /= weights.sum(axis=0)
        if (np.abs(weights - before) <= tolerance * weights + 1e-300).all():
            return np.asarray(weights)
    raise UnsolvedError


def _by_squaring(matrix: Floats, time_h: float) -> Floats:
    """The transition matrix of a short step, by uniformisation, squared until it spans the time."""
    leaving = matrix.sum(axis=2)
    pace = leaving.max(axis=1, keepdims=True) + 1e-300
    diagonal = np.arange(matrix.shape[1])
    matrix[:, diagonal, diagonal] = pace - leaving
    # Ten more halvings than the pace needs leave room in the series for the longest chains of failures.
    squarings = max(math.ceil(math.log2(max(pace.max() * time_h, 1))), 0) + 10
    step = matrix * (time_h / 2**squarings)
    total = identity = np.eye(len(diagonal))
    for order in range(8, 0, -1):
        total = identity + step @ total / order
    for _squaring in range(squarings):
        total = total / total.sum(axis=2, keepdims=True)
        total = total @ total
    return total[:, 0].T


def _by_uniformisation(chain: Chain, speeds: Floats, times_h: list[float]) -> list[Floats]:
    from scipy.sparse import coo_array, diags_array

    speed = speeds[:, 0]
    leaving = np.bincount(chain.source, speed, chain.size)
    pace = leaving.max() + 1e-300
    if speeds.shape[1] > 1 or pace * times_h[-1] * max(speed.size, _LEAST_STEP_WORK) > _MOST_WORK:
        raise UnsolvedError
    moves = coo_array((speed / pace, (chain.target, chain.source)), shape=(chain.size, chain.size))
    jump = (moves + diags_array(1 - leaving / pace)).tocsr()
    now = np.zeros(chain.size)
    now[0] = 1
    found = []
    for start, end in pairwise([0.0, *times_h]):
        strides = math.ceil(pace * (end - start) / _LONGEST_STRIDE)
        for _stride in range(strides):
            jumps = pace * (end - start) / strides
            term = now * math.exp(-jumps)
            now = term.copy()
            for count in range(1, int(jumps + 8 * math.sqrt(jumps)) + 40):
                term = jump @ term * (jumps / count)
                now += term
        found.append(now[:, None])
    return found
