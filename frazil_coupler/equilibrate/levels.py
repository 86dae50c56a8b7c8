"""How a variable of pressures, depths or layer thicknesses gives each cell's pressure."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import gsw
import numpy as np

from frazil_coupler.equilibrate import roles
from frazil_coupler.equilibrate.layout import Gridded, Layout
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import pieces, units
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Values, Variable

_ATMOSPHERE = 10.1325  # dbar
HIGHEST_TIDE = 20.0  # m; a cell this far above the geoid is at the surface
_DEEPEST = 12_000.0  # m or dbar


@dataclass(frozen=True)
class Vertical:
    """Depth in m, positive down, or sea pressure in dbar."""

    read: Callable[[Piece], Values]
    is_depth: bool
    account: str
    fields: tuple[Gridded, ...] = ()  # all that it is worked out from
    whole_columns: bool = False
    otherwise: "Vertical | None" = None  # for the cells that have no value here

    @property
    def coordinates(self) -> list[Gridded]:
        """The fields that are the cells' own levels."""
        return [field for field in self.fields if field.taken_as]

    @property
    def needs_gravity(self) -> bool:
        return self.is_depth or self.otherwise is not None

    def pressure(self, piece: Piece, latitude: Values) -> Values:
        """Sea pressure in dbar; infinite where the depth is impossible."""
        values = self.read(piece)
        if self.otherwise:
            return np.where(np.isnan(values), self.otherwise.pressure(piece, latitude), values)
        if not self.is_depth:
            return values
        possible = ~((values < -HIGHEST_TIDE) | (values > _DEEPEST))
        return np.where(possible, gsw.p_from_z(-np.clip(values, 0, _DEEPEST), latitude), np.inf)


def metres(variable: Variable) -> float | None:
    if units.unstated(variable.units) and variable.key in roles.DEPTHS_IN_METRES:
        return 1.0
    return units.metres(variable.units)


def _fill_limits(variable: Variable, top: float, bottom: float) -> tuple[float, float] | None:
    """A list of levels has no land, and its round numbers must not be mistaken for fill values."""
    return (min(top, bottom), max(top, bottom)) if sum(length > 1 for length in variable.shape) > 1 else None


def of_pressure(layout: Layout, field: Gridded) -> Vertical:
    variable = field.variable
    factor = units.dbar(variable.units) or 1.0
    absolute = re.search("absolute|total", variable.long_name) is not None
    # The IMOS toolbox's PRES has the atmosphere in it, and its PRES_REL does not.
    absolute |= variable.key == "pres" and "toolbox_version" in layout.catalog.file_attributes(variable)
    account = f"{'absolute' if absolute else 'sea'} pressure, in {variable.units or 'dbar (it has no units)'}"
    limits = _fill_limits(variable, -_ATMOSPHERE / factor, _DEEPEST / factor)

    def read(piece: Piece) -> Values:
        return field.read(piece, limits) * factor - absolute * _ATMOSPHERE

    known = {"units": variable.units or "dbar"} | ({"long_name": "absolute pressure"} if absolute else {})
    return Vertical(read, False, account, (replace(field, taken_as=known),))


def of_depth(field: Gridded, confirmed: bool) -> Vertical:
    """Far from sea level, the values give the sign: many files say `positive: down` of negative heights."""
    variable = field.variable
    factor = metres(variable) or 1.0
    seen = np.empty(0)
    for piece in pieces.spread(variable.cut()):
        values = variable.read(piece).ravel()
        seen = np.append(seen, values[np.isfinite(values) & (values != 0)][:: values.size // 1000 + 1])
        if np.unique(seen).size > 100 or (np.abs(seen) * factor > HIGHEST_TIDE).any():
            break
    distinct = np.unique(seen[np.abs(seen) * factor < _DEEPEST])  # so that a fill value counts once
    if (real := distinct[~np.isin(np.floor(np.abs(distinct)), (99, 999, 9999))]).size:
        distinct = real
    deep = distinct[np.abs(distinct) * factor > HIGHEST_TIDE]
    up = (np.sum(np.sign(deep)) or np.sum(distinct)) < 0
    says_up = variable.text("positive").lower() == "up" or variable.standard_name in ("height", "altitude")
    # MOM6's restarts call their "pseudo-depth" positive up.
    says_depth = "depth" in f"{variable.key} {variable.standard_name} {variable.long_name}"
    if says_up and not up and deep.size and not (confirmed or says_depth):
        raise FrazilError(
            f"{variable} is positive up, yet its values are above 0. If they are depths below the surface, "
            f"confirm it with --depth {variable.name}; if not, name another variable."
        )
    if not deep.size and says_up:
        up = bool((distinct < 0).any()) or not says_depth
    elif not deep.size and variable.text("positive").lower() == "down":
        up = bool((distinct < 0).all() and distinct.size)
    unit, sign = variable.units if units.metres(variable.units) else "", -factor if up else factor
    limits = _fill_limits(variable, -HIGHEST_TIDE / sign, _DEEPEST / sign)
    name, direction = ("height", "up") if up else ("depth", "down")
    account = f"{name}, positive {direction}, in {unit or 'm (it has no units)'}"
    field = replace(field, taken_as={"units": unit or "m", "positive": direction, "standard_name": name})
    return Vertical(lambda piece: field.read(piece, limits) * sign, True, account, (field,))


def _axis(layout: Layout, field: Gridded) -> int:
    if layout.vertical is None:
        raise FrazilError(f'cannot sum {field.variable} downwards: no dimension is marked `axis = "Z"`.')
    return layout.vertical


def of_thickness(layout: Layout, thickness: Gridded) -> Vertical:
    axis, surface = _axis(layout, thickness), layout.keyed("ssh") if layout.model == "MPAS" else None
    factor = units.metres(thickness.variable.units) or 1.0
    turned = (axis,) if layout.bottom_first else ()

    def read(piece: Piece) -> Values:
        layers = np.flip(thickness.read(piece, (0, _DEEPEST / factor)), turned) * factor
        depth = np.flip(np.nancumsum(layers, axis=axis) - layers / 2, turned)
        return depth - surface.read(piece) if surface else depth

    account = f"layer thickness, summed down from {f'`{surface.variable.name}`' if surface else 'depth 0'}"
    fields = (thickness, surface) if surface else (thickness,)
    return Vertical(read, True, account, fields, whole_columns=True)


def of_floors(layout: Layout, floors: Gridded) -> Vertical:
    axis = _axis(layout, floors)

    def read(piece: Piece) -> Values:
        depth = floors.read(piece)
        return depth - np.diff(depth, axis=axis, prepend=0) / 2

    account = "depth of each reference layer's floor, in m; cells lie halfway between"
    return Vertical(read, True, account, (floors,), whole_columns=True)
