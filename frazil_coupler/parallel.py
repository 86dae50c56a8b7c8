"""What it takes to work with or without MPI. A communicator of None means a serial run."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeAlias, TypeVar

import numpy as np

from frazil_coupler.errors import FrazilError, InvalidCells

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

T = TypeVar("T")
Comm: TypeAlias = "Intracomm | None"

_WORDS = 70  # of 32 bits: enough for a sum of float64 in units of 2**-1074


def rank_of(comm: Comm) -> int:
    """This process's rank; 0 in a serial run."""
    return 0 if comm is None else comm.Get_rank()


def size_of(comm: Comm) -> int:
    """The number of ranks; 1 in a serial run."""
    return 1 if comm is None else comm.Get_size()


def from_all(comm: Comm, value: T) -> list[T]:
    """Every rank's value, in rank order. Collective, and it grows with the ranks: not for every step."""
    return [value] if comm is None else comm.allgather(value)


def add_up(comm: Comm, numbers: Sequence[int]) -> list[int]:
    """The exact sums of all ranks' whole numbers. Collective: one reduction of fixed size."""
    if comm is None:
        return list(numbers)
    own = np.frombuffer(b"".join(n.to_bytes(4 * _WORDS, "little", signed=True) for n in numbers), "<u4")
    words = np.empty((len(numbers), _WORDS), np.uint64)
    comm.Allreduce(own.astype(np.uint64), words)
    sums = (sum(word << 32 * n for n, word in enumerate(row)) for row in words.tolist())
    half_range = 1 << 32 * _WORDS - 1
    return [(total + half_range) % (2 * half_range) - half_range for total in sums]


def largest(comm: Comm, number: float) -> float:
    """The largest of all ranks' numbers, which must not be NaN. Collective: one reduction of fixed size."""
    if comm is None:
        return number
    from mpi4py.MPI import MAX

    result = np.empty(1)
    comm.Allreduce(np.array([number], float), result, MAX)
    return float(result[0])


def agree(comm: Comm, error: Exception | None) -> None:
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
        text = str(error) if isinstance(error, FrazilError | OSError) else f"{type(error).__name__}: {error}"
        own = text, error.report if isinstance(error, InvalidCells) else None
    faults = {rank: fault for rank, fault in enumerate(comm.allgather(own)) if fault}
    # Invalid cells are the lesser fault: they promise that the valid ones are done.
    rank = min(faults, key=lambda rank: faults[rank][1] is not None)
    message, report = faults[rank]
    if report is not None or list(faults.values()).count(faults[rank]) < comm.Get_size():
        message = message if report else f"rank {rank}: {message}"
        message += f" ({len(faults)} of {comm.Get_size()} ranks failed.)" * (len(faults) > 1)
    raise (InvalidCells(message, report) if report else FrazilError(message)) from error


@contextmanager
def together(comm: Comm) -> Iterator[None]:
    """Turn an exception on any rank into a FrazilError on all. The block itself must not communicate."""
    try:
        yield
    except Exception as error:
        agree(comm, error)
    else:
        agree(comm, None)
