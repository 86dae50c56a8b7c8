"""All that the physics needs to know of seawater and ice."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10 import seawater
from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.equilibrium import POTENTIAL, equilibrate, nearest_known


class Surfaces(NamedTuple):
    """Elementwise functions. Beyond their range, the freezing surfaces have their nearest value."""

    CT_freezing: Callable[[Array, Array], Array]  # degC, of SA and p
    h_ice: Callable[[Array, Array], Array]  # J/kg: the potential enthalpy of ice at that point
    # SA, CT and w_Ih, of SA_bulk, h_pot_bulk and p; NaN beyond the range.
    equilibrium: Callable[[Array, Array, Array], Array | tuple[Array, Array, Array]]
    CT_from_pt: Callable[[Array, Array], Array]  # of SA and potential temperature
    pt_from_CT: Callable[[Array, Array], Array]
    SA_max: float = c.SA_MAX  # g/kg
    p_max: float = c.P_MAX  # dbar


def teos10(method: str) -> Surfaces:
    """The standard's own, `exact` or `poly`, for NumPy arrays of one axis."""
    phases = POTENTIAL[method]
    return Surfaces(
        lambda SA, p: phases.CT(*nearest_known(SA, p)),
        lambda SA, p: phases.h_Ih(*nearest_known(SA, p)),
        lambda SA_bulk, h_pot_bulk, p: equilibrate(SA_bulk, h_pot_bulk, p, phases, c.SA_BULK_MIN),
        lambda SA, pt: seawater.enthalpy(np.maximum(SA, 0), pt, 0.0) / c.cp0,
        lambda SA, CT: seawater.pt_from_CT(np.maximum(SA, 0), CT),
    )
