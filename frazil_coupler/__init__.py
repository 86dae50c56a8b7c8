"""The TEOS-10 frazil step for ocean models and couplers.

The names in `__all__` are the public surface. The modules are internal, but for `jax` and `hosts.veros`.
"""

from pathlib import Path as _Path

from frazil_coupler.budget import Totals
from frazil_coupler.component import FrazilComponent
from frazil_coupler.errors import FrazilError, InvalidCells, Report
from frazil_coupler.fields import CouplerFields, Deposit, State
from frazil_coupler.grid import Grid
from frazil_coupler.teos10.constants import cp0
from frazil_coupler.thermo import (
    CT_freezing,
    CT_freezing_first_derivatives,
    CT_freezing_first_derivatives_poly,
    CT_freezing_poly,
    SA_freezing_from_CT,
    SA_freezing_from_CT_poly,
    SA_freezing_from_t,
    brineSA_CT,
    bulk_density,
    bulk_properties,
    frazil_properties,
    frazil_properties_potential,
    frazil_properties_potential_first_derivatives,
    frazil_properties_potential_poly,
    pot_enthalpy_ice_freezing,
    pot_enthalpy_ice_freezing_first_derivatives,
    pot_enthalpy_ice_freezing_first_derivatives_poly,
    pot_enthalpy_ice_freezing_poly,
    t_freezing,
    t_freezing_first_derivatives,
)

__version__ = _Path(__file__).with_name("version.txt").read_text(encoding="utf-8").strip()
"""The release, as text."""

__all__ = [
    "CT_freezing",
    "CT_freezing_first_derivatives",
    "CT_freezing_first_derivatives_poly",
    "CT_freezing_poly",
    "CouplerFields",
    "Deposit",
    "FrazilComponent",
    "FrazilError",
    "Grid",
    "InvalidCells",
    "Report",
    "SA_freezing_from_CT",
    "SA_freezing_from_CT_poly",
    "SA_freezing_from_t",
    "State",
    "Totals",
    "__version__",
    "brineSA_CT",
    "bulk_density",
    "bulk_properties",
    "cp0",
    "frazil_properties",
    "frazil_properties_potential",
    "frazil_properties_potential_first_derivatives",
    "frazil_properties_potential_poly",
    "pot_enthalpy_ice_freezing",
    "pot_enthalpy_ice_freezing_first_derivatives",
    "pot_enthalpy_ice_freezing_first_derivatives_poly",
    "pot_enthalpy_ice_freezing_poly",
    "t_freezing",
    "t_freezing_first_derivatives",
]
