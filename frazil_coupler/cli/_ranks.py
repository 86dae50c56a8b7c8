"""How a subcommand joins its ranks, and how it ends them together."""

import argparse
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from frazil_coupler import launcher, parallel
from frazil_coupler.errors import FrazilError

RUN_APART = "Give every rank the same arguments and config; or, to run each task apart, add --serial."


def complain(kind: str, text: object) -> None:
    """One write, so that the lines of several processes do not mix."""
    sys.stderr.write(f"frazil-coupler: {kind}: {text}\n")
    sys.stderr.flush()


@contextmanager
def aborting(comm: parallel.Comm) -> Iterator[None]:
    """End the job after a fault that only this rank knows of: the others would wait for it for ever."""
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        if comm is not None and isinstance(error, KeyboardInterrupt):
            comm.Abort(130)
        elif comm is not None and not isinstance(error, FrazilError):
            traceback.print_exc()
            comm.Abort(1)
        raise


def run_together(args: argparse.Namespace) -> int | None:
    """Run a parallel subcommand on all the launcher's ranks, and return its exit status."""
    # A task can start MPI only once, so a lone one leaves that to a later command of its script.
    comm = None if args.serial or launcher.tasks() == 1 else launcher.world()
    if not args.serial and (cause := launcher.why_apart(comm)):
        complain("warning", f"{cause} If the tasks are meant to run apart, add --serial.")
    try:
        with aborting(comm):
            given = {name: _meaning(value) for name, value in vars(args).items() if name != "module"}
            launcher.require_same(comm, given, RUN_APART)
            return args.module.run(args, comm)
    except FrazilError as error:
        if comm is None:
            raise
        if comm.Get_rank() == 0:
            complain("error", error)
        comm.Barrier()  # the launcher ends the job at the first exit, perhaps before rank 0 has printed
        return 1


def _meaning(argument: object) -> str:
    """One relative path means different files in different working folders."""
    if isinstance(argument, list):
        return " ".join(map(_meaning, argument))
    return os.path.realpath(argument) if isinstance(argument, Path) else str(argument)
