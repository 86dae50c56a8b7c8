"""What a coupler is told of each column, per square metre."""

from typing import NamedTuple

import numpy as np

from frazil_coupler.physics import host, library_of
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
    freezing: Array  # its freezing point, in the budget's terms
    melt_potential: Array  # J
    left: Array  # kg of the melt potential's layer that lie further down


def amounts(how: Settings, ice: Rising, old: Cells, new: Cells) -> Amounts:
    """The gains are those that the host's fields hold, after their rounding."""
    (c_p, old_S, old_T), (_, S, T) = host.budget(how, old), host.budget(how, new)

    def in_column(per_cell: Array) -> Array:
        return sum(per_cell[::-1], library_of(S).zeros_like(ice.carried.mass))

    salt, heat = in_column(1e-3 * old.mass * (S - old_S)), in_column(c_p * old.mass * (T - old_T))
    enthalpy = ice.carried.enthalpy + ice.traces.enthalpy
    if how.heat_capacity:
        enthalpy = -(heat + in_column(c_p * new.water * T))
    return Amounts(ice.carried.mass + ice.traces.mass, enthalpy, salt, heat)


def latent_heat(how: Settings, ice: Rising, left: Amounts, top: Top) -> Array:
    """The heat that would melt the ice into the top layer at its freezing point. Traces do not count."""
    enthalpy = ice.carried.enthalpy
    if how.heat_capacity:
        enthalpy = np.where(enthalpy < 0, left.ice_enthalpy, 0.0)
    return np.maximum((how.heat_capacity or c.cp0) * top.freezing * ice.carried.mass - enthalpy, 0.0)


def survey_top(how: Settings, surfaces: Surfaces, scan: Scan, cells: Cells) -> Top:
    """The melt potential is the heat above freezing, down to `melt_depth`."""
    xp = library_of(cells.mass)

    def needed(top: Top, cell: Cells) -> np.ndarray:
        return cell.valid & (cell.mass > c.VANISHED_MASS) & ((top.left > 0) | (top.SA < 0))

    def level(top: Top, cell: Cells) -> tuple[Top, Cells]:
        (c_p, _, T), SA = host.budget(how, cell), xp.clip(cell.SA, 0.0, c.SA_MAX)
        freezing = host.freezing_point(how, surfaces, SA, cell.p)
        part, first = xp.minimum(top.left, cell.mass), top.SA < 0
        melt_potential = top.melt_potential + c_p * part * xp.maximum(T - freezing, 0)
        SA, freezing = xp.where(first, SA, top.SA), xp.where(first, freezing, top.freezing)
        return Top(SA, freezing, melt_potential, top.left - part), cell

    zero = xp.zeros(cells.mass.shape[1:], dtype=cells.mass.dtype)
    start = Top(zero - 1, zero, zero, zero + how.melt_depth * c.MELT_LAYER_DENSITY)
    return scan(level, needed, start, cells, upwards=False)[0]
