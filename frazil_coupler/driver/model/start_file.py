"""A NetCDF file as the start of a run. Each rank reads its own columns only."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from frazil_coupler.driver.model.domain import Array, Domain
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, units
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.opening import open_input
from frazil_coupler.netcdf.variable import Variable

_Unit = tuple[str, Callable[[str], bool]]  # a unit, and whether a spelling means it
_SALINITY: _Unit = "g/kg", lambda text: units.is_grams_per_kg(text) or text.lower() in ("1e-3", "0.001")
_UNITS: dict[str, _Unit] = {
    "SA_bulk": _SALINITY,
    "h_pot_bulk": ("J/kg", lambda text: units.joules_per_kg(text) == 1),
    "SA": _SALINITY,
    "CT": ("degC", lambda text: units.temperature_scale(text) == "degC"),
    "w_Ih": ("kg/kg", lambda text: text == "1" or units.is_mass_fraction(text)),
}
_HORIZONTAL = {"Y": ("y", "j", *names.LATITUDE.names), "X": ("x", "i", *names.LONGITUDE.names)}


def read_start(path: Path, domain: Domain, depth: Array, classes: int) -> dict[str, Array]:
    """The last record's `SA_bulk` and `h_pot_bulk`, or else its `SA`, `CT` and any `w_Ih`.

    For a run that grows so many size `classes`: also any `w_Ih`, and the classes if the file has as many.
    `depth` is that of the domain's interior, in m. The values have its shape; missing ones are NaN.
    """
    with open_input(path) as file:
        catalog = Catalog({path: file})
        by_name = {variable.name.lower(): variable for variable in catalog.variables}
        found = {name: by_name[name.lower()] for name in _UNITS if name.lower() in by_name}
        if {"SA_bulk", "h_pot_bulk"} <= found.keys():
            wanted = ["SA_bulk", "h_pot_bulk"]
        elif {"SA", "CT"} <= found.keys():
            wanted = [name for name in ("SA", "CT", "w_Ih") if name in found]
        else:
            raise FrazilError(
                f"{path} has neither SA_bulk and h_pot_bulk, nor SA and CT. "
                "`frazil-coupler equilibrate` makes them from a model's own variables."
            )
        if classes and "w_Ih" in found:
            sizes = {f"w_Ih_{n}": by_name.get(f"w_ih_{n}") for n in range(1, classes + 2)}
            if [variable is not None for variable in sizes.values()] == [True] * classes + [False]:
                found |= {name: variable for name, variable in sizes.items() if variable is not None}
            wanted = list(dict.fromkeys([*wanted, *(name for name in found if name.startswith("w_Ih"))]))
        for name in wanted:
            (unit, means_it), stated = _UNITS.get(name, _UNITS["w_Ih"]), found[name].units
            if not (units.unstated(stated) or means_it(stated)):
                raise FrazilError(f"{path}: {name} is in {stated}. Convert it to {unit}.")
        try:
            return {name: _on_cells(catalog, found[name], domain, depth) for name in wanted}
        except FrazilError as error:
            raise FrazilError(f"{path}: {error}") from None


def _axis(catalog: Catalog, variable: Variable, axis: int) -> str | None:
    """One of T, Z, Y and X."""
    if direction := catalog.direction(variable, axis):
        return "T" if direction == "time" else "Z"
    coordinate = catalog.coordinate(variable, axis)
    stated = coordinate.text("axis").upper() if coordinate else ""
    named = (letter for letter, known in _HORIZONTAL.items() if variable.dimensions[axis].lower() in known)
    return stated if stated in _HORIZONTAL else next(named, None)


def _on_cells(catalog: Catalog, variable: Variable, domain: Domain, depth: Array) -> Array:
    shape, window = domain.global_shape, domain.window
    if 0 in variable.shape:
        raise FrazilError(f"{variable.name} is empty.")
    piece = []
    kept: dict[str, int] = {}  # along the other axes, one value serves every cell
    for n, (dimension, size) in enumerate(zip(variable.dimensions, variable.shape, strict=True)):
        axis = _axis(catalog, variable, n)
        if axis == "T" or size == 1:
            piece.append(slice(size - 1, size))
            continue
        if axis is None or axis in kept:
            raise FrazilError(
                f"cannot tell which axis the dimension {dimension} of {variable.name} is. "
                "Name the dimensions z, y and x, or give their coordinates an `axis` attribute."
            )
        if axis != "Z" and size != (wanted := shape["ZYX".index(axis)]):
            raise FrazilError(
                f"{variable.name} has {size} cells along {dimension}, but grid.n{axis.lower()} is {wanted}."
            )
        kept[axis] = n
        piece.append(slice(0, size) if axis == "Z" else window["YX".index(axis)])
    if not depth.size:
        return depth
    values = variable.read(tuple(piece))
    lengths = [values.shape[kept[axis]] if axis in kept else 1 for axis in "ZYX"]
    values = np.moveaxis(values, [kept[axis] for axis in "ZYX" if axis in kept], range(len(kept)))
    values = values.reshape(lengths)
    if "Z" in kept:
        levels = catalog.coordinate(variable, kept["Z"])
        at = levels.read((slice(0, len(values)),)) if levels else np.arange(len(values))
        if levels and (metres := units.metres(levels.units)):
            return _at_depths(values, metres * np.abs(at), depth)
        numbered = (levels is None or levels.units in ("", "1")) and (np.diff(at) == 1).all()
        if not numbered or len(values) != shape[0]:
            raise FrazilError(
                f"the {len(values)} levels of {variable.name} are not the run's {shape[0]} layers, numbered "
                "from the top, nor depths. Give them a coordinate of depths, with the units m."
            )
    return np.broadcast_to(values, depth.shape)


def _at_depths(values: Array, levels: Array, depth: Array) -> Array:
    """Interpolate each column linearly between the levels that have values; constant beyond them."""
    order = np.argsort(levels)
    levels, columns = levels[order], np.broadcast_to(values[order], (len(order), *depth.shape[1:]))
    result = np.full(depth.shape, np.nan)
    for j, i in np.ndindex(depth.shape[1:]):
        if (known := np.isfinite(columns[:, j, i])).any():
            result[:, j, i] = np.interp(depth[:, j, i], levels[known], columns[known, j, i])
    return result
