"""One `type(frazil_component)` of a Fortran host.

The public methods take, by name, the arguments that are present in their Fortran namesakes, as arrays on
the host's memory; a scalar is an array of no axes. None of that memory is used after the call.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.component import FrazilComponent, coupling
from frazil_coupler.config import Config
from frazil_coupler.declaration.shim import COLLECTED, LENT
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import Deposit, State
from frazil_coupler.grid import Grid, Tile
from frazil_coupler.hosts.fortran.views import check_result

Array = np.ndarray
MOVING = ("step", "grow", "grow_and_rise", "rise", "export")


class Instance:
    """The component, and copies of the grid's arrays. Making one is collective."""

    def __init__(self, grid: Grid, kept: dict[str, Array], config: Config, comm: parallel.Comm) -> None:
        self.comm = comm
        self.component = FrazilComponent(grid, config, comm)
        self._grid, self.lock = grid, self.component._lock
        self._kept: dict[str, Array | None] = dict(kept)  # None once a call has brought its own

    @contextmanager
    def checking(self, operation: str) -> Iterator[None]:
        """Around the checks before an operation. If that is collective, the other ranks learn of an error.

        They hear of it in the one agreement that the component's operation makes, so success costs nothing.
        """
        try:
            yield
        except Exception as error:
            if operation in MOVING:
                with self.component._attempt():
                    raise
            parallel.agree(self.component._ranks.comm if operation == "restore" else None, error)

    def _begin(self, field: Array, dt: Array, given: dict[str, Array]) -> float:
        """Lay the grid's arrays, taking those that are lent out of `given`. Return dt."""
        lent = {array.name: given.pop(array.name) for array in LENT if array.name in given}
        axis = self._grid.vertical_axis
        if not field.ndim:
            raise FrazilError("the fields are scalars. Pass arrays of rank 1 to 4, not their first elements.")
        if axis is not None and axis >= field.ndim:
            raise FrazilError(f"vertical_axis is {axis + 1}, but the fields have the shape {field.shape}.")
        for name, array in (self._kept | lent).items():
            if array is None:
                raise FrazilError(
                    f"an earlier call had its own {name}, which is not kept. Pass {name} to every step, "
                    "grow, rise and export, or give it to update."
                )
            setattr(self._grid, name, array)
        self._kept |= dict.fromkeys(lent)
        return float(dt)

    def update(self, **given: Array) -> None:
        """Copy, into the same memory if it fits: the component's plans then stay valid."""
        for name, array in given.items():
            kept = self._kept.get(name)
            if kept is not None and (kept.shape, kept.dtype) == (array.shape, array.dtype):
                kept[...] = array
            else:
                self._kept[name] = array.copy("F")

    def step(
        self, SA_bulk: Array, h_pot_bulk: Array, w_Ih: Array, SA: Array, CT: Array, dt: Array, **lent: Array
    ) -> None:
        with self.checking("step"):
            seconds = self._begin(SA_bulk, dt, lent)
        self.component.step(SA_bulk, h_pot_bulk, w_Ih, seconds, out=State(SA, CT, w_Ih))

    def grow(self, SA_bulk: Array, h_pot_bulk: Array, w_classes: Array, dt: Array, **rest: Array) -> None:
        with self.checking("grow"):
            seconds = self._begin(SA_bulk, dt, rest)
            classes = self._classes(w_classes, SA_bulk)
        out = State(*map(rest.pop, State._fields))
        self.component.grow(SA_bulk, h_pot_bulk, classes, seconds, out=out, **rest)

    def grow_and_rise(self, SA_bulk: Array, h_pot_bulk: Array, dt: Array, **rest: Array) -> None:
        with self.checking("grow_and_rise"):
            seconds, maps = self._begin(SA_bulk, dt, rest), self._maps(rest, SA_bulk)
            classes = self._classes(rest.pop("w_classes"), SA_bulk)
        out = State(*map(rest.pop, State._fields))
        _, deposit = self.component.grow_and_rise(SA_bulk, h_pot_bulk, classes, seconds, out=out, **rest)
        for name, array in maps.items():
            array[...] = getattr(deposit, name)

    def _maps(self, given: dict[str, Array], field: Array) -> dict[str, Array]:
        """Take the arrays for the deposit out of `given`."""
        maps = {name: given.pop(name) for name in Deposit._fields if name in given}
        for name, array in maps.items():
            check_result(name, array, Tile(self._grid, field.shape).map_shape)
        return maps

    def _classes(self, w_classes: Array, field: Array) -> Array:
        check_result("w_classes", w_classes, (*field.shape, len(self.component._context.sizes)))
        return np.moveaxis(w_classes, -1, 0)

    def totals(self, sums: Array, counts: Array) -> None:
        totals = self.component.totals()
        sums[:], counts[:] = totals[: len(sums)], totals[len(sums) :]

    def report(self, counts: Array, first_invalid: Array) -> None:
        report = self.component.report
        index = report.first_invalid or ()
        counts[:], first_invalid[:] = report[: len(counts)], 0
        first_invalid[: len(index)] = [i + 1 for i in index]

    def rise(self, SA_bulk: Array, h_pot_bulk: Array, w_Ih: Array, dt: Array, **rest: Array) -> None:
        with self.checking("rise"):
            seconds, maps = self._begin(SA_bulk, dt, rest), self._maps(rest, SA_bulk)
            if "w_classes" in rest:
                rest["w_classes"] = self._classes(rest["w_classes"], w_Ih)
        deposit = self.component.rise(SA_bulk, h_pot_bulk, w_Ih, seconds, **rest)
        for name, array in maps.items():
            array[...] = getattr(deposit, name)

    def rise_velocities(self, **wanted: Array) -> None:
        velocities = self.component.rise_velocities
        for name, array in wanted.items():
            array[...] = len(velocities) if name == "classes" else velocities

    def export(self, SA: Array, CT: Array, dt: Array, water: Array | None = None, **rates: Array) -> None:
        with self.checking("export"):
            seconds = self._begin(SA, dt, rates)
            if len(rates) == 1:
                raise FrazilError("for tendencies, give both dSA_dt and dCT_dt.")
        self.component.export(SA, CT, seconds, tendencies=[*rates.values()] or None, water=water)

    def collect(self, **wanted: Array) -> None:
        if (sums := self.component._exporter.sums) is not None:
            for name, array in wanted.items():
                check_result(name, array, () if name == "interval" else sums.maps.shape[1:])
        open_water, shelf, *rest = self.component.collect()
        values = dict(
            zip([*(a.name for a in COLLECTED), "interval"], [*open_water, *shelf, *rest], strict=True)
        )
        for name, array in wanted.items():
            array[...] = values[name]

    def save(self, sums: Array, interval: Array, format_version: Array, memory: Array | None = None) -> None:
        _check_sums(sums)
        kept = self.component._memory
        if memory is None and kept is not None:
            raise FrazilError("grow has a memory, which a restart needs: pass save and restore `memory`.")
        if memory is not None:
            kept = np.zeros(memory.shape) if kept is None else kept
            check_result("memory", memory, kept.shape)
        saved = coupling.save(self.component._exporter.sums or coupling.Sums(sums.shape[:-1]), kept)
        check_result("sums", sums, (*saved[coupling.MAPS[0]].shape, len(coupling.MAPS)))
        for n, name in enumerate(coupling.MAPS):
            sums[..., n] = saved[name]
        interval[...], format_version[...] = saved["interval"], saved["format_version"]
        if memory is not None:
            memory[...] = kept

    def restore(
        self, sums: Array, interval: Array, format_version: Array, memory: Array | None = None
    ) -> None:
        with self.checking("restore"):
            _check_sums(sums)
        saved = {name: sums[..., n] for n, name in enumerate(coupling.MAPS)}
        if memory is not None and format_version > 1:
            saved[coupling.MEMORY] = memory
        self.component.restore(saved | {"interval": interval, "format_version": format_version})


def _check_sums(sums: Array) -> None:
    if sums.dtype != np.float64 or sums.shape[-1:] != (len(coupling.MAPS),):
        raise FrazilError("sums must be real64, with a map's axes and then one of length frazil_saved_maps.")
