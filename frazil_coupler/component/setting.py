"""What every operation of one component works with."""

import numpy as np

from frazil_coupler import engine
from frazil_coupler.component import checks
from frazil_coupler.component.conversion import Pressure
from frazil_coupler.component.plans import Plans
from frazil_coupler.config import Config
from frazil_coupler.errors import FrazilError
from frazil_coupler.grid import Grid


class Setting:
    """The grid, the config and the engine, on one rank."""

    def __init__(self, grid: Grid, config: Config, rank: int) -> None:
        if not isinstance(grid, Grid):
            raise FrazilError(f"grid is a {type(grid).__name__}. Give a Grid, as in Grid(p=p, mask=wet).")
        self.grid, self.config, self.rank = grid, config, rank
        self.engine = engine.chosen()
        self.plans = Plans(self.engine)
        self.pressure = Pressure(config.host.pressure)
        self.converts = (config.host.temperature, config.host.salinity) != ("conservative", "absolute")

    def require_bulk_variables(self, operation: str) -> None:
        """Bulk salinity and enthalpy have no older form."""
        if self.converts:
            raise FrazilError(
                f"{operation} takes TEOS-10's bulk fields, but the config declares potential temperature or "
                "practical salinity. Use export, or convert the fields and remove those keys."
            )

    def cell_mass(self, operation: str) -> np.ndarray:
        """For an operation that moves ice between cells."""
        if self.grid.cell_mass is None:
            raise FrazilError(f"{operation} moves ice between cells: give the Grid a cell_mass, in kg/m2.")
        return checks.grid_array("cell_mass", self.grid.cell_mass)
