"""One `type(frazil_component)` of a Fortran host.

The public methods take the arguments of their namesakes in fortran_shim/shim/frazil_shim.f90, as arrays on
the host's memory; a scalar is an array of no axes. None of that memory is used after the call.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.component import FrazilComponent, coupling
from frazil_coupler.config import Config
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import Deposit, State
from frazil_coupler.grid import Grid, Tile
from frazil_coupler.hosts.fortran_views import along, check_result

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Array = np.ndarray
Optional = np.ndarray | None

_MOVING = ("p", "mask", "cell_mass")
_COLLECTED = (*Deposit._fields, *(f"shelf_{name}" for name in Deposit._fields), "Fioo_q", "t_freezing")


class Checks:
    """Around checks that come before a collective operation: a rank that fails them tells the others.

    They hear of it in the one agreement that the component's operation makes, so success costs nothing.
    """

    def __init__(self, comm: Intracomm | None) -> None:
        self._comm = comm

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, Exception):
            parallel.agree(self._comm, error)


class Instance:
    """The component, and copies of the grid's arrays. Making one is collective."""

    def __init__(self, grid: Grid, kept: dict[str, Array], config: Config, comm: Intracomm | None) -> None:
        self.comm = comm
        self._component = FrazilComponent(grid, config, comm)
        self._grid = grid
        self._kept: dict[str, Optional] = dict(kept)  # None once a call has brought its own
        self._laid_for: tuple[int, ...] | None = None
        by_policy = Checks(comm if config.on_invalid == "raise" else None)
        self.checks = {"step": by_policy, "rise": by_policy, "export": by_policy, "restore": Checks(comm)}

    def _lay_grid(self, shape: tuple[int, ...], *lent: Optional) -> None:
        """Fit the grid's arrays to fields of this shape."""
        given = {name: array for name, array in zip(_MOVING, lent, strict=True) if array is not None}
        if shape == self._laid_for and not given:
            return
        self._laid_for = None
        axis = self._grid.vertical_axis
        if not shape:
            raise FrazilError("the fields are scalars. Pass arrays of rank 1 to 3, not their first elements.")
        if axis is not None and axis >= len(shape):
            raise FrazilError(f"vertical_axis is {axis + 1}, but the fields have the shape {shape}.")
        for name, array in (self._kept | given).items():
            if array is None:
                raise FrazilError(
                    f"an earlier call had its own {name}, which is not kept. Pass {name} to every step, rise "
                    "and export, or give it to update."
                )
            setattr(self._grid, name, along(name, array, shape, axis))
        self._kept |= dict.fromkeys(given)
        self._laid_for = None if given else shape

    def update(self, p: Optional, mask: Optional, cell_mass: Optional, shelf_fraction: Optional) -> None:
        """Copy, into the same memory if it fits: the component's plans then stay valid."""
        given = {"p": p, "mask": mask, "cell_mass": cell_mass, "shelf_fraction": shelf_fraction}
        for name, array in given.items():
            if array is None:
                continue
            kept = self._kept.get(name)
            if kept is not None and (kept.shape, kept.dtype) == (array.shape, array.dtype):
                kept[...] = array
            else:
                self._kept[name], self._laid_for = array.copy("F"), None

    def step(
        self,
        SA_bulk: Array,
        h_pot_bulk: Array,
        w_Ih: Array,
        SA: Array,
        CT: Array,
        dt: Array,
        p: Optional,
        mask: Optional,
        cell_mass: Optional,
    ) -> str:
        """Like rise and export, it returns what `on_invalid: flag` has to say."""
        with self.checks["step"]:
            self._lay_grid(SA_bulk.shape, p, mask, cell_mass)
            seconds = _seconds(dt)
        self._component.step(SA_bulk, h_pot_bulk, w_Ih, seconds, out=State(SA, CT, w_Ih))
        return self._component.report.message

    def totals(self, sums: Array, counts: Array) -> None:
        totals = self._component.totals()
        sums[:], counts[:] = totals[: len(sums)], totals[len(sums) :]

    def report(self, counts: Array, first_invalid: Array) -> None:
        report = self._component.report
        index = report.first_invalid or ()
        counts[:], first_invalid[:] = report[: len(counts)], 0
        first_invalid[: len(index)] = [i + 1 for i in index]

    def rise(
        self,
        SA_bulk: Array,
        h_pot_bulk: Array,
        w_Ih: Array,
        dt: Array,
        w_classes: Optional,
        ice_mass: Optional,
        ice_enthalpy: Optional,
        salt: Optional,
        heat: Optional,
        p: Optional,
        mask: Optional,
        cell_mass: Optional,
    ) -> str:
        maps = ice_mass, ice_enthalpy, salt, heat
        with self.checks["rise"]:
            self._lay_grid(SA_bulk.shape, p, mask, cell_mass)
            seconds = _seconds(dt)
            map_shape = Tile(self._grid, SA_bulk.shape).map_shape
            for name, array in zip(Deposit._fields, maps, strict=True):
                check_result(name, array, map_shape)
            check_result("w_classes", w_classes, (*w_Ih.shape, len(self._component.rise_velocities)))
        classes = None if w_classes is None else np.moveaxis(w_classes, -1, 0)
        _fill(maps, self._component.rise(SA_bulk, h_pot_bulk, w_Ih, seconds, w_classes=classes))
        return self._component.report.message

    def rise_velocities(self, classes: Array, velocities: Optional) -> None:
        _fill([classes, velocities], [len(self._component.rise_velocities), self._component.rise_velocities])

    def export(
        self,
        SA: Array,
        CT: Array,
        dt: Array,
        dSA_dt: Optional,
        dCT_dt: Optional,
        water: Optional,
        p: Optional,
        mask: Optional,
        cell_mass: Optional,
    ) -> str:
        with self.checks["export"]:
            self._lay_grid(SA.shape, p, mask, cell_mass)
            seconds = _seconds(dt)
            if (dSA_dt is None) != (dCT_dt is None):
                raise FrazilError("for tendencies, give both dSA_dt and dCT_dt.")
        tendencies = None if dSA_dt is None or dCT_dt is None else (dSA_dt, dCT_dt)
        self._component.export(SA, CT, seconds, tendencies=tendencies, water=water)
        return self._component.report.message

    def collect(
        self,
        ice_mass: Optional,
        ice_enthalpy: Optional,
        salt: Optional,
        heat: Optional,
        shelf_ice_mass: Optional,
        shelf_ice_enthalpy: Optional,
        shelf_salt: Optional,
        shelf_heat: Optional,
        Fioo_q: Optional,
        t_freezing: Optional,
        interval: Optional,
    ) -> None:
        shelf = shelf_ice_mass, shelf_ice_enthalpy, shelf_salt, shelf_heat
        maps = [ice_mass, ice_enthalpy, salt, heat, *shelf, Fioo_q, t_freezing]
        held = self._component.save().get(coupling.MAPS[0])
        for name, array in zip(_COLLECTED, maps, strict=True):
            if held is not None:
                check_result(name, array, held.shape)
        check_result("interval", interval, ())
        fields = self._component.collect()
        _fill([*maps, interval], [*fields.open_water, *fields.shelf, *fields[2:]])

    def save(self, sums: Array, interval: Array, format_version: Array) -> None:
        _check_sums(sums)
        saved = self._component.save()
        if coupling.MAPS[0] not in saved:
            saved = coupling.Sums(sums.shape[:-1]).save()
        check_result("sums", sums, (*saved[coupling.MAPS[0]].shape, len(coupling.MAPS)))
        for n, name in enumerate(coupling.MAPS):
            sums[..., n] = saved[name]
        interval[...], format_version[...] = saved["interval"], saved["format_version"]

    def restore(self, sums: Array, interval: Array, format_version: Array) -> None:
        with self.checks["restore"]:
            _check_sums(sums)
        maps = {name: sums[..., n] for n, name in enumerate(coupling.MAPS)}
        self._component.restore(maps | {"interval": interval, "format_version": format_version})


def _seconds(dt: Array) -> float:
    if dt.ndim:
        raise FrazilError("dt is an array. Give the time step as a positive number of seconds.")
    return float(dt)


def _check_sums(sums: Array) -> None:
    if sums.dtype != np.float64 or sums.shape[-1:] != (len(coupling.MAPS),):
        raise FrazilError("sums must be real64, with a map's axes and then one of length frazil_saved_maps.")


def _fill(arrays: Sequence[Optional], values: Sequence[Any]) -> None:
    for array, value in zip(arrays, values, strict=True):
        if array is not None:
            array[...] = value
