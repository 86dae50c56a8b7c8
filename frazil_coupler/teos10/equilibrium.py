"""Phase two: the equilibrium of seawater and frazil at fixed bulk salinity and bulk enthalpy.

Equation numbers are those of TEOS-10's notes on frazil_properties_potential.
"""

from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import NamedTuple

import numpy as np

from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10 import freezing, ice, poly, seawater
from frazil_coupler.teos10.constants import T0, Array, cp0
from frazil_coupler.teos10.generated import first_guess
from frazil_coupler.teos10.newton import modified_newton


class Phases(NamedTuple):
    """Seawater and ice at the freezing point, as functions of (SA, p)."""

    CT: Callable[[Array, Array], Array]
    h_sea: Callable[[Array, Array], Array]
    h_Ih: Callable[[Array, Array], Array]
    slopes: Callable[[Array, Array], tuple[Array, Array]]  # of h_sea and h_Ih, with SA


def _potential(module: ModuleType) -> Phases:
    return Phases(
        module.CT_freezing,
        lambda SA, p: cp0 * module.CT_freezing(SA, p),
        module.pot_enthalpy_ice_freezing,
        lambda SA, p: (
            cp0 * module.CT_freezing_first_derivatives(SA, p)[0],
            module.pot_enthalpy_ice_freezing_first_derivatives(SA, p)[0],
        ),
    )


def _in_situ_slopes(SA: Array, p: Array) -> tuple[Array, Array]:
    t = freezing.t_freezing(SA, p)
    t_SA, _ = freezing.t_slopes(SA, t, p)
    h_SA = seawater.g_SA(SA, t, p) - (T0 + t) * seawater.g_SA_T(SA, t, p)
    return h_SA + seawater.heat_capacity(SA, t, p) * t_SA, ice.heat_capacity(t, p) * t_SA


POTENTIAL = {"exact": _potential(freezing), "poly": _potential(poly)}
IN_SITU = Phases(
    freezing.CT_freezing, freezing.enthalpy_freezing, freezing.enthalpy_ice_freezing, _in_situ_slopes
)


def within(values: Array, low: float, high: float) -> np.ndarray:
    """True from low to high; False for NaN."""
    return (values >= low) & (values <= high)


def holds_seawater(SA: Array, h: Array, p: Array, SA_min: float) -> np.ndarray:
    """False for what can only be a mistake."""
    return within(SA, SA_min, c.SA_BULK_MAX) & within(h, c.H_MIN, c.H_MAX) & within(p, c.P_MIN, c.P_WARM_MAX)


def nearest_known(SA: Array, p: Array) -> tuple[Array, Array]:
    """The nearest state in TEOS-10's range. Saltier or deeper water freezes at a lower temperature still."""
    return SA.clip(0.0, c.SA_MAX), p.clip(max=c.P_MAX)


def surely_warm(SA: Array, h_pot: Array, p: Array) -> np.ndarray:
    """True above a plane that lies over the whole freezing surface."""
    return h_pot >= first_guess.warm_bound(*nearest_known(SA, p))


def misfit(phases: Phases, SA_bulk: Array, h_bulk: Array, p: Array, w: Array) -> Array:
    """The enthalpy that is left over if the ice fraction is w: Eqns. 8 and 9."""
    SA = SA_bulk / (1 - w)
    return h_bulk - (1 - w) * phases.h_sea(SA, p) - w * phases.h_Ih(SA, p)


def misfit_slope(phases: Phases, SA_bulk: Array, p: Array, w: Array) -> Array:
    """Its slope with w: Eqn. 10."""
    SA = SA_bulk / (1 - w)
    h_sea_SA, h_Ih_SA = phases.slopes(SA, p)
    return phases.h_sea(SA, p) - phases.h_Ih(SA, p) - SA * (h_sea_SA + w / (1 - w) * h_Ih_SA)


def _freeze(SA_bulk: Array, h_bulk: Array, p: Array, func0: Array, phases: Phases) -> Array:
    """SA, CT and w_Ih of cells that hold ice; NaN beyond TEOS-10's range."""
    salt = np.maximum(SA_bulk, 0.0)  # water of negative salinity freezes as fresh water does
    f, df = partial(misfit, phases, salt, h_bulk, p), partial(misfit_slope, phases, salt, p)
    w_max = np.minimum(c.W_MAX + c.W_SLACK, 1 - salt / (c.SA_MAX + c.SA_SLACK))
    w = modified_newton(f, df, np.clip(first_guess.w_Ih(salt, p, func0), 0.0, w_max), 3, (0.0, w_max))
    return np.where(w < w_max, [SA_bulk / (1 - w), phases.CT(salt / (1 - w), p), w], np.nan)


def equilibrate(SA_bulk: Array, h_pot_bulk: Array, p: Array, phases: Phases, SA_min: float = 0.0) -> Array:
    """The rows SA, CT and w_Ih for 1-D bulk salinity and potential enthalpy; NaN for an invalid cell."""
    valid = holds_seawater(SA_bulk, h_pot_bulk, p, SA_min)
    result = np.where(valid, [SA_bulk, h_pot_bulk / cp0, np.zeros_like(p)], np.nan)  # Eqn. 16
    (cells,) = np.nonzero(valid & ~surely_warm(SA_bulk, h_pot_bulk, p))
    _freeze_cold(cells, SA_bulk, h_pot_bulk, p, phases, result)
    return result


def equilibrate_in_situ(SA_bulk: Array, h_bulk: Array, p: Array) -> Array:
    """The same for bulk in-situ enthalpy."""
    valid = holds_seawater(SA_bulk, h_bulk, p, 0.0)
    CT = seawater.CT_from_enthalpy(SA_bulk, h_bulk, p)
    known = (SA_bulk <= c.SA_MAX) & (p <= c.P_MAX)
    liquid = valid & (known | (freezing.CT_freezing(*nearest_known(SA_bulk, p)) <= CT))
    CT = np.where(CT <= c.CT_MAX + c.T_SLACK, CT, np.nan)
    result = np.where(liquid, [SA_bulk, CT, np.zeros_like(p)], np.nan)
    _freeze_cold(np.flatnonzero(valid & known), SA_bulk, h_bulk, p, IN_SITU, result)
    return result


def _freeze_cold(
    cells: np.ndarray, SA_bulk: Array, h_bulk: Array, p: Array, phases: Phases, result: Array
) -> None:
    """Overwrite the result in those of `cells` that the warm-water mask does not let through."""
    if not cells.size:
        return
    func0 = h_bulk[cells] - phases.h_sea(*nearest_known(SA_bulk[cells], p[cells]))  # Eqn. 16A
    cells, func0 = cells[func0 < 0], func0[func0 < 0]
    result[:, cells] = np.nan
    known = (SA_bulk[cells] <= c.SA_MAX) & (p[cells] <= c.P_MAX)
    cells, func0 = cells[known], func0[known]
    if cells.size:
        result[:, cells] = _freeze(SA_bulk[cells], h_bulk[cells], p[cells], func0, phases)
