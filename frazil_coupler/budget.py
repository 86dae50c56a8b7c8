"""Counts and totals. Totals are summed exactly and rounded once: the same bits for every decomposition."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from frazil_coupler.engine import exact
from frazil_coupler.engine.tasks import Tally
from frazil_coupler.parallel import from_all

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm


class Report(NamedTuple):
    """What the last operation met on this rank."""

    wet_cells: int = 0
    ice_cells: int = 0
    negative_salinity_cells: int = 0
    invalid_cells: int = 0
    first_invalid: tuple[int, ...] | None = None  # its index in the tile, halos included
    message: str = ""  # what is wrong with it


class Totals(NamedTuple):
    """The last step's sums over the valid wet cells of all ranks."""

    ice_mass: float  # kg
    salt: float  # kg
    enthalpy: float  # J
    frozen: float  # kg, in the cells that gained ice
    melted: float  # kg, in the cells that lost ice
    freezing_rate: float  # kg/s
    melting_rate: float  # kg/s
    wet_cells: int
    ice_cells: int
    negative_salinity_cells: int
    invalid_cells: int


def totals(tally: Tally, dt: float, comm: Intracomm | None) -> Totals:
    """Add up the ranks' tallies. Collective."""
    ice, salt, enthalpy, frozen, melted, *counts = map(
        sum, zip(*from_all(comm, [*tally.sums(), *tally[:4]]), strict=True)
    )
    one = exact.ONE
    amounts = (ice / one, salt / (1000 * one), enthalpy / one, frozen / one, melted / one)
    return Totals._make([*amounts, frozen / one / dt, melted / one / dt, *counts])


def exact_total(values: np.ndarray, comm: Intracomm | None) -> float:
    """The sum of every rank's values; NaN if any is not finite. Collective."""
    parts = from_all(comm, exact.total(values) if np.isfinite(values).all() else None)
    return math.nan if None in parts else sum(part for part in parts if part) / exact.ONE
