"""What crosses the box's boundaries: surface fluxes, melt at the shelf's base, and restoring.

Cell masses are fixed, so water or ice that enters takes the place of as much seawater.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model.domain import Array, Domain
from frazil_coupler.driver.model.geometry import Geometry, interpolate, reciprocal, sums_by
from frazil_coupler.driver.model.ledger import Ledger
from frazil_coupler.errors import FrazilError
from frazil_coupler.teos10.constants import cp0
from frazil_coupler.thermo import CT_freezing, pot_enthalpy_ice_freezing

_GRAM = 1e-3  # kg
_LATENT_HEAT = 3.3e5  # J/kg, roughly: only for the limit on the time step
# Of a cell's mass, the most that one step's fluxes may freeze or replace. With the strong mixing that
# starts at w_Ih = 0.2, this keeps w_Ih below 0.5.
_LARGEST_SHARE = 0.1


class _Patch:
    """The interior cells where a process acts, with its strength in each."""

    def __init__(self, strength: Array, cell_mass: Array, domain: Domain) -> None:
        self._cells = np.flatnonzero(domain.without_halos(strength))
        self.columns = self._cells % max(strength[0].size, 1)
        self._shape = domain.shape
        self._mass = self.of(cell_mass)
        self.strength = self.of(strength)

    def __bool__(self) -> bool:
        return bool(self._cells.size)

    def of(self, field: Array) -> Array:
        return field.take(self._cells)

    def spread(self, values: Array) -> Array:
        """The field with these values in the patch, and 0 elsewhere."""
        field = np.zeros(self._shape)
        field.put(self._cells, values)
        return field

    def add(self, change: Array, field: Array, account: Array, unit: float = 1.0) -> None:
        """Change a field's cells, and enter what their columns gain per m2, times `unit`."""
        field.reshape(-1)[self._cells] += change
        account += self.by_column(unit * change).reshape(account.shape)

    def by_column(self, per_mass: Array) -> Array:
        """The sum of mass times this down each column of the domain, flattened."""
        return sums_by(self.columns, per_mass * self._mass, self._shape[1] * self._shape[2])


class _Shelf:
    """Melt at the shelf's base: the top water gives up its heat above the freezing point there.

    That water is a thin layer, which mixing refills within a substep. So the flux is solved together with the
    mixing that follows it: it is that of the water as the flux and the mixing will leave it.
    """

    def __init__(self, taken: _Patch, mixed: _Patch, swept: float, per_mass: Array) -> None:
        """`taken` and `mixed` spread 1 J/m2 over the cells, before and after mixing. `swept` is in kg/m2."""
        self._taken, self._mixed = taken, mixed
        self._columns = np.unique(taken.columns)
        self._column_of = np.searchsorted(self._columns, taken.columns)
        self._swept = swept / (1 + swept * self._after_mixing(per_mass))

    def _after_mixing(self, field: Array) -> Array:
        """The top water's value. Diffusion is symmetric: the top draws on the cells that it spreads to."""
        return self._mixed.by_column(self._mixed.strength * self._mixed.of(field))[self._columns]

    def melt(self, SA_bulk: Array, h_pot_bulk: Array, p_top: Array, accounts: dict[str, Array]) -> None:
        SA, h, p = self._after_mixing(SA_bulk), self._after_mixing(h_pot_bulk), p_top.take(self._columns)
        given_up = self._swept * np.maximum(h - cp0 * CT_freezing(SA, p), 0)  # J/m2
        melted = given_up / (h - pot_enthalpy_ice_freezing(SA, p))  # kg/m2
        cells, column_of = self._taken, self._column_of
        cells.add(-cells.strength * given_up[column_of], h_pot_bulk, accounts["shelf_enthalpy"])
        cells.add(-cells.strength * (melted * SA)[column_of], SA_bulk, accounts["shelf_salt"], _GRAM)
        accounts["shelf_melt"].reshape(-1)[self._columns] += melted


class Forcing:
    """The boundary terms of one of a step's `substeps`. Building it is collective.

    `mixed` gives what the mixing that follows each `apply` makes of a field.
    """

    def __init__(
        self,
        config: RunConfig,
        geometry: Geometry,
        cell_mass: Array,
        domain: Domain,
        substeps: int,
        mixed: Callable[[Array], Array],
    ) -> None:
        surface, restoring, dt = config.surface, config.restoring, config.time.dt / substeps
        # The fluxes spread evenly over the top `surface.depth` of water, so that a thin top layer is safe.
        bottoms = np.cumsum(geometry.thickness, axis=0)
        within = np.clip(surface.depth - (bottoms - geometry.thickness), 0, geometry.thickness)
        per_mass = within * reciprocal(cell_mass * np.minimum(surface.depth, bottoms[-1]))  # m2/kg
        in_the_open = dt * per_mass * (geometry.draft == 0)
        patch = partial(_Patch, cell_mass=cell_mass, domain=domain)

        self._heat = patch(in_the_open * interpolate(geometry.x, surface.x, surface.heat_flux))
        self._fresh = patch(in_the_open * interpolate(geometry.x, surface.x, surface.freshwater_flux))
        # The two relaxations are implicit, so they suit any time step.
        self._shelf = None
        if surface.shelf_exchange and (under_ice := per_mass * (geometry.draft > 0)).any():
            swept = dt * config.frazil.rise.water_density * surface.shelf_exchange
            self._shelf = _Shelf(patch(under_ice), patch(mixed(under_ice)), swept, under_ice)
        relaxing = dt / restoring.timescale * interpolate(geometry.x, restoring.x, restoring.weight)
        self._restoring = patch(geometry.wet * (relaxing / (1 + relaxing)))
        self._targets: tuple[Array, ...] = ()

        frozen = -self._heat.strength.min(initial=0) / _LATENT_HEAT
        replaced = np.abs(self._fresh.strength).max(initial=0)
        for key, verb, own in (("heat_flux", "freeze", frozen), ("freshwater_flux", "replace", replaced)):
            if (share := substeps * parallel.largest(domain.comm, own)) > _LARGEST_SHARE:
                raise FrazilError(
                    f"surface.{key} could {verb} {share:.0%} of a top cell in one step, and the limit is "
                    f"{_LARGEST_SHARE:.0%}. Set time.dt below "
                    f"{0.99 * config.time.dt * _LARGEST_SHARE / share:.3g}, or raise surface.depth."
                )

    def restore_to(self, SA_bulk: Array, h_pot_bulk: Array) -> None:
        """Remember what restoring relaxes towards."""
        self._targets = self._restoring.of(SA_bulk), self._restoring.of(h_pot_bulk)

    def targets(self) -> list[Array]:
        """What `restore_to` was given, where restoring acts."""
        return [self._restoring.spread(values) for values in self._targets]

    def apply(self, SA_bulk: Array, h_pot_bulk: Array, p_top: Array, ledger: Ledger) -> None:
        """Change the two contiguous fields in place. `p_top` is the pressure at the top of each column."""
        accounts = ledger.columns
        if heat := self._heat:
            heat.add(heat.strength, h_pot_bulk, accounts["surface_enthalpy"])
        if fresh := self._fresh:
            fresh.add(-fresh.strength * fresh.of(SA_bulk), SA_bulk, accounts["surface_salt"], _GRAM)
        if self._shelf:
            self._shelf.melt(SA_bulk, h_pot_bulk, p_top, accounts)
        if sponge := self._restoring:
            SA, h = self._targets
            sponge.add(
                sponge.strength * (SA - sponge.of(SA_bulk)), SA_bulk, accounts["restoring_salt"], _GRAM
            )
            gain = sponge.strength * (h - sponge.of(h_pot_bulk))
            sponge.add(gain, h_pot_bulk, accounts["restoring_enthalpy"])
