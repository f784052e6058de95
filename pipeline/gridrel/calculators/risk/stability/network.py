"""The network's admittance matrix and its connectivity, with some branches open."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gridrel.model.arrays import Integers
from gridrel.model.power_system import Complexes, PowerCase


def admittance(case: PowerCase, opened: Sequence[int] = ()) -> tuple[Integers, Integers, Complexes]:
    """Rows, columns and values in row order. Every diagonal entry is there, even if it is 0."""
    branches, count = case.branches, case.buses.number.size
    closed = np.delete(np.arange(branches.tap.size), list(opened))
    start, end, tap = branches.from_bus[closed], branches.to_bus[closed], branches.tap[closed]
    series = 1 / branches.impedance[closed]
    own = series + 0.5j * branches.charging[closed]
    buses = np.arange(count)
    rows = np.concatenate([start, start, end, end, buses])
    columns = np.concatenate([start, end, start, end, buses])
    terms = np.concatenate(
        [own / np.abs(tap) ** 2, -series / tap.conj(), -series / tap, own, case.buses.shunt]
    )
    cells, cell_of_term = np.unique(rows * count + columns, return_inverse=True)
    values = np.zeros(cells.size, complex)
    np.add.at(values, cell_of_term, terms)
    return cells // count, cells % count, values


def cut_off_buses(case: PowerCase, opened: Sequence[int] = ()) -> list[int]:
    """The numbers of the buses outside the largest island."""
    rows, columns, _ = admittance(case, opened)
    _, island = connected_components(sparse.coo_array((np.ones(rows.size), (rows, columns))), directed=False)
    return [int(bus) for bus in case.buses.number[island != np.bincount(island).argmax()]]
