"""The mixture of seawater and ice, with the ice at the water's freezing point."""

import numpy as np

from frazil_coupler.physics import Changes, Effect, surfaces
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10 import freezing
from frazil_coupler.teos10.constants import Array, cp0
from frazil_coupler.teos10.equilibrium import holds_seawater, nearest_known, within


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    SA, w, p = given["SA"], given["w_Ih"], given["p"]
    valid = holds_seawater(SA, cp0 * given.get("CT", np.zeros_like(SA)), p, c.SA_BULK_MIN)
    valid &= within(w, c.W_IN_MIN, c.W_IN_MAX) & ((w == 0) | ((SA <= c.SA_MAX) & (p <= c.P_MAX)))
    icy, ice = valid & (w != 0), np.zeros_like(w)
    if "rho" in given:
        rho = given["rho"]
        valid &= within(rho, c.RHO_MIN, c.RHO_MAX)
        ice[icy] = freezing.volume_ice_freezing(*nearest_known(SA[icy], p[icy]))
        new: Changes = {"rho_bulk": (rho / (1 - w + w * rho * ice), valid)}
    else:
        ice[icy] = surfaces.teos10(how.method).h_ice(SA[icy], p[icy])
        new = {
            "SA_bulk": ((1 - w) * SA, valid),
            "h_pot_bulk": ((1 - w) * (cp0 * given["CT"]) + w * ice, valid),
        }
    return Effect(new, valid, ~valid, valid & (w > 0))
