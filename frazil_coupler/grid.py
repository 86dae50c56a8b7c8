"""One rank's tile of the host's grid."""

import operator
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from frazil_coupler.declaration.arguments import Role
from frazil_coupler.declaration.operations import GRID, OPERATIONS
from frazil_coupler.errors import FrazilError

_ROLES = {
    array.name: array.role for array in (*(a for op in OPERATIONS.values() for a in op.arrays()), *GRID)
}


class Dialect(NamedTuple):
    """How a host names things in messages, and lays out its arrays."""

    place: Callable[[tuple[int, ...]], str] = "index {}".format  # of a cell, from its index in the tile
    grid: str = "the Grid"
    out: str = "out."  # before the name of an output
    origin: int = 0  # the index of the first level
    broadcasts: bool = True  # by NumPy's rule. Otherwise a profile lies on the last axis, or where it fits


class Grid:
    """The part of the model's grid that this MPI rank holds, halos included.

    Its arrays broadcast to the fields' shape, and are not copied. Between steps, change them in place or
    assign new ones, as in `grid.p = p`. Given `vertical_axis`, a profile (one value for each level) and a map
    (one for each column) can be passed as they are, without extra axes of length 1.

    Args:
        p: sea pressure in dbar, unless the config's `host.pressure` says otherwise.
        mask: nonzero where the cell is wet. Without one, every cell is.
        cell_mass: density times thickness in kg/m2, unless the config's `host.layers` says otherwise. `rise`
            and `export` need it; `totals` takes 1 without it.
        area: each column's horizontal area in m2, for `totals`; 1 if absent.
        halo: for each axis, the number of cells to skip at both ends, or a pair (low, high).
        vertical_axis: the axis along which columns run. `rise` and `export` need it, unless the fields are
            one column.
        top: whether the "first" or the "last" index on that axis is the shallowest.
        shelf_fraction: the part of each column's area that is under an ice shelf, from 0 to 1. If absent, it
            is 1 where the top cell is dry, and 0 elsewhere.
        latitude: degrees north. Needed if `p` is a depth or a height, and the config has no `host.density`.
        longitude: degrees east. With it and `latitude`, practical salinity is converted to Absolute Salinity;
            without them, to Reference Salinity.
        first_level: each column's lowest wet index on the vertical axis, counted from 0. With a mask too, a
            cell is wet if both say so.
        last_level: each column's highest wet index. On land it is less than `first_level`, or negative.
    """

    _dialect = Dialect()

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
        first_level: ArrayLike | None = None,
        last_level: ArrayLike | None = None,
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
        self.first_level, self.last_level = first_level, last_level

    @property
    def halo(self) -> tuple[tuple[int, int], ...] | None:
        """For each axis, the widths (low, high) of the halo in cells. Read-only."""
        return self._halo

    @property
    def vertical_axis(self) -> int | None:
        """The axis along which columns run. Read-only."""
        return self._vertical_axis

    @property
    def top(self) -> str:
        """Whether the "first" or the "last" index of a column is the shallowest. Read-only."""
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


def _repeats(given: tuple[int, ...], shape: tuple[int, ...]) -> bool:
    return all(n in (1, extent) for n, extent in zip(given[::-1], shape[::-1], strict=False))


class Tile:
    """A grid laid over fields of one shape. Its parts of an array are views, never copies."""

    def __init__(self, grid: Grid, shape: tuple[int, ...]) -> None:
        self.shape, self.dialect = shape, grid._dialect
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
        self.top_is_last = grid.top == "last"

    @property
    def axis(self) -> int:
        """The vertical axis."""
        if self._axis is None:
            raise FrazilError(
                f"this works on columns: give {self.dialect.grid} a vertical_axis, "
                "and say which end is the top."
            )
        return self._axis

    @cached_property
    def map_shape(self) -> tuple[int, ...]:
        """The shape of a field with one value a column."""
        return self.shape[: self.axis] + self.shape[self.axis + 1 :]

    def align(self, name: str, array: np.ndarray) -> np.ndarray:
        """An array of the grid with the axes that it needs in order to broadcast to the fields."""
        # `spread_out` in fortran_shim/face/requests.f90 is the same in Fortran.
        shape, role, given = self.shape, _ROLES.get(name), array.shape
        laid = not 0 < array.ndim < len(shape)
        if not laid and (self._axis is not None or not self.dialect.broadcasts):
            axis = len(shape) - 1 if self._axis is None else self._axis
            is_profile = given == (shape[axis],) and (role is not Role.BY_COLUMN or self._axis is None)
            of_map = shape[:axis] + shape[axis + 1 :]
            is_map = given == of_map
            if not self.dialect.broadcasts:  # NumPy's rule has its own meaning for axes of length 1
                is_profile |= given == (1,)
                is_map = len(given) == len(of_map) and _repeats(given, of_map)
            if is_profile and is_map and self._axis is None and array.size > 1:
                raise FrazilError(
                    f"{name} fits both axes of the fields, which have the shape {shape}. "
                    f"Give {self.dialect.grid} a vertical_axis, or give it an axis of length 1."
                )
            if is_map and not (is_profile and role is Role.BY_LEVEL):
                array, laid = np.expand_dims(array, axis), True
            elif is_profile:
                array, laid = array.reshape([-1 if n == axis else 1 for n in range(len(shape))]), True
        if not (
            _repeats(array.shape, shape) and array.ndim <= len(shape) and (laid or self.dialect.broadcasts)
        ):
            raise FrazilError(
                f"{name} has the shape {given}, which does not broadcast to the fields' {shape}. Include the "
                f"halos, and give it {len(shape)} axes, of length 1 where it does not vary"
                + (f"; or give {self.dialect.grid} a vertical_axis." if self._axis is None else ".")
            )
        return array

    def interior(self, name: str, array: np.ndarray) -> np.ndarray:
        """A field, or an array of the grid, without the halos."""
        if array.shape != self.shape:
            array = np.broadcast_to(self.align(name, array), self.shape)
        return array[(*self._interior, ...)]

    def columns(self, name: str, array: np.ndarray) -> np.ndarray:
        """The interior with the vertical axis first, running downwards."""
        return np.moveaxis(self.interior(name, array), self.axis, 0)[:: -1 if self.top_is_last else 1]

    @cached_property
    def levels(self) -> np.ndarray:
        """The host's index of each level, with axes of length 1 for the others."""
        shape = [-1 if axis == self.axis else 1 for axis in range(len(self.shape))]
        return np.arange(float(self.shape[self.axis])).reshape(shape) + self.dialect.origin

    def map_interior(self, maps: np.ndarray) -> np.ndarray:
        """Maps, stacked on leading axes, without the halos."""
        return maps[(..., *self._interior[: self.axis], *self._interior[self.axis + 1 :])]

    def index(self, interior: tuple[int, ...]) -> tuple[int, ...]:
        """The host's index of a cell of the interior."""
        return tuple(i + part.start for i, part in zip(interior, self._interior, strict=True))

    def column_index(self, cell: tuple[int, ...]) -> tuple[int, ...]:
        """The host's index of a cell of `columns`."""
        level, *rest = cell
        if self.top_is_last:
            levels = self._interior[self.axis]
            level = levels.stop - levels.start - 1 - level
        rest.insert(self.axis, level)
        return self.index(tuple(rest))
