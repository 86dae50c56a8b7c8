"""What a coupler is told of each column, per square metre."""

from typing import NamedTuple

import numpy as np

from frazil_coupler.physics import host, library_of, rounding
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.host import Cells
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.physics.sweep import Rising, Scan
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array


class Amounts(NamedTuple):
    """The ice that left, and what a column of fixed mass gained; in kg and J."""

    ice_mass: Array
    ice_enthalpy: Array
    salt: Array
    heat: Array


class Top(NamedTuple):
    """What sea ice meets."""

    SA: Array  # of the first layer that has not vanished; -1 if there is none
    p: Array  # its pressure
    melt_potential: Array  # J
    left: Array  # kg of the melt potential's layer that lie further down


def swept(how: Settings, ice: Rising, old: Cells, new: Cells) -> Amounts:
    """The gains are those that the host's fields hold, after their rounding; but 0 if no deficit left."""
    xp, (c_p, old_S, old_T), (_, S, T) = library_of(old.S), host.budget(how, old), host.budget(how, new)
    mass, enthalpy = ice.carried.mass + ice.traces.mass, ice.carried.enthalpy + ice.traces.enthalpy

    def in_column(per_cell: Array) -> Array:
        return sum(per_cell[::-1], xp.zeros_like(mass))

    salt, heat = in_column(1e-3 * old.mass * (S - old_S)), in_column(c_p * old.mass * (T - old_T))
    if how.mode != "brine":
        heat = xp.where((enthalpy < 0) & (heat > 0), heat, 0.0)
        return Amounts(mass, 0 - heat, xp.zeros_like(mass), heat)
    if how.heat_capacity:
        lost = heat + in_column(c_p * new.water * T)
        enthalpy = xp.where((enthalpy < 0) & (lost > 0), -lost, 0.0)
    return Amounts(mass, enthalpy, salt, heat)


def amounts(how: Settings, ice: Rising, old: Cells, new: Cells) -> Amounts:
    """The same, once the layers have made up what the receiver expects."""
    left = swept(how, ice, old, new)
    if how.mode == "surface":
        return Amounts(*map(library_of(old.S).zeros_like, left))
    return left._replace(ice_enthalpy=0 - how.heat_of_fusion * left.ice_mass) if how.heat_of_fusion else left


def latent_heat(how: Settings, surfaces: Surfaces, ice: Rising, left: Amounts, top: Top) -> Array:
    """The heat that would melt the ice into the top layer at its freezing point. Traces do not count."""
    if how.heat_of_fusion:
        return 0 - left.ice_enthalpy
    xp, enthalpy = library_of(top.SA), ice.carried.enthalpy
    if how.heat_capacity or how.mode != "brine":
        enthalpy = xp.where(enthalpy < 0, left.ice_enthalpy, 0.0)
    freezing = host.freezing_point(how, surfaces, xp.maximum(top.SA, 0), top.p)
    heat = (how.heat_capacity or c.cp0) * freezing * ice.carried.mass - enthalpy
    return xp.where(heat > 0, heat, 0.0)


def offered_heat(latent_heat: Array, melt_potential: Array) -> Array:
    """A coupler's Fioo_q times its interval: any freezing outweighs the melt potential."""
    return library_of(latent_heat).where(latent_heat > 0, latent_heat, 0 - melt_potential)


def survey_top(how: Settings, surfaces: Surfaces, scan: Scan, cells: Cells) -> Top:
    """The melt potential is the heat above the freezing point at 0 dbar, down to `melt_depth`."""
    xp = library_of(cells.mass)

    def needed(top: Top, cell: Cells) -> np.ndarray:
        return cell.valid & (cell.mass > c.VANISHED_MASS) & ((top.left > 0) | (top.SA < 0))

    def level(top: Top, cell: Cells) -> tuple[Top, Cells]:
        (c_p, _, T), SA = host.budget(how, cell), xp.clip(cell.SA, 0.0, c.SA_MAX)
        warmth = T - host.freezing_point(how, surfaces, SA, xp.zeros_like(SA))
        warmth = xp.where(warmth > c.MELT_SLACKS * rounding.slack(how, cell), warmth, 0.0)
        part, first = xp.minimum(top.left, cell.mass), top.SA < 0
        SA, p = xp.where(first, SA, top.SA), xp.where(first, cell.p, top.p)
        return Top(SA, p, top.melt_potential + c_p * part * warmth, top.left - part), cell

    zero = xp.zeros(cells.mass.shape[1:], dtype=cells.mass.dtype)
    start = Top(zero - 1, zero, zero, zero + how.melt_depth * c.MELT_LAYER_DENSITY)
    return scan(level, needed, start, cells, upwards=False)[0]
