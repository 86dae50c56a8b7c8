"""What an engine is asked to do, and what it reports.

Arrays are checked, and of one shape. For an operation on columns, the vertical axis is the first and runs
downwards, and maps have one level. A `Function` needs no plan: `evaluate` takes aligned arrays of float64 or
float32 that broadcast to its results, and `evaluate_cell` takes numbers.
"""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from frazil_coupler.declaration.arguments import Operation, Role
from frazil_coupler.declaration.operations import JACOBIAN, OPERATIONS

# By their declared names; absent ones are left out. Classes are "w_classes 0" and on.
Arrays = Mapping[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Function:
    """An operation on single cells, and the names of its arrays in the order of a call."""

    operation: Operation
    method: str
    given: tuple[str, ...]
    results: tuple[str, ...]


@functools.cache
def function_named(name: str, method: str) -> Function:
    operation = JACOBIAN if name == JACOBIAN.name else OPERATIONS[name]
    given = [a.name for a in operation.arguments if a.role in (Role.READ, Role.BY_LEVEL)]
    return Function(operation, method, tuple(given), tuple(a.name for a in operation.arrays(Role.WRITTEN)))


class Tally(NamedTuple):
    """What one operation met on this rank."""

    wet_cells: int = 0
    ice_cells: int = 0
    negative_salinity_cells: int = 0
    invalid_cells: int = 0
    first_invalid: tuple[int, ...] | None = None
    # Of mass times w_Ih, SA_bulk, h_pot_bulk, and the gains and losses of w_Ih, as `exact.total` gives them.
    sums: Callable[[], list[int]] = ([0] * 5).copy
    fault: str = ""  # why nothing was done, if so; it was met at `first_invalid`


class Plan(Protocol):
    """An operation, ready to run."""

    def __call__(self, dt: float, stage: str = "both") -> Tally: ...
