"""The arrays of one call: gathered, checked, and laid over the tile."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from frazil_coupler.component import checks
from frazil_coupler.declaration import causes
from frazil_coupler.declaration.arguments import Operation, Role
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import State
from frazil_coupler.grid import Tile
from frazil_coupler.physics.host import is_wet

_WETNESS = ("mask", "level", "first_level", "last_level")


class Call:
    """The first array is a field. The masked cells of a masked array count as dry."""

    tile: Tile

    def __init__(self, operation: Operation) -> None:
        self.operation = operation
        self.arrays: dict[str, np.ndarray] = {}
        self._masks: dict[str, np.ndarray] = {}

    def read(self, name: str, value: Any) -> np.ndarray:
        """Add a field that is only read."""
        if type(value) is not np.ndarray or not checks.is_ready(value):
            value = checks.field(self.label(name), self._unmasked(name, value))
        self.arrays[name] = value
        return value

    def write(self, name: str, value: Any) -> None:
        """Add a field that is written, and perhaps read."""
        if type(value) is not np.ndarray or not (checks.is_ready(value) and value.flags.writeable):
            value = checks.output(self.label(name), self._unmasked(name, value))
        self.arrays[name] = value

    def write_classes(self, w_classes: Any, count: int) -> None:
        """Add a field for each size class."""
        if not hasattr(w_classes, "__len__") or getattr(w_classes, "ndim", 1) == 0 or len(w_classes) != count:
            raise FrazilError(
                f"the config has {count} size classes: pass w_classes, with one array like w_Ih for each."
            )
        for n in range(count):
            self.write(
                f"w_classes {n}", w_classes[n, ...] if isinstance(w_classes, np.ndarray) else w_classes[n]
            )

    def write_state(self, out: Any) -> State:
        """Add the outputs of phase two, after its bulk fields. Without `out`, they are new."""
        if out is None:
            SA_bulk, h_pot_bulk = self.arrays["SA_bulk"], self.arrays["h_pot_bulk"]
            dtype, order = np.promote_types(SA_bulk.dtype, h_pot_bulk.dtype), checks.order_of(SA_bulk)
            out = State(*(np.zeros(SA_bulk.shape, dtype, order) for _ in State._fields))
        for name, array in zip(State._fields, checks.bundle("out", out, State._fields), strict=True):
            self.write(name, array)
        return out if isinstance(out, State) else State(*out)

    def _unmasked(self, name: str, value: Any) -> Any:
        if not isinstance(value, np.ma.MaskedArray):
            return value
        if np.ma.is_masked(value):
            self._masks[name] = np.ma.getmaskarray(value)
        return value.data

    def role(self, name: str) -> Role:
        return self.operation.by_name[name.partition(" ")[0]].role

    def label(self, name: str, out: str = "out.") -> str:
        """What a message calls an array."""
        declared, _, size_class = name.partition(" ")
        if size_class:
            return f"class {int(size_class) + 1} of {declared}"
        is_output = self.role(name) is Role.WRITTEN and not self.operation.on_columns
        return out * is_output + self.operation.by_name[name].label

    def lay(self, tile: Tile, grid: Mapping[str, np.ndarray]) -> None:
        """Add the grid's arrays, once the fields are there."""
        self.tile = tile
        self.arrays |= grid
        if "first_level" in grid or "last_level" in grid:
            self.arrays["level"] = tile.levels
            self._check_levels()
        if self._masks:
            self._honour_masks()

    def _same_shape(self) -> None:
        fields = {name: a for name, a in self.arrays.items() if self.role(name).is_field}
        checks.same_shape({self.label(name, self.tile.dialect.out): a for name, a in fields.items()})

    @np.errstate(invalid="ignore")
    def _honour_masks(self) -> None:
        self._same_shape()
        given = {name: self.tile.align(name, self.arrays[name]) for name in _WETNESS if name in self.arrays}
        wet = np.broadcast_to(is_wet(given), self.tile.shape).copy()
        for name, masked in self._masks.items():
            if self.role(name) is not Role.WRITTEN:
                wet &= ~masked
        for name, masked in self._masks.items():
            if self.tile.interior(name, wet & masked).any():
                raise FrazilError(
                    f"{self.label(name)} is masked in wet cells, where its results would be hidden. Pass a "
                    "plain array."
                )
        self.arrays["mask"] = wet

    @np.errstate(invalid="ignore")
    def _check_levels(self) -> None:
        """An index beyond the axis shows that the host counts from elsewhere."""
        if not all(self.tile.shape):
            return
        lowest, highest = self.tile.levels.flat[0], self.tile.levels.flat[-1]
        first, last = np.broadcast_arrays(
            *(
                self.tile.columns(name, self.arrays[name])[:1] if name in self.arrays else np.array(bound)
                for name, bound in (("first_level", lowest), ("last_level", highest))
            )
        )
        wet = (last >= first) & (last >= lowest)
        if (beyond := wet & ((first < lowest) | (last > highest))).any():
            raise FrazilError(
                f"first_level and last_level are indices from {lowest:g} to {highest:g}, but a column has "
                f"{first[beyond][0]:g} and {last[beyond][0]:g}. On land, put last_level below first_level."
            )
        if (
            self.tile.top_is_last
            and not wet.any()
            and ((first > last + 1) & (last >= lowest) & (first <= highest)).any()
        ):
            raise FrazilError(causes.LEVELS_REVERSED)

    @np.errstate(invalid="ignore")
    def first_in_water(self, name: str, low: float, high: float) -> float | None:
        """The first value of a map, in a wet column, that is not from low to high."""
        array = self.arrays[name]
        if not array.size or low <= array.min() <= array.max() <= high:
            return None
        values = self.tile.columns(name, array)
        suspect = ~((values[:1] >= low) & (values[:1] <= high)).all(axis=0)
        # Only the suspect columns are searched for water: fill values on land are common.
        given = {
            key: self.tile.columns(key, self.arrays[key])[:, suspect]
            for key in _WETNESS
            if key in self.arrays
        }
        wrong = values[:, suspect][np.broadcast_to(is_wet(given), values[:, suspect].shape)]
        return float(wrong[0]) if wrong.size else None

    def views(self) -> dict[str, np.ndarray]:
        """For an engine, once the arrays are known to fit each other."""
        self._same_shape()
        written, read = {}, {}
        for name, array in self.arrays.items():
            role, label = self.role(name), self.label(name, self.tile.dialect.out)
            if role.is_field and role.is_written:
                written[label] = array
            elif not role.is_written and not (
                name == "w_before" and checks.same_view(array, self.arrays["w_Ih"])
            ):
                read[label] = array
        checks.apart(written, read)
        return {name: self._view(name, array) for name, array in self.arrays.items()}

    def _view(self, name: str, array: np.ndarray) -> np.ndarray:
        if self.role(name) is Role.TABLE:
            return array
        if self.role(name) is Role.RESULT_MAP:
            return self.tile.map_interior(array)[np.newaxis]
        return (
            self.tile.columns(name, array) if self.operation.on_columns else self.tile.interior(name, array)
        )
