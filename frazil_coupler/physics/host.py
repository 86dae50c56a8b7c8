"""From a host's own terms to TEOS-10's, and back."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from frazil_coupler.physics import library_of
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.equilibrium import holds_seawater, within
from frazil_coupler.teos10.generated import first_guess


class Cells(NamedTuple):
    """The cells of `export`. Those that are not valid hold harmless values."""

    S: Array  # salinity and temperature, as the host has them
    T: Array
    SA: Array  # g/kg: ratio * S + offset
    CT: Array  # degC
    ratio: Array
    offset: Array
    p: Array  # dbar
    mass: Array  # kg/m2, before the call
    water: Array  # kg/m2 gained
    valid: np.ndarray
    freezes: np.ndarray


def is_wet(given: Mapping[str, np.ndarray]) -> np.ndarray | bool:
    """By the mask and the first and last levels, as far as there are any. NaN is dry."""
    wet = np.abs(given["mask"], dtype=float) > 0 if "mask" in given else True
    if "first_level" in given:
        wet = wet & (given["level"] >= given["first_level"])
    if "last_level" in given:
        wet = wet & (given["level"] <= given["last_level"])
    return wet


def pressure(how: Settings, p: Array, latitude: Array | None) -> Array:
    """In dbar. A depth that no sea has stays as it is, and so is invalid."""
    if how.pressure in ("dbar", "Pa"):
        return p / c.Pa_per_dbar if how.pressure == "Pa" else p
    depth = -p if how.pressure == "height" else p
    if how.density:
        return depth * (how.density * c.GRAVITY / c.Pa_per_dbar)
    assert latitude is not None
    gravity = np.where(within(latitude, -90.0, 90.0), first_guess.surface_gravity(latitude**2), np.nan)
    geopotential = gravity * depth * (1 + c.GRAVITY_GRADIENT / 2 * depth)
    return np.where(
        within(depth, c.DEPTH_MIN, c.DEPTH_MAX), first_guess.p_from_geopotential(geopotential), depth
    )


def mass(how: Settings, cell_mass: Array) -> Array:
    """In kg/m2."""
    return cell_mass * how.density if how.layers == "thickness" else cell_mass


def falls_downwards(p: Array, cell_mass: Array, wet: np.ndarray) -> np.ndarray:
    """True in the cells, of (level, column), that have a lower pressure somewhere below them."""
    counted = wet & within(p, c.P_MIN, c.P_MAX) & (cell_mass > c.VANISHED_MASS)
    xp = library_of(p)
    lowest_below = xp.minimum.accumulate(xp.where(counted, p, c.P_MAX)[::-1])[::-1]
    return counted & (p > lowest_below + c.ORDER_SLACK)


def cells(how: Settings, surfaces: Surfaces, given: Mapping[str, Array], wet: np.ndarray) -> Cells:
    """From the arrays of `export`, which are checked here. The atlas has no ratio for fresh water."""
    S, T, p, cell_mass = (given[name] for name in ("SA", "CT", "p", "cell_mass"))
    xp, by_atlas = library_of(S), (S > 0) & ("salinity_ratio" in given)
    ratio = c.SSO / 35 if how.salinity == "practical" else 1.0
    ratio, offset = (
        xp.where(by_atlas, given.get(name, S), xp.full_like(S, usual))
        for name, usual in (("salinity_ratio", ratio), ("salinity_offset", 0.0))
    )
    valid = wet & holds_seawater(ratio * S + offset, c.cp0 * T, p, c.SA_BULK_MIN)
    valid &= within(cell_mass, 0.0, c.CELL_MASS_MAX)
    S, T, p, cell_mass = (xp.where(valid, x, 1.0) for x in (S, T, p, cell_mass))
    ratio, offset, none = xp.where(valid, ratio, 1.0), xp.where(valid, offset, 0.0), xp.zeros_like(S)
    cell = Cells(S, T, S, T, ratio, offset, p, cell_mass, none, valid, xp.zeros_like(valid))
    cell = with_teos10_variables(how, surfaces, cell)
    return cell._replace(valid=valid & within(c.cp0 * cell.CT, c.H_MIN, c.H_MAX))


def with_teos10_variables(how: Settings, surfaces: Surfaces, cell: Cells) -> Cells:
    """SA and CT from S and T."""
    SA = cell.ratio * cell.S + cell.offset
    CT = surfaces.CT_from_pt(SA, cell.T) if how.temperature == "potential" else cell.T
    return cell._replace(SA=SA, CT=CT)


def with_own_variables(how: Settings, surfaces: Surfaces, old: Cells, new: Cells) -> Cells:
    """S and T from SA and CT, where those have changed."""
    xp, salted = library_of(old.S), new.SA != old.SA
    T = surfaces.pt_from_CT(new.SA, new.CT) if how.temperature == "potential" else new.CT
    # Fresh water keeps its salinity as it freezes, but not that salinity's derivative.
    S = xp.where(salted | (old.S == 0), (new.SA - old.offset) / old.ratio, old.S)
    return new._replace(S=S, T=xp.where(salted | (new.CT != old.CT), T, old.T))


def budget(how: Settings, cell: Cells) -> tuple[float, Array, Array]:
    """The heat capacity, salinity and temperature whose budgets close: the host's, if it has a capacity."""
    return (how.heat_capacity, cell.S, cell.T) if how.heat_capacity else (c.cp0, cell.SA, cell.CT)


def with_budget_temperature(how: Settings, surfaces: Surfaces, old: Cells, S: Array, T: Array) -> Cells:
    """With this salinity of the host's, and this temperature of the `budget`."""
    if how.heat_capacity:
        return with_teos10_variables(how, surfaces, old._replace(S=S, T=T))
    new = old._replace(SA=library_of(S).where(S != old.S, old.ratio * S + old.offset, old.SA), CT=T)
    return with_own_variables(how, surfaces, old, new)._replace(S=S)


def counts_potential(how: Settings) -> bool:
    """Whether the `budget` is of potential temperature, which TEOS-10's mixing does not conserve."""
    return how.heat_capacity > 0 and how.temperature == "potential"


def freezing_point(how: Settings, surfaces: Surfaces, SA: Array, p: Array) -> Array:
    """In the temperature of the `budget`."""
    CT = surfaces.CT_freezing(SA, p)
    return surfaces.pt_from_CT(SA, CT) if counts_potential(how) else CT
