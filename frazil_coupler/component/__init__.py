"""The component that a host calls from its time loop."""

from __future__ import annotations

import copy
import math
import threading
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from frazil_coupler import budget, parallel
from frazil_coupler.budget import Totals
from frazil_coupler.component import checks, coupling
from frazil_coupler.component.call import Call
from frazil_coupler.component.context import Context
from frazil_coupler.component.exporting import Exporter
from frazil_coupler.component.ranks import Ranks
from frazil_coupler.component.rising import Riser
from frazil_coupler.config import Config, Source, load
from frazil_coupler.declaration.arguments import Operation
from frazil_coupler.declaration.operations import GROW, GROW_AND_RISE, STEP
from frazil_coupler.engine.tasks import Tally
from frazil_coupler.errors import FrazilError, InvalidCells, Report
from frazil_coupler.fields import CouplerFields, Deposit, State
from frazil_coupler.grid import Grid
from frazil_coupler.physics import crystals

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

_NO_GROWTH = "grow needs a `growth` block in the config: `growth: {}` takes the defaults."


class FrazilComponent:
    """TEOS-10's frazil step on the part of a model's grid that this MPI rank holds.

    All ranks must create it together. With the config's `on_invalid: raise`, the default, they must also call
    `step`, `grow`, `rise` and `export` together: bad input on any rank then raises `FrazilError` on all, and
    the component stays usable. If invalid cells are the only fault, the error is an `InvalidCells`. With
    `on_invalid: flag`, those calls do not communicate, and `report` counts the invalid cells.

    Calls from several threads run one at a time. A copy or a pickle of a component has no communicator.

    Args:
        grid: the `Grid` of this rank.
        config: the path of a YAML file, or a mapping with the same keys. Without one, the defaults.
        comm: an mpi4py communicator. Without one, the run is serial and needs no MPI.
    """

    def __init__(self, grid: Grid, config: Source = None, comm: Intracomm | None = None) -> None:
        if comm is not None and not (hasattr(comm, "Allreduce") and comm):
            raise FrazilError(
                f"comm is {comm!r}. Give an mpi4py communicator that this rank belongs to; "
                "MPI.Comm.f2py turns a Fortran handle into one."
            )
        with parallel.together(comm):
            self._context = Context(grid, load(Config, config), parallel.rank_of(comm))
            if self._context.config.seed_warning and not self._context.rank:
                warnings.warn(self._context.config.seed_warning, stacklevel=2)
        # Ranks that disagree on the policy would wait for each other for ever.
        if len(set(parallel.from_all(comm, self._context.config.on_invalid))) > 1:
            raise FrazilError("the ranks' configs differ in on_invalid. Give every rank the same config.")
        self._ranks, self._lock = Ranks(comm), threading.RLock()
        self._raises = self._context.config.on_invalid == "raise"
        self._exporter, self._riser = Exporter(), Riser()
        self._memory: np.ndarray | None = None
        self._last_step = Tally(), 1.0
        self._report = Report()

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            tally, dt = self._last_step
            state = vars(self) | {"_last_step": (tally._replace(sums=tally.sums().copy), dt)}
            del state["_lock"]
            # The grid is the host's. All else is this component's alone, even in a shallow copy.
            return copy.deepcopy(state, {id(self.grid): self.grid})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.RLock())

    @property
    def grid(self) -> Grid:
        """The `Grid` that was given. Its arrays may be changed or replaced between steps."""
        return self._context.grid

    @property
    def report(self) -> Report:
        """The `Report` of the last `step`, `grow`, `rise` or `export` on this rank."""
        return self._report

    @property
    def rise_velocities(self) -> tuple[float, ...]:
        """The velocity at which each size class rises, in m/s."""
        return tuple(crystals.velocities(self._context.sizes, self._context.how))

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        """Around the part of an operation that can fail. It ends as the policy asks."""
        self._report = Report()
        comm = self._ranks.comm if self._raises else None
        try:
            yield
            if self._raises and self._report.invalid_cells:
                raise InvalidCells(self._report.message, self._report)
        except Exception as error:
            parallel.agree(comm, error)
        parallel.agree(comm, None)

    def step(
        self,
        SA_bulk: ArrayLike,
        h_pot_bulk: ArrayLike,
        w_Ih: ArrayLike,
        dt: float | None = None,
        *,
        out: State | Sequence[np.ndarray] | None = None,
    ) -> State:
        """Bring every wet cell to equilibrium, conserving its bulk salinity and potential enthalpy.

        Call it after the model has advected, mixed and forced the three input fields. Only the outputs are
        written, and not on land, in halos or in invalid cells.

        Args:
            SA_bulk: Absolute Salinity of seawater and ice together, g/kg.
            h_pot_bulk: potential enthalpy of seawater and ice together, J/kg.
            w_Ih: the mass fraction of ice before this call. It does not affect the equilibrium: `totals`
                uses it to tell how much froze and melted.
            dt: the time step, s. Without it, the rates in `totals` are NaN.
            out: the arrays (SA, CT, w_Ih) to write to; the last may be `w_Ih` itself. Without it they are
                allocated, and are 0 in the cells that are not written.

        Returns:
            The `State` at equilibrium.
        """
        with self._lock, self._attempt():
            dt = math.nan if dt is None else checks.time_step(dt)
            call = Call(STEP)
            shape = call.read("SA_bulk", SA_bulk).shape
            call.read("h_pot_bulk", h_pot_bulk)
            if isinstance(w_Ih, int | float):
                w_Ih = np.broadcast_to(self._context.steady("w_Ih", float(w_Ih)), shape)
            call.read("w_before", w_Ih)
            state = call.write_state(out)
            self._context.lay(call, "area")
            self._last_step = self._context.plan(call)(0.0), dt
            self._report = self._context.report(call, self._last_step[0])
        return state

    def grow(
        self,
        SA_bulk: ArrayLike,
        h_pot_bulk: ArrayLike,
        w_classes: np.ndarray | Sequence[np.ndarray],
        dt: float,
        *,
        dissipation: ArrayLike | None = None,
        out: State | Sequence[np.ndarray] | None = None,
        memory: np.ndarray | None = None,
    ) -> State:
        """In place of `step`: let the crystals grow or melt towards equilibrium for `dt` seconds.

        It needs the config's `growth` block. The component remembers each cell's supercooling, so that it can
        spread the model's cooling evenly over the next step. Call it once with `dt=0` before the time loop,
        except after `restore`.

        Args:
            SA_bulk: Absolute Salinity of seawater and ice together, g/kg.
            h_pot_bulk: potential enthalpy of seawater and ice together, J/kg.
            w_classes: the mass fraction of ice in each of the config's `rise.classes`: a list of fields, or
                an array with the classes on its first axis. Changed in place.
            dt: the time step, s.
            dissipation: turbulent dissipation in W/kg, in place of the config's: a field, a profile or a map.
            out: the arrays (SA, CT, w_Ih) to write to, as for `step`.
            memory: a field that holds the remembered supercooling in the component's place, so that the model
                can advect it. It starts as 0, is changed in place, and is the model's to keep in restarts.

        Returns:
            The `State` after `dt`. Its `w_Ih` is the sum of the classes.
        """
        with self._lock, self._attempt():
            self._riser.beside_grow = True
            return self._grow(GROW, SA_bulk, h_pot_bulk, w_classes, dt, out, memory, dissipation=dissipation)

    def grow_and_rise(
        self,
        SA_bulk: np.ndarray,
        h_pot_bulk: np.ndarray,
        w_classes: np.ndarray | Sequence[np.ndarray],
        dt: float,
        *,
        dissipation: ArrayLike | None = None,
        friction_velocity: ArrayLike | None = None,
        out: State | Sequence[np.ndarray] | None = None,
        memory: np.ndarray | None = None,
    ) -> tuple[State, Deposit]:
        """In place of `rise` and `grow`: both together, in as many substeps as each column needs.

        The arguments are theirs, and the three fields are changed in place. Call it once with `dt=0` before
        the time loop, except after `restore`. No ice rises in a column with an invalid cell. If
        `InvalidCells` is raised, all else has advanced, and the next call's deposit includes this one's.

        Returns:
            The `State` after `dt`, and the `Deposit` of this call.
        """
        fields = {"dissipation": dissipation, "friction_velocity": friction_velocity}
        with self._lock:
            with self._attempt():
                state = self._grow(GROW_AND_RISE, SA_bulk, h_pot_bulk, w_classes, dt, out, memory, **fields)
            return state, self._riser.hand_over()

    def _grow(
        self,
        operation: Operation,
        SA_bulk: ArrayLike,
        h_pot_bulk: ArrayLike,
        w_classes: np.ndarray | Sequence[np.ndarray],
        dt: float,
        out: State | Sequence[np.ndarray] | None,
        memory: np.ndarray | None,
        **turbulence: ArrayLike | None,
    ) -> State:
        dt, context, call = checks.time_step(dt, may_be_zero=True), self._context, Call(operation)
        if context.config.growth is None:
            raise FrazilError(_NO_GROWTH)
        for name, field in (("SA_bulk", SA_bulk), ("h_pot_bulk", h_pot_bulk)):
            (call.write if operation.on_columns else call.read)(name, field)
        call.write_classes(w_classes, len(context.sizes))
        state = call.write_state(out)
        kept = coupling.memory_for(call.arrays["SA_bulk"], self._memory) if memory is None else None
        call.write("memory", kept if memory is None else memory)
        call.arrays["sizes"] = context.sizes
        call.arrays |= {name: context.steady(name, x) for name, x in turbulence.items() if x is not None}
        context.lay(call, "area")
        plan, self._memory = context.plan(self._riser.with_maps(call) if operation.on_columns else call), kept
        if operation.on_columns:
            self._riser.begin()
        self._last_step = plan(dt), dt or math.nan
        self._report = context.report(call, self._last_step[0])
        return state

    def totals(self) -> Totals:
        """Add up the last `step` or `grow` over all ranks, which must call this together.

        Returns:
            The `Totals`, which are 0 before the first step.
        """
        with self._lock:
            return budget.totals(*self._last_step, self._ranks.comm)

    def rise(
        self,
        SA_bulk: np.ndarray,
        h_pot_bulk: np.ndarray,
        w_Ih: np.ndarray,
        dt: float,
        *,
        w_classes: np.ndarray | Sequence[np.ndarray] | None = None,
        friction_velocity: ArrayLike | None = None,
    ) -> Deposit:
        """Let the ice float up for `dt` seconds, changing the fields in place. Call it before `step`.

        Ice carries its potential enthalpy up, and the same mass of seawater moves down. Ice that reaches the
        surface or the base of an ice shelf leaves the column. Only cells at or above ice are checked; if this
        raises `FrazilError`, nothing has changed. With `on_invalid: flag`, a column that has an invalid cell
        is left unchanged.

        Args:
            SA_bulk: Absolute Salinity of seawater and ice together, g/kg.
            h_pot_bulk: potential enthalpy of seawater and ice together, J/kg.
            w_Ih: the mass fraction of ice.
            dt: the time step, s. The scheme is stable at any Courant number.
            w_classes: with several size classes, the mass fraction of ice in each, which the model advects as
                it does `w_Ih`. They are first made to add up to `w_Ih`: new ice goes to the classes by their
                `share`, and melting takes the same fraction of each.
            friction_velocity: at the top of each column, m/s. With the config's `rise.shields`, this
                turbulence keeps some of the ice from leaving.

        Returns:
            The `Deposit` of this call.
        """
        with self._lock:
            with self._attempt():
                dt = checks.time_step(dt)
                fields = {"SA_bulk": SA_bulk, "h_pot_bulk": h_pot_bulk, "w_Ih": w_Ih}
                call = self._riser.call(self._context, fields, w_classes, friction_velocity)
                plan = self._context.plan(call)
                self._report = self._context.report(call, plan(dt, "check"))
                if self._riser.beside_grow and self._report.ice_cells and not self._riser.has_warned:
                    self._riser.warn_of_a_long_step(self._context, call, dt)
            self._riser.begin()
            plan(dt, "move")
            return self._riser.hand_over()

    def export(
        self,
        SA: np.ndarray,
        CT: np.ndarray,
        dt: float,
        *,
        tendencies: Sequence[np.ndarray] | None = None,
        water: np.ndarray | None = None,
    ) -> None:
        """For a model with no ice tracer: remove supercooling, and keep the ice that forms for `collect`.

        It works up each column from the bottom. Ice forms in supercooled water, moves up, melts in warm
        water, and leaves through the top wet cell. A cell that no ice reaches is left unchanged, and so is an
        invalid cell. If `InvalidCells` is raised, the valid cells have already been changed and their ice
        counted: correct the invalid ones, and call again.

        Args:
            SA: Absolute Salinity in g/kg, or the salinity that the config's `host` names. Changed in place.
            CT: Conservative Temperature in degC, or the temperature that `host` names. Changed in place.
            dt: the time step, s.
            tendencies: two arrays that receive the changes of `SA` and `CT` per second. With them, `SA` and
                `CT` are not changed.
            water: an array that receives the fresh water that each cell gains, in kg/m2, or in kg/(m2 s) with
                `tendencies`. It is negative where water freezes. For a model whose cells change their mass.
        """
        with self._lock:
            with self._attempt():
                dt = checks.time_step(dt)
                self._report = self._exporter.sweep(self._context, SA, CT, dt, tendencies, water)
            self._exporter.commit(dt, tendencies is not None)

    def collect(self) -> CouplerFields:
        """Take what `export` has added up since the last `collect`, and reset those sums to 0.

        It does not communicate with other ranks.

        Returns:
            The `CouplerFields` of this rank's columns.
        """
        with self._lock:
            if self._exporter.sums is None:
                raise FrazilError("there is nothing to collect yet: call export or restore first.")
            return self._exporter.sums.collect()

    def save(self) -> dict[str, np.ndarray]:
        """Give what the component keeps from step to step, to store in the model's restart file.

        Returns:
            A dict of arrays. It has the scalars `format_version` and `interval` (s); after an `export`, its
            sums for each column; and after a `grow`, `growth_memory`, which has the fields' shape.
        """
        with self._lock:
            return coupling.save(self._exporter.sums, self._memory)

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Continue from a restart. All ranks must call this together.

        Args:
            saved: what `save` returned. If the grid is now divided differently among the ranks, cut its
                arrays to this rank's part.
        """
        with self._lock:
            with parallel.together(self._ranks.comm):
                restored = coupling.restore(saved)
            self._exporter.sums, self._memory = restored
