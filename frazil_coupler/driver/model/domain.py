"""This rank's part of the grid: its place, its halo exchange, and the way its values reach rank 0."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from frazil_coupler import parallel

Array = NDArray[np.float64]
Z, Y, X = 0, 1, 2
HALO = 2  # cells: a limited slope on the far side of a face
_SLAB_BYTES = 4 << 20


def split(ny: int, nx: int, ranks: int) -> tuple[int, int]:
    """Domains along y and x: the smallest domains, halos counted, that are no narrower than a halo."""

    def cost(parts: tuple[int, int]) -> tuple[int, int, int]:
        height, width = -(-ny // parts[0]), -(-nx // parts[1])
        return (height + 2 * HALO) * (width + 2 * HALO), parts[0] * parts[1], parts[1]

    rows = range(1, min(ranks, max(ny // HALO, 1)) + 1)
    return min(((py, min(ranks // py, max(nx // HALO, 1))) for py in rows), key=cost)


class Domain:
    """Whole columns of the global grid, with halos along y and x. Ranks to spare get empty domains."""

    def __init__(self, shape: tuple[int, int, int], comm: parallel.Comm = None) -> None:
        self.comm = comm
        self.global_shape = nz, ny, nx = shape
        self.parts = split(ny, nx, parallel.size_of(comm))
        self.window = self._window_of(parallel.rank_of(comm))
        height, width = (part.stop - part.start for part in self.window)
        self.halo = (0, HALO if ny > 1 and height else 0, HALO if nx > 1 and width else 0)
        self.shape = (nz, height + 2 * self.halo[Y], width + 2 * self.halo[X])
        self.interior = (
            ...,
            slice(self.halo[Y], self.halo[Y] + height),
            slice(self.halo[X], self.halo[X] + width),
        )
        # Without reordering, ranks fill the Cartesian grid row by row, as `_window_of` has them.
        self._cart = None if comm is None else comm.Create_cart(self.parts, reorder=False)

    def _window_of(self, rank: int) -> tuple[slice, slice]:
        (_, ny, nx), (py, px) = self.global_shape, self.parts
        if rank >= py * px:
            return slice(0, 0), slice(0, 0)
        j, i = divmod(rank, px)
        return slice(j * ny // py, (j + 1) * ny // py), slice(i * nx // px, (i + 1) * nx // px)

    def in_the_box(self, index: Sequence[int]) -> tuple[int, int, int]:
        """The global index of a cell of this domain."""
        (k, j, i), (rows, columns), (_, ny, nx) = index, self.window, self.global_shape
        return k, j + rows.start - HALO * (ny > 1), i + columns.start - HALO * (nx > 1)

    def indices(self, axis: int) -> NDArray[np.int64]:
        """The global index of each cell along y or x. In a halo beyond the walls it is out of range."""
        return np.arange(self.shape[axis]) + self.window[axis - 1].start - self.halo[axis]

    def without_halos(self, field: Array) -> Array:
        """A copy with 0 in the halos."""
        result = np.zeros_like(field)
        result[self.interior] = field[self.interior]
        return result

    def exchange(self, fields: Array, axis: int) -> None:
        """Fill the halos along one axis, for a stack of fields."""
        if not self._cart or axis == Z or self.parts[axis - 1] == 1:
            return
        before, after = self._cart.Shift(axis - 1, 1)
        along = np.moveaxis(fields, axis + 1, 0)
        for edge, to, halo, source in (
            (along[HALO : 2 * HALO], before, along[-HALO:], after),
            (along[-2 * HALO : -HALO], after, along[:HALO], before),
        ):
            received = halo.copy()  # at a wall nothing arrives, and the halo stays as it is
            self._cart.Sendrecv(np.ascontiguousarray(edge), to, recvbuf=received, source=source)
            halo[...] = received

    def slabs(self, field: NDArray[Any]) -> Iterator[tuple[slice, NDArray[Any]]]:
        """Bring a 2-D or 3-D field to rank 0, a few layers at a time: (first axis's range, global values).

        Collective. The other ranks must iterate too, and are given nothing.
        """
        own = field[self.interior]
        nz, ny, nx = self.global_shape
        # Even with its pieces beside it, a slab is no larger than a rank's own share.
        share = nz if self.comm is None else nz // (4 * self.comm.Get_size())
        layers = max(1, min(_SLAB_BYTES // (8 * ny * nx), share))
        cuts = [slice(k, min(k + layers, nz)) for k in range(0, nz, layers)]
        for cut in cuts if field.ndim == 3 else [slice(None)]:
            if self.comm is None:
                yield cut, own[cut]
            elif (pieces := self.comm.gather(own[cut])) is not None:
                slab = np.empty((*own[cut].shape[:-2], ny, nx), own.dtype)
                for rank, piece in enumerate(pieces):
                    slab[..., *self._window_of(rank)] = piece
                yield cut, slab
