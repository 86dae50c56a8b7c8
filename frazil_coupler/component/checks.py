"""The checks at the door: after them the engines compute without doubt."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np

from frazil_coupler.declaration.numbers import ELEMENTS
from frazil_coupler.errors import FrazilError

_REALS: frozenset[np.dtype] = frozenset({np.dtype("f8"), np.dtype("f4")})
_READABLE = frozenset(np.dtype(name) for name in ("?", *ELEMENTS.values()))


def _array(name: str, value: Any, kinds: str, ready: frozenset[np.dtype], fill: float) -> np.ndarray:
    if type(value) is not np.ndarray:
        if np.ma.is_masked(value) and value.dtype.kind in kinds:
            value = value.astype(float).filled(fill)
        try:
            value = np.asarray(value)
        except (TypeError, ValueError) as error:
            raise FrazilError(f"{name} is not an array of numbers: {error}") from error
    if value.dtype in ready and value.flags.aligned:
        return value
    if value.dtype.kind not in kinds or (kinds == "f" and value.dtype.itemsize not in (4, 8)):
        raise FrazilError(f"{name} has the dtype {value.dtype}. Give float64 or float32.")
    return value.astype(float)


def is_ready(array: np.ndarray) -> bool:
    """Whether an engine can take it as a field."""
    return array.dtype in _REALS and array.flags.aligned


def field(name: str, value: Any) -> np.ndarray:
    """A field to read. It is copied only if its bytes are swapped or misaligned."""
    return _array(name, value, "f", _REALS, math.nan)


def grid_array(name: str, value: Any) -> np.ndarray:
    """An array of the grid: integers will do."""
    return _array(name, value, "fiub", _READABLE, 0.0 if name == "mask" else math.nan)


def output(name: str, value: Any) -> np.ndarray:
    """A field to write."""
    if not isinstance(value, np.ndarray):
        raise FrazilError(f"{name} is written to, so it must be a NumPy array, not a {type(value).__name__}.")
    if not is_ready(value):
        raise FrazilError(f"{name} has the dtype {value.dtype}. Give aligned, native float64 or float32.")
    if not value.flags.writeable:
        raise FrazilError(f"{name} is read-only, but is written to. Pass a writeable array.")
    return np.asarray(value)


def bundle(name: str, value: Any, members: tuple[str, ...]) -> Sequence[Any]:
    """Several arrays, given as one argument."""
    if not isinstance(value, tuple | list) or len(value) != len(members):
        raise FrazilError(f"{name} must hold {len(members)} arrays: {', '.join(members)}.")
    return value


def order_of(array: np.ndarray) -> Literal["C", "F"]:
    """For new arrays that lie in memory as this one does."""
    return "F" if array.flags.fnc else "C"


def same_view(a: np.ndarray, b: np.ndarray) -> bool:
    """Whether two arrays view the same memory in the same way."""
    return (a.ctypes.data, a.shape, a.strides, a.dtype) == (b.ctypes.data, b.shape, b.strides, b.dtype)


def same_shape(fields: Mapping[str, np.ndarray]) -> None:
    """Fields never broadcast."""
    if len({array.shape for array in fields.values()}) > 1:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in fields.items())
        raise FrazilError(f"the fields must have one shape, but have these: {shapes}.")


def apart(written: Mapping[str, np.ndarray], read: Mapping[str, np.ndarray]) -> None:
    """No field that is written may share memory with another."""
    others = dict(read)
    for name, array in written.items():
        for other_name, other in others.items():
            if np.shares_memory(array, other):
                raise FrazilError(f"{name} shares memory with {other_name}. Give it an array of its own.")
        others[name] = array


def time_step(dt: Any, may_be_zero: bool = False) -> float:
    """In seconds."""
    try:
        if 0 < dt < math.inf or (may_be_zero and dt == 0):
            return float(dt)
    except (TypeError, ValueError):
        pass
    raise FrazilError(f"dt is {dt!r}. Give the time step as a positive number of seconds.")
