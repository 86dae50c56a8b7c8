"""Counts and totals. Totals are summed exactly and rounded once: the same bits for every decomposition."""

import math
from typing import NamedTuple

import numpy as np

from frazil_coupler.engine import exact
from frazil_coupler.engine.tasks import Tally
from frazil_coupler.parallel import Comm, add_up


class Totals(NamedTuple):
    """The last step's sums over the valid wet cells of all ranks, as a named tuple.

    They are added exactly, so they are the same, bit for bit, on any number of ranks.

    Attributes:
        ice_mass: the suspended ice, kg.
        salt: the salt, kg.
        enthalpy: the potential enthalpy of seawater and ice, J.
        frozen: the ice gained, in the cells that gained ice, kg.
        melted: the ice lost, in the cells that lost ice, kg.
        freezing_rate: `frozen` divided by the time step, kg/s.
        melting_rate: `melted` divided by the time step, kg/s.
        wet_cells: the number of wet cells.
        ice_cells: the number that hold ice.
        negative_salinity_cells: the number with a slightly negative salinity, which freeze as fresh water.
        invalid_cells: the number that hold no valid seawater.
    """

    ice_mass: float
    salt: float
    enthalpy: float
    frozen: float
    melted: float
    freezing_rate: float
    melting_rate: float
    wet_cells: int
    ice_cells: int
    negative_salinity_cells: int
    invalid_cells: int


def totals(tally: Tally, dt: float, comm: Comm) -> Totals:
    """Add up the ranks' tallies. Collective."""
    ice, salt, enthalpy, frozen, melted, *counts = add_up(comm, [*tally.sums(), *tally[:4]])
    one = exact.ONE
    amounts = (ice / one, salt / (1000 * one), enthalpy / one, frozen / one, melted / one)
    return Totals._make([*amounts, frozen / one / dt, melted / one / dt, *counts])


def exact_total(values: np.ndarray, comm: Comm) -> float:
    """The sum of every rank's values; NaN if any is not finite. Collective."""
    finite = np.isfinite(values).all()
    total, spoilt = add_up(comm, [exact.total(values) if finite else 0, int(not finite)])
    return math.nan if spoilt else total / exact.ONE
