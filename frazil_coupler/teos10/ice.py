"""The Gibbs function of ice Ih (IAPWS-06), from -40 to 5 degC.

With tau = (T0 + t) / Tt and pi = P / Pt,

    g = sum g0[k] pi^k - s0 Tt tau + Tt Re(r1 F(t1) + sum r2[k] pi^k F(t2))
    F(tk) = (tk - tau) ln(tk - tau) + (tk + tau) ln(tk + tau) - 2 tk ln(tk) - tau^2 / tk

Written so, terms of 1e6 J/kg cancel and leave 1e-13 K of noise in the freezing point. Instead F is expanded
about the triple point, tau = 1, where the cancellation happens once, in extended precision.
"""

from collections.abc import Callable

import numpy as np

from frazil_coupler.teos10.coefficients import ICE_g0, ICE_Pt, ICE_r1, ICE_r2, ICE_s0, ICE_t1, ICE_t2, ICE_Tt
from frazil_coupler.teos10.constants import T0, Array, Pa_per_dbar
from frazil_coupler.teos10.newton import modified_newton
from frazil_coupler.teos10.polynomial import Polynomial

_ORDER = 22  # the series falls by a factor of 5 a term at -40 degC
_T_TRIPLE = 0.01  # degC


def _F_series(tk: complex) -> np.ndarray:
    """The Taylor coefficients of F(tk) in tau - 1."""
    t = np.clongdouble(tk)
    below, above = t - 1, t + 1
    n = np.arange(2, _ORDER + 1)
    series = np.empty(_ORDER + 1, np.clongdouble)
    series[0] = below * np.log(below) + above * np.log(above) - 2 * t * np.log(t) - 1 / t
    series[1] = np.log(above) - np.log(below) - 2 / t
    series[2:] = (below ** (1 - n) + (-1) ** n * above ** (1 - n)) / (n * (n - 1))
    series[2] -= 1 / t
    return series


def _gibbs_series() -> Polynomial:
    """g as a polynomial in (tau - 1, pi)."""
    Tt = np.longdouble(ICE_Tt)
    c = np.zeros((_ORDER + 1, len(ICE_g0)), np.longdouble)
    c[0] = ICE_g0
    c[:2, 0] -= ICE_s0 * Tt
    c[:, 0] += Tt * (ICE_r1 * _F_series(ICE_t1)).real
    c[:, : len(ICE_r2)] += Tt * np.outer(_F_series(ICE_t2), ICE_r2).real
    return Polynomial(c.astype(float))


def _function(series: Polynomial) -> Callable[[Array, Array | float], Array]:
    """A polynomial in (tau - 1, pi), as a function of (t, p)."""
    return lambda t, p: series((t - _T_TRIPLE) / ICE_Tt, p * Pa_per_dbar / ICE_Pt)


_T, _P = (0, 1 / ICE_Tt), (1, 1 / ICE_Pt)  # for a derivative: the variable's place, and its scale
_g = _gibbs_series()
g, g_T, g_P = map(_function, (_g, _g.d(*_T), _g.d(*_P)))
g_TT, g_TP = map(_function, (_g.d(*_T).d(*_T), _g.d(*_T).d(*_P)))
g_of_pressure, g_rest = map(_function, _g.split())


def enthalpy(t: Array, p: Array | float) -> Array:
    """Specific enthalpy."""
    return g(t, p) - (T0 + t) * g_T(t, p)


def heat_capacity(t: Array, p: Array) -> Array:
    """The slope of enthalpy with t."""
    return -(T0 + t) * g_TT(t, p)


def pt0_from_t(t: Array, p: Array) -> Array:
    """The temperature at 0 dbar that has the same entropy."""
    in_situ = g_T(t, p)
    return modified_newton(lambda pt: g_T(pt, 0.0) - in_situ, lambda pt: g_TT(pt, 0.0), t, 2)
