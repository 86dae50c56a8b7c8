"""The picture of a run: sections of supercooling, ice and salinity, the deposit, and the budgets."""

from typing import NamedTuple

import matplotlib as mpl
import netCDF4
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, Colormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from frazil_coupler.plots.section import Array, Section, clock
from frazil_coupler.plots.style import BLUE, ICE_COLOURS, INK, RED, ROCK, SHELF, chosen_record

_LEAST_ICE = 1e-9  # kg/kg: the size of crystals that are fewer is not drawn
_PROCESS_COLOURS = {
    "freezing": BLUE,
    "melting": RED,
    "deposition": "#2a9d8f",
    "surface_fluxes": "#7b5ea7",
    "shelf_melt": RED,
    "restoring": "#e0a030",
}


class _Shading(NamedTuple):
    """A field to draw, and how."""

    title: str
    units: str
    values: Array
    levels: Array
    colours: Colormap | str
    is_split: bool = False  # do the scale's steps change at 0?


def _levels(low: float, high: float, count: int) -> Array:
    return np.asarray(MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(low, max(high, low + 1e-6)))


def _shadings(section: Section, grows: bool) -> list[_Shading]:
    def finite(name: str, scale: float) -> Array:
        return np.where(section.wet, section.read(name), np.nan) * scale

    cold = finite("remaining_supercooling" if grows else "supercooling", 1e3)
    ice, SA = finite("w_Ih", 1e6), finite("SA", 1)
    # Supercooling is small beside the warmth elsewhere, so each side of 0 gets its own half of the scale.
    warmer = -_levels(0, max(-np.nanmin(cold), 1), 10)[::-1]
    colder = _levels(0, max(np.nanmax(cold), 1e-3), 10)
    colours = [
        *mpl.colormaps["Oranges"](np.linspace(0.72, 0.04, len(warmer) - 1)),
        *mpl.colormaps["Blues"](np.linspace(0.35, 1, len(colder) - 1)),
    ]
    levels = np.concatenate([warmer[:-1], colder])
    salinities = _levels(np.nanmin(SA), max(np.nanmax(SA), np.nanmin(SA) + 1e-3), 24)
    title = "Supercooling that remains" if grows else "Supercooling that frazil relieves"
    shadings = [
        _Shading(title, "mK (negative: above freezing)", cold, levels, ListedColormap(colours), True),
        _Shading("Frazil ice", "mg/kg", ice, _levels(0, max(np.nanmax(ice), 1e-3), 30), ICE_COLOURS),
    ]
    if grows:
        radius = np.where(ice > _LEAST_ICE * 1e6, finite("mean_radius", 1e3), np.nan)
        sizes = _levels(0, np.nanmax(radius, initial=1e-3), 24)
        shadings.append(_Shading("Mean radius of the crystals", "mm", radius, sizes, "viridis"))
    return [*shadings, _Shading("Absolute Salinity", "g/kg", SA, salinities, "YlGnBu")]


def _draw_section(axes: Axes, section: Section, shading: _Shading) -> None:
    along, depth, values = section.mesh(np.clip(shading.values, shading.levels[0], shading.levels[-1]))
    norm = BoundaryNorm(shading.levels, mpl.colormaps.get_cmap(shading.colours).N)
    filled = axes.contourf(along, depth, values, shading.levels, cmap=shading.colours, norm=norm)
    ticks = shading.levels[:: 5 if len(shading.levels) > 14 else 2]
    bar = axes.figure.colorbar(filled, ax=axes, label=shading.units, pad=0.015, ticks=ticks, format="%g")
    if shading.is_split:
        bar.set_ticks(list(shading.levels[np.count_nonzero(shading.levels < 0) % 2 :: 2]))  # 0 among them
        bar.set_label(f"{shading.units}\nthe scale changes at 0")
        bar.ax.axhline(0, color=INK, linewidth=1.5)
    bar.minorticks_off()
    bar.outline.set_visible(False)

    floor = 1.04 * section.bed.max()
    axes.set_facecolor(ROCK)  # shows where the slice crosses land, and below the bed
    water = np.pad(section.is_sea, 1, mode="edge")
    axes.fill_between(along[0], depth[0], depth[-1], water, color="white", linewidth=0, zorder=0)
    axes.fill_between(along[0], 0, depth[0], color=SHELF, linewidth=0)
    for edge in (np.where(depth[0] > 0, depth[0], np.nan), depth[-1]):
        axes.plot(along[0], edge, color=INK, linewidth=0.6)
    if (section.draft > 0.15 * floor).mean() > 0.3:
        i = int(np.flatnonzero(section.draft > 0.15 * floor).mean() / 2)
        axes.text(section.along[i], section.draft[i] / 2.5, "ice shelf", ha="center", style="italic")
    axes.set(xlim=section.limits, ylim=(floor, 0), xlabel=section.label, ylabel="depth (m)")
    axes.set_title(shading.title)


def _draw_flow(axes: Axes, section: Section) -> None:
    """Streamlines of the overturning, each with an arrow on its upper and its lower branch."""
    along, depth, stream = section.mesh(section.read("overturning"))
    peak = stream.flat[np.abs(stream).argmax()]
    if section.axis != "x" or not peak:
        return
    lines = axes.contour(along, depth, stream / peak, [0.3, 0.8], colors=INK, linewidths=0.6, alpha=0.6)
    for line in (line for level in lines.allsegs for line in level if len(line) > 20):
        x, z = line.T
        # Depth grows downwards, so a loop that runs to +x along its top has a positive area.
        if np.sum(x * np.roll(z, -1) - np.roll(x, -1) * z) * peak < 0:
            x, z = x[::-1], z[::-1]
        middle = (x.min() + x.max()) / 2
        for n in np.flatnonzero((x[:-1] < middle) != (x[1:] < middle)):
            arrow = {"arrowstyle": "-|>", "color": INK, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", (x[n + 1], z[n + 1]), (x[n], z[n]), arrowprops=arrow)


def _draw_parcel(axes: Axes, section: Section, shading: _Shading) -> None:
    p = section.read("p")[0]
    is_lifted = np.ptp(p) > 0
    axes.plot(p if is_lifted else section.along, shading.values[0], color=BLUE)
    axes.set(
        title=shading.title, ylabel=shading.units, xlabel="pressure (dbar)" if is_lifted else section.label
    )
    axes.ticklabel_format(useOffset=False)
    axes.xaxis.set_inverted(bool(is_lifted))


def _draw_deposit(axes: Axes, section: Section) -> None:
    has_shelf = (section.draft[section.is_sea] > 0).any()
    laid, units = section.rate("deposited_ice")
    is_marine = laid[section.draft > 0].sum() > laid.sum() / 2
    curves = [(laid, BLUE, "marine ice laid down" if is_marine else "frazil deposited")]
    if has_shelf:
        curves.append((-section.rate("shelf_melt")[0], RED, "shelf melted"))
    for values, colour, label in curves:
        axes.plot(section.along, values, color=colour, label=label)
        axes.fill_between(section.along, values, color=colour, alpha=0.2, linewidth=0)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.set(xlim=section.limits, xlabel=section.label, ylabel=units)
    axes.set_title("Ice gained and lost at the top" if has_shelf else "Ice deposited at the top")
    axes.legend()


def _ice(file: netCDF4.Dataset, name: str, record: int) -> float:
    """A class's sum over all columns in kg/m2, a layer at a time: the file may be larger than memory."""
    layers = range(len(file["z"]))
    return sum(np.sum(file[name][record, k] * file["cell_mass"][k]) for k in layers)


def _draw_sizes(axes: Axes, file: netCDF4.Dataset, record: int) -> None:
    """How the ice is spread over the classes now, and when the water was most supercooled."""
    classes = file.get_variables_by_attributes(radius_in_m=lambda radius: radius is not None)
    radii: Array = 1e3 * np.array([variable.radius_in_m for variable in classes])
    coldest = int(np.argmax(file["largest_supercooling"][: record + 1]))
    for shown, (colour, label) in {coldest: (RED, "at the peak"), record: (BLUE, "now")}.items():
        ice = np.array([_ice(file, variable.name, shown) for variable in classes])
        if ice.any():
            axes.plot(radii, 100 * ice / ice.sum(), ".-", color=colour, label=label)
    axes.set(title="Sizes", xscale="log", xlabel="radius (mm)", ylabel="% of the suspended ice")
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])  # room for the legend
    axes.xaxis.set_major_formatter("{x:g}")
    if axes.lines:
        axes.legend(loc="upper left", ncols=2, handlelength=1.2, columnspacing=1)


def _draw_supercooling(axes: Axes, file: netCDF4.Dataset, record: int) -> None:
    """The largest supercooling anywhere, through time."""
    times, unit = clock(file, record)
    axes.plot(times, 1e3 * np.maximum(file["largest_supercooling"][: record + 1], 0), color=BLUE)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.set(title="Largest supercooling", xlabel=f"time ({unit}s)", ylabel="mK", xmargin=0)


def _draw_budget(axes: Axes, file: netCDF4.Dataset, name: str, record: int) -> None:
    def series(variable: str) -> Array:
        return file[variable][: record + 1]

    (times, unit), total = clock(file, record), series(f"{name}_total")
    curves = {
        process: gain - gain[0]
        for process in _PROCESS_COLOURS
        if f"{name}_by_{process}" in file.variables and (gain := series(f"{name}_by_{process}")).any()
    }
    largest = max(np.abs(values).max() for values in (total - total[0], *curves.values()))
    power = 3 * int(np.log10(largest) // 3) if largest else 0
    for process, gain in curves.items():
        axes.plot(times, gain / 10.0**power, color=_PROCESS_COLOURS[process], label=process.replace("_", " "))
    axes.plot(times, (total - total[0]) / 10.0**power, color=INK, linestyle="--", label="net")
    units = f"$10^{{{power}}}$ " * bool(power) + file[f"{name}_total"].units
    axes.set(xlabel=f"time ({unit}s)", ylabel=f"gain ({units})", xmargin=0)
    residual = np.abs(series(f"{name}_residual")).max()
    axes.set_title(f"{name.capitalize()} budget")
    axes.set_title(
        f"closes to {residual:.0e}" if residual else "closes exactly", loc="right", size=8, weight=400
    )
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1.2, borderaxespad=0.2)


def figure(file: netCDF4.Dataset, record: int | None) -> Figure:
    """Draw a history, up to one of its records."""
    record = chosen_record(record, len(file["time"]))
    section = Section(file, record)
    grows, (times, unit) = "mean_radius" in file.variables, clock(file, record)
    picture = Figure(figsize=(13, 12.3 if grows else 9))
    picture.suptitle(f"{file.title}: {unit} {times[-1]:.4g}{section.note}", parse_math=False)
    upper, lower = picture.subfigures(2, height_ratios=[4 if grows else 2.7, 1], squeeze=False).flat
    panels = list(upper.subplots(3 if grows else 2, 2).flat)
    if grows:
        place = panels[3].get_subplotspec().subgridspec(1, 2)
        panels.pop(3).remove()
        _draw_sizes(upper.add_subplot(place[0]), file, record)
        _draw_supercooling(upper.add_subplot(place[1]), file, record)
    is_parcel = section.axis == "time" and len(file["z"]) == 1
    for axes, shading in zip(panels[:-1], _shadings(section, grows), strict=True):
        (_draw_parcel if is_parcel else _draw_section)(axes, section, shading)
    if not is_parcel:
        _draw_flow(panels[0], section)
    _draw_deposit(panels[-1], section)
    for axes, name in zip(lower.subplots(1, 3), ("ice", "salt", "enthalpy"), strict=True):
        _draw_budget(axes, file, name, record)
    return picture
