"""How fast discs of frazil grow, melt and chip each other. There is no thermodynamics here.

The water enters through one number, the drive d: its supercooling in J/kg, over the latent heat. A disc of
mass m grows as dm/dt = m g d. The laws are those of Svensson and Omstedt (1994), Smedsrud and Jenkins (2004)
and Rees Jones and Wells (2018).

The ice `w` is an array (class, cell) of mass fractions. Tables by class are (class, 1), to broadcast with it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from frazil_coupler.physics import crystals
from frazil_coupler.physics.constants import KAPPA
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10.constants import Array

# The factor f on a disc's heat flux, in freezing and in melting, from its thickness over its radius.
LAWS: dict[str, Callable[[Array], tuple[Array, Array]]] = {
    "rees_jones_wells": lambda H_r: (f := 1 / (0.9008 - 0.2634 * np.log(H_r / 2)), f),
    "svensson_omstedt": lambda H_r: (f := np.ones_like(H_r), f),
    "smedsrud_jenkins": lambda H_r: (H_r, 1 + H_r),
}


class Transfer(NamedTuple):
    """Crystals pass to the next class at the rate that keeps their number: up in freezing, down in melting.

    The class at the end of the way has no next one, and grows or melts in place.
    """

    direction: int  # 1 in freezing, -1 in melting
    g: Array  # 1/s: the relative change of a crystal's mass, at a drive of 1
    leaving: Array  # 1/s: the part of a class that leaves it, at a drive of 1; -g where it grows in place
    gain: Array  # a crystal's mass in the next class over that in this one; 0 at the end of the way


class Rates(NamedTuple):
    """All that growth needs to know of the size classes."""

    freezing: Transfer
    melting: Transfer
    number: Array  # crystals per m3, at a mass fraction of 1
    max_number: float  # per m3: no more crystals than this count as targets of collisions
    chipping: Array  # m2: pi a^2 m_1 / m; 0 for the first class, which the chips join
    shear: Array  # s: 4 a^2 / (15 nu), the square of the turbulent velocity over the dissipation
    velocity: Array  # m/s
    share: Array  # of the seed; they add up to 1


def rates_of(sizes: Array, how: Settings) -> Rates:
    """For the rows of `sizes`, as `crystals` has them."""
    radius, weight = sizes[:, :1], crystals.seed_shares(sizes, how)[:, None]
    H = crystals.thicknesses(sizes, how)[:, None]
    m = how.ice_density * np.pi * radius**2 * H
    g, g_melting = (
        2 * f * how.nusselt * how.water_density * KAPPA / (how.ice_density * radius * H)
        for f in LAWS[how.law](H / radius)
    )
    a = crystals.sphere_radii(sizes, how)[:, None] if how.collisions == "sphere" else radius  # in collisions
    chipping = np.pi * a**2 * m[0] / m
    chipping[0] = 0
    return Rates(
        freezing=_transfer(1, g, m),
        melting=_transfer(-1, g_melting, m),
        number=how.water_density / m,
        max_number=how.max_number,
        chipping=chipping,
        shear=4 * a**2 / (15 * how.viscosity),
        velocity=np.array(crystals.velocities(sizes, how))[:, None],
        share=weight / weight.sum(),
    )


def _transfer(direction: int, g: Array, m: Array) -> Transfer:
    way = slice(None, None, direction)
    here, there = m[way][:-1], m[way][1:]
    leaving, gain = -direction * g, np.zeros_like(m)
    leaving[way][:-1] = g[way][:-1] * here / np.abs(there - here)
    gain[way][:-1] = there / here
    return Transfer(direction, g, leaving, gain)


def total(by_class: Array) -> Array:
    """The sum over classes, first to last. `np.sum` picks its order by the shape, and so changes bits."""
    return sum(by_class[1:], by_class[0].copy())


def collision_volume(rates: Rates, dissipation: Array | float) -> Array:
    """In m3/s: times `targets`, the part of a class that is chipped off each second. Dissipation in W/kg."""
    return rates.chipping * np.sqrt(rates.shear * dissipation + rates.velocity**2)


def targets(rates: Rates, w: Array) -> Array:
    """The crystals per m3 that each one can hit."""
    return np.minimum(total(rates.number * w), rates.max_number)
