"""Water for the tests of export, and what should become of it, worked out a cell at a time with gsw."""

import dataclasses

import gsw
import numpy as np
from water import same_bits

from frazil_coupler import FrazilComponent, Grid

CP0 = 3991.86795711963
DT = 600.0


@dataclasses.dataclass
class Sea:
    """Fields of (level, y, x), top first."""

    SA: np.ndarray
    CT: np.ndarray
    p: np.ndarray
    mass: np.ndarray
    wet: np.ndarray

    def map(self, function):
        return Sea(*(function(values) for values in vars(self).values()))

    def copy(self):
        return self.map(lambda values: values.copy("K"))

    def component(self, config=None, comm=None, **layout):
        grid = Grid(self.p, self.wet, self.mass, **{"vertical_axis": 0} | layout)
        return FrazilComponent(grid, config, comm)

    def exported(self, config=None, **layout):
        """A copy after one export, and the coupler's fields."""
        after = self.copy()
        frazil = after.component(config, **layout)
        frazil.export(after.SA, after.CT, DT)
        return after, frazil.collect()

    def above_freezing(self):
        return (self.CT - gsw.CT_freezing(np.maximum(self.SA, 0), self.p, 0))[self.wet]


def column(*above_freezing, thickness=10.0):
    """One column, from each cell's distance in K from its freezing point."""
    dz = np.broadcast_to(thickness, len(above_freezing))
    p, SA = np.cumsum(dz) - dz / 2, np.linspace(34.0, 34.6, dz.size)
    sea = Sea(SA, gsw.CT_freezing(SA, p, 0) + above_freezing, p, 1028 * dz, np.ones(dz.size, bool))
    return sea.map(lambda values: values.reshape(-1, 1, 1))


def random_sea(seed=1, shape=(6, 7, 11), vanished=False):
    """Supercooled and warm cells at all depths, with ice shelves, a sea floor, and land that holds NaN."""
    rng = np.random.default_rng(seed)
    dz = rng.uniform(2, 120, shape)
    if vanished:
        dz *= rng.choice([1, 1, 1, 0, 1e-300, 1e-12, 1e-5], shape)
    p, SA = np.cumsum(dz, axis=0) - dz / 2, rng.uniform(30, 35, shape)
    CT = gsw.CT_freezing(SA, p, 0) + rng.choice([-0.2, -0.02, 0.003, 0.05, 2.0], shape) * rng.random(shape)
    level = np.arange(shape[0])[:, None, None]
    wet = (level >= rng.choice([0, 0, 1, 3], shape[1:])) & (level < rng.integers(0, 2 * shape[0], shape[1:]))
    return Sea(*(np.where(wet, values, np.nan) for values in (SA, CT, p, 1028 * dz)), wet)


def expected(sea, mode="brine", melt_depth=10.0):
    """The sea after an export, and by column what left it and what the sea ice should be told."""
    after = sea.copy()
    names = "ice_mass", "ice_enthalpy", "latent_heat", "melt_potential", "t_freezing"
    maps = {name: np.zeros(sea.SA.shape[1:]) for name in names}
    for at in np.ndindex(sea.SA.shape[1:]):
        SA, CT, p, mass, wet = (values[(slice(None), *at)] for values in vars(after).values())
        (levels,) = np.nonzero(wet)
        if not levels.size:
            continue
        ice = enthalpy = 0.0
        for k in levels[::-1]:
            freezing, heat = gsw.CT_freezing(SA[k], p[k], 0), CP0 * mass[k] * CT[k] + enthalpy
            if not enthalpy and CT[k] > freezing:
                continue
            if mode == "heat_only":
                CT[k] = max(freezing, heat / (CP0 * mass[k]))
                enthalpy = min(heat - CP0 * mass[k] * freezing, 0.0)
            else:
                both = mass[k] + ice
                SA[k], CT[k], w = gsw.frazil_properties_potential(SA[k] * mass[k] / both, heat / both, p[k])
                ice, enthalpy = w * both, w * both * gsw.pot_enthalpy_ice_freezing(SA[k], p[k])
        freezing = gsw.CT_freezing(SA[levels], p[levels], 0)
        in_layer = np.diff(np.minimum(np.cumsum([0, *mass[levels]]), 1028 * melt_depth))
        potential = CP0 * in_layer @ np.maximum(CT[levels] - gsw.CT_freezing(SA[levels], 0, 0), 0)
        found = (
            ice,
            enthalpy,
            CP0 * freezing[0] * ice - enthalpy,
            potential,
            gsw.t_freezing(SA[levels[0]], 0, 0),
        )
        for name, value in zip(names, found, strict=True):
            maps[name][at] = value
    return after, maps


def maps_of(fields):
    """The coupler's fields, stacked."""
    return np.array([*fields.open_water, *fields.shelf, fields.Fioo_q, fields.t_freezing])


def left(fields, name):
    """From open water and from under shelves together."""
    return getattr(fields.open_water, name) + getattr(fields.shelf, name)


def assert_same_bits(got, wanted):
    np.testing.assert_array_equal(got, wanted)  # for its message
    assert same_bits(got, wanted)
