"""The variables of all the input files, and how each one lies on the grid of the temperature."""

import difflib
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from frazil_coupler.errors import FrazilError
from frazil_coupler.files import names, series, units
from frazil_coupler.files.variable import Field, Variable


@dataclass(frozen=True)
class Choices:
    """What the user has settled: the command's options of the same names."""

    temperature: str | None = None
    temperature_kind: str | None = None
    salinity: str | None = None
    salinity_kind: str | None = None
    depth: str | None = None
    pressure: str | None = None
    mask: str | None = None
    latitude: str | None = None
    longitude: str | None = None


class Misfit(FrazilError):
    """A variable that is not on the grid."""


class Catalog:
    """Every numeric variable of the files, in any group."""

    def __init__(self, files: Mapping[Path, netCDF4.Dataset]) -> None:
        self.files = files
        self.variables = [variable for path, file in files.items() for variable in _walk(path, file)]
        if len(files) > 1:
            axes = [variable for variable in self.variables if variable.is_coordinate and variable.shape[0]]
            clocks = {axis.path: axis for axis in reversed(axes) if self.direction(axis, 0) == "time"}
            self.variables = series.join(self.variables, list(clocks.values()))

    def named(self, name: str, option: str) -> list[Variable]:
        """The variables that an option names: one, or one a file."""
        for same in (str, str.lower):
            if found := [variable for variable in self.variables if same(variable.name) == same(name)]:
                return found
        known = {variable.name.lower(): variable.name for variable in self.variables}
        close = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.4)
        hint = f"The nearest is `{known[close[0]]}`." if close else f"There are: {self.listing()}."
        raise FrazilError(f"{option} {name}: there is no such variable in {self}. {hint}")

    def playing(self, role: names.Role) -> list[Variable]:
        """The variables that might play a role, the likeliest first."""
        return sorted(
            (v for v in self.variables if rank(v, role) is not None), key=lambda v: rank(v, role) or 0
        )

    def coordinate(self, variable: Variable, axis: int) -> Variable | None:
        """The coordinate variable of one of a variable's dimensions, in its own file."""
        wanted = variable.path, variable.dimensions[axis], variable.shape[axis]
        axes = (other for other in self.variables if other.is_coordinate)
        return next((v for v in axes if (v.path, v.dimensions[0], v.shape[0]) == wanted), None)

    def direction(self, variable: Variable, axis: int) -> str | None:
        """Whether one of a variable's dimensions is "time", "vertical", or neither as far as can be told."""
        if coordinate := self.coordinate(variable, axis):
            letter = (coordinate.text("axis") or coordinate.text("cartesian_axis")).upper()
            if letter == "T" or " since " in coordinate.units:
                return "time"
            if letter in ("X", "Y"):
                return None
            if letter == "Z" or coordinate.text("positive") or units.dbar(coordinate.units):
                return "vertical"
            if "depth" in f"{coordinate.standard_name} {coordinate.long_name}":
                return "vertical"
        name = variable.dimensions[axis].lower()
        if names.VERTICAL_DIMENSION.fullmatch(name):
            return "vertical"
        if names.TIME_DIMENSION.fullmatch(name):
            return "time"
        is_length = coordinate is not None and units.metres(coordinate.units)
        return "vertical" if is_length and self._is_placed_without(variable, name) else None

    def _is_placed_without(self, variable: Variable, dimension: str) -> bool:
        """Whether a variable's other dimensions hold its latitude and longitude."""
        others = {name.lower() for name in variable.dimensions} - {dimension}
        maps = (v for v in self.variables if v.dimensions and set(map(str.lower, v.dimensions)) <= others)
        return {"north", "east"} <= {units.bearing(v.units) for v in maps}

    def file_attributes(self, variable: Variable) -> dict[str, str]:
        file = self.files[variable.path]
        return {name.lower(): str(file.getncattr(name)) for name in file.ncattrs()}

    def listing(self) -> str:
        widest = sorted(self.variables, key=lambda variable: -len(variable.shape))
        found = list(dict.fromkeys(variable.name for variable in widest))
        return (", ".join(found[:12]) + (", ..." if len(found) > 12 else "")) or "no variables"

    def __str__(self) -> str:
        return str(next(iter(self.files))) if len(self.files) == 1 else f"the {len(self.files)} files"


def _walk(path: Path, group: netCDF4.Dataset) -> Iterator[Variable]:
    for stored in group.variables.values():
        if isinstance(stored.datatype, np.dtype) and stored.datatype.kind in "fiu":
            yield Variable(path, stored)
    for inner in group.groups.values():
        yield from _walk(path, inner)


def rank(variable: Variable, role: names.Role) -> int | None:
    """How well a variable fits a role, from 0 for the best; None if not at all."""
    if variable.key in role.names:
        return role.names.index(variable.key)
    if re.fullmatch(role.standard_name, variable.standard_name):
        return len(role.names)
    if re.fullmatch(role.long_name, variable.long_name):
        return len(role.names) + 1
    return None


class Layout:
    """The grid: the dimensions of the leading variable, which the output keeps."""

    def __init__(self, catalog: Catalog, lead: Variable) -> None:
        if 0 in lead.shape:
            raise FrazilError(f"{lead} is empty: `{lead.dimensions[lead.shape.index(0)]}` has length 0.")
        self.catalog = catalog
        self.lead = lead
        self.shape = lead.shape
        self.directions = [catalog.direction(lead, axis) for axis in range(len(lead.shape))]
        self.coordinates = [catalog.coordinate(lead, axis) for axis in range(len(lead.shape))]
        upright = [axis for axis, direction in enumerate(self.directions) if direction == "vertical"]
        self.vertical = max(upright, key=lambda axis: self.shape[axis], default=None)
        # The axes along which one cell's place differs from another's.
        self.space = {a for a, length in enumerate(self.shape) if length > 1 and self.directions[a] != "time"}

    @property
    def model(self) -> str | None:
        """The model that wrote the file, if it is one whose habits we rely on."""
        own = {name.lower() for name in self.lead.dimensions}
        if any(name.startswith("fesom") for name in self.catalog.file_attributes(self.lead)):
            return "FESOM"
        return next((model for model, dimensions in names.MODELS.items() if dimensions <= own), None)

    @cached_property
    def bottom_first(self) -> bool:
        levels = None if self.vertical is None else self.coordinates[self.vertical]
        if levels is None:
            return self.model == "ROMS"
        depths = np.abs(levels.head())
        return bool(depths[0] > depths[-1])

    def lists(self, variable: Variable) -> bool:
        """Whether the leading variable declares this one as a coordinate."""
        return variable.name in self.lead.text("coordinates").split()

    def named(self, name: str, option: str) -> Field:
        """The variable that an option names, from the grid's own file if it is in several."""
        found = sorted(self.catalog.named(name, option), key=lambda v: v.path != self.lead.path)
        return self.fit(found[0], insist=True)

    def fitting(self, variables: list[Variable]) -> list[Field]:
        """Those that lie on the grid. Of several with one name, the grid's own file's comes first."""
        first = {variable.key: place for place, variable in reversed(list(enumerate(variables)))}
        fields = []
        for variable in sorted(variables, key=lambda v: (first[v.key], v.path != self.lead.path)):
            try:
                fields.append(self.fit(variable))
            except Misfit:
                continue
        return fields

    def keyed(self, key: str) -> Field | None:
        return next(iter(self.fitting([v for v in self.catalog.variables if v.key == key.lower()])), None)

    def fit(self, variable: Variable, insist: bool = False) -> Field:
        """Match dimensions by name. Across files, or if the user insists, then by direction and length."""
        own = [name.lower() for name in self.lead.dimensions]
        axes: list[int | None] = []
        for name in map(str.lower, variable.dimensions):
            axes.append(next((a for a, other in enumerate(own) if other == name and a not in axes), None))
        for index, length in enumerate(variable.shape):
            axis = axes[index]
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
        return Field(variable, tuple(axes))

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
            static = variable.shape[index] == 1 and rank(variable, names.SALINITY) is None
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
            b = np.asarray(
                netCDF4.date2num(netCDF4.num2date(b, theirs.units, calendar), ours.units, calendar)
            )
            early, late = np.asarray(netCDF4.num2date([0, 1], ours.units, calendar))
    except (ValueError, TypeError, OverflowError):
        return True
    # Within an hour, or the rounding of single precision.
    return np.allclose(a, b, rtol=2e-7, atol=3600 / (late - early).total_seconds())


def _sizes(variable: Variable) -> str:
    return (
        f"({', '.join(f'{n}: {size}' for n, size in zip(variable.dimensions, variable.shape, strict=True))})"
    )
