"""A Fortran host's arrays as NumPy arrays on the same memory, with the same order of axes."""

import struct
from collections.abc import Sequence
from types import SimpleNamespace

import numpy as np

from frazil_coupler.errors import FrazilError

# view_t in fortran_shim/face/views.f90: address, element, rank, four extents and four strides.
VIEW = struct.Struct("11q")
_DTYPES = dict(enumerate(map(np.dtype, ["f8", "f4", "i1", "i4", "i8", "i2"]), 1))


def arrays(names: Sequence[str], views: bytes) -> list[np.ndarray | None]:
    """None for an absent argument. The arrays do not keep the host's memory alive."""
    return [_array(name, *words) for name, words in zip(names, VIEW.iter_unpack(views), strict=True)]


def _array(name: str, address: int, element: int, rank: int, *axes: int) -> np.ndarray | None:
    if not element:
        return None
    if element not in _DTYPES:
        raise FrazilError(
            f"{name} has a type that cannot be used. Give real64 or real32; a mask may also be logical or "
            "integer, of up to 8 bytes."
        )
    if rank > (4 if name == "w_classes" else 3):
        raise FrazilError(f"{name} has too many axes. Pass a section of rank 1 to 3.")
    shape, strides = axes[:rank], axes[4 : 4 + rank]
    if min(shape, default=0) < 0:
        raise FrazilError(
            f"{name} is an assumed-size array, whose last extent is unknown. Pass a section, as in a(:, :n)."
        )
    if 0 in shape:
        return np.empty(shape, _DTYPES[element], "F")
    if not address:
        raise FrazilError(f"{name} is not allocated. A rank without cells passes arrays of size 0.")
    layout = {"shape": shape, "strides": strides, "typestr": _DTYPES[element].str, "data": (address, False)}
    return np.asarray(SimpleNamespace(__array_interface__={"version": 3, **layout}))


def text(characters: np.ndarray) -> str:
    """A character variable without its padding."""
    return characters.tobytes().partition(b"\0")[0].decode(errors="surrogateescape").strip()


def along(name: str, array: np.ndarray, shape: tuple[int, ...], vertical_axis: int | None) -> np.ndarray:
    """An array of the grid with axes of length 1 where the fields have more.

    The rule is that of add_input in fortran_shim/face/requests.f90. NumPy's own, which matches the last axes,
    would lay a row of a square tile along the wrong one.
    """
    if array.ndim in (0, len(shape)):
        return array
    axis = len(shape) - 1 if vertical_axis is None else vertical_axis
    by_level = name in ("p", "cell_mass", "mask") or (vertical_axis is None and len(shape) == 2)
    is_profile = by_level and array.shape == shape[axis : axis + 1]
    is_map = array.shape == shape[:axis] + shape[axis + 1 :]
    if is_profile and is_map and vertical_axis is None and array.size > 1:
        raise FrazilError(
            f"{name} fits both axes of the fields, which have the shape {shape}. "
            "Give init a vertical_axis, or give it an axis of length 1."
        )
    if is_map and not (is_profile and name in ("p", "cell_mass")):
        return np.expand_dims(array, axis)
    if is_profile:
        return np.expand_dims(array, [other for other in range(len(shape)) if other != axis])
    raise FrazilError(
        f"{name} has the shape {array.shape}, which does not fit the fields' {shape}. Give it their shape, "
        "halos included, or axes of length 1; a profile that is not on the last axis needs vertical_axis."
    )


def check_result(name: str, array: np.ndarray | None, shape: tuple[int, ...]) -> None:
    """Before the work is done, so that nothing is lost."""
    if array is not None and array.dtype.kind != "f":
        raise FrazilError(f"{name} is not real. Give real64 or real32.")
    if array is not None and array.shape != shape:
        raise FrazilError(f"{name} has the shape {array.shape}, but must have {shape}, halos included.")
