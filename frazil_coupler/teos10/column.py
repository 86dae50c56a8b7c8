"""What happens in a cell when ice arrives from below or it is supercooled, for hosts that carry no ice.

Amounts are per square metre: `mass` and `ice` in kg, `enthalpy` (the ice's potential enthalpy) in J.
"""

from typing import NamedTuple

import numpy as np

from frazil_coupler.teos10.constants import P_MAX, SA_BULK_MIN, SA_MAX, Array, cp0
from frazil_coupler.teos10.equilibrium import Phases, equilibrate, nearest_known

_TINY = np.finfo(float).tiny


class Mixed(NamedTuple):
    """Cells after mixing, and what goes on upwards."""

    SA: Array
    CT: Array
    water: Array  # kg/m2 gained; NaN if the cell has no equilibrium
    ice: Array
    enthalpy: Array
    freezes: np.ndarray


def mix_in_ice(
    SA: Array, CT: Array, p: Array, mass: Array, ice: Array, enthalpy: Array, phases: Phases
) -> Mixed:
    """Equilibrate the cell with the ice. Whatever is ice afterwards goes on; the salt stays."""
    # A cell takes in no more than its own mass, so a vanishing layer is never all ice. The rest passes by.
    taken = np.minimum(ice, mass)
    taken_enthalpy = enthalpy * (taken / np.maximum(ice, _TINY))
    total = np.maximum(mass + taken, _TINY)
    liquid = 1 - taken / total
    new_SA, new_CT, w = equilibrate(
        SA * liquid, cp0 * CT * liquid + taken_enthalpy / total, p, phases, SA_BULK_MIN
    )
    freezes = w > 0
    kept = w * (mass + taken)
    h_Ih = np.zeros_like(w)
    h_Ih[freezes] = phases.h_Ih(*nearest_known(new_SA[freezes], p[freezes]))
    ice = (ice - taken) + kept
    changes = freezes | (taken > 0)
    return Mixed(
        np.where(changes, new_SA, SA),
        np.where(changes, new_CT, CT),
        taken - kept,
        ice,
        np.where(ice > 0, (enthalpy - taken_enthalpy) + kept * h_Ih, 0.0),
        freezes,
    )


def mix_in_cold(
    SA: Array, CT: Array, p: Array, mass: Array, ice: Array, enthalpy: Array, phases: Phases
) -> Mixed:
    """The same with heat alone: what goes on is the heat that is missing, and no mass or salt moves."""
    freezing = phases.CT(*nearest_known(SA, p))
    left = enthalpy + cp0 * mass * (CT - freezing)
    freezes = (left < 0) | (freezing > CT)
    beyond = freezes & ((SA > SA_MAX) | (p > P_MAX))
    return Mixed(
        SA,
        np.where(freezes, freezing, CT + enthalpy / np.maximum(cp0 * mass, _TINY)),
        np.where(beyond, np.nan, 0.0),
        ice,
        np.minimum(left, 0.0),
        freezes & ~beyond,
    )
