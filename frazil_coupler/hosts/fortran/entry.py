"""Every call of a Fortran host comes in through ENTRY.

fortran_shim/shim/embed.c has started Python, and holds the host's floating-point traps off meanwhile.
"""

import ctypes
import itertools
import sys
import threading
from typing import Any

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.config import Config, load
from frazil_coupler.declaration.numbers import NUMBERS
from frazil_coupler.declaration.operations import GRID
from frazil_coupler.errors import FrazilError, InvalidCells
from frazil_coupler.grid import Dialect, Grid
from frazil_coupler.hosts.fortran.instance import MOVING, Instance
from frazil_coupler.hosts.fortran.views import VIEW, arrays, text
from frazil_coupler.launcher import REBUILD_MPI4PY

_FORTRAN = Dialect(
    lambda index: f"index ({', '.join(str(i + 1) for i in index)})",
    grid="init",
    out="",
    origin=1,
    broadcasts=False,
)

_instances: dict[int, Instance] = {}
_handles = itertools.count(1)  # never reused: a copy of a finalized component must not reach another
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
            f"mpi4py cannot use the host's MPI library ({' '.join(str(error).split())}). "
            f"Without MPI, pass frazil_no_comm. {REBUILD_MPI4PY}"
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


def _own_communicator(handle: int) -> parallel.Comm:
    """A copy of the host's, which may be freed and may have messages under way. Collective."""
    if handle == NUMBERS["frazil_no_comm"]:
        return None
    MPI = _mpi()
    if not MPI.Is_initialized() or MPI.Is_finalized():
        raise FrazilError("MPI is not running. Call MPI_Init before init; without MPI, pass frazil_no_comm.")
    with _SWAPPING_HANDLERS:
        given = _hosts_communicator(MPI, handle)
        if given.Get_size() == 1:
            return None
    if not MPI.Is_thread_main():
        raise FrazilError(
            "init is collective, and MPI cannot tell one thread's call from another's. Call init on the "
            "thread that started MPI, outside parallel regions. Or use the module frazil_kernel, which "
            "needs no init."
        )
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
    if vertical_axis is not None and not 1 <= vertical_axis <= NUMBERS["field_rank"]:
        raise FrazilError(f"vertical_axis is {vertical_axis}. Give the number of an axis, from 1.")
    if halo is not None and (halo.ndim not in (1, 2) or halo.shape[:-1] not in ((), (2,))):
        raise FrazilError(
            "halo must have a width for each axis, as in [2, 2, 0], or the shape (2, rank) for low and high."
        )
    axis = None if vertical_axis is None else int(vertical_axis) - 1
    grid = Grid(np.nan, halo=None if halo is None else halo.T.tolist(), vertical_axis=axis, top=top)
    grid._dialect = _FORTRAN
    return grid


def _init(comm_handle: int, names: tuple[str, ...], address: int) -> None:
    from _frazil_native.wrapped import frazil_job

    comm = _own_communicator(comm_handle)
    try:
        with parallel.together(comm):
            first = ctypes.POINTER(ctypes.c_int).from_address(address)  # whatever a view's size, it starts so
            if first.contents.value != frazil_job.layout:
                raise FrazilError("the host was built for another release of frazil-coupler. Build it again.")
            given = arrays(names, ctypes.string_at(address, len(names) * VIEW.size))
            config = load(Config, text(given["config"]) or None)
            grid = _grid(given.get("halo"), given.get("vertical_axis"), text(given["top"]).lower())
            kept = {array.name: given[array.name].copy("F") for array in GRID if array.name in given}
        instance = Instance(grid, kept, config, comm)
    except Exception:
        if comm is not None:
            comm.Free()
        raise
    number = next(_handles)
    _instances[number], given["handle"][...] = instance, number


def _finalize(handle: int) -> None:
    instance = _instances.pop(handle, None)
    if instance is not None and instance.comm is not None and not _mpi_has_ended():
        instance.comm.Free()


def _operate(operation: str, handle: int, names: tuple[str, ...], views: bytes) -> str | None:
    instance = _instances.get(handle)
    if instance is None:
        raise FrazilError(f"call init before {operation}: this is a copy of a component that was finalized.")
    if instance.comm is not None and operation in (*MOVING, "restore", "totals") and _mpi_has_ended():
        raise FrazilError(f"MPI has been finalized. Call {operation} before MPI_Finalize.")
    with instance.lock:
        with instance.checking(operation):
            arguments = arrays(names, views)
        getattr(instance, operation)(**arguments)
        # What `on_invalid: flag` has to say.
        return instance.component.report.message if operation in MOVING else None


def _enter(words: bytes, handle: int, address: int, count: int, room: int) -> int:
    status, message = "frazil_success", None
    try:
        operation, *listed = words.decode().split()
        names = tuple(listed)
        if operation == "init":
            _init(handle, names, address)
        elif operation == "finalize":
            _finalize(handle)
        else:
            message = _operate(operation, handle, names, ctypes.string_at(address, count * VIEW.size))
    except BaseException as error:  # whatever it is, the host goes on
        message = str(error) if isinstance(error, FrazilError) else f"{type(error).__name__}: {error}"
        status = {InvalidCells: "frazil_invalid_cells", _NoMpi: "unreachable"}.get(
            type(error), "frazil_error"
        )
    if message:
        line = " ".join(message.splitlines()).encode(errors="replace")[: NUMBERS["text_length"] - 1] + b"\0"
        ctypes.memmove(room, line, len(line))
    return NUMBERS[status]


_INT, _ADDRESS = ctypes.c_int, ctypes.c_void_p
ENTRY = ctypes.CFUNCTYPE(_INT, ctypes.c_char_p, _INT, _ADDRESS, _INT, _ADDRESS)(_enter)
