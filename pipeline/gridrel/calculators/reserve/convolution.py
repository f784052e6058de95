"""The exact convolution of units' states into an outage table.

Only sums of non-negative products are formed, so a probability of 1e-20 has all its digits,
which a Fourier transform would lose.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gridrel.calculators.reserve.fleet import Fleet, Floats
from gridrel.calculators.reserve.grid import choose_step_mw
from gridrel.calculators.reserve.outage_table import OutageTable

NEGLIGIBLE = 1e-30
_UNITS_BETWEEN_TRIMS = 8
_BLOCK_ROWS = 64


@dataclass(frozen=True)
class _Kernel:
    """One unit, or a group of equal ones: `probability[i]` belongs to grid point `first + i * stride`."""

    first: int
    stride: int
    probability: Floats
    flow_per_h: Floats


def outage_table(
    fleet: Fleet,
    step_mw: float | None = None,
    *,
    with_frequency: bool = False,
    onto: OutageTable | None = None,
) -> OutageTable:
    """Convolve the fleet's units, or add them `onto` a table.

    A state that lies between two grid points is shared between them so that its mean is kept.
    Frequencies are left out when a repair time is unknown.
    """
    if onto is None:
        flow = np.zeros(1) if with_frequency else None
        onto = OutageTable(step_mw or choose_step_mw(fleet), 0, np.ones(1), flow)
    first, probability = onto.first, onto.probability
    flow = onto.flow_per_h if onto.flow_per_h is not None and fleet.has_durations else None
    for number, kernel in enumerate(_kernels(_merged(fleet), onto.step_mw), start=1):
        if flow is not None:
            flow = _spread(flow, kernel.probability, kernel.stride)
            flow += _spread(probability, kernel.flow_per_h, kernel.stride)
        probability = _spread(probability, kernel.probability, kernel.stride)
        first += kernel.first
        if kernel.stride > 1 or number % _UNITS_BETWEEN_TRIMS == 0:
            kept = _significant(probability)
            first, probability = first + kept.start, probability[kept]
            flow = None if flow is None else flow[kept]
    kept = _significant(probability)
    return OutageTable(
        onto.step_mw, first + kept.start, probability[kept], flow if flow is None else flow[kept]
    )


def _merged(fleet: Fleet) -> Fleet:
    """Equal rows as one, and small units first so that the table stays short for longest."""
    fleet = fleet.take(np.lexsort((fleet.probability[:, 0], fleet.unit_mw)))
    states = np.hstack([fleet.out_mw, fleet.probability, np.fmax(fleet.repair_rate_per_h, 0)])
    differs = (states[1:] != states[:-1]).any(axis=1)
    if differs.all():
        return fleet
    starts = np.flatnonzero(np.append(True, differs))
    return replace(fleet.take(starts), count=np.add.reduceat(fleet.count, starts))


def _kernels(fleet: Fleet, step_mw: float) -> Iterator[_Kernel]:
    position = np.round(fleet.out_mw / step_mw, 7)
    below = position.astype(np.int64)
    upper_share = position - below
    is_state = fleet.probability > 0
    flow = fleet.probability * np.where(is_state, np.fmax(fleet.repair_rate_per_h, 0), 0)
    is_binomial = ~is_state[:, 1:].any(axis=1) & (upper_share[:, 0] == 0) & (fleet.count > 1)
    points = np.hstack([np.zeros((len(fleet), 1), np.int64), below * is_state, (below + 1) * is_state])

    def on_points(states: Floats, up: Floats) -> Floats:
        return np.column_stack([up, states * (1 - upper_share), states * upper_share])

    weights = on_points(fleet.probability, np.maximum(1 - fleet.probability.sum(axis=1), 0))
    flows = on_points(flow, -flow.sum(axis=1))
    for row in np.flatnonzero(is_state.any(axis=1)).tolist():
        count = int(fleet.count[row])
        if is_binomial[row] and below[row, 0] > 0:
            yield _binomial(count, int(below[row, 0]), float(fleet.probability[row, 0]), float(flow[row, 0]))
        else:
            kernel = _Kernel(
                0, 1, np.bincount(points[row], weights[row]), np.bincount(points[row], flows[row])
            )
            yield from [kernel] * count


def _binomial(count: int, stride: int, chance: float, failures_per_h: float) -> _Kernel:
    if chance >= 1:
        return _Kernel(count * stride, stride, np.ones(1), np.zeros(1))
    out = np.arange(count + 1)
    logarithm = np.zeros(count + 1)
    np.cumsum(np.log(out[:0:-1] / out[1:] * (chance / (1 - chance))), out=logarithm[1:])
    probability = np.exp(logarithm - logarithm.max())
    probability /= probability.sum()
    kept = _significant(probability)
    net_rate = (out[kept] - count * chance) * (failures_per_h / (chance * (1 - chance)))
    return _Kernel(kept.start * stride, stride, probability[kept], probability[kept] * net_rate)


def _spread(values: Floats, weights: Floats, stride: int) -> Floats:
    """Convolve `values` with `weights` that stand `stride` cells apart."""
    if stride > 1:
        return _spread_by_blocks(values, weights, stride)
    points = weights.nonzero()[0]
    if len(weights) <= 4 * len(points):
        return np.convolve(values, weights)
    size = len(values)
    result = np.zeros(size + len(weights) - 1)
    for point in points.tolist():
        result[point : point + size] += weights[point] * values
    return result


def _spread_by_blocks(values: Floats, weights: Floats, stride: int) -> Floats:
    """Folded into rows of `stride` cells, the convolution is a product with a banded matrix."""
    rows, taps = -(-len(values) // stride), len(weights)
    folded = np.zeros((rows, stride))
    folded.ravel()[: len(values)] = values
    block = min(rows, _BLOCK_ROWS)
    # Rows one cell longer than they are read back shift the weights along by one each time.
    skewed = np.zeros((block, block + taps))
    skewed[:, :taps] = weights
    band = skewed.ravel()[: block * (block + taps - 1)].reshape(block, -1).T
    if rows == block:
        return (band @ folded).ravel()
    result = np.zeros((rows + taps - 1, stride))
    for top in range(0, rows, block):
        part = folded[top : top + block]
        result[top : top + len(part) + taps - 1] += band[: len(part) + taps - 1, : len(part)] @ part
    return result.ravel()


def _significant(probability: Floats) -> slice:
    matters = probability > NEGLIGIBLE
    return slice(int(matters.argmax()), len(matters) - int(matters[::-1].argmax()))
