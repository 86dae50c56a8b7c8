"""The plugin's two entry points."""

import warnings
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from veros import runtime_settings, runtime_state

from frazil_coupler import parallel
from frazil_coupler.component import FrazilComponent
from frazil_coupler.config import Config, load
from frazil_coupler.errors import FrazilError
from frazil_coupler.grid import Grid
from frazil_coupler.hosts.veros import tracers
from frazil_coupler.hosts.veros.declarations import VARIABLES
from frazil_coupler.hosts.veros.diagnostic import Frazil

_SALINE_EQUATIONS_OF_STATE = (1, 2, 3, 5)


def _config(settings: Any) -> Config:
    if settings.eq_of_state_type not in _SALINE_EQUATIONS_OF_STATE:
        raise FrazilError(
            f"eq_of_state_type {settings.eq_of_state_type} has no salinity, which the frazil plugin needs "
            "for the freezing point and the brine. Set eq_of_state_type to 5 (TEOS-10), or to 1, 2 or 3."
        )
    config = load(Config, settings.frazil_config)
    if config.host.pressure != "dbar" or config.host.layers != "mass":
        raise FrazilError(
            f"{settings.frazil_config}: remove host.pressure and host.layers. The plugin takes them from "
            "Veros's grid."
        )
    older_variables = config.host.temperature != "conservative" or config.host.salinity != "absolute"
    if settings.eq_of_state_type == 5 and older_variables:
        raise FrazilError(
            f"{settings.frazil_config}: remove host.temperature and host.salinity. With eq_of_state_type 5, "
            "Veros's tracers are Absolute Salinity and Conservative Temperature."
        )
    return config


class _Plugin:
    """What the plugin keeps for one Veros state. Making one is collective."""

    def __init__(self, state: Any) -> None:
        vs, settings = state.variables, state.settings
        # A communicator of our own: under JAX, Veros's messages may still be under way.
        comm = runtime_settings.mpi_comm.Dup() if runtime_state.proc_num > 1 else None
        with parallel.together(comm):
            config = _config(settings)
        # No halo is declared: a column's result depends on it alone, so sweeping halos saves an exchange.
        grid = Grid(
            p=np.abs(np.asarray(vs.zt, float)),  # as Veros's equations of state do, take metres for dbar
            mask=np.asarray(vs.maskT),
            cell_mass=settings.rho_0 * np.asarray(vs.dzt, float),
            vertical_axis=2,
            top="last",
        )
        self._frazil = FrazilComponent(grid, config, comm)
        self._salt, self._temp = np.empty((2, *vs.maskT.shape), vs.temp.dtype)
        self._warned, self._comm, self._how = False, comm, config.settings

    def step(self, state: Any) -> None:
        if runtime_settings.backend == "jax" and self._how.method == "exact":
            from frazil_coupler.hosts.veros import in_jax

            variables, unanswered = in_jax.step(self._how, state)
            if not parallel.add_up(self._comm, [int(unanswered)])[0]:
                state.variables.update(variables)
                return
        self._step_on_copies(state)

    def _step_on_copies(self, state: Any) -> None:
        """The component has TEOS-10's whole range, and can say what is wrong with a cell."""
        vs, dt, frazil = state.variables, state.settings.dt_tracer, self._frazil
        new = int(vs.taup1)  # Veros has not yet rotated its time levels
        self._salt[...], self._temp[...] = vs.salt[..., new], vs.temp[..., new]
        frazil.export(self._salt, self._temp, dt)
        if frazil.report.ice_cells:  # JAX would compile `put_cells` anew for every number of cells
            put = tracers.put_cells if runtime_settings.backend == "numpy" else tracers.put_all
            put(state, self._salt, self._temp)
        if frazil.report.invalid_cells and not self._warned:
            self._warned = True
            warnings.warn(
                f"frazil leaves invalid cells alone, and says so once. {frazil.report.message}", stacklevel=1
            )
        fields = frazil.collect()
        for name, amount in fields.open_water._asdict().items():
            setattr(vs, f"frazil_{name}", np.asarray(getattr(vs, f"frazil_{name}")) + amount)
        vs.frazil_ice_flux = fields.open_water.ice_mass / dt
        vs.frazil_Fioo_q, vs.frazil_t_freezing = fields.Fioo_q, fields.t_freezing


_plugins: WeakKeyDictionary[Any, _Plugin] = WeakKeyDictionary()


def set_up(state: Any) -> None:
    """Veros calls this before the set-up's `set_diagnostics`, which can still change the snapshot."""
    _plugins[state] = _Plugin(state)
    state.diagnostics["snapshot"].output_variables += list(VARIABLES)


def step(state: Any) -> None:
    """Veros calls this at the end of a step, with its variables unlocked."""
    _plugins[state].step(state)
    if Frazil.name in state.diagnostics:
        state.diagnostics[Frazil.name].join_restarts()
