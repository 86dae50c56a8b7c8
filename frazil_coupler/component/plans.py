"""Remembers checked plans, since a host passes the same memory at every step."""

from collections.abc import Callable, Hashable, Sequence
from types import ModuleType

import numpy as np

from frazil_coupler.engine.tasks import Tally

Plan = Callable[[], Tally]

_KEPT = 12  # enough for a host that rotates its time levels


def memory_of(array: np.ndarray) -> Hashable:
    """Equal for two arrays if they view the same memory in the same way."""
    return array.ctypes.data, array.shape, array.strides, array.dtype


class Plans:
    """Plans by the memory that they work on."""

    def __init__(self, engine: ModuleType) -> None:
        self._keep = not engine.PLANS_HOLD_ARRAYS
        self._plans: dict[Hashable, Plan] = {}

    def get(self, settings: Hashable, arrays: Sequence[np.ndarray | None], make: Callable[[], Plan]) -> Plan:
        """The plan for these arrays, which the caller keeps alive while it runs."""
        if not self._keep:
            return make()
        key = (settings, *[array is not None and memory_of(array) for array in arrays])
        plan = self._plans.get(key)
        if plan is None:
            plan = make()
            if len(self._plans) >= _KEPT:
                self._plans.clear()
            self._plans[key] = plan
        return plan
