"""The variables of all the input files."""

import difflib
from collections.abc import Iterator, Mapping
from pathlib import Path

import netCDF4
import numpy as np

from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, series, units
from frazil_coupler.netcdf.variable import Variable


class Catalog:
    """Every variable of the files, in any group."""

    def __init__(self, files: Mapping[Path, netCDF4.Dataset]) -> None:
        self.files = files
        self.everything = [variable for path, file in files.items() for variable in _walk(path, file)]
        if len(files) > 1:
            axes = [variable for variable in self.variables if variable.is_coordinate and variable.shape[0]]
            clocks = {axis.path: axis for axis in reversed(axes) if self.direction(axis, 0) == "time"}
            self.everything = series.join(self.everything, list(clocks.values()))

    @property
    def variables(self) -> list[Variable]:
        """Those that hold numbers."""
        return [variable for variable in self.everything if not variable.is_text]

    def named(self, name: str, option: str) -> list[Variable]:
        """The variables that an option names: one, or one a file."""
        for same in (str, str.lower, lambda text: names.spaced(names.plain(text)) or text):
            if found := [variable for variable in self.variables if same(variable.name) == same(name)]:
                return found
        if any(variable.name.lower() == name.lower() for variable in self.everything):
            raise FrazilError(f"{option} {name}: it holds text, not numbers. Name another variable.")
        known = {variable.name.lower(): variable.name for variable in self.variables}
        close = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.4)
        hint = f"The nearest is `{known[close[0]]}`." if close else f"There are: {self.listing()}."
        raise FrazilError(f"{option} {name}: there is no such variable in {self}. {hint}")

    def playing(self, role: names.Role) -> list[Variable]:
        """The variables that might play a role, the likeliest first."""
        ranks = {v: rank for v in self.variables if (rank := v.rank(role)) is not None}
        return sorted(ranks, key=ranks.__getitem__)

    def coordinate(self, variable: Variable, axis: int) -> Variable | None:
        """The coordinate variable of one of a variable's dimensions, in its own file."""
        wanted = variable.path, variable.dimensions[axis], variable.shape[axis]
        axes = (other for other in self.variables if other.is_coordinate)
        return next((v for v in axes if (v.path, v.dimensions[0], v.shape[0]) == wanted), None)

    def direction(self, variable: Variable, axis: int) -> str | None:
        """Whether one of a variable's dimensions is "time", "vertical", or neither as far as can be told."""
        if coordinate := self.coordinate(variable, axis):
            letter = coordinate.text("axis", "cartesian_axis").upper()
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
        along = (v for v in self.variables if v.dimensions == (variable.dimensions[axis],))
        if any(names.TERRAIN_FORMULA.match(v.standard_name) for v in along):
            return "vertical"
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
        if stored.dtype is str or (isinstance(stored.datatype, np.dtype) and stored.datatype.kind in "fiuS"):
            yield Variable(path, stored)
    for inner in group.groups.values():
        yield from _walk(path, inner)
