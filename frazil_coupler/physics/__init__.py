"""What happens in a host's cells and columns: the reference for the kernel, and the fallback engine.

Each operation's module has `apply(how, given, wet)`, which gives an `Effect`. `given` has the arrays that are
read, by name, as float64 and with 0 in dry cells: of (level, column) with the top first for an operation on
columns, and otherwise of one axis. `w_classes` has a first axis of classes. Pressure is in dbar and mass in
kg/m2, whatever the host holds.
"""

from collections.abc import Sequence
from types import ModuleType
from typing import NamedTuple

import numpy as np

from frazil_coupler.teos10.constants import Array

TINY = float(np.finfo(float).tiny)  # keeps a divisor above 0
Changes = dict[str, tuple[Array, np.ndarray | bool]]  # for each array that is written, its values and where


class Effect(NamedTuple):
    """What an operation does to some cells."""

    new: Changes
    valid: np.ndarray | None = None  # True in the cells that were looked at and found valid
    invalid: np.ndarray | None = None
    icy: np.ndarray | None = None
    terms: Sequence[Array] = ()  # to be summed exactly


def library_of(array: Array) -> ModuleType:
    """NumPy, or whichever library the array belongs to."""
    return array.__array_namespace__()
