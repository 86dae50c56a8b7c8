"""What it takes to work with or without MPI. A communicator of None means a serial run."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from frazil_coupler.errors import FrazilError

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

T = TypeVar("T")

# Set for each rank by the launchers of Open MPI, of MPICH and its relatives, and by Slurm's srun.
_LAUNCHER_RANKS = ("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK")


def world() -> Intracomm | None:
    """Return COMM_WORLD under an MPI launcher. Otherwise return None, and load no MPI library."""
    if not any(name in os.environ for name in _LAUNCHER_RANKS):
        return None
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise FrazilError(
            f"started by an MPI launcher, but mpi4py cannot load an MPI library ({error}). "
            "Put your MPI's lib folder on LD_LIBRARY_PATH, or run without the launcher."
        ) from error
    return MPI.COMM_WORLD


def is_first_process() -> bool:
    """False on every rank of a launched job but the first. It loads no MPI library."""
    return all(os.environ.get(name, "0") == "0" for name in _LAUNCHER_RANKS)


def rank_of(comm: Intracomm | None) -> int:
    """This process's rank; 0 in a serial run."""
    return 0 if comm is None else comm.Get_rank()


def size_of(comm: Intracomm | None) -> int:
    """The number of ranks; 1 in a serial run."""
    return 1 if comm is None else comm.Get_size()


def from_all(comm: Intracomm | None, value: T) -> list[T]:
    """Every rank's value, in rank order. Collective."""
    return [value] if comm is None else comm.allgather(value)


def agree(comm: Intracomm | None, error: Exception | None) -> None:
    """Raise on every rank if any rank brings an error. Collective, and one small reduction if none does."""
    if comm is None:
        if error is not None:
            raise error
        return
    failed = memoryview(bytearray(8)).cast("i")
    failed[0] = error is not None
    comm.Allreduce(failed[:1], failed[1:])
    if not failed[1]:
        return
    own = None
    if error is not None:
        own = str(error) if isinstance(error, FrazilError | OSError) else f"{type(error).__name__}: {error}"
    messages = comm.allgather(own)
    ranks = [rank for rank, message in enumerate(messages) if message is not None]
    message = messages[ranks[0]]
    if messages.count(message) < len(messages) and not message.startswith("rank "):
        message = f"rank {ranks[0]}: {message}"
    if len(ranks) > 1 and message.startswith("rank "):
        message += f" ({len(ranks)} of {len(messages)} ranks failed.)"
    raise FrazilError(message) from error


@contextmanager
def together(comm: Intracomm | None) -> Iterator[None]:
    """Turn an exception on any rank into a FrazilError on all. The block itself must not communicate."""
    try:
        yield
    except Exception as error:
        agree(comm, error)
    else:
        agree(comm, None)
