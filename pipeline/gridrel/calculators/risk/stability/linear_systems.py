"""Many linear systems that share one pattern of entries."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from gridrel.model.arrays import Integers

# Up to this size one dense call for the whole batch beats a sparse factorisation of each system.
_LARGEST_DENSE = 120


def solve_each(rows: Integers, columns: Integers, values: NDArray[Any], right: NDArray[Any]) -> NDArray[Any]:
    """`values` is samples × entries and `right` samples × size × k. A singular system gives NaN."""
    count, size = right.shape[:2]
    if size <= _LARGEST_DENSE:
        matrices = np.zeros((count, size, size), values.dtype)
        matrices[:, rows, columns] = values
        with suppress(np.linalg.LinAlgError):
            return np.linalg.solve(matrices, right)
    solutions = np.full(right.shape, np.nan, values.dtype)
    for sample in np.flatnonzero(np.isfinite(values).all(axis=1)):
        matrix = sparse.csc_array((values[sample], (rows, columns)), shape=(size, size))
        with suppress(RuntimeError):
            solutions[sample] = splu(matrix).solve(np.array(right[sample]))
    return solutions
