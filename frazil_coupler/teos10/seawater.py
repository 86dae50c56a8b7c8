"""The Gibbs function of seawater (IAPWS-08 and IAPWS-09), and what the freezing point needs of it.

The saline part has a term x^2 ln(x) (a + b y). It adds -x^2 (a + b y) / 2 to the chemical potential of water,
nothing to enthalpy, and the same to entropy at every t and p. So everything here is a polynomial.
"""

from collections.abc import Callable

import numpy as np

from frazil_coupler.teos10.coefficients import SALINE, WATER
from frazil_coupler.teos10.constants import T0, Array, Pa_per_dbar, cp0, sfac
from frazil_coupler.teos10.newton import modified_newton
from frazil_coupler.teos10.polynomial import Polynomial

T_UNIT = 40.0  # degC
P_UNIT = 1e4  # dbar


def _function(polynomial: Polynomial) -> Callable[[Array, Array, Array | float], Array]:
    """A polynomial in the standard's reduced variables, as a function of (SA, t, p)."""
    return lambda SA, t, p: polynomial(np.sqrt(sfac * SA), t / T_UNIT, p / P_UNIT)


def _slopes(polynomial: Polynomial) -> tuple[Polynomial, Polynomial, Polynomial]:
    """Its derivatives with respect to SA, t and P."""
    return polynomial.d_square(sfac), polynomial.d(1, 1 / T_UNIT), polynomial.d(2, 1 / (P_UNIT * Pa_per_dbar))


_POWER_TERMS = [(0, *row) for row in WATER] + [row for row in SALINE if row[0] != 1]
_LOG_TERMS = [row for row in SALINE if row[0] == 1]

# The Gibbs function less its logarithmic term.
GIBBS = Polynomial.from_rows(_POWER_TERMS)
g, g_SA, g_T, _ = map(_function, (GIBBS, *_slopes(GIBBS)))
g_SA_T, g_TT, g_TP = map(_function, _slopes(_slopes(GIBBS)[1]))

# The chemical potential of water, g - SA dg/dSA, whole.
_mu = Polynomial.from_rows(
    [(i, j, k, (1 - i / 2) * c) for i, j, k, c in _POWER_TERMS]
    + [(2, j, k, -c / 2) for _, j, k, c in _LOG_TERMS]
)
mu, mu_SA, mu_T, mu_P = map(_function, (_mu, *_slopes(_mu)))
mu_of_pressure, mu_rest = map(_function, _mu.split())


def enthalpy(SA: Array, t: Array, p: Array | float) -> Array:
    """Specific enthalpy."""
    return g(SA, t, p) - (T0 + t) * g_T(SA, t, p)


def heat_capacity(SA: Array, t: Array, p: Array) -> Array:
    """The slope of enthalpy with t."""
    return -(T0 + t) * g_TT(SA, t, p)


def pt0_from_t(SA: Array, t: Array, p: Array) -> Array:
    """The temperature at 0 dbar that has the same entropy."""
    in_situ = g_T(SA, t, p)
    return modified_newton(lambda pt: g_T(SA, pt, 0.0) - in_situ, lambda pt: g_TT(SA, pt, 0.0), t, 3)


def CT_from_t(SA: Array, t: Array, p: Array) -> Array:
    """Conservative Temperature: potential enthalpy over cp0."""
    return enthalpy(SA, pt0_from_t(SA, t, p), 0.0) / cp0


def pt_from_CT(SA: Array, CT: Array) -> Array:
    """Potential temperature."""
    surface = np.zeros_like(SA)
    return modified_newton(
        lambda pt: enthalpy(SA, pt, 0.0) - cp0 * CT, lambda pt: heat_capacity(SA, pt, surface), CT, 3
    )


def CT_first_derivatives(SA: Array, t: Array, p: Array) -> tuple[Array, Array, Array]:
    """The derivatives of CT(SA, t, p) with respect to SA, t and P."""
    pt = pt0_from_t(SA, t, p)
    theta = T0 + pt
    return (
        (g_SA(SA, pt, 0.0) - theta * g_SA_T(SA, t, p)) / cp0,
        -theta * g_TT(SA, t, p) / cp0,
        -theta * g_TP(SA, t, p) / cp0,
    )


def CT_from_enthalpy(SA: Array, h: Array, p: Array) -> Array:
    """CT of liquid seawater with the in-situ enthalpy h; NaN where the Gibbs function has no such water."""
    guess = (h - enthalpy(SA, np.zeros_like(h), p)) / cp0
    t = modified_newton(lambda t: enthalpy(SA, t, p) - h, lambda t: heat_capacity(SA, t, p), guess, 5)
    return np.where(np.abs(enthalpy(SA, t, p) - h) < 1e-6, CT_from_t(SA, t, p), np.nan)
