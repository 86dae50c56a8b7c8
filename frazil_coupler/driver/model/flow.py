"""The prescribed flow. It comes from streamfunctions, so no cell gains or loses water."""

import numpy as np

from frazil_coupler.driver.config import Flow
from frazil_coupler.driver.model.domain import Array, X, Y, Z
from frazil_coupler.driver.model.geometry import Geometry, interpolate, reciprocal, shifted


def opening(thickness: Array, axis: int) -> Array:
    """The height in m of the face between each cell and the next along y or x."""
    return np.minimum(thickness, shifted(thickness, axis, +1))


def _arch(position: Array, length: float) -> Array:
    """A parabola that is 0 at both walls and 1 halfway."""
    return 4 * (position / length) * (1 - position / length)


def _overturning(flow: Flow, geometry: Geometry) -> Array:
    """The transport in m2/s along x above the lower edge of each cell's next face."""
    cells = geometry.cells
    faces = geometry.x + cells.dx / 2
    strength = interpolate(faces, flow.x, flow.overturning)
    if len(flow.overturning) == 1:
        strength = strength * _arch(faces, cells.nx * cells.dx)
    below_top = np.cumsum(opening(geometry.bundle_thickness, X), axis=Z)
    column = below_top[-1]
    upper = np.minimum(flow.upper_branch, column / 2)
    # From -1 at the top, through 0 where the flow turns, to exactly 1 at the bed.
    span = np.where(below_top < upper, upper, column - upper)
    place = np.divide(below_top - upper, span, out=np.ones_like(span), where=span > 0)
    return strength * (1 - place * place)


def overturning_in_cells(flow: Flow, geometry: Geometry) -> Array:
    """The transport in m2/s along x above each cell's centre."""
    at_corners = _overturning(flow, geometry)
    at_faces = (at_corners + shifted(at_corners, Z, -1)) / 2
    return ((at_faces + shifted(at_faces, X, -1)) / 2)[geometry.bundle_of]


def _gyre(flow: Flow, geometry: Geometry) -> Array:
    """Each layer's streamfunction in m3/s, at the corner between each cell and the next along y and x."""
    cells = geometry.cells
    length, width = cells.nx * cells.dx, cells.ny * cells.dy
    shape = _arch(geometry.y[:, None] + cells.dy / 2, width) * _arch(geometry.x + cells.dx / 2, length)
    return flow.gyre * min(length, width) / 4 * shape * opening(opening(geometry.bundle_thickness, X), Y)


def transports(flow: Flow, geometry: Geometry) -> list[Array]:
    """The flow from each cell into the next along z, y and x: volume over a cell's area, in m/s."""
    cells = geometry.cells
    vertical = _overturning(flow, geometry) / cells.dx
    horizontal = _gyre(flow, geometry) / (cells.dx * cells.dy)
    return [
        shifted(vertical, X, -1) - vertical,
        shifted(horizontal, X, -1) - horizontal,
        (vertical - shifted(vertical, Z, -1)) + (horizontal - shifted(horizontal, Y, -1)),
    ]


def emptying_rate(thickness: Array, flows: list[Array], exchanges: list[Array]) -> Array:
    """In 1/s, by cell. No step shorter than its inverse can make a new extreme."""
    rate = np.zeros_like(thickness)
    for axis, (flow, exchange) in enumerate(zip(flows, exchanges, strict=True)):
        outflow = np.maximum(flow, 0) - np.minimum(shifted(flow, axis, -1), 0)
        rate += 2 * outflow + exchange + shifted(exchange, axis, -1)
    return rate * reciprocal(thickness)
