"""A meltwater plume under a sloping ice shelf, with frazil: how a model of your own uses the component.

    python examples/plume/plume.py [PICTURE]

The case is Jenkins and Bombosch's (1995), as Rees Jones and Wells (2018) set it up, here on TEOS-10. It
needs SciPy. The plume is steady, so the model marches along the shelf's base, and the component's time step
is the time that the water takes from one point to the next.
"""

import sys
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.integrate import solve_ivp

import frazil_coupler as fc

SLOPE = 1115 / 600e3  # of the base; small enough to be its own sine
DRAG, ENTRAINMENT, GRAVITY, VISCOSITY = 2.5e-3, 0.036, 9.81, 1.95e-6  # -, -, m/s2, m2/s
WATER, ICE = 1028.0, 917.0  # kg/m3
DBAR = WATER * GRAVITY * 1e-4  # per m
G_PER_KG = 35.16504 / 35  # per unit of practical salinity
YEAR = 365.25 * 86400  # s
SEEDED, END = 420e3, 520e3  # m: where the frazil starts, and where the model stops
RADII = np.geomspace(5e-6, 0.5, 40)  # m
SEEDS = ICE / WATER * 4e-9 * np.diff(RADII, append=0) / 0.9e-3 * ((RADII >= 1e-4) & (RADII <= 1e-3))  # kg/kg
CAPS = (0, 500, 4e6)  # crystals per m3 that count in collisions


def ambient(depth: float) -> tuple[float, float]:
    """SA and CT of the still water below the plume."""
    return G_PER_KG * (34.5 + 0.21 * depth / 1400), -1.9 - 0.28 * depth / 1400


def unpack(x: Any, fluxes: Any) -> tuple[Any, ...]:
    """Speed, thickness, SA, CT and the pressure of the middle, from the fluxes DU, DU U, DU SA and DU CT."""
    U, SA, CT = fluxes[1:] / fluxes[0]
    D = fluxes[0] / U
    return U, D, SA, CT, DBAR * (1400 - SLOPE * x + D / 2)


def base(x: float, U: float, D: float, SA: float, CT: float) -> tuple[float, float]:
    """The melt rate in m/s, and the flux of CT into the plume: the three equations of an ice shelf's base."""
    friction, p = np.sqrt(DRAG) * U, DBAR * (1400 - SLOPE * x)
    heat, salt = friction / (2.12 * np.log(friction * D / VISCOSITY) + 12.5 * np.cbrt([13.8, 2432]) ** 2 - 9)
    freezing, slope = fc.CT_freezing(SA, p), fc.CT_freezing_first_derivatives(SA, p)[0]
    warming = 2009 * (freezing + 15) if freezing < CT else 0  # J/kg, for ice at -15 degC
    latent = (3.35e5 + warming) / fc.cp0  # K
    # The water at the base has the salinity SA salt / (melt + salt), and is at its freezing point.
    b = salt * latent - heat * (CT - freezing + slope * SA)
    melt = (np.sqrt(b * b + 4 * latent * heat * salt * (CT - freezing)) - b) / (2 * latent)
    return melt, melt * (freezing - slope * SA * melt / (melt + salt) - latent)


def tendency(x: float, fluxes: Any, w_Ih: float = 0.0) -> Any:
    """The fluxes' change along x: all that the plume does besides frazil. Ice only makes it lighter."""
    U, D, SA, CT, p = unpack(x, fluxes)
    SA_around, CT_around = ambient(p / DBAR)
    density = WATER * (1 + 7.86e-4 * (SA - SA_around) / G_PER_KG - 3.87e-5 * (CT - CT_around))
    buoyancy = 1 - fc.bulk_density(density, SA, w_Ih, p) / WATER
    entrained, (SA_below, CT_below) = ENTRAINMENT * U * SLOPE, ambient(p / DBAR + D / 2)
    melt, cooling = base(x, U, D, SA, CT)
    push = D * buoyancy * GRAVITY * SLOPE - DRAG * U**2
    return np.array([entrained + melt, push, entrained * SA_below, entrained * CT_below + cooling])


def without_frazil() -> Any:
    """The fluxes, as a function of x."""
    start = 0.01 * np.array([1, 1e-4, *ambient(1400)])
    return solve_ivp(tendency, (0, END), start, "LSODA", dense_output=True, rtol=1e-7, atol=1e-12).sol


def with_frazil(fluxes: Any, cap: float | None, dx: float = 50.0) -> dict[str, Any]:
    """March on from SEEDED. The ice grows with this cap on collisions, or is in equilibrium if it is None."""
    classes = [{"radius": radius, "share": seed} for radius, seed in zip(RADII, SEEDS, strict=True)]
    config: dict[str, Any] = {"rise": {"classes": classes, "thickness": 5e-5, "shields": 0.01}}
    if cap is not None:
        config["growth"] = {"collisions": "sphere", "max_number": cap, "seed": 0}
    # One cell. Its arrays are changed in place, because the component checks each new array anew.
    p, mass, SA_bulk, h_pot_bulk, SA, CT, w_Ih = np.ones((7, 1))
    friction = np.zeros(())
    frazil = fc.FrazilComponent(fc.Grid(p, cell_mass=mass, vertical_axis=0), config)
    w_classes, w_Ih[0] = SEEDS[:, None].copy(), SEEDS.sum()

    rows, dt = [], 0.0  # the first call, with no time, shows growth the starting water
    for x in np.arange(SEEDED, END + dx / 2, dx):
        U, _, SA[0], CT[0], p[0] = unpack(x, fluxes)
        mixture = fluxes[0] / (1 - w_Ih[0])  # m2/s of seawater and ice
        mass[0], friction[()] = WATER * mixture / U, np.sqrt(DRAG) * U
        SA_bulk[:], h_pot_bulk[:] = fc.bulk_properties(SA, CT, w_Ih, p)
        bulk, out = (SA_bulk, h_pot_bulk), (SA, CT, w_Ih)
        if cap is not None:
            _, deposit = frazil.grow_and_rise(*bulk, w_classes, dt, friction_velocity=friction, out=out)
        else:
            if dt:
                deposit = frazil.rise(*bulk, w_Ih, dt, w_classes=w_classes, friction_velocity=friction)
            frazil.step(*bulk, w_Ih, out=out)
        settled = deposit.ice_mass.item() / WATER / dt if dt else 0.0  # m/s, as water
        mixture -= settled * dx  # seawater has taken the ice's place, but a plume thins
        supercooling = (fc.CT_freezing(SA, p) - CT).item()
        rows.append([x / 1e3, U, 1e3 * supercooling, w_Ih[0] * WATER / ICE, settled * YEAR * WATER / ICE])

        # The plume's own step, by the midpoint rule. The water that joins it dilutes the ice.
        fluxes = mixture * (1 - w_Ih[0]) * np.array([1, U, SA[0], CT[0]])
        middle = fluxes + dx / 2 * tendency(x, fluxes, w_Ih[0])
        change = dx * tendency(x + dx / 2, middle, w_Ih[0])
        fluxes, dt = fluxes + change, dx * middle[0] / middle[1]
        w_classes *= mixture / (mixture + change[0])
        w_Ih *= mixture / (mixture + change[0])
    return dict(zip(("km", "speed", "supercooling", "ice", "deposition"), np.transpose(rows), strict=True))


def draw(clear: dict[str, Any], plumes: dict[str, dict[str, Any]], path: str) -> None:
    """Four quantities along the shelf, for each plume."""
    figure = Figure(figsize=(11, 7), layout="constrained")
    figure.suptitle("A meltwater plume: frazil in equilibrium, and growing at a finite rate", weight="bold")
    titles = {
        "supercooling": "supercooling (mK)",
        "ice": "frazil (volume fraction)",
        "deposition": "frazil deposited (m of ice a year)",
        "speed": "speed (m/s)",
    }
    for axes, (name, title) in zip(figure.subplots(2, 2, sharex=True).flat, titles.items(), strict=True):
        if name in clear:
            axes.plot(clear["km"], clear[name], ":", color="0.4", label="no frazil")
        for (label, plume), style in zip(plumes.items(), ("k--", "C0", "C2", "C3"), strict=True):
            axes.plot(plume["km"], plume[name], style, label=label)
        axes.set(ylabel=title, xlim=(400, END / 1e3))
    figure.axes[0].set_ylim(bottom=-5)
    figure.axes[0].legend(frameon=False)
    figure.axes[1].set(yscale="log", ylim=(1e-9, 2e-3))
    figure.supxlabel("distance from the grounding line (km)", size="medium")
    figure.savefig(path, dpi=120)


def main(picture: str = "plume.png") -> None:
    fluxes, x = without_frazil(), np.arange(300e3, END + 1, 100.0)
    U, D, SA, CT, p = unpack(x, fluxes(x))
    clear = {"km": x / 1e3, "speed": U, "supercooling": 1e3 * (fc.CT_freezing(SA, p) - CT)}
    print(
        f"Without frazil, it is supercooled from {clear['km'][np.argmax(clear['supercooling'] > 0)]:.1f} km."
    )
    print(f"At 300 km it is {D[0]:.2f} m thick, and flows at {U[0]:.4f} m/s.\n")

    plumes = {"equilibrium": with_frazil(fluxes(SEEDED), None)}
    plumes |= {f"growth, cap {cap:,.0f}": with_frazil(fluxes(SEEDED), cap) for cap in CAPS}
    print(f"{'peaks':<22}{'supercooling, mK':>20}{'ice':>11}{'deposition, m/yr':>20}{'last speed, m/s':>17}")
    for label, plume in plumes.items():
        cold, laid = (
            f"{peak:.3g} ({plume['km'][plume[name].argmax()]:.0f} km)"
            if (peak := plume[name].max()) > 1e-6
            else "0"
            for name in ("supercooling", "deposition")
        )
        print(f"{label:<22}{cold:>20}{plume['ice'].max():11.2e}{laid:>20}{plume['speed'][-1]:17.4f}")
    draw(clear, plumes, picture)
    print(f"\nwrote {picture}")


if __name__ == "__main__":
    main(*sys.argv[1:])
