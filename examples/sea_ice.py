"""A column of ocean under a slab of sea ice, with each kind of receiver. Prints the budgets of both together.

Leads cool the surface for ten days and then warm it for five, and a cold inflow supercools the water at 12 m.
"""

import numpy as np

from frazil_coupler import FrazilComponent, Grid, t_freezing

HEAT_CAPACITY, FUSION, ICE_SALINITY = 3994.0, 3.34e5, 4.0  # J/(kg K); J/kg; practical salinity
DT, STEPS = 3600.0, 360  # s
HOST = {"temperature": "potential", "salinity": "practical", "heat_capacity": HEAT_CAPACITY}
RECEIVERS = {
    "surface": {"mode": "surface"},
    "heat_only": {"mode": "heat_only"},
    "brine": {"mode": "brine", "heat_of_fusion": FUSION, "ice_salinity": ICE_SALINITY},
}


class Column:
    """Per square metre. The slab's enthalpy is -FUSION a kg."""

    def __init__(self) -> None:
        self.mass, self.S, self.T = np.full(10, 5140.0), np.full(10, 34.0), np.full(10, -1.85)
        self.ice = 500.0

    def contents(self) -> np.ndarray:
        """Water and salt in kg, and energy in J."""
        salt = (self.mass @ self.S + ICE_SALINITY * self.ice) / 1000
        energy = HEAT_CAPACITY * self.mass @ self.T - FUSION * self.ice
        return np.array([self.mass.sum() + self.ice, salt, energy])

    def warm(self, level: int, heat: float) -> None:
        self.T[level] += heat / (HEAT_CAPACITY * self.mass[level])

    def freeze(self, heat: float) -> None:
        """The ice model turns a lack of heat into ice, and takes its water, at 0 degC, and its salt."""
        ice, before = heat / FUSION, self.mass[0]
        self.ice += ice
        self.mass[0] -= ice
        self.S[0] = (before * self.S[0] - ICE_SALINITY * ice) / self.mass[0]
        self.T[0] *= before / self.mass[0]


def run(receiver: str) -> tuple[float, np.ndarray]:
    """The slab's gain in kg/m2, and what is missing from each budget."""
    sea, water = Column(), np.zeros(10)
    grid = Grid(np.arange(2.5, 50, 5), cell_mass=sea.mass, vertical_axis=0)
    frazil = FrazilComponent(grid, {"host": HOST, "export": RECEIVERS[receiver]})
    expected = sea.contents()
    for step in range(STEPS):
        for level, flux in ((0, -100.0 if step < 240 else 150.0), (2, -50.0)):  # W/m2
            sea.warm(level, flux * DT)
            expected[2] += flux * DT

        frazil.export(sea.S, sea.T, DT, water=water)
        sea.mass += water
        fields = frazil.collect()

        if receiver == "surface":  # the ice model finds the supercooling, and returns its latent heat
            freezing = t_freezing(sea.S[0] * 35.16504 / 35, 0.0)
            lack = HEAT_CAPACITY * sea.mass[0] * max(freezing - sea.T[0], 0.0)
            sea.warm(0, lack)
            sea.freeze(lack)
        elif receiver == "heat_only":  # export has warmed the ocean already
            sea.freeze(float(fields.open_water.heat))
        else:  # and here it has taken the water and the salt too
            sea.ice += float(fields.open_water.ice_mass)

        melting = 0.1 * min(float(fields.Fioo_q), 0.0) * DT  # the slab uses a tenth of the melt potential
        sea.warm(0, melting)
        sea.freeze(melting)
    return sea.ice - 500.0, sea.contents() - expected


print(f"{'receiver':10}{'ice, kg/m2':>12}   residuals: water, kg/m2   salt, kg/m2   energy, J/m2")
for name in RECEIVERS:
    gain, (water_left, salt_left, energy_left) = run(name)
    print(f"{name:10}{gain:12.1f}{water_left:26.1e}{salt_left:14.1e}{energy_left:15.1e}")
