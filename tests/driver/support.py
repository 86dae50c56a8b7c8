"""Small cases, and ways to run and compare them."""

import netCDF4
import numpy as np
import yaml
from launch import ROOT

from frazil_coupler import config as configs
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model.ocean import Ocean

# Every process at once, on a grid that no number of ranks divides evenly.
BUSY = {
    "time": {"dt": 900, "steps": 12},
    "grid": {"nx": 11, "ny": 7, "nz": 6, "dx": 500, "dy": 600, "dz": [2, 3, 5, 10, 15, 25]},
    "geometry": {
        "x": [0, 1500, 1600, 5500],
        "draft": [21, 6, 0, 0],
        "bed": [40, 47, 47, 60],
        "land": [{"x": [2500, 3500], "y": [1200, 2400]}],
    },
    "start": {"depth": [0, 60], "SA": [34.2, 34.5], "above_freezing": [-0.02, 0.06]},
    "flow": {"overturning": 0.8, "upper_branch": 15, "gyre": 0.05},
    "mixing": {"horizontal": 10, "below_top": [0, 40], "vertical": [1e-2, 1e-4]},
    "surface": {"heat_flux": -300, "freshwater_flux": -8e-3, "shelf_exchange": 1e-4, "depth": 3},
    "restoring": {"x": [4000, 5500], "weight": [0, 1], "timescale": 2e4},
    "frazil": {"rise": {"classes": [{"radius": 0.3e-3}, {"velocity": 2e-3}]}},
    "output": {"history_every": 4},
}
GROWING = {
    **BUSY,
    "time": {**BUSY["time"], "substeps": 2},
    "frazil": {
        "rise": {"classes": [{"radius": radius} for radius in (1e-4, 3e-4, 1e-3)]},
        "growth": {"seed": 1e-6, "max_number": 1e5},
    },
}


def changed(case, **changes):
    """A case with some keys of its sections replaced."""
    return {**case, **{name: {**case.get(name, {}), **keys} for name, keys in changes.items()}}


def shipped(name, **changes):
    return changed(
        configs.load(RunConfig, ROOT / "configs" / f"{name}.yaml").model_dump(mode="json"), **changes
    )


def configured(case=BUSY, **changes):
    return configs.load(RunConfig, changed(case, **changes))


def steps_of(config):
    ocean = Ocean(config)
    ocean.begin()
    for _ in range(config.time.steps):
        ocean.advance()
        yield ocean


def finished(config):
    return list(steps_of(config))[-1]


def saved(path, case=BUSY, **changes):
    path.write_text(yaml.safe_dump(changed(case, **changes)))
    return path


def contents(path):
    """A file's variables, dry cells masked."""
    with netCDF4.Dataset(path) as file:
        return {name: variable[:] for name, variable in file.variables.items()}


def assert_same_bits(path, other):
    first, second = contents(path), contents(other)
    assert first["w_Ih"][-1].max() > 0, "there is no ice to compare"
    assert first.keys() == second.keys()
    for name, values in first.items():
        assert np.ma.getdata(values).tobytes() == np.ma.getdata(second[name]).tobytes(), name


def assert_same_results(folder, other):
    for name in ("history.nc", "restart.nc"):
        assert_same_bits(folder / name, other / name)
