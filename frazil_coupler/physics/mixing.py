"""What happens in a cell of `export` when ice arrives from below, or it is supercooled.

Unless ice arrives, a supercooling of no more than `slack`, in K, is left alone: rounding may have made it.
"""

from typing import NamedTuple

from frazil_coupler.physics import TINY, host, library_of
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.host import Cells
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.teos10.constants import LATENT_HEAT_MIN, Array, cp0


class Ice(NamedTuple):
    """What goes up through a square metre. A heat deficit is ice of no mass."""

    mass: Array  # kg
    enthalpy: Array  # J, 0 or less: potential enthalpy for ice, and in the budget's terms for a deficit
    own: Array  # J: the ice's enthalpy in the budget's terms


def mix_in_ice(how: Settings, surfaces: Surfaces, cell: Cells, ice: Ice, slack: Array) -> tuple[Cells, Ice]:
    """Equilibrate the cell with the ice. Whatever is ice afterwards goes on; the salt stays."""
    xp = library_of(slack)
    # A cell takes in no more than its own mass, so that a thin one is never all ice. The rest passes by.
    taken = xp.minimum(ice.mass, cell.mass)
    share, total = taken / xp.where(ice.mass > 0, ice.mass, 1.0), xp.maximum(cell.mass + taken, TINY)
    SA_bulk = cell.SA * (1 - taken / total)
    h_pot_bulk = cp0 * cell.CT * (1 - taken / total) + ice.enthalpy * share / total
    if host.counts_potential(how):
        # Where little or no ice is left, it must melt in the host's terms, or their difference would be lost.
        T = (cell.mass * cell.T + share * ice.own / how.heat_capacity) / total
        own = cp0 * surfaces.CT_from_pt(SA_bulk, T)
        deficit = cp0 * surfaces.CT_freezing(SA_bulk, cell.p) - h_pot_bulk
        h_pot_bulk = xp.where((taken > 0) & (abs(own - h_pot_bulk) > deficit / 2), own, h_pot_bulk)

    SA, CT, w_Ih = surfaces.equilibrium(SA_bulk, h_pot_bulk, cell.p)
    valid = w_Ih >= 0
    if how.max_fraction < 1:  # the cell may stay supercooled
        most = (taken + how.max_fraction * cell.mass) / total
        capped, w_Ih = w_Ih > most, xp.minimum(w_Ih, most)
        SA = xp.where(capped, SA_bulk / (1 - w_Ih), SA)
        CT = xp.where(capped, (h_pot_bulk - w_Ih * surfaces.h_ice(SA, cell.p)) / (cp0 * (1 - w_Ih)), CT)

    changes = (taken > 0) | (w_Ih > slack * (cp0 / LATENT_HEAT_MIN))
    kept = xp.where(changes, w_Ih, 0.0) * (cell.mass + taken)
    mass = (ice.mass - taken) + kept
    enthalpy = (ice.enthalpy - ice.enthalpy * share) + kept * surfaces.h_ice(SA, cell.p)
    SA, CT = xp.where(changes, SA, cell.SA), xp.where(changes, CT, cell.CT)
    water = xp.maximum(taken - kept, 0 - how.max_fraction * cell.mass)
    mixed = cell._replace(SA=SA, CT=CT, water=water, freezes=changes & (w_Ih > 0), valid=valid)
    mixed = host.with_own_variables(how, surfaces, cell, mixed)
    own = ice.own - how.heat_capacity * (cell.mass * (mixed.T - cell.T) + water * mixed.T)
    return mixed, Ice(mass, xp.where(mass > 0, enthalpy, 0.0), xp.where(mass > 0, own, 0.0))


def mix_in_cold(how: Settings, surfaces: Surfaces, cell: Cells, ice: Ice, slack: Array) -> tuple[Cells, Ice]:
    """The same with heat alone: what goes on is the heat that is missing, and no mass or salt moves."""
    xp, (c_p, _, T) = library_of(slack), host.budget(how, cell)
    freezing = host.freezing_point(how, surfaces, cell.SA, cell.p)
    left = ice.enthalpy + c_p * cell.mass * (T - freezing)
    freezes = xp.where(ice.enthalpy < 0, left < 0, T - freezing < -slack)
    T = xp.where(freezes, freezing, T + ice.enthalpy / xp.maximum(c_p * cell.mass, TINY))
    known = (surfaces.SA_max >= cell.SA) & (cell.p <= surfaces.p_max)
    mixed = host.with_budget_temperature(how, surfaces, cell, cell.S, T)
    mixed = mixed._replace(freezes=freezes, valid=known | ~freezes)
    return mixed, ice._replace(enthalpy=xp.where(freezes, left, 0.0))
