"""Print the version, the engine, the instruction set and the MPI library."""

import argparse
from importlib.metadata import version

from frazil_coupler import engine, launcher


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """There are none."""


def run(args: argparse.Namespace) -> None:
    """Under a launcher each process prints its own, since their processors may differ."""
    chosen = engine.chosen()
    try:
        import mpi4py

        mpi4py.rc.initialize = False  # asking for the version starts nothing
        library = launcher.library()
    except (ImportError, RuntimeError):
        library = f"none found: serial runs only. {launcher.REBUILD_MPI4PY}"
    isa = "none"
    if chosen.NAME == "fortran":
        isa = f"{chosen.instruction_set()} (of {', '.join(chosen.instruction_sets())})"
    lines = {
        "version": version("frazil-coupler"),
        "engine": chosen.NAME,
        "instruction set": isa,
        "MPI library": library,
        "ranks": launcher.tasks() or "the launcher does not say",
    }
    print("".join(f"{name + ':':17}{value}\n" for name, value in lines.items()), end="")
