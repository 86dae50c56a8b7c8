"""Going on from a restart. Each file stores the config that made it, which tells if it is this run's."""

import filecmp
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from frazil_coupler import config as configs
from frazil_coupler import parallel
from frazil_coupler.component.coupling import MEMORY, save
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.files.records import TIME
from frazil_coupler.driver.files.snapshot import TARGETS
from frazil_coupler.driver.model.ocean import Ocean
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import formats

# Keys that change no value of a run: under others, it is still the same run.
_INCIDENTAL = ("title", "time.steps", "output.")
# Keys that give a restart's arrays their meaning.
_STRUCTURAL = ("grid.", "geometry.", "frazil.rise.water_density")


def summary(path: Path, kind: str) -> tuple[RunConfig, str, list[int]]:
    """The config that made a "history" or a "restart", its text, and the step of each record."""
    with formats.open_own(path, kind) as file:
        text, steps = file.config, file["step"][:].tolist()
    try:
        return configs.load(RunConfig, yaml.safe_load(text)), text, steps
    except (FrazilError, yaml.YAMLError) as error:
        raise FrazilError(f"the config in {path} cannot be read: {error}") from error


def _differences(old: Mapping[str, Any], new: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in new.items():
        if isinstance(value, Mapping) and isinstance(old[key], Mapping):
            yield from _differences(old[key], value, f"{prefix}{key}.")
        elif value != old[key]:
            yield prefix + key


def _has_moved(old: Path | None, new: Path | None) -> bool:
    """Whether two paths can be one file, before and after its folder was moved or copied."""
    if old is None or new is None or old.name != new.name:
        return False
    try:
        return filecmp.cmp(old, new)
    except OSError:  # one of them is gone, and a resumed run needs neither
        return True


def _predates_convection(stored: RunConfig) -> bool:
    """A file stores every key that the release which wrote it knew."""
    return "convection" not in stored.mixing.model_fields_set


def changed_keys(old: RunConfig, new: RunConfig) -> list[str]:
    """The keys that make two configs different runs."""
    keys = [
        key for key in _differences(old.model_dump(), new.model_dump()) if not key.startswith(_INCIDENTAL)
    ]
    if "start.file" in keys and _has_moved(old.start.file, new.start.file):
        keys.remove("start.file")
    if "mixing.convection" in keys and _predates_convection(old):
        keys.remove("mixing.convection")
    return keys


def restart_step(path: Path, config: RunConfig) -> int:
    """A restart's step, if the run can go on from it."""
    old, _, (step, *_) = summary(path, "restart")
    misfits = [key for key in changed_keys(old, config) if key.startswith(_STRUCTURAL)]
    if len(old.frazil.rise.classes) != len(config.frazil.rise.classes):
        misfits.append("the number of frazil.rise.classes")
    if misfits:
        raise FrazilError(
            f"{path} is of a run that differs in {', '.join(misfits)}. "
            "Use the config that made it, which is its attribute `config`."
        )
    if step > config.time.steps:
        raise FrazilError(
            f"{path} is at step {step}, past time.steps = {config.time.steps}, "
            "which counts from the first start. Raise time.steps."
        )
    return step


def _holds_targets(old: RunConfig, names: set[str], ocean: Ocean) -> bool:
    """Whether a restart with this config and variables holds the water that this run restores towards."""
    matter = ("start.", "restoring.x", "restoring.weight")
    if not names >= set(TARGETS) or any(key.startswith(matter) for key in changed_keys(old, ocean.config)):
        return False
    if old.start.file != ocean.config.start.file:
        ocean.warnings.append(
            f"start.file was {old.start.file}, and is taken to have moved: restoring goes on towards the "
            "water that the run began with. To restore towards other water, give its file another name."
        )
    return True


def resume(ocean: Ocean, path: Path) -> None:
    """Take this rank's state from a restart. Collective."""
    with parallel.together(ocean.comm), formats.open_own(path, "restart") as file:
        names = set(file.variables)
        old, *_ = summary(path, "restart")
        with_targets = _holds_targets(old, names, ocean)
    if _predates_convection(old) and ocean.config.mixing.convection == "on" and ocean.config.grid.nz > 1:
        ocean.warnings.append(
            f"{path} was written by a release that had no convection, but from here on unstable water "
            "overturns. To go on without that, set mixing.convection to off."
        )
    if any(ocean.config.restoring.weight) and not with_targets:
        ocean.begin()

    def read(name: str, *index: Any) -> Any:
        if name not in names:
            raise FrazilError(f"{path} lacks the variable {name}. Use a restart as the run wrote it.")
        values = file[name][0, *index]
        if not np.isfinite(values).all():
            raise FrazilError(f"{path} is damaged: {name} is not finite. Use an earlier restart.")
        return values

    domain, fields = ocean.domain, ocean.fields()
    if ocean.grows and MEMORY in names:
        fields[MEMORY] = np.zeros(domain.shape)
    elif ocean.grows and "w_Ih_2" not in names:  # a run without growth keeps no lone class
        del fields["w_Ih_1"]
    if with_targets:
        fields |= {name: np.zeros(domain.shape) for name in TARGETS}
    wet = ocean.geometry.wet[domain.interior]
    with parallel.together(ocean.comm), formats.open_own(path, "restart") as file:
        for name, field in fields.items():
            field[domain.interior] = np.where(wet, read(name, ..., *domain.window), 0)
        for name, account in ocean.ledger.columns.items():
            account[domain.interior] = read(name, *domain.window)
        for name in ocean.ledger.totals:
            ocean.ledger.totals[name] = float(read(name))
        ocean.step, ocean.time = int(read("step")), float(read(TIME))
    ocean.lift(ocean.time)
    if with_targets:
        ocean.forcing.restore_to(*(fields[name] for name in TARGETS))
    if MEMORY in fields:
        ocean.frazil.restore(save(None, fields[MEMORY]))
    elif ocean.grows:
        ocean.begin_growth()
