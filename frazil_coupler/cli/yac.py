"""Serve an ocean model through the YAC coupler, as an executable of its own.

Start both in one line: mpiexec -n 4 ./ocean : -n 2 frazil-coupler yac CONFIG.yaml
"""

import argparse
import time

from frazil_coupler import launcher
from frazil_coupler.cli import _ranks
from frazil_coupler.errors import FrazilError

_HEAD_START = 3.0  # s


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The config is all."""
    parser.add_argument(
        "config", metavar="CONFIG.yaml", help="the ocean's names, the grid file and the settings"
    )


def run(args: argparse.Namespace) -> None:
    """The world holds the ocean's ranks too, which cannot be told of an error: only an abort frees them."""
    from frazil_coupler.config import load
    from frazil_coupler.hosts.yac.config import YacConfig

    comm = launcher.world()
    if cause := launcher.why_apart(comm):
        raise FrazilError(f"the ocean cannot be reached: {cause}")
    if comm is None:
        raise FrazilError(
            f"start this with the ocean: `mpiexec -n 4 ./ocean : -n 2 frazil-coupler yac {args.config}`."
        )
    server = None
    try:
        with _ranks.aborting(comm):
            config = load(YacConfig, args.config)
            try:
                from frazil_coupler.hosts.yac.serving import Server
            except ImportError as error:
                raise FrazilError(
                    f'YAC does not load ({error}). Run `pip install ".[yac]"` in frazil-coupler\'s source '
                    "folder; its wheel needs Open MPI's libraries."
                ) from error
            server = Server(config)
            summary = server.serve()
        if server.comm.rank == 0:
            print(f"frazil-coupler: {summary}", flush=True)
    except FrazilError as error:
        if server is not None and server.comm.rank:
            time.sleep(_HEAD_START)  # rank 0 most likely has the same error, and once is enough
        _ranks.complain("error", error)
        comm.Abort(1)
