"""One rank's tile of the host's grid."""

import operator
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from frazil_coupler.errors import FrazilError


class Grid:
    """This rank's tile, as the host holds it.

    The arrays broadcast to the fields, and are neither copied nor expanded: change them in place, or assign
    new ones, between steps. Given `vertical_axis`, a profile (one value a level) and a map (one value a
    column) need no axes of length 1.

    Args:
        p: sea pressure, dbar, unless the config's `host.pressure` says otherwise.
        mask: nonzero where the cell is wet. Without one, every cell is.
        cell_mass: kg/m2; 1 if absent. `rise` and `export` need it.
        area: m2; 1 if absent.
        halo: for each axis, the cells to leave alone at both ends, or a pair (low, high).
        vertical_axis: `rise` and `export` need it, unless the fields are one column.
        top: whether the "first" or the "last" index on that axis is the shallowest.
        shelf_fraction: the part of each column under an ice shelf, from 0 to 1. If absent, 1 where the top
            cell is dry.
        latitude: degrees north, for a host that gives depth for pressure.
        longitude: degrees east. With both, practical salinity becomes Absolute Salinity; without, Reference
            Salinity.
    """

    def __init__(
        self,
        p: ArrayLike,
        mask: ArrayLike | None = None,
        cell_mass: ArrayLike | None = None,
        area: ArrayLike | None = None,
        halo: Sequence[int | Sequence[int]] | None = None,
        vertical_axis: int | None = None,
        top: Literal["first", "last"] = "first",
        *,
        shelf_fraction: ArrayLike | None = None,
        latitude: ArrayLike | None = None,
        longitude: ArrayLike | None = None,
    ) -> None:
        if top not in ("first", "last"):
            raise FrazilError(f"top is {top!r}. Give 'first' or 'last': the index of the shallowest level.")
        try:
            self._vertical_axis = None if vertical_axis is None else operator.index(vertical_axis)
        except TypeError:
            raise FrazilError(f"vertical_axis is {vertical_axis!r}. Give the number of an axis.") from None
        self._halo, self._top = _halo_pairs(halo), top
        self.p, self.mask, self.cell_mass, self.area = p, mask, cell_mass, area
        self.shelf_fraction, self.latitude, self.longitude = shelf_fraction, latitude, longitude

    @property
    def halo(self) -> tuple[tuple[int, int], ...] | None:
        """The widths (low, high) for each axis."""
        return self._halo

    @property
    def vertical_axis(self) -> int | None:
        """The axis along which columns run."""
        return self._vertical_axis

    @property
    def top(self) -> str:
        """Which end of that axis is the shallowest."""
        return self._top


def _halo_pairs(halo: Any) -> tuple[tuple[int, int], ...] | None:
    if halo is None:
        return None
    try:
        pairs = [width if np.iterable(width) else (width, width) for width in halo]
        widths = tuple((operator.index(low), operator.index(high)) for low, high in pairs)
        if all(min(pair) >= 0 for pair in widths):
            return widths
    except (TypeError, ValueError):
        pass
    raise FrazilError(f"halo is {halo!r}. Give a width of 0 or more for each axis, as in (0, 2, 2).")


class Tile:
    """A grid laid over fields of one shape. Its parts of an array are views, never copies."""

    def __init__(self, grid: Grid, shape: tuple[int, ...]) -> None:
        self.shape = shape
        halo = ((0, 0),) * len(shape) if grid.halo is None else grid.halo
        if len(halo) != len(shape):
            raise FrazilError(
                f"halo has {len(halo)} entries, but the fields have the shape {shape}. "
                "Give one for each axis, with 0 where there is no halo."
            )
        if all(shape) and any(sum(pair) > extent for pair, extent in zip(halo, shape, strict=True)):
            raise FrazilError(
                f"the halos {halo} are wider than the fields {shape}. Pass the fields with halos."
            )
        self._interior: list[Any] = [
            slice(low, max(n - high, low)) for (low, high), n in zip(halo, shape, strict=True)
        ]
        self._axis = 0 if grid.vertical_axis is None and len(shape) == 1 else grid.vertical_axis
        if self._axis is not None:
            if not -len(shape) <= self._axis < len(shape):
                raise FrazilError(f"vertical_axis is {self._axis}, but the fields have {len(shape)} axes.")
            self._axis %= len(shape)
        self._downwards = 1 if grid.top == "first" else -1

    @property
    def axis(self) -> int:
        """The vertical axis."""
        if self._axis is None:
            raise FrazilError(
                "this works on columns: give the Grid a vertical_axis, and say which end is the top."
            )
        return self._axis

    @property
    def map_shape(self) -> tuple[int, ...]:
        """The shape of a field with one value a column."""
        return self.shape[: self.axis] + self.shape[self.axis + 1 :]

    def align(self, name: str, array: np.ndarray) -> np.ndarray:
        """An array of the grid with the axes that it needs in order to broadcast to the fields."""
        if self._axis is not None and 0 < array.ndim < len(self.shape):
            is_profile, is_map = array.shape == (self.shape[self._axis],), array.shape == self.map_shape
            # On a square tile an array can be both: then its name tells.
            if (
                is_profile
                and (not is_map or name in ("p", "cell_mass"))
                and name in ("p", "cell_mass", "mask")
            ):
                array = array.reshape([-1 if axis == self._axis else 1 for axis in range(len(self.shape))])
            elif is_map:
                array = np.expand_dims(array, self._axis)
        if array.ndim > len(self.shape) or any(
            n not in (1, extent) for n, extent in zip(array.shape[::-1], self.shape[::-1], strict=False)
        ):
            raise FrazilError(
                f"{name} has the shape {array.shape}, which does not broadcast to the fields' {self.shape}. "
                "Include the halos; give a profile or a map axes of length 1, "
                "or give the Grid a vertical_axis."
            )
        return array

    def interior(self, name: str, array: np.ndarray) -> np.ndarray:
        """A field, or an array of the grid, without the halos."""
        if array.shape != self.shape:
            array = np.broadcast_to(self.align(name, array), self.shape)
        return array[(*self._interior, ...)]

    def columns(self, name: str, array: np.ndarray) -> np.ndarray:
        """The interior with the vertical axis first, running downwards."""
        return np.moveaxis(self.interior(name, array), self.axis, 0)[:: self._downwards]

    def wet(self, mask: np.ndarray | None) -> np.ndarray:
        """True in the wet cells of the interior, on the whole tile."""
        wet = np.zeros(self.shape, bool)
        with np.errstate(invalid="ignore"):
            self.interior("mask", wet)[...] = (
                True if mask is None else self.interior("mask", (mask > 0) | (mask < 0))
            )
        return wet

    def map_interior(self, maps: np.ndarray) -> np.ndarray:
        """Maps, stacked on leading axes, without the halos."""
        return maps[(..., *self._interior[: self.axis], *self._interior[self.axis + 1 :])]

    def index(self, interior: tuple[int, ...]) -> tuple[int, ...]:
        """The host's index of a cell of the interior."""
        return tuple(i + part.start for i, part in zip(interior, self._interior, strict=True))

    def column_index(self, cell: tuple[int, ...]) -> tuple[int, ...]:
        """The host's index of a cell of `columns`."""
        level, *rest = cell
        if self._downwards < 0:
            levels = self._interior[self.axis]
            level = levels.stop - levels.start - 1 - level
        rest.insert(self.axis, level)
        return self.index(tuple(rest))
