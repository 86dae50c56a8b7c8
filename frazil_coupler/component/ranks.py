"""A communicator for each component, and which threads may use it."""

from __future__ import annotations

import functools
import threading
import weakref
from typing import TYPE_CHECKING, Any, cast

from frazil_coupler.errors import FrazilError

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm


@functools.cache
def _key() -> int:
    """Under which a communicator keeps its duplicates, and who holds each. They are freed with it."""
    from mpi4py import MPI

    def free(_comm: Any, _key: int, kept: Any) -> None:
        for duplicate in kept[0]:
            duplicate.Free()

    return MPI.Comm.Create_keyval(delete_fn=free)


def _unshared(comm: Intracomm, holder: Ranks) -> Intracomm:
    """`comm` or a duplicate, that no other component holds: threads would mix their messages. Collective.

    Duplicates are used again, since MPI has few, and the ranks do not drop a component at the same time.
    """
    if comm.Get_attr(_key()) is None:
        comm.Set_attr(_key(), ([], weakref.WeakValueDictionary()))
    duplicates, holders = cast(Any, comm.Get_attr(_key()))
    held = set().union(*comm.allgather(set(holders)))
    n = min(set(range(len(held) + 1)) - held)
    if n > len(duplicates):
        duplicates.append(comm.Dup())
    holders[n] = holder
    return [comm, *duplicates][n]


class Ranks:
    """A component's hold on a communicator. With one rank there is nobody to tell, and `comm` is None."""

    def __init__(self, comm: Intracomm | None) -> None:
        self._comm = _unshared(comm, self) if comm is not None and comm.Get_size() > 1 else None
        self._maker = threading.get_ident()

    def __reduce__(self) -> tuple[type[Ranks], tuple[None]]:
        return Ranks, (None,)

    @property
    def comm(self) -> Intracomm | None:
        """For a collective call. A thread that MPI does not allow is refused on its own."""
        if self._comm is not None and threading.get_ident() != self._maker:
            from mpi4py import MPI

            if MPI.Query_thread() < MPI.THREAD_SERIALIZED and not MPI.Is_thread_main():
                raise FrazilError(
                    "MPI was started without support for threads, and this call communicates. Start MPI with "
                    "MPI_THREAD_MULTIPLE, or call from the main thread."
                )
        return self._comm
