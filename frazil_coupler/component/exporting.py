"""`FrazilComponent.export` on one rank."""

from typing import Any

import numpy as np

from frazil_coupler.component import checks, coupling
from frazil_coupler.component.anomaly import Anomaly
from frazil_coupler.component.call import Call
from frazil_coupler.component.context import Context
from frazil_coupler.declaration.causes import SHELF_RANGE
from frazil_coupler.declaration.operations import EXPORT
from frazil_coupler.errors import FrazilError, Report

_TENDENCIES = ("dSA_dt", "dCT_dt")


class Exporter:
    """Sweeps the columns, and keeps the coupler's sums.

    The engine changes the fields and adds to the sums in one go, so nothing can come between the two. With
    tendencies the host may yet drop the step: the engine then adds to a copy, which counts at `commit`.
    """

    def __init__(self) -> None:
        self.sums: coupling.Sums | None = None
        self._copy: coupling.Sums | None = None
        self._anomaly = Anomaly()

    def sweep(self, context: Context, SA: Any, CT: Any, dt: float, tendencies: Any, water: Any) -> Report:
        call = self._call(context, SA, CT, tendencies, water)
        before = self.sums
        sums = before or coupling.Sums(call.tile.map_shape, coupling.is_fortran(call.arrays["SA"]))
        if sums.maps.shape[1:] != call.tile.map_shape:
            raise FrazilError(
                f"the fields have columns in the shape {call.tile.map_shape}, but the sums so far have "
                f"{sums.maps.shape[1:]}. Restore this rank's own tile, halos included, or use a new "
                "component."
            )
        target = sums
        if tendencies is not None:
            target = self._copy = sums.copied_into(self._copy)
        call.arrays |= target.by_slot()
        plan, self.sums = context.plan(call), sums
        try:
            return context.report(call, plan(0.0 if tendencies is None else dt))
        except FrazilError:
            self.sums = before  # a first call that is refused must not fix their shape
            raise

    def commit(self, dt: float, tendencies: bool) -> None:
        """Count the last sweep as a step that the host has taken."""
        sums = self._copy if tendencies else self.sums
        assert sums is not None
        sums.interval += dt
        if tendencies:
            self.sums, self._copy = sums, self.sums

    def _call(self, context: Context, SA: Any, CT: Any, tendencies: Any, water: Any) -> Call:
        call = Call(EXPORT)
        take = call.write if tendencies is None else call.read
        take("SA", SA)
        take("CT", CT)
        if water is not None:
            call.write("water", water)
        if tendencies is not None:
            for name, array in zip(
                _TENDENCIES, checks.bundle("tendencies", tendencies, _TENDENCIES), strict=True
            ):
                call.write(name, array)
        by_atlas = context.config.host.salinity == "practical" and context.grid.longitude is not None
        context.lay(call, "shelf_fraction", *("longitude", "latitude") * by_atlas)
        if by_atlas:
            call.arrays |= self._anomaly.line(call, context.how)
            del call.arrays["longitude"]
        if "shelf_fraction" in call.arrays:
            _check_shelves(call)
        return call


def _check_shelves(call: Call) -> None:
    fraction = call.tile.align("shelf_fraction", call.arrays["shelf_fraction"])
    if (
        np.broadcast_to(fraction, call.tile.shape).strides[call.tile.axis]
        and call.tile.shape[call.tile.axis] > 1
    ):
        raise FrazilError(f"shelf_fraction must have one value a column: the shape {call.tile.map_shape}.")
    if call.first_in_water("shelf_fraction", 0.0, 1.0) is not None:
        raise FrazilError(SHELF_RANGE)
