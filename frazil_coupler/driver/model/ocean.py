"""The built-in host's state, and its time step: phase one of its own, then the component's phase two."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.budget import exact_total
from frazil_coupler.component import FrazilComponent
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model import crystals, memory, substeps
from frazil_coupler.driver.model.domain import Array, Domain
from frazil_coupler.driver.model.forcing import Forcing
from frazil_coupler.driver.model.geometry import Geometry, interpolate
from frazil_coupler.driver.model.ledger import Ledger
from frazil_coupler.driver.model.start import starting_water
from frazil_coupler.driver.model.stopwatch import Stopwatch
from frazil_coupler.driver.model.transport import HEAT, ICE, SALT, Transport
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import State
from frazil_coupler.grid import Dialect, Grid
from frazil_coupler.thermo import CT_freezing

GRAVITY = 9.81  # m/s2
MOST_ICE = 0.5  # the largest w_Ih that the host lets stand
LAST_CLASS_LIMIT = 0.1  # of the suspended ice: with more in the last size class, the radii end too low


class FrozenThrough(FrazilError):
    """A step has ended with more ice than the host lets stand."""


class Ocean:
    """A run in memory. The methods that give an array are local to a rank; all others are collective."""

    def __init__(self, config: RunConfig, comm: parallel.Comm = None) -> None:
        self.config, self.comm = config, comm
        self.domain = domain = Domain(config.grid.shape, comm)
        memory.require(config, domain)
        self.geometry = geometry = Geometry(config.grid, config.geometry, domain)
        self.wet_cells = sum(parallel.from_all(comm, int(geometry.wet[domain.interior].sum())))
        if not self.wet_cells:
            raise FrazilError("there is no water: geometry.draft, geometry.bed and geometry.land leave none.")

        self.step, self.time = 0, 0.0
        self.stopwatch = Stopwatch()
        self.warnings: list[str] = []  # for the log to take
        self.invalid_cells = 0  # in the last step, over all ranks; only under `on_invalid: flag`
        classes = len(config.frazil.rise.classes)
        self.grows = config.frazil.growth is not None
        self._stack = np.zeros((ICE + 1 + (classes if classes > 1 or self.grows else 0), *domain.shape))
        self.classes = self._stack[ICE + 1 :]
        self.has_sizes = self._heeds_last_class = self.grows and classes > 1
        self._state = State(np.zeros(domain.shape), np.zeros(domain.shape), self._stack[ICE])

        area = config.grid.dx * config.grid.dy
        self.cell_mass = config.frazil.rise.water_density * geometry.thickness
        dbar_per_metre = config.frazil.rise.water_density * GRAVITY * 1e-4
        self.p, self._p_top = dbar_per_metre * geometry.depth, dbar_per_metre * geometry.draft
        self.lift(self.time)
        self._friction_velocity = None
        if given := config.surface.friction_velocity:
            self._friction_velocity = np.tile(
                interpolate(geometry.x, config.surface.x, given), (len(geometry.y), 1)
            )
        self.ledger = Ledger(domain, area)
        grid = Grid(
            self.p, mask=geometry.wet, cell_mass=self.cell_mass, area=area, halo=domain.halo, vertical_axis=0
        )
        grid._dialect = Dialect(lambda index: f"(z, y, x) = {domain.in_the_box(index)}")
        with warnings.catch_warnings(record=True, action="always") as caught:
            self.frazil = FrazilComponent(grid, config.frazil, comm)
        self.warnings += [str(warning.message) for warning in caught]
        self.frazil._riser.has_warned = True  # the substeps keep rise and grow close enough
        self.substeps = config.time.substeps or self._substeps_needed()
        # Growth must see the supercooling that the flow brings arrive as evenly as the rest.
        self.advections = self.substeps if self.grows else 1
        self.transport = Transport(config, geometry, domain, len(self._stack), self.advections, self.substeps)
        self.forcing = Forcing(config, geometry, self.cell_mass, domain, self.substeps, self.transport.mixed)

    def _substeps_needed(self) -> int:
        needed = substeps.needed(self.config, self.geometry, self.domain, self.frazil.rise_velocities)
        if needed > substeps.MOST:
            limit = 0.99 * self.config.time.dt * substeps.MOST / needed
            self.warnings.append(
                f"a step needs {math.ceil(needed):,} substeps and gets {substeps.MOST}, so the suspended ice "
                f"and the melt may depend on time.dt. Set time.dt below {limit:.3g}, or set time.substeps."
            )
        return min(max(math.ceil(needed), 1), substeps.MOST)

    def fields(self) -> dict[str, Array]:
        """The 3-D state, by name. These are the arrays themselves."""
        classes = {f"w_Ih_{n}": w for n, w in enumerate(self.classes, start=1)}
        return {
            "SA_bulk": self._stack[SALT],
            "h_pot_bulk": self._stack[HEAT],
            "w_Ih": self._stack[ICE],
            "SA": self._state.SA,
            "CT": self._state.CT,
            **classes,
        }

    def remaining_supercooling(self) -> Array:
        """How far below its freezing point the water between the crystals is, in K."""
        return CT_freezing(np.maximum(self._state.SA, 0), self.p) - self._state.CT

    def last_class_share(self) -> float:
        """The part of the suspended ice that is in the largest size class."""
        in_last = exact_total((self.classes[-1] * self.cell_mass)[self.domain.interior], self.comm)
        ice = self.ledger.totals["ice_total"]
        return in_last * self.config.grid.dx * self.config.grid.dy / ice if ice > 0 else 0.0

    def begin(self) -> None:
        """Fill the box with the starting water. Without growth, it is brought to equilibrium."""
        with parallel.together(self.comm):
            water = starting_water(
                self.config.start, self.geometry, self.p, self.domain, len(self.classes) * self.grows
            )
        for name, values in water.items():
            self.fields()[name][self.domain.interior] = values
        self.forcing.restore_to(self._stack[SALT], self._stack[HEAT])
        with self._dating():
            if self.grows:
                self.begin_growth()
            else:
                self.frazil.step(self._stack[SALT], self._stack[HEAT], 0.0, out=self._state)
        totals = self.frazil.totals()
        for when in ("start", "total"):
            self.ledger.take_stock(when, totals.salt, totals.enthalpy, totals.ice_mass)
        self.ledger.totals.update(frozen=0.0, melted=0.0)

    def begin_growth(self) -> None:
        """Give the ice that there is to the classes, and show `grow` the water before any cooling."""
        crystals.share_out(self._stack[ICE], self.classes, self.config.frazil.rise)
        self._freeze(0.0)

    @contextmanager
    def _dating(self) -> Iterator[None]:
        """Say when the component failed."""
        try:
            yield
        except FrazilError as error:
            when = f"step {self.step}" if self.step else self.config.start.file or "the starting water"
            raise FrazilError(f"in {when}, {error}") from error

    def lift(self, time: float) -> None:
        """Give every cell the pressure of this time, if the config prescribes it."""
        if (lift := self.config.lift).pressure is not None:
            self.p[...] = self._p_top[...] = interpolate(time, lift.time, lift.pressure)

    def advance(self) -> None:
        """Take one time step."""
        dt, done = self.config.time.dt / self.substeps, self.step
        self.step, self.time = done + 1, self.time + self.config.time.dt
        with self._dating():
            for n in range(self.substeps):
                if n < self.advections:
                    self.transport.advect(self._stack, done * self.advections + n, self.stopwatch)
                self.lift(self.time - (self.substeps - 1 - n) * dt)
                self._substep(dt)
            if not self.grows:
                self._freeze(dt)
        with self.stopwatch("budgets"):
            self._check_ice()

    def _substep(self, dt: float) -> None:
        """All that acts within a column."""
        with self.stopwatch("boundary fluxes"):
            self.forcing.apply(self._stack[SALT], self._stack[HEAT], self._p_top, self.ledger)
        with self.stopwatch("vertical mixing"):
            self.transport.mix(self._stack)
        if not self.grows:
            self._freeze(dt)  # so that new ice can rise in the substep that made it
        self._rise(dt)
        if self.config.mixing.convection == "on":
            with self.stopwatch("convection"):
                # Ice in equilibrium follows from salt and heat. Mixed too, it would all melt and refreeze
                # in each substep, and the budget's freezing and melting would grow with their number.
                self.transport.overturn(self._stack if self.grows else self._stack[:ICE], self.p)
        if self.grows:
            self._freeze(dt)

    def _rise(self, dt: float) -> None:
        SA_bulk, h_pot_bulk, w_Ih = self._stack[: ICE + 1]
        classes = self.classes if len(self.classes) else None
        with self.stopwatch("rise"):
            if self.grows:  # or `rise` would make crystals of what advection put between the two
                w_Ih[...] = crystals.total(self.classes)
            deposit = self.frazil.rise(
                SA_bulk, h_pot_bulk, w_Ih, dt, w_classes=classes, friction_velocity=self._friction_velocity
            )
        with self.stopwatch("budgets"):
            self.ledger.columns["deposited_ice"] += deposit.ice_mass
            self.ledger.columns["deposited_enthalpy"] += deposit.ice_enthalpy
            self.ledger.columns["deposition_salt"] += deposit.salt
            self.ledger.columns["deposition_enthalpy"] += deposit.heat

    def _freeze(self, dt: float) -> None:
        """Phase two, and its entries in the budgets."""
        SA_bulk, h_pot_bulk, w_Ih = self._stack[: ICE + 1]
        if self.grows:
            with self.stopwatch("growth"):
                self.frazil.grow(SA_bulk, h_pot_bulk, self.classes, dt, out=self._state)
        else:
            with self.stopwatch("equilibrium"):
                self.frazil.step(SA_bulk, h_pot_bulk, w_Ih, dt, out=self._state)
        with self.stopwatch("budgets"):
            totals = self.frazil.totals()
            self.ledger.totals["frozen"] += totals.frozen
            self.ledger.totals["melted"] += totals.melted
            self.ledger.take_stock("total", totals.salt, totals.enthalpy, totals.ice_mass)
            self.invalid_cells = totals.invalid_cells

    def _check_ice(self) -> None:
        if self._heeds_last_class and (share := self.last_class_share()) > LAST_CLASS_LIMIT:
            self._heeds_last_class = False
            self.warnings.append(
                f"in step {self.step}, {share:.0%} of the ice is in the largest size class, whose crystals "
                "gain mass but cannot grow wider. Add larger radii to frazil.rise.classes."
            )
        most = parallel.largest(self.comm, float(self._stack[ICE][self.domain.interior].max(initial=0)))
        if most > MOST_ICE:
            raise FrozenThrough(
                f"w_Ih has reached {most:.3f} in step {self.step}, and mixing cannot hold it below "
                f"{MOST_ICE}: the water is freezing through. Cool it less, deepen it, or let the ice rise."
            )
