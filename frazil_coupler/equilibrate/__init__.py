"""Phase two on whole files: piece by piece, with each rank taking its share and rank 0 writing."""

import math
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

import netCDF4

from frazil_coupler import parallel
from frazil_coupler.equilibrate.casts import open_cast
from frazil_coupler.equilibrate.cells import Tally, equilibrate_piece
from frazil_coupler.equilibrate.choices import Choices
from frazil_coupler.equilibrate.output import open_output, write_piece
from frazil_coupler.equilibrate.survey import Survey, survey
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import pieces
from frazil_coupler.netcdf.atomic import writing
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.opening import NotNetCDF, open_input


def survey_files(paths: Sequence[Path], output: Path, choices: Choices, stack: ExitStack) -> Survey:
    """Open the inputs for as long as `stack` lasts, and work out what they hold. Does not communicate."""
    files: dict[Path, netCDF4.Dataset] = {}
    for path in paths:
        try:
            file = stack.enter_context(open_input(path))
        except NotNetCDF:
            file = stack.enter_context(open_cast(path))
        if not any(path.samefile(other) for other in files):
            files[path] = file
        with suppress(OSError):  # no such file yet; any other fault is told when it is written
            if path.samefile(os.path.realpath(output)):
                raise FrazilError(f"the output {output} is the input {path}. Give -o another name.")
    return survey(Catalog(files), choices)


def equilibrate(found: Survey, path: Path, comm: parallel.Comm, advance: Callable[[int], object]) -> Tally:
    """Write the equilibrium of every cell, and tell `advance` of those done. Collective; rank 0 tallies."""
    layout, rank, size = found.layout, parallel.rank_of(comm), parallel.size_of(comm)
    whole = layout.vertical if found.vertical.whole_columns else None
    shape = pieces.piece_shape(layout.shape, layout.lead.chunks, whole)
    work, tally = pieces.cut(layout.shape, shape, layout.lead.chunks), Tally(size)
    with ExitStack() as stack:
        with parallel.together(comm):
            output = stack.enter_context(open_output(path, found, shape)) if rank == 0 else None
        for start in range(0, len(work), size):
            batch = work[start : start + size]
            with parallel.together(comm):
                solved = equilibrate_piece(found, batch[rank]) if rank < len(batch) else None
            for source, piece in enumerate(batch):  # one at a time, so that memory does not grow with ranks
                if comm is not None and rank == source > 0:
                    comm.ssend(solved, dest=0)
                elif comm is not None and rank == 0 < source:
                    solved = comm.recv(source=source)
                with parallel.together(comm), writing(path):
                    if output is not None and solved is not None:
                        write_piece(output, piece, solved)
                        tally.add(solved, source)
            advance(sum(math.prod(pieces.extent(piece)) for piece in batch))
        with parallel.together(comm):
            stack.close()
    return tally
