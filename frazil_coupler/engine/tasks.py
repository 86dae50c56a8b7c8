"""What an engine is asked to do, and what it reports. The arrays of a task are checked and of one shape."""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

import numpy as np


class Function(IntEnum):
    """The functions of one cell. The numbers are the operations in fortran_shim/kernel/job.f90."""

    FRAZIL = 3
    FRAZIL_IN_SITU = 4
    T = 5
    T_SLOPES = 6
    CT = 7
    CT_SLOPES = 8
    H_ICE = 9
    H_ICE_SLOPES = 10
    SA_FROM_T = 11
    SA_FROM_CT = 12

    @property
    def results(self) -> int:
        """How many arrays it returns."""
        return 3 if self.name.startswith("FRAZIL") else 2 if self.name.endswith("SLOPES") else 1


class StepFields(NamedTuple):
    """The interior of a tile, in the kernel's order of fields."""

    SA_bulk: np.ndarray
    h_pot_bulk: np.ndarray
    p: np.ndarray
    SA: np.ndarray
    CT: np.ndarray
    new_w_Ih: np.ndarray
    mask: np.ndarray | None
    cell_mass: np.ndarray | None
    w_Ih: np.ndarray
    area: np.ndarray | None


class ExportFields(NamedTuple):
    """The same for an export, with the vertical axis first and the top first."""

    SA: np.ndarray
    CT: np.ndarray
    p: np.ndarray
    dSA_dt: np.ndarray | None
    dCT_dt: np.ndarray | None
    water: np.ndarray | None
    mask: np.ndarray | None
    cell_mass: np.ndarray


# An export's results by column, in the kernel's order: see fortran_shim/kernel/job.f90.
COLUMN_RESULTS = (
    "ice_mass",
    "ice_enthalpy",
    "salt",
    "heat",
    "latent_heat",
    "melt_potential",
    "top_SA",
    "top_level",
)


class ExportSettings(NamedTuple):
    """How to export."""

    method: str
    heat_only: bool
    melt_depth: float  # m
    tendency_dt: float  # s; 0 changes SA and CT in place


class Tally(NamedTuple):
    """What one operation met on this rank."""

    wet_cells: int = 0
    ice_cells: int = 0
    negative_salinity_cells: int = 0
    invalid_cells: int = 0
    first_invalid: tuple[int, ...] | None = None
    # Of mass times w_Ih, SA_bulk, h_pot_bulk, and the gains and losses of w_Ih, as `exact.total` gives them.
    sums: Callable[[], list[int]] = lambda: [0] * 5
