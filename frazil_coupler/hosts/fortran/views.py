"""A Fortran host's arrays as NumPy arrays on the same memory, with the same order of axes."""

import functools
import struct
from types import SimpleNamespace

import numpy as np

from frazil_coupler.declaration import causes
from frazil_coupler.declaration.numbers import ELEMENTS, NUMBERS
from frazil_coupler.errors import FrazilError

_RANK = NUMBERS["view_rank"]
VIEW = struct.Struct(f"{3 + 2 * _RANK}q")  # view_t: address, element, rank, extents and strides
_DTYPES = dict(enumerate(map(np.dtype, ELEMENTS.values()), 1))


@functools.lru_cache(maxsize=256)  # a host passes the same memory at every step
def arrays(names: tuple[str, ...], views: bytes) -> dict[str, np.ndarray]:
    """The arguments that are present. The arrays do not keep the host's memory alive."""
    described = zip(names, VIEW.iter_unpack(views), strict=True)
    return {name: _array(name, *words) for name, words in described if words[1]}


def _array(name: str, address: int, element: int, rank: int, *axes: int) -> np.ndarray:
    if element not in _DTYPES:
        raise FrazilError(f"{name} {causes.UNUSABLE}" + f" {causes.UNSTATED}" * (rank == 0))
    if rank > NUMBERS["field_rank"] + (name == "w_classes"):
        raise FrazilError(f"{name} has too many axes. Pass a section of rank 1 to 4.")
    shape, strides = axes[:rank], axes[_RANK : _RANK + rank]
    if min(shape, default=0) < 0:
        raise FrazilError(f"{name} {causes.ASSUMED_SIZE}")
    if 0 in shape:
        return np.empty(shape, _DTYPES[element], "F")
    if not address:
        raise FrazilError(f"{name} is not allocated. A rank without cells passes arrays of size 0.")
    layout = {"shape": shape, "strides": strides, "typestr": _DTYPES[element].str, "data": (address, False)}
    return np.asarray(SimpleNamespace(__array_interface__={"version": 3, **layout}))


def text(characters: np.ndarray) -> str:
    """A character variable without its padding."""
    return characters.tobytes().partition(b"\0")[0].decode(errors="surrogateescape").strip()


def check_result(name: str, array: np.ndarray, shape: tuple[int, ...]) -> None:
    """Before the work is done, so that nothing is lost."""
    if array.dtype.kind != "f":
        raise FrazilError(f"{name} is not real. Give real64 or real32.")
    if array.shape != shape:
        raise FrazilError(f"{name} has the shape {array.shape}, but must have {shape}, halos included.")
