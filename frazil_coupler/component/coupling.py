"""The sums that a coupler collects, by column, between two couplings; and their form in a restart."""

import copy
from collections.abc import Mapping
from typing import Any

import numpy as np

from frazil_coupler import thermo
from frazil_coupler.component.checks import order_of
from frazil_coupler.declaration.numbers import SAVED_MAPS as MAPS
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import CouplerFields, Deposit
from frazil_coupler.physics.maps import offered_heat

# Version 2 adds the memory of growth. Without that, the sums are saved as version 1.
FORMAT_VERSION = 2
MEMORY = "growth_memory"

_FILL = 1e19  # anything larger stands for a missing value
_DAMAGED = "the saved sums are damaged: {}. Pass what save returned, cut to this rank's tile."

_AMOUNTS = len(Deposit._fields)
# top_SA is -1 where there is no water.
_SLOTS = [name.removeprefix("open_water_") for name in MAPS]
_LATENT_HEAT, _MELT_POTENTIAL, _TOP_SA = range(2 * _AMOUNTS, len(MAPS))


def new_maps(count: int, shape: tuple[int, ...], fortran_order: bool) -> np.ndarray:
    """A stack of maps of zeros, each laid out as the host's fields are."""
    if not fortran_order:
        return np.zeros((count, *shape))
    return np.moveaxis(np.zeros((*shape, count), order="F"), -1, 0)


def is_fortran(field: np.ndarray) -> bool:
    """Whether its first axis is faster than its last."""
    return field.ndim > 1 and abs(field.strides[0]) < abs(field.strides[-1])


class Sums:
    """One interval's sums on a tile, halos included."""

    def __init__(self, shape: tuple[int, ...], fortran_order: bool = False) -> None:
        self.maps = new_maps(len(MAPS), shape, fortran_order)
        self.maps[_TOP_SA] = -1.0
        self.interval = 0.0  # s

    def by_slot(self) -> dict[str, np.ndarray]:
        """The maps, by the names that an export has for them."""
        return {slot: self.maps[n, ...] for n, slot in enumerate(_SLOTS)}

    def copied_into(self, spare: "Sums | None") -> "Sums":
        """A copy, in the memory of `spare` if that fits."""
        if spare is None or spare.maps.shape != self.maps.shape:
            return copy.deepcopy(self)
        spare.maps[...], spare.interval = self.maps, self.interval
        return spare

    def collect(self) -> CouplerFields:
        """Hand over the sums, and start anew."""
        maps = [self.maps[n, ...].copy("K") for n in range(len(MAPS))]
        heat, top_SA = offered_heat(maps[_LATENT_HEAT], maps[_MELT_POTENTIAL]), maps[_TOP_SA]
        fields = CouplerFields(
            open_water=Deposit(*maps[:_AMOUNTS]),
            shelf=Deposit(*maps[_AMOUNTS:_LATENT_HEAT]),
            Fioo_q=heat / self.interval if self.interval else np.zeros_like(heat),
            t_freezing=np.where(top_SA >= 0, thermo.t_freezing(top_SA, 0.0), 0.0),
            interval=self.interval,
        )
        self.maps[:_MELT_POTENTIAL] = 0.0
        self.interval = 0.0
        return fields


def memory_for(field: np.ndarray, kept: np.ndarray | None) -> np.ndarray:
    """The memory of growth for fields like this one: a new one, if there is none yet."""
    if kept is not None and kept.shape != field.shape:
        raise FrazilError(
            f"the fields have the shape {field.shape}, but the memory of growth so far has {kept.shape}. "
            "Restore this rank's own tile, halos included, or use a new component."
        )
    return np.zeros(field.shape, float, order_of(field)) if kept is None else kept


def save(sums: Sums | None, memory: np.ndarray | None) -> dict[str, np.ndarray]:
    """Copies, by name."""
    saved = {"format_version": np.array(1), "interval": np.array(sums.interval if sums else 0.0)}
    if sums is not None:
        saved |= {name: sums.maps[n, ...].copy("K") for n, name in enumerate(MAPS)}
    if memory is not None:
        saved |= {"format_version": np.array(FORMAT_VERSION), MEMORY: memory.copy("K")}
    return saved


def restore(saved: Mapping[str, Any]) -> tuple[Sums | None, np.ndarray | None]:
    """What `save` was given."""
    if not hasattr(saved, "keys") or "format_version" not in saved or "interval" not in saved:
        raise FrazilError("these are not saved sums: pass restore everything that save returned.")
    version, interval = _number(saved, "format_version"), _number(saved, "interval")
    if version > FORMAT_VERSION:
        raise FrazilError(
            f"the saved sums have format version {version:g}, and this release reads up to "
            f"{FORMAT_VERSION}. Upgrade frazil-coupler."
        )
    if version < 1:
        raise FrazilError(_DAMAGED.format(f"their format version is {version:g}"))
    if version == 2 and MEMORY not in saved:
        raise FrazilError(
            f"the saved sums have format version 2, but lack {MEMORY}: pass everything that save returned."
        )
    # A fill value is a cell that remembers nothing.
    memory = np.nan_to_num(_numbers(saved, MEMORY)) if MEMORY in saved else None
    return _restored_sums(saved, interval), None if memory is None else np.asarray(memory)


def _restored_sums(saved: Mapping[str, Any], interval: float) -> Sums | None:
    missing = [name for name in MAPS if name not in saved]
    if len(missing) == len(MAPS) and not interval:
        return None
    if missing:
        raise FrazilError(f"the saved sums lack {', '.join(missing)}: pass everything that save returned.")
    maps = [_numbers(saved, name) for name in MAPS]
    if len({values.shape for values in maps}) > 1:
        raise FrazilError(_DAMAGED.format("their shapes differ"))
    # A host's restart file may put fill values on land, and then it does so in every map.
    filled = np.isnan(maps)
    if (filled != filled[0]).any():
        raise FrazilError(_DAMAGED.format("a column has numbers in some maps and none in others"))
    sums = Sums(maps[0].shape, maps[0].flags.fnc)
    np.copyto(sums.maps, maps, where=~filled)
    sums.interval = interval
    return sums


def _numbers(saved: Mapping[str, Any], name: str) -> np.ndarray:
    """NaN where a value is masked, not finite or a fill value."""
    try:
        values: np.ndarray = np.ma.filled(np.ma.asarray(saved[name], float), np.nan)
    except (TypeError, ValueError):
        raise FrazilError(_DAMAGED.format(f"{name} does not hold numbers")) from None
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(values) < _FILL, values, np.nan)


def _number(saved: Mapping[str, Any], name: str) -> float:
    values = _numbers(saved, name)
    if values.size != 1 or not values.item() >= 0:
        raise FrazilError(_DAMAGED.format(f"{name} is not one number, of 0 or more"))
    return values.item()
