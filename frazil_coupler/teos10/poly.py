"""The standard's `_poly` freezing surfaces (McDougall et al., 2014): within 6e-4 K of the exact ones."""

import numpy as np

from frazil_coupler.teos10.coefficients import CT_FREEZING, POT_ENTHALPY_ICE_FREEZING, AIR_a, AIR_b
from frazil_coupler.teos10.constants import SSO, Array, Pa_per_dbar
from frazil_coupler.teos10.polynomial import Polynomial

SA_UNIT = 100.0  # g/kg
P_UNIT = 1e4  # dbar

# Each surface is a polynomial in x = sqrt(SA / SA_UNIT), z = p / P_UNIT and the saturation fraction.
# Air lowers CT by 1e-3 (2.4 - a SA) (1 + b (1 - SA / SSO)), whose slope is 1e-3 (d + e SA).
_d = -AIR_a * (1 + AIR_b) - 2.4 * AIR_b / SSO
_e = 2 * AIR_a * AIR_b / SSO
_AIR = [(0, 2.4 * (1 + AIR_b)), (2, _d * SA_UNIT), (4, _e / 2 * SA_UNIT**2)]
CT = Polynomial.from_rows([(i, k, 0, c) for i, k, c in CT_FREEZING] + [(i, 0, 1, -1e-3 * c) for i, c in _AIR])
h_Ih = Polynomial.from_rows((i, k, 0, c) for i, k, c in POT_ENTHALPY_ICE_FREEZING)


def _published_CT_SA() -> Polynomial:
    """GSW, and so the published check values, have d - e SA in the air term."""
    c = CT.d_square(1 / SA_UNIT).c
    c[2, 0, 1] *= -1
    return Polynomial(c)


CT_SA, h_Ih_SA = _published_CT_SA(), h_Ih.d_square(1 / SA_UNIT)
CT_P, h_Ih_P = (surface.d(1, 1 / (P_UNIT * Pa_per_dbar)) for surface in (CT, h_Ih))


def _at(surface: Polynomial, SA: Array, p: Array, saturation_fraction: Array | float) -> Array:
    return surface(np.sqrt(SA / SA_UNIT), p / P_UNIT, saturation_fraction)


def CT_freezing(SA: Array, p: Array, saturation_fraction: Array | float = 0.0) -> Array:
    """Conservative Temperature at the freezing point."""
    return _at(CT, SA, p, saturation_fraction)


def CT_freezing_first_derivatives(
    SA: Array, p: Array, saturation_fraction: Array | float = 0.0
) -> tuple[Array, Array]:
    """The slopes of CT_freezing with SA and P."""
    return _at(CT_SA, SA, p, saturation_fraction), _at(CT_P, SA, p, saturation_fraction)


def pot_enthalpy_ice_freezing(SA: Array, p: Array) -> Array:
    """The potential enthalpy of ice at the freezing point."""
    return _at(h_Ih, SA, p, 0.0)


def pot_enthalpy_ice_freezing_first_derivatives(SA: Array, p: Array) -> tuple[Array, Array]:
    """The slopes of pot_enthalpy_ice_freezing with SA and P."""
    return _at(h_Ih_SA, SA, p, 0.0), _at(h_Ih_P, SA, p, 0.0)
