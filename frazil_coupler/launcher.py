"""Whether a launcher started this process, and the ranks that it started."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from frazil_coupler.errors import FrazilError

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

# mpi4py's wheel knows only the usual names of MPI libraries; pip's cache may hold a build for another MPI.
REBUILD_MPI4PY = (
    f"With your MPI's mpicc on the PATH, build mpi4py for it: `{shlex.quote(sys.executable)} -m pip install "
    "--force-reinstall --no-cache-dir --no-binary mpi4py mpi4py`."
)

# Set for each rank by launchers that MPI can connect to: Open MPI's, MPICH's and its relatives', any that
# serves PMIx, and Cray's PALS. Slurm's srun sets one of them, as its --mpi option says, or none.
_RANKS = ("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "PALS_RANKID")
_SIZES = {_RANKS[0]: "OMPI_COMM_WORLD_SIZE", "PMI_RANK": "PMI_SIZE", "SLURM_PROCID": "SLURM_STEP_NUM_TASKS"}


def _offers_mpi() -> bool:
    return any(name in os.environ for name in _RANKS)


def _launch() -> tuple[int | None, set[str]]:
    """How many processes there are, and the variables that hold this one's rank.

    A launcher passes on the variables of any that it runs inside, so a count of 1 yields to every other.
    """
    serves_pmix = os.environ.get("PMIX_NAMESPACE", "").startswith("slurm.")
    counts = {rank: int(os.environ[size]) for rank, size in _SIZES.items() if size in os.environ}
    uncounted = {rank for rank in _RANKS if rank in os.environ} - counts.keys()
    if ("SLURM_PROCID" if serves_pmix else "OMPI_COMM_WORLD_RANK") in counts:  # it has set PMIx's too
        uncounted -= {"PMIX_RANK"}
    for rank in ["SLURM_PROCID"] * serves_pmix + list(counts):
        if counts.get(rank, 1) > 1:
            return counts[rank], {rank, *uncounted}
    return None if uncounted else 1, uncounted


def tasks() -> int | None:
    """How many processes were launched: 1 with no launcher, None if it does not say. Loads no library."""
    return _launch()[0]


def is_first_process() -> bool:
    """False on every process of a launched job but the first. It loads no MPI library."""
    return all(os.environ.get(name, "0") == "0" for name in _launch()[1])


def world() -> Intracomm | None:
    """Start MPI and return COMM_WORLD, if a launcher offers it. Else return None, and load no library."""
    if not _offers_mpi():
        return None
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        cause = " ".join(str(error).split())
        raise FrazilError(
            f"started by an MPI launcher, but mpi4py cannot load an MPI library ({cause}). "
            f"Load your MPI's module, if it has one. {REBUILD_MPI4PY}"
        ) from error
    return MPI.COMM_WORLD


def library() -> str:
    """The name and version of the MPI library that mpi4py has loaded."""
    from mpi4py import MPI

    return " ".join(MPI.Get_library_version().splitlines()[0].partition(",")[0].strip("\0").split())


def why_apart(comm: Intracomm | None) -> str:
    """The cause and the fix, if several processes were launched but `world` found each alone."""
    if comm is None:
        if not _offers_mpi() and tasks() != 1:
            return (
                f"srun started {tasks()} tasks without MPI, so each is a serial copy. "
                "To join them, give srun --mpi=pmix or --mpi=pmi2, whichever your MPI takes, or use mpiexec."
            )
    elif comm.Get_size() == 1 and ((tasks() or 1) > 1 or not is_first_process()):
        return (
            f"mpi4py's library, {library()}, cannot connect to this launcher, so each process is a serial "
            f"copy. Use that library's own mpiexec, or else the launcher's own MPI. {REBUILD_MPI4PY}"
        )
    return ""


def require_same(comm: Intracomm | None, given: Mapping[str, object], fix: str) -> None:
    """Raise on every rank unless all were given the same. Collective."""
    if comm is None:
        return
    first = comm.bcast(given)
    differences = (
        f"{name} is {first.get(name)} on rank 0, but {given.get(name)} on rank {comm.Get_rank()}"
        for name in {**first, **given}
        if first.get(name) != given.get(name)
    )
    if found := next(filter(None, comm.allgather(next(differences, None))), None):
        raise FrazilError(f"the ranks share one piece of work, yet {found}. Nothing was written. {fix}")
