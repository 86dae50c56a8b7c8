"""The Python end of the Fortran module `frazil_shim`: every call comes in through ENTRY.

fortran_shim/shim/embed.c has started Python, and holds the host's floating-point traps off meanwhile.
"""

from __future__ import annotations

import ctypes
import functools
import inspect
import itertools
import re
import sys
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.config import Config, load
from frazil_coupler.errors import FrazilError
from frazil_coupler.grid import Grid
from frazil_coupler.hosts import fortran_views
from frazil_coupler.hosts.fortran_instance import Checks, Instance

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

# These mirror the sources in fortran_shim/shim/.
_PROTOCOL, _NO_COMM, _TEXT = 1, -(2**31 - 1), 2048
_SUCCESS, _ERROR, _INVALID_CELLS, _UNREACHABLE = 0, 1, 2, -1
_GRID = ("p", "mask", "cell_mass", "area", "shelf_fraction", "latitude", "longitude")
_INIT = ("protocol", "handle", "config", "halo", "vertical_axis", "top", *_GRID)

_instances: dict[int, Instance] = {}
_handles = itertools.count(1)  # never reused: a copy of a finalized component must not reach another
_LOCAL = Checks(None)
_SWAPPING_HANDLERS = threading.Lock()


class _NoMpi(FrazilError):
    """This rank cannot tell the others from Python."""


def _mpi() -> Any:
    try:
        import mpi4py

        mpi4py.rc.initialize = mpi4py.rc.finalize = False
        mpi4py.rc.errors = "default"  # leaves the host's error handlers alone
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise _NoMpi(
            f"mpi4py cannot use the host's MPI library ({' '.join(str(error).split())}). Reinstall it with "
            "`pip install --force-reinstall --no-binary mpi4py mpi4py`; without MPI, pass frazil_no_comm."
        ) from error
    return MPI


def _hosts_communicator(MPI: Any, handle: int) -> Any:
    """By default MPI aborts on a bad handle, and it reports that to one of these two."""
    handlers = [(comm, comm.Get_errhandler()) for comm in (MPI.COMM_WORLD, MPI.COMM_SELF)]
    for comm, _ in handlers:
        comm.Set_errhandler(MPI.ERRORS_RETURN)
    try:
        given = MPI.Comm.f2py(handle)
        if given and not given.Is_inter():
            return given
    except MPI.Exception:
        pass
    finally:
        for comm, handler in handlers:
            comm.Set_errhandler(handler)
            handler.Free()
    raise FrazilError(
        f"comm ({handle}) is not an intracommunicator that this rank belongs to. "
        "Pass the ocean's own, or under mpi_f08 its MPI_VAL."
    )


def _own_communicator(handle: int) -> Intracomm | None:
    """A copy of the host's, which may be freed and may have messages under way. Collective."""
    if handle == _NO_COMM:
        return None
    MPI = _mpi()
    if not MPI.Is_initialized() or MPI.Is_finalized():
        raise FrazilError("MPI is not running. Call MPI_Init before init; without MPI, pass frazil_no_comm.")
    with _SWAPPING_HANDLERS:
        given = _hosts_communicator(MPI, handle)
    comm = given.Split(0)  # a rank without Python joins in with another colour: see embed.c
    missing = given.Get_size() - comm.Get_size()
    if missing:
        comm.Free()
        raise FrazilError(f"Python cannot be used on {missing} of the ranks. Their own messages say why.")
    comm.Set_errhandler(MPI.ERRORS_RETURN)
    return comm


def _mpi_has_ended() -> bool:
    return sys.modules["mpi4py.MPI"].Is_finalized()


def _grid(halo: np.ndarray | None, vertical_axis: np.ndarray | None, top: Any) -> Grid:
    """Its arrays follow once the fields' shape is known."""
    if vertical_axis is not None and not 1 <= vertical_axis <= 3:
        raise FrazilError(f"vertical_axis is {vertical_axis}. Give 1, 2 or 3.")
    if halo is not None and (halo.ndim not in (1, 2) or halo.shape[:-1] not in ((), (2,))):
        raise FrazilError(
            "halo must have a width for each axis, as in [2, 2, 0], or the shape (2, rank) for low and high."
        )
    axis = None if vertical_axis is None else int(vertical_axis) - 1
    return Grid(np.nan, halo=None if halo is None else halo.T.tolist(), vertical_axis=axis, top=top)


def _init(comm_handle: int, views: bytes) -> None:
    comm = _own_communicator(comm_handle)
    try:
        with parallel.together(comm):
            given: Any = fortran_views.arrays(_INIT[:1], views[: fortran_views.VIEW.size])
            if given[0] != _PROTOCOL:
                raise FrazilError("the host was built for another release of frazil-coupler. Build it again.")
            given = fortran_views.arrays(_INIT, views)
            _, handle, path, halo, vertical_axis, top, *arrays = given
            config = load(Config, fortran_views.text(path) or None)
            grid = _grid(halo, vertical_axis, fortran_views.text(top).lower())
            kept = {name: a.copy("F") for name, a in zip(_GRID, arrays, strict=True) if a is not None}
        instance = Instance(grid, kept, config, comm)
    except Exception:
        if comm is not None:
            comm.Free()
        raise
    number = next(_handles)
    _instances[number], handle[...] = instance, number


def _finalize(handle: int) -> None:
    instance = _instances.pop(handle, None)
    if instance is not None and instance.comm is not None and not _mpi_has_ended():
        instance.comm.Free()


@functools.cache
def _method(operation: str) -> tuple[Callable[..., str | None], list[str]]:
    method = getattr(Instance, operation)
    return method, list(inspect.signature(method).parameters)[1:]


@functools.lru_cache(maxsize=256)
def _arguments(operation: str, views: bytes) -> list[np.ndarray | None]:
    """A host passes the same memory at every step."""
    return fortran_views.arrays(_method(operation)[1], views)


def _operate(operation: str, handle: int, views: bytes) -> str | None:
    instance = _instances.get(handle)
    if instance is None:
        raise FrazilError(f"call init before {operation}: this is a copy of a component that was finalized.")
    if instance.comm is not None and operation in (*instance.checks, "totals") and _mpi_has_ended():
        raise FrazilError(f"MPI has been finalized. Call {operation} before MPI_Finalize.")
    with instance.checks.get(operation, _LOCAL):
        arguments = _arguments(operation, views)
    return _method(operation)[0](instance, *arguments)


def _in_fortran_terms(message: str) -> str:
    """The component counts from 0 and speaks of Python's names, on this rank and on those that it quotes."""

    def counted_from_one(found: re.Match[str]) -> str:
        return re.sub(r"\d+", lambda number: str(int(number[0]) + 1), found[0])

    message = re.sub(r"at index \([\d, ]*\)|w_classes\[\d+\]", counted_from_one, message)
    message = re.sub(r"w_classes\[(\d+)\]", r"w_classes(..., \1)", message)
    message = re.sub(r", out\.w_Ih \([\d, ]*\)|\bout\.(?=SA|CT|w_Ih)", "", message)
    message = re.sub(r"float(32|64)", r"real\1", message)
    return message.replace(",)", ")").replace("the Grid", "init").replace("has the dtype", "has the type")


def _enter(operation: bytes, handle: int, address: int | None, count: int, room: int) -> int:
    status, message = _SUCCESS, None
    try:
        views = ctypes.string_at(address or 0, count * fortran_views.VIEW.size)
        if operation == b"init":
            _init(handle, views)
        elif operation == b"finalize":
            _finalize(handle)
        else:
            message = _operate(operation.decode(), handle, views)
    except BaseException as error:  # whatever it is, the host goes on
        message = str(error) if isinstance(error, FrazilError) else f"{type(error).__name__}: {error}"
        status = _UNREACHABLE if isinstance(error, _NoMpi) else _ERROR
        if re.match(r"rank \d+: \d+ invalid cell", message):
            status = _INVALID_CELLS
    if message:
        message = message if operation == b"init" else _in_fortran_terms(message)
        text = " ".join(message.splitlines()).encode(errors="replace")[: _TEXT - 1] + b"\0"
        ctypes.memmove(room, text, len(text))
    return status


_INT, _ADDRESS = ctypes.c_int, ctypes.c_void_p
ENTRY = ctypes.CFUNCTYPE(_INT, ctypes.c_char_p, _INT, _ADDRESS, _INT, _ADDRESS)(_enter)
