"""`FrazilComponent.export` on one rank."""

from typing import Any

import numpy as np

from frazil_coupler.budget import Report
from frazil_coupler.component import checks, coupling, diagnosis
from frazil_coupler.component.conversion import Converted, wet_cells
from frazil_coupler.component.plans import Plan
from frazil_coupler.component.setting import Setting
from frazil_coupler.engine.tasks import COLUMN_RESULTS, ExportFields, ExportSettings
from frazil_coupler.errors import FrazilError
from frazil_coupler.grid import Tile

_TENDENCIES = ("the tendency of SA", "the tendency of CT")


class Exporter:
    """Sweeps the columns, and keeps the coupler's sums."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self.sums: coupling.Sums | None = None
        self._columns = np.empty(0)
        self._pending: tuple[np.ndarray, np.ndarray | None] | None = None

    def sweep(self, SA: Any, CT: Any, dt: float, tendencies: Any, water: Any) -> Report:
        """Check and sweep. Ice that leaves the host's fields is summed at once; tendencies' at `commit`."""
        setting, grid = self._setting, self._setting.grid
        self._pending = None
        take = checks.output if tendencies is None else checks.field
        fields = {"SA": take("SA", SA), "CT": take("CT", CT)}
        written = {} if water is None else {"water": checks.output("water", water)}
        if tendencies is not None:
            tendencies = checks.outputs("tendencies", tendencies, _TENDENCIES)
            written |= dict(zip(_TENDENCIES, tendencies, strict=True))
        checks.same_shape(fields | written)
        tile = Tile(grid, fields["SA"].shape)
        p, mask = setting.pressure(grid, tile.shape), checks.optional("mask", grid.mask)
        read = {"p": p, "cell_mass": setting.cell_mass("export")}
        checks.apart(*((fields | written, read) if tendencies is None else (written, fields | read)))
        maps = self._maps_for(tile, fields["SA"])
        shelf_fraction = self._shelf_fraction(tile, mask)

        converted, rates = None, tendencies
        if setting.converts:
            converted = Converted(setting.config.host, grid, fields["SA"], fields["CT"], p)
            fields, rates = {"SA": converted.SA, "CT": converted.CT}, None
        dSA_dt, dCT_dt = rates or (None, None)
        water = written.get("water")
        arrays = fields | read | {"dSA_dt": dSA_dt, "dCT_dt": dCT_dt, "water": water, "mask": mask}
        export = setting.config.export
        how = ExportSettings(
            setting.config.method, export.mode == "heat_only", export.melt_depth, dt if rates else 0
        )

        def make_plan() -> Plan:
            views: dict[str, Any] = {
                name: a if a is None else tile.columns(name, a) for name, a in arrays.items()
            }
            return setting.engine.plan_export(how, ExportFields(**views), self._columns)

        tally = setting.plans.get(how, [*arrays.values(), self._columns], make_plan)()
        if converted is not None:
            converted.hand_back(tendencies, dt)
            if tendencies is not None and water is not None:
                water[wet_cells(tile, mask)] /= dt
        self._pending = maps, shelf_fraction
        if tendencies is None:
            self.commit(0.0)
        if tally.first_invalid is None:
            return Report(*tally[:4])
        return diagnosis.report(
            tally, setting.rank, tile, tile.column_index(tally.first_invalid), fields | read
        )

    def commit(self, dt: float) -> None:
        """Count the last sweep as a step that the host has taken."""
        assert self.sums is not None
        if self._pending is not None:
            maps, shelf_fraction = self._pending
            coupling.add_export(maps, self._columns, shelf_fraction)
            self._pending = None
        self.sums.interval += dt

    def _maps_for(self, tile: Tile, field: np.ndarray) -> np.ndarray:
        """The interior of the sums; the buffer for the engine's results is made to match."""
        fortran_order = abs(field.strides[0]) < abs(field.strides[-1]) if tile.map_shape else False
        if self.sums is None:
            self.sums = coupling.Sums(tile.map_shape, fortran_order)
        if self.sums.maps.shape[1:] != tile.map_shape:
            raise FrazilError(
                f"the fields have columns in the shape {tile.map_shape}, but the sums so far have "
                f"{self.sums.maps.shape[1:]}. Restore this rank's own tile, halos included, "
                "or use a new component."
            )
        maps = tile.map_interior(self.sums.maps)
        if self._columns.shape != (len(COLUMN_RESULTS), *maps.shape[1:]):
            self._columns = coupling.new_maps(len(COLUMN_RESULTS), maps.shape[1:], fortran_order)
        return maps

    def _shelf_fraction(self, tile: Tile, mask: np.ndarray | None) -> np.ndarray | None:
        fraction = checks.optional("shelf_fraction", self._setting.grid.shelf_fraction)
        if fraction is None:
            return None
        fraction = tile.columns("shelf_fraction", fraction)
        if len(fraction) > 1 and fraction.strides[0] and fraction.size:
            raise FrazilError(f"shelf_fraction must have one value a column: the shape {tile.map_shape}.")
        fraction = fraction[0] if len(fraction) else np.zeros(fraction.shape[1:])
        with np.errstate(invalid="ignore"):
            wrong = ~((fraction >= 0) & (fraction <= 1))
        if wrong.any() and (wrong & tile.columns("mask", wet_cells(tile, mask))).any():
            raise FrazilError(
                "shelf_fraction must lie from 0 (open water) to 1 (ice shelf) in every wet column."
            )
        return fraction
