"""One rank's share of the wet columns of a grid file."""

from typing import Any, NamedTuple

import numpy as np

from frazil_coupler.errors import FrazilError
from frazil_coupler.hosts.yac.config import YacConfig
from frazil_coupler.netcdf.opening import open_input

_PRESSURE_UNITS = {
    "dbar": ("dbar", "dbars", "decibar", "decibars"),
    "Pa": ("pa", "pascal", "pascals"),
    "depth": ("m", "meter", "meters", "metre", "metres"),
}
_PRESSURE_UNITS["height"] = _PRESSURE_UNITS["depth"]


class Columns(NamedTuple):
    """Positions in radians, and arrays of (level, column) whose axes may have length 1."""

    longitude: np.ndarray
    latitude: np.ndarray
    p: np.ndarray | None
    mask: np.ndarray | None


class _Reader:
    """Cuts variables along the first horizontal dimension, and lays them out as (level, column)."""

    def __init__(self, config: YacConfig, file: Any, rank: int, size: int) -> None:
        self._file, self._names = file, config.grid
        self._levels: tuple[str, ...] = ()
        positions = (*self.variable("latitude").dimensions, *self.variable("longitude").dimensions)
        self._extents = {name: len(file.dimensions[name]) for name in positions}
        self._cut = {}
        for name, extent in list(self._extents.items())[:1]:
            start, stop = extent * rank // size, extent * (rank + 1) // size
            self._cut[name], self._extents[name] = slice(start, stop), stop - start

    def variable(self, key: str) -> Any:
        name = getattr(self._names, key)
        if name not in self._file.variables:
            raise FrazilError(
                f"{self._names.file} has no variable {name}. Set grid.{key} to one of "
                f"{', '.join(self._file.variables)}."
            )
        return self._file.variables[name]

    def units(self, key: str) -> str:
        return str(getattr(self.variable(key), "units", "")).strip()

    def read(self, key: str, fill: float) -> np.ndarray:
        variable = self.variable(key)
        own = variable.dimensions
        levels = tuple(
            d for d, n in zip(own, variable.shape, strict=True) if d not in self._extents and n != 1
        )
        if len(levels) > 1 or len({*levels, *self._levels}) > 1:
            raise FrazilError(
                f"{self._names.file}: {variable.name} has the dimensions {own}. Besides the positions' "
                f"{tuple(self._extents)}, the pressure and the mask may have just one: the levels."
            )
        self._levels = levels or self._levels
        part = variable[(*(self._cut.get(d, slice(None)) for d in own), ...)]
        values: np.ndarray = np.ma.filled(np.ma.asarray(part, float), fill)
        order = [*(d for d in own if d not in self._extents), *(d for d in self._extents if d in own)]
        count = len(self._file.dimensions[levels[0]]) if levels else 1
        shape = [count, *(n if d in own else 1 for d, n in self._extents.items())]
        values = values.transpose([own.index(d) for d in order]).reshape(shape)
        return np.broadcast_to(values, (count, *self._extents.values())).reshape(count, -1)

    def radians(self, key: str) -> np.ndarray:
        units = self.units(key).lower()
        if not units.startswith(("deg", "rad")):
            raise FrazilError(
                f"{self._names.file}: {self.variable(key).name} has the units {units!r}. "
                "Give it the attribute units, as degrees or radians."
            )
        values = self.read(key, np.nan)[0]
        return np.radians(values) if units.startswith("deg") else values


def read(config: YacConfig, rank: int, size: int) -> Columns:
    """The columns that have a wet cell, in this rank's slab of the file."""
    grid, kind = config.grid, config.frazil.host.pressure
    with open_input(grid.file) as file:
        reader = _Reader(config, file, rank, size)
        longitude, latitude = reader.radians("longitude"), reader.radians("latitude")
        if grid.p and reader.units("p").lower() not in ("", *_PRESSURE_UNITS[kind]):
            raise FrazilError(
                f"{grid.file}: {grid.p} has the units {reader.units('p')!r}, but frazil.host.pressure is "
                f"{kind}. Set that to dbar, Pa, or depth or height (m), and convert any other unit."
            )
        p = reader.read("p", np.nan) if grid.p else None
        mask = np.abs(reader.read("mask", 0.0)) > 0 if grid.mask else None
    wet = np.ones(longitude.size, bool) if mask is None else mask.any(axis=0)
    if not (np.isfinite(longitude[wet]) & (np.abs(latitude[wet]) <= np.pi / 2 + 1e-6)).all():
        raise FrazilError(
            f"{grid.file}: a wet column's position is missing, or beyond a pole. Check grid.longitude, "
            "grid.latitude, their units, and grid.mask."
        )
    p, mask = (None if values is None else values.compress(wet, axis=1) for values in (p, mask))
    return Columns(longitude[wet], latitude[wet], p, mask)


def even_out(own: Columns, comm: Any) -> Columns:
    """Give every rank as many columns, wherever the land is. YAC takes no rank without any. Collective."""
    counts = comm.allgather(own.longitude.size)
    total, before = sum(counts), sum(counts[: comm.rank])
    if total < comm.size:
        raise FrazilError(f"{comm.size} ranks cannot share {total} wet columns. Start fewer.")
    cuts = [max(total * rank // comm.size - before, 0) for rank in range(1, comm.size)]
    return Columns._make(
        None if values is None else np.concatenate(comm.alltoall(np.split(values, cuts, axis=-1)), axis=-1)
        for values in own
    )


def position(longitude: np.ndarray, latitude: np.ndarray, column: int) -> str:
    """In words and degrees."""
    return f"longitude {np.degrees(longitude[column]):.6g}, latitude {np.degrees(latitude[column]):.6g}"


def require_distinct(config: YacConfig, longitude: np.ndarray, latitude: np.ndarray) -> None:
    """Of all ranks' columns. They are matched by position, so two in one place would swap their water."""
    if not longitude.size:
        raise FrazilError(f"{config.grid.file} has no wet column. grid.mask must be nonzero in the water.")
    xyz = [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    _, first, counts = np.unique(
        np.rint(1e9 * np.array(xyz)).astype(int), axis=1, return_index=True, return_counts=True
    )
    if counts.max() > 1:
        where = position(longitude, latitude, first[counts.argmax()])
        raise FrazilError(
            f"{config.grid.file} has {counts.max()} wet columns at {where}. "
            "Give each its own position, and mask any halo."
        )
