"""Runs of the Veros example on a small grid, pickled for test_veros.py.

They need a process of their own: importing Veros starts MPI, and locks settings for good.
"""

import pickle
import shutil
import sys
import warnings
from pathlib import Path
from unittest import mock

import h5py
import numpy as np
from veros import distributed, runtime_settings, runtime_state, veros_routine

runtime_settings.update(num_proc=(1, runtime_state.proc_num), diskless_mode=runtime_state.proc_num > 1)

from examples.veros.polynya import Polynya  # noqa: E402
from frazil_coupler import FrazilComponent, FrazilError  # noqa: E402
from frazil_coupler.hosts.veros.declarations import VARIABLES  # noqa: E402

STEPS = 8
DERIVED = ("rho", "prho", "Nsqr", "Hd", "int_drhodT", "int_drhodS")


class Deep(Polynya):
    """With supercooled water at depth as well, whose ice melts in some columns and surfaces in others."""

    @veros_routine
    def set_initial_conditions(self, state):
        super().set_initial_conditions(state)
        vs = state.variables
        cold = np.linspace(-2.6, -1.9, 8) * (vs.xt[:, None, None] < 60e3) * (vs.yt[:, None] < 150e3)
        cold = np.where(vs.xt[:, None, None] < 20e3, cold, cold * (np.arange(8) == 3))
        vs.temp = np.where((cold * vs.maskT)[..., None] < 0, cold[..., None], vs.temp)


class Plain(Polynya):
    __veros_plugins__ = ()


class Averaged(Polynya):
    @veros_routine
    def set_diagnostics(self, state):
        averages = state.diagnostics["averages"]
        averages.output_variables = ["frazil_ice_flux"]
        averages.sampling_frequency, averages.output_frequency = 1800, 4 * 1800


class Spoilt(Polynya):
    @veros_routine
    def set_initial_conditions(self, state):
        super().set_initial_conditions(state)
        state.variables.salt = np.where(
            state.variables.xt[:, None, None, None] > 200e3, 600.0, state.variables.salt
        )


def fields(state):
    vs = state.variables
    names = ["temp", "salt", "u", "maskT", "area_t", "forc_temp_surface", *(n for n in VARIABLES if n in vs)]
    found = {"zt": vs.zt, "dzt": vs.dzt, "time": vs.time, "rho_0": state.settings.rho_0}
    for name in names:
        dims = state.var_meta[name].dims
        values = distributed.gather(getattr(vs, name), state.dimensions, dims)[2:-2, 2:-2]
        found[name] = values[..., vs.tau] if dims[-1] == "timesteps" else values
    return found


def model_of(name, setup=Polynya, steps=STEPS, config=None, **settings):
    if config:
        Path(f"{name}.yaml").write_text(config)
        settings["frazil_config"] = Path(f"{name}.yaml")
    small = {"nx": 12, "ny": 12, "nz": 8, "dt_tracer": 1800, "dt_mom": 1800, "runlen": 1800 * steps}
    return setup(override=small | {"identifier": name, "restart_output_filename": f"{name}.h5"} | settings)


def run(*arguments, **settings):
    from veros.core import thermodynamics

    model = model_of(*arguments, **settings)
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        try:
            model.setup()
            start = fields(model.state)
            model.run(show_progress_bar=False)
        except FrazilError as error:
            return {"error": str(error)}
    vs = model.state.variables
    held = {name: getattr(vs, name) for name in DERIVED if name in vs}
    end = fields(model.state)
    derived = thermodynamics.calc_eq_of_state(model.state, vs.tau)
    stale = [name for name, values in held.items() if not np.array_equal(values, getattr(derived, name))]
    return {"start": start, "end": end, "stale": stale, "warnings": [str(w.message) for w in warned]}


def stages():
    """One model, which JAX compiles once: as it is, with brine beyond JAX's range, and with invalid cells."""
    model, ends = model_of("stages", Deep), {}
    model.setup()
    vs = model.state.variables
    with mock.patch.object(
        FrazilComponent, "export", autospec=True, side_effect=FrazilComponent.export
    ) as spy:
        for name, salt, steps in (("usual", 0, STEPS), ("salty", 60, 1), ("invalid", 600, 1)):
            if salt:
                with vs.unlock():
                    column = (np.arange(16) == 3)[:, None, None, None] * (np.arange(16) == 4)[:, None, None]
                    vs.salt, vs.temp = np.where(column, salt, vs.salt), np.where(column, -6, vs.temp)
            try:
                for _ in range(steps):
                    model.step(model.state)
            except FrazilError as error:
                return ends | {"error": str(error)}
            derived = {name: np.array(getattr(vs, name)) for name in DERIVED}
            ends[name] = {key: np.array(x) for key, x in fields(model.state).items()} | derived
            ends[f"copies when {name}"] = spy.call_count
    return ends


def serial_runs():
    runs = {
        "stages": stages(),
        "plain": run("plain", Plain),
        "half": run("half", steps=STEPS // 2),
        "rest": run("rest", steps=STEPS // 2, restart_input_filename="half.h5"),
        "turned_on": run("turned_on", steps=2, restart_input_filename="plain.h5"),
        "turned_off": run("turned_off", Plain, 1, restart_input_filename="half.h5"),
        "heat_only": run("heat_only", Deep, 2, "export: {mode: heat_only}"),
        "cyclic": run("cyclic", Deep, 2, enable_cyclic_x=True, enable_streamfunction=False),
        "no_energy": run("no_energy", Deep, 2, enable_conserve_energy=False),
        "averaged": run("averaged", Averaged, 4),
        "bad_key": run("bad_key", config="mode: brine"),
        "pressure": run("pressure", config="host: {pressure: Pa}"),
        "potential": run("potential", config="host: {temperature: potential}"),
        "flag": run(
            "flag", Spoilt, 2, "on_invalid: flag", eq_of_state_type=1, dt_mom=1, dt_tracer=1, runlen=2
        ),
    }
    runs["on_again"] = run("on_again", steps=1, restart_input_filename="turned_on.h5")
    for kind in range(1, 6):
        runs[f"eos{kind}"] = run(f"eos{kind}", Deep, 1, eq_of_state_type=kind)
    with h5py.File(shutil.copy("half.h5", "future.h5"), "r+") as file:
        file["frazil/format_version"][()] = 2
    with h5py.File("averaged.averages.nc") as file:
        runs["averaged"]["mean_flux"] = file["frazil_ice_flux"][0].T
    return runs | {"newer": run("newer", restart_input_filename="future.h5")}


if __name__ == "__main__" and runtime_settings.backend == "jax":
    Path(sys.argv[1]).write_bytes(pickle.dumps(stages()))
elif __name__ == "__main__":
    runs = {"whole": run("whole"), "deep": run("deep", Deep), "raise": run("raise", Spoilt, 1)}
    runs["at_rest"] = run("at_rest", Deep, dt_mom=1e-30)
    if runtime_state.proc_num == 1:
        runs |= serial_runs()
    if runtime_state.proc_rank == 0:
        Path(sys.argv[1]).write_bytes(pickle.dumps(runs))
