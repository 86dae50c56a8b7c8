"""The diagnostic `frazil`: it logs the totals, and carries the plugin's variables through a restart.

They go in the diagnostic's own group of the restart file. Among Veros's core variables they would make a file
unreadable to a run that turns the plugin on or off.
"""

import copy
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from veros import logger, runtime_settings, runtime_state
from veros.diagnostics.base import VerosDiagnostic
from veros.variables import Variable

from frazil_coupler import budget
from frazil_coupler.errors import FrazilError
from frazil_coupler.hosts.veros.declarations import VARIABLES

FORMAT_VERSION = 1


class _Saved:
    """What Veros reads and writes for the diagnostic: the state's own variables, and a format version."""

    def __init__(self, variables: Any) -> None:
        vars(self).update(_variables=variables, format_version=np.array(FORMAT_VERSION))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._variables, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name != "format_version":
            setattr(self._variables, name, value)


class Frazil(VerosDiagnostic):
    """Logs the ice that has formed, every `output_frequency` seconds."""

    name = "frazil"

    def __init__(self) -> None:
        self.var_meta: dict[str, Variable] = {}

    def initialize(self, state: Any) -> None:
        """Veros calls this just before it reads a restart file, where it expects all of `var_meta`."""
        self.variables = _Saved(state.variables)
        names = dict(state.variables.items()) | dict(state.settings.items())
        path = Path((state.settings.restart_input_filename or "").format(**names))
        if path.is_file():  # otherwise there is no restart, or Veros will say that it is missing
            with h5py.File(path, "r") as file:
                if self.name not in file:
                    logger.info(" The restart file is from a run without frazil: its sums start from 0")
                    return
                version = int(file[self.name]["format_version"][()])
            if version > FORMAT_VERSION:
                raise FrazilError(
                    f"{path} holds frazil sums of format version {version}, and this release reads "
                    f"{FORMAT_VERSION}. Upgrade frazil-coupler."
                )
        self.join_restarts()

    def join_restarts(self) -> None:
        """From now on, be part of every restart file."""
        if not self.var_meta:
            version = Variable("format_version", None, dtype="int64")
            self.var_meta = copy.deepcopy(VARIABLES) | {"format_version": version}
            for variable in self.var_meta.values():
                variable.write_to_restart = True

    def diagnose(self, state: Any) -> None:
        """The plugin sums at every step, so there is nothing to sample."""

    def output(self, state: Any) -> None:
        """Collective."""
        vs = state.variables
        comm = runtime_settings.mpi_comm if runtime_state.proc_num > 1 else None
        ice, salt, heat = (
            budget.exact_total((np.asarray(values) * np.asarray(vs.area_t))[2:-2, 2:-2], comm)
            for values in (vs.frazil_ice_mass, vs.frazil_salt, vs.frazil_heat)
        )
        logger.diagnostic(
            f" Frazil so far: {ice:.6e} kg of ice; the ocean gained {salt:.6e} kg of salt and {heat:.6e} J"
        )
