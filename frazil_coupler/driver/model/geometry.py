"""Where the water is: layer thicknesses under the ice shelf and over the bed."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from frazil_coupler.driver.config import THIN, Basin, Cells
from frazil_coupler.driver.model.domain import Array, Domain, X, Y


def interpolate(at: Array | float, positions: Sequence[float], values: Sequence[float]) -> Array:
    """Read a table of the config: linear between its positions, and constant beyond them."""
    if len(values) == 1:
        return np.full(np.shape(at), values[0])
    return np.asarray(np.interp(at, positions, values))


def reciprocal(values: np.ndarray) -> Array:
    """1 / values, and 0 where there is nothing."""
    return np.divide(1.0, values, out=np.zeros_like(values), where=values > 0)


def sums_by(groups: NDArray[np.intp], values: Array, count: int = 0) -> Array:
    """The sum of each numbered group. It is taken in order, so its bits depend on no other group."""
    return np.asarray(np.bincount(groups, values, count), float)


def shifted(values: Array, axis: int, by: int) -> Array:
    """Each cell's next (+1) or previous (-1) neighbour along an axis; 0 beyond the array's end."""
    result = np.roll(values, -by, axis)
    np.moveaxis(result, axis, 0)[slice(-1, None) if by > 0 else slice(1)] = 0
    return result


class Geometry:
    """A domain's cells, halos included. Lengths are in m; dry cells have no thickness.

    A layer thinner than THIN would set the time step of the whole run. So transport sees "bundles": a thick
    layer, with the thin ones next to it. Everything else, the component included, sees each layer.
    """

    def __init__(self, cells: Cells, basin: Basin, domain: Domain) -> None:
        self.cells = cells
        self.x = (domain.indices(X) + 0.5) * cells.dx
        self.y = (domain.indices(Y) + 0.5) * cells.dy
        x, y = np.meshgrid(self.x, self.y)
        sea = (x > 0) & (x < cells.nx * cells.dx) & (y > 0) & (y < cells.ny * cells.dy)
        for land in basin.land:
            sea &= ~((x >= land.x[0]) & (x <= land.x[1]) & (y >= land.y[0]) & (y <= land.y[1]))
        self.bed = interpolate(x, basin.x, basin.bed or (cells.depth,))
        self.draft = np.minimum(interpolate(x, basin.x, basin.draft), self.bed)
        sea &= self.bed - self.draft >= THIN

        dz = np.broadcast_to(cells.dz, cells.nz)
        levels = np.concatenate([[0.0], np.cumsum(dz)])[:, None, None]
        if cells.coordinate == "z":
            interfaces = np.clip(levels, self.draft, self.bed)
        else:
            interfaces = self.draft + levels / levels[-1] * (self.bed - self.draft)
        self.depth = 0.5 * (interfaces[:-1] + interfaces[1:])
        self.thickness = np.diff(interfaces, axis=0)

        self.thick_layers = np.flatnonzero(dz >= THIN)
        self.bundle_of = np.maximum(np.cumsum(dz >= THIN) - 1, 0)
        self.bundle_thickness = np.zeros((len(self.thick_layers), *sea.shape))
        for layer, bundle in zip(self.thickness, self.bundle_of, strict=True):
            self.bundle_thickness[bundle] += layer
        if cells.coordinate == "z":
            self.bundle_thickness[self.bundle_thickness < THIN / 2] = 0  # slivers left by the cut
        self.bundle_thickness *= sea
        self.wet = self.bundle_thickness[self.bundle_of] > 0
        self.thickness *= self.wet
