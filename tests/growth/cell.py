"""One cell through time, in two ways: as a host would step it, and by a stiff solver on gsw."""

from typing import NamedTuple

import gsw
import numpy as np
from growth.equations import Crystals
from growth.support import component, supercooling
from scipy.integrate import solve_ivp
from water import cp0

from frazil_coupler import Grid


class Cell(NamedTuple):
    rise: dict
    growth: dict
    SA_bulk: float
    h_pot_bulk: float
    w: np.ndarray
    end: int  # s
    p: float = 0.0  # dbar, at the start
    ascent: float = 0.0  # dbar/s
    cooling: float = 0.0  # W/m3
    depth: float | None = None  # m, if the ice leaves

    @property
    def config(self):
        return {
            "rise": self.rise,
            "growth": {"seed": 0, "salt_factor": 0, "dissipation": 7.4e-6} | self.growth,
        }

    @property
    def density(self):
        return self.rise.get("water_density", 1028.0)

    def stepped(self, dt, together=False):
        """Cool; rise and grow, in turn or `together`. The time, the supercooling in K and the classes."""
        SA_bulk, h_pot_bulk, p = (np.array([x], float) for x in (self.SA_bulk, self.h_pot_bulk, self.p))
        w = self.w[:, None].copy()
        frazil = component(Grid(p, cell_mass=self.density * (self.depth or 1), vertical_axis=0), self.config)
        state = frazil.grow(SA_bulk, h_pot_bulk, w, 0.0)  # so that the first cooling is known to be new
        times, seen = dt * np.arange(1, round(self.end / dt) + 1), []
        for t in times.tolist():
            p[:] = self.p - self.ascent * t
            h_pot_bulk -= self.cooling * dt / self.density
            if together:
                state, _ = frazil.grow_and_rise(SA_bulk, h_pot_bulk, w, dt)
            else:
                if self.depth:
                    frazil.rise(SA_bulk, h_pot_bulk, state.w_Ih, dt, w_classes=w)
                state = frazil.grow(SA_bulk, h_pot_bulk, w, dt)
            seen.append([*supercooling(state.SA, state.CT, p), *w[:, 0]])
        seen = np.transpose(seen)
        return times, seen[0], seen[1:]

    def solved(self, times):
        """The supercooling in K and the classes, at these times."""
        crystals, block = Crystals(**self.config), self.config["growth"]
        loss = crystals.velocity[:, None] / (self.depth or np.inf)

        def water(t, y):
            W, p = y[2:].sum(axis=0), self.p - self.ascent * t
            SA = y[0] / (1 - W)
            h_freezing, h_Ih = cp0 * gsw.CT_freezing(SA, p, 0), gsw.pot_enthalpy_ice_freezing(SA, p)
            dh = h_freezing - (y[1] - W * h_Ih) / (1 - W)
            return dh, dh / (h_freezing - h_Ih + block["salt_factor"] * 0.0573 * SA * cp0), h_Ih

        def slopes(t, y):
            w, (_, drive, h_Ih) = y[2:], water(t, y)
            X = (loss * w).sum(axis=0)
            dw_dt = crystals.tendency(w, drive) + w * (X - loss)
            return np.vstack([y[0] * X, (y[1] - h_Ih) * X - self.cooling / self.density, dw_dt])

        start = [self.SA_bulk, self.h_pot_bulk, *self.w]
        y = solve_ivp(slopes, (0, times[-1]), start, "LSODA", times, vectorized=True, rtol=1e-9, atol=1e-16).y
        return water(times, y)[0] / cp0, y[2:]
