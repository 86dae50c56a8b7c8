"""The picture of what `equilibrate` wrote: where the ice is, and the cells beside the freezing line.

The file is on some model's own dimensions and may be larger than memory, so it is binned a piece at a time.
"""

import math
from typing import NamedTuple

import netCDF4
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, pieces, units
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.opening import path_of
from frazil_coupler.netcdf.variable import Values, Variable
from frazil_coupler.plots.style import BLUE, INK, RED, ROCK, chosen_record
from frazil_coupler.thermo import CT_freezing

_MOST_BINS = 400
_MOST_POINTS = 20000
_NEAR = 0.02  # K above freezing, or above the coldest cell: the limit of a cast's second panel


class _Scale(NamedTuple):
    """An axis of a view: the bin of each index along one of the file's dimensions."""

    dimension: int
    bins: NDArray[np.int64]
    centres: Values
    label: str
    is_downward: bool = False
    counts: bool = False  # are the centres indices?


def _by_index(catalog: Catalog, lead: Variable, dimension: int, is_vertical: bool = False) -> _Scale:
    name, size = lead.dimensions[dimension], lead.shape[dimension]
    positions, label, counts = np.arange(size, dtype=float), f"{name} (index)", True
    is_upward = False  # FVCOM's sigma is positive up, but its levels are numbered from the top
    if coordinate := catalog.coordinate(lead, dimension):
        steps = np.diff(values := coordinate.read(()))
        if (steps > 0).all() or (steps < 0).all():
            positions, label, counts = values, _label(coordinate), False
            is_upward = coordinate.text("positive").lower() == "up" or positions.mean() < 0
    width = math.ceil(size / _MOST_BINS)
    is_downward = is_vertical and not is_upward
    return _Scale(dimension, np.arange(size) // width, positions[::width], label, is_downward, counts)


def _label(variable: Variable) -> str:
    unit = variable.text("units").partition(" since")[0].replace("_", " ")
    return variable.name if unit in ("", "1") else f"{variable.name} ({unit})"


def _by_position(along: list[Variable], dimension: int, role: names.Role, bearing: str) -> _Scale | None:
    """The latitudes or longitudes of an unstructured mesh, in as many bins as its points will fill."""
    for variable in (v for v in along if units.bearing(v.units) == bearing or v.key in role.names):
        values = variable.read(())
        if np.isfinite(values).all() and np.ptp(values) > 0 and len(values) > 100:
            count = min(int(len(values) ** 0.5 / 2), _MOST_BINS)
            edges = np.linspace(values.min(), values.max(), count + 1)
            centres = (edges[1:] + edges[:-1]) / 2
            return _Scale(dimension, np.digitize(values, edges[1:-1]), centres, _label(variable))
    return None


class _View:
    """The coldest water and the most ice, over all that lies behind each bin."""

    def __init__(self, title: str, across: _Scale, up: _Scale) -> None:
        self.title, self.across, self.up = title, across, up
        self.coldest = np.full((len(up.centres), len(across.centres)), np.nan)
        self.most_ice = np.zeros_like(self.coldest)

    def add(self, cells: list[NDArray[np.int64]], CT: Values, w_Ih: Values) -> None:
        rows, columns = (scale.bins[cells[scale.dimension]] for scale in (self.up, self.across))
        bins = rows * len(self.across.centres) + columns
        np.fmin.at(self.coldest.reshape(-1), bins, CT)
        np.maximum.at(self.most_ice.reshape(-1), bins, w_Ih)


def _views(catalog: Catalog, lead: Variable, has_all_times: bool) -> list[_View]:
    long = {n: catalog.direction(lead, n) for n, size in enumerate(lead.shape) if size > 1}
    flat = [_by_index(catalog, lead, n) for n in long if long[n] is None][-2:]
    if len(flat) == 1:
        on_mesh = [v for v in catalog.variables if v.dimensions == (lead.dimensions[flat[0].dimension],)]
        north = _by_position(on_mesh, flat[0].dimension, names.LATITUDE, "north")
        east = _by_position(on_mesh, flat[0].dimension, names.LONGITUDE, "east")
        flat = [north, east] if north and east else flat
    times = [_by_index(catalog, lead, n) for n in long if long[n] == "time" and has_all_times]
    levels = [_by_index(catalog, lead, n, is_vertical=True) for n in long if long[n] == "vertical"]
    views = [_View("From above", flat[1], flat[0])] if len(flat) == 2 else []
    along = max([*flat[:1], *times], key=lambda scale: len(scale.centres), default=None)
    if along and levels:
        views.append(_View("From the side", along, levels[0]))
    elif len(flat) == 1 and times:
        views.append(_View("In time", times[0], flat[0]))
    return views


def _mark_ice(axes: Axes, x: Values, y: Values, w_Ih: Values, norm: LogNorm) -> PathCollection:
    order = np.argsort(w_Ih)
    size, edge = (34, 0.5) if len(order) < 100 else (10, 0)
    marks = axes.scatter(x[order], y[order], size, w_Ih[order], cmap="winter_r", norm=norm, zorder=3)
    marks.set(edgecolor=INK, linewidth=edge)
    return marks


def _draw_view(axes: Axes, view: _View, norm: LogNorm) -> None:
    across, up = view.across, view.up
    wet = np.flatnonzero(np.isfinite(view.coldest).any(axis=1))
    shown = slice(max(wet[0] - 1, 0), wet[-1] + 2)  # a shallow sea on a deep grid would be a thin strip
    mesh = axes.pcolormesh(
        across.centres, up.centres[shown], view.coldest[shown], cmap="YlOrRd", rasterized=True
    )
    axes.figure.colorbar(mesh, ax=axes, label="lowest CT (degC)", pad=0.015).outline.set_visible(False)
    rows, columns = np.nonzero(view.most_ice)
    _mark_ice(axes, across.centres[columns], up.centres[rows], view.most_ice[rows, columns], norm)
    axes.set(title=view.title, xlabel=across.label, ylabel=up.label, facecolor=ROCK)
    axes.yaxis.set_inverted(up.is_downward)
    for axis, scale in ((axes.xaxis, across), (axes.yaxis, up)):
        if scale.counts:
            axis.set_major_locator(MaxNLocator(integer=True))


def _draw_water(axes: Axes, water: Values, ice: Values, norm: LogNorm) -> None:
    """`water` and `ice` are samples of cells, whose first rows are SA, CT and w_Ih."""
    axes.plot(water[0], water[1], ".", color="#8d99a6", markersize=3, rasterized=True, label="wet cells")
    marks = _mark_ice(axes, ice[0], ice[1], ice[2], norm)
    if ice.size:
        axes.figure.colorbar(marks, ax=axes, label="ice mass fraction", pad=0.015).outline.set_visible(False)
    SA = np.linspace(*axes.get_xlim()).clip(0, 120)
    axes.plot(SA, CT_freezing(SA, 0), color=INK, linewidth=1, label="freezing at the surface")
    axes.set(title="Temperature against salinity", xlabel="SA (g/kg)", ylabel="CT (degC)")
    axes.legend()


def _levels(catalog: Catalog, long: list[str]) -> Variable | None:
    """The pressure or depth of cells that lie along one dimension."""
    along = [v for v in catalog.variables if [name for name in v.dimensions if v.sizes[name] > 1] == long]
    found = [v for v in along if units.dbar(v.units)] + [v for v in along if v.text("positive")]
    return found[0] if found and len(long) == 1 else None


def _draw_profile(whole: Axes, near: Axes, cells: Values, label: str, air: float) -> None:
    """A cast, as it was read, and its freezing point. `cells` has SA, CT, w_Ih, supercooling and level."""
    SA, CT, w_Ih, supercooling, level = cells
    # Water with ice is at its air-free freezing point, and the ice has made it saltier.
    shift = CT_freezing(SA.clip(0) * (1 - w_Ih), 0, air) - CT_freezing(SA.clip(0), 0)
    freezing = np.where(w_Ih > 0, CT + shift, CT + supercooling)
    whole.plot(freezing - supercooling, level, ".", color=RED, markersize=3, label="the water")
    whole.plot(
        freezing, level, ".", color=INK, markersize=3, label="its freezing point" + ", with air" * bool(air)
    )
    whole.set(title="Profile", xlabel="CT (degC)", ylabel=label)
    whole.legend()
    is_cold = supercooling > 0
    is_near = supercooling > min(supercooling.max(), 0) - _NEAR
    for shown, colour in ((is_cold, BLUE), (is_near & ~is_cold, RED)):
        near.plot(1e3 * supercooling[shown], level[shown], ".", color=colour)
    near.axvline(0, color=INK, linewidth=1)
    near.set(title="Nearest to freezing", xlabel="supercooling (mK; negative: above freezing)", ylabel=label)
    for axes in (whole, near):
        axes.yaxis.set_inverted(bool(level.mean() > 0))


def figure(file: netCDF4.Dataset, record: int | None) -> Figure:
    """Draw one time record, or by default all of them together."""
    path = path_of(file)
    catalog, lead = Catalog({path: file}), Variable(path, file["w_Ih"])
    directions = [catalog.direction(lead, axis) for axis in range(len(lead.shape))]
    origin, shape = [0] * len(lead.shape), list(lead.shape)
    if record is not None:
        if "time" not in directions:
            raise FrazilError(f"{path} has no time axis. Leave out --record.")
        time = directions.index("time")
        origin[time], shape[time] = chosen_record(record, shape[time]), 1
    views = _views(catalog, lead, has_all_times=record is None)
    rows = [Variable(path, file[name]) for name in ("SA", "CT", "w_Ih")]
    level = _levels(catalog, [name for name, n in zip(lead.dimensions, shape, strict=True) if n > 1])
    if level and "supercooling" in file.variables:  # a cast says more as a profile than as a map
        rows, views = [*rows, Variable(path, file["supercooling"]), level], []

    water, ice = [np.empty((len(rows), 0))], np.empty((len(rows), 0))
    wet_cells = ice_cells = 0
    stride = math.ceil(math.prod(shape) / _MOST_POINTS)
    for piece in pieces.cut(shape, pieces.piece_shape(shape, lead.chunks), lead.chunks):
        where = tuple(slice(part.start + n, part.stop + n) for part, n in zip(piece, origin, strict=True))
        parts = dict(zip(lead.dimensions, where, strict=True))
        values = (row.read(tuple(parts.get(name, slice(1)) for name in row.dimensions)) for row in rows)
        fields = np.stack([row.reshape(pieces.extent(piece)) for row in values])
        wet = np.isfinite(fields[:3]).all(axis=0)
        cells = fields[:, wet]
        for view in views:
            view.add([n + part.start for n, part in zip(np.nonzero(wet), where, strict=True)], *cells[1:3])
        water.append(cells[:, -wet_cells % stride :: stride].copy())
        ice = np.hstack([ice, icy := cells[:, cells[2] > 0]])
        ice = ice[:, np.argsort(ice[2])[-_MOST_POINTS:]]
        wet_cells, ice_cells = wet_cells + cells.shape[1], ice_cells + icy.shape[1]
    if not wet_cells:
        raise FrazilError(f"{path} has no wet cells to draw.")

    most = ice[2].max(initial=0)
    norm = LogNorm(1e-3 * (most or 1), most or 1)
    count = 2 if len(rows) > 3 else len(views)
    picture = Figure(figsize=((5.6 if views else 4) * count + 6.4, 4.8))
    amount = f", up to {most:.3g} by mass" if most else ""
    picture.suptitle(f"{ice_cells:,} of {wet_cells:,} wet cells hold ice{amount}")
    *panels, last = picture.subplots(1, count + 1, squeeze=False).flat
    if len(rows) > 3:
        air = getattr(file, "saturation_fraction", 0.0)
        _draw_profile(panels[0], panels[1], np.hstack([*water, ice]), _label(rows[4]), air)
    for axes, view in zip(panels, views, strict=False):
        _draw_view(axes, view, norm)
    _draw_water(last, np.hstack(water), ice, norm)
    return picture
