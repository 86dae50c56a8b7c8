"""The budgets of salt, enthalpy and ice: every accumulator of a run, and how they add up."""

import math
from typing import NamedTuple

import numpy as np

from frazil_coupler.budget import exact_total
from frazil_coupler.driver.model.domain import Array, Domain


class Term(NamedTuple):
    """What one process has added to one budget since the start."""

    budget: str
    process: str
    sign: int = 1


# Kept by column, in kg/m2 or J/m2. Only their sums cross ranks, so a restart suits any decomposition.
BY_COLUMN = {
    "surface_salt": Term("salt", "surface fluxes"),
    "surface_enthalpy": Term("enthalpy", "surface fluxes"),
    "shelf_salt": Term("salt", "shelf melt"),
    "shelf_enthalpy": Term("enthalpy", "shelf melt"),
    "restoring_salt": Term("salt", "restoring"),
    "restoring_enthalpy": Term("enthalpy", "restoring"),
    "deposition_salt": Term("salt", "deposition"),
    "deposition_enthalpy": Term("enthalpy", "deposition"),
    "deposited_ice": Term("ice", "deposition", -1),
}
# Kept for the whole box, in kg.
IN_TOTAL = {"frozen": Term("ice", "freezing"), "melted": Term("ice", "melting", -1)}
# Kept by column too, but no part of a budget: name -> (description, units).
DIAGNOSTICS = {
    "deposited_enthalpy": ("potential enthalpy of the deposited ice", "J m-2"),
    "shelf_melt": ("ice melted from the shelf's base since the start", "kg m-2"),
}
UNITS = {"salt": "kg", "enthalpy": "J", "ice": "kg"}


class Budget(NamedTuple):
    """One quantity's account over the whole box."""

    start: float
    gains: dict[str, float]  # by process
    now: float

    @property
    def residual(self) -> float:
        """What the gains leave unexplained, relative to the largest entry."""
        entries = [self.start, *self.gains.values(), -self.now]
        return -math.fsum(entries) / (max(map(abs, entries)) or 1)


class Ledger:
    """The accumulators. `columns` has the domain's horizontal shape; `totals` is the same on all ranks."""

    def __init__(self, domain: Domain, area: float) -> None:
        self._domain, self._area = domain, area
        self.columns: dict[str, Array] = {
            name: np.zeros(domain.shape[1:]) for name in (*BY_COLUMN, *DIAGNOSTICS)
        }
        stocks = [f"{budget}_{when}" for budget in UNITS for when in ("start", "total")]
        self.totals = dict.fromkeys((*IN_TOTAL, *stocks), 0.0)

    def take_stock(self, when: str, salt: float, enthalpy: float, ice: float) -> None:
        """Note what the box holds: `when` is "start", or "total" for now."""
        self.totals.update({f"salt_{when}": salt, f"enthalpy_{when}": enthalpy, f"ice_{when}": ice})

    def budgets(self) -> dict[str, Budget]:
        """Collective."""
        budgets = {
            name: Budget(self.totals[f"{name}_start"], {}, self.totals[f"{name}_total"]) for name in UNITS
        }
        for name, term in IN_TOTAL.items():
            budgets[term.budget].gains[term.process] = term.sign * self.totals[name] + 0.0
        for name, term in BY_COLUMN.items():
            total = exact_total(self.columns[name][self._domain.interior], self._domain.comm)
            budgets[term.budget].gains[term.process] = term.sign * total * self._area + 0.0  # never -0
        return budgets
