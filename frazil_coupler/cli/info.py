"""Print the version, the engine, the instruction set and the MPI library."""

from __future__ import annotations

import argparse
from importlib.metadata import version
from typing import TYPE_CHECKING

from frazil_coupler import engine, parallel

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """There are none."""


def _mpi_library() -> str:
    try:
        import mpi4py

        mpi4py.rc.initialize = False  # asking for the version starts nothing
        from mpi4py import MPI
    except (ImportError, RuntimeError):
        return "none found: serial runs only"
    return " ".join(MPI.Get_library_version().splitlines()[0].partition(",")[0].strip("\0").split())


def run(args: argparse.Namespace, comm: Intracomm | None) -> None:
    """Ranks on different processors each name theirs."""
    with parallel.together(comm):
        chosen = engine.chosen()
        isa = "none"
        if chosen.NAME == "fortran":
            isa = f"{chosen.instruction_set()} (of {', '.join(chosen.instruction_sets())})"
    lines = {
        "version": version("frazil-coupler"),
        "engine": chosen.NAME,
        "instruction set": "; ".join(dict.fromkeys(parallel.from_all(comm, isa))),
        "MPI library": _mpi_library(),
        "ranks": parallel.size_of(comm),
    }
    if parallel.rank_of(comm) == 0:
        for name, value in lines.items():
            print(f"{name + ':':17}{value}")
