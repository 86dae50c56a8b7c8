"""The fields that the component takes and gives: one table of their names and units, and their bundles."""

from typing import NamedTuple

import numpy as np


class Quantity(NamedTuple):
    """A field, as files and messages describe it."""

    units: str
    long_name: str
    standard_name: str | None = None

    @property
    def attributes(self) -> dict[str, str]:
        """Its CF attributes."""
        return {key: value for key, value in self._asdict().items() if value is not None}


FIELDS = {
    "SA_bulk": Quantity("g kg-1", "Absolute Salinity of seawater and frazil together"),
    "h_pot_bulk": Quantity("J kg-1", "potential enthalpy of seawater and frazil together"),
    "w_Ih": Quantity("1", "mass fraction of frazil ice"),
    "SA": Quantity("g kg-1", "Absolute Salinity of the seawater", "sea_water_absolute_salinity"),
    "CT": Quantity("degC", "Conservative Temperature of the seawater", "sea_water_conservative_temperature"),
    "supercooling": Quantity("K", "supercooling that the water would have with its ice melted"),
    "p": Quantity("dbar", "sea pressure", "sea_water_pressure_due_to_sea_water"),
    "mask": Quantity("1", "1 in wet cells, 0 elsewhere", "sea_binary_mask"),
    "cell_mass": Quantity("kg m-2", "mass of the cell per unit area", "sea_water_mass_per_unit_area"),
    "ice_mass": Quantity("kg m-2", "frazil that left the top of the column"),
    "ice_enthalpy": Quantity("J m-2", "potential enthalpy that left with the frazil"),
    "salt": Quantity("kg m-2", "salt that a column of fixed mass gained as the frazil left"),
    "heat": Quantity("J m-2", "potential enthalpy that a column of fixed mass gained as the frazil left"),
    "Fioo_q": Quantity("W m-2", "latent heat of new frazil if positive, melt potential if negative"),
    "t_freezing": Quantity("degC", "freezing temperature at the sea surface"),
}


class State(NamedTuple):
    """The cells after `step` or `grow`, as a named tuple of arrays with the fields' shape.

    Attributes:
        SA: Absolute Salinity of the seawater between the crystals, g/kg.
        CT: Conservative Temperature of that seawater, degC.
        w_Ih: the mass fraction of ice, kg/kg.
    """

    SA: np.ndarray
    CT: np.ndarray
    w_Ih: np.ndarray


class Deposit(NamedTuple):
    """The ice that left through the top of the columns, as a named tuple with one value for each column.

    Cells keep their mass, so seawater takes the place of the ice. `salt` and `heat` are what the column
    gained by that exchange.

    Attributes:
        ice_mass: the ice that left, kg/m2.
        ice_enthalpy: the potential enthalpy that left with it, J/m2. It is negative.
        salt: the salt that the column gained, kg/m2.
        heat: the potential enthalpy that the column gained, J/m2.
    """

    ice_mass: np.ndarray
    ice_enthalpy: np.ndarray
    salt: np.ndarray
    heat: np.ndarray


class CouplerFields(NamedTuple):
    """What a coupler gets for one coupling interval, as a named tuple with one value for each column.

    Amounts and fluxes are per unit of the whole column's area, whatever part of it is under an ice shelf.

    Attributes:
        open_water: the `Deposit` that reached the sea surface.
        shelf: the `Deposit` that reached the base of an ice shelf.
        Fioo_q: W/m2. Where ice reached open water, its latent heat, which is positive. Elsewhere, minus the
            heat that is available near the surface to melt sea ice. Both are divided by `interval`.
        t_freezing: the in-situ freezing temperature of the top wet layer at 0 dbar, degC.
        interval: a scalar: the sum of the time steps, s.
    """

    open_water: Deposit
    shelf: Deposit
    Fioo_q: np.ndarray
    t_freezing: np.ndarray
    interval: float
