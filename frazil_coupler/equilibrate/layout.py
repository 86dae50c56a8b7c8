"""The grid of the temperature, and how each other variable lies on it."""

import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from frazil_coupler.equilibrate import roles
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, pieces, ragged, units
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Flags, Values, Variable


class Misfit(FrazilError):
    """A variable that is not on the grid."""


@dataclass(frozen=True)
class Gridded:
    """A variable laid on the grid: for each of its dimensions, the grid's axis, or None if of length 1."""

    variable: Variable
    axes: tuple[int | None, ...]
    links: Mapping[int, ragged.Link] = field(default_factory=dict)  # dimensions that a ragged axis leads to
    taken_as: Mapping[str, str] = field(default_factory=dict)  # CF's attributes, if it places the cells

    def read(self, piece: Piece, plausible: tuple[float, float] | None = None) -> Values:
        """A piece of the grid, in the grid's order, with length 1 where this variable does not vary."""
        own = list(self._own(piece))
        places = {n: link.follow(own[n]) for n, link in self.links.items()}
        for n, place in places.items():
            last = max(int(place.max()), 0)
            own[n] = slice(int(place.min(where=place >= 0, initial=last)), last + 1)
        values = self.variable.read(tuple(own), plausible)
        for n, place in places.items():
            values = np.take(values, np.maximum(place - own[n].start, 0), axis=n)
            np.moveaxis(values, n, 0)[place < 0] = np.nan
        return self._laid(values, piece)

    def raw(self, piece: Piece) -> NDArray[Any]:
        """The same, as stored. Not for a variable with links."""
        return self._laid(self.variable.raw(self._own(piece)), piece)

    def _own(self, piece: Piece) -> Piece:
        return tuple(slice(0, 1) if axis is None else piece[axis] for axis in self.axes)

    def _laid(self, values: NDArray[Any], piece: Piece) -> NDArray[Any]:
        order = np.argsort([-1 if axis is None else axis for axis in self.axes])
        shape = [length if axis in self.axes else 1 for axis, length in enumerate(pieces.extent(piece))]
        return values.transpose(order).reshape(shape)

    @property
    def span(self) -> set[int]:
        return {axis for axis in self.axes if axis is not None}

    @property
    def name(self) -> str:
        return self.variable.name

    @property
    def is_shared(self) -> bool:
        """Whether it has one value for a whole profile or station of a ragged array."""
        return any(link.is_shared for link in self.links.values())


@dataclass(frozen=True)
class Mask:
    """A variable that rules cells out: as land, or as bad measurements."""

    field: Gridded
    account: str
    passes: Callable[[Piece], Flags]


class Layout:
    """The grid: the dimensions of the leading variable, which the output keeps."""

    def __init__(self, catalog: Catalog, lead: Variable) -> None:
        if 0 in lead.shape:
            raise FrazilError(f"{lead} is empty: `{lead.dimensions[lead.shape.index(0)]}` has length 0.")
        self.catalog = catalog
        self.lead = lead
        self.shape = lead.shape
        self.remarks: list[str] = []  # what had to be assumed, by all who read the grid
        self.attributes = catalog.file_attributes(lead)
        self.is_table = lead.dimensions == (names.ROW,)
        self.directions = [catalog.direction(lead, axis) for axis in range(len(lead.shape))]
        self.coordinates = [catalog.coordinate(lead, axis) for axis in range(len(lead.shape))]
        own = [variable for variable in catalog.variables if variable.path == lead.path]
        self.links = [ragged.links(own, name) for name in lead.dimensions]  # of each axis, if it is ragged
        upright = [axis for axis, direction in enumerate(self.directions) if direction == "vertical"]
        self.vertical = max(upright, key=lambda axis: self.shape[axis], default=None)
        self.vertical_name = "" if self.vertical is None else lead.dimensions[self.vertical]
        # The axes along which one cell's place differs from another's.
        self.space = {a for a, length in enumerate(self.shape) if length > 1 and self.directions[a] != "time"}

    @property
    def model(self) -> str | None:
        """The model that wrote the file, if it is one whose habits we rely on."""
        own = {name.lower() for name in self.lead.dimensions}
        if any(name.startswith("fesom") for name in self.attributes):
            return "FESOM"
        return next((model for model, dimensions in roles.MODELS.items() if dimensions <= own), None)

    @cached_property
    def bottom_first(self) -> bool:
        levels = None if self.vertical is None else self.coordinates[self.vertical]
        if levels is None:
            return self.model == "ROMS"
        depths = np.abs(levels.head())
        return bool(depths[0] > depths[-1])

    def level_numbers(self, piece: Piece) -> NDArray[np.int64]:
        """Each cell's place along the vertical axis, from 1."""
        assert self.vertical is not None
        numbers = np.arange(piece[self.vertical].start, piece[self.vertical].stop) + 1
        return numbers.reshape([-1 if axis == self.vertical else 1 for axis in range(len(piece))])

    def lists(self, variable: Variable) -> bool:
        """Whether the leading variable declares this one as a coordinate."""
        return variable.name in self.lead.text("coordinates").split()

    def named(self, name: str, option: str) -> Gridded:
        """The variable that an option names, from the grid's own file if it is in several."""
        found = sorted(self.catalog.named(name, option), key=lambda v: v.path != self.lead.path)
        return self.fit(found[0], insist=True)

    def fitting(self, variables: list[Variable]) -> list[Gridded]:
        """Those that lie on the grid. Of several with one name, the grid's own file's comes first."""
        first = {variable.key: place for place, variable in reversed(list(enumerate(variables)))}
        fields = []
        for variable in sorted(variables, key=lambda v: (first[v.key], v.path != self.lead.path)):
            with suppress(Misfit):
                fields.append(self.fit(variable))
        return fields

    def keyed(self, key: str, text: bool = False) -> Gridded | None:
        """The variable of this name that lies on the grid. With `text`, it need not hold numbers."""
        among = self.catalog.everything if text else self.catalog.variables
        return next(iter(self.fitting([v for v in among if v.key == key.lower()])), None)

    def fit(self, variable: Variable, insist: bool = False) -> Gridded:
        """Match dimensions by name. Across files, or if the user insists, then by direction and length."""
        own = [name.lower() for name in self.lead.dimensions]
        axes: list[int | None] = []
        links = {}
        for name in map(str.lower, variable.dimensions):
            axes.append(next((a for a, other in enumerate(own) if other == name and a not in axes), None))
        for index, (name, length) in enumerate(zip(variable.dimensions, variable.shape, strict=True)):
            axis = axes[index]
            if axis is None and variable.path == self.lead.path:
                leading = (a for a, reached in enumerate(self.links) if name in reached and a not in axes)
                if (axis := next(leading, None)) is not None:
                    axes[index], links[index] = axis, self.links[axis][name]
                    continue
                if (axis := self._track(variable)) is not None:
                    axes[index] = axis
                    continue
            if variable.has_letters and axis is None and index == len(axes) - 1:
                continue
            if axis is None and (insist or variable.path != self.lead.path):
                axis = self._counterpart(variable, index, axes, insist)
            if axis is not None and self.shape[axis] == length:
                self._compare_coordinates(variable, index, axis)
                axes[index] = axis
            elif length == 1:
                axes[index] = None
            else:
                raise Misfit(
                    f"{variable} {_sizes(variable)} is not on the grid of {self.lead} {_sizes(self.lead)}."
                )
        return Gridded(variable, tuple(axes), links)

    def _track(self, variable: Variable) -> int | None:
        """The time axis, for a moving position that OceanSITES keeps on a dimension of its own, as long."""
        if variable.rank(names.LATITUDE) is None and variable.rank(names.LONGITUDE) is None:
            return None
        dated = {v.dimensions for v in self.catalog.variables if " since " in v.units}
        for axis, (name, size) in enumerate(zip(self.lead.dimensions, self.shape, strict=True)):
            if variable.shape == (size,) != (1,) and (self.directions[axis] == "time" or (name,) in dated):
                return axis
        return None

    def _counterpart(
        self, variable: Variable, index: int, taken: list[int | None], insist: bool
    ) -> int | None:
        """The grid's axis for a dimension of another name. Among equal lengths, their order decides."""
        free = [a for a, size in enumerate(self.shape) if size == variable.shape[index] and a not in taken]
        direction = self.catalog.direction(variable, index)
        alike = [axis for axis in free if self.directions[axis] == direction]
        if insist:
            return next(iter(alike or [a for a in free if None in (direction, self.directions[a])]), None)
        # A file that has the grid's dimension too means something else by this one: corners, or faces.
        theirs = self.catalog.files[variable.path].dimensions
        return next((axis for axis in alike if self.lead.dimensions[axis] not in theirs), None)

    def _compare_coordinates(self, variable: Variable, index: int, axis: int) -> None:
        ours, theirs = self.coordinates[axis], self.catalog.coordinate(variable, index)
        if ours is None or theirs is None or ours is theirs:
            return
        a, b = ours.head(), theirs.head()
        if self.directions[axis] == "time":
            # A grid file's one record is for all times.
            static = variable.shape[index] == 1 and variable.rank(roles.SALINITY) is None
            same = static or _same_times(ours, theirs)
        elif self.directions[axis] == "vertical":
            same = (abs(a[0]) > abs(a[-1])) == (abs(b[0]) > abs(b[-1]))
            for scale in (units.metres, units.dbar):
                if (of_a := scale(ours.units)) and (of_b := scale(theirs.units)):
                    same = np.allclose(abs(a) * of_a, abs(b) * of_b, rtol=1e-3, equal_nan=True)
        elif ours.units == theirs.units or (units.bearing(ours.units) and units.bearing(theirs.units)):
            apart = (a - b + 180) % 360 - 180 if units.bearing(ours.units) else a - b
            same = not np.any(np.abs(apart) > 1e-3 + 1e-6 * np.abs(a))
        else:
            same = (a[0] > a[-1]) == (b[0] > b[-1])
        if not same:
            unit_a, unit_b = (f" {v.units}".rstrip() * (ours.units != theirs.units) for v in (ours, theirs))
            raise Misfit(
                f"{variable} does not go with {self.lead}: the two files differ in `{ours.name}` "
                f"({b[0]:g} to {b[-1]:g}{unit_b}, against {a[0]:g} to {a[-1]:g}{unit_a}). "
                "Give files of one grid and period."
            )


def _same_times(ours: Variable, theirs: Variable) -> bool:
    """Yearly files often count from their own year. Times that do not decode get the benefit of the doubt."""
    a, b = ours.head(), theirs.head()
    if ours.units == theirs.units:
        return np.allclose(a, b, rtol=2e-7, equal_nan=True)
    if not (np.isfinite(a).all() and np.isfinite(b).all()):
        return True
    calendar: Any = ours.text("calendar").lower() or "standard"
    try:
        with warnings.catch_warnings(action="ignore"):  # about year zero
            dates = netCDF4.num2date(b, theirs.units, calendar)
            b = np.asarray(netCDF4.date2num(dates, ours.units, calendar))
            early, late = np.asarray(netCDF4.num2date([0, 1], ours.units, calendar))
    except (ValueError, TypeError, OverflowError):
        return True
    # Within an hour, or the rounding of single precision.
    return np.allclose(a, b, rtol=2e-7, atol=3600 / (late - early).total_seconds())


def _sizes(variable: Variable) -> str:
    return f"({', '.join(f'{name}: {size}' for name, size in variable.sizes.items())})"
