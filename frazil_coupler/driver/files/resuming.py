"""Whether a run's files belong to a config: each file stores the config that made it."""

import filecmp
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from frazil_coupler import config as configs
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.files import records, snapshot
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import formats

# Keys that change no value of a run: under others, it is still the same run.
_INCIDENTAL = ("title", "time.steps", "output.")
# Keys that give a restart's arrays their meaning.
_STRUCTURAL = ("grid.", "geometry.", "frazil.rise.water_density")


def stored(text: str, path: Path) -> RunConfig:
    """The config whose text a file holds."""
    try:
        return configs.load(RunConfig, yaml.safe_load(text))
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


def changed_keys(old: RunConfig, new: RunConfig) -> list[str]:
    """The keys that make two configs different runs."""
    keys = [
        key for key in _differences(old.model_dump(), new.model_dump()) if not key.startswith(_INCIDENTAL)
    ]
    if "start.file" in keys and _has_moved(old.start.file, new.start.file):
        keys.remove("start.file")
    return keys


def restart_step(path: Path, config: RunConfig) -> int:
    """A restart's step, if the run can go on from it."""
    text, (step, *_) = records.summary(path, "restart")
    old = stored(text, path)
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


def holds_targets(path: Path, config: RunConfig, warn: Callable[[str], None]) -> bool:
    """Whether a restart holds the water that this config restores towards."""
    with formats.open_own(path, "restart") as file:
        old, has_them = stored(file.config, path), file.variables.keys() >= set(snapshot.TARGETS)
    matter = ("start.", "restoring.x", "restoring.weight")
    if not has_them or any(key.startswith(matter) for key in changed_keys(old, config)):
        return False
    if old.start.file != config.start.file:
        warn(
            f"start.file was {old.start.file}, and is taken to have moved: restoring goes on towards the "
            "water that the run began with. To restore towards other water, give its file another name."
        )
    return True
