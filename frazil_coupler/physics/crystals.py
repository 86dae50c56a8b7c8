"""The size classes: discs of ice, and how fast they rise.

A `table` has a row for each class: its radius or 0, its velocity or -1 for the disc law's, and its share.
"""

import math

import numpy as np

from frazil_coupler.declaration import causes
from frazil_coupler.physics.constants import ASPECT_MAX, RADIUS_MIN, RADIUS_SLACK, THICKNESS_MIN
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10.constants import GRAVITY, Array


def reduced_gravity(how: Settings) -> float:
    """In m/s2."""
    return GRAVITY * (1 - how.ice_density / how.water_density)


def disc_velocity(radius: float, how: Settings) -> float:
    """Buoyancy against the drag of a disc, as in plume models after Jenkins and Bombosch (1995).

    v^2 = 4 g' r e / Cd, with log10 Cd = 1.386 - 0.892 L + 0.111 L^2 and L = log10(2 r v / nu), is a quadratic
    in L. It has no root for crystals so small that they hardly rise.
    """
    aspect_ratio = how.thickness / (2 * radius) if how.thickness else how.aspect_ratio  # e
    buoyancy = 16 * reduced_gravity(how) * aspect_ratio / how.viscosity**2
    a, b, constant = 0.111, 2 - 0.892, 1.386 - (math.log10(buoyancy) + 3 * math.log10(radius))
    if b * b < 4 * a * constant:
        return 0.0
    return 10 ** ((math.sqrt(b * b - 4 * a * constant) - b) / (2 * a)) * how.viscosity / (2 * radius)


def velocities(table: Array, how: Settings) -> list[float]:
    """In m/s."""
    return [disc_velocity(radius, how) if given < 0 else given for radius, given, _ in table.tolist()]


def thicknesses(table: Array, how: Settings) -> Array:
    """In m."""
    return np.full(len(table), how.thickness) if how.thickness else 2 * how.aspect_ratio * table[:, 0]


def sphere_radii(table: Array, how: Settings) -> Array:
    """In m: of spheres with the discs' volumes."""
    return np.cbrt(3 * table[:, 0] ** 2 * thicknesses(table, how) / 4)


def seed_shares(table: Array, how: Settings) -> Array:
    """The two classes around `seed_radius` share the seed so that both its mass and its number are right."""
    if not how.seed_radius:
        return table[:, 2]
    power = -2 if how.thickness else -3  # of the radius, in the number of crystals that make a kg
    number = table[:, 0] ** power
    return -np.diff([1, *np.clip((how.seed_radius**power - number[:-1]) / np.diff(number), 0, 1), 0])


def require_growth(table: Array, how: Settings) -> None:
    """A ValueError unless the laws of growth cover these classes."""
    radius, thickness = table[:, 0], thicknesses(table, how)
    if radius[0] < RADIUS_MIN or (np.diff(radius) <= 0).any():
        raise ValueError(causes.GROWTH_NEEDS_RADII)
    too_thick = how.law == "rees_jones_wells" and thickness[0] > ASPECT_MAX * 2 * radius[0]
    if too_thick or thickness[0] < THICKNESS_MIN:
        raise ValueError(causes.GROWTH_NEEDS_DISCS)
    if how.seed_radius and not radius[0] / RADIUS_SLACK <= how.seed_radius <= radius[-1] * RADIUS_SLACK:
        raise ValueError(causes.SEED_AMONG_RADII)
