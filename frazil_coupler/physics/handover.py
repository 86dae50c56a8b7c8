"""After the sweep, the layers make up what the sea-ice model expects, from the top down.

In `surface` they take the heat deficit back. With `heat_of_fusion` the energy decides the mass of ice, and
they give or take the difference as water at 0 degC. With `ice_salinity` they give the salt.
"""

from typing import NamedTuple

import numpy as np

from frazil_coupler.physics import host, library_of, maps
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.host import Cells
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.physics.sweep import Rising, Scan, sweep
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array


class Debts(NamedTuple):
    """What a column has yet to give, per square metre."""

    water: Array  # kg
    salt: Array  # kg times the host's salinity
    heat: Array  # J
    ice_mass: Array  # kg: the sweep's, and the water given so far
    last: Array  # kg in the layer that paid last


class Rest(NamedTuple):
    """What the layers lose when all have paid their most."""

    S: Array
    T: Array
    alone: np.ndarray  # it falls on the deepest layer that has not vanished


def export(how: Settings, surfaces: Surfaces, scan: Scan, old: Cells) -> tuple[Rising, Cells]:
    """The ice that leaves each column, and the cells afterwards. `maps.amounts` reports them."""
    ice, new = sweep(how, surfaces, scan, old)
    if how.mode != "surface" and not how.heat_of_fusion and not how.ice_salinity:
        return ice, new
    left, none = maps.swept(how, ice, old, new), library_of(old.S).zeros_like(ice.carried.mass)
    water = -left.ice_enthalpy / how.heat_of_fusion - left.ice_mass if how.heat_of_fusion else none
    heat = left.heat if how.mode == "surface" else none

    def needed(debts: Debts, cell: Cells) -> np.ndarray:
        owes = (debts.water != 0) | (debts.salt != 0) | (debts.heat != 0)
        return owes & cell.valid & (cell.mass > c.VANISHED_MASS)

    debts = Debts(water, how.ice_salinity * left.ice_mass, heat, ice.carried.mass, none)
    debts, new = scan(lambda debts, cell: pay(how, surfaces, debts, cell), needed, debts, new, upwards=False)
    ice = ice._replace(carried=ice.carried._replace(mass=debts.ice_mass))
    return ice, share_the_rest(how, surfaces, scan, debts, new)


def pay(how: Settings, surfaces: Surfaces, debts: Debts, cell: Cells) -> tuple[Debts, Cells]:
    """A layer gives no more than a part of its water and salt, and cools by no more than a set amount."""
    xp, (c_p, _, T), mass = library_of(cell.S), host.budget(how, cell), cell.mass + cell.water
    most, least_water = c.PAID_FRACTION_MAX * mass, 0 - how.max_fraction * cell.mass
    room = xp.minimum(xp.minimum(most, cell.water - least_water), mass * (1 - cell.SA / surfaces.SA_max))
    water = xp.maximum(-most, xp.minimum(debts.water, xp.maximum(room, 0.0)))
    salt_owed = debts.salt + how.ice_salinity * water
    salt = xp.minimum(salt_owed, most * xp.maximum(cell.S, 0.0))
    heat = xp.minimum(debts.heat, c.PAID_COOLING_MAX * c_p * mass)
    S, T = cell.S + (water * cell.S - salt) / (mass - water), T + (water * T - heat / c_p) / (mass - water)
    paid = host.with_budget_temperature(how, surfaces, cell, S, T)
    debts = Debts(debts.water - water, salt_owed - salt, debts.heat - heat, debts.ice_mass + water, mass)
    return debts, paid._replace(water=xp.maximum(cell.water - water, least_water))


def share_the_rest(how: Settings, surfaces: Surfaces, scan: Scan, debts: Debts, cells: Cells) -> Cells:
    """Water that could not be given stays as the heat that would have frozen it."""
    xp, c_p = library_of(cells.S), how.heat_capacity or c.cp0
    heat = debts.heat + how.heat_of_fusion * debts.water
    alone = (how.mode == "surface") & (heat <= c.LAST_COOLING_MAX * c_p * debts.last)
    mass = xp.where(alone, debts.last, sum(xp.where(cells.valid, cells.mass + cells.water, 0.0)))
    mass = xp.where(mass > 0, mass, 1.0)

    def needed(rest: Rest, cell: Cells) -> np.ndarray:
        takes = cell.mass > xp.where(rest.alone, c.VANISHED_MASS, 0.0)
        return ((rest.S != 0) | (rest.T != 0)) & cell.valid & takes

    def level(rest: Rest, cell: Cells) -> tuple[Rest, Cells]:
        S, T = cell.S - rest.S, host.budget(how, cell)[2] - rest.T
        rest = rest._replace(T=xp.where(rest.alone, 0.0, rest.T))
        return rest, host.with_budget_temperature(how, surfaces, cell, S, T)

    return scan(level, needed, Rest(debts.salt / mass, heat / (c_p * mass), alone), cells, upwards=True)[1]
