"""What happens in a cell of `export` when ice arrives from below, or it is supercooled.

Unless ice arrives, a supercooling of no more than `slack`, in K, is left alone: rounding may have made it.
"""

from typing import NamedTuple

from frazil_coupler.physics import TINY, library_of
from frazil_coupler.physics.host import Cells
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.teos10.constants import LATENT_HEAT_MIN, Array, cp0


class Ice(NamedTuple):
    """What goes up through a square metre. A heat deficit is ice of no mass."""

    mass: Array  # kg
    enthalpy: Array  # J of potential enthalpy: 0 or less


def mix_in_ice(surfaces: Surfaces, cell: Cells, ice: Ice, slack: Array) -> tuple[Cells, Ice]:
    """Equilibrate the cell with the ice. Whatever is ice afterwards goes on; the salt stays."""
    xp = library_of(slack)
    # A cell takes in no more than its own mass, so that a thin one is never all ice. The rest passes by.
    taken = xp.minimum(ice.mass, cell.mass)
    taken_enthalpy = ice.enthalpy * (taken / xp.maximum(ice.mass, TINY))
    total = xp.maximum(cell.mass + taken, TINY)
    SA_bulk = cell.SA * (1 - taken / total)
    h_pot_bulk = cp0 * cell.CT * (1 - taken / total) + taken_enthalpy / total

    SA, CT, w_Ih = surfaces.equilibrium(SA_bulk, h_pot_bulk, cell.p)
    changes = (taken > 0) | (w_Ih > slack * (cp0 / LATENT_HEAT_MIN))
    kept = xp.where(changes, w_Ih, 0.0) * (cell.mass + taken)
    mass = (ice.mass - taken) + kept
    enthalpy = (ice.enthalpy - taken_enthalpy) + kept * surfaces.h_ice(SA, cell.p)
    SA, CT = xp.where(changes, SA, cell.SA), xp.where(changes, CT, cell.CT)
    mixed = cell._replace(SA=SA, CT=CT, water=taken - kept, freezes=changes & (w_Ih > 0), valid=w_Ih >= 0)
    return mixed, Ice(mass, xp.where(mass > 0, enthalpy, 0.0))


def mix_in_cold(surfaces: Surfaces, cell: Cells, ice: Ice, slack: Array) -> tuple[Cells, Ice]:
    """The same with heat alone: what goes on is the heat that is missing, and no mass or salt moves."""
    xp = library_of(slack)
    freezing = surfaces.CT_freezing(cell.SA, cell.p)
    left = ice.enthalpy + cp0 * cell.mass * (cell.CT - freezing)
    freezes = xp.where(ice.enthalpy < 0, left < 0, cell.CT - freezing < -slack)
    CT = xp.where(freezes, freezing, cell.CT + ice.enthalpy / xp.maximum(cp0 * cell.mass, TINY))
    known = (surfaces.SA_max >= cell.SA) & (cell.p <= surfaces.p_max)
    mixed = cell._replace(CT=CT, freezes=freezes, valid=known | ~freezes)
    return mixed, ice._replace(enthalpy=xp.where(freezes, left, 0.0))
