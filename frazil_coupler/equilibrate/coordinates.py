"""The input's grid, carried over into the output: coordinates, and all that their attributes refer to."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import netCDF4
import numpy as np

from frazil_coupler.equilibrate.calibrated import Calibrated
from frazil_coupler.equilibrate.layout import Gridded
from frazil_coupler.equilibrate.survey import Survey
from frazil_coupler.netcdf import units
from frazil_coupler.netcdf.variable import Variable

Renames = Mapping[str, str | None]  # the output's name for a dimension; None drops one of length 1

# Attributes that name other variables. Those of the first two kinds are followed, and the rest dropped.
_NAMES = ("bounds", "climatology", "grid_mapping")
_PAIRS = {"formula_terms": r"\w+", "cell_measures": "area"}  # a volume is as large as a result
_DROPPED = ("coordinates", "edges", "ancillary_variables", "mesh")
_FILLS = ("_FillValue", "missing_value")
_RANGES = ("valid_min", "valid_max", "valid_range")
_PACKING = ("scale_factor", "add_offset", "_Unsigned", *_RANGES)
_PROFILE_NAMES = ("platform_number", "cycle_number")  # Argo's
# What the results take over from the temperature.
_INHERITED = ("grid_mapping", "cell_methods", "cell_measures")


class GridCopy:
    """Writes the grid into an open output file."""

    def __init__(self, file: netCDF4.Dataset, survey: Survey, reserved: tuple[str, ...]) -> None:
        self._file, self._survey, self._layout, self._reserved = file, survey, survey.layout, reserved
        lead = survey.layout.lead
        for dimension, length in zip(lead.stored.get_dims(), lead.shape, strict=True):
            if dimension.name not in file.dimensions:
                file.createDimension(dimension.name, None if dimension.isunlimited() else length)

    def write(self) -> dict[str, Any]:
        """Return the attributes that tie a result to the grid."""
        survey, layout, lead = self._survey, self._layout, self._layout.lead
        axes = [Gridded(variable, (axis,)) for axis, variable in enumerate(layout.coordinates) if variable]
        angles = [field for field in (survey.latitude.field, survey.longitude.field) if field]
        placing = angles + survey.vertical.coordinates
        placing += layout.fitting([v for v in layout.catalog.everything if self._places(v)])
        for field in (*axes, *placing, *survey.vertical.fields):
            if isinstance(field, Calibrated) or (field.links and not field.is_shared):
                self._write_as_read(field)
            else:
                self._copy(field.variable, self._renames(field))
        for links in layout.links:
            for variable in (variable for link in links.values() for variable in link.through):
                self._copy(variable, {})
        self._describe([*placing, *survey.vertical.fields, *axes])
        own = {name: value for name, value in lead.attributes.items() if name in _INHERITED}
        attributes = self._followed(lead, own, {})
        listed = [field.variable.name for field in placing if field.variable.name in self._file.variables]
        if auxiliary := [name for name in dict.fromkeys(listed) if name not in lead.dimensions]:
            attributes["coordinates"] = " ".join(auxiliary)
        self._place_maps(angles, axes + placing)
        return attributes

    def _place_maps(self, angles: list[Gridded], coordinates: list[Gridded]) -> None:
        """Tie the maps that came along, such as the sea floor's depth, to the position too."""
        file = self._file
        position = [f.name for f in angles if f.name in file.variables and f.name not in file.dimensions]
        across = {dimension for name in position for dimension in file[name].dimensions}
        for name in file.variables.keys() - {*file.dimensions, *(f.variable.name for f in coordinates)}:
            if len(across) > 1 and across <= set(file[name].dimensions) <= set(self._layout.lead.dimensions):
                file[name].coordinates = " ".join(position)

    def _places(self, variable: Variable) -> bool:
        """Whether it is a listed coordinate, or the time or the name of a profile."""
        is_time = variable.standard_name == "time" or variable.key == "juld"
        names_one = variable.text("cf_role").endswith("_id") or variable.key in _PROFILE_NAMES
        dates_one = is_time and "time" not in self._layout.directions
        return self._layout.lists(variable) or names_one or dates_one

    def _renames(self, field: Gridded) -> Renames:
        variable, ours = field.variable, self._layout.lead.dimensions
        kept = [*field.links, len(field.axes) - 1] if variable.has_letters else field.links
        own = ((variable.dimensions[n], axis) for n, axis in enumerate(field.axes) if n not in kept)
        return {name: None if axis is None else ours[axis] for name, axis in own}

    def _copy(self, variable: Variable, renames: Renames) -> bool:
        """Copy a variable as it is stored. Return whether the output has it."""
        if variable.name in (*self._file.variables, *self._reserved):
            return variable.name not in self._reserved
        kept = {n: new for n, name in enumerate(variable.dimensions) if (new := renames.get(name, name))}
        for n, name in kept.items():
            if name not in self._file.dimensions:
                self._file.createDimension(name, variable.shape[n])
            # The grid's unlimited dimensions are still empty in the output.
            if self._layout.lead.sizes.get(name, len(self._file.dimensions[name])) != variable.shape[n]:
                return False
        attributes = _attributes(variable)
        fills = {name: _as_stored(attributes.pop(name), variable) for name in _FILLS if name in attributes}
        is_axis = [variable.name] == list(kept.values()) and not variable.is_text
        if is_axis and np.isfinite(variable.head()).all():
            fills = {}  # CF allows none on an axis
        for name in _RANGES:  # packing may have left them unpacked, and they would hide every value
            if "scale_factor" in attributes and np.asarray(attributes.get(name)).dtype != variable.dtype:
                attributes.pop(name, None)
        datatype: Any = str if variable.dtype.kind == "U" else variable.dtype.newbyteorder("=")
        copy = self._file.createVariable(
            variable.name, datatype, tuple(kept.values()), fill_value=fills.get("_FillValue")
        )
        copy.set_auto_maskandscale(False)
        copy.set_auto_chartostring(False)
        if fills.get("missing_value") is not None:
            attributes["missing_value"] = fills["missing_value"]
        for piece in variable.cut():
            values = variable.raw(piece)
            copy[tuple(piece[n] for n in kept) or ...] = values.reshape([values.shape[n] for n in kept])
        _set(copy, self._followed(variable, attributes, renames))
        return True

    def _write_as_read(self, field: Gridded) -> None:
        """Write the values that were used, where they are not those of one stored variable."""
        variable, lead = field.variable, self._layout.lead
        if variable.is_text or variable.name in (*self._file.variables, *self._reserved):
            return
        copy = self._file.createVariable(variable.name, "f8", lead.dimensions, fill_value=np.nan)
        own = {name: value for name, value in _attributes(variable).items() if name not in _FILLS + _PACKING}
        _set(copy, own | ({"comment": field.name} if isinstance(field, Calibrated) else {}))
        for piece in lead.cut():
            copy[piece or ...] = field.read(piece)

    def _followed(self, owner: Variable, attributes: dict[str, Any], renames: Renames) -> dict[str, Any]:
        """Copy the variables that the attributes name, and return the attributes less any dead reference."""

        def copied(name: str) -> bool:
            found = [v for v in self._layout.catalog.everything if v.name == name]
            if (variable := min(found, key=lambda v: v.path != owner.path, default=None)) is None:
                return False
            fitting = self._layout.fitting([variable])
            return self._copy(variable, self._renames(fitting[0]) if fitting else renames)

        kept = {}
        for attribute, value in attributes.items():
            if attribute in _PAIRS:
                pairs = re.findall(rf"\b({_PAIRS[attribute]})\s*:\s*(\S+)", str(value))
                if alive := [f"{term}: {name}" for term, name in pairs if copied(name)]:
                    kept[attribute] = " ".join(alive)
            elif attribute == "cell_methods":  # MOM6 and IMOS leave out the space that CF asks for
                kept[attribute] = re.sub(r":(?=[a-z])", ": ", str(value))
            elif attribute not in _NAMES or all(map(copied, str(value).replace(":", " ").split())):
                kept[attribute] = value
        return kept

    def _describe(self, fields: list[Gridded]) -> None:
        """Add what CF asks for and the input leaves out, as far as the survey has settled it."""
        for field in fields:
            if (copy := self._file.variables.get(field.variable.name)) is None:
                continue
            is_vague = (
                units.unstated(field.variable.units) or units.bearing(field.variable.units) == "degrees"
            )
            stated = set(copy.ncattrs()) - ({"units"} if is_vague else set())
            _set(copy, {name: value for name, value in field.taken_as.items() if name not in stated})
            if " since " in field.variable.units and copy.dimensions == (copy.name,):
                _set(copy, {"standard_name": field.variable.standard_name or "time"})
            if "formula_terms" in copy.ncattrs() and not field.variable.units:
                copy.units = "1"
            if not {"standard_name", "long_name"} & set(copy.ncattrs()):
                copy.long_name = field.variable.long_name or copy.name


def _attributes(variable: Variable) -> dict[str, Any]:
    stored = variable.stored
    return {name: stored.getncattr(name) for name in stored.ncattrs() if name not in _DROPPED}


def _as_stored(fill: Any, variable: Variable) -> Any:
    """A fill value in the variable's own type, or None if it has no such value: packing may leave 1e37."""
    if variable.is_text or isinstance(fill, str | bytes):
        return None
    with np.errstate(all="ignore"):
        stored = np.asarray(fill).astype(variable.dtype.newbyteorder("="))
    return stored if variable.dtype.kind == "f" or np.array_equal(stored, fill) else None


def _set(variable: "netCDF4.Variable[Any]", attributes: Mapping[str, Any]) -> None:
    for name, value in attributes.items():
        with suppress(AttributeError):  # a name that the library keeps for itself
            variable.setncattr(name, value)
