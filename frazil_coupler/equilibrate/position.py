"""Where the cells are: for the gravity that turns depth into pressure, and for the salinity anomaly."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from frazil_coupler import atlas
from frazil_coupler.equilibrate.choices import as_number
from frazil_coupler.equilibrate.layout import Gridded, Layout
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, units
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Values

_AXES = {"latitude": (names.LATITUDE, "north"), "longitude": (names.LONGITUDE, "east")}
_ONE_PLACE = 0.5  # degrees; the atlas of the salinity anomaly has a point every 4


@dataclass(frozen=True)
class Angle:
    """A latitude or a longitude: a field, one number, or unknown."""

    account: str
    read: Callable[[Piece], Values] = lambda piece: np.array(np.nan)  # in degrees; NaN where it is not known
    known: bool = False
    field: Gridded | None = None


def find_angle(layout: Layout, what: str, given: str | None) -> Angle:
    (role, bearing), limit = _AXES[what], atlas.LIMITS[what]
    if (number := as_number(given)) is not None:
        if abs(number) > limit:
            raise FrazilError(f"--{what} {given}: it must be from -{limit:g} to {limit:g} degrees {bearing}.")
        return Angle(f"{number:g} degrees {bearing} (by --{what})", lambda piece: np.array(number), True)
    if given is not None:
        if re.fullmatch(r"[-+]?[\d.,]+\W*[NSEW]?", given, re.IGNORECASE):
            raise FrazilError(f"--{what} {given}: write degrees {bearing} as a plain number, such as -74.5.")
        field = layout.named(given, f"--{what}")
        if angle := _angle(field, what):
            return angle
        raise FrazilError(
            f"--{what} {given}: its units (`{field.variable.units}`) or its values are not those of a {what}."
        )
    if layout.attributes.get("on_a_sphere", "").strip().upper() == "NO":
        return Angle("none, as the mesh is flat")
    catalog = layout.catalog
    by_units = [variable for variable in catalog.variables if units.bearing(variable.units) == bearing]
    fields = [
        field
        for field in layout.fitting(catalog.playing(role) + by_units)
        if not field.variable.standard_name.startswith(("grid_", "projection_"))
        and not (field.variable.key in ("xc", "yc", "xh", "yh") and units.unstated(field.variable.units))
    ]
    # On a curvilinear grid, the axes hold nominal values and a map holds the true ones.
    fields.sort(
        key=lambda field: (-len(field.span & layout.space), not layout.lists(field.variable), field.is_shared)
    )
    return next(filter(None, (_angle(field, what) for field in fields)), None) or _stated(layout, what)


def _stated(layout: Layout, what: str) -> Angle:
    """A fixed position in the file's attributes, ACDD's among them, or in a cast's header."""
    pattern = f"geospatial_{what[:3]}_m(in|ax)|((nominal|site|station|start)_)?({what}|{what[:3]})"
    texts = [text for name, text in layout.attributes.items() if re.fullmatch(pattern, name)]
    found = [_degrees(part.strip()) for text in texts for part in text.split("|")]
    if not found or not all(abs(angle) <= atlas.LIMITS[what] for angle in found):
        return Angle("none found")
    low, high, bearing = min(found), max(found), _AXES[what][1]
    if high - low > _ONE_PLACE:
        return Angle(f"none found: the file's header has only a range, from {low:g} to {high:g}")
    middle = (low + high) / 2
    return Angle(f"{middle:g} degrees {bearing} (by the file's header)", lambda piece: np.array(middle), True)


def _degrees(text: str) -> float:
    """North or east; NaN if the text is no angle."""
    parts = [float(part.replace(",", ".")) for part in re.findall(r"\d+(?:[.,]\d+)?", text)]
    if not re.fullmatch(names.ANGLE, text, re.IGNORECASE) or max(parts[1:], default=0) > 60:
        return math.nan
    sign = -1 if re.search(r"(?i)-|^[sw]|(?<!ee)[sw]$|south|west", text) else 1
    return sign * sum(part / 60**n for n, part in enumerate(parts))


def _angle(field: Gridded, what: str) -> Angle | None:
    variable, bearing, limit = field.variable, _AXES[what][1], atlas.LIMITS[what]
    unit = units.bearing(variable.units)
    if units.unstated(variable.units):
        unit = "radians" if variable.key in ("latcell", "loncell") else "degrees"
    if unit not in (bearing, "degrees", "radians"):
        return None
    factor = math.degrees(1) if unit == "radians" else 1.0
    values = np.abs(variable.read(variable.cut()[-1])) * factor
    beyond = np.unique(values[values > limit + 1e-3])
    if beyond.size > 1:  # metres of a flat grid, not a fill value
        return None

    def in_degrees(values: Values) -> Values:
        """NaN where it is out of range. A pole in single-precision radians is a little past 90 degrees."""
        degrees = values * factor
        return np.where(np.abs(degrees) < limit + 1e-3, np.clip(degrees, -limit, limit), np.nan)

    low, high = math.inf, -math.inf  # printed, so that a dummy position shows
    for piece in variable.cut():
        degrees = in_degrees(variable.read(piece)) + 0.0  # never -0
        low = np.fmin.reduce(degrees, axis=None, initial=low)
        high = np.fmax.reduce(degrees, axis=None, initial=high)
    extent = (f"at {low:g}" if low == high else f"from {low:g} to {high:g}") + " degrees" * (factor != 1)
    unit = "radians" if unit == "radians" else f"degrees_{bearing}"
    account = f"in {unit.replace('_', ' ')}, {'with no usable value' if low > high else extent}"
    field = replace(field, taken_as={"units": unit, "standard_name": what})
    return Angle(account, lambda piece: in_degrees(field.read(piece)), True, field)
