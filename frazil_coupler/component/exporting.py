"""`FrazilComponent.export` on one rank."""

from typing import Any

import numpy as np

from frazil_coupler.budget import Report
from frazil_coupler.component import checks, coupling, diagnosis
from frazil_coupler.component.conversion import Converted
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
        self._pending: tuple[np.ndarray, np.ndarray] | None = None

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
        kept = read | {"mask": mask}
        checks.apart(*((fields | written, kept) if tendencies is None else (written, fields | kept)))
        sums = self._sums_for(tile, fields["SA"])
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
                water[tile.wet(mask)] /= dt
        self.sums = sums  # not before: a first call that is refused must not fix their shape
        self._pending = tile.map_interior(sums.maps), shelf_fraction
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

    def _sums_for(self, tile: Tile, field: np.ndarray) -> coupling.Sums:
        """The sums so far, or new ones. The buffer for the engine's results is made to match."""
        fortran_order = abs(field.strides[0]) < abs(field.strides[-1]) if tile.map_shape else False
        sums = self.sums or coupling.Sums(tile.map_shape, fortran_order)
        if sums.maps.shape[1:] != tile.map_shape:
            raise FrazilError(
                f"the fields have columns in the shape {tile.map_shape}, but the sums so far have "
                f"{sums.maps.shape[1:]}. Restore this rank's own tile, halos included, "
                "or use a new component."
            )
        interior = tile.map_interior(sums.maps).shape[1:]
        if self._columns.shape != (len(COLUMN_RESULTS), *interior):
            self._columns = coupling.new_maps(len(COLUMN_RESULTS), interior, fortran_order)
        return sums

    @np.errstate(invalid="ignore")  # land may hold anything
    def _shelf_fraction(self, tile: Tile, mask: np.ndarray | None) -> np.ndarray:
        """By column of the interior, or one value for all."""
        fraction = checks.optional("shelf_fraction", self._setting.grid.shelf_fraction)
        if not all(tile.shape) or (fraction is None and mask is None):
            return np.zeros(())
        if fraction is None:
            assert mask is not None
            return 1.0 - (np.abs(tile.columns("mask", mask)[:1], dtype=float) > 0).any(axis=0)
        fraction = tile.columns("shelf_fraction", fraction)
        if len(fraction) > 1 and fraction.strides[0] and fraction.size:
            raise FrazilError(f"shelf_fraction must have one value a column: the shape {tile.map_shape}.")
        fraction = np.asarray(fraction[0], float) if len(fraction) else np.zeros(())
        wrong = ~((fraction >= 0) & (fraction <= 1))
        # Only the suspect columns are searched for water: fill values on land are common.
        if wrong.any() and (
            mask is None or (np.abs(tile.columns("mask", mask)[:, wrong], dtype=float) > 0).any()
        ):
            raise FrazilError(
                "shelf_fraction must lie from 0 (open water) to 1 (ice shelf) in every wet column."
            )
        return fraction
