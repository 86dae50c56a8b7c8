"""What every operation of one component works with."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from frazil_coupler import engine
from frazil_coupler.component import checks, diagnosis
from frazil_coupler.component.call import Call
from frazil_coupler.config import Config
from frazil_coupler.declaration import causes
from frazil_coupler.engine.tasks import Plan, Tally
from frazil_coupler.errors import FrazilError, Report
from frazil_coupler.grid import Grid, Tile

_PLANS_KEPT = 12  # enough for a host that rotates its time levels
_SMALL = 4096  # elements


class Context:
    """The grid, the config and the engine, on one rank."""

    def __init__(self, grid: Grid, config: Config, rank: int) -> None:
        if not isinstance(grid, Grid):
            raise FrazilError(f"grid is a {type(grid).__name__}. Give a Grid, as in Grid(p=p, mask=wet).")
        self.grid, self.config, self.rank = grid, config, rank
        self.sizes, self.how = config.rise.sizes, config.settings._replace(maps="summed", totals="summed")
        self._on_teos10 = (config.host.temperature, config.host.salinity) == ("conservative", "absolute")
        self._needs_latitude = config.host.pressure in ("depth", "height") and not config.host.density
        self._engine = engine.chosen()
        self._plans: dict[Hashable, Plan] = {}
        self._tile: Tile | None = None
        self._made: dict[str, np.ndarray] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Context, (self.grid, self.config, 0)

    def steady(self, name: str, value: Any) -> np.ndarray:
        """An array of the grid. One made from a number or a list keeps its memory, so plans stay valid."""
        array = checks.grid_array(name, value)
        if array is value or array.size > _SMALL or isinstance(value, np.ndarray):
            return array
        kept = self._made.get(name)
        if kept is None or kept.shape != array.shape or kept.dtype != array.dtype:
            kept = self._made[name] = np.empty_like(array)
        kept[...] = array
        return kept

    def lay(self, call: Call, *names: str) -> None:
        """Add the grid to a call: what every operation needs, and those of the named arrays that it has."""
        grid, operation = self.grid, call.operation
        if not self._on_teos10 and operation.name != "export":
            raise FrazilError(f"this call {causes.BULK_NEEDS_TEOS10}")
        shape = next(iter(call.arrays.values())).shape
        if self._tile is None or self._tile.shape != shape:
            self._tile = Tile(grid, shape)
        if operation.on_columns and grid.cell_mass is None:
            raise FrazilError(
                f"{operation.name} moves ice between cells: give {self._tile.dialect.grid} a cell_mass, in "
                "kg/m2."
            )
        if self._needs_latitude:
            if grid.latitude is None:
                raise FrazilError(f"{causes.DEPTH_NEEDS_MORE} give {self._tile.dialect.grid} a latitude.")
            names += ("latitude",)
        arrays = {"p": self.steady("p", grid.p)}
        for name in ("mask", "cell_mass", "first_level", "last_level", *names):
            if (value := getattr(grid, name)) is not None:
                arrays[name] = self.steady(name, value)
        call.lay(self._tile, arrays)

    def plan(self, call: Call) -> Plan:
        """Checked plans are kept, since a host passes the same memory at every step."""
        key = self._engine.memory_key(call.operation, call.arrays)
        plan = self._plans.get(key)
        if plan is None:
            plan = self._engine.plan(call.operation, self.how, call.views())
            if len(self._plans) >= _PLANS_KEPT:
                self._plans.clear()
            if key is not None:
                self._plans[key] = plan
        return plan

    def report(self, call: Call, tally: Tally) -> Report:
        """What a plan has met. A FrazilError if it did nothing."""
        if tally.first_invalid is None and not tally.fault:
            return Report(*tally[:4])
        return diagnosis.report(call, tally, self.rank, self.how)
