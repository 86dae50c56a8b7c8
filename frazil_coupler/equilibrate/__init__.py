"""Phase two on whole files: piece by piece, with each rank taking its share and rank 0 writing."""

import math
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import netCDF4
import numpy as np

from frazil_coupler import parallel
from frazil_coupler.equilibrate.casts import open_cast
from frazil_coupler.equilibrate.cells import Solved, equilibrate_piece, remarks
from frazil_coupler.equilibrate.choices import Choices
from frazil_coupler.equilibrate.output import open_output, write_piece
from frazil_coupler.equilibrate.survey import Survey, survey
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import pieces
from frazil_coupler.netcdf.atomic import writing
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.opening import NotNetCDF, open_input
from frazil_coupler.netcdf.pieces import Piece


@dataclass(frozen=True)
class Summary:
    cells: int
    wet_cells: int
    ice_cells: int
    flagged_cells: int
    max_w_Ih: float
    max_supercooling: float | None  # K; None if no cell has a freezing point
    wet_cells_by_rank: list[int]
    remarks: list[str]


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


def equilibrate(found: Survey, path: Path, comm: parallel.Comm, advance: Callable[[int], object]) -> Summary:
    """Write the equilibrium of every cell. Collective. `advance` is told of each batch of cells done."""
    layout, rank, size = found.layout, parallel.rank_of(comm), parallel.size_of(comm)
    shape = pieces.piece_shape(
        layout.shape, layout.lead.chunks, layout.vertical if found.vertical.whole_columns else None
    )
    work = pieces.cut(layout.shape, shape, layout.lead.chunks)
    counts: Counter[str] = Counter()
    largest = {"w_Ih": 0.0, "supercooling": -math.inf}

    with ExitStack() as stack:
        with parallel.together(comm):
            output = stack.enter_context(open_output(path, found, shape)) if rank == 0 else None
        for start in range(0, len(work), size):
            batch, own = work[start : start + size], None
            with parallel.together(comm):
                if rank < len(batch):
                    own = equilibrate_piece(found, batch[rank])
                    counts.update(own.counts)
                    for name, so_far in largest.items():
                        largest[name] = float(np.fmax.reduce(own.fields[name], initial=so_far))
            failure = None
            for piece, solved in _to_rank_0(comm, batch, own):
                try:
                    if output is not None and failure is None:
                        with writing(path):
                            write_piece(output, piece, solved)
                except Exception as error:  # the other ranks' pieces must still be received
                    failure = error
            parallel.agree(comm, failure)
            advance(sum(math.prod(pieces.extent(piece)) for piece in batch))
        with parallel.together(comm):
            stack.close()

    shares = parallel.from_all(comm, counts)
    total = sum(shares, Counter[str]())
    max_w_Ih, supercooling = (parallel.largest(comm, own) for own in largest.values())
    return Summary(
        cells=math.prod(layout.shape),
        wet_cells=total["wet"],
        ice_cells=total["ice"],
        flagged_cells=total["flagged"] + total["kept"] + total["unusable"],
        max_w_Ih=max_w_Ih,
        max_supercooling=supercooling if math.isfinite(supercooling) else None,
        wet_cells_by_rank=[share["wet"] for share in shares],
        remarks=remarks(total) + ([] if total["wet"] else ["No cell is wet. Check the lines above."]),
    )


def _to_rank_0(comm: parallel.Comm, batch: list[Piece], own: Solved | None) -> Iterator[tuple[Piece, Solved]]:
    """On rank 0, every rank's piece, one at a time so that memory does not grow with the ranks."""
    if own is None:
        return
    if comm is not None and comm.Get_rank() > 0:
        comm.ssend(own, dest=0)
        return
    yield batch[0], own
    if comm is not None:
        for source, piece in enumerate(batch[1:], start=1):
            yield piece, comm.recv(source=source)
