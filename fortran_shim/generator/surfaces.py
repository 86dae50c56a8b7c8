"""Which surfaces the kernel holds, over which boxes, and how closely."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fortran_shim.generator import chebyshev
from frazil_coupler.teos10 import freezing, poly, seawater
from frazil_coupler.teos10.constants import P_MAX, P_MIN, SA_MAX, T0, Array, sfac

# A cell uses the small box if its salinity and pressure are these, and the ice that it may make is less.
OCEAN_SA_MIN = 20.0  # g/kg
OCEAN_SA_MAX = 41.0  # g/kg
OCEAN_P_MAX = 3000.0  # dbar
OCEAN_W_MAX = 0.1


class Box(NamedTuple):
    """The tables' variables: x = (sqrt(SA) - x_centre) x_scale, z = (p - z_centre) z_scale."""

    x_centre: float
    x_scale: float
    z_centre: float
    z_scale: float


def _box(SA_low: float, SA_high: float, p_high: float) -> Box:
    low, high = SA_low**0.5, SA_high**0.5
    return Box((low + high) / 2, 2 / (high - low), (P_MIN + p_high) / 2, 2 / (p_high - P_MIN))


BOXES = {
    "ocean": _box(OCEAN_SA_MIN, OCEAN_SA_MAX / (1 - OCEAN_W_MAX), OCEAN_P_MAX),
    "wide": _box(0.0, SA_MAX, P_MAX),
    "published": Box(0.0, poly.SA_UNIT**-0.5, 0.0, 1 / poly.P_UNIT),  # the standard's own polynomials
}


class Surface(NamedTuple):
    """A function of (SA, p, saturation_fraction), and the largest error allowed to its fit."""

    reference: Callable[[Array, Array, Array | float], Array]
    tolerance: float
    has_air: bool = True


FITTED = {
    "ct": Surface(freezing.CT_freezing, 4e-15),
    "t": Surface(freezing.t_freezing, 4e-15),
    "h_ice": Surface(lambda SA, p, _: freezing.pot_enthalpy_ice_freezing(SA, p), 2e-10, False),
    "h_sea_in_situ": Surface(lambda SA, p, _: freezing.enthalpy_freezing(SA, p), 1e-10, False),
    "h_ice_in_situ": Surface(lambda SA, p, _: freezing.enthalpy_ice_freezing(SA, p), 2e-10, False),
    "ct_sa": Surface(lambda *at: freezing.CT_freezing_first_derivatives(*at)[0], 2e-15),
    "ct_p": Surface(lambda *at: freezing.CT_freezing_first_derivatives(*at)[1], 5e-21),
    "t_sa": Surface(lambda *at: freezing.t_freezing_first_derivatives(*at)[0], 2e-15),
    "t_p": Surface(lambda *at: freezing.t_freezing_first_derivatives(*at)[1], 5e-21),
    "h_ice_sa": Surface(
        lambda SA, p, _: freezing.pot_enthalpy_ice_freezing_first_derivatives(SA, p)[0], 4e-12, False
    ),
    "h_ice_p": Surface(
        lambda SA, p, _: freezing.pot_enthalpy_ice_freezing_first_derivatives(SA, p)[1], 8e-18, False
    ),
    "volume_ice": Surface(lambda SA, p, _: freezing.volume_ice_freezing(SA, p), 1e-18, False),
}
_AIR_DEGREE = 3


def fitted(surface: Surface, box: Box) -> list[Array]:
    """The c[i, k] of a surface, one table for each power of the saturation fraction."""
    nodes = np.cos(chebyshev.angles(chebyshev.NODES))
    root, p = np.meshgrid(
        box.x_centre + nodes / box.x_scale, box.z_centre + nodes / box.z_scale, indexing="ij"
    )
    air_free = surface.reference(root**2, p, 0.0)
    layers = [air_free]
    if surface.has_air:
        # Fitting the effect of air apart leaves the air-free table alone, and lets the kernel skip the rest.
        air = (1 + np.cos(chebyshev.angles(_AIR_DEGREE))) / 2
        effect = np.array([(surface.reference(root**2, p, s) - air_free) / s for s in air])
        a, b, c = chebyshev.powers_through(effect)  # in 2 s - 1
        layers += [a - b + c, 2 * b - 4 * c, 4 * c]
    return [chebyshev.fit(layer, surface.tolerance) for layer in layers]


def potential_enthalpy() -> Array:
    """The Gibbs function's g - (T0 + t) dg/dt at 0 dbar, by the powers of its reduced salinity and t."""
    g = seawater.GIBBS.c[..., 0]
    j = np.arange(g.shape[1])
    return g * (1 - j) - T0 / seawater.T_UNIT * np.roll(g * j, -1, axis=1)


def published() -> dict[str, list[Array]]:
    """The standard's own polynomials, as tables."""
    surfaces = {
        "ct": poly.CT,
        "h_ice": poly.h_Ih,
        "ct_sa": poly.CT_SA,
        "ct_p": poly.CT_P,
        "h_ice_sa": poly.h_Ih_SA,
        "h_ice_p": poly.h_Ih_P,
    }
    tables = {name: list(np.moveaxis(surface.c, 2, 0)) for name, surface in surfaces.items()}

    # Liquid seawater: polynomials in (t, z), one table for each power of x.
    g = seawater.GIBBS.c.astype(np.longdouble)
    i, j, _ = np.indices(g.shape, np.longdouble)
    g *= (sfac * poly.SA_UNIT) ** (i / 2) / seawater.T_UNIT**j
    g_T = np.roll(j * g, -1, axis=1)
    tables["enthalpy"] = list((g - T0 * g_T - j * g).astype(float))
    tables["entropy"] = list((-g_T).astype(float))
    return tables
