"""The exact convolution of units' states into an outage table.

Only sums of non-negative products are formed, so a probability of 1e-20 has all its digits,
which a Fourier transform would lose.
"""

import numpy as np

from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.grid import choose_step_mw
from gridrel.calculators.reserve.kernels import kernels_of, support
from gridrel.calculators.reserve.outage_table import OutageTable
from gridrel.model.arrays import Floats

_UNITS_BETWEEN_TRIMS = 8
_BLOCK_ROWS = 64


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
    for number, kernel in enumerate(kernels_of(fleet, onto.step_mw, with_flow=flow is not None), start=1):
        if flow is not None and kernel.flow_per_h is not None:
            flow = _spread(flow, kernel.probability, kernel.stride)
            flow += _spread(probability, kernel.flow_per_h, kernel.stride)
        probability = _spread(probability, kernel.probability, kernel.stride)
        first += kernel.first
        if kernel.stride > 1 or number % _UNITS_BETWEEN_TRIMS == 0:
            cells = support(probability)
            first, probability = first + cells.start, probability[cells]
            flow = None if flow is None else flow[cells]
    cells = support(probability)
    return OutageTable(
        onto.step_mw, first + cells.start, probability[cells], flow if flow is None else flow[cells]
    )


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
