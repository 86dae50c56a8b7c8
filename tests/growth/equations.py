"""The manual's equations for growth, as matrices for an ODE solver. They take nothing from the package."""

import numpy as np
from scipy.optimize import brentq

WATER, ICE, VISCOSITY, KAPPA = 1028.0, 917.0, 1.95e-6, 1.4e-7


def rise_velocity(radius, thickness, water, ice):
    """Where drag balances buoyancy, on the branch on which the drag force grows with the speed."""

    def imbalance(log_reynolds):
        v = 10**log_reynolds * VISCOSITY / (2 * radius)
        drag = 10 ** (1.386 - 0.892 * log_reynolds + 0.111 * log_reynolds**2)
        return drag * v**2 / 2 - 9.81 * (1 - ice / water) * thickness

    least = -(2 - 0.892) / (2 * 0.111)
    return 0.0 if imbalance(least) > 0 else 10 ** brentq(imbalance, least, 6) * VISCOSITY / (2 * radius)


class Crystals:
    """For a config's blocks `rise` and `growth`, as dictionaries."""

    def __init__(self, rise, growth):
        water, ice = rise.get("water_density", WATER), rise.get("ice_density", ICE)
        r = np.array([size["radius"] for size in rise["classes"]])
        H = np.full_like(r, rise["thickness"]) if "thickness" in rise else 2 * rise["aspect_ratio"] * r
        m = ice * np.pi * r**2 * H
        self.velocity = np.array(
            [
                size["velocity"] if "velocity" in size else rise_velocity(size["radius"], h, water, ice)
                for size, h in zip(rise["classes"], H, strict=True)
            ]
        )
        f, f_melting = {
            "rees_jones_wells": [1 / (0.9008 - 0.2634 * np.log(H / (2 * r)))] * 2,
            "svensson_omstedt": [1, 1],
            "smedsrud_jenkins": [H / r, 1 + H / r],
        }[growth.get("law", "rees_jones_wells")]
        g, g_melting = (2 * each * water * KAPPA / (ice * r * H) for each in (f, f_melting))

        # dw/dt is |d| times one of these, times w.
        up = g[:-1] * m[:-1] / np.diff(m)
        self.freezing = np.diag([*-up, g[-1]]) + np.diag(up * m[1:] / m[:-1], -1)
        down = g_melting[1:] * m[1:] / np.diff(m)
        self.melting = np.diag([-g_melting[0], *-down]) + np.diag(down * m[:-1] / m[1:], 1)

        a = np.cbrt(3 * r**2 * H / 4) if growth.get("collisions") == "sphere" else r
        speed = np.sqrt(4 * growth["dissipation"] * a**2 / (15 * VISCOSITY) + self.velocity**2)
        chips = (np.pi * a**2 * speed * m[0] / m)[1:]
        self.colliding = np.diag([0, *-chips])
        self.colliding[0, 1:] = chips
        self.number, self.max_number = water / m, growth.get("max_number", 1e3)

    def tendency(self, w, d):
        """dw/dt of the classes (class, cell) at the drive d."""
        return (
            np.maximum(d, 0) * (self.freezing @ w)
            + np.maximum(-d, 0) * (self.melting @ w)
            + np.minimum(self.number @ w, self.max_number) * (self.colliding @ w)
        )
